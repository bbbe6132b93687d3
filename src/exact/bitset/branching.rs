//! The search for a given number of cycles: pick a vertex, try each chordless cycle through it that
//! the prices leave room for, and then go on without it.
//!
//! Every level of recursion uses up a vertex, so the depth is at most 64 steps of a path and 32
//! copies of a state. Functions with more copies are kept out of line, and so off that stack.
//!
//! The order of the search is fixed, so a pause needs to note only how many cycles each level has
//! tried. The next call passes over those, and goes straight down to where the last one stood.

use super::bounds::{self, Prices, UNIT};
use super::failures::Failures;
use super::state::State;
use crate::graph::small::{CycleSets, Set, SmallGraph, bit, members};
use crate::runtime::{Interrupted, List, Ticker};

/// Vertices. In smaller states, branching is cheaper than splitting and the stronger bounds.
const THOROUGH_FROM: u32 = 12;

/// Why the search returned without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Break {
    Paused,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Break {
    fn from(reason: Interrupted) -> Self {
        Self::Interrupted(reason)
    }
}

/// What one call of the search leaves for the next, on the same graph.
#[derive(Default)]
pub(crate) struct Bookmark {
    failures: Failures,
    /// The goal of the search that paused.
    goal: usize,
    /// The number of the cycle that each level was trying, from the deepest level to the root.
    trail: List<u64>,
}

pub(super) struct Search<'a, 'b, const N: usize> {
    graph: &'a SmallGraph,
    ticker: &'a mut Ticker<'b>,
    /// The cycles on the way from the root.
    pub(super) packed: CycleSets<N>,
    bookmark: &'a mut Bookmark,
    /// The cycles that the present level has come to.
    tried: u64,
    may_pause: bool,
}

/// The cycles through one vertex that are being listed.
struct Listing<'a, const N: usize> {
    state: &'a State<N>,
    prices: &'a Prices<N>,
    goal: usize,
    /// The neighbours of the vertex, and those of them at which the path may end.
    around: Set,
    ends: Set,
    shortest: u32,
    longest: u32,
}

/// A chordless path from the vertex.
#[derive(Clone, Copy)]
struct Path {
    vertices: Set,
    last: usize,
    length: u32,
    /// The vertices that would make a chord.
    blocked: Set,
    /// The price that the rest of the cycle may have.
    room: u32,
}

impl<'a, 'b, const N: usize> Search<'a, 'b, N> {
    #[inline]
    pub(super) fn new(graph: &'a SmallGraph, bookmark: &'a mut Bookmark, ticker: &'a mut Ticker<'b>) -> Self {
        Self { graph, ticker, packed: CycleSets::new(), bookmark, tried: 0, may_pause: true }
    }

    /// As [`reach`](Self::reach), from the bookmark if that is for the same goal.
    #[inline]
    pub(super) fn resume(&mut self, root: &State<N>, goal: usize) -> Result<bool, Break> {
        if std::mem::replace(&mut self.bookmark.goal, goal) != goal {
            self.bookmark.trail.clear();
        }
        self.tried = 0;
        self.reach(&mut root.clone(), goal)
    }

    /// Adds short cycles of `state` to `packed` until none is left.
    #[inline(never)]
    pub(super) fn pack_greedily(&mut self, state: &State<N>) {
        let mut state = state.clone();
        while state.alive != 0 {
            state.take(state.short_cycle(), &mut self.packed);
        }
    }

    /// Says whether cycles of `state` can bring `packed` to `goal`, and if so adds them. Uses up
    /// `state`.
    fn reach(&mut self, state: &mut State<N>, goal: usize) -> Result<bool, Break> {
        let before = self.packed.len();
        if goal > before + bounds::by_counting(state) {
            return Ok(false);
        }
        let key = (goal > before + 2 && state.alive.count_ones() >= THOROUGH_FROM)
            .then(|| self.graph.core(state.originals(state.alive)));
        if self.bookmark.trail.is_empty() && key.is_some_and(|key| self.bookmark.failures.has(key, goal - before)) {
            return Ok(false);
        }
        if self.branch(state, goal)? {
            return Ok(true);
        }
        self.packed.truncate(before);
        if let Some(key) = key {
            self.bookmark.failures.add(key, goal - before);
        }
        Ok(false)
    }

    fn branch(&mut self, state: &mut State<N>, goal: usize) -> Result<bool, Break> {
        loop {
            let (need, size) = (goal.saturating_sub(self.packed.len()), state.alive.count_ones());
            if need <= 1 || size == 0 {
                self.pack_greedily(state);
                return Ok(self.packed.len() >= goal);
            }
            self.ticker.tick(8 + (size * size / 4) as usize)?;
            let prices = Prices::of(state);
            let Some(room) = prices.total.checked_sub(need as u32 * UNIT) else { return Ok(false) };
            if size >= THOROUGH_FROM {
                let component = state.first_component();
                if component != state.alive {
                    self.pack_smaller_part(state, component, goal)?;
                    continue;
                }
                if bounds::hubs_refute(state, need) || bounds::by_independence(state) < need {
                    return Ok(false);
                }
            }
            // Few cycles pass through a vertex of low degree, and a dear one is costly to leave out.
            let cost = |&v: &usize| state.neighbors(v).count_ones() * 2 + prices.length(v);
            let v = members(state.alive).min_by_key(cost).expect("the state is not empty");
            if prices.length(v) > 0 && self.try_cycles_through(v, state, &prices, room + UNIT, goal)? {
                return Ok(true);
            }
            if prices.price(v) > room {
                return Ok(false);
            }
            state.delete(bit(v), &mut self.packed);
        }
    }

    /// Packs `component` or the rest of `state`, whichever is smaller, as well as needed and
    /// possible, and removes it. That is at most half the vertices, so it is quick and does not pause.
    #[inline(never)]
    fn pack_smaller_part(&mut self, state: &mut State<N>, component: Set, goal: usize) -> Result<(), Break> {
        let (mut part, before) = (state.clone(), self.packed.len());
        part.alive = std::cmp::min_by_key(component, state.alive & !component, |set| set.count_ones());
        state.alive &= !part.alive;
        self.pack_greedily(&part);
        let outer = (std::mem::take(&mut self.bookmark.trail), self.tried, std::mem::take(&mut self.may_pause));
        while self.packed.len() < goal {
            let best = self.packed.clone();
            self.packed.truncate(before);
            if !self.reach(&mut part.clone(), best.len() + 1)? {
                self.packed = best;
                break;
            }
        }
        (self.bookmark.trail, self.tried, self.may_pause) = outer;
        Ok(())
    }

    /// Tries the chordless cycles through `v` that cost at most `room`, short ones first.
    fn try_cycles_through(
        &mut self,
        v: usize,
        state: &State<N>,
        prices: &Prices<N>,
        room: u32,
        goal: usize,
    ) -> Result<bool, Break> {
        let (around, doubles) = (state.neighbors(v), state.doubles(v));
        for u in members(doubles) {
            if self.try_cycle(state, bit(v) | bit(u), goal)? {
                return Ok(true);
            }
        }
        let girth = prices.length(v).max(3);
        for (shortest, longest) in [(3, girth), (girth + 1, girth + 2), (girth + 3, 64)] {
            if shortest + 2 * (goal - self.packed.len() - 1) as u32 > state.alive.count_ones() {
                break;
            }
            let mut ends = around & !doubles;
            for last in members(ends) {
                ends &= !bit(last);
                let Some(room) = room.checked_sub(prices.price(v) + prices.price(last)) else { continue };
                let vertices = bit(v) | bit(last);
                let path = Path { vertices, last, length: 2, blocked: vertices, room };
                if ends != 0 && self.extend(&Listing { state, prices, goal, around, ends, shortest, longest }, path)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn extend(&mut self, listing: &Listing<'_, N>, path: Path) -> Result<bool, Break> {
        self.ticker.tick(2)?;
        let Listing { state, prices, .. } = *listing;
        let onward = state.neighbors(path.last) & !state.doubles(path.last) & !path.blocked;
        let (blocked, length) = (path.blocked | state.neighbors(path.last), path.length + 1);
        if length >= listing.shortest {
            for end in members(onward & listing.ends).filter(|&end| prices.price(end) <= path.room) {
                if self.try_cycle(state, path.vertices | bit(end), listing.goal)? {
                    return Ok(true);
                }
            }
        }
        if length < listing.longest && listing.ends & !blocked != 0 {
            for last in members(onward & !listing.around) {
                let Some(room) = path.room.checked_sub(prices.price(last)) else { continue };
                if self.extend(listing, Path { vertices: path.vertices | bit(last), last, length, blocked, room })? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    #[inline(never)]
    fn try_cycle(&mut self, state: &State<N>, cycle: Set, goal: usize) -> Result<bool, Break> {
        let number = self.tried + 1;
        self.tried = number;
        match self.bookmark.trail.last() {
            Some(&paused_at) if number < paused_at => return Ok(false),
            Some(_) => _ = self.bookmark.trail.pop(),
            None if self.may_pause && self.ticker.pause_point().is_pending() => {
                self.bookmark.trail.push(number);
                return Err(Break::Paused);
            }
            None => {}
        }
        self.ticker.tick(16 + N / 2)?;
        self.tried = 0;
        let (mut rest, before) = (state.clone(), self.packed.len());
        rest.take(cycle, &mut self.packed);
        let reached = self.reach(&mut rest, goal).inspect_err(|_| self.bookmark.trail.push(number))?;
        self.tried = number;
        if !reached {
            self.packed.truncate(before);
        }
        Ok(reached)
    }
}
