//! Tells the format from the content.
//!
//! Nearly any text is a valid edge list, so that is the last resort: every format with a mark of
//! its own goes first, and files that are plainly something else are refused by name.

mod detected;
mod foreign;
mod metis_or_edges;

pub(super) use detected::Detected;

use super::{Format, ReadOptions};
use crate::error::Result;
use crate::io::formats::table::Separator;
use crate::io::formats::{graph6, matrix_market, pace, sparse6};
use crate::io::text::lines::{Lines, fields};
use crate::io::text::{edge_lines, numbers};

pub(super) fn format(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Detected> {
    // A pipe of graph6 lines must not be asked for more than its first.
    for detect in [by_first_line, by_problem_line] {
        if let Some(format) = lines.peek(detect)? {
            return Ok(format.into());
        }
    }
    let sample = lines.sample()?;
    if let Some(cause) = foreign::describe(&sample, options.columns.is_some()) {
        return Err(lines.fault(cause));
    }
    if options.columns.is_none()
        && options.header.is_none()
        && let Some(detected) = metis_or_edges::metis(lines)?
    {
        return Ok(detected);
    }
    match Separator::detect(&sample) {
        Ok(Separator::Blanks) => Ok(Format::EdgeList.into()),
        Ok(Separator::Byte(b'\t')) => Ok(Format::Tsv.into()),
        Ok(Separator::Byte(_)) => Ok(Format::Csv.into()),
        Err(mark) => Err(lines.fault(format_args!(
            "the names may be separated by blanks or by '{}'; give --format edgelist or --format csv",
            char::from(mark)
        ))),
    }
}

/// The formats that the opening comments or the first line after them give away.
fn by_first_line(lines: &mut Lines<'_>) -> Result<Option<Format>> {
    let (mut banner, mut sizes_in_comment) = (false, false);
    while let Some(line) = lines.next()? {
        let text = line.text;
        if matrix_market::is_dense(text) {
            return Ok(Some(Format::MatrixMarket));
        }
        if edge_lines::konect_kind(text).is_some() {
            let commas = lines.sample()?.last().is_some_and(|line| fields(line).count() == 1 && line.contains(&b','));
            return Ok((!commas).then_some(Format::EdgeList));
        }
        banner |= matrix_market::banner(text).is_some();
        sizes_in_comment |= text.strip_prefix(b"%").and_then(matrix_market::sizes).is_some();
        if edge_lines::is_comment(text) {
            continue;
        }
        if banner {
            // Some collections comment out the size line, which leaves an edge list.
            let square = matrix_market::sizes(text).is_some_and(|[rows, columns, _]| rows == columns);
            return Ok(Some(if sizes_in_comment && !square { Format::EdgeList } else { Format::MatrixMarket }));
        }
        let sparse = text.starts_with(b">>sparse6<<") || sparse6::is_graph(text);
        let dense = text.starts_with(b">>graph6<<") || graph6::is_graph(text);
        return Ok(if sparse { Some(Format::Sparse6) } else { dense.then_some(Format::Graph6) });
    }
    Ok(banner.then_some(Format::MatrixMarket))
}

/// PACE and DIMACS, whose `p` line may follow any number of comments. But `c`, `p` and `e` are
/// also names, so an unknown word in the `p` line needs the next line to agree.
fn by_problem_line(lines: &mut Lines<'_>) -> Result<Option<Format>> {
    let mut comments = pace::Comments::default();
    // After the `p` line: the format that its word stands for, if that is known.
    let mut presumed: Option<Option<Format>> = None;
    while let Some(line) = lines.next()? {
        if comments.include(&line) {
            continue;
        }
        let words: Vec<_> = fields(line.text).take(4).collect();
        let is_number = |word: &&[u8]| numbers::whole(word).is_some();
        match (presumed, &words[..]) {
            (None, [b"p" | b"P", b"cnf" | b"wcnf" | b"hs" | b"hg", _, _, ..]) if pace::problem(line.text).is_some() => {
                return Err(line.fault("this file holds a formula or a hypergraph, not a graph"));
            }
            (None, [b"p" | b"P", b"edge" | b"edges" | b"col" | b"sp", _, ..]) => presumed = Some(Some(Format::Dimacs)),
            (None, [b"p" | b"P", b"tw", _, ..]) => presumed = Some(Some(Format::Pace)),
            (None, _) if pace::problem(line.text).is_some() => presumed = Some(None),
            (None, _) => return Ok(None),
            (Some(_), [first, second, ..]) if is_number(first) && is_number(second) => return Ok(Some(Format::Pace)),
            (Some(_), [b"e" | b"a" | b"n", first, second, ..]) if is_number(first) && is_number(second) => {
                return Ok(Some(Format::Dimacs));
            }
            (Some(format), [_, _, _, ..]) => return Ok(format),
            (Some(format), _) => return Ok(format.or(Some(Format::Pace))),
        }
    }
    Ok(presumed.map(|format| format.unwrap_or(Format::Pace)))
}
