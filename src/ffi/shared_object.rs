//! Opens the file of a plugin, for good.
//!
//! It is never unloaded, not even if it is refused: its constructors or its stages may have left
//! threads behind, as OpenMP, Go and a JVM do, and those would run into unmapped code.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use libloading::Library;

use crate::platform;
use crate::runtime::parallel::lock;

/// Each path that was loaded, once for each file that stood there, with that file's id.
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
    let file = platform::file_id(&path).map_err(|error| error.to_string())?;
    let is_known = |entry: &&(PathBuf, [u64; 2])| entry.0 == path;
    let earlier = lock(&OPENED).iter().filter(is_known).take_while(|entry| entry.1 != file).count();
    // SAFETY: the caller's promise.
    let library = unsafe { platform::open_library(&path, earlier) };
    let library = library.map_err(|error| error.source().map_or(error.to_string(), ToString::to_string))?;
    let (mut opened, entry) = (lock(&OPENED), (path, file));
    if !opened.contains(&entry) {
        opened.push(entry);
    }
    Ok(ManuallyDrop::new(library))
}
