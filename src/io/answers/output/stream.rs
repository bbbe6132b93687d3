//! Output to a descriptor that is shared with others.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::os::fd::{BorrowedFd, RawFd};
use std::path::Path;

use rustix::event::{PollFd, PollFlags, poll};

/// A copy of this process's descriptor, if `path` names one. Opening the path anew would give a
/// position of its own, and later writes of the others would go over ours.
pub(super) fn descriptor_at(path: &Path) -> Option<io::Result<File>> {
    let number: RawFd = match path.to_str()? {
        "/dev/stdout" => 1,
        "/dev/stderr" => 2,
        _ => {
            let number = path.file_name()?.to_str()?.parse().ok()?;
            let folder = fs::canonicalize(path.parent()?).ok()?;
            (path.exists() && folder == fs::canonicalize("/dev/fd").ok()?).then_some(number)?
        }
    };
    // SAFETY: the caller named the descriptor as open, and it is only duplicated.
    #[allow(unsafe_code, reason = "the standard library borrows no descriptor by its number")]
    Some(unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from))
}

pub(super) fn is_in_proc(path: &Path) -> bool {
    path.parent().and_then(|folder| fs::canonicalize(folder).ok()).is_some_and(|folder| folder.starts_with("/proc"))
}

/// Waits for a full pipe, even if one of its other users has made it non-blocking.
#[derive(Debug)]
pub(super) struct Blocking(pub(super) File);

impl Write for Blocking {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.0.write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    poll(&mut [PollFd::new(&self.0, PollFlags::OUT)], None)?;
                }
                ending => return ending,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
