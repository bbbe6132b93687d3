//! The answer of a solve.

use std::borrow::Cow;
use std::fmt;
use std::time::Duration;

use crate::graph::{EdgeId, Fractional, Measure, ObjectiveValue, Packing, Vertex};
use crate::runtime::List;
use crate::stage::{MethodStatistics, SkippedStage, StageStatistics, Statistics};
use crate::verify::Certificate;

/// What a solve found. The count and the bound hold whatever the outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// With no target: each objective meets its bound.
    Optimal,
    /// With a target: the solution has exactly that many cycles.
    Found,
    /// With a target or a [cutoff](crate::Solver::set_cutoff): the bound falls short of it.
    Impossible,
    /// Time ran out first.
    TimeLimit,
    /// Memory ran out first: the solver's limit, the system's, or the room that the exact stage of
    /// the fpt or treewidth strategy has for one part of the graph. [`Solution::reason`] tells of the last, and of an
    /// answer that was too large.
    MemoryLimit,
    /// The caller stopped the solve first.
    Stopped,
    /// Shared vertices alone make a cycle or a chain that is worth something, and can be taken without end. The solution has
    /// it once, and the bound `u32::MAX`.
    Unbounded,
    /// The work limit was reached first, or the `quick` strategy ended without a proof.
    WorkLimit,
    /// The count is as close to the bound as the [gap limit](crate::Solver::set_gap) asks.
    GapLimit,
}

impl Outcome {
    /// The name in JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Found => "found",
            Self::Impossible => "impossible",
            Self::TimeLimit => "time_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Stopped => "stopped",
            Self::Unbounded => "unbounded",
            Self::WorkLimit => "work_limit",
            Self::GapLimit => "gap_limit",
        }
    }

    /// Whether the question is answered with proof.
    pub fn is_proved(self) -> bool {
        matches!(self, Self::Optimal | Self::Found | Self::Impossible | Self::Unbounded)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// One cycle of a [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle<'a> {
    /// The vertices in order.
    pub vertices: &'a [Vertex],
    /// `edges[i]` joins `vertices[i]` to the next vertex, and the last one closes the cycle.
    pub edges: &'a [EdgeId],
}

/// One chain of a [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chain<'a> {
    /// The vertices in order, from the source on.
    pub vertices: &'a [Vertex],
    /// `edges[i]` leads from `vertices[i]` to the next vertex, so there is one fewer.
    pub edges: &'a [EdgeId],
}

// The boxes keep it small enough to be moved in registers, which shows over millions of tiny graphs.
/// A packing that was checked against the input graph, and an upper bound.
#[derive(Debug)]
pub struct Solution {
    pub(super) outcome: Outcome,
    pub(super) upper_bound: u32,
    pub(super) packing: Packing,
    pub(super) edges: List<EdgeId>,
    /// Empty if only cycles were counted.
    pub(super) values: Vec<ObjectiveValue>,
    pub(super) elapsed: Duration,
    pub(super) work: u64,
    pub(super) statistics: Box<Statistics>,
    pub(super) certificate: Option<Box<Certificate>>,
    pub(super) fractional: Option<Box<Fractional>>,
}

impl Solution {
    /// Whether the question was answered, or what ended the solve.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// A sentence that says what was too large for a limit, if that left the question open: a part of the graph for a
    /// stage, or the answer itself, whose cycles share long paths.
    pub fn reason(&self) -> Option<&str> {
        self.statistics.shortfall.as_ref().filter(|_| !self.outcome.is_proved()).map(|shortfall| &*shortfall.reason)
    }

    /// The number of cycles.
    pub fn count(&self) -> u32 {
        self.packing.len() as u32
    }

    /// No packing has more cycles than this. It is `u32::MAX` if no bound is known. That can happen only in a
    /// graph with shared vertices, or when a score stage is cut short.
    pub fn upper_bound(&self) -> u32 {
        self.upper_bound
    }

    /// The value and the bound in each objective, most important first.
    pub fn objectives(&self) -> Cow<'_, [ObjectiveValue]> {
        if !self.values.is_empty() {
            return Cow::Borrowed(&self.values);
        }
        let bound = Some(self.upper_bound).filter(|&bound| bound < u32::MAX).map(i64::from);
        Cow::Owned(vec![Measure::CYCLES.reached(self.count().into(), bound)])
    }

    /// Whether the solve had other objectives than the most cycles.
    pub fn has_objectives(&self) -> bool {
        !self.values.is_empty()
    }

    /// The chain at `index`, if there is one.
    pub fn chain(&self, index: usize) -> Option<Chain<'_>> {
        (index < self.packing.chain_list().len()).then(|| self.chain_at(index))
    }

    /// The chains, as vertices and as edges.
    pub fn chains(&self) -> impl ExactSizeIterator<Item = Chain<'_>> {
        (0..self.packing.chain_list().len()).map(|index| self.chain_at(index))
    }

    fn chain_at(&self, index: usize) -> Chain<'_> {
        let chains = self.packing.chain_list();
        let (vertices, first) = (chains.cycle(index), self.packing.vertices().len() + chains.span(index).start - index);
        Chain { vertices, edges: &self.edges[first..first + vertices.len() - 1] }
    }

    /// The cycles and chains as vertices alone.
    pub fn packing(&self) -> &Packing {
        &self.packing
    }

    /// The cycle at `index`, if there is one.
    pub fn cycle(&self, index: usize) -> Option<Cycle<'_>> {
        (index < self.packing.len()).then(|| self.cycle_at(index))
    }

    /// The cycles, as vertices and as edges.
    pub fn cycles(&self) -> impl ExactSizeIterator<Item = Cycle<'_>> {
        (0..self.packing.len()).map(|index| self.cycle_at(index))
    }

    fn cycle_at(&self, index: usize) -> Cycle<'_> {
        Cycle { vertices: self.packing.cycle(index), edges: &self.edges[self.packing.span(index)] }
    }

    /// A proof that anyone can check, present whenever it was
    /// [asked for](crate::Solver::set_certify). It rests on no registered stage. Its bound is above
    /// [`upper_bound`](Self::upper_bound) where the search has found no reasons for that.
    /// There is none without a bound, or if under other objectives a limit comes before the search.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_deref()
    }

    /// The solution of the cycle LP, if it was [asked for](crate::Solver::set_fractional). There is none if shared vertices
    /// leave the problem without a bound.
    pub fn fractional(&self) -> Option<&Fractional> {
        self.fractional.as_deref()
    }

    /// The wall-clock time of the solve.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The work of the solve, in the units of the [work limit](crate::Solver::set_work_limit). Registered stages and a
    /// [`Division`](crate::Division) count none.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Calls and time of each stage that ran.
    pub fn stages(&self) -> &[StageStatistics] {
        &self.statistics.stages
    }

    /// Where the work of the built-in search went: each method that ran, in the order of their
    /// first turns.
    pub fn methods(&self) -> &[MethodStatistics] {
        &self.statistics.methods
    }

    /// Named figures of the strategy, such as `guesses`. Later versions may add names.
    pub fn counters(&self) -> impl ExactSizeIterator<Item = (&str, u64)> {
        self.statistics.counters.0.iter().map(|&(name, value)| (name, value))
    }

    /// The counter called `name`, if the solve kept it.
    pub fn counter(&self, name: &str) -> Option<u64> {
        self.counters().find(|&(other, _)| other == name).map(|(_, value)| value)
    }

    /// The chosen stages that were not called, because they do not handle this kind of problem.
    pub fn skipped_stages(&self) -> &[SkippedStage] {
        &self.statistics.skipped
    }

    /// The registered stages whose unchecked word the bound rests on. With none, cyclepack proved
    /// it alone.
    pub fn trusted_stages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.statistics.trusted.iter().map(|name| &**name)
    }
}
