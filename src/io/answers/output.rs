//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Error, Result};

/// A file being written. It replaces the one at its path on [`commit`](Self::commit); dropped
/// before that, it leaves no trace. A device or a pipe is written to directly.
#[derive(Debug)]
pub struct OutputFile {
    file: BufWriter<File>,
    path: PathBuf,
    /// The file that is being written, and the one that it will replace.
    pending: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Starts a file that will stand at `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::start(path).map_err(|error| failure(path, &error))
    }

    /// Writes a file in one step.
    pub fn write_whole(path: impl AsRef<Path>, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        let mut file = Self::create(path)?;
        write(&mut file).map_err(|error| failure(&file.path, &error))?;
        file.commit()
    }

    fn start(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        // Opening for writing also refuses a folder, and a file that is write-protected.
        let opened = existing.as_ref().map(|_| File::options().append(true).open(path)).transpose()?;
        // `/dev/stdout` may lead to a regular file that others have open.
        let descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start));
        if let Some(file) = opened.filter(|_| descriptor || existing.as_ref().is_some_and(|old| !old.is_file())) {
            return Ok(Self { file: BufWriter::new(file), path: path.into(), pending: None });
        }
        // A link stays a link: the file behind it is the one to replace.
        let behind = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
        let dangling = || std::iter::successors(Some(path.to_owned()), behind).take(40).last().unwrap_or_default();
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(dangling()))?;
        let create = |name: &Path| File::options().write(true).create_new(true).open(name);
        let folder = target.parent().unwrap_or(&target);
        let (file, temporary) = tempfile::Builder::new().prefix(".cyclepack-").make_in(folder, create)?.into_parts();
        if let Some(old) = existing {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file: BufWriter::new(file), path: path.into(), pending: Some((temporary, target)) })
    }

    /// Puts the file in its place, once all of it is on the disk.
    pub fn commit(mut self) -> Result<()> {
        let finished = self.file.flush().and_then(|()| {
            let Some((temporary, target)) = self.pending.take() else { return Ok(()) };
            self.file.get_ref().sync_all()?;
            Ok(temporary.persist(target)?)
        });
        finished.map_err(|error| failure(&self.path, &error))
    }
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
