//! Swaps: a free node takes a cycle in place of one nearby, and what that leaves may hold another.

use fastrand::Rng;

use super::search::Found;
use super::{Aim, Manner, Quick};
use crate::graph::Vertex;
use crate::runtime::{Budget, Interrupted, Ticker};

/// Work that no limit cuts short, for each step of a quick packing: about a millisecond.
pub(crate) const GRACE: u64 = 1 << 18;
/// Swaps end after this much work without a gain, and that much in all, for each end of an edge.
const PATIENCE: f64 = 32.0;
const MOST_PASSES: u64 = 160;
/// On any graph they end after this much, about a second.
const MOST_SWAP_WORK: u64 = 1 << 25;
/// When it opens `auto`, a graph counts as having a number of ends between these.
const OPENING_SIZES: (u64, u64) = (2000, 16_000);
/// A gain is likely if the free nodes would make so many average cycles for each that is missing.
const AMPLE_ROOM: f64 = 4.0;
/// One swap in so many begins at any node, free or not.
const ANY_ROOT_ODDS: u32 = 8;
/// The longest random walk from there to the cycle that is lifted.
const MOST_HOPS: usize = 4;

impl Quick {
    pub(super) fn swap(&mut self, aim: Aim<'_>, budget: &Budget<'_>) -> Result<(), Interrupted> {
        let wanted = aim.target.filter(|_| aim.manner == Manner::AllOrNothing);
        let enough = wanted.unwrap_or(self.bound.min(aim.target.unwrap_or(u32::MAX)));
        if aim.manner == Manner::InOrder || enough <= self.shelf.count || enough > self.bound {
            return Ok(());
        }
        self.is_root.clear();
        self.is_root.resize(self.ground.node_count(), false);
        self.roots.clear();
        self.roots.extend(self.useful.iter().copied().filter(|&v| !self.shelf.is_taken(v)));
        self.roots.iter().for_each(|&v| self.is_root[v as usize] = true);
        let (size, ticker) = match (aim.manner, self.ground.size()) {
            (Manner::Opening, size) => (
                size.clamp(OPENING_SIZES.0, OPENING_SIZES.1),
                &mut budget.without_work_limit().ticker().unwatched_for(GRACE),
            ),
            (_, size) => (size, &mut budget.ticker()),
        };
        let (most, rng) = (MOST_SWAP_WORK.min(MOST_PASSES * size), &mut Rng::with_seed(aim.seed));
        while self.shelf.count < enough && !(aim.is_close)(self.shelf.count, self.bound) {
            let count = self.shelf.count;
            let passes = PATIENCE * wanted.map_or(1.0, |wanted| self.hope(wanted - count));
            let end = most.min(ticker.spent() + (passes * size as f64) as u64);
            while self.shelf.count == count {
                if ticker.spent() >= end {
                    return Ok(());
                }
                self.swap_once(rng, ticker)?;
            }
        }
        Ok(())
    }

    /// Roughly the chance that swaps find so many more cycles. It falls steeply when few nodes are free for each.
    fn hope(&self, missing: u32) -> f64 {
        let [missing, count, taken] = [missing, self.shelf.count, self.shelf.taken].map(f64::from);
        let room = ((self.useful.len() as f64 - taken) * count / (taken * missing * AMPLE_ROOM)).min(1.0);
        room * room * room / missing
    }

    /// It loses no cycle, even if the budget ends.
    fn swap_once(&mut self, rng: &mut Rng, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        ticker.tick(4 + std::mem::take(&mut self.search.work))?;
        let root = self.pick_root(rng);
        let Self { ground, search, shelf, lifted, .. } = self;
        let next = |&v: &Vertex| ground.around(v).get(rng.u32(..ground.around(v).len() as u32) as usize).copied();
        let Some(near) = std::iter::successors(Some(root), next).take(1 + MOST_HOPS).find(|&v| shelf.is_taken(v))
        else {
            return Ok(());
        };
        let cost = shelf.lift(near, search, lifted);
        search.work += 2 * lifted.len();
        let is_swapped = search.through(ground, root, cost + 1, rng.u32(..)) == Found::Cycle;
        if !is_swapped {
            search.cycle.clone_from(lifted);
        }
        shelf.place(search);
        for &v in lifted.iter().filter(|_| is_swapped) {
            if search.is_blocked(v) || search.is_shared(v) {
                continue;
            }
            ticker.tick(std::mem::take(&mut search.work))?;
            if search.through(ground, v, u32::MAX, rng.u32(..)) == Found::Cycle {
                shelf.place(search);
            } else if !std::mem::replace(&mut self.is_root[v as usize], true) {
                self.roots.push(v);
            }
        }
        Ok(())
    }

    /// Mostly a free one.
    fn pick_root(&mut self, rng: &mut Rng) -> Vertex {
        while !self.roots.is_empty() && rng.u32(..ANY_ROOT_ODDS) != 0 {
            let index = rng.u32(..self.roots.len() as u32) as usize;
            if !self.shelf.is_taken(self.roots[index]) {
                return self.roots[index];
            }
            self.is_root[self.roots.swap_remove(index) as usize] = false;
        }
        self.useful[rng.u32(..self.useful.len() as u32) as usize]
    }
}
