//! One sheet as the text of a CSV file, with a line for each row.

use std::borrow::Cow;

use calamine::{DataRef, Xlsx};

use super::archive::{Archive, too_large};
use crate::io::text::flaw::Flaw;
use crate::runtime::{List, Ticker};

/// A spreadsheet keeps so many digits of a number.
const EXACT_NUMBERS: f64 = 1e15;

#[derive(Default)]
pub(super) struct Sheet {
    pub(super) text: List<u8>,
    /// The row and the column that the text has come to.
    place: (u32, u32),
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
            ticker.tick(8 + size)?;
            if text.is_empty() {
                continue;
            }
            let is_first = sheet.text.is_empty();
            if is_first || cell.pos.0 > sheet.place.0 {
                let Some(left) = rows_left.checked_sub(1) else { break };
                rows_left = left;
            } else if cell.pos <= sheet.place {
                return Err(damaged("its cells are out of order"));
            }
            if (sheet.text.len() + text.len()) as u64 + u64::from(cell.pos.0) + u64::from(cell.pos.1) > limit {
                return Err(too_large());
            }
            sheet.has_long_numbers |= matches!(cell.value, DataRef::Float(number) if number.abs() >= EXACT_NUMBERS);
            sheet.push(cell.pos, &text);
        }
        sheet.text.push(b'\n');
        Ok(sheet)
    }

    fn push(&mut self, (row, column): (u32, u32), cell: &str) {
        let commas = if row == self.place.0 { column - self.place.1 } else { column };
        self.text.extend(std::iter::repeat_n(b'\n', (row - self.place.0) as usize));
        self.text.extend(std::iter::repeat_n(b',', commas as usize));
        self.place = (row, column);
        if cell.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
            self.text.push(b'"');
            self.text.extend_from_slice(cell.replace('"', "\"\"").as_bytes());
            self.text.push(b'"');
        } else {
            self.text.extend_from_slice(cell.as_bytes());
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
