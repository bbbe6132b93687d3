//! What stands between the columns of a file, judged from its first lines.

use super::headings::has_known_headings;
use crate::io::text::edge_lines;
use crate::io::text::lines::{Line, Sample, fields, trim};
use crate::io::text::numbers::is_numeric;

/// The separators of CSV files.
const MARKS: [u8; 3] = [b',', b';', b'|'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// Runs of spaces and tabs, as in an edge list.
    Blanks,
    Byte(u8),
}

impl Separator {
    /// The separator of a file of names. Fails with one that fits as well as blanks do.
    pub(crate) fn detect(sample: &Sample) -> Result<Self, u8> {
        if let Some(byte) = stated(sample) {
            return Ok(Self::Byte(byte));
        }
        let rows = rows(sample);
        let mark = commonest_mark(&rows);
        if is_tabbed(&rows, mark) {
            let numeric = rows.iter().all(|row| fields(row).take(2).all(is_numeric));
            let commented = sample.first().is_some_and(|line| edge_lines::is_comment(line));
            let spaced = rows.iter().any(|row| cells(row, b'\t').any(|cell| cell.is_empty() || cell.contains(&b' ')));
            let headed =
                sample.iter().any(|line| edge_lines::is_comment(line) && line.split(|&byte| byte == b'\t').count() > 3);
            return Ok(if numeric && commented && !(spaced && headed) { Self::Blanks } else { Self::Byte(b'\t') });
        }
        let Some(mark) = mark else { return Ok(Self::Blanks) };
        // How each row looks as an edge: which of its two names has the mark in it.
        let shapes = rows.iter().filter(|row| position(row, mark).is_some()).map(|row| {
            let mut names = edge_lines::names(trim(row));
            let marked = |name: &[u8]| position(name, mark).is_some();
            let bare = |name: &[u8]| name.starts_with(&[mark]) || name.ends_with(&[mark]) || name.contains(&b'"');
            let names = [names.next()?, names.next()?];
            (!names.into_iter().any(bare)).then(|| names.map(marked))
        });
        match shapes.collect::<Option<Vec<_>>>() {
            Some(shapes) if shapes.iter().all(|&shape| shape == [false; 2]) => Ok(Self::Blanks),
            Some(shapes) if shapes.iter().all(|&shape| shape == [true; 2]) => Err(mark),
            Some(shapes) if shapes.len() < rows.len() && shapes.contains(&[true; 2]) => Err(mark),
            _ => Ok(Self::Byte(mark)),
        }
    }

    /// The separator of a file that is known to be CSV.
    pub(super) fn of_csv(sample: &Sample) -> Self {
        let rows = rows(sample);
        let tab = || is_tabbed(&rows, None).then_some(b'\t');
        Self::Byte(stated(sample).or_else(|| commonest_mark(&rows)).or_else(tab).unwrap_or(b','))
    }

    /// The cells of a comment, with no regard to quotes.
    pub(super) fn split(self, text: &[u8]) -> Vec<Vec<u8>> {
        match self {
            Self::Blanks => edge_lines::names(trim(text)).map(<[u8]>::to_vec).collect(),
            Self::Byte(byte) => cells(text, byte).map(<[u8]>::to_vec).collect(),
        }
    }

    /// The text of `line` to split into cells, unless it is blank or a comment.
    pub(super) fn row<'a>(self, line: &Line<'a>, below_headings: bool) -> Option<&'a [u8]> {
        let Self::Byte(byte) = self else { return Some(line.text).filter(|text| !edge_lines::is_comment(text)) };
        let skipped = match line.text {
            [] => true,
            [b'#' | b'%', rest @ ..] if !below_headings && has_known_headings(cells(rest, byte)) => return Some(rest),
            // Only `#` opens a comment in CSV, so far down.
            [b'%', rest @ ..] if below_headings && rest.contains(&byte) && !rest.starts_with(b"%") => false,
            // Hashtags are common names, so a row that starts with one is no comment.
            [b'#' | b'%', rest @ ..] => {
                !rest.contains(&byte) || matches!(rest[0], b' ' | b'#' | b'%') || (byte == b'\t' && !below_headings)
            }
            text => line.number == 1 && announced(text).is_some(),
        };
        (!skipped).then_some(line.untrimmed)
    }
}

/// Whether the first row has known headings between blanks.
pub(crate) fn has_headings(sample: &Sample) -> bool {
    rows(sample).first().is_some_and(|row| has_known_headings(fields(row)))
}

fn rows(sample: &Sample) -> Vec<&[u8]> {
    let all = || sample.iter().map(|line| &line[..]);
    let plain: Vec<_> = all().filter(|line| !edge_lines::is_comment(trim(line))).collect();
    let hashtags =
        |line: &&[u8]| matches!(line, [b'#', rest @ ..] if fields(rest).count() == 1 && !rest.starts_with(b" "));
    if plain.is_empty() { all().filter(hashtags).collect() } else { plain }
}

fn cells(row: &[u8], byte: u8) -> impl Iterator<Item = &[u8]> {
    row.split(move |&other| other == byte).map(trim)
}

/// The separator in Excel's `sep=;` line.
fn announced(text: &[u8]) -> Option<u8> {
    match text {
        [b's', b'e', b'p', b'=', byte] | [b'"', b's', b'e', b'p', b'=', byte, b'"'] if MARKS.contains(byte) => {
            Some(*byte)
        }
        _ => None,
    }
}

/// The separator that the file announces, or that stands between known headings.
fn stated(sample: &Sample) -> Option<u8> {
    let rows = rows(sample);
    let between_headings = |row: &&[u8]| {
        let mut bytes = MARKS.into_iter().chain([b'\t']);
        bytes.find(|&byte| row.contains(&byte) && has_known_headings(cells(row, byte)))
    };
    // Headings between tabs may stand over rows between spaces.
    let headed = rows.iter().find_map(between_headings).filter(|&byte| byte != b'\t' || is_in_most(&rows, byte));
    announced(trim(sample.first()?)).or(headed)
}

/// Where `byte` first stands outside of quotes and brackets.
fn position(row: &[u8], byte: u8) -> Option<usize> {
    let mut index = 0;
    while *row.get(index)? != byte {
        let closer = match row[index] {
            b'"' => Some(b'"'),
            b'(' => Some(b')'),
            b'{' => Some(b'}'),
            _ => None,
        };
        index += 1 + closer.and_then(|closer| memchr::memchr(closer, &row[index + 1..])).map_or(0, |inner| inner + 1);
    }
    Some(index)
}

fn rows_with(rows: &[&[u8]], byte: u8) -> usize {
    rows.iter().filter(|row| position(trim(row), byte).is_some()).count()
}

/// A title or a damaged row may lack the separator.
fn is_in_most(rows: &[&[u8]], byte: u8) -> bool {
    !rows.is_empty() && 2 * rows_with(rows, byte) >= rows.len()
}

/// Of the marks in most rows, the one that comes first; but `Doe, Jane` is a name, not two cells.
fn commonest_mark(rows: &[&[u8]]) -> Option<u8> {
    let last = rows.last()?;
    MARKS.into_iter().filter(|&mark| is_in_most(rows, mark)).min_by_key(|&mark| {
        let first = position(last, mark);
        let in_prose = mark == b',' && first.is_some_and(|at| last.get(at + 1) == Some(&b' '));
        (rows.len() - rows_with(rows, mark), in_prose, first)
    })
}

/// Whether tabs alone separate the names, so that a name may hold spaces.
fn is_tabbed(rows: &[&[u8]], mark: Option<u8>) -> bool {
    let starts: Vec<[&[u8]; 2]> = (rows.iter().filter(|row| trim(row).contains(&b'\t')))
        .filter_map(|row| cells(row, b'\t').next().zip(cells(row, b'\t').nth(1)).map(Into::into))
        .collect();
    // A row with no tab is an edge between spaces, unless it is a title at the top.
    let untabbed = rows.iter().skip_while(|row| !trim(row).contains(&b'\t')).count() > starts.len();
    let titled = rows.iter().take_while(|row| !trim(row).contains(&b'\t'));
    let edges_above =
        titled.into_iter().any(|row| fields(row).any(|word| starts.iter().flatten().any(|&cell| cell == word)));
    let spaced = |cell: &[u8]| cell.contains(&b' ');
    let weighted =
        |cell: &[u8]| fields(cell).nth(1).is_some_and(|next| is_numeric(next) || matches!(next[0], b'#' | b'{'));
    let mixed = starts.iter().flatten().any(|cell| spaced(cell) && fields(cell).all(is_numeric))
        || starts.iter().all(|[first, second]| spaced(first) && is_numeric(second))
            && starts.iter().all(|[first, _]| fields(first).count() == 2)
            && starts.iter().any(|[_, second]| second.contains(&b'.'))
        || starts.iter().all(|[first, second]| !spaced(first) && weighted(second));
    let aligned = starts.iter().skip(1).flatten().any(|cell| cell.is_empty());
    let after_mark = mark.is_some_and(|mark| starts.iter().all(|[first, _]| first.ends_with(&[mark])));
    let named_with_spaces = starts.iter().flatten().any(|cell| spaced(cell));
    is_in_most(rows, b'\t') && !mixed && !after_mark && (named_with_spaces || !(untabbed || edges_above || aligned))
}
