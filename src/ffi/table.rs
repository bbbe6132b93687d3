//! The rows that a graph was read from, and an answer as a table.

use std::mem::MaybeUninit;

use libc::c_char;

use super::aliases::{OwnedText, Text};
use super::boundary::{self, Fallible, fill, out_of_range, status, value};
use super::graph::{Contents, cp_graph};
use super::result::cp_result;
use super::status::cp_status;
use super::text::written;
use super::version::CP_ABSENT;
use crate::io::{OutputFile, write_csv};

/// The number of columns of the table that the graph was read from. It is 0 unless the file is a table
/// of edges and was read with cp_reader_set_keep_cells. Columns count from 0.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_column_count(graph: Option<&cp_graph>) -> u32 {
    value(|| Ok(cp_graph::read(graph)?.named.table().map_or(0, |table| table.column_count() as u32)))
}

/// The column of the table that holds one end of each edge, or CP_ABSENT if there is none. `end` is 0
/// for the first end and 1 for the second.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_end_column(graph: Option<&cp_graph>, end: u32) -> u32 {
    value(|| {
        let column = cp_graph::read(graph)?.named.table().and_then(|table| table.ends().get(end as usize).copied());
        Ok(column.map_or(CP_ABSENT, |column| column as u32))
    })
}

/// The column that gives each edge a direction, as Gephi's "Type" does, or CP_ABSENT.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_direction_column(graph: Option<&cp_graph>) -> u32 {
    value(|| {
        let column = cp_graph::read(graph)?.named.table().and_then(|table| table.direction_column());
        Ok(column.map_or(CP_ABSENT, |column| column as u32))
    })
}

/// For each edge, the row of the table that it was read from. Only rows that list an edge are counted,
/// from 0. NULL if no cells were kept. Valid until the graph is freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_rows(graph: Option<&cp_graph>) -> *const u32 {
    value(|| Ok(cp_graph::read(graph)?.named.table().map_or(std::ptr::null(), |table| table.rows().as_ptr())))
}

/// The heading of a column, or "" if it has none. Valid until the graph is freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_heading(graph: Option<&cp_graph>, column: u32) -> *const c_char {
    value(|| cell(&*cp_graph::read(graph)?, 0, column))
}

/// The text in `column` of the row that `edge` was read from. Valid until the graph is freed. The first
/// call takes time and memory for all cells of that column.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_cell(graph: Option<&cp_graph>, edge: u32, column: u32) -> *const c_char {
    value(|| {
        let graph = cp_graph::read(graph)?;
        let count = graph.named.table().map_or(0, |table| table.rows().len());
        if edge as usize >= count {
            return Err(out_of_range("edge with cells", edge, count).into());
        }
        cell(&graph, edge + 1, column)
    })
}

fn cell(graph: &Contents, place: u32, column: u32) -> Fallible<*const c_char> {
    Ok(graph.column(column)?.get(place, "cell")?)
}

/// Writes the packing to a file, whole or not at all, as the command's --csv does: a row for each edge
/// used. If `graph` was read with cp_reader_set_keep_cells, the edge's other cells in the input follow.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_write_csv(
    result: Option<&cp_result>,
    graph: Option<&cp_graph>,
    path: Text<'_>,
) -> cp_status {
    status(|| {
        let (solution, graph) = (cp_result::solution(result)?, cp_graph::read(graph)?);
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| write_csv(out, &graph.named, solution))?)
    })
}

/// Stores what cp_result_write_csv would write in a new string `*text`. Free it with cp_text_free.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_csv(
    result: Option<&cp_result>,
    graph: Option<&cp_graph>,
    text: Option<&mut MaybeUninit<OwnedText>>,
) -> cp_status {
    let render = || {
        let (solution, graph) = (cp_result::solution(result)?, cp_graph::read(graph)?);
        Ok(written(|out| write_csv(out, &graph.named, solution))?)
    };
    status(|| fill(text, "text", render))
}
