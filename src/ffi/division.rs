//! A solve divided into smaller problems, for callers who spread the work themselves.

use std::mem::MaybeUninit;

use safer_ffi::prelude::repr_c;

use super::boundary::{array, fill, out_of_range, required, status, value};
use super::graph::cp_graph;
use super::reduction::cp_constraints;
use super::result::cp_result;
use super::routes::with_chains;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;
use super::version::CP_ABSENT;
use crate::{Division, Fork, Graph, Result, Solver};

/// One solve in pieces: smaller problems that any solver may work on, anywhere and in any order. It only
/// keeps the books, in about linear time for each call. The question is answered once no piece is
/// open. One thread at a time may use it. It outlives its graph and solver; free it with
/// cp_division_free.
pub struct cp_division {
    division: Division,
    piece: Option<cp_piece>,
}

/// What is known of one piece of a division, and what is asked of it.
#[repr(C)]
pub struct cp_piece {
    /// The size of this struct in the running library.
    pub size: u32,
    /// Whether solving it could still change the answer. A piece that is closed stays so.
    pub is_open: bool,
    /// Whether it has been split. It may still be solved as a whole, and whichever ends first counts.
    pub is_split: bool,
    /// The number of cycles to ask for, or CP_ABSENT to ask for the maximum. Other reports can change it.
    pub target: u32,
    /// The size of its best packing so far.
    pub count: u32,
    /// Its best bound so far on that size. Under objectives it is CP_ABSENT.
    pub upper_bound: u32,
    /// The piece that it was split from, or CP_ABSENT.
    pub parent: u32,
    /// The number of vertices of its graph.
    pub vertex_count: u32,
    /// The number of edges of its graph.
    pub edge_count: u32,
    /// The part of the work on one component of the reduced input that it is expected to take.
    pub share: f64,
    /// What its graph is to be solved under. They may differ from those of the input.
    pub constraints: cp_constraints,
    /// Whether any of its edges can be a fork. Where undirected cycles are counted, that takes two ends
    /// that are not shared.
    pub can_split: bool,
    /// Whether it has a `cutoff`, which only objectives give it.
    pub has_cutoff: bool,
    /// The cutoff to ask for; see cp_solver_set_cutoff. Other reports can change it.
    pub cutoff: i64,
    /// The value of its best packing so far in the first objective of its graph, in units.
    pub value: i64,
    /// Its best bound on that.
    pub bound: i64,
}

/// An edge that splits a graph into two cases: one without it, and one for the packings that use it. The
/// best packing of the graph is the better of theirs, whatever the edge. It is plain data
/// that may be sent to another machine, and will get no further fields.
#[repr(C)]
pub struct cp_fork {
    /// The two ends of the edge, an arc's tail first.
    pub edge: [u32; 2],
    /// The part of the work, from 0 to 1, that the case without the edge is expected to take.
    pub share: f64,
}

/// Reduces `graph`, and stores a new division in `*division` whose pieces are the components that are
/// left. It asks for the problem and the target of `solver`, which may be NULL; no limit applies.
#[unsafe(no_mangle)]
pub extern "C" fn cp_divide(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    division: Option<&mut MaybeUninit<repr_c::Box<cp_division>>>,
) -> cp_status {
    divide_by(graph, solver, division, |solver, graph| solver.divide(graph))
}

/// As cp_divide, under the limits of `solver`. Fails with CP_ERROR_INTERRUPTED at a stop or a limit on
/// time or work.
#[unsafe(no_mangle)]
pub extern "C" fn cp_divide_limited(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    division: Option<&mut MaybeUninit<repr_c::Box<cp_division>>>,
) -> cp_status {
    divide_by(graph, solver, division, Solver::divide_limited)
}

fn divide_by(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    division: Option<&mut MaybeUninit<repr_c::Box<cp_division>>>,
    call: fn(&mut Solver, &Graph) -> Result<Division>,
) -> cp_status {
    let divide = || {
        let graph = cp_graph::read(graph)?;
        let division = cp_solver::run(solver, |solver| call(solver, &graph))?;
        Ok(Box::new(cp_division { division, piece: None }).into())
    };
    status(|| fill(division, "division", divide))
}

/// Frees a division.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_free(division: Option<repr_c::Box<cp_division>>) {
    drop(division);
}

/// The number of pieces so far, closed ones included. They are numbered from 0, and splitting adds more.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_piece_count(division: Option<&cp_division>) -> u32 {
    value(|| Ok(required(division, "division")?.division.piece_count() as u32))
}

/// A piece as it stands now. The pointer is valid until this is called again for the division.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_piece(division: Option<&mut cp_division>, index: u32) -> Option<&cp_piece> {
    value(|| {
        let cp_division { division, piece } = required(division, "division")?;
        let own = division.piece(index as usize).ok_or_else(|| out_of_range("piece", index, division.piece_count()))?;
        Ok(Some(&*piece.insert(cp_piece {
            size: size_of::<cp_piece>() as u32,
            is_open: own.is_open,
            is_split: own.is_split,
            target: own.target.unwrap_or(CP_ABSENT),
            count: own.count,
            upper_bound: own.upper_bound,
            parent: own.parent.map_or(CP_ABSENT, |parent| parent as u32),
            vertex_count: own.vertex_count,
            edge_count: own.edge_count,
            share: own.share,
            constraints: own.constraints.into(),
            can_split: own.can_split,
            has_cutoff: own.cutoff.is_some(),
            cutoff: own.cutoff.unwrap_or(0),
            value: own.value,
            bound: own.bound,
        })))
    })
}

/// Stores a new copy of the graph of a piece in `*graph`, with its own directions, shared vertices,
/// sources, weights and objectives. It is connected. Where only cycles count, it has no loop. Free it
/// with cp_graph_free.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_graph(
    division: Option<&cp_division>,
    index: u32,
    graph: Option<&mut MaybeUninit<repr_c::Box<cp_graph>>>,
) -> cp_status {
    let copy = || Ok(cp_graph::boxed(required(division, "division")?.division.graph(index as usize)?));
    status(|| fill(graph, "graph", copy))
}

/// Takes in a packing of a piece's graph, given as to cp_verify_packing, and a bound for it or
/// CP_ABSENT. Both may be poor, late or repeated. Fails with CP_ERROR_VERIFICATION if the cycles
/// are no packing, or if the bound is below a known packing; nothing changes then. Otherwise the bound
/// is believed. If the packing is above an earlier bound, that was wrong: this call fails in the same
/// way, and so does every later cp_division_result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_division_report(
    division: Option<&mut cp_division>,
    index: u32,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    upper_bound: u32,
) -> cp_status {
    status(|| {
        let (division, index) = (&mut required(division, "division")?.division, index as usize);
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { with_chains(division.graph_of(index)?, cycle_count, cycle_lengths, cycle_vertices) }?;
        Ok(division.report(index, &packing, upper_bound)?)
    })
}

/// As cp_division_report, for a piece with objectives, whose bound on the cycles is of no use. `bounds` has
/// the bound_units of its first `bound_count` objectives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_division_report_values(
    division: Option<&mut cp_division>,
    index: u32,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    bounds: *const i64,
    bound_count: u32,
) -> cp_status {
    status(|| {
        let (division, index) = (&mut required(division, "division")?.division, index as usize);
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { with_chains(division.graph_of(index)?, cycle_count, cycle_lengths, cycle_vertices) }?;
        // SAFETY: the caller passes so many bounds.
        Ok(division.report_values(index, &packing, unsafe { array(bounds, bound_count as usize, "bounds") }?)?)
    })
}

/// Stores in `*fork` an edge whose two cases are both much easier than `graph`, which is that of a
/// piece that can be split. That takes about as long as the LP does. It uses the problem, the target or
/// cutoff, the seed and the limits of `solver`, which may be NULL; at a limit it settles for any edge.
#[unsafe(no_mangle)]
pub extern "C" fn cp_choose_fork(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    fork: Option<&mut MaybeUninit<cp_fork>>,
) -> cp_status {
    let choose = || {
        let graph = cp_graph::read(graph)?;
        let Fork { edge, share } = cp_solver::run(solver, |solver| solver.choose_fork(&graph))?;
        Ok(cp_fork { edge, share })
    };
    status(|| fill(fork, "fork", choose))
}

/// Splits a piece on an edge of its graph, and adds the pieces of both cases, which may be none.
/// Fails if the piece has been split before, or if the edge has no two cases; see cp_piece.can_split.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_split(
    division: Option<&mut cp_division>,
    index: u32,
    fork: Option<&cp_fork>,
) -> cp_status {
    status(|| {
        let &cp_fork { edge, share } = required(fork, "fork")?;
        Ok(required(division, "division")?.division.split(index as usize, &Fork { edge, share })?)
    })
}

/// The size of the best packing of the input so far.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_count(division: Option<&cp_division>) -> u32 {
    value(|| Ok(required(division, "division")?.division.count()))
}

/// The best bound for the input so far. It rests on the bounds that were reported. It is CP_ABSENT
/// under objectives, whose bounds cp_division_result has.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_upper_bound(division: Option<&cp_division>) -> u32 {
    value(|| Ok(required(division, "division")?.division.upper_bound()))
}

/// Stores the best packing of the input and its bound in a new `*result`. While the question is open,
/// the outcome is CP_OUTCOME_STOPPED. Fails with CP_ERROR_VERIFICATION if a reported bound has turned
/// out to be wrong.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_result(
    division: Option<&cp_division>,
    result: Option<&mut MaybeUninit<repr_c::Box<cp_result>>>,
) -> cp_status {
    let combine = || Ok(cp_result::boxed(required(division, "division")?.division.solution()?));
    status(|| fill(result, "result", combine))
}
