//! What the comments above a table say about it.

use crate::error::Result;
use crate::io::draft::Way;
use crate::io::text::edge_lines::{is_comment, konect_kind};
use crate::io::text::lines::{Lines, SAMPLE_BYTES, fields};
use crate::io::text::numbers;

/// What the third column of a KONECT file means for the edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ThirdColumn {
    Weight,
    /// `positive`: the number of parallel edges.
    Multiplicity,
    /// `dynamic`: +1 adds the edge, and -1 removes it.
    Change,
}

#[derive(Default)]
pub(super) struct Opening {
    /// Present for a KONECT file.
    pub(super) konect: Option<ThirdColumn>,
    /// Whether it says that the two columns name different things.
    pub(super) is_bipartite: bool,
    /// The number of edges that KONECT's second line, or SNAP's `Edges:`, declares.
    pub(super) declared_edges: Option<u64>,
    /// The start of the last comment, without its mark. It may hold headings.
    pub(super) last_comment: Vec<u8>,
    /// Whether NetworkX has left the time of writing, as it does in an adjacency list.
    pub(super) has_time: bool,
    /// What the first comment that speaks of directions says.
    pub(super) way: Way,
}

impl Opening {
    pub(super) fn read(lines: &mut Lines<'_>) -> Result<Self> {
        let (mut opening, mut konect_line) = (Self::default(), None);
        while let Some(line) = lines.next()?.filter(|line| is_comment(line.text)) {
            let [_, comment @ ..] = line.text else { continue };
            let words: Vec<_> = fields(comment).take(5).collect();
            if let Some(kind) = konect_kind(line.text).filter(|_| opening.konect.is_none()) {
                (opening.is_bipartite, konect_line) = (kind == b"bip", Some(line.number));
                opening.way = if kind == b"bip" { opening.way } else { Way::of(kind == b"asym") };
                opening.konect = Some(match words.get(1).copied() {
                    Some(b"positive") => ThirdColumn::Multiplicity,
                    Some(b"dynamic") => ThirdColumn::Change,
                    _ => ThirdColumn::Weight,
                });
            }
            opening.way = opening.way.or(Way::in_prose(comment));
            match words[..] {
                [edges, _, _] if konect_line == Some(line.number - 1) => opening.declared_edges = numbers::whole(edges),
                [b"Nodes:", _, b"Edges:", edges, ..] => opening.declared_edges = numbers::whole(edges),
                [b"GMT", _, _, ..] => opening.has_time = true,
                _ => {}
            }
            opening.last_comment = comment[..comment.len().min(SAMPLE_BYTES)].to_vec();
        }
        Ok(opening)
    }
}
