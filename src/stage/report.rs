//! What a stage hands back.

use super::Batch;
use crate::error::Result;
use crate::graph::{Packing, Vertex};
use crate::runtime::{List, memory};

/// How a stage ended. To fail, it returns an error, which ends the solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The report holds all that the stage's trait asks for.
    Done,
    /// The report is thrown away, and the strategy's built-in stage runs instead.
    Declined,
    /// The report holds a partial result, or none. If the solve is not ending, the built-in stage
    /// goes on from there.
    Stopped,
}

/// The findings of one call of a stage, in the vertices of [`Task::graph`](super::Task::graph).
/// They are checked when the stage returns.
#[derive(Debug, Default)]
pub struct Report {
    pub(crate) cycles: Packing,
    pub(crate) feedback_set: List<Vertex>,
    pub(crate) upper_bound: Option<u32>,
    pub(crate) value_bound: Option<i64>,
    pub(crate) batch: Batch,
    /// Why a built-in stage declined.
    pub(crate) objection: Option<&'static str>,
}

impl Report {
    pub(crate) fn decline(&mut self, objection: &'static str) -> Verdict {
        self.objection = Some(objection);
        Verdict::Declined
    }

    /// Reports a cycle by its vertices in order. Fails only for want of memory.
    pub fn add_cycle(&mut self, cycle: &[Vertex]) -> Result<()> {
        self.cycles.add_cycle(cycle)
    }

    /// Reports a chain by its vertices, from its source on. Fails only for want of memory.
    pub fn add_chain(&mut self, chain: &[Vertex]) -> Result<()> {
        self.cycles.add_chain(chain)
    }

    /// Reports a vertex of the feedback set. Fails only for want of memory.
    pub fn add_feedback_vertex(&mut self, vertex: Vertex) -> Result<()> {
        Ok(memory::guard(|| self.feedback_set.push(vertex))?)
    }

    /// Claims that no packing has more than `bound` cycles. The lowest claim stands.
    pub fn set_upper_bound(&mut self, bound: u32) {
        self.upper_bound = Some(self.upper_bound.map_or(bound, |known| known.min(bound)));
    }

    /// Claims that no packing has a [value](super::Task::value) above `bound`. The lowest claim stands. Under
    /// objectives, this is the only bound that a stage may report.
    pub fn set_value_bound(&mut self, bound: i64) {
        self.value_bound = Some(self.value_bound.map_or(bound, |known| known.min(bound)));
    }

    /// What a `score` stage is to value. For any other it is empty.
    pub fn batch(&mut self) -> &mut Batch {
        &mut self.batch
    }

    /// The cycles and chains reported so far.
    pub fn cycles(&self) -> &Packing {
        &self.cycles
    }

    /// The vertices of the feedback set reported so far.
    pub fn feedback_set(&self) -> &[Vertex] {
        &self.feedback_set
    }

    /// The bound reported so far.
    pub fn upper_bound(&self) -> Option<u32> {
        self.upper_bound
    }
}
