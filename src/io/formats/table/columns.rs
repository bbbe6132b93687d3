//! What the values in the columns of a table say about them. The two ends of edges draw on one set
//! of names, while a relation, a record number or a time has values of its own.

use rustc_hash::FxHashSet;

use super::rows::SampleRow;
use crate::io::text::numbers::{self, is_numeric};

/// How R, pandas, Excel and databases write a missing value.
pub(super) const MISSING: [&[u8]; 15] = [
    b"NA", b"NaN", b"nan", b"NULL", b"null", b"None", b"N/A", b"#N/A", b"\\N", b"<NA>", b"#REF!", b"#VALUE!",
    b"#NAME?", b"#DIV/0!", b"#NUM!",
];

/// The relations that the manual of Cytoscape lists.
const RELATIONS: [&[u8]; 8] = [b"pp", b"pd", b"pr", b"rc", b"cr", b"gl", b"pm", b"mp"];

/// Whether `cell` is a weight, a time or the like, and no word.
pub(super) fn is_value(cell: &[u8]) -> bool {
    let is_figure = |byte: &u8| byte.is_ascii_digit() || b" +-.,/:%eETZ".contains(byte);
    matches!(cell, [b'0'..=b'9' | b'+' | b'-' | b'.', ..] if cell.iter().all(is_figure))
        || MISSING.contains(&cell)
        || [&b""[..], b"true", b"false", b"inf", b"-inf", b"am", b"pm", b"utc"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(cell))
}

/// The distinct values of one column.
pub(super) struct Column<'a> {
    pub(super) values: FxHashSet<&'a [u8]>,
    /// The cells that have one.
    filled: usize,
}

impl<'a> Column<'a> {
    pub(super) fn of(rows: &'a [SampleRow], column: usize) -> Self {
        let cells = || rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        Self { values: cells().collect(), filled: cells().count() }
    }

    pub(super) fn is_distinct(&self) -> bool {
        self.values.len() == self.filled
    }

    fn all(&self, test: impl Fn(&[u8]) -> bool) -> bool {
        !self.values.is_empty() && self.values.iter().all(|value| test(value))
    }

    fn is_whole(&self) -> bool {
        self.all(|value| numbers::whole(value).is_some())
    }

    /// The values that both have, as a part of those that either has.
    pub(super) fn likeness(&self, other: &Self) -> f64 {
        let shared = self.values.intersection(&other.values).count();
        shared as f64 / (self.values.len() + other.values.len() - shared).max(1) as f64
    }
}

/// How well the values support a reading other than the first two columns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    None,
    Some,
    Strong,
}

impl Evidence {
    fn of(is_strong: bool, is_some: bool) -> Self {
        if is_strong {
            Self::Strong
        } else if is_some {
            Self::Some
        } else {
            Self::None
        }
    }
}

/// Whether the second of the three columns from `start` is a relation between the other two.
pub(super) fn relation_in_middle(rows: &[SampleRow], start: usize) -> Evidence {
    let [first, middle, last, next] = [0, 1, 2, 3].map(|column| Column::of(rows, start + column));
    if !middle.all(|value| !is_numeric(value))
        || last.filled < middle.filled
        || [&first, &last, &next].iter().any(|other| middle.likeness(other) > 0.0)
    {
        return Evidence::None;
    }
    let (likeness, is_few) = (first.likeness(&last), 2 * middle.values.len() <= last.values.len());
    let is_known = middle.all(|value| RELATIONS.contains(&value));
    if last.all(is_value) {
        // Users, items and ratings have numbers on both sides too.
        return Evidence::of(
            last.is_whole() && first.is_whole() && (is_known || is_few && likeness >= 0.5),
            is_few && likeness > 0.0,
        );
    }
    Evidence::of(likeness > 0.0 || is_known || is_few && middle.values.len() == 1, false)
}

/// Whether the first of the three columns from `start` numbers or dates the rows, and the other two
/// are the ends. Where they are words, the audit finds that out.
pub(super) fn ends_come_later(rows: &[SampleRow], start: usize) -> Evidence {
    let [first, second, third] = [0, 1, 2].map(|column| Column::of(rows, start + column));
    if !second.is_whole() || !third.is_whole() || third.values.len() < 3 {
        return Evidence::None;
    }
    let (usual, later) = (first.likeness(&second), second.likeness(&third));
    let numbers: Option<Vec<_>> = rows.iter().map(|row| numbers::whole(row.cell(start))).collect();
    let is_sorted = numbers.as_ref().is_some_and(|numbers| numbers.is_sorted());
    let counts = numbers
        .is_some_and(|numbers| numbers[0] <= 1 && numbers.windows(2).all(|pair| pair[1] == pair[0].saturating_add(1)));
    // In a long file it is rare that each vertex starts just one edge, unless the graph is a path.
    let is_path =
        || rows.windows(2).filter(|pair| pair[0].cell(start + 1) == pair[1].cell(start)).count() > rows.len() / 2;
    let is_apart = usual == 0.0 && first.likeness(&third) == 0.0;
    Evidence::of(
        is_apart && later >= 0.5 && (is_sorted || first.is_distinct()),
        later > usual && later >= 0.3 && (is_apart || counts) || counts && rows.len() >= 16 && !is_path(),
    )
}
