//! Files that appear whole or not at all.

mod replacement;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use self::replacement::Replacement;
use crate::error::{Error, Result};
use crate::platform::{self, Sink};

/// The most symbolic links that Linux follows.
const MOST_LINKS: usize = 40;

/// A file being written. It replaces the one at its path on [`commit`](Self::commit), and keeps that
/// one's owner and permissions; dropped before that, it leaves no trace. A device, a pipe or an open
/// descriptor is written to directly. `/dev/stdout` and `/dev/stderr` name the standard streams on every system.
#[derive(Debug)]
pub struct OutputFile {
    file: BufWriter<Sink>,
    path: PathBuf,
    replacement: Option<Replacement>,
}

impl OutputFile {
    /// Starts a file that will stand at `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, replacement) = start(path).map_err(|error| failure(path, &error))?;
        Ok(Self { file: BufWriter::new(file), path: path.into(), replacement })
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
    pub fn commit(self) -> Result<()> {
        let Self { mut file, path, replacement } = self;
        let flushed = file.flush();
        drop(file);
        flushed.and_then(|()| replacement.map_or(Ok(()), Replacement::commit)).map_err(|error| failure(&path, &error))
    }
}

fn start(path: &Path) -> io::Result<(Sink, Option<Replacement>)> {
    let behind = |link: &PathBuf| Some(link.parent()?.join(platform::link_target(link)?));
    let links = || std::iter::successors(Some(path.to_owned()), behind).take(MOST_LINKS);
    if let Some(shared) = links().find_map(|link| platform::shared_stream(&link)) {
        return Ok((shared?, None));
    }
    // A file that is open in some process must not be replaced under it.
    if platform::is_special(path) || path.exists() && links().any(|link| platform::is_open_elsewhere(&link)) {
        return Ok((Sink::open(path)?, None));
    }
    // Opening for writing refuses a folder, and a file that is write-protected.
    let old = path.exists().then(|| File::options().write(true).open(path)).transpose()?;
    // A link stays a link: the file behind it is the one to replace.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(links().last().unwrap_or_default()))?;
    let replacement = Replacement::begin(target, old)?;
    Ok((Sink::new(replacement.file.try_clone()?), Some(replacement)))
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
