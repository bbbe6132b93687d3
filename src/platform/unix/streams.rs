//! Reading and writing where another process is at the far end.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::Duration;

use rustix::event::{FdSetElement, Timespec, fd_set_insert, fd_set_num_elements, select};

/// Only on Linux is a named pipe that has had no writer yet known to look silent, and not ended. Elsewhere `open` waits for one.
const WITHOUT_WRITER: libc::c_int = if cfg!(target_os = "linux") { libc::O_NONBLOCK } else { 0 };

#[derive(Debug)]
pub(crate) struct Source(File);

impl Source {
    pub(crate) fn new(file: File) -> Self {
        Self(file)
    }

    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        File::options().read(true).custom_flags(WITHOUT_WRITER | libc::O_NOCTTY).open(path).map(Self)
    }

    pub(crate) fn standard_input() -> io::Result<Self> {
        Ok(Self(io::stdin().as_fd().try_clone_to_owned()?.into()))
    }

    /// Fails with [`ErrorKind::WouldBlock`] if nothing comes within `patience`.
    pub(crate) fn read_within(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
        let (mut readable, patience) = (set_of(&self.0), Timespec::try_from(patience).ok());
        // SAFETY: the one descriptor in the set is open.
        match unsafe { select(self.0.as_raw_fd() + 1, Some(&mut readable), None, None, patience.as_ref()) }? {
            0 => Err(ErrorKind::WouldBlock.into()),
            _ => self.0.read(buffer),
        }
    }
}

/// A set for `select`. On macOS, `poll` does not work on terminals, and misses the end of a named pipe.
fn set_of(file: &File) -> Vec<FdSetElement> {
    let mut set = vec![FdSetElement::default(); fd_set_num_elements(1, file.as_raw_fd() + 1)];
    fd_set_insert(&mut set, file.as_raw_fd());
    set
}

/// Waits for a full pipe, even if one of its other users has made it non-blocking.
#[derive(Debug)]
pub(crate) struct Sink(File);

impl Sink {
    pub(crate) fn new(file: File) -> Self {
        Self(file)
    }

    /// Opens a device, a pipe, or a file that others write to as well.
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        File::options().append(true).open(path).map(Self)
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.0.write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    // SAFETY: the one descriptor in the set is open.
                    unsafe { select(self.0.as_raw_fd() + 1, None, Some(&mut set_of(&self.0)), None, None) }?;
                }
                ending => return ending,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A copy of this process's descriptor, if `path` names one. Opening the path anew would give a
/// position of its own, and later writes of the others would go over ours.
pub(crate) fn shared_stream(path: &Path) -> Option<io::Result<Sink>> {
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
    Some(unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(|copy| Sink(copy.into())))
}

/// Whether `path` stands for a file that some process has open, as a link in `/proc` does.
pub(crate) fn is_open_elsewhere(path: &Path) -> bool {
    path.parent().and_then(|folder| fs::canonicalize(folder).ok()).is_some_and(|folder| folder.starts_with("/proc"))
}
