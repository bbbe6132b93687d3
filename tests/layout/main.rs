//! The source is laid out as `docs/architecture.md` says. Files are named by their paths within `src/`.

mod circles;
mod imports;
mod layers;
mod syntax;
mod systems;

use std::fs;
use std::path::Path;

use imports::Crate;

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");

/// The library or the command, by its first file.
fn crate_at(root: &str) -> Crate {
    Crate::read(Path::new(root), &|file| fs::read_to_string(Path::new(SOURCE).join(file)).ok())
}

/// A made-up crate, from the name and the text of each file. It begins at `lib.rs`.
fn crate_of(files: &[(&str, &str)]) -> Crate {
    let text = |path: &Path| files.iter().find(|file| path == Path::new(file.0)).map(|file| file.1.into());
    Crate::read(Path::new("lib.rs"), &text)
}

/// A path with slashes, on any system.
fn spelled(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}
