//! An exact search for tiny graphs of every kind, in which a set of vertices is one word.
//!
//! An *element* is what only one cycle may have: a vertex that is not shared, or an edge. The search picks one, tries each
//! cycle through it that the prices leave room for, short ones first, and then goes on without it.

mod state;

use self::state::{Kind, MOST_VERTICES, State, Survey, UNIT};
use crate::graph::small::{Set, bit, members};
use crate::graph::{Packing, Problem, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Where cycles share no edge, this limits the depth of the recursion.
const MOST_EDGES: u32 = 80;
/// The vertices on all cycles of a packing, and on one more path.
const MOST_LENGTH: usize = 128;
/// The cycles of most packings.
const USUAL_DEPTH: usize = 12;

/// A packing and a bound, if `problem` suits the search and `ticker` lets it end. The packing is a maximum, or reaches `target`.
pub(crate) fn solve(problem: Problem<'_>, target: Option<u32>, ticker: &mut Ticker<'_>) -> Option<(Packing, u32)> {
    match problem.graph.vertex_count() as usize {
        _ if problem.is_by_edges() && problem.graph.edge_count() > MOST_EDGES => None,
        ..=16 => solve_within::<16>(problem, target, ticker),
        17..=MOST_VERTICES => solve_within::<MOST_VERTICES>(problem, target, ticker),
        _ => None,
    }
}

fn solve_within<const N: usize>(
    problem: Problem<'_>,
    target: Option<u32>,
    ticker: &mut Ticker<'_>,
) -> Option<(Packing, u32)> {
    let (graph, is_by_edges) = (problem.graph, problem.is_by_edges());
    let shared = if is_by_edges { 0 } else { graph.shared_vertices().map(|v| bit(v as usize)).sum() };
    let cap = problem.cap().unwrap_or(graph.vertex_count());
    let mut kind = Kind { is_directed: graph.is_directed(), is_by_edges, shared, cap, earlier: [0; MOST_VERTICES] };
    let mut packed = Cycles { vertices: [0; MOST_LENGTH], length: 0, count: 0 };
    let mut state = without_loops::<N>(problem, &kind, &mut packed)?;
    if kind.is_directed && is_by_edges {
        kind.earlier = state.order();
    }
    let mut surveys = List::with_capacity(USUAL_DEPTH);
    surveys.push(Survey::BLANK);
    let survey = &mut surveys[0];
    state.survey(&kind, survey);
    let bound = packed.count + survey.most.min((survey.total / UNIT) as u32);
    let enough = bound.min(target.unwrap_or(u32::MAX));
    let mut search = Search { kind, enough, best: packed.clone(), packed, surveys, ticker };
    search.explore(&mut state, 0).ok()?;
    Some((search.best.packing(), if search.best.count < enough { search.best.count } else { bound }))
}

/// Some maximum packing has all loops that fit, so they are `taken`. It is `None` if an edge joins two shared vertices, or
/// if three parallel edges can all be used.
fn without_loops<const N: usize>(problem: Problem<'_>, kind: &Kind, taken: &mut Cycles) -> Option<State<N>> {
    let mut state = State { alive: bit(problem.graph.vertex_count() as usize) - 1, once: [0; N], twice: [0; N] };
    for ends in problem.graph.edges() {
        let [u, v] = ends.map(|end| end as usize % N);
        if (bit(u) | bit(v)) & !kind.shared == 0 || kind.is_by_edges && state.doubles(u) & bit(v) != 0 {
            return None;
        } else if u != v {
            for [from, to] in [[u, v], [v, u]].into_iter().take(2 - usize::from(kind.is_directed)) {
                state.twice[from] |= state.once[from] & 1 << to;
                state.once[from] |= 1 << to;
            }
        } else if state.alive & bit(u) != 0 {
            state.alive &= if kind.is_by_edges { Set::MAX } else { !bit(u) };
            taken.push(u | Cycles::FIRST);
            taken.count += 1;
        }
    }
    Some(state)
}

/// Cycles, one after the other. The first vertex of each is marked.
#[derive(Clone)]
struct Cycles {
    vertices: [u8; MOST_LENGTH],
    length: usize,
    count: u32,
}

impl Cycles {
    const FIRST: usize = 128;

    #[inline]
    fn push(&mut self, vertex: usize) {
        self.vertices[self.length] = vertex as u8;
        self.length += 1;
    }

    fn packing(&self) -> Packing {
        let mut packing = Packing::with_capacity(self.count as usize, self.length);
        for cycle in self.vertices[..self.length].chunk_by(|_, &next| usize::from(next) < Self::FIRST) {
            packing.push_from_smallest(cycle.iter().map(|&v| Vertex::from(v) % Self::FIRST as Vertex));
        }
        packing
    }
}

struct Search<'a, 'b, const N: usize> {
    kind: Kind,
    /// The count that ends the search.
    enough: u32,
    /// The cycles on the way from the root, and then the path that is being extended.
    packed: Cycles,
    best: Cycles,
    /// One for each depth of the recursion. They are too large for the stack.
    surveys: List<Survey<N>>,
    ticker: &'a mut Ticker<'b>,
}

/// The cycles of one length through one element that are being listed.
struct Listing<'a, const N: usize> {
    state: &'a State<N>,
    depth: usize,
    length: u32,
    /// The vertices at which the path may end.
    ends: Set,
    /// Whether any path has come so far that a longer cycle might fit.
    may_grow: bool,
}

/// A path from the first end of the element.
#[derive(Clone, Copy)]
struct Path {
    last: usize,
    length: u32,
    /// Its vertices and, where cycles share no vertex, those that would make a chord.
    blocked: Set,
    cost: i32,
}

impl<const N: usize> Search<'_, '_, N> {
    /// The most that the next cycle may cost in a better packing. There is none if that is below [`UNIT`].
    #[inline]
    fn room(&self, depth: usize) -> i32 {
        let (survey, others) = (&self.surveys[depth], self.best.count - self.packed.count);
        if self.best.count < self.enough && others < survey.most { survey.total - others as i32 * UNIT } else { 0 }
    }

    /// Tries all ways to add cycles of `state`, which it uses up.
    fn explore(&mut self, state: &mut State<N>, depth: usize) -> Result<(), Interrupted> {
        while self.room(depth) >= UNIT {
            let Survey { choice: choice @ [root, _], length, .. } = self.surveys[depth];
            let closing = members(state.alive).filter(|&v| state.onward(v) & bit(root) != 0).map(bit).sum();
            let mut listing = Listing { state, depth, length, ends: 0, may_grow: true };
            while std::mem::take(&mut listing.may_grow) && listing.length <= self.kind.cap {
                self.list(&mut listing, closing)?;
                listing.length += 1;
            }
            if self.room(depth) < UNIT {
                break;
            } else if self.kind.is_by_edges {
                state.remove(&self.kind, choice, true);
            } else {
                state.alive &= !bit(root);
            }
            self.survey(state, depth)?;
        }
        Ok(())
    }

    #[inline]
    fn survey(&mut self, state: &mut State<N>, depth: usize) -> Result<(), Interrupted> {
        let size = state.alive.count_ones() as usize;
        self.ticker.tick(if self.kind.is_by_edges { 4 * size } else { 2 * size })?;
        if depth == self.surveys.len() {
            self.surveys.push(Survey::BLANK);
        }
        state.survey(&self.kind, &mut self.surveys[depth]);
        Ok(())
    }

    /// `closing` has the vertices that lead to the root.
    fn list(&mut self, listing: &mut Listing<'_, N>, closing: Set) -> Result<(), Interrupted> {
        let (state, [root, second]) = (listing.state, self.surveys[listing.depth].choice);
        listing.ends = closing;
        self.packed.push(root | Cycles::FIRST);
        for next in members(if self.kind.is_by_edges { bit(second) } else { state.onward(root) }) {
            if !self.kind.is_directed {
                // Each cycle is listed in one direction, and a pair takes two edges.
                listing.ends = if listing.length == 2 { state.doubles(root) } else { listing.ends & !bit(next) };
            }
            self.step(listing, Path { last: root, length: 1, blocked: bit(root), cost: 0 }, next)?;
        }
        self.packed.length -= 1;
        Ok(())
    }

    /// Goes on from `path` to `next`, and from there in every way.
    fn step(&mut self, listing: &mut Listing<'_, N>, path: Path, next: usize) -> Result<(), Interrupted> {
        let (state, depth, is_by_edges) = (listing.state, listing.depth, self.kind.is_by_edges);
        let survey = &self.surveys[depth];
        let price = |from: usize, to: usize| i32::from(survey.prices[if is_by_edges { from % N } else { 0 }][to % N]);
        let (cost, length) = (path.cost + price(path.last, next), path.length + 1);
        let closed_cost = cost + price(next, survey.choice[0]);
        if cost > self.room(depth) {
            return Ok(());
        }
        self.ticker.tick(1)?;
        self.packed.push(next);
        let is_end = listing.ends & bit(next) != 0;
        if length == listing.length {
            listing.may_grow = true;
            if is_end && closed_cost <= self.room(depth) {
                self.try_cycle(state, length as usize, depth + 1)?;
            }
        } else if is_by_edges || !is_end {
            let chords = if is_by_edges || path.length == 1 { 0 } else { state.onward(path.last) };
            let path = Path { last: next, length, blocked: path.blocked | bit(next) | chords, cost };
            let mut onward = state.onward(next) & !path.blocked;
            if length + 1 == listing.length {
                listing.may_grow |= onward != 0;
                onward &= listing.ends;
            }
            members(onward).try_for_each(|next| self.step(listing, path, next))?;
        }
        self.packed.length -= 1;
        Ok(())
    }

    /// Packs the path, which has `length` vertices and closes.
    #[inline(never)]
    fn try_cycle(&mut self, state: &State<N>, length: usize, depth: usize) -> Result<(), Interrupted> {
        let (mut rest, cycle) = (state.clone(), &self.packed.vertices[self.packed.length - length..self.packed.length]);
        let mut previous = usize::from(cycle[length - 1]);
        for v in cycle.iter().map(|&v| usize::from(v) % Cycles::FIRST) {
            if self.kind.is_by_edges {
                rest.remove(&self.kind, [std::mem::replace(&mut previous, v), v], false);
            } else {
                rest.alive &= !bit(v) | self.kind.shared;
            }
        }
        self.packed.count += 1;
        if self.packed.count > self.best.count {
            self.best = self.packed.clone();
        }
        if self.best.count < self.enough {
            self.survey(&mut rest, depth)?;
            self.explore(&mut rest, depth)?;
        }
        self.packed.count -= 1;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Constraints, Disjoint, Graph};
    use crate::runtime::Budget;
    use crate::testing::variants::problems;

    #[test]
    fn every_kind_agrees_with_brute_force() {
        let mut solved = 0;
        for (variant, round) in problems(5, 6000, 11).zip(0..) {
            // Unused vertices take it to the larger of the two sizes.
            let n = variant.sample.n + if round % 3 == 0 { 20 } else { 0 };
            let mut graph = Graph::from_edges(n, variant.sample.edges.iter().copied()).unwrap();
            graph.set_directed(variant.directed);
            variant.shared.iter().for_each(|&v| graph.set_shared(v, true).unwrap());
            let disjoint = if variant.by_edges { Disjoint::Edges } else { Disjoint::Vertices };
            let constraints = Constraints::new(variant.cap.and_then(|cap| cap.try_into().ok()), disjoint);
            let run = |target| solve(Problem { graph: &graph, constraints }, target, &mut Budget::UNLIMITED.ticker());
            let Some((packing, bound)) = run(None) else { continue };
            variant.assert_packing(packing.iter());
            assert_eq!((Some(bound), packing.len() as u32), (variant.maximum(), bound), "{variant:?}");
            let (fewer, loose) = run(Some(bound / 2)).unwrap();
            assert!(fewer.len() as u32 >= bound / 2 && loose >= bound, "{variant:?}");
            solved += 1;
        }
        assert!(solved > 4000, "{solved}");
    }
}
