//! A solve divided into plain graphs, for callers who spread the work themselves.

use std::mem::MaybeUninit;

use safer_ffi::prelude::repr_c;

use super::boundary::{fill, out_of_range, required, status, value};
use super::findings::packing_from;
use super::graph::cp_graph;
use super::result::cp_result;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;
use super::version::CP_ABSENT;
use crate::{Division, Fork};

/// One solve in pieces: plain graphs that any solver may work on, anywhere and in any order. It only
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
    /// Its best bound so far.
    pub upper_bound: u32,
    /// The piece that it was split from, or CP_ABSENT.
    pub parent: u32,
    /// The number of vertices of its graph.
    pub vertex_count: u32,
    /// The number of edges of its graph.
    pub edge_count: u32,
    /// The part of the work on one component of the reduced input that it is expected to take.
    pub share: f64,
}

/// An edge that splits a graph into two cases: the graph without it, and with it contracted. The
/// maximum of the graph is the larger of theirs. Any edge gives the right answer. It is plain data
/// that may be sent to another machine, and will get no further fields.
#[repr(C)]
pub struct cp_fork {
    /// The two ends of the edge.
    pub edge: [u32; 2],
    /// The part of the work, from 0 to 1, that the case without the edge is expected to take.
    pub share: f64,
}

/// Reduces `graph`, and stores a new division in `*division` whose pieces are the components that are
/// left. It asks for the target of `solver`, which may be NULL; no limit applies.
#[unsafe(no_mangle)]
pub extern "C" fn cp_divide(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    division: Option<&mut MaybeUninit<repr_c::Box<cp_division>>>,
) -> cp_status {
    let divide = || {
        let graph = cp_graph::read(graph)?;
        let division = cp_solver::run(solver, |solver| solver.divide(&graph))?;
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
        })))
    })
}

/// Stores a new copy of the graph of a piece in `*graph`. It is connected, and has no loop. Free it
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
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        Ok(required(division, "division")?.division.report(index as usize, &packing, upper_bound)?)
    })
}

/// Stores in `*fork` an edge whose two cases are both much easier than `graph`, which has an edge
/// and no loop, as a piece has. That takes about as long as the LP does. It uses the target, the seed
/// and the limits of `solver`, which may be NULL; at a limit it settles for any edge.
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
/// Fails if the piece has been split before.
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

/// The best bound for the input so far. It rests on the bounds that were reported.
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
