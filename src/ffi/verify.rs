//! Checking a packing, whoever found it, and writing one for the command to check.

use std::mem::MaybeUninit;

use super::aliases::Text;
use super::boundary::{self, Fallible, array, item, required, status};
use super::findings::packing_from;
use super::graph::{Contents, cp_graph};
use super::result::cp_result;
use super::routes::{self, with_chains};
use super::solver::cp_solver;
use super::status::cp_status;
use crate::graph::{EdgeId, ObjectiveValue, Packing};
use crate::io::{OutputFile, write_solution, write_with_values};
use crate::verify;

/// Checks in linear time that these are cycles of `graph` that meet only at shared vertices, or fails
/// with CP_ERROR_VERIFICATION and names the first faulty one, counting from 1. `cycle_lengths` holds
/// the number of vertices of each cycle, and `cycle_vertices` the vertices in order, one cycle after
/// the other. A cp_result needs no check.
///
/// Chains go in the same arrays, anywhere among the cycles, with their numbers of vertices as lengths:
/// whatever begins at a source is a chain. Error messages number cycles and chains separately.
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

/// As cp_verify_packing, under the caps on cycles and chains and the cp_disjoint of `solver`, which may
/// be NULL.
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
        let packing = unsafe { with_chains(&graph, cycle_count, cycle_lengths, cycle_vertices) }?;
        verify::check_packing_under(&graph, cp_solver::constraints(solver)?, &packing, |vertex| graph.label(vertex))?;
        Ok(())
    })
}

fn values(
    graph: &Contents,
    solver: Option<&cp_solver>,
    packing: &Packing,
    edges: Option<&[EdgeId]>,
) -> Fallible<Vec<ObjectiveValue>> {
    let (constraints, objectives) = (cp_solver::constraints(solver)?, cp_solver::objectives(solver)?);
    Ok(verify::check_value(graph, constraints, &objectives, packing, edges, |vertex| graph.label(vertex))?)
}

/// Checks a packing as cp_verify_packing_under does, and adds up its value in one objective.
/// `objective` is an index from 0 into the objectives of `solver`, or if it has none, of `graph`. The
/// value is `*units` times ten to the power of minus `*decimals`.
///
/// `edges` holds the id of each edge used, in the order of `cycle_vertices`, and is checked too. A
/// chain has one edge fewer than it has vertices. If `edges` is NULL, the best of any parallel edges
/// are used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_packing_value(
    graph: Option<&cp_graph>,
    solver: Option<&cp_solver>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    edges: *const u32,
    objective: u32,
    units: Option<&mut MaybeUninit<i64>>,
    decimals: Option<&mut MaybeUninit<u32>>,
) -> cp_status {
    status(|| {
        let (graph, units, decimals) =
            (cp_graph::read(graph)?, required(units, "units")?, required(decimals, "decimals")?);
        // SAFETY: the caller passes the arrays of a packing.
        let listed = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        // SAFETY: the caller passes an edge for each step.
        let edges = (!edges.is_null()).then(|| unsafe { array(edges, routes::edge_count(&graph, &listed), "edges") });
        let edges = edges.transpose()?.map(|edges| routes::sorted_edges(&graph, &listed, edges));
        let values = values(&graph, solver, &routes::sorted(&graph, &listed), edges.as_deref())?;
        let value = item(&values, objective, "objective")?.value;
        units.write(value.units());
        decimals.write(value.decimals());
        Ok(())
    })
}

/// Writes the packing to a file, whole or not at all, as the command prints it and as `cyclepack
/// verify` reads it: the count, then one cycle a line in the vertex names of `graph`, and then any
/// chains and values.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_write(result: Option<&cp_result>, graph: Option<&cp_graph>, path: Text<'_>) -> cp_status {
    status(|| {
        let (solution, graph) = (cp_result::solution(result)?, cp_graph::read(graph)?);
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| write_solution(out, &graph.named, solution))?)
    })
}

/// As cp_result_write, for a packing that is not in a cp_result. It is passed and checked as in
/// cp_verify_packing.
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

/// As cp_packing_write, but checks the packing as cp_verify_packing_under does, and writes the values
/// that cp_packing_value gives for `solver`.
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
        let packing = unsafe { with_chains(&graph, cycle_count, cycle_lengths, cycle_vertices) }?;
        let values = values(&graph, solver, &packing, None)?;
        let values = match &values[..] {
            [only] if only.objective.name() == "cycles" => &[],
            others => others,
        };
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| {
            write_with_values(out, &graph.named, &packing, values)
        })?)
    })
}
