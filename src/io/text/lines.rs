//! Splits text into lines, whatever ends them, and holds only a window of the file.
//!
//! Detection looks ahead with [`Lines::peek`], which keeps what it sees for the reader.

use std::fmt::Display;
use std::io::Read;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::source::{self, Stream, Watch};
use crate::error::{Error, Result};
use crate::runtime::List;

/// The most bytes in a line, and in the part of a file that it takes to detect the format.
pub const MAX_LINE_BYTES: usize = 1 << 30;

/// The most bytes of text in a file, after decompression.
pub const MAX_TEXT_BYTES: u64 = 64 << 30;

/// The bytes read at a time: they stay in the cache, and take well under a millisecond to parse.
const BLOCK_BYTES: usize = 64 << 10;

/// How much of a file goes into a [`Sample`].
pub(crate) const SAMPLE_LINES: usize = 64;
pub(crate) const SAMPLE_BYTES: usize = 1024;

/// The starts of the first lines that are not blank, with no more than a few of the comments.
pub(crate) type Sample = Vec<Vec<u8>>;

/// One line, without its end and without blanks around it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) text: &'a [u8],
    /// The line with its blanks, where tabs may stand for empty cells.
    pub(crate) untrimmed: &'a [u8],
    pub(crate) number: u64,
    /// Whether a CR with no LF ended it.
    pub(crate) bare_return: bool,
    pub(crate) label: &'a str,
}

impl<'a> Line<'a> {
    /// A line that is no longer at hand, for errors about it.
    pub(crate) fn numbered(number: u64, label: &'a str) -> Self {
        Self { text: &[], untrimmed: &[], number, bare_return: false, label }
    }

    /// An error about this line.
    pub(crate) fn fault(&self, cause: impl Display) -> Error {
        Error::Parse(self.locate(cause))
    }

    /// `cause`, after the file and the line.
    pub(crate) fn locate(&self, cause: impl Display) -> String {
        format!("{}: line {}: {cause}", self.label, self.number)
    }
}

/// The lines of one file. Calls allocate, so they belong under a memory guard.
pub(crate) struct Lines<'a> {
    stream: Stream<'a>,
    pub(crate) label: String,
    pub(crate) watch: Arc<Watch>,
    /// Whether the file or the caller said what the encoding is; the text is then UTF-8.
    pub(crate) declared: bool,
    /// Whole lines lie in `position..whole`, and the start of another in `whole..filled`.
    buffer: List<u8>,
    position: usize,
    whole: usize,
    filled: usize,
    /// Whether what lies before `position` will be read again.
    peeking: bool,
    ended: bool,
    /// The number of the line last returned.
    number: u64,
    total: u64,
}

impl<'a> Lines<'a> {
    /// Detects the encoding, and waits for as long as it takes.
    pub(crate) fn new(stream: Stream<'a>, label: &str) -> Result<Self> {
        Self::with(stream, label, None, Watch::new(None, None))
    }

    pub(crate) fn with(
        stream: Stream<'a>,
        label: &str,
        encoding: Option<&'static Encoding>,
        watch: Arc<Watch>,
    ) -> Result<Self> {
        let (stream, declared) =
            source::text(stream, encoding, &watch).map_err(|error| source::failure(label, &watch, error))?;
        let (label, buffer) = (label.to_owned(), List::new());
        let (position, whole, filled, number, total) = (0, 0, 0, 0, 0);
        let (peeking, ended) = (false, false);
        Ok(Self { stream, label, watch, declared, buffer, position, whole, filled, peeking, ended, number, total })
    }

    /// An error about the file as a whole.
    pub(crate) fn fault(&self, cause: impl Display) -> Error {
        Error::Parse(format!("{}: {cause}", self.label))
    }

    /// The error of a file that ends before its header's promise is kept.
    pub(crate) fn truncated(&self, found: usize, declared: u32, what: &str) -> Error {
        let cause =
            format_args!("the file is truncated: it ends after {found} of the {declared} {what} that it declares");
        self.at(self.number).fault(cause)
    }

    /// Runs `look`, then goes back to the present line.
    pub(crate) fn peek<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.position, self.number, std::mem::replace(&mut self.peeking, true));
        let seen = look(self);
        (self.position, self.number, self.peeking) = before;
        seen
    }

    /// Looks at the lines to come.
    pub(crate) fn sample(&mut self) -> Result<Sample> {
        self.peek(|lines| {
            let (mut sample, mut comments) = (Sample::new(), 0);
            while sample.len() < SAMPLE_LINES
                && let Some(line) = lines.next()?
            {
                let is_comment = matches!(line.text, [b'#' | b'%', ..]);
                comments += usize::from(is_comment);
                if !line.text.is_empty() && (!is_comment || comments <= SAMPLE_LINES / 4) {
                    sample.push(line.untrimmed[..line.untrimmed.len().min(SAMPLE_BYTES)].to_vec());
                }
            }
            Ok(sample)
        })
    }

    /// An earlier line, for errors about it.
    pub(crate) fn at(&self, number: u64) -> Line<'_> {
        Line::numbered(number, &self.label)
    }

    /// The next line, blank or not.
    pub(crate) fn next(&mut self) -> Result<Option<Line<'_>>> {
        if !self.fill()? {
            return Ok(None);
        }
        let rest = &self.buffer[self.position..self.whole];
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let end = match rest[length..] {
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            // What Windows makes of CRLF written in text mode.
            [b'\r', b'\r', b'\n', ..] => 3,
            _ => 1,
        };
        let bare_return = end == 1 && rest[length] == b'\r';
        self.position += length + end;
        self.number += 1;
        let mut untrimmed = &rest[..length];
        // Joined files have byte-order marks within, and DOS ends a file with Ctrl-Z.
        while let [0xEF, 0xBB, 0xBF, inner @ ..] | [inner @ .., 0x1A] = untrimmed {
            untrimmed = inner;
        }
        Ok(Some(Line { text: trim(untrimmed), untrimmed, number: self.number, bare_return, label: &self.label }))
    }

    /// The number of the line last returned.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Moves the next bytes into `block`, whole lines or not. It is empty only at the end.
    pub(super) fn take_block(&mut self, block: &mut Vec<u8>) -> Result<()> {
        block.clear();
        while self.position == self.filled && !self.ended {
            self.read_block()?;
        }
        block.extend_from_slice(&self.buffer[self.position..self.filled.min(self.position + BLOCK_BYTES / 4)]);
        self.skip(block.len(), memchr::memchr_iter(b'\n', block).count() as u64);
        if !self.peeking {
            self.whole = self.whole.max(self.position);
        }
        Ok(())
    }

    /// The whole lines that can be had without reading.
    pub(crate) fn buffered(&self) -> &[u8] {
        &self.buffer[self.position..self.whole]
    }

    /// Passes over `lines` lines of `bytes` bytes that the caller parsed from [`buffered`](Self::buffered).
    pub(crate) fn skip(&mut self, bytes: usize, lines: u64) {
        self.position += bytes;
        self.number += lines;
    }

    /// Reads until a whole line is buffered, or the file ends.
    #[inline]
    fn fill(&mut self) -> Result<bool> {
        while self.position == self.whole && !self.ended {
            self.read_block()?;
        }
        Ok(self.position < self.whole)
    }

    fn read_block(&mut self) -> Result<()> {
        self.watch.budget().check()?;
        if !self.peeking && self.position > 0 {
            self.buffer.copy_within(self.position..self.filled, 0);
            (self.position, self.whole, self.filled) = (0, 0, self.filled - self.position);
        }
        self.check_sizes()?;
        let start = self.filled;
        if self.buffer.len() < start + BLOCK_BYTES / 2 {
            self.buffer.resize(start + BLOCK_BYTES, 0);
        }
        let end = self.buffer.len().min(start + BLOCK_BYTES);
        let count = (self.stream.read(&mut self.buffer[start..end]))
            .map_err(|error| source::failure(&self.label, &self.watch, error))?;
        self.filled += count;
        self.total += count as u64;
        if let Some(at) = memchr::memchr(0, &self.buffer[start..self.filled]) {
            return Err(self.binary(start + at));
        }
        if count == 0 {
            (self.ended, self.whole) = (true, self.filled);
            return Ok(());
        }
        // A CR at the very end may yet be followed by its LF.
        let undecided = self.buffer[self.whole..self.filled].iter().rev().take(2).take_while(|&&byte| byte == b'\r');
        let (from, to) = (start.saturating_sub(2).max(self.whole), self.filled - undecided.count());
        if let Some(last) = memchr::memrchr2(b'\n', b'\r', &self.buffer[from..to.max(from)]) {
            self.whole = from + last + 1;
        }
        Ok(())
    }

    fn check_sizes(&self) -> Result<()> {
        let cause = if self.filled - self.whole > MAX_LINE_BYTES {
            format!("line {} is longer than the limit of {MAX_LINE_BYTES} bytes", self.number + 1)
        } else if self.peeking && self.whole > MAX_LINE_BYTES {
            format!("the first {MAX_LINE_BYTES} bytes do not tell the format; give --format")
        } else if self.total > MAX_TEXT_BYTES {
            format!("the text is longer than the limit of {MAX_TEXT_BYTES} bytes")
        } else {
            return Ok(());
        };
        Err(Error::TooLarge(format!("{}: {cause}", self.label)))
    }

    fn binary(&self, at: usize) -> Error {
        if self.buffer[..self.filled].get(257..262) == Some(b"ustar") {
            return self.fault("this is a tar archive; unpack it");
        }
        let line = self.number + 1 + memchr::memchr_iter(b'\n', &self.buffer[self.position..at]).count() as u64;
        self.fault(format_args!("line {line}: a zero byte, so this is not text; if it is UTF-16, give --encoding"))
    }
}

/// `text` without blanks at its ends, the no-break and zero-width spaces of pasted text among them.
#[inline]
pub(crate) fn trim(text: &[u8]) -> &[u8] {
    let mut text = text.trim_ascii();
    while let [0xC2, 0xA0, inner @ ..]
    | [inner @ .., 0xC2, 0xA0]
    | [0xE2, 0x80, 0x8B, inner @ ..]
    | [inner @ .., 0xE2, 0x80, 0x8B] = text
    {
        text = inner.trim_ascii();
    }
    text
}

/// The runs of `text` between blanks.
pub(crate) fn fields(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
}

/// The start of `text` in quotes, safe to show in a message.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let start = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]);
    format!("{start:?}{}", if text.len() > SHOWN { "..." } else { "" })
}
