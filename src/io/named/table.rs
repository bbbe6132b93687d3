//! The rows that the edges of a graph came from.

use std::borrow::Cow;

use super::texts::Texts;
use crate::graph::EdgeId;
use crate::io::text::source::as_text;
use crate::runtime::List;

/// The cells of a table of edges, which a reader keeps [on request](crate::io::ReadOptions::set_keep_cells). Columns and
/// rows count from 0.
#[derive(Debug, Default)]
pub struct Table {
    headings: Texts,
    ends: [usize; 2],
    direction_column: Option<usize>,
    column_count: usize,
    cells: Texts,
    /// The number of cells up to the end of each row.
    row_ends: List<usize>,
    /// The row of each edge.
    pub(in crate::io) rows: List<u32>,
}

impl Table {
    pub(in crate::io) fn new(headings: &[Vec<u8>], ends: [usize; 2], direction_column: Option<usize>) -> Self {
        let mut table = Self { ends, direction_column, ..Self::default() };
        headings.iter().for_each(|heading| table.headings.push(heading));
        table.column_count = headings.iter().rposition(|heading| !heading.is_empty()).map_or(0, |last| last + 1);
        table
    }

    /// For a file that is no table itself. Its rows have the two ends, and then these columns.
    pub(in crate::io) fn of_arcs(others: &[&str]) -> Box<Self> {
        let headings: Vec<_> = ["from", "to"].iter().chain(others).map(|heading| heading.as_bytes().to_vec()).collect();
        Box::new(Self::new(&headings, [0, 1], None))
    }

    pub(in crate::io) fn push_row<'c>(&mut self, cells: impl Iterator<Item = &'c [u8]>) {
        for (cell, count) in cells.zip(1..) {
            self.cells.push(cell);
            self.column_count = self.column_count.max(if cell.is_empty() { 0 } else { count });
        }
        self.row_ends.push(self.cells.len());
    }

    /// The number of columns, up to the last that has anything in it.
    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// The heading of a column, which is empty if it has none.
    pub fn heading(&self, column: usize) -> Cow<'_, str> {
        as_text(if column < self.headings.len() { self.headings.get(column) } else { &[] })
    }

    /// The two columns that hold the ends of the edges.
    pub fn ends(&self) -> [usize; 2] {
        self.ends
    }

    /// The column that gives each edge a direction, as Gephi's `Type` does.
    pub fn direction_column(&self) -> Option<usize> {
        self.direction_column
    }

    /// For each edge, its row among those that have an edge in the file. Of rows that were merged it is the first.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// A cell in the row of `edge`, which is empty if there is none.
    pub fn cell(&self, edge: EdgeId, column: usize) -> Cow<'_, str> {
        let place = self.rows.get(edge as usize).and_then(|&row| {
            let start = row.checked_sub(1).map_or(0, |previous| self.row_ends[previous as usize]);
            (start..self.row_ends[row as usize]).nth(column)
        });
        as_text(place.map_or(&[], |place| self.cells.get(place)))
    }
}
