//! What detection finds.

use crate::io::Format;

pub(crate) struct Detected {
    pub(crate) format: Format,
    /// What to add to the reader's complaint if the file does not keep to the format.
    pub(crate) doubt: Option<String>,
    /// What to tell the user if it does, since the content fits another format too.
    pub(crate) guess: Option<String>,
}

impl Detected {
    /// A format with no mark of its own, for a file that may be an edge list after all.
    pub(super) fn guessed(format: Format, what: &str) -> Self {
        let guess = format!("the file was read as {what} (--format changes that)");
        Self { format, doubt: Some(guess.clone()), guess: Some(guess) }
    }
}

impl From<Format> for Detected {
    fn from(format: Format) -> Self {
        Self { format, doubt: None, guess: None }
    }
}
