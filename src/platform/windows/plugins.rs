//! Loading a DLL.

use std::path::Path;

use libloading::os::windows::{LOAD_WITH_ALTERED_SEARCH_PATH, Library};

/// Loads the file at the absolute `path`, where this process has loaded so many `earlier` files that have been replaced.
///
/// # Safety
/// The file's constructors run in this process.
pub(crate) unsafe fn open_library(
    path: &Path,
    earlier: usize,
) -> Result<libloading::Library, Box<dyn std::error::Error>> {
    if earlier > 0 {
        return Err("this process has loaded an earlier file of that name, and Windows would run that one".into());
    }
    // Without a dot at its end, a name that has no extension would get ".dll".
    let mut name = path.as_os_str().to_owned();
    if path.extension().is_none() {
        name.push(".");
    }
    // The flag lets it find the libraries beside it.
    // SAFETY: the caller's promise.
    let library = unsafe { Library::load_with_flags(name, LOAD_WITH_ALTERED_SEARCH_PATH) }?;
    library.pin()?;
    Ok(library.into())
}
