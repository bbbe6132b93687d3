//! The alternating sum over vertex subsets, which is nonzero exactly if there are k disjoint cycles.
//!
//! Let w(v, U) count by length x the closed walks from v over the earlier vertices of U. The sum is
//!
//! ```text
//! Σ over U of (-1)^(n-|U|) · [t^k x^n] Π over v in U of (1 + x + t·w(v, U))
//! ```
//!
//! The product picks k walks, and single vertices as padding, of total length n. The signs cancel
//! every pick that misses a vertex, and in the others no vertex is used twice. Subsets are visited
//! depth first, so each costs one factor, and only one product a level is stored.

use std::sync::Mutex;

use super::plan::Plan;
use super::ring::{LANE_VERTICES, LANES, Lanes, Ring};
use super::two_core::{MAX_VERTICES, members};
use crate::platform::widely;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// Threads share the subsets of this many vertices after those in lanes.
const SHARED_VERTICES: usize = 6;

/// With fewer enumerated vertices, starting a thread costs more than it saves.
const THREADED_FROM: usize = 14;

/// The sums over the subsets of even size and of odd size.
type Totals = [u32; 2];

/// The product up to some vertex, for one choice of the vertices outside the lanes.
#[derive(Clone, Copy)]
struct Branch {
    /// The next vertex.
    next: usize,
    /// The vertices that are in the subset in some lane.
    subset: u64,
    /// Where the product is stored.
    level: usize,
    /// Its highest power of t.
    cycles: usize,
}

struct Counter<'a, R> {
    plan: &'a Plan,
    ring: R,
    /// For each level, k + 1 rows; entry d of row j is the coefficient of t^j x^(j·least length + d).
    products: List<Lanes>,
    /// The lanes in which each vertex is present, if it is in the subset at all.
    presence: List<Lanes>,
    /// The walks from the current root, by their last vertex, before and after a step.
    walks: List<Lanes>,
    /// The closed walks from the current root, by length.
    closed: List<Lanes>,
}

impl<'a, R: Ring> Counter<'a, R> {
    fn new(plan: &'a Plan, ring: R) -> Self {
        let (count, in_lanes) = (plan.roots.len(), plan.enumerated.min(LANE_VERTICES));
        let present = |v, lane: usize| if v >= in_lanes || lane >> v & 1 == 1 { u32::MAX } else { 0 };
        Self {
            plan,
            ring,
            products: list![Lanes::ZERO; (count + 1) * (plan.k + 1) * (plan.slack + 1)],
            presence: (0..count).map(|v| Lanes(std::array::from_fn(|lane| present(v, lane)))).collect(),
            walks: list![Lanes::ZERO; 2 * count],
            closed: list![Lanes::ZERO; plan.least_length + plan.slack + 1],
        }
    }

    /// Fills `closed` for `v` and the earlier vertices `subset`, and returns the lengths that may have
    /// walks, less the least length, as a set.
    #[inline(always)]
    fn count_walks(&mut self, v: usize, subset: u64) -> u64 {
        let (ring, roots, presence) = (self.ring, &self.plan.roots[..], &self.presence[..]);
        let (root, one, longest) = (&roots[v], Lanes::ONE, self.plan.least_length + self.plan.slack);
        let mut doubles = Lanes::ZERO;
        for u in members(root.doubled & subset) {
            doubles = ring.sum(doubles, one.and(presence[u]));
        }
        self.closed[2] = doubles;
        let mut found = u64::from(root.doubled & subset != 0);
        let (mut here, mut there) = self.walks.split_at_mut(roots.len());
        let mut reached = if root.entries & subset == 0 { 0 } else { root.exits & subset };
        for u in members(reached) {
            here[u] = one.and(presence[u]);
        }
        for length in 3..=longest {
            let wanted = if length == longest { subset & root.entries } else { subset };
            let next = members(reached).fold(0, |next, u| next | roots[u].adjacent) & wanted;
            if next == 0 {
                break;
            }
            for u in members(next) {
                let mut total = Lanes::ZERO;
                for w in members(roots[u].adjacent & reached) {
                    total = ring.sum(total, here[w]);
                }
                there[u] = total.and(presence[u]);
            }
            if next & root.entries != 0 && Some(length) >= root.shortest {
                let mut total = Lanes::ZERO;
                for u in members(next & root.entries) {
                    total = ring.sum(total, there[u]);
                }
                found |= 1 << (length - self.plan.least_length);
                self.closed[length] = total;
            }
            (here, there, reached) = (there, here, next);
        }
        found
    }

    /// Multiplies by the factor of the next vertex. `None` if k cycles are then out of reach.
    #[inline(always)]
    fn include(&mut self, branch: Branch) -> Option<Branch> {
        let (plan, ring, v) = (self.plan, self.ring, branch.next);
        let lengths = self.count_walks(v, branch.subset);
        let (width, cycles) = (plan.slack + 1, (branch.cycles + usize::from(lengths != 0)).min(plan.k));
        let lowest = plan.k.saturating_sub(plan.roots[v].later_roots);
        if cycles < lowest {
            return None;
        }
        let (size, enumerated) = ((plan.k + 1) * width, v < plan.enumerated);
        let (old, new) = self.products[branch.level * size..].split_at_mut(size);
        let closed = &self.closed[plan.least_length..];
        let first_degree = if enumerated { 0 } else { plan.slack };
        for row in lowest..=cycles {
            let same = if row <= branch.cycles { &old[row * width..][..width] } else { &[] };
            let (below, lengths) = (&old[row.saturating_sub(1) * width..][..width], if row > 0 { lengths } else { 0 });
            for degree in first_degree..width {
                let mut total = same.get(degree.wrapping_sub(1)).map_or(Lanes::ZERO, |&old| old);
                for length in members(lengths & ((2 << degree) - 1)) {
                    total = ring.sum(total, ring.product(below[degree - length], closed[length]));
                }
                // For the last vertex, the 1 cancels against the subset without it.
                if enumerated {
                    total = ring.sum(total.and(self.presence[v]), same.get(degree).map_or(Lanes::ZERO, |&old| old));
                }
                new[row * width + degree] = total;
            }
        }
        let subset = branch.subset | u64::from(enumerated) << v;
        Some(Branch { next: v + 1, subset, level: branch.level + 1, cycles })
    }

    /// Sums over the subsets that agree with `pattern` on the vertices `fixed`.
    #[inline(always)]
    fn run(&mut self, fixed: u64, pattern: u64, ticker: &mut Ticker<'_>) -> Result<Totals, Interrupted> {
        let (plan, ring) = (self.plan, self.ring);
        let (size, in_lanes) = ((plan.k + 1) * (plan.slack + 1), plan.enumerated.min(LANE_VERTICES));
        self.products[0] = Lanes::ONE;
        let mut sums = [Lanes::ZERO; 2];
        let mut pending = [Branch { next: 0, subset: 0, level: 0, cycles: 0 }; MAX_VERTICES + 1];
        let mut depth = 1;
        while depth > 0 {
            depth -= 1;
            let branch = pending[depth];
            let v = branch.next;
            if v == plan.roots.len() {
                let sum = &mut sums[(branch.subset >> in_lanes).count_ones() as usize % 2];
                *sum = ring.sum(*sum, self.products[branch.level * size + size - 1]);
                continue;
            }
            ticker.tick(size + plan.roots.len() * plan.slack)?;
            let optional = (in_lanes..plan.enumerated).contains(&v) && pattern >> v & 1 == 0;
            if optional && branch.cycles + plan.roots[v].later_roots >= plan.k {
                pending[depth] = Branch { next: v + 1, ..branch };
                depth += 1;
            }
            if (fixed & !pattern) >> v & 1 == 0
                && let Some(deeper) = self.include(branch)
            {
                pending[depth] = deeper;
                depth += 1;
            }
        }
        let mut totals = [0; 2];
        for (parity, lane) in (0..2).flat_map(|parity| (0..LANES.min(1 << in_lanes)).map(move |lane| (parity, lane))) {
            let total = &mut totals[(parity + lane.count_ones() as usize) % 2];
            *total = ring.add(*total, sums[parity].0[lane]);
        }
        Ok(totals)
    }
}

/// The sums in `ring` over the subsets of either parity; the count is their difference.
pub(super) fn totals(plan: &Plan, ring: impl Ring, threads: usize, budget: &Budget<'_>) -> Result<Totals, Interrupted> {
    let shares = if threads > 1 && plan.enumerated >= THREADED_FROM { 1 << SHARED_VERTICES } else { 1 };
    let totals = Mutex::new([0; 2]);
    parallel::for_each(threads, shares, budget, |share, budget| {
        let [fixed, pattern] = [shares - 1, share].map(|bits| (bits as u64) << LANE_VERTICES);
        // Baseline x86-64 has no 32-bit vector product.
        let (mut counter, mut ticker) = (Counter::new(plan, ring), budget.ticker());
        let part = widely(
            #[inline(always)]
            || counter.run(fixed, pattern, &mut ticker),
        )?;
        let mut totals = lock(&totals);
        *totals = [0, 1].map(|parity| ring.add(totals[parity], part[parity]));
        budget.check()
    })?;
    Ok(*lock(&totals))
}
