//! An adjacency matrix as a table, with the names of the vertices above it, beside it, or both.

use super::columns::MISSING;
use super::headings::has_known_headings;
use super::rows::{Rows, SampleRow};
use super::separator::Separator;
use crate::error::Result;
use crate::graph::{MAX_VERTICES, Vertex};
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Entries, Evidence, Labels, Sign, Values, Way};
use crate::io::named::names::{NameList, Names};
use crate::io::text::lines::{Lines, SAMPLE_BYTES, SAMPLE_LINES, Sample, excerpt};
use crate::io::text::numbers;
use crate::runtime::List;

/// The value of an entry. A missing one is 0.
fn entry(cell: &[u8]) -> Option<f64> {
    let is_any = |words: &[&[u8]]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    numbers::value(cell)
        .or_else(|| is_any(&[b"true", b"x"]).then_some(1.0))
        .or_else(|| (is_any(&[b"", b"false", b"-"]) || is_any(&MISSING)).then_some(0.0))
}

/// Whether R would make `heading` of `label`, the name of a row: `X1` or `V1` of `1`, and `a.b` of `a b`.
fn is_made_from(heading: &[u8], label: &[u8]) -> bool {
    let same = |heading: &[u8]| {
        heading.len() == label.len()
            && heading.iter().zip(label).all(|(a, b)| a == b || *a == b'.' && !b.is_ascii_alphanumeric())
    };
    same(heading) || matches!(heading, [b'X' | b'V', rest @ ..] if same(rest))
}

/// Where the names stand.
#[derive(Clone, Copy)]
struct Frame {
    /// The cells of the first row before the names of the columns, if it has those.
    corner: Option<usize>,
    /// 1 if each row starts with its name.
    labels: usize,
}

impl Frame {
    fn of(sample: &[SampleRow], header: Option<bool>) -> Self {
        let [first, below @ ..] = sample else { return Self { corner: None, labels: 0 } };
        let is_name = |cell: &[u8]| numbers::value(cell).is_none() && !cell.is_empty();
        let counts = |from: usize| {
            first.width() > 2
                && (0..2).any(|start| {
                    first.iter().skip(from).zip(start..).all(|(cell, number)| numbers::whole(cell) == Some(number))
                })
        };
        let has_header = header.unwrap_or_else(|| {
            first.iter().skip(1).any(|cell| entry(cell).is_none()) || counts(0) || counts(1) && first.cell(0).is_empty()
        });
        let Some(second) = below.first().filter(|_| has_header) else {
            return Self { corner: has_header.then_some(1), labels: usize::from(entry(first.cell(0)).is_none()) };
        };
        let is_named = |row: &SampleRow| first.iter().skip(1).any(|heading| is_made_from(heading, row.cell(0)));
        let has_corner = first.cell(0).is_empty()
            || second.cells.len() <= first.cells.len()
                && below.iter().all(|row| is_named(row) && (is_name(row.cell(0)) || is_name(first.cell(0))));
        Self {
            corner: Some(has_corner.into()),
            labels: usize::from(
                has_corner || second.cells.len() > first.cells.len() || entry(second.cell(0)).is_none(),
            ),
        }
    }
}

fn separator(sample: &Sample) -> Separator {
    Separator::detect(sample).unwrap_or_else(Separator::Byte)
}

/// The rows of a title above a matrix, and the empty columns to its left.
#[derive(Default)]
struct Margins {
    top: usize,
    left: usize,
}

impl Margins {
    /// Takes them off the `rows`, if what is left has names above it and beside it.
    fn remove(rows: &mut Vec<SampleRow>) -> Option<Self> {
        let filled = |row: &SampleRow| row.iter().filter(|cell| !cell.is_empty()).count();
        let widest = rows.iter().map(SampleRow::width).max()?;
        let top = rows.iter().position(|row| row.width() == widest && filled(row) >= 2)?;
        let left = rows[top..].iter().filter_map(|row| row.iter().position(|cell| !cell.is_empty())).min()?;
        let is_title = rows[top].cell(left).is_empty() || rows[..top].iter().all(|row| filled(row) < 2);
        (top + left > 0 && is_title).then_some(())?;
        let inner: Vec<_> =
            rows[top..].iter().map(|row| SampleRow { cells: row.cells[left..].to_vec(), ..*row }).collect();
        (Frame::of(&inner, None).labels == 1 && has_names(&inner, rows.len() == SAMPLE_LINES)).then_some(())?;
        *rows = inner;
        Some(Self { top, left })
    }
}

/// Whether the file is such a table, with names above it.
pub(crate) fn is_labelled(lines: &mut Lines<'_>, sample: &Sample) -> Result<bool> {
    let separator = separator(sample);
    let mut rows = Rows::sample(separator, lines)?;
    Ok(has_names(&rows, rows.len() == SAMPLE_LINES)
        || separator != Separator::Blanks && Margins::remove(&mut rows).is_some())
}

/// Likewise for its first `rows`, after which it may have more.
fn has_names(rows: &[SampleRow], may_have_more: bool) -> bool {
    let (Frame { corner: Some(corner), labels }, [first, below @ ..]) = (Frame::of(rows, None), rows) else {
        return false;
    };
    let (headings, is_cut) = (&first.cells[corner..], may_have_more && first.cells.len() >= rows.len() - 1);
    let is_entries = |row: &SampleRow| row.iter().skip(labels).take(SAMPLE_BYTES / 2).all(|cell| entry(cell).is_some());
    if below.is_empty()
        || headings.len() < 2
        || below.len() > headings.len()
        || has_known_headings(first.iter()) && labels == 0
        || !below.iter().all(is_entries)
    {
        return false;
    }
    let value = |row: usize, column: usize| entry(below[row].cell(labels + column));
    let pairs = || (0..below.len()).flat_map(|row| (0..=row).map(move |column| (row, column)));
    let is_square = below.len() >= 3 && (below.len() == headings.len() || is_cut);
    let is_adjacency = is_square
        && (pairs().all(|(i, j)| value(i, j) == value(j, i) && (i != j || labels == 1 || value(i, j) == Some(0.0)))
            || pairs().all(|(i, j)| [value(i, j), value(j, i)].iter().all(|value| matches!(value, Some(0.0 | 1.0)))));
    let is_named = |row: &SampleRow| headings.iter().any(|heading| is_made_from(heading, row.cell(0)));
    // Numbers above and beside a few columns are also how pandas saves a short list of edges.
    let is_telling = headings.len() >= 5 || below.iter().any(|row| numbers::whole(row.cell(0)).is_none());
    if labels == 0 { is_adjacency } else { below.iter().all(is_named) && (is_telling || is_adjacency) }
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let separator = separator(&lines.sample()?);
    let mut sample = Rows::sample(separator, lines)?;
    let may_have_margins = separator != Separator::Blanks && !has_names(&sample, sample.len() == SAMPLE_LINES);
    let Margins { top, left } = may_have_margins.then(|| Margins::remove(&mut sample)).flatten().unwrap_or_default();
    let (frame, mut rows, mut values) =
        (Frame::of(&sample, options.header), Rows::new(separator), Values::new(options));
    values.allows_commas = separator == Separator::Byte(b';');
    (0..top).try_for_each(|_| rows.next(lines).map(drop))?;
    let (mut headings, mut labels, mut entries) = (NameList::default(), Labels::default(), Entries::new(options));
    let mut count = None;
    if let Some(corner) = frame.corner
        && rows.next(lines)?
    {
        rows.below_headings = true;
        for (heading, vertex) in rows.cells().take(rows.width()).skip(left + corner).zip(0..MAX_VERTICES) {
            if heading.is_empty() || headings.intern(heading) != vertex {
                return Err(lines
                    .at(rows.number)
                    .fault(format_args!("the heading {} of the matrix is empty or stands twice", excerpt(heading))));
            }
        }
        count = Some(headings.len());
    }
    let (mut has_row, mut has_missing) = (List::new(), false);
    while rows.next(lines)? {
        let (line, label, position) = (lines.at(rows.number), rows.cell(left), has_row.len());
        let count = *count.get_or_insert(rows.cells().count() - frame.labels);
        if rows.cells().take(left).any(|cell| !cell.is_empty()) {
            return Err(line.fault("a cell stands to the left of the matrix"));
        }
        // A spreadsheet may leave out the empty cells at the end of a row, but blanks cannot.
        if position == count
            || rows.width() > left + count + frame.labels
            || separator == Separator::Blanks && rows.width() < count + frame.labels
        {
            return Err(line.fault(format_args!(
                "the matrix is not square: it has {count} columns, and this is row {}",
                position + 1
            )));
        }
        let vertex = match (frame.labels, headings.find(label)) {
            (1, Some(vertex)) => vertex,
            (1, None) if frame.corner.is_some() && !is_made_from(headings.get(position as Vertex), label) => {
                return Err(
                    line.fault(format_args!("no column of the matrix is called {}, as this row is", excerpt(label)))
                );
            }
            _ => position as Vertex,
        };
        has_row.push(vertex);
        labels.set(vertex, if frame.labels == 1 { label } else { &[] });
        for (cell, column) in rows.cells().skip(left + frame.labels).zip(0..count as Vertex) {
            let value = entry(cell).ok_or_else(|| line.fault(format_args!("{} is not a number", excerpt(cell))))?;
            has_missing |= cell.len() > 1 && value == 0.0 && column != vertex && MISSING.contains(&cell);
            entries.add([vertex, column], value, || values.push(line.number, cell)).map_err(|flaw| flaw.at(&line))?;
        }
    }
    let (count, ticker) = (count.unwrap_or(0), &mut lines.watch.budget().ticker());
    has_row.sort_unstable();
    has_row.dedup();
    if has_row.len() < count {
        return Err(lines.fault(format_args!(
            "the matrix is truncated or not square: {} of its {count} columns have a row",
            has_row.len()
        )));
    }
    let mut doubts: Vec<_> = entries.notice().into_iter().collect();
    doubts.extend(has_missing.then(|| "missing entries were read as no edge".into()));
    let arcs = values.is_wanted().then(|| entries.listing());
    let is_asymmetric = options.directed != Some(true) && !entries.pair_up(count as u32, lines)?;
    doubts.extend(arcs.map_or(Ok(None), |arcs| entries.check_pairs(&arcs, &values, options, lines))?);
    let evidence = Evidence::showing(if is_asymmetric { Way::Arc } else { Way::Unsaid }, Sign::AsymmetricMatrix);
    let names = match labels.as_names(count, |_| None::<&[u8]>, ticker)? {
        Some(names) => Names::Listed(names),
        None if frame.corner.is_some() => Names::Listed(headings),
        None => Names::Numbered { first: 1 },
    };
    Ok(Draft { doubts, evidence, values, rows: entries.rows, ..Draft::new(count as u32, entries.links.edges, names) })
}
