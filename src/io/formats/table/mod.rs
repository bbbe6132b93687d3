//! Text in rows and cells: edge lists, CSV and TSV, adjacency lists and adjacency matrices.
//!
//! A table of edges is read in three steps. Its [`Layout`] is found from the first rows: where the
//! edges begin, and which two columns hold their ends. Then each row gives an edge. An [`Audit`]
//! sees all that this leaves out, so that no guess goes unsaid.

pub(crate) mod adjacency_list;
mod audit;
mod columns;
mod counts;
mod declarations;
mod headings;
mod layout;
pub(crate) mod matrix;
mod opening;
mod plain_lines;
mod prospect;
mod records;
pub(crate) mod relations;
mod rows;
mod separator;
mod sideways;
mod weights;

pub(crate) use prospect::{Prospect, prospect};
pub(crate) use separator::{Separator, has_headings};

use self::audit::Audit;
use self::counts::Counts;
use self::declarations::Declarations;
use self::layout::Layout;
use self::opening::Opening;
use self::plain_lines::Tail;
use self::records::Records;
use self::rows::{Rows, SampleRow};
use self::weights::WeightCells;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Intake};
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::numbers;

pub(crate) fn read_csv(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let separator = Separator::of_csv(&lines.sample()?);
    read(lines, options, separator)
}

pub(crate) fn read_tsv(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    read(lines, options, Separator::Byte(b'\t'))
}

pub(crate) fn read_sheet(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    read(lines, options, Separator::Byte(b','))
}

pub(crate) fn read_edge_list(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    read(lines, options, Separator::Blanks)
}

fn read(lines: &mut Lines<'_>, options: &ReadOptions, separator: Separator) -> Result<Draft> {
    let (opening, sample, mut rows) =
        (lines.peek(Opening::read)?, Rows::long_sample(separator, lines)?, Rows::new(separator));
    // KONECT's files have one shape, and a caller who names the columns knows it.
    let is_plain = options.columns.is_some() || opening.konect.is_some();
    let is_open = !is_plain && options.header.is_none();
    if is_open && sideways::is_sideways(&sample, lines)? {
        return sideways::read(rows, &sample, lines);
    }
    let counts = Counts::above(&sample).filter(|_| is_open);
    let (lone_rows, sample) = counts
        .as_ref()
        .map_or((0, &sample[..]), |counts| (counts.lone_rows, &sample[counts.rows_apart.max(counts.lone_rows)..]));
    let mut layout = Layout::find(sample, &opening, separator, options).map_err(|cause| lines.fault(cause))?;
    let counts = counts.filter(|counts| counts.lone_rows > 0 || layout.skipped == 0 && layout.ends == [0, 1]);
    for _ in 0..lone_rows + layout.skipped {
        rows.next(lines)?;
    }
    rows.below_headings = layout.headings.is_some();
    if rows.below_headings && !layout.ends.contains(&0) && layout.width == rows.cells().count() {
        layout.titles[0].splice(..0, rows.mark.iter().copied());
    }
    let comments_above = rows.comments.len();
    let mut audit =
        (!is_plain).then(|| Audit::new(&layout, &sample[layout.skipped..], separator, lines)).transpose()?;
    let mut declarations = Declarations::new(&opening, options);
    let mut edges = match &layout.prefixes {
        Some([first, second]) => Intake::bipartite([first, second]),
        None if opening.is_bipartite => Intake::bipartite([b"L", b"R"]),
        None => Intake::default(),
    };
    let mut aside_line = rows.number;
    let (headings, mut set_aside) = (layout.end_headings(), usize::from(layout.doubtful));
    let weights = WeightCells::new(&layout, sample, &opening, separator, options);
    let (mut records, mut endless_row) = (Records::new(&layout, sample, &opening, weights, options), None);
    loop {
        match (separator, layout.ends) {
            _ if records.is_needed() => {}
            (Separator::Byte(byte), [0, 1]) => numbers::take_pairs(lines, b"", byte, |u, v| edges.add_numbers(u, v)),
            (Separator::Blanks, [0, 1]) if headings.is_none() => {
                numbers::take_pairs(lines, b"", b' ', |u, v| edges.add_numbers(u, v));
                let tail = audit.as_ref().map_or(Tail::Anything, Audit::harmless_tail);
                plain_lines::take(lines, &mut edges, if declarations.needs_third_column() { Tail::Unit } else { tail });
            }
            _ => {}
        }
        if !rows.next(lines)? {
            break;
        }
        if let Some(audit) = &mut audit
            && counts.as_ref().is_none_or(|counts| counts.line != rows.number)
        {
            audit.check_row(&rows, &mut edges, lines)?;
        }
        let (ends, line) = (layout.ends.map(|end| rows.cell(end)), lines.at(rows.number));
        // Neo4j's APOC writes its nodes as such rows.
        if ends.iter().all(|end| end.is_empty()) && headings.is_some() && !layout.doubtful {
            endless_row.get_or_insert(rows.number);
            continue;
        } else if ends.iter().any(|end| end.is_empty()) {
            return Err(half_an_edge(&line, &rows, layout.ends, separator));
        }
        if Some(ends) == headings && !layout.doubtful && options.header.is_none() {
            (set_aside, aside_line) = (set_aside + 1, rows.number);
        } else {
            let row = records.push(rows.number, rows.whole_cells());
            (0..declarations.times(&line, rows.cell(2))?).try_for_each(|_| edges.add_from_row(&line, ends, row))?;
        }
    }
    // Rows that look like headings, as in joined files, are edges after all if they touch the
    // graph. So taking them for headings never costs a cycle that the other rows are part of.
    if let Some(ends) = headings.filter(|ends| ends.iter().any(|name| edges.so_far().has_vertex(name))) {
        let row = records.push(aside_line, layout.titles.iter().map(Vec::as_slice));
        (0..set_aside).try_for_each(|_| edges.add_from_row(&lines.at(rows.number), ends, row))?;
    }
    let mut edges = edges.finish();
    let (mut doubts, ticker) = (declarations.finish(lines, edges.edges.len())?, &mut lines.watch.budget().ticker());
    doubts.extend(layout.guess.clone());
    doubts.extend(endless_row.map(|line| format!("rows with neither end, such as line {line}, were skipped")));
    doubts.extend(hidden_edge(&rows.comments[comments_above..], &layout));
    let audited = audit.map(|audit| audit.finish(&rows, &mut edges, lines, ticker)).transpose()?;
    doubts.extend(counts.map(|counts| counts.settle(&mut edges, options, lines, ticker)).transpose()?.flatten());
    doubts.extend(audited.into_iter().flatten());
    Ok(records.finish(Draft { doubts, ..edges.into_draft() }))
}

/// The notice about the first of the `comments` that may be a row whose first cell, which is no end, starts with `#`.
fn hidden_edge(comments: &[SampleRow], layout: &Layout) -> Option<String> {
    let is_row =
        |row: &&SampleRow| row.width() <= layout.width && layout.ends.iter().all(|&end| !row.cell(end).is_empty());
    let row = comments.iter().find(is_row).filter(|_| layout.has_cell_before_ends())?;
    Some(row.skipped_as_comment())
}

fn half_an_edge(line: &Line<'_>, rows: &Rows, ends: [usize; 2], separator: Separator) -> Error {
    let empty = usize::from(!rows.cell(ends[0]).is_empty());
    let (column, other) = (ends[empty] + 1, excerpt(rows.cell(ends[1 - empty])));
    match (separator, rows.width()) {
        (Separator::Blanks, 1) => line.fault(format_args!(
            "an edge needs two names, but the line is {}; if this is an adjacency list, give --format adjlist",
            excerpt(rows.cell(0))
        )),
        (_, 3..) if column == 1 => line.fault(format_args!(
            "an edge needs two names, but beside {other}, column 1 is empty; if this is an adjacency matrix, give \
             --format matrix"
        )),
        _ => line.fault(format_args!("an edge needs two names, but beside {other}, column {column} is empty")),
    }
}
