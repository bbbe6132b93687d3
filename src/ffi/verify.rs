//! Checking a packing, whoever found it, and writing one for the command to check.

use super::aliases::Text;
use super::boundary::{self, Fallible, status};
use super::findings::packing_from;
use super::graph::{Contents, cp_graph};
use super::result::cp_result;
use super::solver::cp_solver;
use super::status::cp_status;
use crate::graph::Packing;
use crate::io::{OutputFile, write_packing};
use crate::verify;

/// Checks in linear time that these are cycles of `graph` that share no vertex but shared ones, or
/// fails with CP_ERROR_VERIFICATION and names the first that is not, counting from 1. `cycle_vertices`
/// holds the vertices of each cycle in order, one cycle after the other. A cp_result needs no check.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_verify_packing(
    graph: Option<&cp_graph>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
) -> cp_status {
    // SAFETY: the caller passes the arrays of a packing.
    unsafe { cp_verify_packing_under(graph, None, cycle_count, cycle_lengths, cycle_vertices) }
}

/// As cp_verify_packing, under the length cap and the cp_disjoint of `solver`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_verify_packing_under(
    graph: Option<&cp_graph>,
    solver: Option<&cp_solver>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
) -> cp_status {
    status(|| {
        let graph = cp_graph::read(graph)?;
        // SAFETY: the caller passes the arrays of a packing.
        check(&graph, solver, &unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?)
    })
}

fn check(graph: &Contents, solver: Option<&cp_solver>, packing: &Packing) -> Fallible {
    verify::check_packing_under(graph, cp_solver::constraints(solver)?, packing, |vertex| graph.label(vertex))?;
    Ok(())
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
    // SAFETY: the caller passes the arrays of a packing.
    unsafe { cp_packing_write_under(graph, None, cycle_count, cycle_lengths, cycle_vertices, path) }
}

/// As cp_packing_write, with the check of cp_verify_packing_under.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_packing_write_under(
    graph: Option<&cp_graph>,
    solver: Option<&cp_solver>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    path: Text<'_>,
) -> cp_status {
    status(|| {
        let graph = cp_graph::read(graph)?;
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        check(&graph, solver, &packing)?;
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| write_packing(out, &graph.named, &packing))?)
    })
}
