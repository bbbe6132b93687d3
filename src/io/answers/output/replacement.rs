//! Puts a new file in place of a regular one, or where there is none.
//!
//! On Linux the new file has no name until it is whole, so no signal can leave it behind. On other
//! systems, and on a file system that cannot do that, it has a hidden name meanwhile.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile, TempPath};

use crate::platform;

#[derive(Debug)]
pub(super) struct Replacement {
    pub(super) file: File,
    target: PathBuf,
    hidden_name: Option<TempPath>,
    /// The old file, if a new one cannot stand for it: it has other names too, or an owner or rights
    /// that the new one lacks. The finished text is then copied into it.
    kept: Option<File>,
}

impl Replacement {
    /// `old` is the file at `target`, open for writing.
    pub(super) fn begin(target: PathBuf, old: Option<File>) -> io::Result<Self> {
        let (file, hidden_name) = match platform::unnamed_file(target.parent().unwrap_or(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(&target, platform::hidden_file)?.into_parts();
                (file, Some(name))
            }
        };
        let stands_for_old = old.as_ref().map_or(Ok(true), |old| platform::take_after(old, &file))?;
        Ok(Self { file, target, hidden_name, kept: old.filter(|_| !stands_for_old) })
    }

    pub(super) fn commit(self) -> io::Result<()> {
        let Self { file, target, hidden_name, kept } = self;
        if let Some(kept) = kept {
            return copy_into(kept, file);
        }
        platform::sync(&file)?;
        let mut name = match hidden_name {
            Some(name) => name,
            None => beside(&target, |name| platform::give_name(&file, name))?.into_temp_path(),
        };
        drop(file);
        if let Err(refusal) = fs::rename(&name, &target) {
            // Windows replaces no file that another program has open, and Linux none that is a mount point.
            let old = File::options().write(true).open(&target).map_err(|_| refusal)?;
            return copy_into(old, File::open(&name)?);
        }
        name.disable_cleanup(true);
        Ok(())
    }
}

fn copy_into(mut old: File, mut new: File) -> io::Result<()> {
    let length = new.metadata()?.len();
    // A full disk shows here, while the old text is still whole.
    platform::reserve(&old, length)?;
    new.rewind()?;
    io::copy(&mut new, &mut old)?;
    old.set_len(length)?;
    platform::sync(&old)
}

/// Lets `make` create a hidden name in the folder of `target`.
fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    Builder::new().prefix(".cyclepack-").make_in(target.parent().unwrap_or(target), make)
}
