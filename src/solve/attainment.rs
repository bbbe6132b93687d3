//! What a strategy leaves behind, and the outcome that follows from it.

use std::time::Instant;

use super::solution::{Outcome, Solution};
use crate::error::{Error, Result};
use crate::graph::{Packing, Problem};
use crate::runtime::{Interrupted, memory};
use crate::stage::Statistics;
use crate::verify;

/// The best packing and bound of a search, not yet checked.
pub(super) struct Attainment {
    pub(super) packing: Packing,
    pub(super) upper_bound: u32,
    /// Whether the packing is one cycle that can be taken without end.
    pub(super) is_unbounded: bool,
    pub(super) out_of_memory: bool,
    pub(super) statistics: Box<Statistics>,
}

impl Attainment {
    pub(super) fn new(packing: Packing, upper_bound: u32, statistics: Box<Statistics>) -> Self {
        Self { packing, upper_bound, is_unbounded: false, out_of_memory: false, statistics }
    }

    pub(super) fn answers(&self, target: Option<u32>) -> bool {
        let count = self.packing.len() as u32;
        self.is_unbounded || target.map_or(count == self.upper_bound, |k| count >= k || self.upper_bound < k)
    }

    /// Takes the packing and the bound of `other` where they are better. Its bound rests on no registered stage.
    pub(super) fn absorb(&mut self, other: Self) {
        self.statistics.absorb_search(&other.statistics);
        if other.packing.len() > self.packing.len() {
            self.packing = other.packing;
        }
        if other.upper_bound <= self.upper_bound {
            self.upper_bound = other.upper_bound;
            self.statistics.trusted.clear();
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
        let Self { mut packing, upper_bound, statistics, .. } = self;
        packing.truncate(target.map_or(usize::MAX, |k| k as usize));
        let edges = memory::guard(|| verify::edges_of(problem, &packing, &|v| v.to_string()))?
            .map_err(|fault| Error::Internal(format!("the packing failed its check: {fault}")))?;
        Ok(Solution {
            outcome,
            upper_bound,
            packing,
            edges,
            elapsed: began.elapsed(),
            work: 0,
            statistics,
            certificate: None,
        })
    }

    fn outcome(&self, target: Option<u32>, interruption: Option<Interrupted>) -> Result<Outcome> {
        let (count, bound) = (self.packing.len() as u32, self.upper_bound);
        if count > bound {
            return Err(self.statistics.contradiction(count, bound));
        }
        Ok(match (target, interruption) {
            _ if self.is_unbounded => Outcome::Unbounded,
            (None, _) if count == bound => Outcome::Optimal,
            (Some(k), _) if count >= k => Outcome::Found,
            (Some(k), _) if bound < k => Outcome::Impossible,
            _ if self.out_of_memory => Outcome::MemoryLimit,
            (_, Some(Interrupted::TimeLimit)) => Outcome::TimeLimit,
            (_, Some(Interrupted::WorkLimit)) => Outcome::WorkLimit,
            (_, Some(Interrupted::GapLimit)) => Outcome::GapLimit,
            (_, Some(Interrupted::Stopped)) => Outcome::Stopped,
            _ => return Err(Error::Internal(format!("the search ended between {count} and {bound}"))),
        })
    }
}
