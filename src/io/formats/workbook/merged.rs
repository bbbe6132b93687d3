//! Cells that are merged down a column. The file has the value only in the top one, but it stands for each row.

use calamine::Dimensions;

use crate::runtime::{List, Table};

#[derive(Default)]
pub(super) struct Merged {
    /// The last row for each top cell.
    last_rows: Table<(u32, u32), u32>,
    /// The merged cells that have begun, by column: that, their last row, and their text.
    open: List<(u32, u32, List<u8>)>,
}

impl Merged {
    pub(super) fn of(areas: &[Dimensions]) -> Self {
        let mut merged = Self::default();
        for area in areas.iter().filter(|area| area.end.0 > area.start.0) {
            merged.last_rows.entry(area.start).or_insert(area.end.0);
        }
        merged
    }

    pub(super) fn is_empty(&self) -> bool {
        self.last_rows.len() == 0
    }

    /// Notes a cell that has something in it.
    pub(super) fn note(&mut self, (row, column): (u32, u32), text: &str) {
        if let Some(&last_row) = self.last_rows.get(&(row, column)) {
            self.open.retain(|&(own, last, _)| own != column && last >= row);
            self.open.push((column, last_row, text.as_bytes().into()));
            self.open.sort_by_key(|&(own, ..)| own);
        }
    }

    /// The columns among `columns` that a merged cell covers in `row`, with its text.
    pub(super) fn within(&self, row: u32, columns: std::ops::Range<u32>) -> impl Iterator<Item = (u32, &[u8])> {
        let from = &self.open[self.open.partition_point(|&(own, ..)| own < columns.start)..];
        let among = from.iter().take_while(move |&&(own, ..)| own < columns.end);
        among.filter(move |&&(_, last, _)| last >= row).map(|(own, _, text)| (*own, &text[..]))
    }

    /// The work that a cell may take.
    pub(super) fn open_count(&self) -> usize {
        self.open.len()
    }
}
