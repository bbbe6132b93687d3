//! Cycles and a feedback set as plain arrays, for calls that have no `cp_result` to give.

use super::boundary::array;
use crate::error::{Error, Result};
use crate::graph::{MAX_VERTICES, Packing, Vertex};
use crate::runtime::List;

/// Disjoint cycles, a feedback vertex set and a bound, as plain arrays. The function that gives
/// the struct says which of them it fills.
#[repr(C)]
pub struct cp_findings {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The number of cycles. Any chains count as cycles here; each begins at its source.
    pub cycle_count: u32,
    /// The number of vertices of each cycle.
    pub cycle_lengths: *const u32,
    /// The vertices of all cycles in order, one cycle after the other.
    pub cycle_vertices: *const u32,
    /// Vertices that meet every cycle, or NULL if no such set is given.
    pub feedback_set: *const u32,
    /// The number of those vertices.
    pub feedback_set_size: u32,
    /// No packing has more cycles than this; CP_ABSENT if nothing is claimed.
    pub upper_bound: u32,
    /// From cp_task.known, the best bound in the sense of cp_task.value_bound. From any other function,
    /// a copy of `upper_bound`.
    pub value_bound: i64,
}

/// A `cp_findings` with the arrays that it points to.
#[repr(C)]
pub(super) struct Findings {
    pub(super) view: cp_findings,
    cycles: Packing,
    lengths: List<u32>,
    feedback_set: Option<List<Vertex>>,
}

// SAFETY: the pointers of the view lead into arrays that the same value owns and never changes.
unsafe impl Send for Findings {}

impl Findings {
    pub(super) fn new(mut cycles: Packing, feedback_set: Option<List<Vertex>>, upper_bound: u32) -> Box<Self> {
        cycles.chain_list().clone().iter().for_each(|chain| cycles.push(chain));
        let lengths: List<u32> = cycles.iter().map(|cycle| cycle.len() as u32).collect();
        let view = cp_findings {
            size: size_of::<cp_findings>() as u32,
            cycle_count: lengths.len() as u32,
            cycle_lengths: lengths.as_ptr(),
            cycle_vertices: cycles.vertices().as_ptr(),
            feedback_set: feedback_set.as_ref().map_or(std::ptr::null(), |set| set.as_ptr()),
            feedback_set_size: feedback_set.as_ref().map_or(0, |set| set.len() as u32),
            upper_bound,
            value_bound: upper_bound.into(),
        };
        Box::new(Self { view, cycles, lengths, feedback_set })
    }

    /// Hands this to C, until `cp_findings_free`. The view is the first field.
    pub(super) fn release(self: Box<Self>) -> *mut cp_findings {
        Box::into_raw(self).cast()
    }
}

/// A copy of cycles that C laid out as `cp_findings` does.
///
/// # Safety
/// `lengths` holds `count` numbers, and `vertices` as many as they add up to; or either is NULL.
pub(super) unsafe fn packing_from(count: u32, lengths: *const u32, vertices: *const u32) -> Result<Packing> {
    // SAFETY: the caller's promise.
    let lengths = unsafe { array(lengths, count as usize, "cycle_lengths") }?;
    let total: u64 = lengths.iter().copied().map(u64::from).sum();
    if total > u64::from(MAX_VERTICES) {
        return Err(Error::TooLarge(format!("the cycles have {total} vertices, more than any graph")));
    }
    // SAFETY: the caller's promise.
    let mut vertices = unsafe { array(vertices, total as usize, "cycle_vertices") }?.iter().copied();
    let mut packing = Packing::with_capacity(lengths.len(), total as usize);
    lengths.iter().for_each(|&length| packing.push_iter(vertices.by_ref().take(length as usize)));
    Ok(packing)
}

/// Frees findings that a function stored in an output argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_findings_free(findings: *mut cp_findings) {
    if !findings.is_null() {
        // SAFETY: the pointer came from `release`.
        drop(unsafe { Box::from_raw(findings.cast::<Findings>()) });
    }
}
