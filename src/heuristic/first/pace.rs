//! How far the searches of the first packing reach.
//!
//! Cheapest cycles first gives the best packing, but most searches for a cheap cycle fail. So the reach grows after each
//! round over the roots, and also when the failures take more work than the allowance can spare.

use super::search::Reach;

/// Work, and work for each end of an edge, on taking cycles. On a large random graph each costs about √n, so this ends first.
const LEAST_WORK: u64 = 1 << 26;
const WORK_PER_END: u64 = 32;
/// The work in failures, for each cycle found, may be this many times what is left for each cycle that there is room for.
/// Few of those are ever found. In a hurry it may be no more than the second figure.
const PATIENCE: u64 = 5;
const HURRIED_PATIENCE: u64 = 1 << 12;
/// It is judged after this much work in failures, or that allowed for so many cycles.
const LEAST_TRIAL: u64 = 1 << 15;
const TRIAL_CYCLES: u64 = 8;
/// The cost rises by one up to this, and then by a part of itself. After a round that finds nothing it then doubles, and
/// in a hurry it does so from half of that on.
const FINE_COSTS: u32 = 12;
/// The effort of a search is this much, doubled for each unit of cost up to the most. A round that begins at a
/// higher cost has no limit on it.
const LEAST_EFFORT: usize = 32;
const MOST_DOUBLINGS: u32 = 24;

pub(super) struct Pace {
    /// The work that all rounds may take.
    pub(super) allowance: u64,
    is_hurried: bool,
    cost: u32,
    is_unlimited: bool,
    most_effort: usize,
    /// Whether this round has found a cycle.
    has_found: bool,
    /// The cycles and the work in failures since the last judgement.
    found: u64,
    wasted: u64,
}

impl Pace {
    /// For cycles of at least `cost`, in a graph with so many ends of edges.
    pub(super) fn new(cost: u32, size: u64, is_hurried: bool) -> Self {
        Self {
            allowance: LEAST_WORK + WORK_PER_END * size,
            is_hurried,
            cost,
            is_unlimited: false,
            most_effort: usize::MAX,
            has_found: false,
            found: 0,
            wasted: 0,
        }
    }

    pub(super) fn at_any_cost(most_effort: usize) -> Self {
        Self { most_effort, ..Self::new(u32::MAX / 2, 0, true) }
    }

    #[inline]
    pub(super) fn reach(&self) -> Reach {
        let effort = if self.is_unlimited { usize::MAX } else { LEAST_EFFORT << self.cost.min(MOST_DOUBLINGS) };
        Reach { cost: self.cost, effort: effort.min(self.most_effort) }
    }

    #[inline]
    pub(super) fn succeed(&mut self) {
        (self.has_found, self.found) = (true, self.found + 1);
    }

    /// Notes a search that took `work` in vain, when the rounds have `spent` so much, and so many elements are `free`.
    #[inline]
    pub(super) fn fail(&mut self, work: usize, spent: u64, free: usize) {
        self.wasted += work as u64;
        if !self.has_found || self.wasted < LEAST_TRIAL {
            return;
        }
        let patience = PATIENCE * self.allowance.saturating_sub(spent) / (1 + free as u64 / u64::from(self.cost));
        let patience = if self.is_hurried { patience.min(HURRIED_PATIENCE) } else { patience };
        if self.wasted >= TRIAL_CYCLES * patience {
            if self.wasted > self.found * patience {
                self.cost = self.cost.saturating_add(1 + self.cost / FINE_COSTS);
            }
            (self.found, self.wasted) = (0, 0);
        }
    }

    /// Such a round is given up, so that the roots of low degree are the first to try the next cost.
    #[inline]
    pub(super) fn is_round_hopeless(&self) -> bool {
        !self.has_found && self.wasted > LEAST_TRIAL
    }

    pub(super) fn next_round(&mut self) {
        let is_coarse =
            if self.is_hurried { 2 * self.cost >= FINE_COSTS } else { self.cost >= FINE_COSTS && !self.has_found };
        self.cost = self.cost.saturating_add(if is_coarse { self.cost } else { 1 + self.cost / FINE_COSTS });
        (self.is_unlimited, self.has_found, self.found, self.wasted) = (self.cost > MOST_DOUBLINGS, false, 0, 0);
    }
}
