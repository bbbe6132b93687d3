//! Imports run down the table of folders in `docs/architecture.md`, and never up. The folders of one row may import
//! each other. Here a `pub use` counts as an import too.
//!
//! Every folder needs a row, but a file directly in `src/`, such as `error.rs`, does not. What such a file imports
//! then counts for each file that imports it.
//!
//! The command is a crate of its own, so it is the compiler that keeps it to the public API.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::imports::Crate;
use crate::{SOURCE, crate_at, crate_of, spelled};

const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");

/// The folders and files that a table names, each with the number of its row.
struct Layers<'a>(Vec<(&'a str, usize)>);

impl<'a> Layers<'a> {
    /// Takes what stands in backticks in the first column of the table under the heading "Layout".
    fn read(page: &'a str) -> Self {
        let (_, section) = page.split_once("## Layout\n").expect("the page has a section \"Layout\"");
        let table = section.lines().skip_while(|line| !line.starts_with('|')).map_while(|line| line.strip_prefix('|'));
        // The first two lines are the head and its rule.
        let cells = table.skip(2).map(|line| line.split('|').next().unwrap());
        let names = |(row, cell): (usize, &'a str)| cell.split('`').skip(1).step_by(2).map(move |name| (name, row));
        Self(cells.enumerate().flat_map(names).collect())
    }

    /// The row of `path`, or of the closest folder around it that has one.
    fn row(&self, path: &Path) -> Option<usize> {
        let around = self.0.iter().filter(|(name, _)| path.starts_with(name));
        around.max_by_key(|(name, _)| name.len()).map(|&(_, row)| row)
    }

    /// Those of `folders` that have no row.
    fn missing(&self, mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
        folders.retain(|folder| self.row(folder).is_none());
        folders
    }

    /// The imports of `code` that run up the table, one line each.
    fn upward_imports(&self, code: &Crate) -> Vec<String> {
        let (imports, mut faults) = (code.imports_and_reexports(), Vec::new());
        for (file, own_row) in imports.keys().filter_map(|file| Some((file, self.row(file)?))) {
            let (mut open, mut seen) = (vec![(file, spelled(file))], BTreeSet::new());
            while let Some((from, way)) = open.pop() {
                for (to, path) in imports[from].iter().filter(|&(to, _)| seen.insert(to)) {
                    let way = format!("{way} -> {} ({path})", spelled(to));
                    match self.row(to) {
                        Some(row) => faults.extend((row < own_row).then_some(way)),
                        None => open.push((to, way)),
                    }
                }
            }
        }
        faults
    }
}

/// The imports by which `verify/` could share a fault with the solver: those from any folder but the basic ones.
/// The table alone would allow them from a folder that moves below it.
fn imports_of_solver_by_checkers(code: &Crate) -> Vec<String> {
    let is_basic = |file: &Path| {
        file.parent() == Some(Path::new("")) || ["verify", "graph", "runtime"].iter().any(|own| file.starts_with(own))
    };
    let mut imports = code.imports_and_reexports();
    imports.retain(|file, _| file.starts_with("verify"));
    assert!(!imports.is_empty(), "there is no folder verify/");
    let pairs = imports.iter().flat_map(|(from, imported)| imported.keys().map(move |to| (from, to)));
    pairs.filter(|(_, to)| !is_basic(to)).map(|(from, to)| format!("{} -> {}", spelled(from), spelled(to))).collect()
}

#[test]
fn the_table_has_every_folder_and_nothing_that_is_gone() {
    let layers = Layers::read(ARCHITECTURE);
    let entries = fs::read_dir(SOURCE).unwrap().map(Result::unwrap);
    let missing =
        layers.missing(entries.filter(|entry| entry.path().is_dir()).map(|entry| entry.file_name().into()).collect());
    assert!(missing.is_empty(), "the table in docs/architecture.md lacks {missing:?}");
    for (name, _) in layers.0 {
        assert!(
            Path::new(SOURCE).join(name).exists(),
            "the table in docs/architecture.md has {name}, but src/ does not"
        );
    }
}

#[test]
fn no_import_runs_up_the_table() {
    let faults = Layers::read(ARCHITECTURE).upward_imports(&crate_at("lib.rs"));
    assert!(faults.is_empty(), "imports run up the table in docs/architecture.md:\n\n{}\n", faults.join("\n"));
}

#[test]
fn the_checkers_import_nothing_from_the_solver() {
    assert_eq!(imports_of_solver_by_checkers(&crate_at("lib.rs")), [""; 0]);
}

const PAGE: &str = "\
## Layout

| folder in `src/` | job |
|---|---|
| `top/` | It calls `graph/` |
| `verify/`, `beside/` | |
| `graph/`, `top/basics.rs` | |

| `other/` | Another table |
";

/// A crate for [`PAGE`], in which `verify/` holds `code`.
fn crate_with(code: &str) -> Crate {
    crate_of(&[
        ("lib.rs", "mod beside; mod graph; mod loose; mod top; mod verify;"),
        ("loose.rs", "pub struct Loose(crate::top::Top);"),
        ("top/mod.rs", "pub mod basics; pub struct Top(crate::graph::Graph);"),
        ("top/basics.rs", "pub struct Basic;"),
        ("verify/mod.rs", code),
        ("beside/mod.rs", "pub struct Beside;"),
        ("graph/mod.rs", "pub struct Graph;"),
    ])
}

#[test]
fn only_the_first_column_of_the_table_gives_a_folder_a_row() {
    let layers = Layers::read(PAGE);
    assert_eq!(layers.0, [("top/", 0), ("verify/", 1), ("beside/", 1), ("graph/", 2), ("top/basics.rs", 2)]);
    let folders = ["top", "topmost", "beside", "other"].map(PathBuf::from);
    assert_eq!(layers.missing(folders.into()), ["topmost", "other"].map(PathBuf::from));
}

#[test]
fn an_import_may_run_down_or_along_but_not_up() {
    let faults = |code| Layers::read(PAGE).upward_imports(&crate_with(code));
    assert_eq!(faults("use crate::{beside::Beside, graph::Graph, top::basics::Basic};"), [""; 0]);
    for code in ["use crate::top::Top;", "pub use crate::top::Top;", "fn f(_: crate::top::Top) {}"] {
        assert_eq!(faults(code), ["verify/mod.rs -> top/mod.rs (crate::top::Top)"]);
    }
    assert_eq!(
        faults("use crate::loose::Loose;"),
        ["verify/mod.rs -> loose.rs (crate::loose::Loose) -> top/mod.rs (crate::top::Top)"]
    );
}

#[test]
fn a_checker_may_not_import_all_that_the_table_allows() {
    let code = crate_with("use crate::{beside::Beside, graph::Graph};");
    assert_eq!(imports_of_solver_by_checkers(&code), ["verify/mod.rs -> beside/mod.rs"]);
}
