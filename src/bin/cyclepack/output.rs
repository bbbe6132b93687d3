//! Where an answer goes: standard output, or a file that appears whole or not at all.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path};

use cyclepack::for_command::{file_id, is_special};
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
    // A file that exists may have other names.
    let resolve = |path: &Path| file_id(path).map_err(|_| path::absolute(path).ok());
    let mut taken: Vec<_> = inputs.iter().copied().flatten().filter(is_file).map(resolve).collect();
    for path in outputs.iter().copied().flatten().filter(is_file) {
        if taken.contains(&resolve(path)) {
            return Err(Failure::Usage(format!("{} is named twice, and would be overwritten", path.display())));
        }
        taken.push(resolve(path));
        OutputFile::create(path)?;
    }
    Ok(())
}
