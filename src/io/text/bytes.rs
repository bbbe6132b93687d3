//! The text of a format that has no use for lines, such as XML, a block at a time.

use std::io::{self, BufRead, Read};

use super::flaw::Flaw;
use super::lines::Lines;
use crate::error::{Error, Result};
use crate::runtime::List;

/// The most bytes in one tag, string or comment of XML, JSON, GML or DOT.
pub const MAX_TOKEN_BYTES: usize = 64 << 20;

/// The deepest nesting of elements, brackets or subgraphs in those formats.
pub const MAX_DEPTH: usize = 100;

pub(crate) struct Bytes<'l, 'a> {
    lines: &'l mut Lines<'a>,
    block: Vec<u8>,
    /// The next byte of the block.
    at: usize,
    /// The bytes before the block, and before the present token.
    passed: u64,
    token: u64,
    /// A place in the block and its line, so that no line end is counted twice.
    counted: Option<(usize, u64)>,
    /// What went wrong under a parser that knows only `io::Error`.
    failure: Option<Flaw>,
}

impl<'l, 'a> Bytes<'l, 'a> {
    /// The rest of `lines`, which are of no further use unless this is within a peek.
    pub(crate) fn new(lines: &'l mut Lines<'a>) -> Self {
        Self { lines, block: Vec::new(), at: 0, passed: 0, token: 0, counted: None, failure: None }
    }

    /// Some of the bytes to come; none only at the end.
    #[inline]
    pub(crate) fn rest(&mut self) -> Result<&[u8], Flaw> {
        if self.at == self.block.len() {
            self.refill()?;
        }
        Ok(&self.block[self.at..])
    }

    fn refill(&mut self) -> Result<(), Flaw> {
        self.passed += std::mem::take(&mut self.at) as u64;
        self.counted = None;
        self.lines.take_block(&mut self.block)?;
        if self.passed == 0 && self.block.starts_with("\u{feff}".as_bytes()) {
            self.at = 3;
            self.rest()?;
        }
        if self.passed.saturating_sub(self.token) > MAX_TOKEN_BYTES as u64 {
            return Err(Flaw::TooLarge(format!(
                "a tag, string or comment is longer than the limit of {MAX_TOKEN_BYTES} bytes"
            )));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn peek(&mut self) -> Result<Option<u8>, Flaw> {
        Ok(self.rest()?.first().copied())
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<u8>, Flaw> {
        Ok(self.peek()?.inspect(|_| self.at += 1))
    }

    /// Passes over the next byte if it is `wanted`.
    #[inline]
    pub(crate) fn next_is(&mut self, wanted: u8) -> Result<bool, Flaw> {
        let found = self.peek()? == Some(wanted);
        self.at += usize::from(found);
        Ok(found)
    }

    /// Passes over the bytes that are `wanted`, and shows them to `sink` in pieces.
    #[inline]
    fn scan(&mut self, wanted: impl Fn(u8) -> bool, mut sink: impl FnMut(&[u8])) -> Result<(), Flaw> {
        loop {
            let rest = self.rest()?;
            let length = rest.iter().position(|&byte| !wanted(byte));
            let piece = &rest[..length.unwrap_or(rest.len())];
            sink(piece);
            let taken = piece.len();
            self.at += taken;
            if length.is_some() || taken == 0 {
                return Ok(());
            }
        }
    }

    #[inline]
    pub(crate) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result<(), Flaw> {
        self.scan(wanted, |_| {})
    }

    #[inline]
    pub(crate) fn take_while(&mut self, into: &mut List<u8>, wanted: impl Fn(u8) -> bool) -> Result<(), Flaw> {
        self.scan(wanted, |piece| into.extend_from_slice(piece))
    }

    /// Passes over blanks, and the Ctrl-Z with which DOS ends a file. A token begins after them.
    #[inline]
    pub(crate) fn skip_blanks(&mut self) -> Result<(), Flaw> {
        self.skip_while(|byte| byte.is_ascii_whitespace() || byte == 0x1A)?;
        self.begin_token();
        Ok(())
    }

    pub(crate) fn skip_line(&mut self) -> Result<(), Flaw> {
        self.skip_while(|byte| byte != b'\n' && byte != b'\r')
    }

    #[inline]
    pub(crate) fn begin_token(&mut self) {
        self.token = self.passed + self.at as u64;
    }

    /// Keeps `flaw` for [`failure`](Self::failure), and returns a stand-in.
    pub(crate) fn fail(&mut self, flaw: Flaw) -> io::Error {
        self.failure = Some(flaw);
        io::ErrorKind::InvalidData.into()
    }

    /// The flaw behind the complaint of a parser that has read from here, if there is one.
    pub(crate) fn failure(&mut self) -> Option<Flaw> {
        self.failure.take()
    }

    /// The line of the present byte.
    #[inline]
    pub(crate) fn line(&mut self) -> u64 {
        let ends = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count() as u64;
        let line = match self.counted {
            Some((at, line)) => line + ends(&self.block[at..self.at]),
            None => self.uncounted_line(),
        };
        self.counted = Some((self.at, line));
        line
    }

    fn uncounted_line(&self) -> u64 {
        self.lines.number() + 1 - memchr::memchr_iter(b'\n', &self.block[self.at..]).count() as u64
    }

    /// The error for a flaw at the present byte.
    pub(crate) fn error(&self, flaw: Flaw) -> Error {
        flaw.at(&self.lines.at(self.uncounted_line()))
    }
}

impl BufRead for Bytes<'_, '_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if let Err(flaw) = self.rest() {
            return Err(self.fail(flaw));
        }
        Ok(&self.block[self.at..])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.at += amount;
    }
}

impl Read for Bytes<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.at += count)
    }
}

/// Fails if something that is `depth` deep may hold nothing more.
pub(crate) fn check_depth(depth: usize) -> Result<(), Flaw> {
    if depth < MAX_DEPTH {
        Ok(())
    } else {
        Err(Flaw::TooLarge(format!("the nesting is deeper than the limit of {MAX_DEPTH}")))
    }
}
