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

/// A problem shrunk by all reduction rules, with the way back. The most disjoint cycles in the input
/// are cp_reduction_taken plus the most in the kernel; under objectives, the best values of the two are
/// equal. It never changes, and outlives its input. Free it with cp_reduction_free.
pub struct cp_reduction {
    reduction: Reduction,
    kernel: repr_c::Box<cp_graph>,
    constraints: cp_constraints,
}

/// What a kernel or a piece is to be solved under, each as the cp_solver_set function of its name takes it.
/// It is plain data, and will get no further fields.
#[repr(C)]
pub struct cp_constraints {
    /// The most vertices on a cycle, or CP_ABSENT.
    pub max_length: u32,
    /// The most edges on a chain.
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

/// Reduces `graph` in close to linear time, with no cap and for its own objectives, and stores a new
/// reduction in `*reduction`. Fails if shared vertices alone make a cycle that can be taken without end.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduce(
    graph: Option<&cp_graph>,
    reduction: Option<&mut MaybeUninit<repr_c::Box<cp_reduction>>>,
) -> cp_status {
    cp_reduce_under(graph, None, reduction)
}

/// The same for the problem of `solver`, which may be NULL, and under its limits. Fails with
/// CP_ERROR_INTERRUPTED at a stop or a limit on time or work.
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

/// What is left, with vertices and edges numbered anew, and with its own directions, shared vertices,
/// sources, weights and objectives. For the plain problem it has no loop, no three parallel edges and no
/// vertex of degree below 3. Later versions may leave less.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_kernel(reduction: Option<&cp_reduction>) -> Option<&cp_graph> {
    value(|| Ok(Some(&*required(reduction, "reduction")?.kernel)))
}

/// What the kernel is to be solved under. Its cap may differ from the input's, and where edge-disjoint
/// cycles are counted, the kernel asks for disjoint vertices and has shared ones.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_constraints(reduction: Option<&cp_reduction>) -> Option<&cp_constraints> {
    value(|| Ok(Some(&required(reduction, "reduction")?.constraints)))
}

/// The number of cycles that the rules have packed. Under objectives they pack none.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_taken(reduction: Option<&cp_reduction>) -> u32 {
    value(|| Ok(required(reduction, "reduction")?.reduction.taken()))
}

/// Turns any packing of the kernel, given as to cp_verify_packing, into one of the input with
/// cp_reduction_taken more cycles, and stores those in a new `*findings`. Fails with
/// CP_ERROR_VERIFICATION if it is no packing of the kernel. Free them with cp_findings_free.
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
