//! Tells SIF, which has no mark of its own, from a table of edges.

use rustc_hash::FxHashSet;

use super::columns::{Evidence, is_value, relation_in_middle};
use super::headings::{has_known_headings, likely_ends};
use super::rows::{LONG_SAMPLE_ROWS, SampleRow};
use crate::error::Result;
use crate::io::formats::sif;
use crate::io::text::lines::{Lines, SAMPLE_BYTES, Sample, fields};

/// Whether the lines have a relation in second place. If the file `is_called_sif`, it is enough
/// that they may have.
pub(crate) fn is_sif(lines: &mut Lines<'_>, sample: &Sample, is_called_sif: bool) -> Result<bool> {
    if !is_called_sif
        && sample
            .iter()
            .all(|line| fields(line).nth(2).is_none_or(is_value) && fields(line).nth(1).is_none_or(is_value))
    {
        return Ok(false);
    }
    let has_tabs = sample.iter().any(|line| line.trim_ascii().contains(&b'\t'));
    let mut rows = lines.peek(|lines| first_rows(lines, has_tabs))?;
    let (all, has_pairs) = (rows.len(), rows.iter().any(|row| row.width() == 2));
    rows.retain(|row| row.width() > 2);
    let relations: FxHashSet<_> = rows.iter().map(|row| row.cell(1)).collect();
    let names: FxHashSet<_> = rows.iter().flat_map(|row| row.iter().take(1).chain(row.iter().skip(2))).collect();
    if rows.first().is_some_and(|first| has_known_headings(first.iter()) || likely_ends(first.iter()).is_some()) {
        return Ok(false);
    }
    if is_called_sif {
        return Ok(
            (!has_pairs || 2 * rows.len() > all) && 2 * relations.intersection(&names).count() <= relations.len()
        );
    }
    // The same number of further cells in each row are attributes, and quotes belong to tables.
    let has_attributes = rows.len() > 1 && rows.iter().all(|row| row.width() > 3 && row.width() == rows[0].width())
        || rows.iter().any(|row| row.iter().skip(3).any(is_value) && !is_value(row.cell(0)));
    let has_quotes =
        names.iter().any(|name| matches!(name, [b'"' | b'(' | b'{' | b'#' | b'%', ..] | [.., b',' | b';']));
    Ok(!has_pairs
        && !has_attributes
        && !has_quotes
        && relations.is_disjoint(&names)
        && relation_in_middle(&rows, 0) == Evidence::Strong)
}

fn first_rows(lines: &mut Lines<'_>, has_tabs: bool) -> Result<Vec<SampleRow>> {
    let mut rows = Vec::new();
    while rows.len() < LONG_SAMPLE_ROWS
        && let Some(line) = lines.next()?
    {
        let cells: Vec<_> =
            sif::words(&line, has_tabs).take(16).map(|word| word[..word.len().min(SAMPLE_BYTES)].to_vec()).collect();
        rows.extend((!cells.is_empty()).then_some(SampleRow { cells, number: line.number, quoted: false }));
    }
    Ok(rows)
}
