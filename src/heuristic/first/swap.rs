//! Swaps: a free element takes a cycle in place of one nearby, and what that leaves may hold another.

use fastrand::Rng;

use super::cycles::is_exclusive;
use super::lists::Element;
use super::search::{Found, Reach};
use super::{Aim, Effort, FirstPacking, GRACE};
use crate::graph::{Problem, Vertex};
use crate::runtime::{Budget, Interrupted, Ticker};

/// Swaps end after this much work without a gain, and that much in all, for each end of an edge.
const PATIENCE: f64 = 32.0;
const MOST_PASSES: u64 = 160;
/// On any graph they end after this much, about a second; and where a search follows, after a few milliseconds.
const MOST_WORK: u64 = 1 << 25;
const MOST_FIRST_WORK: u64 = 1 << 19;
/// Ends of edges in a tiny graph, and in a small one.
const TINY_SIZE: u64 = 100;
const SMALL_SIZE: u64 = 2000;
/// The effort of each search.
const EFFORT: usize = 1 << 13;
/// A gain is likely if the free elements would make so many average cycles for each that is missing.
const AMPLE_ROOM: f64 = 4.0;
/// One swap in so many begins at any element, free or not.
const ANY_ROOT_ODDS: u32 = 8;
/// The longest random walk from there to the cycle that is lifted.
const MOST_HOPS: usize = 4;

impl FirstPacking {
    pub(super) fn swap(&mut self, problem: Problem<'_>, aim: Aim<'_>, budget: &Budget<'_>) -> Result<(), Interrupted> {
        let wanted = aim.target.filter(|_| aim.effort == Effort::AllOrNothing);
        let enough = wanted.unwrap_or(self.bound.min(aim.target.unwrap_or(u32::MAX)));
        if aim.effort == Effort::Exhaustive || enough <= self.cycles.count || enough > self.bound {
            return Ok(());
        }
        self.lists.restore();
        self.search.prunes = false;
        self.is_root.clear();
        self.is_root.resize(problem.graph.vertex_count() as usize + self.lists.edges.len() / 2, false);
        self.roots.clear();
        self.roots.extend(self.useful.iter().copied().filter(|&element| !self.cycles.is_taken(element)));
        self.roots.iter().for_each(|&element| self.is_root[element as usize] = true);
        let (most, ticker) = match aim.effort {
            Effort::First => (MOST_FIRST_WORK, &mut budget.without_work_limit().ticker().unwatched_for(GRACE)),
            _ => (MOST_WORK, &mut budget.ticker()),
        };
        let (size, rng) = (self.lists.size(), &mut Rng::with_seed(aim.seed));
        // The first packing may be all that a limit leaves time for, so a graph that is not tiny gets a millisecond.
        let size = if aim.effort == Effort::First { size.max(SMALL_SIZE.min(size * size / TINY_SIZE)) } else { size };
        let most = most.min(MOST_PASSES * size);
        while self.cycles.count < enough && !(aim.is_close)(self.cycles.count, self.bound) {
            let count = self.cycles.count;
            let passes = PATIENCE * wanted.map_or(1.0, |wanted| self.hope(wanted - count));
            let end = most.min(ticker.spent() + (passes * size as f64) as u64);
            while self.cycles.count == count {
                if ticker.spent() >= end || self.is_full(aim) {
                    return Ok(());
                }
                self.swap_once(problem, rng, ticker)?;
            }
        }
        Ok(())
    }

    /// Roughly the chance that swaps find so many more cycles. It falls steeply when few elements are free for each.
    fn hope(&self, missing: u32) -> f64 {
        let [missing, count, taken] = [missing, self.cycles.count, self.cycles.taken].map(f64::from);
        let room = ((self.useful.len() as f64 - taken) * count / (taken * missing * AMPLE_ROOM)).min(1.0);
        room * room * room / missing
    }

    /// It loses no cycle, even if the budget ends.
    fn swap_once(&mut self, problem: Problem<'_>, rng: &mut Rng, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        ticker.tick(4 + std::mem::take(&mut self.search.work))?;
        let root = self.pick_root(rng);
        let Some(near) = self.taken_near(problem, root, rng) else { return Ok(()) };
        let Self { lists, search, cycles, lifted, .. } = self;
        let cost = cycles.lift(near, search, lifted) + 1;
        search.work += 2 * lifted.len();
        let is_swapped =
            search.through(problem, lists, root, Reach { cost, effort: EFFORT }, rng.u32(..)) == Found::Cycle;
        if !is_swapped {
            search.cycle.clone_from(lifted);
        }
        cycles.place(problem, search);
        for &element in lifted.iter().filter(|_| is_swapped) {
            if search.marks.is_blocked(element) || !is_exclusive(problem, element) {
                continue;
            }
            ticker.tick(std::mem::take(&mut search.work))?;
            if search.through(problem, lists, element, Reach { cost: u32::MAX, effort: EFFORT }, rng.u32(..))
                == Found::Cycle
            {
                cycles.place(problem, search);
            } else if !std::mem::replace(&mut self.is_root[element as usize], true) {
                self.roots.push(element);
            }
        }
        Ok(())
    }

    /// The first element of a cycle that a short random walk from `root` meets.
    fn taken_near(&self, problem: Problem<'_>, root: Element, rng: &mut Rng) -> Option<Element> {
        let end = |id: u32| problem.graph.edges()[id as usize][usize::from(rng.bool())];
        let mut v: Vertex = root.checked_sub(problem.graph.vertex_count()).map_or(root, end);
        let mut element = root;
        for _ in 0..MOST_HOPS {
            let slots = self.lists.around(v);
            if self.cycles.is_taken(element) || slots.is_empty() {
                break;
            }
            let slot = slots.start + rng.u32(..slots.len() as u32) as usize;
            v = self.lists.ends[slot];
            element = self.lists.edges.get(slot).copied().unwrap_or(v);
        }
        self.cycles.is_taken(element).then_some(element)
    }

    /// Mostly a free one.
    fn pick_root(&mut self, rng: &mut Rng) -> Element {
        while !self.roots.is_empty() && rng.u32(..ANY_ROOT_ODDS) != 0 {
            let index = rng.u32(..self.roots.len() as u32) as usize;
            if !self.cycles.is_taken(self.roots[index]) {
                return self.roots[index];
            }
            self.is_root[self.roots.swap_remove(index) as usize] = false;
        }
        self.useful[rng.u32(..self.useful.len() as u32) as usize]
    }
}
