//! One sheet as the text of a CSV file, with a line for each row.

use std::borrow::Cow;
use std::ops::Range;

use calamine::{DataRef, Xlsx};

use super::archive::{Archive, too_large};
use super::merged::Merged;
use crate::io::text::flaw::Flaw;
use crate::runtime::{List, Ticker};

/// A spreadsheet keeps so many digits of a number.
const EXACT_NUMBERS: f64 = 1e15;

#[derive(Default)]
pub(super) struct Sheet {
    pub(super) text: List<u8>,
    /// The row and the column that the text has come to.
    place: (u32, u32),
    /// The cells that have something in them, and the first and the last column of those.
    cell_count: u64,
    columns: Option<(u32, u32)>,
    row_count: u64,
    /// Where the present row starts, if it would pass for a comment.
    marked_row: Option<usize>,
    pub(super) has_filled_cells: bool,
    pub(super) has_long_numbers: bool,
    /// Whether a formula has no result stored with it. It then stands as its text, with the `=`.
    pub(super) has_bare_formulas: bool,
}

impl Sheet {
    /// The first `rows` that have anything in them, unless they take more than `limit` bytes.
    pub(super) fn read(
        book: &mut Xlsx<Archive<'_>>,
        name: &str,
        rows: usize,
        mut merged: Merged,
        limit: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Flaw> {
        let (mut sheet, mut rows_left, mut room) = (Self::default(), rows, limit);
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            let text = match (&cell.value, &cell.formula) {
                (DataRef::Empty, Some(formula)) => {
                    sheet.has_bare_formulas = true;
                    format!("={formula}").into()
                }
                (value, _) => text_of(value),
            };
            // One formula may stand for those of a whole column.
            let size = text.len() + cell.formula.as_ref().map_or(0, String::len);
            room = room.checked_sub(size as u64).ok_or_else(too_large)?;
            ticker.tick(8 + size + merged.open_count())?;
            if text.is_empty() {
                continue;
            }
            let is_first = sheet.text.is_empty();
            if is_first || cell.pos.0 > sheet.place.0 {
                let Some(left) = rows_left.checked_sub(1) else { break };
                (rows_left, sheet.row_count) = (left, sheet.row_count + 1);
                sheet.fill(&merged, sheet.place.0, sheet.place.1.saturating_add(1)..u32::MAX, limit)?;
            } else if cell.pos <= sheet.place {
                return Err(damaged("its cells are out of order"));
            }
            if (sheet.text.len() + text.len()) as u64 + u64::from(cell.pos.0) + u64::from(cell.pos.1) > limit {
                return Err(too_large());
            }
            sheet.has_long_numbers |= matches!(cell.value, DataRef::Float(number) if number.abs() >= EXACT_NUMBERS);
            let first_free = if cell.pos.0 == sheet.place.0 { sheet.place.1 + 1 } else { 0 };
            sheet.fill(&merged, cell.pos.0, first_free..cell.pos.1, limit)?;
            sheet.push(cell.pos, text.as_bytes());
            merged.note(cell.pos, &text);
        }
        sheet.fill(&merged, sheet.place.0, sheet.place.1.saturating_add(1)..u32::MAX, limit)?;
        sheet.text.push(b'\n');
        Ok(sheet)
    }

    /// Whether some row lacks a cell that another has, as under a merged cell.
    pub(super) fn has_gaps(&self) -> bool {
        self.columns.is_some_and(|(first, last)| self.cell_count < self.row_count * (u64::from(last - first) + 1))
    }

    fn fill(&mut self, merged: &Merged, row: u32, columns: Range<u32>, limit: u64) -> Result<(), Flaw> {
        for (column, text) in merged.within(row, columns) {
            if (self.text.len() + text.len()) as u64 + u64::from(column) > limit {
                return Err(too_large());
            }
            self.push((row, column), text);
            self.has_filled_cells = true;
        }
        Ok(())
    }

    fn push(&mut self, (row, column): (u32, u32), cell: &[u8]) {
        let commas = if row == self.place.0 { column - self.place.1 } else { column };
        // A sheet has no comments, unless one is alone in its row.
        if let Some(start) = self.marked_row.take().filter(|_| row == self.place.0) {
            self.text.push(b'"');
            self.text[start..].rotate_right(1);
            self.text.push(b'"');
        }
        self.text.extend(std::iter::repeat_n(b'\n', (row - self.place.0) as usize));
        self.text.extend(std::iter::repeat_n(b',', commas as usize));
        (self.place, self.cell_count) = ((row, column), self.cell_count + 1);
        self.columns =
            Some(self.columns.map_or((column, column), |(first, last)| (first.min(column), last.max(column))));
        if cell.iter().any(|byte| matches!(byte, b',' | b';' | b'|' | b'\t' | b'"' | b'\n' | b'\r')) {
            self.text.push(b'"');
            self.text.extend(cell.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == b'"'))));
            self.text.push(b'"');
        } else {
            let is_marked = column == 0 && matches!(cell, [b'#' | b'%', b' ' | b'#' | b'%', ..]);
            self.marked_row = is_marked.then_some(self.text.len());
            self.text.extend_from_slice(cell);
        }
    }
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Flaw {
    let cause: String = cause.to_string().chars().take(200).collect();
    format!("the workbook is damaged: {}", cause.replace(char::is_control, " ")).into()
}

/// A whole number has no decimals, and a date is in the form of ISO 8601.
fn text_of<'v>(value: &'v DataRef<'_>) -> Cow<'v, str> {
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.into(),
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) => number.to_string().into(),
        DataRef::Bool(value) => if *value { "TRUE" } else { "FALSE" }.into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64().abs() * 86_400.0).round() as u64;
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60).into()
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            if (hour, minute, second) == (0, 0, 0) { date } else { format!("{date} {hour:02}:{minute:02}:{second:02}") }
                .into()
        }
    }
}
