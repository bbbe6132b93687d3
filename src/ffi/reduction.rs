//! The reduction rules alone, for callers who solve the kernel by other means.

use std::mem::MaybeUninit;

use safer_ffi::prelude::repr_c;

use super::boundary::{fill, required, status, value};
use super::codes::{cp_disjoint, disjoint_code};
use super::findings::{Findings, cp_findings};
use super::graph::cp_graph;
use super::routes::with_chains;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;
use super::version::CP_ABSENT;
use crate::{Constraints, MAX_VERTICES, Reduction};

/// A problem shrunk by all reduction rules: the kernel, which is the graph that they leave, and what is
/// needed to turn its packings into those of the input. The input's maximum number of cycles is
/// cp_reduction_taken plus the kernel's. Under other objectives, input and kernel have the same best
/// values. It never changes, and outlives its input. Free it with cp_reduction_free.
pub struct cp_reduction {
    reduction: Reduction,
    kernel: repr_c::Box<cp_graph>,
    constraints: cp_constraints,
}

/// The options to solve a kernel, or a piece of a cp_division, under. Pass them to
/// cp_solver_set_max_length, cp_solver_set_max_chain and cp_solver_set_disjoint. It is plain data, and
/// will get no further fields.
#[repr(C)]
pub struct cp_constraints {
    /// The most vertices on a cycle, or CP_ABSENT.
    pub max_length: u32,
    /// The most edges on a chain: 10^9 for no cap, or CP_ABSENT for the same cap as `max_length`.
    pub max_chain: u32,
    /// What two cycles may not share.
    pub disjoint: cp_disjoint,
}

impl From<Constraints> for cp_constraints {
    fn from(constraints: Constraints) -> Self {
        Self {
            max_length: constraints.max_length.map_or(CP_ABSENT, u32::from),
            max_chain: constraints.max_chain.map_or(CP_ABSENT, |cap| cap.min(MAX_VERTICES)),
            disjoint: disjoint_code(constraints.disjoint),
        }
    }
}

/// Reduces `graph` in close to linear time, with no length cap and for the graph's own objectives, and
/// stores a new reduction in `*reduction`. Fails if the problem is unbounded, as described at
/// CP_OUTCOME_UNBOUNDED.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduce(
    graph: Option<&cp_graph>,
    reduction: Option<&mut MaybeUninit<repr_c::Box<cp_reduction>>>,
) -> cp_status {
    cp_reduce_under(graph, None, reduction)
}

/// As cp_reduce, with the caps, the cp_disjoint, the objectives and the limits of `solver`, which may
/// be NULL. Fails with CP_ERROR_INTERRUPTED at a stop or a limit on time or work.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduce_under(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    reduction: Option<&mut MaybeUninit<repr_c::Box<cp_reduction>>>,
) -> cp_status {
    let reduce = || {
        let graph = cp_graph::read(graph)?;
        let reduction = cp_solver::run(solver, |solver| solver.reduce(&graph))?;
        let (kernel, constraints) = (cp_graph::boxed(reduction.kernel().try_clone()?), reduction.constraints().into());
        Ok(Box::new(cp_reduction { reduction, kernel, constraints }).into())
    };
    status(|| fill(reduction, "reduction", reduce))
}

/// Frees a reduction and its kernel. Fails only with CP_ERROR_BUSY, while the kernel is being
/// solved, and then frees nothing.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_free(reduction: Option<repr_c::Box<cp_reduction>>) -> cp_status {
    super::boundary::free_if_idle(reduction, |reduction| cp_graph::write(Some(&reduction.kernel)).map(drop))
}

/// The kernel, with vertices and edges numbered anew, and with its own directions, shared vertices,
/// sources, weights and objectives. For the plain problem (see cp_stage_flag) it has no loop, no three
/// parallel edges and no vertex of degree below 3. Later versions may leave a smaller kernel.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_kernel(reduction: Option<&cp_reduction>) -> Option<&cp_graph> {
    value(|| Ok(Some(&*required(reduction, "reduction")?.kernel)))
}

/// The constraints to solve the kernel under. Its length cap may differ from the input's. Counting
/// edge-disjoint cycles becomes counting vertex-disjoint ones, in a kernel with shared vertices.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_constraints(reduction: Option<&cp_reduction>) -> Option<&cp_constraints> {
    value(|| Ok(Some(&required(reduction, "reduction")?.constraints)))
}

/// The number of cycles that the reduction rules have packed themselves, and so are not in the kernel.
/// It is 0 under objectives other than the most cycles.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_taken(reduction: Option<&cp_reduction>) -> u32 {
    value(|| Ok(required(reduction, "reduction")?.reduction.taken()))
}

/// Turns any packing of the kernel, in the arrays that cp_verify_packing takes, into a packing of the
/// input with cp_reduction_taken more cycles. Stores that in a new `*findings`; free them with
/// cp_findings_free. Under objectives other than the most cycles, it leaves out cycles and chains that
/// gain nothing. Fails with CP_ERROR_VERIFICATION if the arrays are no packing of the kernel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_reduction_lift(
    reduction: Option<&cp_reduction>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    findings: Option<&mut MaybeUninit<*mut cp_findings>>,
) -> cp_status {
    let lift = || {
        let reduction = &required(reduction, "reduction")?.reduction;
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { with_chains(reduction.kernel(), cycle_count, cycle_lengths, cycle_vertices) }?;
        Ok(Findings::new(reduction.lift(&packing)?, None, CP_ABSENT).release())
    };
    status(|| fill(findings, "findings", lift))
}
