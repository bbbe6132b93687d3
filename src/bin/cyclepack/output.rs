//! Where an answer goes: standard output, or a file that appears whole or not at all.

use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path};

use cyclepack::for_command::{IGNORES_CASE, file_id, is_special};
use cyclepack::io::OutputFile;

use crate::failure::Failure;
use crate::input::is_standard;

pub struct Output {
    sink: BufWriter<OutputFile>,
    label: String,
}

fn failure(label: &str, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Fault(format!("cannot write {label}: {error}")),
    }
}

impl Output {
    /// No path, like `-`, means standard output.
    pub fn create(path: Option<&Path>) -> Result<Self, Failure> {
        let path = path.filter(|path| !is_standard(path));
        let label = path.map_or_else(|| "standard output".into(), |path| path.display().to_string());
        let sink = OutputFile::create(path.unwrap_or(Path::new("/dev/stdout")))?;
        Ok(Self { sink: BufWriter::with_capacity(32 << 10, sink), label })
    }

    pub fn whole(
        path: Option<&Path>,
        write: impl FnOnce(&mut BufWriter<OutputFile>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let mut output = Self::create(path)?;
        output.send(write)?;
        output.finish()
    }

    /// Writes a part, and passes it on at once.
    pub fn send(&mut self, write: impl FnOnce(&mut BufWriter<OutputFile>) -> io::Result<()>) -> Result<(), Failure> {
        self.add(|out| write(out).and_then(|()| out.flush()))
    }

    /// Writes a part, which goes out with the next that is [sent](Self::send).
    pub fn add(&mut self, write: impl FnOnce(&mut BufWriter<OutputFile>) -> io::Result<()>) -> Result<(), Failure> {
        write(&mut self.sink).map_err(|error| failure(&self.label, &error))
    }

    pub fn finish(self) -> Result<(), Failure> {
        Ok(self.sink.into_parts().0.commit()?)
    }
}

/// Finds out before a long solve whether each of `outputs` can be written, and would overwrite
/// neither another of them nor one of the `inputs`.
pub fn check_ahead(outputs: &[Option<&Path>], inputs: &[Option<&Path>]) -> Result<(), Failure> {
    if outputs.iter().all(Option::is_none) {
        return Ok(());
    }
    let is_file = |path: &&Path| !is_standard(path) && !is_special(path);
    let mut taken: Vec<_> = inputs.iter().copied().flatten().filter(is_file).map(identity).collect();
    for path in outputs.iter().copied().flatten().filter(is_file) {
        if taken.contains(&identity(path)) {
            return Err(Failure::Usage(format!("{} is named twice, and would be overwritten", path.display())));
        }
        taken.push(identity(path));
        OutputFile::create(path)?;
    }
    Ok(())
}

/// What all paths to one file have in common: its id, or if it does not exist yet, the id of its folder and its name.
fn identity(path: &Path) -> (Option<[u64; 2]>, OsString) {
    if let Ok(id) = file_id(path) {
        return (Some(id), OsString::new());
    }
    let whole = path::absolute(path).unwrap_or_default();
    let folder = whole.parent().and_then(|folder| file_id(folder).ok());
    let name = folder.and(whole.file_name()).unwrap_or(whole.as_os_str());
    (folder, if IGNORES_CASE { name.to_string_lossy().to_lowercase().into() } else { name.into() })
}
