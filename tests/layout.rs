//! No source files import each other in a circle, so each can be read after those that it uses.
//!
//! File A *imports* file B if A names an item that B defines: in a `use`, in a path, or as a macro.
//! Re-exports and globs are followed to the definition. Code under `#[cfg(test)]` is left out.
//!
//! A parent module and its children are files like any others. Declaring a child (`mod child;`) and
//! passing its items on (`pub use child::Item;`) are not imports, but using them is. So a `mod.rs`
//! may call its children, or hold what they share, but not both for the same child.
//!
//! Only names are resolved, not types: a method counts for the file that defines its type, wherever
//! its `impl` block stands.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, ItemMod, ItemUse, Meta, UseTree, Visibility};

/// A path as it is written, such as `["super", "lines", "Line"]`.
type Segments = Vec<String>;
/// An index into `Crate::modules`.
type ModuleId = usize;
/// For each file, the files that it imports, each with one path that does so.
type Imports = BTreeMap<PathBuf, BTreeMap<PathBuf, String>>;
/// Gives the text of a file, if there is such a file.
type Sources<'a> = &'a dyn Fn(&Path) -> Option<String>;

const ROOT: ModuleId = 0;

#[derive(Default)]
struct Module {
    file: PathBuf,
    parent: Option<ModuleId>,
    children: BTreeMap<String, ModuleId>,
    items: BTreeSet<String>,
    macros: BTreeSet<String>,
    /// The names that `use` brings in, and what they stand for.
    aliases: Vec<(String, Segments)>,
    globs: Vec<Segments>,
    /// The paths in the code and in private `use` lines. A macro's name ends with `!`.
    mentions: BTreeSet<Segments>,
}

/// What a name stands for. It may stand for both: a function can be named after its module.
#[derive(Clone, Copy)]
enum Meaning {
    Module(ModuleId),
    ItemOf(ModuleId),
}

struct Crate {
    modules: Vec<Module>,
}

impl Crate {
    fn read(root: &Path, sources: Sources<'_>) -> Self {
        let mut this = Self { modules: Vec::new() };
        this.add_file(root, root.parent().unwrap(), None, sources);
        this
    }

    fn add_file(&mut self, file: &Path, folder: &Path, parent: Option<ModuleId>, sources: Sources<'_>) -> ModuleId {
        let text = sources(file).unwrap_or_else(|| panic!("{} cannot be read", file.display()));
        let syntax = syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        let items = if is_for_tests(&syntax.attrs) { &[] } else { &syntax.items[..] };
        self.add_module(items, file, folder, parent, sources)
    }

    /// Adds the module that holds `items`, and its children, whose files are in `folder`.
    fn add_module(
        &mut self,
        items: &[Item],
        file: &Path,
        folder: &Path,
        parent: Option<ModuleId>,
        sources: Sources<'_>,
    ) -> ModuleId {
        let id = self.modules.len();
        self.modules.push(Module { file: file.into(), parent, ..Module::default() });
        for item in items {
            let (attributes, name) = head(item);
            if is_for_tests(attributes) {
                continue;
            }
            if let Item::Mod(ItemMod { ident, content, .. }) = item {
                let folder = folder.join(ident.to_string());
                let child = if let Some((_, items)) = content {
                    self.add_module(items, file, &folder, Some(id), sources)
                } else {
                    let file = Some(folder.with_extension("rs")).filter(|file| sources(file).is_some());
                    self.add_file(&file.unwrap_or(folder.join("mod.rs")), &folder, Some(id), sources)
                };
                self.modules[id].children.insert(ident.to_string(), child);
            } else {
                self.modules[id].items.extend(name.map(ToString::to_string));
                self.modules[id].visit_item(item);
            }
        }
        id
    }

    /// What `path` stands for in module `from`; nothing, if it is a local or is another crate's.
    /// `open` holds the look-ups under way, since globs and aliases may lead back to themselves.
    fn resolve(&self, from: ModuleId, path: &[String], open: &mut Vec<(ModuleId, String)>) -> Vec<Meaning> {
        let mut meanings = vec![Meaning::Module(from)];
        for name in path {
            let module = meanings.iter().find_map(|meaning| match meaning {
                Meaning::Module(module) => Some(*module),
                Meaning::ItemOf(_) => None,
            });
            // What follows an item is a variant or a method of it.
            let Some(module) = module else { break };
            meanings = self.look_up(module, name, open);
        }
        meanings
    }

    fn look_up(&self, id: ModuleId, name: &str, open: &mut Vec<(ModuleId, String)>) -> Vec<Meaning> {
        let module = &self.modules[id];
        match name {
            "crate" => return vec![Meaning::Module(ROOT)],
            "self" => return vec![Meaning::Module(id)],
            "super" => return module.parent.map(Meaning::Module).into_iter().collect(),
            _ => {}
        }
        if let Some(name) = name.strip_suffix('!') {
            let defines = |id: &ModuleId| self.modules[*id].macros.contains(name);
            return [id]
                .into_iter()
                .chain(0..self.modules.len())
                .find(defines)
                .map(Meaning::ItemOf)
                .into_iter()
                .collect();
        }
        let mut meanings = Vec::from_iter(module.children.get(name).copied().map(Meaning::Module));
        meanings.extend(module.items.contains(name).then_some(Meaning::ItemOf(id)));
        let key = (id, name.to_owned());
        if !open.contains(&key) {
            open.push(key);
            for (_, path) in module.aliases.iter().filter(|(alias, _)| alias == name) {
                meanings.extend(self.resolve(id, path, open));
            }
            for glob in &module.globs {
                if meanings.is_empty()
                    && let Some(&Meaning::Module(source)) = self.resolve(id, glob, open).first()
                {
                    meanings = self.look_up(source, name, open);
                }
            }
            open.pop();
        }
        meanings
    }

    fn imports(&self) -> Imports {
        let mut imports = Imports::new();
        for (id, module) in self.modules.iter().enumerate() {
            let imported = imports.entry(module.file.clone()).or_default();
            for path in &module.mentions {
                let meanings = self.resolve(id, path, &mut Vec::new());
                let is_ours = matches!(&path[0][..], "crate" | "super") && path.len() > 1;
                assert!(!is_ours || !meanings.is_empty(), "{}: {} is unknown", module.file.display(), path.join("::"));
                for meaning in meanings {
                    if let Meaning::ItemOf(owner) = meaning
                        && self.modules[owner].file != module.file
                    {
                        imported.entry(self.modules[owner].file.clone()).or_insert_with(|| path.join("::"));
                    }
                }
            }
        }
        imports
    }
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Segments, is_private: bool) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(tree, path.clone(), is_private));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        // A trait is used without being named again, so the `use` itself must count.
        self.mentions.extend(is_private.then(|| path.clone()));
        self.aliases.push((alias.unwrap_or_else(|| path[path.len() - 1].clone()), path));
    }

    /// The arguments of a macro have no syntax tree, so this takes whatever looks like a path.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        let is = |token: &TokenTree, mark| matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark);
        let (mut rest, mut path) = (&tokens[..], Segments::new());
        while let [first, others @ ..] = rest {
            rest = others;
            match (first, others) {
                (TokenTree::Group(group), _) => self.add_tokens(group.stream()),
                (TokenTree::Punct(dot), [TokenTree::Ident(_), after @ ..]) if dot.as_char() == '.' => rest = after,
                (TokenTree::Punct(dot), [second, after @ ..]) if dot.spacing() == Spacing::Joint && is(second, '.') => {
                    rest = after;
                }
                (TokenTree::Ident(name), [a, b, TokenTree::Ident(_), ..]) if is(a, ':') && is(b, ':') => {
                    path.push(name.to_string());
                }
                (TokenTree::Ident(name), [bang, TokenTree::Group(_), ..]) if is(bang, '!') => {
                    path.clear();
                    self.mentions.insert(vec![format!("{name}!")]);
                }
                (TokenTree::Ident(name), _) => {
                    path.push(name.to_string());
                    self.mentions.insert(std::mem::take(&mut path));
                }
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        if is_for_tests(head(item).0) {
            return;
        }
        if let Item::Macro(definition) = item {
            self.macros.extend(definition.ident.as_ref().map(ToString::to_string));
        }
        visit::visit_item(self, item);
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        let attributes = match item {
            ImplItem::Const(item) => &item.attrs[..],
            ImplItem::Fn(item) => &item.attrs,
            _ => &[],
        };
        if !is_for_tests(attributes) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&item.tree, Segments::new(), matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            self.mentions.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.mentions.extend(call.path.segments.last().map(|name| vec![format!("{}!", name.ident)]));
        self.add_tokens(call.tokens.clone());
    }

    fn visit_attribute(&mut self, attribute: &Attribute) {
        // Such as clap's `#[arg(value_parser = parse::seconds)]`.
        if let Meta::List(list) = &attribute.meta {
            self.add_tokens(list.tokens.clone());
        }
    }
}

/// The attributes of an item, and the name that it defines.
fn head(item: &Item) -> (&[Attribute], Option<&syn::Ident>) {
    match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Union(item) => (&item.attrs, Some(&item.ident)),
        Item::Impl(item) => (&item.attrs, None),
        Item::Macro(item) => (&item.attrs, None),
        Item::Mod(item) => (&item.attrs, None),
        Item::Use(item) => (&item.attrs, None),
        _ => (&[], None),
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.into_iter().any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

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

/// Circles in the crate at `root`, one line an import. Every file that lies on a circle is in one.
fn circles(root: &str, sources: Sources<'_>) -> Vec<String> {
    let imports = Crate::read(Path::new(root), sources).imports();
    let mut circles = Vec::from_iter(imports.keys().filter_map(|file| shortest_circle(&imports, file)));
    circles.sort_by_key(Vec::len);
    let mut shown = BTreeSet::new();
    circles.retain(|circle| circle.iter().filter(|&&file| shown.insert(file)).count() > 0);
    let describe = |circle: &Vec<&PathBuf>| {
        let steps = circle.iter().zip(circle.iter().cycle().skip(1));
        steps.map(|(&from, &to)| format!("{} -> {} ({})\n", from.display(), to.display(), imports[from][to])).collect()
    };
    circles.iter().map(describe).collect()
}

fn assert_no_circle(root: &str) {
    let circles = circles(root, &|file| fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).ok());
    assert!(circles.is_empty(), "files import each other in a circle:\n\n{}", circles.join("\n"));
}

#[test]
fn the_library_has_no_import_circle() {
    assert_no_circle("src/lib.rs");
}

#[test]
fn the_command_has_no_import_circle() {
    assert_no_circle("src/bin/cyclepack/main.rs");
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
    circles("lib.rs", &|path| files.iter().find(|file| path == Path::new(file.0)).map(|file| file.1.into()))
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
