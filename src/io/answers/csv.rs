//! A solution as a table, with one row for each edge that it uses, or in a want list for each item that is traded.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::legs::{self, Leg};
use crate::io::NamedGraph;
use crate::io::named::Table;
use crate::io::text::words::write_number;
use crate::runtime::List;
use crate::solve::Solution;

pub(super) const HEADINGS: [&str; 5] = ["kind", "number", "from", "to", "edge"];
/// The last column for a want list: the ids of a row's edges after the first, with blanks between them.
pub(super) const VIA: &str = "via";

/// Writes `solution` as the command's `--csv` does, with the other cells of each edge's row if `named` has [kept](NamedGraph::table)
/// them. Fails if it is no solution of `named`. It makes many small writes, so `out` should have a buffer.
pub fn write_csv(out: &mut impl Write, named: &NamedGraph, solution: &Solution) -> io::Result<()> {
    legs::check_edges(named, solution)?;
    let rows = || legs::routes(solution).flat_map(|(route, edges)| legs::legs(named, route, edges));
    let (no_table, has_via) = (Table::default(), legs::is_want_list(named));
    let table = named.table().unwrap_or(&no_table);
    let others: List<usize> = (0..table.column_count()).filter(|column| !table.ends().contains(column)).collect();
    let (headings, name) = (headings(table, &others), |v| named.name(v).unwrap_or_default());
    // Excel takes a file for UTF-8 only if it has this mark, which other programs may stumble over.
    let is_ascii = |leg: Leg<'_>| {
        leg.ends().iter().all(|&end| name(end).is_ascii())
            && others.iter().all(|&column| leg.cell(named, column).is_ascii())
    };
    if !headings.iter().all(|heading| heading.is_ascii()) || !rows().all(is_ascii) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    out.write_all(HEADINGS.join(",").as_bytes())?;
    headings.iter().map(String::as_str).chain(has_via.then_some(VIA)).try_for_each(|own| write_cell(out, own))?;
    for leg in rows() {
        out.write_all(if leg.route.is_chain { b"\nchain," } else { b"\ncycle," })?;
        write_number(out, leg.route.number)?;
        leg.ends().iter().try_for_each(|&end| write_cell(out, &name(end)))?;
        out.write_all(b",")?;
        write_number(out, leg.first_edge())?;
        others.iter().try_for_each(|&column| write_cell(out, &leg.cell(named, column)))?;
        if has_via {
            out.write_all(b",")?;
            for (index, edge) in leg.further_edges().enumerate() {
                write!(out, "{}{edge}", if index == 0 { "" } else { " " })?;
            }
        }
    }
    out.write_all(b"\n")
}

/// A heading of its own for each of the `columns`. A second `kind` becomes `kind.1`, as in pandas.
fn headings(table: &Table, columns: &[usize]) -> Vec<String> {
    let mut repeats: FxHashMap<String, u32> = HEADINGS.iter().map(|&heading| (heading.into(), 0)).collect();
    let distinct = |&column: &usize| {
        let given = table.heading(column);
        let mut heading = if given.is_empty() { format!("column {}", column + 1) } else { given.into() };
        while let Some(count) = repeats.get_mut(&heading) {
            *count += 1;
            heading = format!("{heading}.{count}");
        }
        repeats.insert(heading.clone(), 0);
        heading
    };
    columns.iter().map(distinct).collect()
}

/// Whether a spreadsheet would compute `text`, or `text` looks like one that has been given an apostrophe for that reason.
fn is_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_number = |text: &str| text.parse::<f64>().is_ok() && text.ends_with(|last: char| last.is_ascii_digit());
    let is_negative = text.starts_with('-') && is_number(text);
    (bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@'])) && !is_negative
}

/// Writes a comma, and `text` so that it stays text.
fn write_cell(out: &mut impl Write, text: &str) -> io::Result<()> {
    let guard = if is_formula(text) { "'" } else { "" };
    let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if text.contains([',', ';', '\t', '"', '\n', '\r']) || text.trim() != text || has_leading_zero {
        write!(out, ",\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        write!(out, ",{guard}{text}")
    }
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}
