//! A list of vertices: one name a line.

use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::source::as_text;
use crate::io::text::words::words;
use crate::runtime::{List, memory};

/// Reads one name a line, as for [`ReadOptions::set_shared`](crate::io::ReadOptions::set_shared). A name may have
/// blanks within it, and may be written as a JSON string. Empty lines and lines that start with `#` are skipped.
pub fn read_names(path: impl AsRef<Path>) -> Result<Vec<String>> {
    let path = path.as_ref();
    read_names_from(InputFile::open(path)?, &path.to_string_lossy())
}

/// Like [`read_names`], for a stream or a byte slice. Errors call it `label`.
pub fn read_names_from(reader: impl Read + Send, label: &str) -> Result<Vec<String>> {
    memory::guard(|| {
        let (mut lines, mut names) = (Lines::new(Box::new(reader), label)?, List::new());
        while let Some(line) = lines.next()? {
            match line.text {
                [] | [b'#', ..] => {}
                [b'"', ..] => match &words(&line).take(2).collect::<Result<Vec<_>>>()?[..] {
                    [name] => names.push(name.to_string()),
                    _ => return Err(line.fault(format_args!("expected one name, found {}", excerpt(line.text)))),
                },
                text => names.push(as_text(text).into_owned()),
            }
        }
        Ok(names.into_vec())
    })?
}
