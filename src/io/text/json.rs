//! JSON, a token at a time, for a reader that knows what comes next. Unlike a general parser it gives numbers as they are
//! written, and knows its line.

use super::bytes::{Bytes, check_depth};
use super::flaw::Flaw;
use super::lines::{Lines, excerpt};
use crate::runtime::List;

pub(crate) struct Json<'l, 'a> {
    pub(crate) bytes: Bytes<'l, 'a>,
    /// The last key or scalar.
    pub(crate) text: List<u8>,
    depth: usize,
    /// Whether an object or a list has just opened, so that no comma is due.
    is_first: bool,
}

impl<'l, 'a> Json<'l, 'a> {
    pub(crate) fn new(lines: &'l mut Lines<'a>) -> Self {
        Self { bytes: Bytes::new(lines), text: List::new(), depth: 0, is_first: false }
    }

    #[inline]
    fn accept(&mut self, mark: u8) -> Result<bool, Flaw> {
        if self.bytes.peek()?.is_some_and(|byte| byte <= b' ') {
            self.bytes.skip_blanks()?;
        }
        self.bytes.next_is(mark)
    }

    #[inline]
    fn expect(&mut self, mark: u8, what: &str) -> Result<(), Flaw> {
        if self.accept(mark)? { Ok(()) } else { Err(self.unexpected(what)) }
    }

    #[cold]
    pub(crate) fn unexpected(&mut self, what: &str) -> Flaw {
        match self.bytes.peek() {
            Ok(Some(byte)) => format!("expected {what} in the JSON, found {}", excerpt(&[byte])).into(),
            Ok(None) => Flaw::truncated("the JSON"),
            Err(flaw) => flaw,
        }
    }

    /// Enters the next value if it starts with `bracket`.
    #[inline]
    pub(crate) fn open(&mut self, bracket: u8) -> Result<bool, Flaw> {
        let found = self.accept(bracket)?;
        if found {
            check_depth(self.depth)?;
            (self.depth, self.is_first) = (self.depth + 1, true);
        }
        Ok(found)
    }

    #[inline]
    fn has_more(&mut self, closer: u8) -> Result<bool, Flaw> {
        let is_first = std::mem::take(&mut self.is_first);
        if self.accept(closer)? {
            self.depth -= 1;
            return Ok(false);
        }
        if is_first { Ok(true) } else { self.expect(b',', "a comma or a closing bracket").map(|()| true) }
    }

    /// Whether the open list has another item. If not, it is closed.
    pub(crate) fn next_item(&mut self) -> Result<bool, Flaw> {
        self.has_more(b']')
    }

    /// Reads the next key of the open object, or else closes that.
    #[inline]
    pub(crate) fn next_key(&mut self) -> Result<bool, Flaw> {
        if !self.has_more(b'}')? {
            return Ok(false);
        }
        self.expect(b'"', "a key")?;
        self.rest_of_string()?;
        self.expect(b':', "a colon").map(|()| true)
    }

    #[inline]
    fn rest_of_string(&mut self) -> Result<(), Flaw> {
        let mut has_escapes = false;
        self.text.clear();
        self.bytes.begin_token();
        loop {
            self.bytes.take_while(&mut self.text, |byte| byte != b'"' && byte != b'\\')?;
            if self.bytes.next()?.ok_or_else(|| Flaw::truncated("a string"))? == b'"' {
                return if has_escapes { self.unescape() } else { Ok(()) };
            }
            self.text.push(b'\\');
            self.text.extend(self.bytes.next()?);
            has_escapes = true;
        }
    }

    #[cold]
    fn unescape(&mut self) -> Result<(), Flaw> {
        let plain = serde_json::from_slice::<String>(&[b"\"", &self.text[..], b"\""].concat());
        self.text =
            plain.map_err(|_| format!("{} is not a well-formed string", excerpt(&self.text)))?.as_bytes().into();
        Ok(())
    }

    /// Passes over the next value. Says whether it is a string, a number or a truth value, which is then the text.
    pub(crate) fn value(&mut self) -> Result<bool, Flaw> {
        if self.accept(b'"')? {
            return self.rest_of_string().map(|()| true);
        }
        self.text.clear();
        self.bytes.begin_token();
        self.bytes
            .take_while(&mut self.text, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.'))?;
        match &self.text[..] {
            // Python writes the last two.
            [b'0'..=b'9' | b'-', ..] | b"true" | b"false" | b"NaN" | b"Infinity" => Ok(true),
            b"null" => Ok(false),
            [] => self.skip_nested().map(|()| false),
            word => Err(format!("{} is no value of JSON", excerpt(word)).into()),
        }
    }

    /// Like [`value`](Self::value), but the number `7.0` is `7`.
    pub(crate) fn id(&mut self) -> Result<bool, Flaw> {
        if self.accept(b'"')? {
            return self.rest_of_string().map(|()| true);
        }
        let is_scalar = self.value()?;
        self.text.truncate(self.text.strip_suffix(b".0").unwrap_or(&self.text).len());
        Ok(is_scalar)
    }

    fn skip_nested(&mut self) -> Result<(), Flaw> {
        let is_object = self.open(b'{')?;
        if !is_object && !self.open(b'[')? {
            return Err(self.unexpected("a value"));
        }
        while if is_object { self.next_key()? } else { self.next_item()? } {
            self.value()?;
        }
        Ok(())
    }

    /// Fails unless the file ends here.
    pub(crate) fn end(&mut self) -> Result<(), Flaw> {
        self.bytes.skip_blanks()?;
        if self.bytes.peek()?.is_none() { Ok(()) } else { Err(self.unexpected("nothing more")) }
    }
}
