//! No source files import each other in a circle, so each can be read after those that it uses.

use std::collections::{BTreeSet, VecDeque};
use std::path::PathBuf;

use crate::imports::{Crate, Imports};
use crate::{crate_at, crate_of, spelled};

/// The files on a shortest circle through `start`, beginning with it.
fn shortest_circle<'a>(imports: &'a Imports, start: &'a PathBuf) -> Option<Vec<&'a PathBuf>> {
    let (mut walks, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(walk) = walks.pop_front() {
        for next in imports[walk[walk.len() - 1]].keys() {
            if next == start {
                return Some(walk);
            }
            if seen.insert(next) {
                walks.push_back([&walk[..], &[next]].concat());
            }
        }
    }
    None
}

/// Circles in `code`, one line an import. Every file that lies on a circle is in one.
fn circles(code: &Crate) -> Vec<String> {
    let imports = code.imports();
    let mut circles = Vec::from_iter(imports.keys().filter_map(|file| shortest_circle(&imports, file)));
    circles.sort_by_key(Vec::len);
    let mut shown = BTreeSet::new();
    circles.retain(|circle| circle.iter().filter(|&&file| shown.insert(file)).count() > 0);
    let describe = |circle: &Vec<&PathBuf>| {
        let steps = circle.iter().zip(circle.iter().cycle().skip(1));
        steps.map(|(&from, &to)| format!("{} -> {} ({})\n", spelled(from), spelled(to), imports[from][to])).collect()
    };
    circles.iter().map(describe).collect()
}

fn assert_no_circle(root: &str) {
    let circles = circles(&crate_at(root));
    assert!(circles.is_empty(), "files import each other in a circle:\n\n{}", circles.join("\n"));
}

#[test]
fn the_library_has_no_import_circle() {
    assert_no_circle("lib.rs");
}

#[test]
fn the_command_has_no_import_circle() {
    assert_no_circle("bin/cyclepack/main.rs");
}

/// The circles of a crate in which `b/inner.rs` imports `a.rs`, which defines `A` and holds `code`.
fn circles_with(code: &str) -> Vec<String> {
    let a = format!("pub struct A; {code}");
    let files = [
        ("lib.rs", "mod a; mod b; pub use b::B as Renamed;"),
        ("a.rs", &a),
        ("b/mod.rs", "pub mod inner; mod leaf; pub use inner::{B, inner}; pub use leaf::*;"),
        ("b/inner.rs", "pub struct B(crate::a::A); pub fn inner() {} macro_rules! make { () => {} }"),
        ("b/leaf.rs", "pub struct Leaf;"),
    ];
    circles_among(&files)
}

fn circles_among(files: &[(&str, &str)]) -> Vec<String> {
    circles(&crate_of(files))
}

#[test]
fn a_circle_is_printed_with_the_paths_that_make_it() {
    let files = [
        ("lib.rs", "mod a; mod b; mod c; mod outside;"),
        ("a.rs", "pub struct A(crate::b::B);"),
        ("b.rs", "pub struct B(super::c::C);"),
        ("c.rs", "use crate::a; pub struct C(Box<a::A>);"),
        ("outside.rs", "use crate::a::A;"),
    ];
    assert_eq!(
        circles_among(&files),
        ["a.rs -> b.rs (crate::b::B)\nb.rs -> c.rs (super::c::C)\nc.rs -> a.rs (a::A)\n"]
    );
}

#[test]
fn a_circle_is_found_however_the_import_is_written() {
    for code in [
        "use crate::b::inner::B;",
        "use super::b::{Leaf, B as _};",
        "use crate::Renamed;",
        "use crate::b::{self as other}; fn f(_: Vec<other::B>) {}",
        "use crate::b::*; fn f(_: B) {}",
        "pub use crate::b::B; fn f(_: B) {}",
        "fn f() { use crate::b::B; }",
        "fn f() { crate::b::inner() }",
        "fn f() { crate::b::B::new(); }",
        "fn f() { vec![0..crate::b::B::COUNT]; }",
        "fn f() { make!() }",
        "fn f() { vec![make!()]; }",
        "#[command(about = crate::b::inner())] struct S;",
        "mod inline { use super::super::b::B; }",
        "#[cfg(not(test))] use crate::b::B;",
    ] {
        assert_eq!(circles_with(code).len(), 1, "{code}");
    }
}

#[test]
fn tests_comments_and_other_items_of_a_folder_make_no_circle() {
    for code in [
        "use crate::b::Leaf;",
        "use crate::b::*; fn f(leaf: Leaf) { assert!(leaf.inner()) }",
        "/// See [`crate::b::B`].\nfn f() {}",
        "#[cfg(test)] use crate::b::B;",
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "#[cfg(test)] mod in_another_file;",
        "impl A { #[cfg(test)] fn f(_: crate::b::B) {} }",
    ] {
        assert_eq!(circles_with(code), [""; 0], "{code}");
    }
}

#[test]
fn a_parent_may_call_a_child_or_serve_it_but_not_both() {
    let count = |parent, child| circles_among(&[("lib.rs", parent), ("child.rs", child)]).len();
    let (serves, calls) = ("mod child; pub use child::f; struct S;", "mod child; struct S; fn g() { child::f() }");
    assert_eq!(count(serves, "use super::S; pub fn f() {}"), 0);
    assert_eq!(count(calls, "pub fn f() {}"), 0);
    assert_eq!(count(calls, "use super::S; pub fn f() {}"), 1);
}
