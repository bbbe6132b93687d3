//! The one error type. Each message is a sentence that names the cause.

/// Why a call failed. Reaching a limit during a solve is an [`Outcome`](crate::Outcome), no error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range or names nothing.
    #[error("{0}")]
    InvalidArgument(String),
    /// The input is past one of the documented size limits.
    #[error("{0}")]
    TooLarge(String),
    /// The system refused an allocation.
    #[error("out of memory")]
    OutOfMemory,
    /// A file could not be opened, read or written.
    #[error("{0}")]
    Io(String),
    /// A file is malformed or ambiguous; the message gives the file and the line.
    #[error("{0}")]
    Parse(String),
    /// A packing or a certificate does not hold for the graph.
    #[error("{0}")]
    Verification(String),
    /// A stage failed, or returned something that did not pass its checks.
    #[error("{0}")]
    Stage(String),
    /// A plugin could not be loaded.
    #[error("{0}")]
    Plugin(String),
    /// A call that has no partial answer was stopped, or reached its time limit.
    #[error("interrupted by a stop or the time limit")]
    Interrupted,
    /// A fault in cyclepack itself, caught before it became a wrong answer.
    #[error("internal error: {0}")]
    Internal(String),
}

/// The result of a fallible call.
pub type Result<T, E = Error> = std::result::Result<T, E>;
