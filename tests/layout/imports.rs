//! Which files of a crate import which.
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

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use syn::visit::Visit;
use syn::{Item, ItemMod};

use crate::syntax::{Module, ModuleId, Segments, head, is_for_tests};

/// For each file, the files that it imports, each with one path that does so.
pub type Imports = BTreeMap<PathBuf, BTreeMap<PathBuf, String>>;
/// Gives the text of a file, if there is such a file.
pub type Sources<'a> = &'a dyn Fn(&Path) -> Option<String>;

const ROOT: ModuleId = 0;

/// What a name stands for. It may stand for both: a function can be named after its module.
#[derive(Clone, Copy)]
enum Meaning {
    Module(ModuleId),
    ItemOf(ModuleId),
}

pub struct Crate {
    modules: Vec<Module>,
}

impl Crate {
    pub fn read(root: &Path, sources: Sources<'_>) -> Self {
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

    pub fn imports(&self) -> Imports {
        self.files_behind(|module| module.mentions.iter())
    }

    /// The imports, and also what each file only passes on with `pub use`.
    pub fn imports_and_reexports(&self) -> Imports {
        self.files_behind(|module| module.mentions.iter().chain(module.aliases.iter().map(|(_, path)| path)))
    }

    /// For each file, the other files that define what the `paths` of its modules stand for.
    fn files_behind<'a, Paths: Iterator<Item = &'a Segments>>(
        &'a self,
        paths: impl Fn(&'a Module) -> Paths,
    ) -> Imports {
        let mut imports = Imports::new();
        for (id, module) in self.modules.iter().enumerate() {
            let imported = imports.entry(module.file.clone()).or_default();
            for path in paths(module) {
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
