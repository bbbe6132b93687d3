//! The quick way through an edge list, for the lines that leave nothing to decide or to tell.

use crate::io::draft::Intake;
use crate::io::text::lines::Lines;

/// What may follow the two names of such a line.
#[derive(Clone, Copy)]
pub(super) enum Tail {
    Anything,
    /// Up to so many numbers or times, and then perhaps a dictionary.
    Values(usize),
    /// Nothing, or a 1 and then anything.
    Unit,
}

/// The printable ASCII word that `text` starts with, unless it may open a comment, quotes or a tuple.
#[inline(always)]
fn plain_word(text: &[u8]) -> Option<&[u8]> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let mut length = 0;
    loop {
        let bytes = u64::from_le_bytes(*text[length..].first_chunk()?);
        let others = (bytes.wrapping_sub(EACH * 0x21) | bytes) & (EACH * 0x80);
        length += others.trailing_zeros() as usize / 8;
        if others != 0 {
            return (length > 0 && !matches!(text[0], b'#' | b'%' | b'"' | b'(')).then_some(&text[..length]);
        }
    }
}

/// Consumes buffered lines that start with two plain words, as nearly all do.
pub(super) fn take(lines: &mut Lines<'_>, edges: &mut Intake, tail: Tail) {
    let (mut rest, mut count) = (lines.buffered(), 0);
    while let Some(first) = plain_word(rest)
        && let [b' ' | b'\t', after @ ..] = &rest[first.len()..]
        && let Some(second) = plain_word(after)
        && let Some(next) = after_line(&after[second.len()..], tail)
        && edges.add_plain(first, second)
    {
        (rest, count) = (next, count + 1);
    }
    lines.skip(lines.buffered().len() - rest.len(), count);
}

/// What follows the line of which `rest` is the part after a name, if that part is such a `tail`.
#[inline(always)]
fn after_line(mut rest: &[u8], tail: Tail) -> Option<&[u8]> {
    let is_skipped = match (tail, rest) {
        (Tail::Anything, [b' ' | b'\t', ..]) | (Tail::Unit, [b' ' | b'\t', b'1', b' ' | b'\t' | b'\n' | b'\r', ..]) => {
            true
        }
        (Tail::Values(most), _) => {
            for _ in 0..most {
                let [b' ' | b'\t', b'0'..=b'9' | b'-' | b'.', value @ ..] = rest else { break };
                rest = &value[value
                    .iter()
                    .position(|byte| !matches!(byte, b'-'..=b':' | b'+' | b'e' | b'E' | b'T' | b'Z'))?..];
            }
            rest = rest.strip_prefix(b" ").filter(|rest| matches!(rest, [b'{' | b'\n' | b'\r', ..])).unwrap_or(rest);
            matches!(rest, [b'\t', b'{', ..]) || rest.first() == Some(&b'{')
        }
        _ => false,
    };
    match &rest[if is_skipped { memchr::memchr2(b'\n', b'\r', rest)? } else { 0 }..] {
        [b'\n', next @ ..] | [b'\r', b'\n', next @ ..] => Some(next),
        _ => None,
    }
}
