//! CSV and TSV, and edge lists with headings: a row an edge, its ends in two of the columns.

mod headings;
mod layout;
mod rows;
mod separator;

pub(super) use headings::has_known_headings;
pub(crate) use separator::Separator;

use self::layout::Layout;
use self::rows::Rows;
use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, NamedEdges};
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::numbers;

pub(crate) fn read_csv(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let separator = Separator::of_csv(&lines.sample()?);
    read(lines, options, separator)
}

pub(crate) fn read_tsv(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    read(lines, options, Separator::Byte(b'\t'))
}

pub(super) fn read_words(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    read(lines, options, Separator::Blanks)
}

fn read(lines: &mut Lines<'_>, options: &ReadOptions, separator: Separator) -> Result<Draft> {
    let (mut rows, mut edges) = (Rows::new(separator), NamedEdges::new(lines)?);
    let sample = lines.peek(|lines| rows.sample(lines))?;
    let layout = Layout::find(&sample, separator, options).map_err(|cause| lines.fault(cause))?;
    for _ in 0..layout.skipped {
        rows.next(lines)?;
    }
    rows.below_headings = layout.headings.is_some();
    let (mut set_aside, mut stray) = (usize::from(layout.doubtful), None);
    let headings = layout.headings.as_ref().map(|[first, second]| [&first[..], &second[..]]);
    loop {
        if let (Separator::Byte(byte), [0, 1]) = (separator, layout.ends) {
            numbers::take_pairs(lines, b"", byte, |u, v| edges.add_numbers(u, v));
        }
        if !rows.next(lines)? {
            break;
        }
        let (ends, line) = ([rows.cell(layout.ends[0]), rows.cell(layout.ends[1])], lines.at(rows.number));
        if let Some(empty) = ends.iter().position(|end| end.is_empty()) {
            let (column, other) = (layout.ends[empty] + 1, excerpt(ends[1 - empty]));
            return Err(
                line.fault(format_args!("an edge needs two names, but beside {other}, column {column} is empty"))
            );
        }
        // A name that was cut in two pushes a word past the headings.
        let beyond = rows.cell(layout.width);
        if !matches!(beyond, [] | [b'{', ..])
            && stray.is_none()
            && options.columns.is_none()
            && !numbers::is_numeric(beyond)
        {
            let cause =
                format!("{} stands past the last heading; a name with a separator in it needs quotes", excerpt(beyond));
            if separator != Separator::Blanks && !layout.doubtful {
                return Err(line.fault(format_args!("{cause}, and --columns reads the rows as they are")));
            }
            stray = Some(format!("on line {}, {cause}", rows.number));
        }
        if Some(ends) == headings && !layout.doubtful && options.header.is_none() {
            set_aside += 1;
        } else {
            edges.add(&line, ends)?;
        }
    }
    // Rows that look like headings, as in joined files, are edges after all if they touch the
    // graph. So taking them for headings never costs a cycle that the other rows are part of.
    if let Some(ends) = headings.filter(|ends| ends.iter().any(|name| edges.has_vertex(name))) {
        (0..set_aside).try_for_each(|_| edges.add(&lines.at(rows.number), ends))?;
    }
    Ok(Draft { doubts: layout.guess.into_iter().chain(stray).collect(), ..edges.into_draft() })
}
