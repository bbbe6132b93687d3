//! The first packing and the first bound, for every kind of problem, in linear time. The `quick` strategy is just this.
//!
//! It takes cheap cycles first, from the elements of low degree on, where a cycle costs its elements that are not shared.
//! A vertex that the cycles so far have cornered goes next, which tiles a lattice in whatever order it is given. Then it
//! swaps cycles to make room for more.

mod counting;
mod cycles;
mod lists;
mod marks;
mod pace;
mod peel;
mod search;
mod swap;

use self::counting::Counting;
use self::cycles::{Cycles, is_exclusive};
use self::lists::{Element, Lists};
use self::pace::Pace;
use self::peel::Peel;
use self::search::{Found, LONG_LIST, Reach, Search};
use crate::graph::{EdgeId, Packing, Problem, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// Work that no limit cuts short, for each step: about a millisecond.
const GRACE: u64 = 1 << 18;
/// Degrees are told apart up to this, and higher ones by their logarithm, in so many classes.
const FINE_DEGREES: usize = 23;
const COARSE_CLASSES: usize = 8;

/// How hard to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// A search follows, so the swaps are few. No work limit cuts them short.
    First,
    /// As many cycles as come easily.
    Most,
    /// A packing below the target is of little use.
    AllOrNothing,
    /// No swaps, but it goes on until no cycle is left, however long that takes.
    Exhaustive,
}

/// What a first packing is for.
#[derive(Clone, Copy)]
pub(crate) struct Aim<'a> {
    pub(crate) target: Option<u32>,
    /// Whether a count is near enough to a bound.
    pub(crate) is_close: &'a dyn Fn(u32, u32) -> bool,
    pub(crate) effort: Effort,
    /// Once the cycles have this many vertices in all, only those without a shared vertex are added.
    pub(crate) most_length: usize,
    pub(crate) seed: u64,
}

/// The working space. No result depends on what it was used for before.
#[derive(Default)]
pub(crate) struct FirstPacking {
    lists: Lists,
    search: Search,
    cycles: Cycles,
    peel: Peel,
    counting: Counting,
    /// The elements that are not shared and may lie on a cycle, by rising degree.
    useful: List<Element>,
    /// While filling, those that are still to be tried. Then all that are free, and some that were.
    roots: List<Element>,
    is_root: List<bool>,
    lifted: List<Element>,
    bound: u32,
}

impl FirstPacking {
    /// Adds to the cycles of `start`, which has the given edges, until there are enough or its effort is spent. Shared
    /// vertices alone make no cycle. However it ends, [`packing`](Self::packing) and [`bound`](Self::bound) hold.
    ///
    /// The first moments are not held to the budget, and only swaps can be held to its work limit.
    pub(crate) fn pack(
        &mut self,
        problem: Problem<'_>,
        (start, edges): (&Packing, &[EdgeId]),
        aim: Aim<'_>,
        budget: &Budget<'_>,
    ) -> Result<(), Interrupted> {
        self.cycles.clear();
        self.bound = problem.trivial_bound();
        let ticker = || budget.without_work_limit().ticker();
        let cheapest = self.survey(problem, &mut ticker().unwatched_for(GRACE))?;
        let useless = self.peel.gone.len();
        for (index, cycle) in start.iter().enumerate() {
            let steps = cycle.iter().zip(&edges[start.span(index)]);
            let elements = steps.map(|(&v, &id)| [v, problem.graph.vertex_count() + id]);
            self.search.cycle.clear();
            self.search
                .cycle
                .extend(elements.flat_map(|pair| pair.into_iter().take(1 + usize::from(problem.is_by_edges()))));
            self.take(problem);
        }
        let pace = Pace::new(cheapest, self.lists.size(), aim.effort == Effort::AllOrNothing);
        let work = if aim.effort == Effort::Exhaustive { u64::MAX } else { pace.allowance };
        if let Err(limit) = self.fill(problem, aim, pace, &mut ticker().limited(work).unwatched_for(GRACE)) {
            // The cheap rounds may have found next to nothing, so a last moment goes to cycles of any cost.
            let pace = Pace::at_any_cost(GRACE as usize);
            return self.fill(problem, aim, pace, &mut ticker().limited(GRACE).unwatched_for(GRACE)).and(Err(limit));
        }
        for &element in self.peel.gone[useless..].iter().filter(|&&element| !self.cycles.is_taken(element)) {
            self.search.marks.set_blocked(element, false);
        }
        self.swap(problem, aim, budget)
    }

    /// Each cycle begins at its smallest vertex.
    pub(crate) fn packing(&self, problem: Problem<'_>) -> Packing {
        let length = self.cycles.length >> usize::from(problem.is_by_edges());
        let mut packing = Packing::with_capacity(self.cycles.count as usize, length);
        for cycle in self.cycles.iter() {
            packing.push_from_smallest(cycle.iter().copied().filter(|&v| v < problem.graph.vertex_count()));
        }
        packing
    }

    pub(crate) fn count(&self) -> u32 {
        self.cycles.count
    }

    pub(crate) fn bound(&self) -> u32 {
        self.bound
    }

    /// Whether the cycles are as long in all as `aim` allows.
    pub(crate) fn is_full(&self, aim: Aim<'_>) -> bool {
        self.cycles.length >= aim.most_length
    }

    /// Finds the useful elements, which are also the first roots, and the bound that they give. Returns the least cost of a cycle.
    fn survey(&mut self, problem: Problem<'_>, ticker: &mut Ticker<'_>) -> Result<u32, Interrupted> {
        let Self { lists, search, peel, useful, roots, .. } = self;
        let (n, edges) = (problem.graph.vertex_count(), problem.graph.edges());
        lists.build(problem, ticker)?;
        lists.shuffle(LONG_LIST, ticker)?;
        search.reset(problem);
        peel.reset(lists, search);
        peel.spread(problem, lists, search);
        peel.cornered.clear();
        roots.clear();
        if problem.is_by_edges() {
            roots.extend((n..n + edges.len() as u32).filter(|&edge| search.marks.is_open(problem, edge)));
        } else {
            roots.extend((0..n).filter(|&v| !search.marks.is_blocked(v) && is_exclusive(problem, v)));
        }
        self.cycles.make_room(n as usize + lists.edges.len() / 2);
        ticker.tick(std::mem::take(&mut search.work) + 2 * roots.len())?;
        let degree = |v: Vertex| lists.around(v).len();
        if problem.is_by_edges() {
            sort_by_degree(roots, useful, |edge| edges[(edge - n) as usize].map(degree).iter().sum());
        } else {
            sort_by_degree(roots, useful, degree);
        }
        roots.clone_from(useful);
        let (bound, cheapest) = self.counting.bound(problem, lists, useful, ticker)?;
        self.bound = self.bound.min(bound);
        Ok(cheapest)
    }

    /// Places the cycle of the search while filling.
    fn take(&mut self, problem: Problem<'_>) {
        self.cycles.place(problem, &mut self.search);
        self.peel.gone.extend(self.search.cycle.iter().copied().filter(|&element| is_exclusive(problem, element)));
    }

    /// Takes cheap cycles, and then dearer ones, in rounds over the roots.
    fn fill(
        &mut self,
        problem: Problem<'_>,
        aim: Aim<'_>,
        mut pace: Pace,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let mut is_full = false;
        while !self.roots.is_empty() {
            let (mut index, mut kept) = (0, 0);
            while index < self.roots.len() && !pace.is_round_hopeless() {
                if self.cycles.count >= aim.target.unwrap_or(u32::MAX) {
                    return ticker.tick(std::mem::take(&mut self.search.work));
                } else if !is_full && self.is_full(aim) {
                    is_full = true;
                    problem.graph.shared_vertices().for_each(|v| self.block(v));
                }
                self.peel.spread(problem, &self.lists, &mut self.search);
                // Where only the target counts, the searches that this adds cost more than they gain.
                let cornered = if aim.effort == Effort::AllOrNothing { None } else { self.pop_cornered(problem) };
                let root = cornered.unwrap_or(self.roots[index]);
                index += usize::from(cornered.is_none());
                if !self.search.marks.is_open(problem, root) {
                    continue;
                }
                let found = self.try_root(problem, root, pace.reach());
                let work = std::mem::take(&mut self.search.work);
                ticker.tick(work)?;
                if found == Found::Cycle {
                    pace.succeed();
                } else if found == Found::NoneInReach {
                    pace.fail(work, ticker.spent(), self.useful.len() - self.cycles.taken as usize);
                    if cornered.is_none() {
                        (self.roots[kept], kept) = (root, kept + 1);
                    }
                }
            }
            self.roots.drain(kept..index);
            pace.next_round();
        }
        if !is_full {
            // No cycle is left, so each meets an element that is taken.
            self.bound = self.bound.min(self.cycles.taken);
        }
        Ok(())
    }

    /// Takes a cycle through `root`, or blocks it if there is none at all.
    #[inline]
    fn try_root(&mut self, problem: Problem<'_>, root: Element, reach: Reach) -> Found {
        if reach.cost < 3 && reach.cost < self.counting.least(problem, root) {
            return Found::NoneInReach;
        }
        let found = self.search.through(problem, &mut self.lists, root, reach, 0);
        if found == Found::Cycle {
            self.take(problem);
        } else if found == Found::None {
            self.block(root);
        }
        found
    }

    fn block(&mut self, element: Element) {
        if !self.search.marks.is_blocked(element) {
            self.search.marks.set_blocked(element, true);
            self.peel.gone.push(element);
        }
    }

    /// The latest vertex that is cornered and still open, or where cycles share no edge, an open edge of it.
    fn pop_cornered(&mut self, problem: Problem<'_>) -> Option<Element> {
        while let Some(v) = self.peel.cornered.pop() {
            let Self { lists, search, .. } = self;
            let is_open = |&slot: &usize| {
                !search.marks.is_blocked(lists.edges[slot]) && !search.marks.is_blocked(lists.ends[slot])
            };
            if search.marks.is_blocked(v) {
                continue;
            } else if problem.is_by_edges() {
                return lists.around(v).find(is_open).map(|slot| lists.edges[slot]);
            } else if is_exclusive(problem, v) {
                return Some(v);
            }
        }
        None
    }
}

/// Writes `elements` to `sorted` by rising `degree`, and otherwise in their order.
#[inline]
fn sort_by_degree(elements: &[Element], sorted: &mut List<Element>, degree: impl Fn(Element) -> usize) {
    let class = |element| match degree(element) {
        low @ ..FINE_DEGREES => low,
        high => FINE_DEGREES + (high / FINE_DEGREES).ilog2().min(COARSE_CLASSES as u32 - 1) as usize,
    };
    let mut starts = [0u32; FINE_DEGREES + COARSE_CLASSES + 1];
    elements.iter().for_each(|&element| starts[class(element) + 1] += 1);
    (1..starts.len()).for_each(|class| starts[class] += starts[class - 1]);
    sorted.resize(elements.len(), 0);
    for &element in elements {
        let start = &mut starts[class(element)];
        (sorted[*start as usize], *start) = (element, *start + 1);
    }
}
