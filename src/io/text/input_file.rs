//! Files that never keep a reader from its limits, even if they are silent pipes.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::error::{Error, Result};

/// The longest that one read waits.
const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };

/// A file, pipe or terminal whose `read` fails with [`ErrorKind::Interrupted`] when nothing comes
/// for a moment. [`ReadOptions::open_reader`](crate::io::ReadOptions::open_reader) then looks at its
/// limits, and reads again.
#[derive(Debug)]
pub struct InputFile(File);

impl InputFile {
    /// Opens `path`. For a named pipe, this does not wait for a writer.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path);
        file.map(Self).map_err(|error| Error::Io(format!("cannot open {}: {error}", path.display())))
    }
}

impl From<File> for InputFile {
    fn from(file: File) -> Self {
        Self(file)
    }
}

impl Read for InputFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&PATIENCE))? {
            0 => Err(ErrorKind::Interrupted.into()),
            _ => self.0.read(buffer).map_err(|error| match error.kind() {
                ErrorKind::WouldBlock => ErrorKind::Interrupted.into(),
                _ => error,
            }),
        }
    }
}
