//! A good packing in microseconds, for any kind of problem.
//!
//! It takes cheap cycles first, from the nodes of low degree on, where a cycle costs its nodes that are not shared. Then
//! it swaps: a free node takes a cycle in place of one nearby, and what that leaves may hold another. A caller that only
//! wants the target has the swaps end the sooner, the less likely they are to reach it.

mod ground;
mod peel;
mod search;
mod shelf;

use fastrand::Rng;

use self::ground::Ground;
use self::peel::Peel;
use self::search::{Found, Search};
use self::shelf::Shelf;
use crate::graph::{EdgeId, Packing, Problem, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};
use crate::tuning::quick::{
    AMPLE_ROOM, ANY_ROOT_ODDS, DEGREE_CLASSES, FINE_LIMITS, GRACE, GREEDY_PASSES, LEAST_GREEDY_WORK, MOST_HOPS,
    MOST_PASSES, MOST_SWAP_WORK, OPENING_SIZE, PATIENCE,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Manner {
    /// As many cycles as come easily.
    Most,
    /// The same in about a millisecond, for a small graph or a larger one, since a real search follows.
    Opening,
    /// A packing below the target is of little use.
    AllOrNothing,
    /// No swaps, and the nodes in their own order. That is hard to beat where it follows the rows of a lattice.
    InOrder,
}

/// What a quick packing is for.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub(crate) target: Option<u32>,
    pub(crate) manner: Manner,
    pub(crate) seed: u64,
}

/// The working space. No result depends on what it was used for before.
#[derive(Default)]
pub(crate) struct Quick {
    ground: Ground,
    search: Search,
    shelf: Shelf,
    peel: Peel,
    /// The nodes that are not shared and may lie on a cycle, by rising degree.
    useful: List<Vertex>,
    /// While filling, those that are still to be tried. Then all that are free, and some that were.
    roots: List<Vertex>,
    is_root: List<bool>,
    lifted: List<Vertex>,
    bound: u32,
}

impl Quick {
    /// Adds to the cycles of `start`, which has the given edges, until there are enough or its effort is spent. Shared
    /// vertices alone make no cycle. However it ends, [`packing`](Self::packing) and [`bound`](Self::bound) hold.
    ///
    /// The first moments are not held to the budget, and the greedy part is not held to its work limit.
    pub(crate) fn pack(
        &mut self,
        problem: Problem<'_>,
        start: (&Packing, &[EdgeId]),
        aim: Aim,
        budget: &Budget<'_>,
    ) -> Result<(), Interrupted> {
        self.shelf.clear();
        self.bound = problem.trivial_bound();
        let allowance = LEAST_GREEDY_WORK + GREEDY_PASSES * u64::from(problem.graph.edge_count());
        let mut ticker = budget.without_work_limit().ticker().limited(allowance).unwatched_for(GRACE);
        self.ground.lay(problem, &mut ticker)?;
        self.survey(problem);
        if aim.manner != Manner::InOrder {
            self.roots.clone_from(&self.useful);
        }
        let useless = self.peel.gone.len();
        for index in 0..start.0.len() {
            self.search.cycle.clear();
            self.search.cycle.extend(self.ground.nodes_of(start.0.cycle(index), &start.1[start.0.span(index)]));
            self.take();
        }
        self.fill(aim.target.unwrap_or(u32::MAX), &mut ticker)?;
        drop(ticker);
        for &v in self.peel.gone[useless..].iter().filter(|&&v| !self.shelf.is_taken(v)) {
            self.search.set_blocked(v, false);
        }
        self.swap(aim, &mut budget.ticker().unwatched_for(GRACE))
    }

    pub(crate) fn packing(&self) -> Packing {
        let mut packing = Packing::with_capacity(self.shelf.count as usize, self.shelf.cycles().map(<[_]>::len).sum());
        for cycle in self.shelf.cycles() {
            packing.push_iter(cycle.iter().copied().filter(|&v| self.ground.is_vertex(v)));
        }
        packing
    }

    pub(crate) fn count(&self) -> u32 {
        self.shelf.count
    }

    pub(crate) fn bound(&self) -> u32 {
        self.bound
    }

    /// Finds the useful nodes, which are also the roots in their own order, and the bound that their number gives.
    fn survey(&mut self, problem: Problem<'_>) {
        let Self { ground, search, peel, useful, roots, .. } = self;
        let nodes = 0..ground.node_count() as Vertex;
        search.reset(nodes.clone().map(|v| ground.is_vertex(v) && problem.shares(v)));
        self.shelf.make_room(nodes.len());
        peel.reset(ground, search);
        peel.spread(ground, search);
        roots.clear();
        roots.extend(nodes.filter(|&v| !search.is_blocked(v) && !search.is_shared(v)));
        let (class, mut starts) = (|v| ground.around(v).len().min(DEGREE_CLASSES - 1), [0; DEGREE_CLASSES + 1]);
        roots.iter().for_each(|&v| starts[class(v) + 1] += 1);
        (1..DEGREE_CLASSES).for_each(|class| starts[class] += starts[class - 1]);
        useful.resize(roots.len(), 0);
        for &v in roots.iter() {
            useful[starts[class(v)]] = v;
            starts[class(v)] += 1;
        }
        // A cycle takes two of them, unless it is a loop or passes a shared vertex.
        let count = useful.len() as u32;
        let lone =
            if problem.graph.has_shared() && !problem.is_by_edges() { count } else { ground.loop_count.min(count) };
        self.bound = self.bound.min((count + lone) / 2);
    }

    /// Places the cycle of the search while filling.
    fn take(&mut self) {
        self.shelf.place(&mut self.search);
        self.peel.gone.extend(self.search.cycle.iter().copied().filter(|&v| !self.search.is_shared(v)));
    }

    fn fill(&mut self, enough: u32, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let mut limit = if self.ground.loop_count > 0 { 1 } else { 2 };
        while !self.roots.is_empty() {
            let mut kept = 0;
            for index in 0..self.roots.len() {
                if self.shelf.count >= enough {
                    return ticker.tick(self.search.work);
                }
                self.peel.spread(&self.ground, &mut self.search);
                let root = self.roots[index];
                if self.search.is_blocked(root) {
                    continue;
                }
                match self.search.through(&self.ground, root, limit, 0) {
                    Found::Cycle => self.take(),
                    Found::NoneSoCheap => (self.roots[kept], kept) = (root, kept + 1),
                    Found::None => {
                        self.search.set_blocked(root, true);
                        self.peel.gone.push(root);
                    }
                }
                ticker.tick(std::mem::take(&mut self.search.work))?;
            }
            self.roots.truncate(kept);
            limit = if limit < FINE_LIMITS { limit + 1 } else { limit.saturating_mul(2) };
        }
        // No cycle is left, so each meets a node that is taken.
        self.bound = self.bound.min(self.shelf.taken);
        Ok(())
    }

    fn swap(&mut self, aim: Aim, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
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
        let (size, most) = match (aim.manner, self.ground.size()) {
            (Manner::Opening, size) => (size.max(OPENING_SIZE), GRACE),
            (_, size) => (size, MOST_SWAP_WORK),
        };
        let (most, rng) = (most.min(MOST_PASSES * size), &mut Rng::with_seed(aim.seed));
        while self.shelf.count < enough {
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
