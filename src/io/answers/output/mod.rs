//! Files that appear whole or not at all.

mod replacement;
mod stream;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use self::replacement::Replacement;
use self::stream::Blocking;
use crate::error::{Error, Result};

/// The most symbolic links that Linux follows.
const MOST_LINKS: usize = 40;

/// A file being written. It replaces the one at its path on [`commit`](Self::commit), and keeps that
/// one's owner and permissions; dropped before that, it leaves no trace. A device, a pipe or an open
/// descriptor, such as `/dev/stdout`, is written to directly.
#[derive(Debug)]
pub struct OutputFile {
    file: BufWriter<Blocking>,
    path: PathBuf,
    replacement: Option<Replacement>,
}

impl OutputFile {
    /// Starts a file that will stand at `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, replacement) = start(path).map_err(|error| failure(path, &error))?;
        Ok(Self { file: BufWriter::new(Blocking(file)), path: path.into(), replacement })
    }

    /// Writes a file in one step.
    pub fn write_whole(path: impl AsRef<Path>, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        let mut file = Self::create(path)?;
        write(&mut file).map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => Error::OutOfMemory,
            _ => failure(&file.path, &error),
        })?;
        file.commit()
    }

    /// Puts the file in its place, once all of it is on the disk.
    pub fn commit(mut self) -> Result<()> {
        let finished = self.file.flush().and_then(|()| {
            self.replacement.take().map_or(Ok(()), |replacement| replacement.commit(&self.file.get_ref().0))
        });
        finished.map_err(|error| failure(&self.path, &error))
    }
}

fn start(path: &Path) -> io::Result<(File, Option<Replacement>)> {
    let behind = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let links = || std::iter::successors(Some(path.to_owned()), behind).take(MOST_LINKS);
    if let Some(shared) = links().find_map(|link| stream::descriptor_at(&link)) {
        return Ok((shared?, None));
    }
    let existing = fs::metadata(path).ok();
    // What a link in `/proc` leads to is open in some process, and must not be replaced under it.
    if existing.as_ref().is_some_and(|old| !old.is_file() || links().any(|link| stream::is_in_proc(&link))) {
        return Ok((File::options().append(true).open(path)?, None));
    }
    // Opening for writing refuses a file that is write-protected.
    let old = existing.map(|_| File::options().write(true).open(path)).transpose()?;
    // A link stays a link: the file behind it is the one to replace.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(links().last().unwrap_or_default()))?;
    Replacement::begin(target, old).map(|(file, replacement)| (file, Some(replacement)))
}

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::Io(format!("cannot write {}: {error}", path.display()))
}

impl Write for OutputFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
