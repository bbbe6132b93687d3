//! A small feedback vertex set in near-linear time. Every cycle of a packing needs one of its
//! vertices, and where a few hubs carry all cycles its size is often the optimum.
//!
//! The vertex of highest degree is taken, and between such steps the safe rules run: leaves go,
//! vertices of degree 2 are bypassed, and a loop is taken. Last, vertices that turn out to be
//! needless are given back.

use std::cmp::Reverse;

use crate::cycles::peel::Peeler;
use crate::error::Result;
use crate::graph::{CompactGraph, NONE, Network, Vertex};
use crate::runtime::{Budget, Heap, Interrupted, List, Ticker};
use crate::stage::{Report, Task, Verdict, check};

/// Edges. A longer list is not scanned again for a double edge, or hubs would take quadratic time.
const SHORT_LIST: usize = 16;

/// The `fvs` stage `greedy`.
pub(crate) fn stage(task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
    report.feedback_set = feedback_set_of(task.network(), &task.budget)?;
    Ok(Verdict::Done)
}

/// Vertices that meet every cycle of any network. Unless that is compact, it just takes the busiest vertex that is still on one.
pub(crate) fn feedback_set_of(graph: &Network, budget: &Budget<'_>) -> Result<List<Vertex>, Interrupted> {
    if let Some(compact) = graph.as_compact() {
        return greedy_feedback_set(compact, budget);
    }
    let (mut peeler, mut is_deleted, mut set) = (Peeler::new(graph), list![false; graph.node_count()], List::new());
    let ticker = &mut budget.ticker();
    for &v in graph.by_degree(&graph.vertices().collect::<List<_>>()).iter().rev() {
        peeler.peel(graph, ticker, |u| is_deleted[u as usize] = true)?;
        set.extend((!is_deleted[v as usize]).then_some(v));
        peeler.delete(&[v]);
    }
    Ok(set)
}

/// Vertices that meet every cycle, and of which none can be spared.
pub(crate) fn greedy_feedback_set(graph: &CompactGraph, budget: &Budget<'_>) -> Result<List<Vertex>, Interrupted> {
    let mut ticker = budget.ticker();
    let taken = Shrinking::new(graph, &mut ticker)?.take_all(&mut ticker)?;
    without_needless(graph, &taken, &mut ticker)
}

/// Whether the `count` vertices of highest degree meet every cycle. Counting edges settles most
/// graphs, without a look at their lists.
pub(crate) fn hubs_meet_every_cycle(
    graph: &CompactGraph,
    count: usize,
    budget: &Budget<'_>,
) -> Result<bool, Interrupted> {
    let mut hubs = Heap::new();
    for v in graph.vertices() {
        if hubs.len() < count || hubs.peek().is_some_and(|&Reverse((least, _))| graph.degree(v) > least) {
            hubs.push(Reverse((graph.degree(v), v)));
            if hubs.len() > count {
                hubs.pop();
            }
        }
    }
    let (degrees, hubs): (List<usize>, List<Vertex>) = hubs.iter().map(|hub| hub.0).unzip();
    let may_leave_a_forest = graph.edge_count() < degrees.iter().sum::<usize>() + graph.vertex_count();
    Ok(may_leave_a_forest && check::feedback_set_within(graph, &hubs, budget)?.is_ok())
}

/// One end of an edge: the vertex at the other end, or `NONE` once the edge is gone, and the slot
/// of the edge there.
#[derive(Clone, Copy)]
struct Slot {
    target: Vertex,
    mate: u32,
}

/// The graph as the rules leave it. Bypassing joins two slots, so no list ever grows.
struct Shrinking<'a> {
    graph: &'a CompactGraph,
    slots: List<Slot>,
    degrees: List<u32>,
    /// Vertices to which a rule may apply.
    pending: List<Vertex>,
    taken: List<Vertex>,
}

impl<'a> Shrinking<'a> {
    fn new(graph: &'a CompactGraph, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        // Lists are sorted, so the edges into a vertex come up in the order of its own list.
        let mut cursors = List::from(graph.offsets());
        let mut slots = List::with_capacity(graph.targets().len());
        let mut looped = List::new();
        for v in graph.vertices() {
            ticker.tick(1 + graph.degree(v))?;
            slots.extend(graph.neighbors(v).iter().map(|&target| {
                cursors[target as usize] += 1;
                Slot { target, mate: cursors[target as usize] - 1 }
            }));
            if graph.neighbors(v).contains(&v) {
                looped.push(v);
            }
        }
        let degrees = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        let pending = graph.vertices().filter(|&v| graph.degree(v) <= 3).collect();
        let mut shrinking = Self { graph, slots, degrees, pending, taken: List::new() };
        for v in looped {
            ticker.tick(graph.degree(v))?;
            shrinking.take(v);
        }
        Ok(shrinking)
    }

    fn take_all(mut self, ticker: &mut Ticker<'_>) -> Result<List<Vertex>, Interrupted> {
        // Degrees only fall, so a vertex waits in the stack of an old degree, and moves when seen.
        let highest = self.degrees.iter().copied().max().unwrap_or(0);
        let mut tops = list![NONE; highest as usize + 1];
        let mut below: List<Vertex> = (self.graph.vertices())
            .map(|v| std::mem::replace(&mut tops[self.degrees[v as usize] as usize], v))
            .collect();
        self.apply_rules(ticker)?;
        for level in (3..=highest as usize).rev() {
            while tops[level] != NONE {
                let v = tops[level];
                tops[level] = below[v as usize];
                let degree = self.degrees[v as usize] as usize;
                ticker.tick(1 + degree)?;
                if degree == level {
                    self.take(v);
                    self.apply_rules(ticker)?;
                } else {
                    below[v as usize] = std::mem::replace(&mut tops[degree], v);
                }
            }
        }
        Ok(self.taken)
    }

    fn span(&self, v: Vertex) -> std::ops::Range<usize> {
        self.graph.offsets()[v as usize] as usize..self.graph.offsets()[v as usize + 1] as usize
    }

    fn first_edges<const COUNT: usize>(&self, v: Vertex) -> [Slot; COUNT] {
        let mut live = self.slots[self.span(v)].iter().filter(|slot| slot.target != NONE);
        std::array::from_fn(|_| *live.next().expect("the degree counts the live slots"))
    }

    fn apply_rules(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        while let Some(v) = self.pending.pop() {
            ticker.tick(8)?;
            match self.degrees[v as usize] {
                1 => self.delete(v),
                2 => self.bypass(v),
                3 if self.graph.degree(v) <= SHORT_LIST => {
                    // Every cycle through v uses the double edge or one half of it.
                    let [a, b, c] = self.first_edges(v).map(|slot| slot.target);
                    if a == b || a == c || b == c {
                        self.take(if b == c { b } else { a });
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn bypass(&mut self, v: Vertex) {
        let [first, second] = self.first_edges(v);
        if first.target == second.target {
            return self.take(first.target);
        }
        self.degrees[v as usize] = 0;
        for (from, to) in [(first, second), (second, first)] {
            self.slots[from.mate as usize] = to;
            if self.degrees[from.target as usize] == 3 {
                self.pending.push(from.target);
            }
        }
    }

    fn take(&mut self, v: Vertex) {
        self.taken.push(v);
        self.delete(v);
    }

    fn delete(&mut self, v: Vertex) {
        self.degrees[v as usize] = 0;
        for index in self.span(v) {
            let Slot { target, mate } = self.slots[index];
            if target != NONE && target != v {
                self.slots[mate as usize].target = NONE;
                self.degrees[target as usize] -= 1;
                if self.degrees[target as usize] <= 3 {
                    self.pending.push(target);
                }
            }
        }
    }
}

/// Returns to the forest each vertex of `taken` that closes no cycle there, the latest first.
pub(crate) fn without_needless(
    graph: &CompactGraph,
    taken: &[Vertex],
    ticker: &mut Ticker<'_>,
) -> Result<List<Vertex>, Interrupted> {
    // Union-find over the trees; `NONE` for a vertex that is not in the forest.
    let mut parents: List<Vertex> = graph.vertices().collect();
    let find = |parents: &mut [Vertex], mut v: Vertex| {
        while parents[v as usize] != v {
            parents[v as usize] = parents[parents[v as usize] as usize];
            v = parents[v as usize];
        }
        v
    };
    let join = |parents: &mut [Vertex], v: Vertex, neighbors: &[Vertex]| {
        for &u in neighbors {
            if parents[u as usize] != NONE {
                let (u, v) = (find(parents, u), find(parents, v));
                parents[u.max(v) as usize] = u.min(v);
            }
        }
    };
    taken.iter().for_each(|&v| parents[v as usize] = NONE);
    for v in graph.vertices() {
        let neighbors = graph.neighbors(v);
        ticker.tick(1 + neighbors.len())?;
        if parents[v as usize] != NONE {
            join(&mut parents, v, &neighbors[..neighbors.partition_point(|&u| u < v)]);
        }
    }
    let (mut seen_from, mut needed) = (list![NONE; graph.vertex_count()], List::new());
    for &v in taken.iter().rev() {
        ticker.tick(graph.degree(v))?;
        let closes_cycle = graph.neighbors(v).iter().any(|&u| {
            u == v
                || parents[u as usize] != NONE
                    && std::mem::replace(&mut seen_from[find(&mut parents, u) as usize], v) == v
        });
        if closes_cycle {
            needed.push(v);
        } else {
            parents[v as usize] = v;
            join(&mut parents, v, graph.neighbors(v));
        }
    }
    Ok(needed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stage::check;
    use crate::testing::{brute_force, compact, generate};

    #[test]
    fn the_set_meets_every_cycle_and_none_of_it_can_be_spared() {
        for sample in generate::multigraphs(2, 2000, 30) {
            let graph = compact(&sample);
            let set = greedy_feedback_set(&graph, &Budget::UNLIMITED).unwrap();
            assert_eq!(check::feedback_set(&graph, &set), Ok(()), "{sample:?}");
            for spared in 0..set.len() {
                let rest = [&set[..spared], &set[spared + 1..]].concat();
                assert!(check::feedback_set(&graph, &rest).is_err(), "{sample:?}");
            }
        }
    }

    #[test]
    fn hubs_are_found() {
        let size = |sample| greedy_feedback_set(&compact(&sample), &Budget::UNLIMITED).unwrap().len();
        assert_eq!(size(generate::wheel(100, 5)), 6);
        assert_eq!(size(generate::complete_bipartite(4, 30)), 3);
        assert_eq!(size(generate::path(50)), 0);
    }

    #[test]
    fn hubs_are_believed_only_if_they_bound_the_maximum() {
        let mut believed = 0;
        for (sample, count) in generate::multigraphs(14, 2000, 9).zip((0..4).cycle()) {
            if hubs_meet_every_cycle(&compact(&sample), count, &Budget::UNLIMITED).unwrap() {
                assert!(brute_force::maximum(&sample) as usize <= count, "{sample:?}");
                believed += 1;
            }
        }
        assert!(believed > 200, "{believed}");
    }
}
