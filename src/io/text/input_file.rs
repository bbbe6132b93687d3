//! Files that never keep a reader from its limits, even if they are silent pipes.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::platform::Source;

/// The longest that one read waits.
const PATIENCE: Duration = Duration::from_millis(20);

/// A file, pipe or terminal whose `read` fails with [`ErrorKind::Interrupted`] when nothing comes
/// for a moment. [`ReadOptions::open_reader`](crate::io::ReadOptions::open_reader) then looks at its
/// limits, and reads again. Only the console of Windows makes it wait, for the end of a line.
#[derive(Debug)]
pub struct InputFile(Source);

impl InputFile {
    /// Opens `path`. On Linux, this does not wait for a named pipe to get a writer.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Source::open(path).map(Self).map_err(|error| Error::Io(format!("cannot open {}: {error}", path.display())))
    }

    /// The standard input of this process. It may miss what [`std::io::stdin`] has read ahead.
    pub fn standard_input() -> Result<Self> {
        Source::standard_input().map(Self).map_err(|error| Error::Io(format!("cannot open standard input: {error}")))
    }
}

impl From<File> for InputFile {
    fn from(file: File) -> Self {
        Self(Source::new(file))
    }
}

impl Read for InputFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read_within(buffer, PATIENCE).map_err(|error| match error.kind() {
            ErrorKind::WouldBlock => ErrorKind::Interrupted.into(),
            _ => error,
        })
    }
}
