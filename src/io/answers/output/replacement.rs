//! Puts a new file in place of a regular one, or where there is none.
//!
//! The new file has no name until it is whole, so no signal can leave it behind. Only on a file
//! system that cannot do that does it have a hidden name meanwhile.

use std::fs::File;
use std::io::{self, Seek};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, FallocateFlags, XattrFlags, fallocate, fgetxattr, flistxattr, fsetxattr, linkat};
use rustix::io::Errno;
use tempfile::{Builder, NamedTempFile, TempPath};

/// The longest value, and the longest list of names, of extended attributes on Linux.
const ATTRIBUTE_BYTES: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct Replacement {
    target: PathBuf,
    hidden_name: Option<TempPath>,
    /// The old file, if a new one cannot stand for it: it has other names too, or an owner whom
    /// this process cannot give a file to. The finished text is then copied into it.
    kept: Option<File>,
}

impl Replacement {
    /// The file to write to. `old` is the one at `target`, open for writing.
    pub(super) fn begin(target: PathBuf, old: Option<File>) -> io::Result<(File, Self)> {
        let open = |flags, path: &Path| File::options().read(true).write(true).custom_flags(flags).open(path);
        let unnamed = open(libc::O_TMPFILE, target.parent().unwrap_or(&target));
        let (file, hidden_name) = match unnamed.ok().filter(|file| link_to(file).exists()) {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(&target, |name| open(libc::O_CREAT | libc::O_EXCL, name))?.into_parts();
                (file, Some(name))
            }
        };
        let stands_for_old = old.as_ref().map_or(Ok(true), |old| take_after(old, &file))?;
        Ok((file, Self { target, hidden_name, kept: old.filter(|_| !stands_for_old) }))
    }

    pub(super) fn commit(self, mut file: &File) -> io::Result<()> {
        if let Some(mut kept) = self.kept {
            let length = file.metadata()?.len();
            // A full disk shows here, while the old text is still whole.
            if let Err(full @ (Errno::NOSPC | Errno::DQUOT)) = fallocate(&kept, FallocateFlags::KEEP_SIZE, 0, length) {
                return Err(full.into());
            }
            file.rewind()?;
            io::copy(&mut file, &mut kept)?;
            kept.set_len(length)?;
            return kept.sync_all();
        }
        file.sync_all()?;
        let link = |name: &Path| Ok(linkat(CWD, link_to(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        let name =
            self.hidden_name.map_or_else(|| beside(&self.target, link).map(NamedTempFile::into_temp_path), Ok)?;
        Ok(name.persist(&self.target)?)
    }
}

fn link_to(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// Lets `make` create a hidden name in the folder of `target`.
fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    Builder::new().prefix(".cyclepack-").make_in(target.parent().unwrap_or(target), make)
}

/// Gives `new` the owner, the permissions and the access lists of `old`, and says whether it can
/// then stand for it.
fn take_after(old: &File, new: &File) -> io::Result<bool> {
    let (metadata, own) = (old.metadata()?, new.metadata()?);
    let (mut names, mut value) = (vec![0; ATTRIBUTE_BYTES], vec![0; ATTRIBUTE_BYTES]);
    let listed = flistxattr(old, &mut names[..]).unwrap_or(0);
    let mut has_all = true;
    for name in names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let length = fgetxattr(old, name, &mut value[..]);
        has_all &= length.and_then(|length| fsetxattr(new, name, &value[..length], XattrFlags::empty())).is_ok();
    }
    let (user, group) = (metadata.uid(), metadata.gid());
    has_all &= (own.uid(), own.gid()) == (user, group) || fchown(new, Some(user), Some(group)).is_ok();
    new.set_permissions(metadata.permissions())?;
    Ok(has_all && metadata.nlink() == 1)
}
