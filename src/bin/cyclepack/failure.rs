//! The ways in which the command ends early, and their exit codes.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use cyclepack::Error;
use cyclepack::io::OutputFile;
use cyclepack::io::printable;

pub enum Failure {
    /// Bad input, a failed verification or a failed write.
    Fault(String),
    Usage(String),
    /// A limit came before the proof that `--exact` asks for, or before the verdict of `verify`.
    Unproved(String),
    /// A stop or the time limit has ended a step that has no partial answer.
    Interrupted,
    /// Whoever read the output has seen enough.
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error == Error::Interrupted { Self::Interrupted } else { Self::Fault(error.to_string()) }
    }
}

impl Failure {
    pub fn usage(error: Error) -> Self {
        Self::Usage(error.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (code, message) = match self {
            Self::ClosedPipe => return ExitCode::SUCCESS,
            Self::Fault(message) => (1, message),
            Self::Interrupted => (1, Error::Interrupted.to_string()),
            Self::Usage(message) => (2, message),
            Self::Unproved(message) => (3, message),
        };
        say(message);
        ExitCode::from(code)
    }
}

pub fn say(message: impl Display) {
    to_standard_error(|out| out.write_all(format!("cyclepack: {}\n", printable(&message.to_string())).as_bytes()));
}

/// Where writing there fails, there is nowhere left to say so.
pub fn to_standard_error(write: impl FnOnce(&mut OutputFile) -> std::io::Result<()>) {
    let _ = OutputFile::write_whole("/dev/stderr", write);
}
