//! PACE's `.gr`: `p WORD n m`, then `m` lines of two numbers, with `c` lines anywhere.

use crate::error::Result;
use crate::io::draft::{self, Draft, Edges};
use crate::io::text::lines::{Line, Lines, excerpt, fields};
use crate::io::text::numbers;

/// Recognizes blank lines and comments, here and in DIMACS.
#[derive(Default)]
pub(crate) struct Comments {
    /// The line after a comment that a bare CR ended.
    broken_before: u64,
}

impl Comments {
    /// Text pasted into a comment may hold a stray CR. What follows one is still the comment,
    /// unless it reads as data, as it does in a file whose lines all end so.
    pub(crate) fn include(&mut self, line: &Line<'_>) -> bool {
        let is_data = || {
            problem(line.text).is_some() || fields(line.text).skip(1).take(2).any(|word| numbers::whole(word).is_some())
        };
        let included = matches!(line.text, [] | [b'c' | b'C' | b'#' | b'%', ..])
            || line.number == self.broken_before && !is_data();
        if included && line.bare_return {
            self.broken_before = line.number + 1;
        }
        included
    }
}

/// The word and the two sizes of a `p` line.
pub(crate) fn problem(text: &[u8]) -> Option<(&[u8], u64, u64)> {
    let mut fields = fields(text);
    let (b"p" | b"P", word) = (fields.next()?, fields.next()?) else { return None };
    let sizes = (numbers::whole(fields.next()?)?, numbers::whole(fields.next()?)?);
    word[0].is_ascii_alphabetic().then_some((word, sizes.0, sizes.1))
}

/// Reads up to the `p` line, and returns the numbers of vertices and edges that it declares.
pub(super) fn read_header(lines: &mut Lines<'_>) -> Result<(u32, u32)> {
    let mut comments = Comments::default();
    while let Some(line) = lines.next()? {
        if let Some((_, vertices, edges)) = problem(line.text) {
            return numbers::sizes(&line, vertices, edges);
        }
        if !comments.include(&line) {
            return Err(line.fault(format_args!("expected \"p WORD VERTICES EDGES\", found {}", excerpt(line.text))));
        }
    }
    Err(lines.fault("there is no line \"p WORD VERTICES EDGES\""))
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let (count, declared) = read_header(lines)?;
    let (mut edges, mut comments) = (Edges::new(), Comments::default());
    loop {
        numbers::take_pairs(lines, b"", b' ', |u, v| draft::add_edge(&mut edges, [u, v], count, declared));
        let Some(line) = lines.next()? else { break };
        if comments.include(&line) {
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
