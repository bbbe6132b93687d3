//! Splits the lines of a table into cells. Blank rows and comments are passed over, and noted.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::separator::Separator;
use crate::error::Result;
use crate::io::text::edge_lines;
use crate::io::text::lines::{Line, Lines, MAX_LINE_BYTES, SAMPLE_BYTES, SAMPLE_LINES, excerpt, trim};
use crate::runtime::List;

/// The rows by which columns are compared, if there are more than two.
pub(super) const LONG_SAMPLE_ROWS: usize = 512;

/// The comments that are kept for the audit.
const MOST_COMMENTS: usize = 256;

/// What stands between a row and the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    None,
    /// A blank line or a comment.
    Plain,
    /// A bare `#`, or a comment that announces edges.
    Marked,
}

/// A row from the top of a table, cut to a bounded size.
#[derive(Default)]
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

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.cells.iter().map(|cell| &cell[..])
    }

    /// The notice for a comment that looks like a row.
    pub(super) fn skipped_as_comment(&self) -> String {
        let (line, cell) = (self.number, excerpt(self.cell(0)));
        format!("line {line} was skipped as a comment, but may be an edge; quotes keep a name such as {cell}")
    }

    /// The cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// The current row of a table.
pub(super) struct Rows {
    separator: Separator,
    parser: Reader,
    /// The cells one after the other, then room for more.
    text: List<u8>,
    /// Where each cell lies, and whether it stands in quotes.
    spans: List<(usize, usize, bool)>,
    pub(super) after_break: Break,
    /// The first comments that have two cells or more, each with its mark.
    pub(super) comments: Vec<SampleRow>,
    /// The line on which the row starts.
    pub(super) number: u64,
    /// Under headings, `#rust` in the first column of a TSV file is a name.
    pub(super) below_headings: bool,
    /// The `#` or `%` that was taken off a row of headings, with a blank if one followed it.
    pub(super) mark: Vec<u8>,
}

impl Rows {
    pub(super) fn new(separator: Separator) -> Self {
        let byte = if let Separator::Byte(byte) = separator { byte } else { b' ' };
        let mut parser = ReaderBuilder::new().delimiter(byte).terminator(Terminator::Any(b'\n')).build();
        // An empty line uses up the parser's own search for a byte-order mark.
        parser.read_field(b"\n", &mut [0]);
        let (text, spans) = (List::new(), List::new());
        Self {
            separator,
            parser,
            text,
            spans,
            after_break: Break::None,
            comments: Vec::new(),
            number: 0,
            below_headings: false,
            mark: Vec::new(),
        }
    }

    /// The cell in `column`, empty if the row is shorter.
    pub(super) fn cell(&self, column: usize) -> &[u8] {
        self.spans.get(column).map_or(&[], |&(start, end, _)| &self.text[start..end])
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.spans.iter().map(|&(start, end, _)| &self.text[start..end])
    }

    /// The cells, of which a dictionary at the end of an edge list's line is one.
    pub(super) fn whole_cells(&self) -> impl Iterator<Item = &[u8]> + Clone {
        let is_dictionary =
            |&(start, ..): &(usize, usize, bool)| self.separator == Separator::Blanks && self.text[start] == b'{';
        let (plain, rest) = self
            .spans
            .split_at((2..self.spans.len()).find(|&at| is_dictionary(&self.spans[at])).unwrap_or(self.spans.len()));
        plain.iter().map(|&(start, end, _)| &self.text[start..end]).chain(rest.first().map(|span| &self.text[span.0..]))
    }

    pub(super) fn is_quoted(&self, column: usize) -> bool {
        self.spans.get(column).is_some_and(|span| span.2)
    }

    /// The cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        self.spans.iter().rposition(|(start, end, _)| start < end).map_or(0, |last| last + 1)
    }

    /// Looks at the rows to come.
    pub(super) fn sample(separator: Separator, lines: &mut Lines<'_>) -> Result<Vec<SampleRow>> {
        lines.peek(|lines| Self::new(separator).take(lines, SAMPLE_LINES))
    }

    /// Likewise, and at more of them if there is a choice of columns.
    pub(super) fn long_sample(separator: Separator, lines: &mut Lines<'_>) -> Result<Vec<SampleRow>> {
        lines.peek(|lines| {
            let mut rows = Self::new(separator);
            let mut sample = rows.take(lines, SAMPLE_LINES)?;
            if sample.iter().any(|row| row.width() > 2) {
                sample.extend(rows.take(lines, LONG_SAMPLE_ROWS - SAMPLE_LINES)?);
            }
            Ok(sample)
        })
    }

    fn take(&mut self, lines: &mut Lines<'_>, count: usize) -> Result<Vec<SampleRow>> {
        let mut sample = Vec::new();
        while sample.len() < count && self.next(lines)? {
            let within = self.spans.iter().take(SAMPLE_BYTES).take_while(|span| span.0 <= 16 * SAMPLE_BYTES);
            let cells =
                within.map(|&(start, end, _)| self.text[start..end.min(start + SAMPLE_BYTES)].to_vec()).collect();
            sample.push(SampleRow { cells, number: self.number, quoted: self.is_quoted(0) });
        }
        Ok(sample)
    }

    /// Moves to the next row that has anything in it, if there is one.
    pub(super) fn next(&mut self, lines: &mut Lines<'_>) -> Result<bool> {
        self.after_break = Break::None;
        while let Some(line) = lines.next()? {
            let Some(text) = self.separator.row(&line, self.below_headings) else {
                self.note_comment(&line);
                continue;
            };
            self.number = line.number;
            self.spans.clear();
            self.mark.clear();
            if text.len() < line.text.len() {
                self.mark.push(line.text[0]);
                self.mark.extend(text.first().filter(|&&byte| byte == b' '));
            }
            let mut cursor = Cursor::default();
            if self.separator == Separator::Blanks {
                self.split_words(text);
            } else if !self.feed(text, &mut cursor) {
                self.finish_quoted(lines, &mut cursor)?;
            }
            if self.width() > 0 {
                return Ok(true);
            }
            self.after_break = self.after_break.max(Break::Plain);
        }
        Ok(false)
    }

    fn note_comment(&mut self, line: &Line<'_>) {
        let text = &line.text[..line.text.len().min(SAMPLE_BYTES)];
        let words = text.get(1..).unwrap_or_default().trim_ascii();
        let announces = |word: &[u8]| words.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let is_marked = text == b"#" || announces(b"edge") || announces(b"link") || announces(b"arc");
        self.after_break = self.after_break.max(if is_marked { Break::Marked } else { Break::Plain });
        if matches!(text, [b'#' | b'%', ..]) && self.comments.len() < MOST_COMMENTS {
            let row = SampleRow { cells: self.separator.split(text), number: line.number, quoted: false };
            self.comments.extend((row.width() > 1).then_some(row));
        }
    }

    fn split_words(&mut self, text: &[u8]) {
        self.text.clear();
        self.text.extend_from_slice(text);
        for name in edge_lines::names(text) {
            let start = name.first().and_then(|first| text.element_offset(first)).unwrap_or(0);
            self.spans.push((start, start + name.len(), start > 0 && text[start - 1] == b'"'));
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
                cursor.is_quoted = rest.starts_with(b"\"");
            }
            let input = if rest.is_empty() { b"\n" } else { rest };
            let (ending, read, written) = self.parser.read_field(input, &mut self.text[cursor.end..]);
            cursor.end += written;
            if let ReadFieldResult::Field { record_end } = ending {
                let cell = trim(&self.text[cursor.start..cursor.end]);
                let start = cell.first().and_then(|first| self.text.element_offset(first)).unwrap_or(cursor.start);
                self.spans.push((start, start + cell.len(), cursor.is_quoted));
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
    is_quoted: bool,
}
