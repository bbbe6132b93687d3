//! The best that a solve has found so far, and the outcome that follows from it.

use std::time::Instant;

use super::progress::NO_BOUND;
use super::solution::{Outcome, Solution};
use crate::error::{Error, Result};
use crate::graph::{Fractional, Packing, Problem};
use crate::runtime::{Interrupted, memory};
use crate::stage::{Board, Statistics};
use crate::verify;

/// The best packing and bound of a search, not yet checked.
pub(super) struct Answer {
    pub(super) packing: Packing,
    pub(super) upper_bound: u32,
    /// Whether the packing is one cycle that can be taken without end.
    pub(super) is_unbounded: bool,
    pub(super) out_of_memory: bool,
    pub(super) statistics: Box<Statistics>,
    pub(super) fractional: Option<Box<Fractional>>,
}

/// A bound on the count, as one on a value.
pub(super) fn count_bound(bound: u32) -> i64 {
    if bound == u32::MAX { NO_BOUND } else { bound.into() }
}

impl Answer {
    pub(super) fn new(packing: Packing, upper_bound: u32) -> Self {
        let statistics = Box::default();
        Self { packing, upper_bound, is_unbounded: false, out_of_memory: false, statistics, fractional: None }
    }

    pub(super) fn answers(&self, target: Option<u32>) -> bool {
        let count = self.packing.len() as u32;
        self.is_unbounded || target.map_or(count == self.upper_bound, |k| count >= k || self.upper_bound < k)
    }

    /// Takes the packing and the bound of `board` where they are better.
    pub(super) fn absorb(&mut self, board: Board<'_>) {
        self.upper_bound = self.upper_bound.min(board.upper());
        if board.lower() as usize > self.packing.len() {
            self.packing = board.into_packing();
        }
    }

    /// Checks the packing against the input. `interruption` is what ended the solve's budget, if anything has.
    #[inline]
    pub(super) fn into_solution(
        self,
        problem: Problem<'_>,
        target: Option<u32>,
        interruption: Option<Interrupted>,
        began: Instant,
    ) -> Result<Solution> {
        let outcome = self.outcome(target, interruption)?;
        let target = target.filter(|_| outcome != Outcome::Unbounded);
        let Self { mut packing, upper_bound, statistics, fractional, .. } = self;
        packing.truncate(target.map_or(usize::MAX, |k| k as usize));
        let edges = memory::guard(|| verify::edges_of(problem, &packing, &|v| v.to_string()))?
            .map_err(|fault| Error::Internal(format!("the packing failed its check: {fault}")))?;
        Ok(Solution {
            outcome,
            upper_bound,
            packing,
            edges,
            values: Vec::new(),
            elapsed: began.elapsed(),
            work: 0,
            statistics,
            certificate: None,
            fractional,
        })
    }

    fn outcome(&self, target: Option<u32>, interruption: Option<Interrupted>) -> Result<Outcome> {
        let (count, bound) = (self.packing.len() as u32, self.upper_bound);
        if count > bound {
            return Err(self.statistics.contradiction(count.into(), bound.into()));
        }
        Ok(match target {
            _ if self.is_unbounded => Outcome::Unbounded,
            None if count == bound => Outcome::Optimal,
            Some(k) if count >= k => Outcome::Found,
            Some(k) if bound < k => Outcome::Impossible,
            _ => self.limit_reached(interruption)?,
        })
    }

    /// The outcome if the question is open.
    pub(super) fn limit_reached(&self, interruption: Option<Interrupted>) -> Result<Outcome> {
        let is_of_memory = self.statistics.shortfall.as_ref().map(|shortfall| shortfall.is_of_memory);
        Ok(match interruption {
            _ if self.out_of_memory || is_of_memory == Some(true) => Outcome::MemoryLimit,
            Some(Interrupted::TimeLimit) => Outcome::TimeLimit,
            Some(Interrupted::WorkLimit) => Outcome::WorkLimit,
            Some(Interrupted::GapLimit) => Outcome::GapLimit,
            Some(Interrupted::Stopped) => Outcome::Stopped,
            _ if is_of_memory == Some(false) => Outcome::TimeLimit,
            _ => return Err(Error::Internal("the search ended before the packing met the bound".into())),
        })
    }
}
