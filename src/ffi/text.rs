//! Strings for C, of a size that grows with the input.

use std::io::{self, Write};

use libc::c_char;

use super::aliases::OwnedText;
use super::boundary::item;
use crate::error::{Error, Result};
use crate::runtime::List;

/// Text whose growth is fallible.
pub(super) struct Buffer(List<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A string for the caller, who frees it with cp_text_free.
pub(super) fn written(write: impl FnOnce(&mut Buffer) -> io::Result<()>) -> Result<OwnedText> {
    let mut buffer = Buffer(List::new());
    write(&mut buffer).map_err(|error| match error.kind() {
        io::ErrorKind::OutOfMemory => Error::OutOfMemory,
        _ => Error::InvalidArgument(error.to_string()),
    })?;
    buffer.0.push(0);
    let text = String::from_utf8(buffer.0.into_vec()).expect("names and cells are UTF-8");
    Ok(Some(text.try_into().expect("no name or cell has a NUL")))
}

/// Where each of some strings starts, and all of them with their NULs.
pub(super) struct CStrings(List<usize>, List<u8>);

impl CStrings {
    pub(super) fn of(strings: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let (mut starts, mut text) = (List::new(), List::new());
        for string in strings {
            starts.push(text.len());
            text.extend(string.as_ref().bytes().chain([0]));
        }
        Self(starts, text)
    }

    pub(super) fn get(&self, index: u32, what: &str) -> Result<*const c_char> {
        Ok(self.1[*item(&self.0, index, what)?..].as_ptr().cast())
    }
}
