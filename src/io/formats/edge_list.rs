//! Edge lists: two names a line, between blanks. Whatever follows them is ignored.

use super::{matrix_market, table};
use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, NamedEdges};
use crate::io::named::names::Names;
use crate::io::text::edge_lines::{is_comment, names};
use crate::io::text::lines::{Lines, excerpt, fields, trim};
use crate::io::text::numbers;

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let sample = lines.sample()?;
    let mut rows = sample.iter().map(|line| trim(line)).filter(|line| !is_comment(line));
    let first = rows.next().unwrap_or_default();
    let may_be_headed = || table::has_known_headings(names(first)) || has_words_over_numbers(first, rows);
    if options.columns.is_some() || options.header.unwrap_or_else(may_be_headed) {
        return table::read_words(lines, options);
    }
    let mut edges = NamedEdges::new(lines)?;
    loop {
        numbers::take_pairs(lines, b"", b' ', |u, v| edges.add_numbers(u, v));
        take_plain_lines(lines, &mut edges);
        let Some(line) = lines.next()? else { break };
        if is_comment(line.text) {
            continue;
        }
        let mut names = names(line.text);
        let (Some(first), Some(second)) = (names.next(), names.next()) else {
            return Err(line.fault(format_args!("an edge needs two names, but the line is {}", excerpt(line.text))));
        };
        edges.add(&line, [first, second])?;
    }
    let mut draft = edges.into_draft();
    if options.header.is_none() && sizes(first).is_some_and(|sizes| fits(&draft, sizes)) {
        draft
            .doubts
            .push("the first line was read as an edge, but may count vertices and edges (--header skips it)".into());
    }
    Ok(draft)
}

/// Whether `first` has only words, and one of them has only numbers below it.
fn has_words_over_numbers<'a>(first: &[u8], below: impl Iterator<Item = &'a [u8]> + Clone) -> bool {
    let is_numbers = |column| below.clone().all(|row| names(row).nth(column).is_some_and(numbers::is_numeric));
    !first.iter().any(u8::is_ascii_digit)
        && below.clone().nth(1).is_some()
        && (0..names(first).take(16).count()).any(is_numbers)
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
fn take_plain_lines(lines: &mut Lines<'_>, edges: &mut NamedEdges) {
    let (mut rest, mut count) = (lines.buffered(), 0);
    while let Some(first) = plain_word(rest)
        && let [b' ' | b'\t', after @ ..] = &rest[first.len()..]
        && let Some(second) = plain_word(after)
        && let Some(next) = after_line(&after[second.len()..])
        && edges.add_plain(first, second)
    {
        (rest, count) = (next, count + 1);
    }
    lines.skip(lines.buffered().len() - rest.len(), count);
}

/// What follows the line of which `tail` is the part after a name.
#[inline(always)]
fn after_line(tail: &[u8]) -> Option<&[u8]> {
    let end = if matches!(tail, [b' ' | b'\t', ..]) { memchr::memchr2(b'\n', b'\r', tail)? } else { 0 };
    match &tail[end..] {
        [b'\n', next @ ..] | [b'\r', b'\n', next @ ..] => Some(next),
        _ => None,
    }
}

/// The numbers of vertices and edges that `text` would declare if it were a header.
fn sizes(text: &[u8]) -> Option<(u64, u64)> {
    if let Some([rows, columns, entries]) = matrix_market::sizes(text) {
        return (rows == columns).then_some((rows, entries));
    }
    let mut numbers = fields(text).map(numbers::whole);
    Some((numbers.next()??, numbers.next()??))
}

/// Whether the rest of the file is just what such a header would promise.
fn fits(draft: &Draft, (vertices, edges): (u64, u64)) -> bool {
    let Names::Listed(names) = &draft.names else { return false };
    let in_range = |&vertex| numbers::whole(names.get(vertex)).is_some_and(|number| number <= vertices);
    edges >= 3
        && edges.saturating_add(1) == draft.edges.len() as u64
        && draft.edges[1..].iter().take(1 << 16).flatten().all(in_range)
}
