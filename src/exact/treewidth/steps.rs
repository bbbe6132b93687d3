//! The two steps of the dynamic program: forgetting a vertex, and joining two tables.
//!
//! An edge is decided on when the first of its ends is forgotten, which is as late as can be. A
//! step pauses between two groups of states, and goes on when it is called with the same arguments.

use std::task::ready;

use super::decomposition::Decomposition;
use super::matching::{Matching, SLOTS, slots};
use super::table::{Builder, Failure, State, StateTable};
use super::trace::Traces;
use crate::graph::{CompactGraph, NONE, Vertex};
use crate::runtime::{Resumable, Ticker};

/// What the rest of the graph can still do with the vertices of a bag.
#[derive(Default)]
struct Surroundings {
    vertices: [Vertex; SLOTS],
    adjacent: [u32; SLOTS],
    /// No undecided edge is left here, so no path may end here.
    dead: u32,
    /// Two undecided edges are left here. Elsewhere being full is no different from being unused.
    usable: u32,
}

impl Surroundings {
    /// Closes each path whose ends are adjacent, since that dominates leaving it open. Returns the
    /// cycles gained, or `None` if some path can never be finished.
    #[inline]
    fn settle(&self, matching: &mut Matching) -> Option<u32> {
        if matching.ends & self.dead != 0 {
            return None;
        }
        let mut closed = 0;
        for a in slots(matching.ends) {
            if matching.has_end(a) && self.adjacent[a] >> matching.mate(a) & 1 == 1 {
                matching.toggle(a, matching.mate(a));
                closed += 1;
            }
        }
        Some(closed)
    }
}

pub(super) struct Steps<'a> {
    pub(super) graph: &'a CompactGraph,
    pub(super) tree: &'a Decomposition,
    pub(super) builder: &'a mut Builder,
    pub(super) traces: &'a mut Traces,
}

impl Steps<'_> {
    fn slot(&self, v: Vertex) -> usize {
        self.tree.slot[v as usize] as usize
    }

    fn surroundings(&self, bag: impl Iterator<Item = Vertex>, decided: &[u32; SLOTS]) -> Surroundings {
        let (mut around, mut seen) = (Surroundings::default(), 0);
        for v in bag {
            let slot = self.slot(v);
            let undecided = self.graph.degree(v) as u32 - decided[slot];
            around.vertices[slot] = v;
            around.dead |= u32::from(undecided == 0) << slot;
            around.usable |= u32::from(undecided >= 2) << slot;
            for other in slots(seen).filter(|&other| self.graph.are_adjacent(v, around.vertices[other])) {
                around.adjacent[slot] |= 1 << other;
                around.adjacent[other] |= 1 << slot;
            }
            seen |= 1 << slot;
        }
        around
    }

    /// Gives `v` degree 0 or 2 in every way, and takes it out of the bag.
    pub(super) fn forget(
        &mut self,
        v: Vertex,
        table: &StateTable,
        result: &mut StateTable,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<(), Failure> {
        let (own, bag) = (self.slot(v), self.tree.bag(v));
        ticker.tick(32 + 2 * bag.len() * bag.len())?;
        let (mut single, mut double) = (0u32, 0u32);
        result.decided = table.decided;
        result.decided[own] = 0;
        for &u in bag {
            let (copies, slot) = (self.graph.multiplicity(v, u) as u32, self.slot(u));
            result.decided[slot] += copies;
            single |= u32::from(copies >= 1) << slot;
            double |= u32::from(copies == 2) << slot;
        }
        let around = self.surroundings(bag.iter().copied(), &result.decided);
        let (looped, floor) = (self.graph.multiplicity(v, v) > 0, table.standalone().cycles);
        let builder = &mut self.builder;
        for (matching, states) in table.groups(builder.groups_read) {
            // `edges` holds the slots that get an edge from `v`, one a byte, each plus one.
            let mut extend = |mut next: Matching, closed: u32, touched: u32, edges: u32| {
                let Some(closed) = around.settle(&mut next).map(|more| closed + more) else { return Ok(()) };
                let (filled, mut group) = ((matching.ends | touched) & !next.ends, None);
                let promising = |state: &&State| state.cycles + closed + next.path_count().max(1) > floor;
                let mut work = 4 + states.len() / 2;
                for state in states.iter().take_while(promising).filter(|state| state.full & touched == 0) {
                    let group = match group {
                        Some(group) => group,
                        None => *group.insert(builder.group(&next, ticker)?),
                    };
                    let full = (state.full | filled) & around.usable;
                    work += builder
                        .add(group, State { full, cycles: state.cycles + closed, origin: [state.origin, edges] });
                    ticker.tick(std::mem::take(&mut work))?;
                }
                ticker.tick(work).map_err(Failure::from)
            };
            let open = matching.has_end(own);
            if !open {
                extend(*matching, 0, 0, 0)?;
                if looped {
                    extend(*matching, 1, 1 << own, own as u32 + 1)?;
                }
            }
            for a in slots(single) {
                let mut once = *matching;
                let closed = once.link(own, a);
                if open {
                    extend(once, closed, 1 << a, a as u32 + 1)?;
                    continue;
                }
                for b in slots(single & ((1 << a) - 1) | double & !matching.ends & 1 << a) {
                    let mut twice = once;
                    let closed = twice.link(own, b);
                    extend(twice, closed, 1 << own | 1 << a | 1 << b, (a as u32 + 1) << 8 | (b as u32 + 1))?;
                }
            }
            builder.groups_read += 1;
            ready!(ticker.pause_point());
        }
        let (traces, mut vertices) = (&mut self.traces, around.vertices);
        vertices[own] = v;
        builder.finish(result, ticker, |[trace, edges]| {
            let ends = [edges & 0xff, edges >> 8].into_iter().filter(|&end| end > 0);
            ends.fold(trace, |trace, end| traces.with_edge(trace, v, vertices[end as usize - 1]))
        })
    }

    /// Combines the tables of two sets of children of `v`.
    pub(super) fn join(
        &mut self,
        v: Vertex,
        [left, right]: [&StateTable; 2],
        result: &mut StateTable,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<(), Failure> {
        let bag = self.tree.bag(v);
        ticker.tick(32 + 2 * bag.len() * bag.len())?;
        result.decided = std::array::from_fn(|slot| left.decided[slot] + right.decided[slot]);
        let around = self.surroundings(bag.iter().copied().chain([v]), &result.decided);
        let floor = left.standalone().cycles + right.standalone().cycles;
        let builder = &mut self.builder;
        for (left_paths, left_states) in left.groups(builder.groups_read) {
            let always_full = left_states.iter().fold(NONE, |common, state| common & state.full);
            for (right_paths, right_states) in right.groups(0) {
                ticker.tick(1)?;
                let ends = left_paths.ends ^ right_paths.ends;
                if ends & around.dead | always_full & right_paths.ends != 0 {
                    continue;
                }
                ticker.tick(8 + left_states.len())?;
                let mut next = *left_paths;
                let closed: u32 = right_paths.paths().map(|(a, b)| next.link(a, b)).sum();
                let Some(closed) = around.settle(&mut next).map(|more| closed + more) else { continue };
                let filled = (left_paths.ends | right_paths.ends) & !next.ends;
                let (credit, mut group) = (closed + next.path_count().max(1), None);
                for a in left_states.iter().filter(|a| a.full & right_paths.ends == 0) {
                    let mut work = right_states.len() / 2;
                    let promising = right_states.iter().take_while(|b| a.cycles + b.cycles + credit > floor);
                    for b in promising.filter(|b| b.full & (a.full | left_paths.ends) == 0) {
                        let group = match group {
                            Some(group) => group,
                            None => *group.insert(builder.group(&next, ticker)?),
                        };
                        let (full, cycles) = ((a.full | b.full | filled) & around.usable, a.cycles + b.cycles + closed);
                        work += builder.add(group, State { full, cycles, origin: [a.origin, b.origin] });
                        ticker.tick(std::mem::take(&mut work))?;
                    }
                    ticker.tick(work)?;
                }
            }
            builder.groups_read += 1;
            ready!(ticker.pause_point());
        }
        builder.finish(result, ticker, |[a, b]| self.traces.union(a, b))
    }
}
