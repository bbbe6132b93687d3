//! Names in the files that cyclepack writes. A name that is not one plain word is written as a
//! JSON string, so that any name survives from one command to the next.

use std::borrow::Cow;
use std::io::{self, Write};

use super::lines::{Line, excerpt};
use super::source::as_text;
use crate::error::Result;

#[inline]
pub(crate) fn write_number(out: &mut impl Write, number: impl itoa::Integer) -> io::Result<()> {
    out.write_all(itoa::Buffer::new().format(number).as_bytes())
}

/// Writes `name`, in quotes if it needs them.
#[inline]
pub(crate) fn write_word(out: &mut impl Write, name: &str) -> io::Result<()> {
    let special = |letter: char| letter.is_whitespace() || letter.is_control() || matches!(letter, '"' | '\u{feff}');
    if name.is_empty() || name.starts_with('#') || name.contains(special) {
        write_string(out, name)
    } else {
        out.write_all(name.as_bytes())
    }
}

/// Writes `text` as a JSON string.
pub(crate) fn write_string(out: &mut impl Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

/// The words of `line`, with quotes undone.
pub(crate) fn words<'a>(line: &Line<'a>) -> impl Iterator<Item = Result<Cow<'a, str>>> + use<'a> {
    let (line, mut rest) = (*line, line.text);
    std::iter::from_fn(move || {
        let quoted = *rest.first()? == b'"';
        let length = if quoted { string_length(rest) } else { rest.iter().position(u8::is_ascii_whitespace) };
        let (word, after) = rest.split_at(length.unwrap_or(rest.len()));
        rest = after.trim_ascii_start();
        let text = as_text(word);
        if !quoted {
            return Some(Ok(text));
        }
        let unquoted = serde_json::from_str::<String>(&text).map(Cow::Owned);
        Some(unquoted.map_err(|_| line.fault(format_args!("{} is not a well-formed name in quotes", excerpt(word)))))
    })
}

/// The length of the JSON string that `text` starts with, if it is closed.
fn string_length(text: &[u8]) -> Option<usize> {
    let mut index = 1;
    while *text.get(index)? != b'"' {
        index += if text[index] == b'\\' { 2 } else { 1 };
    }
    Some(index + 1)
}
