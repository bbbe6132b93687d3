//! How large an answer may get. Many cycles can pass one long path of shared vertices, so their vertices may far
//! outnumber the graph's. Up to the size of the graph an answer is free; beyond that it must fit in the limits.

use std::time::{Duration, Instant};

use crate::graph::Problem;
use crate::runtime::memory;
use crate::stage::Shortfall;

/// Vertices that any answer may have. They take a few milliseconds.
const LEAST_VERTICES: u64 = 1 << 16;
/// What a vertex on a cycle costs until the answer is written: itself and its edge, with some to spare.
const BYTES_PER_VERTEX: usize = 12;
const TIME_PER_VERTEX: Duration = Duration::from_nanos(120);

/// The most vertices on all cycles of an answer together, and the limit that says so.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) vertices: usize,
    is_of_memory: bool,
}

impl Room {
    /// What is left of the memory, and of the time until `finish_by`.
    pub(super) fn now(problem: Problem<'_>, finish_by: Option<Instant>) -> Self {
        let left = |end: Instant| end.saturating_duration_since(Instant::now()).div_duration_f64(TIME_PER_VERTEX);
        let by_time = finish_by.map_or(usize::MAX, |end| left(end) as usize);
        let by_memory = memory::remaining().map_or(usize::MAX, |bytes| bytes / BYTES_PER_VERTEX);
        Self {
            vertices: free_vertices(problem).saturating_add(by_time.min(by_memory)),
            is_of_memory: by_memory < by_time,
        }
    }

    /// The same, if time has run out before the room.
    pub(super) fn of_time(self) -> Self {
        Self { is_of_memory: false, ..self }
    }

    /// That an answer has `kept` cycles for want of this room.
    pub(super) fn shortfall(self, kept: usize) -> Shortfall {
        let reason = format!(
            "the cycles share so many vertices that only {kept} of them could be built and written within the limit"
        );
        Shortfall { is_of_memory: self.is_of_memory, reason }
    }
}

/// No answer has more, unless its cycles share edges.
#[inline]
pub(super) fn free_vertices(problem: Problem<'_>) -> usize {
    (problem.size() + LEAST_VERTICES) as usize
}

/// The time that an answer of so many `vertices` takes beyond one of the size of the graph.
pub(super) fn extra_time(problem: Problem<'_>, vertices: u64) -> Duration {
    TIME_PER_VERTEX
        .saturating_mul(vertices.saturating_sub(free_vertices(problem) as u64).try_into().unwrap_or(u32::MAX))
}
