//! PACE's `.gr`: `p WORD n m`, then `m` lines of two numbers, with `c` lines anywhere.

use super::draft::{Draft, Edges};
use super::lines::{Lines, excerpt, fields};
use super::numbers;
use crate::error::Result;

/// Whether a line is blank or a comment, here and in DIMACS.
pub(super) fn is_comment(text: &[u8]) -> bool {
    matches!(text, [] | [b'c' | b'C' | b'#' | b'%', ..])
}

/// The word and the two sizes of a `p` line.
pub(super) fn problem(text: &[u8]) -> Option<(&[u8], u64, u64)> {
    let mut fields = fields(text);
    let (b"p" | b"P", word) = (fields.next()?, fields.next()?) else { return None };
    let sizes = (numbers::whole(fields.next()?)?, numbers::whole(fields.next()?)?);
    word[0].is_ascii_alphabetic().then_some((word, sizes.0, sizes.1))
}

/// Reads up to the `p` line, and returns the numbers of vertices and edges that it declares.
pub(super) fn read_header(lines: &mut Lines<'_>) -> Result<(u32, u32)> {
    while let Some(line) = lines.next()? {
        if let Some((_, vertices, edges)) = problem(line.text) {
            return numbers::sizes(&line, vertices, edges);
        }
        if !is_comment(line.text) {
            return Err(line.fault(format_args!("expected \"p WORD VERTICES EDGES\", found {}", excerpt(line.text))));
        }
        lines.finish_comment();
    }
    Err(lines.fault("there is no line \"p WORD VERTICES EDGES\""))
}

pub(super) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let (count, declared) = read_header(lines)?;
    let mut edges = Edges::new();
    loop {
        numbers::take_pairs(lines, b"", b' ', |u, v| numbers::add_edge(&mut edges, [u, v], count, declared));
        let Some(line) = lines.next()? else { break };
        if is_comment(line.text) {
            lines.finish_comment();
            continue;
        }
        let ends = numbers::edge(&line, &mut fields(line.text), count)?;
        if edges.len() == declared as usize {
            return Err(line.fault(format_args!("one edge more than the {declared} that the p line declares")));
        }
        edges.push(ends);
    }
    if edges.len() < declared as usize {
        return Err(lines.truncated(edges.len(), declared, "edges"));
    }
    Ok(Draft::numbered_from(1, count, edges))
}
