//! Paths, and what a file has besides its contents.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

/// The path that a caller from C means. Here any bytes are one.
pub(crate) fn path_of(bytes: &[u8]) -> Option<&Path> {
    Some(Path::new(OsStr::from_bytes(bytes)))
}

/// What all names of one file have in common.
pub fn file_id(path: &Path) -> io::Result<[u64; 2]> {
    path.metadata().map(|file| [file.dev(), file.ino()])
}

/// Whether `path` is a device, a pipe or a socket.
pub fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())
}

/// Where `path` leads, if it is a symbolic link.
pub(crate) fn link_target(path: &Path) -> Option<PathBuf> {
    path.read_link().ok()
}

/// Creates the file that will later get another name.
pub(crate) fn hidden_file(path: &Path) -> io::Result<File> {
    File::create_new(path)
}

/// Waits until `file` is on the disk.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    // On macOS, the standard library asks for more than a network share offers.
    file.sync_all().or_else(|error| match error.raw_os_error() {
        Some(libc::ENOTSUP | libc::ENOTTY | libc::EINVAL) => Ok(rustix::fs::fsync(file)?),
        _ => Err(error),
    })
}

/// Gives `new` the owner, the permissions and the access lists of `old`, and says whether it can then stand for it.
pub(crate) fn take_after(old: &File, new: &File) -> io::Result<bool> {
    let (metadata, own) = (old.metadata()?, new.metadata()?);
    let has_attributes = copy_attributes(old, new);
    let (user, group) = (metadata.uid(), metadata.gid());
    let has_owner = (own.uid(), own.gid()) == (user, group) || fchown(new, Some(user), Some(group)).is_ok();
    new.set_permissions(metadata.permissions())?;
    Ok(has_attributes && has_owner && metadata.nlink() == 1)
}

/// Copies the extended attributes and the access lists, and says whether `new` now has them all.
fn copy_attributes(old: &File, new: &File) -> bool {
    cfg_select! {
        target_os = "linux" => {
            use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};
            /// The longest value, and the longest list of names.
            const MOST_BYTES: usize = 1 << 16;
            let (mut names, mut value) = (vec![0; MOST_BYTES], vec![0; MOST_BYTES]);
            let listed = flistxattr(old, &mut names[..]).unwrap_or(0);
            let mut has_all = true;
            for name in names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
                let length = fgetxattr(old, name, &mut value[..]);
                has_all &= length.and_then(|length| fsetxattr(new, name, &value[..length], XattrFlags::empty())).is_ok();
            }
            has_all
        }
        target_vendor = "apple" => {
            use std::os::fd::AsRawFd;
            let what = libc::COPYFILE_ACL | libc::COPYFILE_XATTR;
            // SAFETY: both descriptors are open, and the state may be NULL.
            unsafe { libc::fcopyfile(old.as_raw_fd(), new.as_raw_fd(), std::ptr::null_mut(), what) == 0 }
        }
        _ => {
            let _ = (old, new);
            false
        }
    }
}
