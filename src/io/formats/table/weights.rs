//! The cells of a table that may be weights: those beside the ends, and the entries of NetworkX's dictionaries.

use super::layout::Layout;
use super::opening::{Opening, ThirdColumn};
use super::rows::SampleRow;
use super::separator::Separator;
use crate::io::ReadOptions;
use crate::io::draft::Values;
use crate::io::text::source::as_text;
use crate::io::text::{attributes, numbers};
use crate::runtime::List;

/// Cells further to the right are no weights.
const MOST_COLUMNS: usize = 1024;

pub(super) struct WeightCells<'a> {
    pub(super) values: Values,
    layout: &'a Layout,
    separator: Separator,
    /// For each of the first columns of the table, its index among the values.
    indices: Vec<Option<usize>>,
    /// Whether the third column counts parallel edges.
    has_counts: bool,
    /// Whether it is the weight, as is usual in an edge list.
    is_third_weight: bool,
}

impl<'a> WeightCells<'a> {
    pub(super) fn new(
        layout: &'a Layout,
        sample: &[SampleRow],
        opening: &Opening,
        separator: Separator,
        options: &ReadOptions,
    ) -> Self {
        let mut values = Values::new(options);
        values.allows_commas = separator == Separator::Byte(b';');
        let is_list = separator == Separator::Blanks && layout.titles.is_empty() && layout.ends == [0, 1];
        Self {
            values,
            layout,
            separator,
            indices: Vec::new(),
            has_counts: options.columns.is_none() && opening.konect.is_some_and(|third| third != ThirdColumn::Weight),
            is_third_weight: is_list && sample.iter().any(|row| numbers::is_numeric(row.cell(2))),
        }
    }

    fn index(&mut self, column: usize) -> Option<usize> {
        while self.indices.len() <= column {
            let next = self.add_column(self.indices.len());
            self.indices.push(next);
        }
        self.indices[column]
    }

    fn add_column(&mut self, column: usize) -> Option<usize> {
        if self.layout.ends.contains(&column) || column == 2 && self.has_counts {
            return None;
        }
        let position = (column + 1).to_string();
        let index = match self.layout.titles.get(column).filter(|title| !title.is_empty()) {
            Some(title) => self.values.add_column(&as_text(title), Some(&position)),
            None => self.values.add_column(&position, (column == 2 && self.is_third_weight).then_some("weight")),
        }?;
        // Row numbers have no heading, and a time is the fourth column of KONECT.
        self.values.column(index).is_aside |= column == 0 && self.layout.heading(0) == Some(b"") || self.has_counts;
        Some(index)
    }

    pub(super) fn push<'c>(&mut self, line: u64, cells: impl Iterator<Item = &'c [u8]> + Clone) {
        let Some(row) = self.values.begin(line) else { return };
        let last_end = self.layout.ends[0].max(self.layout.ends[1]);
        let mut cells = cells.take(MOST_COLUMNS).enumerate().peekable();
        while let Some((column, cell)) = cells.next() {
            let is_loose = column > last_end && self.layout.heading(column).is_none();
            if is_loose && cell.starts_with(b"{") {
                // Commas have cut it into cells.
                let rest = cells.flat_map(|(_, cell)| b", ".iter().chain(cell));
                let dictionary: List<u8> = cell.iter().chain(rest).copied().collect();
                return attributes::pairs(&dictionary).for_each(|(key, value)| self.values.set(row, key, value));
            } else if is_loose
                && self.separator == Separator::Blanks
                && matches!(cell, [b'#' | b'%', ..] | [b'/', b'/', ..])
            {
                return;
            }
            let Some(index) = self.index(column) else { continue };
            // A decimal comma without quotes pushes the decimals past the last heading.
            let may_be_cut = column + 1 == self.layout.width && self.separator == Separator::Byte(b',');
            match cells.next_if(|(_, next)| may_be_cut && numbers::is_numeric(cell) && numbers::whole(next).is_some()) {
                Some((_, decimals)) => self.values.column(index).set(row, &[cell, b",", decimals].concat()),
                None => self.values.column(index).set(row, cell),
            }
        }
    }

    /// All columns that have a heading are among them, even if no row comes so far.
    pub(super) fn finish(mut self) -> Values {
        if self.values.is_wanted() && self.layout.headings.is_some() {
            self.index(self.layout.width.saturating_sub(1));
        }
        self.values
    }
}
