//! How other systems do without what is in `linux.rs`.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

/// Whether two names that differ only in case may be one file.
#[cfg(feature = "cli")]
pub const IGNORES_CASE: bool = true;

pub(crate) fn return_free_pages() {}

pub(crate) fn prefer_huge_pages<T>(_: &mut Vec<T>) {}

pub(crate) fn hold_main_thread() {}

pub(crate) fn unnamed_file(_: &Path) -> Option<File> {
    None
}

pub(crate) fn give_name(_: &File, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

/// Makes `file` at least `length` long. If the disk has no room for that, it fails and leaves the file as it was.
pub(crate) fn reserve(mut file: &File, length: u64) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    if let Err(error) = io::copy(&mut io::repeat(b'\n').take(length.saturating_sub(old_length)), &mut file) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()
}
