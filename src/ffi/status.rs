//! The status that calls return, and the one for each error. The numbers never change.

use crate::error::Error;

/// Whether a call worked. What a solve found is its cp_outcome: reaching a limit is no error.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum cp_status {
    /// The call worked.
    CP_OK = 0,
    /// An argument is NULL, out of range or names nothing.
    CP_ERROR_INVALID_ARGUMENT = 1,
    /// The input is past a size limit.
    CP_ERROR_TOO_LARGE = 2,
    /// The system refused an allocation.
    CP_ERROR_OUT_OF_MEMORY = 3,
    /// A file could not be opened, read or written.
    CP_ERROR_IO = 4,
    /// A file is malformed or ambiguous; the message gives the file and the line.
    CP_ERROR_PARSE = 5,
    /// A packing or a certificate does not hold for the graph.
    CP_ERROR_VERIFICATION = 6,
    /// A registered stage failed, or reported something that did not pass its checks.
    CP_ERROR_STAGE = 7,
    /// A plugin could not be loaded.
    CP_ERROR_PLUGIN = 8,
    /// A call that has no partial answer to give was stopped, or reached a limit on time or work.
    CP_ERROR_INTERRUPTED = 9,
    /// The handle is in use by a call that has not ended.
    CP_ERROR_BUSY = 10,
    /// A fault in cyclepack itself, caught before it became a wrong answer.
    CP_ERROR_INTERNAL = 11,
}

impl cp_status {
    pub(super) fn of(error: &Error) -> Self {
        match error {
            Error::InvalidArgument(_) => Self::CP_ERROR_INVALID_ARGUMENT,
            Error::TooLarge(_) => Self::CP_ERROR_TOO_LARGE,
            Error::OutOfMemory => Self::CP_ERROR_OUT_OF_MEMORY,
            Error::Io(_) => Self::CP_ERROR_IO,
            Error::Parse(_) => Self::CP_ERROR_PARSE,
            Error::Verification(_) => Self::CP_ERROR_VERIFICATION,
            Error::Stage(_) => Self::CP_ERROR_STAGE,
            Error::Plugin(_) => Self::CP_ERROR_PLUGIN,
            Error::Interrupted => Self::CP_ERROR_INTERRUPTED,
            Error::Internal(_) => Self::CP_ERROR_INTERNAL,
        }
    }
}
