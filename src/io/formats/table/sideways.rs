//! A table on its side: the tails of all edges in one row, and their heads in the next, as NumPy
//! saves the `edge_index` of PyTorch Geometric.

use super::headings::has_known_headings;
use super::rows::{Rows, SampleRow};
use crate::error::Result;
use crate::io::draft::{Draft, Intake};
use crate::io::named::texts::Texts;
use crate::io::text::lines::Lines;
use crate::io::text::numbers::{self, is_numeric};

/// Fewer cells in a row may be an edge with its weight and time.
const LEAST_WIDTH: usize = 5;

/// Whether the table lies so. Fails if it seems to, but has more than those two rows.
pub(super) fn is_sideways(sample: &[SampleRow], lines: &Lines<'_>) -> Result<bool> {
    let [first, second, more @ ..] = sample else { return Ok(false) };
    let is_labelled = has_known_headings([first.cell(0), second.cell(0)].into_iter());
    let is_wide =
        |row: &SampleRow| row.width() >= if is_labelled { 3 } else { LEAST_WIDTH } && row.width() == first.width();
    let is_figures = |row: &SampleRow| row.iter().skip(1).all(is_numeric);
    // The names in a row are of one kind, which an edge with its attributes seldom is.
    let is_names = |row: &SampleRow| {
        let is_whole = |cell| numbers::value(cell).is_some_and(|value| value.fract() == 0.0);
        row.iter().skip(1).all(is_whole) || !row.iter().skip(1).any(is_numeric)
    };
    let is_linked = first.iter().skip(2).any(|cell| second.iter().any(|other| other == cell))
        || first.width() > LEAST_WIDTH && is_figures(first) && is_figures(second);
    if more.len() > 1
        || !sample.iter().all(is_wide)
        || !is_labelled && (has_known_headings(first.iter()) || !is_linked || !is_names(first) || !is_names(second))
    {
        return Ok(false);
    }
    if more.is_empty() {
        return Ok(is_labelled || is_figures(first) == is_figures(second));
    }
    if is_labelled || sample.iter().all(is_figures) && first.width() > LEAST_WIDTH + 1 {
        return Err(lines.fault(
            "the table seems to have an edge in each column; keep just the row of tails and that of heads, or give \
             --columns 1,2 if each row is an edge",
        ));
    }
    Ok(false)
}

pub(super) fn read(mut rows: Rows, sample: &[SampleRow], lines: &mut Lines<'_>) -> Result<Draft> {
    let labels = usize::from(has_known_headings(sample.iter().map(|row| row.cell(0))));
    let (mut edges, mut tails) = (Intake::default(), Texts::default());
    rows.next(lines)?;
    rows.cells().skip(labels).for_each(|cell| tails.push(cell));
    rows.next(lines)?;
    let (line, ticker) = (lines.at(rows.number), &mut lines.watch.budget().ticker());
    if rows.cells().count() != tails.len() + labels {
        return Err(line.fault("the row of heads is not as long as the row of tails"));
    }
    for (tail, head) in tails.iter().zip(rows.cells().skip(labels)) {
        ticker.tick(8)?;
        match [tail, head] {
            [[], []] => {}
            [[], _] | [_, []] => return Err(line.fault("an edge needs two names, but a column has only one")),
            ends => edges.add(&line, ends)?,
        }
    }
    let doubts =
        vec!["the two rows were read as the tails and the heads of the edges (--columns 1,2 changes that)".into()];
    Ok(Draft { doubts, ..edges.finish().into_draft() })
}
