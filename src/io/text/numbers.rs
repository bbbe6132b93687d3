//! Whole numbers in text. Large files are nearly all lines of two numbers, so those are parsed
//! eight bytes at a time, straight from the buffer.

use super::lines::{Line, Lines, excerpt};
use crate::error::{Error, Result};
use crate::graph::{MAX_EDGES, MAX_VERTICES, Vertex};

/// The value of a run of digits; one too large for 64 bits counts as the largest.
#[inline]
pub(crate) fn whole(field: &[u8]) -> Option<u64> {
    let step = |value: u64, byte: &u8| {
        byte.is_ascii_digit().then(|| value.saturating_mul(10).saturating_add(u64::from(byte - b'0')))
    };
    if field.is_empty() { None } else { field.iter().try_fold(0, step) }
}

/// The value of `name` if that is how the number is usually written: `7`, but not `007`.
#[inline]
pub(crate) fn canonical(name: &[u8]) -> Option<u32> {
    if name.len() > 9 || matches!(name, [b'0', _, ..]) { None } else { whole(name).map(|value| value as u32) }
}

/// Whether `field` is a number of any kind, such as a weight.
pub(crate) fn is_numeric(field: &[u8]) -> bool {
    let allowed = |byte: &u8| byte.is_ascii_digit() || b".+-eE".contains(byte);
    field.iter().all(allowed) && field.iter().any(u8::is_ascii_digit) && !field[0].is_ascii_alphabetic()
}

/// The value of a number with a decimal point or comma.
#[inline]
pub(crate) fn value(field: &[u8]) -> Option<f64> {
    if let [digit @ b'0'..=b'9'] = field {
        return Some((digit - b'0').into());
    }
    let text = str::from_utf8(field).ok().filter(|text| text.len() < 400)?;
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|value: &f64| value.is_finite())
}

/// The edge between the next two of `fields`.
#[inline]
pub(crate) fn edge<'a>(
    line: &Line<'_>,
    fields: &mut impl Iterator<Item = &'a [u8]>,
    count: u32,
) -> Result<[Vertex; 2]> {
    let (Some(first), Some(second)) = (fields.next(), fields.next()) else {
        return Err(line.fault(format_args!("an edge needs two vertices, but the line is {}", excerpt(line.text))));
    };
    Ok([vertex(line, first, count)?, vertex(line, second, count)?])
}

/// The vertex that `field` numbers from 1, in a graph of `count` vertices.
#[inline]
pub(crate) fn vertex(line: &Line<'_>, field: &[u8], count: u32) -> Result<Vertex> {
    match whole(field) {
        Some(number) if (1..=u64::from(count)).contains(&number) => Ok(number as Vertex - 1),
        Some(_) => Err(line.fault(format_args!(
            "vertex {} is outside the declared range 1 to {count}",
            excerpt(field).replace('"', "")
        ))),
        None => Err(line.fault(format_args!("{} is not a vertex number", excerpt(field)))),
    }
}

/// The numbers of vertices and edges that a header declares, if they are within the limits.
pub(crate) fn sizes(line: &Line<'_>, vertices: u64, edges: u64) -> Result<(u32, u32)> {
    for (count, limit, what) in [(vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")] {
        if count > u64::from(limit) {
            let cause = format_args!("{} declares more {what} than the limit of {limit}", excerpt(line.text));
            return Err(Error::TooLarge(line.locate(cause)));
        }
    }
    Ok((vertices as u32, edges as u32))
}

/// The value and the length of the canonical number of up to eight digits at the start of `bytes`.
#[inline(always)]
fn leading(bytes: [u8; 8]) -> Option<(u32, usize)> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(bytes) ^ (EACH * 0x30);
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if length == 0 || (bytes[0] == b'0' && length > 1) {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, length))
}

/// The two numbers and the length of the first line of `text`, if it holds nothing else.
#[inline(always)]
fn pair(text: &[u8], separator: u8) -> Option<(u32, u32, usize)> {
    let window: &[u8; 20] = text.first_chunk()?;
    let (first, gap) = leading(*window.first_chunk()?)?;
    let (second, length) = leading(*window[gap + 1..].first_chunk()?)?;
    let end = gap + 1 + length;
    let separated = window[gap] == separator || (separator, window[gap]) == (b' ', b'\t');
    match (separated, window[end], window[end + 1]) {
        (true, b'\n', _) => Some((first, second, end + 1)),
        (true, b'\r', b'\n') => Some((first, second, end + 2)),
        _ => None,
    }
}

/// Consumes buffered lines of `prefix` and two canonical numbers for as long as `take` accepts
/// them; a space as `separator` also matches a tab. Any other line is left to the caller's general
/// parser, which also words the errors.
#[inline(always)]
pub(crate) fn take_pairs<const PREFIX: usize>(
    lines: &mut Lines<'_>,
    prefix: &[u8; PREFIX],
    separator: u8,
    mut take: impl FnMut(u32, u32) -> bool,
) {
    let (text, mut position, mut count) = (lines.buffered(), 0, 0);
    while let Some((start, rest)) = text[position..].split_first_chunk()
        && (PREFIX == 0 || start == prefix)
        && let Some((first, second, length)) = pair(rest, separator)
        && take(first, second)
    {
        position += PREFIX + length;
        count += 1;
    }
    lines.skip(position, count);
}

/// The three numbers and the length of the first line of `text`, if it is like `1,2,3` or `1, 2, 3.0`.
#[inline(always)]
fn triple(text: &[u8]) -> Option<([u32; 2], u32, usize)> {
    let window: &[u8; 40] = text.first_chunk()?;
    let number = |at: usize| leading(*window[at..].first_chunk()?).map(|(value, length)| (value, at + length));
    let after_comma = |at: usize| (window[at] == b',').then(|| at + 1 + usize::from(window[at + 1] == b' '));
    let (first, at) = number(0)?;
    let (second, at) = number(after_comma(at)?)?;
    let (third, at) = number(after_comma(at)?)?;
    let end = if window[at..at + 2] == *b".0" { at + 2 } else { at };
    match window[end..] {
        [b'\n', ..] => Some(([first, second], third, end + 1)),
        [b'\r' | b' ', b'\n', ..] => Some(([first, second], third, end + 2)),
        _ => None,
    }
}

/// Like [`take_pairs`], for two numbers and a whole weight between commas. `take` gets the number of the line first.
#[inline(always)]
pub(crate) fn take_triples(lines: &mut Lines<'_>, mut take: impl FnMut(u64, [u32; 2], u32) -> bool) {
    let (text, mut position, mut count) = (lines.buffered(), 0, 0);
    while let Some((ends, weight, length)) = triple(&text[position..])
        && take(lines.number() + count + 1, ends, weight)
    {
        position += length;
        count += 1;
    }
    lines.skip(position, count);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_parser_agrees_with_the_plain_one() {
        let (mut rng, mut accepted) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let bytes: [u8; 8] = std::array::from_fn(|_| if rng.u8(..6) == 0 { rng.u8(..) } else { rng.u8(48..58) });
            let length = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
            assert_eq!(leading(bytes), canonical(&bytes[..length]).map(|value| (value, length)), "{bytes:?}");
            accepted += usize::from(leading(bytes).is_some());
        }
        assert!(accepted > 50_000);
    }
}
