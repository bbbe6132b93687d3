//! Splits the lines of a table into cells. Blank rows and comments are passed over.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::Separator;
use crate::error::Result;
use crate::io::text::edge_lines;
use crate::io::text::lines::{Lines, MAX_LINE_BYTES, SAMPLE_BYTES, SAMPLE_LINES, trim};
use crate::runtime::List;

/// A row from the top of a table, cut to a bounded size.
pub(super) struct SampleRow {
    pub(super) cells: Vec<Vec<u8>>,
    pub(super) number: u64,
    /// Whether it starts with a quote.
    pub(super) quoted: bool,
}

impl SampleRow {
    pub(super) fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |cell| cell)
    }
}

/// The current row of a table.
pub(super) struct Rows {
    separator: Separator,
    parser: Reader,
    /// The cells one after the other, then room for more.
    text: List<u8>,
    spans: List<(usize, usize)>,
    quoted: bool,
    /// The line on which the row starts.
    pub(super) number: u64,
    /// Under headings, `#rust` in the first column of a TSV file is a name.
    pub(super) below_headings: bool,
}

impl Rows {
    pub(super) fn new(separator: Separator) -> Self {
        let byte = if let Separator::Byte(byte) = separator { byte } else { b' ' };
        let mut parser = ReaderBuilder::new().delimiter(byte).terminator(Terminator::Any(b'\n')).build();
        // An empty line uses up the parser's own search for a byte-order mark.
        parser.read_field(b"\n", &mut [0]);
        let (text, spans) = (List::new(), List::new());
        Self { separator, parser, text, spans, quoted: false, number: 0, below_headings: false }
    }

    /// The cell in `column`, empty if the row is shorter.
    pub(super) fn cell(&self, column: usize) -> &[u8] {
        self.spans.get(column).map_or(&[], |&(start, end)| &self.text[start..end])
    }

    pub(super) fn sample(&mut self, lines: &mut Lines<'_>) -> Result<Vec<SampleRow>> {
        let mut sample = Vec::new();
        while sample.len() < SAMPLE_LINES && self.next(lines)? {
            let within = self.spans.iter().take(SAMPLE_BYTES).take_while(|span| span.0 <= 16 * SAMPLE_BYTES);
            let cells = within.map(|&(start, end)| self.text[start..end.min(start + SAMPLE_BYTES)].to_vec()).collect();
            sample.push(SampleRow { cells, number: self.number, quoted: self.quoted });
        }
        Ok(sample)
    }

    /// Moves to the next row that has anything in it, if there is one.
    pub(super) fn next(&mut self, lines: &mut Lines<'_>) -> Result<bool> {
        while let Some(line) = lines.next()? {
            let Some(text) = self.separator.row(&line, self.below_headings) else { continue };
            (self.number, self.quoted) = (line.number, line.text.starts_with(b"\""));
            self.spans.clear();
            let mut cursor = Cursor::default();
            if self.separator == Separator::Blanks {
                self.split_words(text);
            } else if !self.feed(text, &mut cursor) {
                self.finish_quoted(lines, &mut cursor)?;
            }
            if self.spans.iter().any(|(start, end)| start < end) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn split_words(&mut self, text: &[u8]) {
        self.text.clear();
        for name in edge_lines::names(text) {
            self.spans.push((self.text.len(), self.text.len() + name.len()));
            self.text.extend_from_slice(name);
        }
    }

    /// Reads on through the lines of a cell in quotes.
    fn finish_quoted(&mut self, lines: &mut Lines<'_>, cursor: &mut Cursor) -> Result<()> {
        while cursor.end <= MAX_LINE_BYTES
            && let Some(line) = lines.next()?
        {
            if self.feed(line.untrimmed, cursor) {
                return Ok(());
            }
        }
        Err(lines.at(self.number).fault("a quote opens here and is never closed"))
    }

    /// Parses one line, and returns whether it ends the row.
    fn feed(&mut self, mut rest: &[u8], cursor: &mut Cursor) -> bool {
        if self.text.len() < cursor.end + rest.len() + 2 {
            self.text.resize(cursor.end + rest.len() + 2, 0);
        }
        let tabbed = self.separator == Separator::Byte(b'\t');
        loop {
            if !std::mem::replace(&mut cursor.begun, true) {
                // People type a blank before an opening quote, where the parser expects none.
                rest = &rest[rest.iter().take_while(|&&byte| byte == b' ' || (byte == b'\t' && !tabbed)).count()..];
            }
            let input = if rest.is_empty() { b"\n" } else { rest };
            let (ending, read, written) = self.parser.read_field(input, &mut self.text[cursor.end..]);
            cursor.end += written;
            if let ReadFieldResult::Field { record_end } = ending {
                let cell = trim(&self.text[cursor.start..cursor.end]);
                let start = cell.first().and_then(|first| self.text.element_offset(first)).unwrap_or(cursor.start);
                self.spans.push((start, start + cell.len()));
                (cursor.start, cursor.begun) = (cursor.end, false);
                if record_end {
                    return true;
                }
            } else if rest.is_empty() {
                return false;
            }
            rest = &rest[read..];
        }
    }
}

/// The cell being parsed: its place in the text, and whether the parser has seen any of it.
#[derive(Default)]
struct Cursor {
    start: usize,
    end: usize,
    begun: bool,
}
