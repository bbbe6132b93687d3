//! What is wrong with a file, said by code that does not know where in the file it is.

use super::lines::Line;
use crate::error::Error;
use crate::runtime::Interrupted;

#[derive(Debug)]
pub(crate) enum Flaw {
    Parse(String),
    TooLarge(String),
    /// An error that is complete as it is.
    Whole(Error),
}

impl Flaw {
    pub(crate) fn at(self, line: &Line<'_>) -> Error {
        match self {
            Self::Parse(cause) => line.fault(cause),
            Self::TooLarge(cause) => Error::TooLarge(line.locate(cause)),
            Self::Whole(error) => error,
        }
    }

    /// For one that belongs to no line of the file called `label`.
    pub(crate) fn within(self, label: &str) -> Error {
        match self {
            Self::Parse(cause) => Error::Parse(format!("{label}: {cause}")),
            Self::TooLarge(cause) => Error::TooLarge(format!("{label}: {cause}")),
            Self::Whole(error) => error,
        }
    }

    pub(crate) fn truncated(what: &str) -> Self {
        Self::Parse(format!("the file is truncated: it ends within {what}"))
    }

    pub(crate) fn several_graphs() -> Self {
        "a second graph begins here; only graph6 and sparse6 files may hold several, so split the file".into()
    }

    pub(crate) fn list_of_graphs() -> Self {
        "this is a list of several graphs, or of the parts of one; give each graph a file of its own".into()
    }

    pub(crate) fn hypergraph() -> Self {
        "this is a hypergraph, whose edges may have more than two ends; only graphs are read".into()
    }
}

impl From<String> for Flaw {
    fn from(cause: String) -> Self {
        Self::Parse(cause)
    }
}

impl From<&str> for Flaw {
    fn from(cause: &str) -> Self {
        Self::Parse(cause.into())
    }
}

impl From<Error> for Flaw {
    fn from(error: Error) -> Self {
        Self::Whole(error)
    }
}

impl From<Interrupted> for Flaw {
    fn from(reason: Interrupted) -> Self {
        Self::Whole(reason.into())
    }
}
