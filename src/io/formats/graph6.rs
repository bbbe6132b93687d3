//! nauty's graph6: one simple graph a line, its upper triangle packed six bits to a character. In
//! digraph6 a line starts with `&`, and has the whole matrix, row by row. Older versions of GAP's Digraphs wrote
//! `+`, and the matrix column by column.

use crate::error::Result;
use crate::graph::MAX_EDGES;
use crate::io::draft::{self, Edges};
use crate::io::text::lines::Line;
use crate::io::text::numbers;
use crate::runtime::Ticker;

/// What is added to six bits to make them a character.
pub(super) const BIAS: u8 = 63;

/// `text` without the header, which shares its line with the first graph.
pub(super) fn without_header(text: &[u8]) -> &[u8] {
    [&b">>graph6<<"[..], b">>sparse6<<", b">>digraph6<<"]
        .iter()
        .find_map(|header| text.strip_prefix(*header))
        .unwrap_or(text)
}

/// The first byte of `text` that does not stand for six bits.
pub(super) fn stray(text: &[u8]) -> Option<u8> {
    text.iter().copied().find(|byte| !(BIAS..=126).contains(byte))
}

/// The number of vertices that opens `text`, and the rest. `text` has no stray byte.
fn split_size(text: &[u8]) -> Option<(u64, &[u8])> {
    let (size, rest) = match text {
        [126, 126, rest @ ..] => rest.split_at_checked(6),
        [126, rest @ ..] => rest.split_at_checked(3),
        _ => text.split_at_checked(1),
    }?;
    Some((size.iter().fold(0, |size, byte| size << 6 | u64::from(byte - BIAS)), rest))
}

fn characters_for(vertices: u64) -> u64 {
    (vertices.saturating_mul(vertices.saturating_sub(1)) / 2).div_ceil(6)
}

/// Whether `text` has the characters and the length of a graph.
pub(crate) fn is_graph(text: &[u8]) -> bool {
    stray(text).is_none() && split_size(text).is_some_and(|(size, rest)| rest.len() as u64 == characters_for(size))
}

/// Whether `text` starts as digraph6 does, and is nothing else.
pub(crate) fn is_digraph(text: &[u8]) -> bool {
    let is_whole = |(size, bits): (u64, &[u8])| bits.len() as u64 == size.saturating_pow(2).div_ceil(6);
    match text {
        [b'&', rest @ ..] => !rest.is_empty() && stray(rest).is_none(),
        [b'+', rest @ ..] => stray(rest).is_none() && split_size(rest).is_some_and(is_whole),
        _ => text.starts_with(b">>digraph6<<"),
    }
}

pub(super) fn check_characters(line: &Line<'_>, text: &[u8]) -> Result<()> {
    match stray(text) {
        None => Ok(()),
        Some(byte) => {
            Err(line.fault(format_args!("'{}' is not a character of graph6 or sparse6", byte.escape_ascii())))
        }
    }
}

/// The number of vertices that opens `text`, if it is within the limit, and the rest.
pub(super) fn read_size<'a>(line: &Line<'_>, text: &'a [u8]) -> Result<(u32, &'a [u8])> {
    check_characters(line, text)?;
    let (size, rest) = split_size(text).ok_or_else(|| line.fault("the line ends within the number of vertices"))?;
    Ok((numbers::sizes(line, size, 0)?.0, rest))
}

/// Appends the edges of the graph in `text`, and returns its number of vertices.
pub(super) fn decode(line: &Line<'_>, text: &[u8], edges: &mut Edges, ticker: &mut Ticker<'_>) -> Result<u32> {
    let (count, bits) = read_size(line, text)?;
    let (needed, found) = (characters_for(count.into()), bits.len() as u64);
    if needed != found {
        return Err(line.fault(format_args!(
            "a graph6 graph of {count} vertices has {needed} characters after its size, but this has {found}"
        )));
    }
    // Bits run down one column after the other; `start` is the position of the first of `column`.
    let (mut column, mut start) = (1, 0u64);
    for (byte, position) in bits.iter().zip((0..).step_by(6)) {
        ticker.tick(1)?;
        let mut rest = (byte - BIAS) << 2;
        while rest != 0 {
            let bit = rest.leading_zeros();
            rest ^= 0x80 >> bit;
            while position + u64::from(bit) >= start + u64::from(column) {
                (start, column) = (start + u64::from(column), column + 1);
            }
            if column >= count {
                return Err(line.fault("the graph6 graph has a bit set past its last edge"));
            }
            edges.push([(position + u64::from(bit) - start) as u32, column]);
        }
        if edges.len() > MAX_EDGES as usize {
            return Err(draft::too_large(line));
        }
    }
    Ok(count)
}

/// As [`decode`], for the `text` after the `&` of digraph6.
pub(super) fn decode_arcs(line: &Line<'_>, text: &[u8], edges: &mut Edges, ticker: &mut Ticker<'_>) -> Result<u32> {
    let (count, bits) = read_size(line, text)?;
    let (size, found) = (u64::from(count), bits.len() as u64);
    if found != size.pow(2).div_ceil(6) {
        let needed = size.pow(2).div_ceil(6);
        return Err(line.fault(format_args!(
            "a digraph6 graph of {count} vertices has {needed} characters after its size, but this has {found}"
        )));
    }
    for (byte, first) in bits.iter().zip((0u64..).step_by(6)) {
        ticker.tick(1)?;
        for position in (0..6).filter(|bit| (byte - BIAS) >> (5 - bit) & 1 == 1).map(|bit| first + bit) {
            if position >= size.pow(2) {
                return Err(line.fault("the digraph6 graph has a bit set past its last arc"));
            }
            edges.push([(position / size) as u32, (position % size) as u32]);
        }
        if edges.len() > MAX_EDGES as usize {
            return Err(draft::too_large(line));
        }
    }
    Ok(count)
}
