//! Paths, and what a file has besides its contents.

use std::fs::File;
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::{self, Component, Path, PathBuf, Prefix};

use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GROUP_SECURITY_INFORMATION, GetKernelObjectSecurity, OWNER_SECURITY_INFORMATION,
};
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_ATTRIBUTE_ARCHIVE, FILE_ATTRIBUTE_NORMAL, FILE_FLAG_BACKUP_SEMANTICS,
    FILE_SHARE_DELETE, GetFileInformationByHandle,
};

use super::streams::shared_stream;

/// More than an owner, a group and the longest access list take.
const SECURITY_BYTES: usize = 1 << 17;

/// The path that a caller from C means. Here it must be UTF-8, whatever the code page.
pub(crate) fn path_of(bytes: &[u8]) -> Option<&Path> {
    str::from_utf8(bytes).ok().map(Path::new)
}

/// What all names of one file have in common.
pub fn file_id(path: &Path) -> io::Result<[u64; 2]> {
    // This asks for no access, and opens a folder too.
    let file = information(&File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)?)?;
    Ok([file.dwVolumeSerialNumber.into(), u64::from(file.nFileIndexHigh) << 32 | u64::from(file.nFileIndexLow)])
}

/// Whether `path` is a device such as `NUL`, or a pipe. Only the name is asked, since a look at a pipe would connect to it.
pub fn is_special(path: &Path) -> bool {
    let is_device = |path: &Path| match path.components().next() {
        // `\\.\C:\answer` is a plain file.
        Some(Component::Prefix(prefix)) => match prefix.kind() {
            Prefix::DeviceNS(name) => !name.as_encoded_bytes().ends_with(b":"),
            Prefix::UNC(_, share) | Prefix::Verbatim(share) => share.eq_ignore_ascii_case("pipe"),
            _ => false,
        },
        _ => false,
    };
    shared_stream(path).is_some() || path::absolute(path).is_ok_and(|path| is_device(&path))
}

/// Where `path` leads, if it is a symbolic link.
pub(crate) fn link_target(path: &Path) -> Option<PathBuf> {
    if is_special(path) { None } else { path.read_link().ok() }
}

/// Creates the file that will later get another name. Nobody else may read it meanwhile, since the old one may be private.
pub(crate) fn hidden_file(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create_new(true).share_mode(FILE_SHARE_DELETE).open(path)
}

/// Waits until `file` is on the disk.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

/// Whether `new` can stand for `old`. Both mostly have the access lists and the attributes that they inherit from their folder.
pub(crate) fn take_after(old: &File, new: &File) -> io::Result<bool> {
    let (before, after) = (information(old)?, information(new)?);
    let differing =
        (before.dwFileAttributes ^ after.dwFileAttributes) & !(FILE_ATTRIBUTE_ARCHIVE | FILE_ATTRIBUTE_NORMAL);
    Ok(before.nNumberOfLinks <= 1 && differing == 0 && security(old) == security(new))
}

fn information(file: &File) -> io::Result<BY_HANDLE_FILE_INFORMATION> {
    let mut information = BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: the handle is open, and the call fills in the struct.
    match unsafe { GetFileInformationByHandle(file.as_raw_handle(), &raw mut information) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(information),
    }
}

/// The owner, the group and the access list, if the file system has such.
fn security(file: &File) -> Option<Vec<u64>> {
    let what = OWNER_SECURITY_INFORMATION | GROUP_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION;
    let (mut words, mut needed) = (vec![0u64; SECURITY_BYTES / size_of::<u64>()], 0);
    let buffer = words.as_mut_ptr().cast();
    // SAFETY: the handle is open, and the buffer has the length that is given.
    let status =
        unsafe { GetKernelObjectSecurity(file.as_raw_handle(), what, buffer, SECURITY_BYTES as u32, &raw mut needed) };
    (status != 0).then_some(words)
}
