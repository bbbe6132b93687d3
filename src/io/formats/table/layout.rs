//! Finds the headings of a table, and the two columns that hold the ends of its edges.

use super::columns::{Column, Evidence, ends_come_later, relation_in_middle};
use super::headings::{CERTAIN, ENDS, NUMBERED, known_ends, letters, likely_ends, split_id_space, words};
use super::opening::Opening;
use super::rows::SampleRow;
use super::separator::Separator;
use crate::io::ReadOptions;
use crate::io::text::lines::{SAMPLE_LINES, excerpt};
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
pub(super) const TITLE_ROWS: usize = 20;

pub(super) struct Layout {
    /// The rows above the first edge.
    pub(super) skipped: usize,
    pub(super) ends: [usize; 2],
    /// The heading over each column.
    pub(super) headings: Option<Vec<Vec<u8>>>,
    /// The same, or else those that stand in a comment.
    pub(super) titles: Vec<Vec<u8>>,
    /// The columns that the headings cover.
    pub(super) width: usize,
    /// Whether the headings might be the names of vertices.
    pub(super) doubtful: bool,
    /// What to tell the user, if the ends were picked with no known heading and may come as a surprise.
    pub(super) guess: Option<String>,
    /// Whether the first edge could be headings for all that the caller has said.
    pub(super) may_have_headings: bool,
    /// Whether the headings stand in quotes, as all words do that R writes.
    pub(super) is_quoted: bool,
    /// What keeps the names of the two ends apart, if their headings say that they must be.
    pub(super) prefixes: Option<[Vec<u8>; 2]>,
}

fn ends_in(row: &SampleRow) -> Vec<(usize, [usize; 2])> {
    known_ends(row.cells.iter().map(|cell| &cell[..]))
}

pub(super) fn column_named(row: &SampleRow, name: &str) -> Option<usize> {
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
    pub(super) fn find(
        long_sample: &[SampleRow],
        opening: &Opening,
        separator: Separator,
        options: &ReadOptions,
    ) -> Result<Self, String> {
        let sample = &long_sample[..long_sample.len().min(SAMPLE_LINES)];
        let top = top_row(sample, separator, options);
        let [first, below @ ..] = &sample[top..] else { return Ok(Self::bare(0, [0, 1], None)) };
        let row_numbers = unheaded_row_numbers(first, below, &long_sample[top + 1..]);
        let shift = usize::from(row_numbers == Evidence::Strong);
        let evidence = match options.header {
            Some(header) => header.then_some(true),
            None if options.columns.iter().flatten().any(|column| position(column).is_none()) => Some(true),
            None => headings_evidence(first, below, separator, shift),
        };
        let Some(certain) = evidence else {
            let (ends, guess) = match &options.columns {
                Some(given) => (chosen(given, None, 0)?, None),
                None if opening.konect.is_some() => ([0, 1], None),
                None => bare_ends(&long_sample[top..], &opening.last_comment, separator)?,
            };
            let titles = comment_headings(first, &opening.last_comment, separator)
                .and_then(|(row, ends)| ends.and(Some(row.cells)))
                .unwrap_or_default();
            return Ok(Self { titles, may_have_headings: options.header.is_none(), ..Self::bare(top, ends, guess) });
        };
        let ends = options
            .columns
            .as_ref()
            .map_or_else(|| headed_ends(first, below, shift), |given| chosen(given, Some(first), shift))?;
        let own = ends.map(|end| first.cell(end.saturating_sub(shift)));
        let spaces = own.map(|heading| split_id_space(heading).1);
        let titles: Vec<_> = std::iter::repeat_n(Vec::new(), shift).chain(first.cells.iter().cloned()).collect();
        Ok(Self {
            headings: Some(titles.clone()),
            titles,
            width: first.cells.len() + shift,
            doubtful: !certain && own.iter().all(|heading| !heading.is_empty()),
            is_quoted: first.quoted,
            prefixes: (spaces[0] != spaces[1]).then(|| spaces.map(|space| [space.unwrap_or_default(), b":"].concat())),
            ..Self::bare(
                top + 1,
                ends,
                options
                    .columns
                    .is_none()
                    .then(|| headed_guess(first, ends, own, certain, row_numbers, separator))
                    .flatten(),
            )
        })
    }

    /// A layout with no headings.
    fn bare(skipped: usize, ends: [usize; 2], guess: Option<String>) -> Self {
        let (headings, width, prefixes) = (None, usize::MAX, None);
        Self {
            skipped,
            ends,
            headings,
            titles: Vec::new(),
            width,
            doubtful: false,
            guess,
            may_have_headings: false,
            is_quoted: false,
            prefixes,
        }
    }

    pub(super) fn heading(&self, column: usize) -> Option<&[u8]> {
        Some(self.headings.as_ref()?.get(column)?)
    }

    pub(super) fn has_cell_before_ends(&self) -> bool {
        self.headings.is_some() && !self.ends.contains(&0)
    }

    pub(super) fn end_headings(&self) -> Option<[&[u8]; 2]> {
        self.headings.as_ref().map(|_| self.ends.map(|end| self.heading(end).unwrap_or_default()))
    }
}

/// What may come as a surprise about the `ends` that were found under the headings `own`.
fn headed_guess(
    first: &SampleRow,
    ends: [usize; 2],
    own: [&[u8]; 2],
    certain: bool,
    row_numbers: Evidence,
    separator: Separator,
) -> Option<String> {
    let (is_known, [one, other]) = (!ends_in(first).is_empty(), own.map(excerpt));
    let are_ids = own.iter().all(|heading| words(heading).len() > 1 && letters(heading).ends_with("id"));
    if row_numbers == Evidence::Some {
        Some("each row has one cell more than the headings; if the first is a row number, as R writes, give --columns 2,3".into())
    } else if row_numbers == Evidence::Strong && !first.quoted {
        Some("the first column has no heading, and was taken for row numbers (--columns 1,2 changes that)".into())
    } else if !is_known && are_ids && likely_ends(first.iter()).is_none() {
        Some(format!(
            "the columns {one} and {other} were taken as the ends, and the same id in both as the same vertex"
        ))
    } else {
        let is_surprising =
            !is_known && (ends != [0, 1] || separator == Separator::Blanks) && (!certain || first.width() > 3);
        is_surprising.then(|| {
            format!("the columns {one} and {other} were taken as the ends (--columns or --no-header changes that)")
        })
    }
}

/// R writes no heading over its row names, so the headings stand one column too far left. But it may
/// also be the last column, of weights, that has none.
fn unheaded_row_numbers(first: &SampleRow, below: &[SampleRow], long_sample: &[SampleRow]) -> Evidence {
    if is_numeric(first.cell(0)) || below.is_empty() || below.iter().any(|row| row.cells.len() != first.cells.len() + 1)
    {
        return Evidence::None;
    }
    let is_named = |row: &SampleRow| !is_numeric(row.cell(1)) && !is_numeric(row.cell(2));
    let is_marked = |row: &SampleRow| first.quoted && row.quoted || is_named(row);
    let [names, second, third] = [0, 1, 2].map(|column| Column::of(long_sample, column));
    let is_numbers = below.iter().all(|row| numbers::whole(row.cell(0)).is_some());
    let later = second.likeness(&third) > names.likeness(&second);
    match ends_come_later(long_sample, 0) {
        _ if !names.is_distinct() => Evidence::None,
        _ if below.iter().all(is_marked)
            && (counts_rows(below, 0) || is_numbers && first.quoted || later && first.quoted) =>
        {
            Evidence::Strong
        }
        Evidence::Some if later => Evidence::Strong,
        Evidence::None
            if counts_rows(below, 0)
                && holds_numbers(below, 2)
                && !below.iter().any(|row| row.cell(2).contains(&b'.')) =>
        {
            Evidence::Some
        }
        evidence => evidence,
    }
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
    if table && unnamed_first && indexed || shift == 1 && first.quoted {
        return Some(true);
    }
    // Under `Room A` and `Room B`, a `Room C` shows that all three are names.
    let is_like_rest = |ends: [usize; 2]| {
        let (own, other) = (words(first.cell(ends[0])), words(first.cell(ends[1])));
        let is_common = |word: &String| own.contains(word) && other.contains(word);
        below.iter().any(|row| words(row.cell(ends[0] + shift)).iter().any(is_common))
    };
    let likely = likely_ends(first.iter()).filter(|&ends| table && !is_like_rest(ends) && !recurs(first, below, ends));
    if !below.is_empty() && !first.iter().any(is_numeric) && (likely.is_some() || shift == 1 && below.len() > 1) {
        return Some(false);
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
    // Under `club,opponent,home,away`, the last two are the scores.
    let is_outdone = |ends: &[usize; 2]| {
        let values = |column: usize| Column::of(below, column + shift);
        ends.iter().all(|&end| holds_numbers(below, end + shift))
            && matches!(others[..], [first, second] if !ends.contains(&first) && values(first).likeness(&values(second)) > 0.0)
    };
    let ends = match (&ends_in(headings)[..], &others[..]) {
        ([(1, _), (2, _), ..], _) => None,
        ([(rank, ends), ..], _) if *rank < CERTAIN => Some(*ends),
        ([(rank, ends)], _) if *rank < ENDS.len() - 1 => Some(*ends),
        (_, &[first, second]) if headings.width() == 2 => Some([first, second]),
        ([], _) if let Some(ends) = likely_ends(headings.iter()).filter(|ends| !is_outdone(ends)) => Some(ends),
        (_, &[first, second]) => Some([first, second]),
        (_, [_, _, _]) if headings.cells.iter().all(|cell| numbers::whole(cell).is_some()) => Some([0, 1]),
        _ => None,
    };
    ends.map(|ends| ends.map(|end| end + shift)).ok_or_else(|| {
        let (number, listed) = (headings.number, listed(headings));
        format!("line {number}: the headings {listed} do not say which two columns are the ends; give --columns A,B")
    })
}

/// The cells of a `comment` that could be headings over the row `first`, and the ends that they name.
fn comment_headings(
    first: &SampleRow,
    comment: &[u8],
    separator: Separator,
) -> Option<(SampleRow, Option<[usize; 2]>)> {
    let cells =
        if comment.contains(&b'\t') { Separator::Byte(b'\t') } else { separator }.split(comment.trim_ascii_start());
    let row = SampleRow { cells, number: 0, quoted: false };
    let ends = ends_in(&row).first().map(|&(_, ends)| ends).or_else(|| likely_ends(row.iter()));
    (row.width() == first.cells.len() && !row.cell(0).ends_with(b":") && !row.iter().any(is_numeric))
        .then_some((row, ends))
}

/// The ends of a table with no row of headings, and what to tell the user about them. As a rule
/// they are the first two columns that are in use.
fn bare_ends(rows: &[SampleRow], comment: &[u8], separator: Separator) -> Result<([usize; 2], Option<String>), String> {
    let start =
        (0..rows[0].cells.len()).find(|&column| rows.iter().any(|row| !row.cell(column).is_empty())).unwrap_or(0);
    if rows.iter().all(|row| row.width() <= start + 2) {
        return Ok(([start, start + 1], None));
    }
    let is_tabbed = comment.contains(&b'\t');
    let (headings, named) = comment_headings(&rows[0], comment, separator).unwrap_or_default();
    let likeness = |[first, second]: [usize; 2]| Column::of(rows, first).likeness(&Column::of(rows, second));
    match named {
        Some([0, 1] | [1, 0]) => return Ok(([0, 1], None)),
        Some(ends) if is_tabbed || separator != Separator::Blanks || likeness(ends) >= likeness([0, 1]) => {
            let [one, other] = ends.map(|end| excerpt(headings.cell(end)));
            return Ok((
                ends,
                Some(format!(
                    "going by the comment, the columns {one} and {other} were taken as the ends (--columns changes that)"
                )),
            ));
        }
        _ => {}
    }
    let [first, second, third] = [1, 2, 3].map(|column| start + column);
    let counts_from =
        |first| rows.iter().zip(first..).all(|(row, count)| numbers::whole(row.cell(start)) == Some(count));
    let is_name = |cell: &[u8]| !cell.is_empty() && !is_numeric(cell) && cell[0] != b'{';
    let is_numbered = rows.len() >= 2
        && (counts_from(0) || counts_from(1))
        && rows.iter().all(|row| is_name(row.cell(first)) && is_name(row.cell(second)));
    let (later, middle) = (ends_come_later(rows, start), relation_in_middle(rows, start));
    let has_id = letters(headings.cell(0)).ends_with("id") && likeness([first, second]) > likeness([start, first]);
    if middle == Evidence::Strong {
        let guess = format!("column {second} was taken for a relation between the other two (--columns changes that)");
        Ok(([start, second], Some(guess)))
    } else if is_numbered || has_id || later == Evidence::Strong {
        let advice = format!("give --columns {first},{second} or --columns {second},{third}");
        Err(format!("line {}: the first column may be an end or a row number; {advice}", rows[0].number))
    } else {
        let other = if middle == Evidence::Some { Some(first) } else { (later == Evidence::Some).then_some(second) };
        let guess = other.map(|other| format!("columns {first} and {second} were taken as the ends, but columns {other} and {third} fit too (--columns changes that)"));
        Ok(([start, first], guess))
    }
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
