//! Opens the file of a plugin, for good.
//!
//! It is never unloaded, not even if it is refused: its constructors or its stages may have left
//! threads behind, as OpenMP, Go and a JVM do, and those would run into unmapped code.

use std::error::Error as _;
use std::mem::ManuallyDrop;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use libc::{RTLD_LOCAL, RTLD_NODELETE, RTLD_NOW};
use libloading::os::unix::Library;

use crate::runtime::parallel::lock;

/// Each path that was opened, once for each file that stood there, with that file's device and inode.
static OPENED: Mutex<Vec<(PathBuf, [u64; 2])>> = Mutex::new(Vec::new());

/// # Safety
/// The file's constructors run in this process.
pub(super) unsafe fn open(path: &Path) -> Result<ManuallyDrop<Library>, String> {
    let metadata = path.metadata().map_err(|error| error.to_string())?;
    if !metadata.is_file() {
        return Err("it is not a file".into());
    }
    // A name with no slash would be searched for, and a relative one may be another file next time.
    let path = std::path::absolute(path).map_err(|error| error.to_string())?;
    let name = spelling(path, [metadata.dev(), metadata.ino()]);
    // A symbol that is bound lazily could abort later.
    // SAFETY: the caller's promise.
    let library = unsafe { Library::open(Some(name), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE) };
    library.map(ManuallyDrop::new).map_err(|error| error.source().map_or(error.to_string(), ToString::to_string))
}

/// `dlopen` knows a loaded file by its name, and would give the old code for a plugin that has
/// been built again. So each new file at one path gets one more `/.` in front of it.
fn spelling(path: PathBuf, file: [u64; 2]) -> PathBuf {
    let mut opened = lock(&OPENED);
    let earlier = opened.iter().filter(|(other, _)| *other == path).take_while(|(_, other)| *other != file).count();
    let mut name = std::ffi::OsString::from("/.".repeat(earlier));
    name.push(&path);
    let entry = (path, file);
    if !opened.contains(&entry) {
        opened.push(entry);
    }
    name.into()
}
