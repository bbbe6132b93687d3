//! Stands between a JSON file and its parser. It holds the file to the limits on nesting and on
//! strings, and turns the `NaN` and `Infinity` that Python writes into values that JSON has.

use std::io::{self, Read};

use crate::io::text::bytes::{Bytes, MAX_TOKEN_BYTES, check_depth};
use crate::io::text::flaw::Flaw;

/// Each word, and what of the same length takes its place. An empty list is no name of a vertex.
const STAND_INS: [(&[u8], &[u8]); 2] = [(b"NaN", b"[ ]"), (b"Infinity", b"9.99e300")];

pub(super) struct Screen<'b, 'l, 'a> {
    bytes: &'b mut Bytes<'l, 'a>,
    depth: usize,
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    Outside,
    /// The bytes of the string so far, and whether the last was a backslash.
    String(usize, bool),
    /// What is left of a word, and of its stand-in.
    Word(&'static [u8], &'static [u8]),
}

impl<'b, 'l, 'a> Screen<'b, 'l, 'a> {
    pub(super) fn new(bytes: &'b mut Bytes<'l, 'a>) -> Self {
        Self { bytes, depth: 0, state: State::Outside }
    }

    fn pass(&mut self, byte: &mut u8) -> Result<(), Flaw> {
        if let (State::Outside, b'N' | b'I') = (self.state, *byte) {
            let (word, stand_in) = STAND_INS[usize::from(*byte == b'I')];
            self.state = State::Word(word, stand_in);
        }
        self.state = match (self.state, *byte) {
            (State::String(_, false), b'"') => State::Outside,
            (State::String(MAX_TOKEN_BYTES, _), _) => {
                return Err(Flaw::TooLarge(format!("a string is longer than the limit of {MAX_TOKEN_BYTES} bytes")));
            }
            (State::String(length, is_escaped), other) => State::String(length + 1, other == b'\\' && !is_escaped),
            (State::Word(word, stand_in), other) => {
                if other != word[0] {
                    return Err("a word that JSON does not have stands outside quotes".into());
                }
                *byte = stand_in[0];
                if word.len() == 1 { State::Outside } else { State::Word(&word[1..], &stand_in[1..]) }
            }
            (State::Outside, b'"') => State::String(0, false),
            (State::Outside, other) => {
                match other {
                    b'[' | b'{' => self.depth = check_depth(self.depth).map(|()| self.depth + 1)?,
                    b']' | b'}' => self.depth = self.depth.saturating_sub(1),
                    0x1A => *byte = b' ',
                    _ => {}
                }
                State::Outside
            }
        };
        Ok(())
    }
}

impl Read for Screen<'_, '_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.begin_token();
        let count = self.bytes.read(buffer)?;
        buffer[..count].iter_mut().try_for_each(|byte| self.pass(byte)).map_err(|flaw| self.bytes.fail(flaw))?;
        Ok(count)
    }
}
