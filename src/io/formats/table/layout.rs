//! Finds the headings of a table, and the two columns that hold the ends of its edges.

use super::Separator;
use super::headings::{CERTAIN, ENDS, NUMBERED, known_ends, letters};
use super::rows::SampleRow;
use crate::io::ReadOptions;
use crate::io::text::lines::excerpt;
use crate::io::text::numbers;
use crate::io::text::numbers::is_numeric;
use crate::io::text::source::as_text;

/// Headings of columns that are not ends.
const ATTRIBUTES: [&str; 16] = [
    "id",
    "index",
    "edge",
    "edgeid",
    "unnamed0",
    "weight",
    "label",
    "type",
    "kind",
    "cost",
    "length",
    "distance",
    "capacity",
    "value",
    "count",
    "timestamp",
];

/// A title may take this many rows.
const TITLE_ROWS: usize = 20;

pub(super) struct Layout {
    /// The rows above the first edge.
    pub(super) skipped: usize,
    pub(super) ends: [usize; 2],
    /// The headings of the two ends.
    pub(super) headings: Option<[Vec<u8>; 2]>,
    /// The columns that the headings cover.
    pub(super) width: usize,
    /// Whether the headings might be the names of vertices.
    pub(super) doubtful: bool,
    /// What to tell the user, if the ends were picked with no known heading and may come as a surprise.
    pub(super) guess: Option<String>,
}

fn ends_in(row: &SampleRow) -> Vec<(usize, [usize; 2])> {
    known_ends(row.cells.iter().map(|cell| &cell[..]))
}

fn column_named(row: &SampleRow, name: &str) -> Option<usize> {
    let find = |same: &dyn Fn(&str) -> bool| row.cells.iter().position(|cell| same(as_text(cell).trim()));
    find(&|cell| cell == name).or_else(|| find(&|cell| cell.to_lowercase() == name.to_lowercase()))
}

fn position(column: &str) -> Option<usize> {
    usize::try_from(numbers::whole(column.as_bytes())?).ok().filter(|&position| position <= 1 << 20)?.checked_sub(1)
}

fn filled(row: &SampleRow) -> usize {
    row.cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// Whether a name in the columns `ends` of `row` is an end in one of the `others` too.
fn recurs(row: &SampleRow, others: &[SampleRow], ends: [usize; 2]) -> bool {
    others.iter().any(|other| ends.iter().any(|&end| ends.iter().any(|&own| other.cell(end) == row.cell(own))))
}

fn listed(row: &SampleRow) -> String {
    let shown: Vec<_> = row.cells.iter().take(8).map(|cell| excerpt(cell)).collect();
    shown.join(", ") + if row.cells.len() > 8 { ", ..." } else { "" }
}

impl Layout {
    /// Fails with the cause, where the table does not say which columns are the ends.
    pub(super) fn find(sample: &[SampleRow], separator: Separator, options: &ReadOptions) -> Result<Self, String> {
        let top = top_row(sample, separator, options);
        let [first, below @ ..] = &sample[top..] else {
            return Ok(Self {
                skipped: 0,
                ends: [0, 1],
                headings: None,
                width: usize::MAX,
                doubtful: false,
                guess: None,
            });
        };
        let shift = usize::from(has_unheaded_row_numbers(first, below));
        let evidence = match options.header {
            Some(header) => header.then_some(true),
            None if options.columns.iter().flatten().any(|column| position(column).is_none()) => Some(true),
            None => headings_evidence(first, below, separator, shift),
        };
        let Some(certain) = evidence else {
            let ends =
                options.columns.as_ref().map_or_else(|| bare_ends(&sample[top..]), |given| chosen(given, None, 0))?;
            return Ok(Self { skipped: top, ends, headings: None, width: usize::MAX, doubtful: false, guess: None });
        };
        let ends = options
            .columns
            .as_ref()
            .map_or_else(|| headed_ends(first, below, shift), |given| chosen(given, Some(first), shift))?;
        let headings = ends.map(|end| first.cell(end.saturating_sub(shift)).to_vec());
        let doubtful = !certain && headings.iter().all(|heading| !heading.is_empty());
        let surprising = ends != [0, 1] || separator == Separator::Blanks;
        let guess = (!certain && surprising && ends_in(first).is_empty()).then(|| {
            let [one, other] = [&headings[0], &headings[1]].map(|heading| excerpt(heading));
            format!("the columns {one} and {other} were taken as the ends (--columns or --no-header changes that)")
        });
        Ok(Self { skipped: top + 1, ends, headings: Some(headings), width: first.cells.len() + shift, doubtful, guess })
    }
}

/// R writes no heading over its row numbers, so the headings stand one column too far left.
fn has_unheaded_row_numbers(first: &SampleRow, below: &[SampleRow]) -> bool {
    let numbered = |row: &SampleRow| {
        let named = !is_numeric(row.cell(1)) && !is_numeric(row.cell(2));
        row.cells.len() == first.cells.len() + 1 && (first.quoted && row.quoted || named)
    };
    !is_numeric(first.cell(0)) && below.iter().all(numbered) && counts_rows(below, 0)
}

/// Whether `column` has numbers, with decimal points or commas, and nothing else.
fn holds_numbers(rows: &[SampleRow], column: usize) -> bool {
    let mut cells = rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
    cells.peek().is_some() && cells.all(|cell| cell.split(|&byte| byte == b',').all(is_numeric))
}

/// Whether `column` holds ascending numbers, as row numbers do even after filtering.
fn counts_rows(rows: &[SampleRow], column: usize) -> bool {
    let numbers: Option<Vec<_>> = rows.iter().map(|row| numbers::whole(row.cell(column))).collect();
    numbers.is_some_and(|numbers| !numbers.is_empty() && numbers.is_sorted_by(|one, next| one < next))
}

/// The row of the headings, or of the first edge: what stands above it is a title.
fn top_row(sample: &[SampleRow], separator: Separator, options: &ReadOptions) -> usize {
    if separator == Separator::Blanks {
        return 0;
    }
    let is_headings = |index: &usize| match &options.columns {
        Some(given) if given.iter().any(|column| position(column).is_none()) => {
            given.iter().all(|column| position(column).or_else(|| column_named(&sample[*index], column)).is_some())
        }
        _ => ends_in(&sample[*index]).first().is_some_and(|&(rank, ends)| {
            let (above, below) = (&sample[..*index], &sample[index + 1..]);
            let is_edge = |row: &SampleRow| recurs(row, &sample[*index..], ends);
            rank < CERTAIN && !below.is_empty() && !above.iter().any(is_edge) && !recurs(&sample[*index], below, ends)
        }),
    };
    let candidates = 0..if options.header == Some(false) { 0 } else { sample.len().min(TITLE_ROWS) };
    // A lone number, or a name that other rows have, is no title but half an edge.
    let is_title = |row: &SampleRow| {
        let is_name =
            |cell: &Vec<u8>| is_numeric(cell) || sample.iter().filter(|other| other.cells.contains(cell)).count() > 1;
        filled(row) < 2 && !row.cells.iter().filter(|cell| !cell.is_empty()).any(is_name)
    };
    let wide = || sample.iter().take(TITLE_ROWS).position(|row| !is_title(row));
    candidates.into_iter().find(is_headings).or_else(wide).unwrap_or(0)
}

/// Whether `first` is a row of headings: `Some(true)` if surely, and `Some(false)` if likely.
fn headings_evidence(first: &SampleRow, below: &[SampleRow], separator: Separator, shift: usize) -> Option<bool> {
    let is_words_over_numbers = |column: usize| {
        let heading = first.cell(column);
        heading.iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
            && !is_numeric(heading)
            && holds_numbers(below, column + shift)
    };
    let over_numbers = (0..first.cells.len()).any(is_words_over_numbers);
    let table = separator != Separator::Blanks;
    if let Some(&(rank, ends)) = ends_in(first).first() {
        if table && rank < CERTAIN || shift == 1 && first.quoted {
            return Some(true);
        }
        let telling = table || rank < CERTAIN || over_numbers || first.quoted;
        // Under `gene1` and `gene2`, a `gene7` shows that all three are names.
        let word = |row: &SampleRow| letters(row.cell(ends[0])).trim_end_matches(char::is_numeric).to_owned();
        let alike = rank == NUMBERED && below.iter().any(|row| word(row) == word(first));
        if telling && !alike && !below.is_empty() && !recurs(first, below, ends) {
            return Some(false);
        }
    }
    let unnamed_first =
        first.cell(0).is_empty() && filled(first) >= 2 && below.iter().all(|row| !row.cell(0).is_empty());
    let indexed = counts_rows(below, 0) || first.cell(1) == b"0" || !recurs(first, below, [0, 1]);
    if table && (unnamed_first && indexed || shift == 1 && first.quoted) {
        return Some(true);
    }
    let attribute = first.cells.len() > 2
        && !first.cells.iter().any(|cell| is_numeric(cell))
        && first.cells.iter().any(|cell| ATTRIBUTES.contains(&&*letters(cell)));
    // An edge list seldom has headings, so there a name such as `n2` is enough to rule them out.
    let plain = !first.cells.iter().flatten().any(u8::is_ascii_digit);
    let telling = if table { over_numbers || attribute } else { over_numbers && below.len() > 1 && plain };
    (telling && !below.is_empty() && !recurs(first, below, [0, 1])).then_some(false)
}

fn headed_ends(headings: &SampleRow, below: &[SampleRow], shift: usize) -> Result<[usize; 2], String> {
    let named = |&column: &usize| !headings.cell(column).is_empty();
    let mut others: Vec<_> = (0..headings.cells.len()).filter(named).collect();
    others.retain(|&column| letters(headings.cell(column)) != "weight");
    if others.len() > 2 {
        others.retain(|&column| !ATTRIBUTES.contains(&&*letters(headings.cell(column))));
    }
    // Two columns of words among columns of numbers.
    let worded: Vec<_> = others.iter().copied().filter(|&column| !holds_numbers(below, column + shift)).collect();
    if worded.len() == 2 {
        others = worded;
    }
    let ends = match (&ends_in(headings)[..], &others[..]) {
        ([(0, _), (1, _), ..], _) => None,
        ([(rank, ends), ..], _) if *rank < CERTAIN => Some(*ends),
        ([(rank, ends)], _) if *rank < ENDS.len() - 1 => Some(*ends),
        (_, &[first, second]) => Some([first, second]),
        (_, [_, _, _]) if headings.cells.iter().all(|cell| numbers::whole(cell).is_some()) => Some([0, 1]),
        _ => None,
    };
    ends.map(|ends| ends.map(|end| end + shift)).ok_or_else(|| {
        let (number, listed) = (headings.number, listed(headings));
        format!("line {number}: the headings {listed} do not say which two columns are the ends; give --columns A,B")
    })
}

/// The first two columns that are in use, unless the first only numbers the rows.
fn bare_ends(rows: &[SampleRow]) -> Result<[usize; 2], String> {
    let start =
        (0..rows[0].cells.len()).find(|&column| rows.iter().any(|row| !row.cell(column).is_empty())).unwrap_or(0);
    let counts_from =
        |first| rows.iter().zip(first..).all(|(row, count)| numbers::whole(row.cell(start)) == Some(count));
    let is_name = |cell: &[u8]| !cell.is_empty() && !is_numeric(cell);
    let named = rows.iter().all(|row| is_name(row.cell(start + 1)) && is_name(row.cell(start + 2)));
    if rows.len() >= 2 && named && (counts_from(0) || counts_from(1)) {
        return Err(format!(
            "line {}: the first column may be an end or a row number; give --columns 1,2 or --columns 2,3",
            rows[0].number
        ));
    }
    Ok([start, start + 1])
}

/// The columns that the caller named: a number is a position, and anything else a heading.
fn chosen(given: &[String; 2], headings: Option<&SampleRow>, shift: usize) -> Result<[usize; 2], String> {
    let find = |column: &String| {
        let named = || Some(column_named(headings?, column)? + shift);
        position(column).or_else(named).ok_or_else(|| match headings {
            Some(row) => {
                format!("line {}: --columns names {column:?}, but the headings are {}", row.number, listed(row))
            }
            None => format!("--columns names {column:?}, but without headings the columns are 1, 2, 3, ..."),
        })
    };
    let ends = [find(&given[0])?, find(&given[1])?];
    if ends[0] == ends[1] { Err("--columns names one column twice".into()) } else { Ok(ends) }
}
