//! The reduction rules alone, for callers who solve the kernel by other means.

use std::mem::MaybeUninit;

use safer_ffi::prelude::repr_c;

use super::boundary::{fill, required, status, value};
use super::findings::{Findings, cp_findings, packing_from};
use super::graph::cp_graph;
use super::status::cp_status;
use super::version::CP_ABSENT;
use crate::Reduction;

/// A graph shrunk by all reduction rules, with the way back. The most disjoint cycles in the input
/// are cp_reduction_taken plus the most in the kernel. It never changes, and outlives its input.
/// Free it with cp_reduction_free.
pub struct cp_reduction {
    reduction: Reduction,
    kernel: repr_c::Box<cp_graph>,
}

/// Reduces `graph` in close to linear time, and stores a new reduction in `*reduction`.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduce(
    graph: Option<&cp_graph>,
    reduction: Option<&mut MaybeUninit<repr_c::Box<cp_reduction>>>,
) -> cp_status {
    let reduce = || {
        let reduction = Reduction::new(&*cp_graph::read(graph)?)?;
        let kernel = cp_graph::boxed(reduction.kernel().try_clone()?);
        Ok(Box::new(cp_reduction { reduction, kernel }).into())
    };
    status(|| fill(reduction, "reduction", reduce))
}

/// Frees a reduction and its kernel. Fails only with CP_ERROR_BUSY, while the kernel is being
/// solved, and then frees nothing.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_free(reduction: Option<repr_c::Box<cp_reduction>>) -> cp_status {
    super::boundary::free_if_idle(reduction, |reduction| cp_graph::write(Some(&reduction.kernel)).map(drop))
}

/// What is left, with vertices and edges numbered anew. It has no loop, no three parallel edges
/// and no vertex of degree below 3. Later versions may leave less.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reduction_kernel(reduction: Option<&cp_reduction>) -> Option<&cp_graph> {
    value(|| Ok(Some(&*required(reduction, "reduction")?.kernel)))
}

/// The number of cycles that the rules have packed.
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
        let packing = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        Ok(Findings::new(reduction.lift(&packing)?, None, CP_ABSENT).release())
    };
    status(|| fill(findings, "findings", lift))
}
