//! Loading a shared object.

use std::ffi::OsString;
use std::path::Path;

use libc::{RTLD_LOCAL, RTLD_NODELETE, RTLD_NOW};
use libloading::os::unix::Library;

/// Loads the file at the absolute `path`, where this process has loaded so many `earlier` files that have been replaced.
///
/// # Safety
/// The file's constructors run in this process.
pub(crate) unsafe fn open_library(
    path: &Path,
    earlier: usize,
) -> Result<libloading::Library, Box<dyn std::error::Error>> {
    // `dlopen` knows a loaded file by its name, and would give the old code. So each new file gets one more `/.` in front.
    let mut name = OsString::from("/.".repeat(earlier));
    name.push(path);
    // A symbol that is bound lazily could abort later.
    // SAFETY: the caller's promise.
    Ok(unsafe { Library::open(Some(name), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE) }?.into())
}
