//! What detection finds.

use crate::io::Format;

/// A format, and what to add to the reader's complaint if the file does not keep to it.
pub(crate) struct Detected {
    pub(crate) format: Format,
    pub(crate) doubt: Option<String>,
}

impl From<Format> for Detected {
    fn from(format: Format) -> Self {
        Self { format, doubt: None }
    }
}
