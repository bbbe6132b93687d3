//! How likely a table is to be a graph, for choosing among the sheets of a workbook.

use super::columns::Column;
use super::headings::{has_known_headings, likely_ends};
use super::layout::column_named;
use super::matrix;
use super::rows::{Rows, SampleRow};
use super::separator::Separator;
use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::text::lines::Lines;

/// The columns that are compared with each other.
const MOST_COLUMNS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Prospect {
    Empty,
    /// No row has two cells.
    Prose,
    Possible,
    /// It has the headings of two ends, or two columns that draw on one set of names, or is a matrix.
    Likely,
    /// It has the headings that the caller named.
    Named,
}

pub(crate) fn prospect(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Prospect> {
    let (rows, sample) = (Rows::sample(Separator::Byte(b','), lines)?, lines.sample()?);
    let is_named =
        |row| options.columns.as_ref().is_some_and(|ends| ends.iter().all(|end| column_named(row, end).is_some()));
    let is_headings = |row: &SampleRow| has_known_headings(row.iter()) || likely_ends(row.iter()).is_some();
    let columns: Vec<_> = (0..MOST_COLUMNS).map(|column| Column::of(&rows, column)).collect();
    // A list of vertices may repeat each id as its label.
    let is_pair = |first: usize, second: usize| {
        let is_copy = rows.iter().skip(1).all(|row| row.cell(first) == row.cell(second));
        columns[first].likeness(&columns[second]) > 0.0 && !is_copy
    };
    Ok(if rows.is_empty() {
        Prospect::Empty
    } else if rows.iter().all(|row| row.iter().filter(|cell| !cell.is_empty()).count() < 2) {
        Prospect::Prose
    } else if rows.iter().any(is_named) {
        Prospect::Named
    } else if rows.iter().any(is_headings)
        || (0..MOST_COLUMNS).any(|first| (0..first).any(|second| is_pair(first, second)))
        || matrix::is_labelled(lines, &sample)?
    {
        Prospect::Likely
    } else {
        Prospect::Possible
    })
}
