//! The words and marks of the DOT language.

use crate::io::text::bytes::Bytes;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::excerpt;
use crate::runtime::List;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A name, a number or a string, in [`Tokens::text`].
    Id,
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
    /// `--`, or `->` if `is_arc`.
    Link {
        is_arc: bool,
    },
    Mark(u8),
    End,
}

const KEYWORDS: [(&[u8], Token); 6] = [
    (b"strict", Token::Strict),
    (b"graph", Token::Graph),
    (b"digraph", Token::Digraph),
    (b"subgraph", Token::Subgraph),
    (b"node", Token::Node),
    (b"edge", Token::Edge),
];

/// The file, one token ahead of the parser.
pub(super) struct Tokens<'l, 'a> {
    pub(super) bytes: Bytes<'l, 'a>,
    pub(super) token: Token,
    pub(super) text: List<u8>,
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

impl<'l, 'a> Tokens<'l, 'a> {
    /// There is no token until the first [`advance`](Self::advance).
    pub(super) fn new(bytes: Bytes<'l, 'a>) -> Self {
        Self { bytes, token: Token::End, text: List::new() }
    }

    /// Passes over the token if it is `wanted`.
    pub(super) fn accept(&mut self, wanted: Token) -> Result<bool, Flaw> {
        if self.token == wanted { self.advance().map(|()| true) } else { Ok(false) }
    }

    /// Passes over the token, which must be `wanted`.
    pub(super) fn expect(&mut self, wanted: Token, what: &str) -> Result<(), Flaw> {
        if self.accept(wanted)? { Ok(()) } else { Err(self.unexpected(what)) }
    }

    pub(super) fn unexpected(&self, what: &str) -> Flaw {
        match self.token {
            Token::End => Flaw::truncated("the graph"),
            _ => format!("expected {what}, found {}", excerpt(&self.text)).into(),
        }
    }

    pub(super) fn advance(&mut self) -> Result<(), Flaw> {
        self.skip_comments()?;
        self.text.clear();
        let Some(first) = self.bytes.next()? else {
            self.token = Token::End;
            return Ok(());
        };
        self.text.extend((first != b'"' && first != b'<').then_some(first));
        self.token = match (first, self.bytes.peek()?) {
            (b'"', _) => self.quoted()?,
            (b'<', _) => self.html()?,
            (b'-', Some(second @ (b'-' | b'>'))) => {
                self.text.extend(self.bytes.next()?);
                Token::Link { is_arc: second == b'>' }
            }
            (b'0'..=b'9', _) | (b'-', Some(b'0'..=b'9' | b'.')) | (b'.', Some(b'0'..=b'9')) => self.number()?,
            _ if is_letter(first) => {
                self.bytes.take_while(&mut self.text, |byte| is_letter(byte) || byte.is_ascii_digit())?;
                KEYWORDS
                    .iter()
                    .find(|(word, _)| word.eq_ignore_ascii_case(&self.text))
                    .map_or(Token::Id, |&(_, token)| token)
            }
            _ => Token::Mark(first),
        };
        Ok(())
    }

    fn skip_comments(&mut self) -> Result<(), Flaw> {
        loop {
            self.bytes.skip_blanks()?;
            if self.bytes.next_is(b'#')? {
                self.bytes.skip_line()?;
            } else if !self.bytes.next_is(b'/')? {
                return Ok(());
            } else if self.bytes.next_is(b'/')? {
                self.bytes.skip_line()?;
            } else if self.bytes.next_is(b'*')? {
                loop {
                    self.bytes.skip_while(|byte| byte != b'*')?;
                    self.bytes.next()?.ok_or_else(|| Flaw::truncated("a comment"))?;
                    if self.bytes.next_is(b'/')? {
                        break;
                    }
                }
            } else {
                return Err("a name with a / in it needs quotes".into());
            }
        }
    }

    /// Graphviz would cut `1a` or `1.2.3` in two, with a warning, and that is seldom meant.
    fn number(&mut self) -> Result<Token, Flaw> {
        self.bytes.take_while(&mut self.text, |byte| is_letter(byte) || byte.is_ascii_digit() || byte == b'.')?;
        if self.text.iter().copied().any(is_letter) || self.text.iter().filter(|&&byte| byte == b'.').count() > 1 {
            return Err(format!("{} starts like a number, so as a name it needs quotes", excerpt(&self.text)).into());
        }
        Ok(Token::Id)
    }

    /// Strings with `+` between them are one. A backslash escapes only a quote or a line break.
    fn quoted(&mut self) -> Result<Token, Flaw> {
        loop {
            self.bytes.take_while(&mut self.text, |byte| byte != b'"' && byte != b'\\')?;
            if self.bytes.next()?.ok_or_else(|| Flaw::truncated("a string"))? == b'\\' {
                match self.bytes.next()? {
                    Some(b'"') => self.text.push(b'"'),
                    Some(b'\r') => _ = self.bytes.next_is(b'\n')?,
                    Some(b'\n') | None => {}
                    Some(other) => self.text.extend([b'\\', other]),
                }
                continue;
            }
            self.skip_comments()?;
            if !self.bytes.next_is(b'+')? {
                return Ok(Token::Id);
            }
            self.skip_comments()?;
            if !self.bytes.next_is(b'"')? {
                return Err("a + joins only strings in quotes".into());
            }
        }
    }

    fn html(&mut self) -> Result<Token, Flaw> {
        let mut open = 1u32;
        loop {
            self.bytes.take_while(&mut self.text, |byte| byte != b'<' && byte != b'>')?;
            let bracket = self.bytes.next()?.ok_or_else(|| Flaw::truncated("a string in angle brackets"))?;
            open = if bracket == b'<' { open + 1 } else { open - 1 };
            if open == 0 {
                return Ok(Token::Id);
            }
            self.text.push(bracket);
        }
    }
}
