//! A good packing in microseconds, for any kind of problem.
//!
//! It takes cheap cycles first, from the nodes of low degree on, where a cycle costs its nodes that are not shared. Then
//! it swaps cycles to make room for more.

mod ground;
mod peel;
mod search;
mod shelf;
mod swap;

use self::ground::Ground;
use self::peel::Peel;
use self::search::{Found, Search};
use self::shelf::Shelf;
use crate::graph::{EdgeId, Packing, Problem, Vertex};
use crate::heuristic::quick::swap::GRACE;
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// Cheap cycles are sought for this much work, or less if only the target counts, and that much for each end of an edge.
const CARE: u64 = 1 << 22;
const CARE_FOR_TARGET: u64 = 1 << 16;
const CAREFUL_PASSES: u64 = 32;
/// That is at most this much. Any cycles are then sought for as long again, and that much for each end.
const GREEDY_WORK: u64 = 1 << 26;
const GREEDY_PASSES: u64 = 8;
/// Higher degrees count as equal.
const DEGREE_CLASSES: usize = 24;
/// The limit on the cost of a cycle rises by one up to this, and then doubles.
const FINE_LIMITS: u32 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Manner {
    /// As many cycles as come easily.
    Most,
    /// The same in a few milliseconds whatever the size and the work limit, since a real search follows.
    Opening,
    /// A packing below the target is of little use.
    AllOrNothing,
    /// No swaps, and the nodes in their own order. That is hard to beat where it follows the rows of a lattice.
    InOrder,
}

/// What a quick packing is for.
#[derive(Clone, Copy)]
pub(crate) struct Aim<'a> {
    pub(crate) target: Option<u32>,
    /// Whether a count is near enough to a bound.
    pub(crate) is_close: &'a dyn Fn(u32, u32) -> bool,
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
        aim: Aim<'_>,
        budget: &Budget<'_>,
    ) -> Result<(), Interrupted> {
        self.shelf.clear();
        self.bound = problem.trivial_bound();
        let ticker = || budget.without_work_limit().ticker();
        self.ground.lay(problem, &mut ticker().unwatched_for(GRACE))?;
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
        // Looking for cheap cycles can take long and find none, so what time is left goes to any cycles at all.
        let (enough, size) = (aim.target.unwrap_or(u32::MAX), self.ground.size());
        let care = if aim.manner == Manner::AllOrNothing { CARE_FOR_TARGET } else { CARE };
        let (cheapest, care) =
            (if self.ground.loop_count > 0 { 1 } else { 2 }, GREEDY_WORK.min(care + CAREFUL_PASSES * size));
        let mut fill = |limit, work| self.fill(enough, limit, &mut ticker().limited(work).unwatched_for(GRACE));
        fill(cheapest, care).or_else(|_| fill(u32::MAX, GREEDY_WORK + GREEDY_PASSES * size))?;
        for &v in self.peel.gone[useless..].iter().filter(|&&v| !self.shelf.is_taken(v)) {
            self.search.set_blocked(v, false);
        }
        self.swap(aim, budget)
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

    /// Takes the cycles that cost up to `limit`, then dearer ones. If it is interrupted, no root is lost.
    fn fill(&mut self, enough: u32, mut limit: u32, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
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
}
