//! Checking a packing, whoever found it, and writing one for the command to check.

use super::aliases::Text;
use super::boundary::{self, status};
use super::findings::packing_from;
use super::graph::cp_graph;
use super::result::cp_result;
use super::status::cp_status;
use crate::io::{OutputFile, write_packing};
use crate::verify;

/// Checks in linear time that these are vertex-disjoint cycles of `graph`, or fails with
/// CP_ERROR_VERIFICATION and names the first that is not, counting from 1. `cycle_vertices` holds
/// the vertices of each cycle in order, one cycle after the other. A cp_result needs no check.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_verify_packing(
    graph: Option<&cp_graph>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
) -> cp_status {
    status(|| {
        let graph = cp_graph::read(graph)?;
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        Ok(verify::check_packing(&graph, &packing, |vertex| graph.label(vertex))?)
    })
}

/// Writes the packing to a file, whole or not at all, as the command prints it and as `cyclepack
/// verify` reads it: the count, then one cycle a line, in the vertex names of `graph`.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_write(result: Option<&cp_result>, graph: Option<&cp_graph>, path: Text<'_>) -> cp_status {
    status(|| {
        let (packing, graph) = (cp_result::solution(result)?.packing(), cp_graph::read(graph)?);
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| write_packing(out, &graph.named, packing))?)
    })
}

/// As cp_result_write, for cycles from anywhere. They are given to, and checked by, cp_verify_packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_packing_write(
    graph: Option<&cp_graph>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    path: Text<'_>,
) -> cp_status {
    status(|| {
        let graph = cp_graph::read(graph)?;
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        verify::check_packing(&graph, &packing, |vertex| graph.label(vertex))?;
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| write_packing(out, &graph.named, &packing))?)
    })
}
