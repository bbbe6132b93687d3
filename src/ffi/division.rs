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

/// One solve, divided into pieces: smaller problems that any solver may work on, anywhere and in any
/// order. The division solves nothing itself. It combines the answers that you report, in about linear
/// time for each call, and the solve is finished once no piece is open (cp_piece.is_open). One thread
/// at a time may use it. It outlives its graph and solver; free it with cp_division_free.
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
    /// Whether cp_division_split has split it. It may still be solved as a whole: either its own answer
    /// or those of its new pieces will close it, whichever come first.
    pub is_split: bool,
    /// The target to solve it with, or CP_ABSENT for the maximum. Later reports can change it.
    pub target: u32,
    /// The size of its best packing so far.
    pub count: u32,
    /// The best bound so far on `count`. CP_ABSENT under objectives other than the most cycles.
    pub upper_bound: u32,
    /// The piece that it was split from, or CP_ABSENT.
    pub parent: u32,
    /// The number of vertices of its graph.
    pub vertex_count: u32,
    /// The number of edges of its graph.
    pub edge_count: u32,
    /// Its expected part, from 0 to 1, of the work on the first piece that it descends from. That is 1
    /// for a piece with no parent.
    pub share: f64,
    /// The constraints to solve its graph under. They may differ from those of the input.
    pub constraints: cp_constraints,
    /// Whether it has an edge that can serve as a cp_fork. Where undirected cycles are counted, neither
    /// end of that edge may be shared.
    pub can_split: bool,
    /// Whether `cutoff` is set. That happens only under objectives other than the most cycles.
    pub has_cutoff: bool,
    /// The cutoff to solve it with; see cp_solver_set_cutoff. Later reports can change it.
    pub cutoff: i64,
    /// The value of its best packing so far in its graph's first objective, as in
    /// cp_objective.value_units.
    pub value: i64,
    /// The best bound so far on `value`.
    pub bound: i64,
}

/// An edge to branch on. It splits a graph into two cases: the packings without the edge, and those
/// that use it. Whichever edge is chosen, the better of the two cases gives the best packing of the
/// graph. It is plain data that may be sent to another machine, and will get no further fields.
#[repr(C)]
pub struct cp_fork {
    /// The two ends of the edge, an arc's tail first.
    pub edge: [u32; 2],
    /// The part of the work, from 0 to 1, that the case without the edge is expected to take.
    pub share: f64,
}

/// Reduces `graph`, and stores a new division in `*division` whose pieces are the components that are
/// left. It takes the caps, the cp_disjoint, the objectives and the target from `solver`, which may be
/// NULL. The solver's limits do not apply.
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

/// Records a packing of a piece's graph, in the arrays that cp_verify_packing takes, and an upper bound
/// for that graph or CP_ABSENT. A report need not be optimal, and may come late or twice.
///
/// Fails with CP_ERROR_VERIFICATION if the cycles are no packing, or if the bound is below a known
/// packing; nothing changes then. Otherwise the bound is believed. If the packing exceeds a bound that
/// was reported earlier, that bound was wrong: this call fails with CP_ERROR_VERIFICATION, and so does
/// every later cp_division_result.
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

/// As cp_division_report, for objectives other than the most cycles, under which that function ignores
/// its bound. `bounds` holds cp_objective.bound_units for the piece's first `bound_count` objectives.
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

/// Chooses an edge for cp_division_split, and stores it in `*fork`. It seeks one whose two cases are
/// both much easier than `graph`, which must be the graph of a piece that can be split. That takes
/// about as long as solving the cycle LP (see cp_fractional). It uses the caps, cp_disjoint,
/// objectives, target or cutoff, seed and limits of `solver`, which may be NULL. At a limit it does not
/// fail, but may give a poor edge.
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

/// Splits a piece on an edge of its graph. Both cases are reduced, and the components that are left, if
/// any, become new pieces. Fails if the piece has been split before, or if the edge cannot serve as a
/// fork; see cp_piece.can_split.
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

/// The best bound for the input so far. It relies on the bounds that were reported. Under objectives
/// other than the most cycles it is CP_ABSENT; read their bounds from cp_division_result.
#[unsafe(no_mangle)]
pub extern "C" fn cp_division_upper_bound(division: Option<&cp_division>) -> u32 {
    value(|| Ok(required(division, "division")?.division.upper_bound()))
}

/// Stores the best packing of the input and its bound in a new `*result`. Until the solve is finished,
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
