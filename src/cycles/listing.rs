//! Lists every chordless cycle up to a weight, by depth-first search over chordless paths.
//!
//! Each cycle is found once: from its first vertex in the order, towards its smaller neighbour.
//! The distance back to that root, under the vertex weights alone, prunes the search.

use std::cmp::Reverse;
use std::task::{Poll, ready};

use super::weights::{Dual, Memberships};
use crate::graph::{CompactGraph, CycleList, Vertex};
use crate::runtime::{Heap, Interrupted, List, Resumable, Ticker};

/// How a listing ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listed {
    All,
    TooMany,
}

/// A listing in progress. Every call must be given the same loop-free graph.
pub(crate) struct Lister {
    pub(crate) dual: Dual,
    memberships: Memberships,
    limit: u64,
    most: usize,
    /// The roots still to do, the next one last.
    roots: List<Vertex>,
    deleted: List<bool>,
    /// The least weight of a path from each vertex to a neighbour of the root, both included.
    back: List<u64>,
    reached: List<Vertex>,
    /// The edges from each vertex to the root.
    to_root: List<u8>,
    /// The edges from each vertex to the path after the root; 2 more while it is on the path.
    touching: List<u32>,
    /// |P ∩ S| for each cut.
    counts: List<u32>,
    path: List<Vertex>,
    /// For each vertex of the path, the weight so far and the next edge to try.
    steps: List<(u64, usize)>,
    pub(crate) cycles: CycleList,
    /// The weight of each cycle.
    pub(crate) weights: List<u64>,
}

impl Lister {
    /// Will list the chordless cycles that weigh at most `limit`, unless they are more than `most`.
    pub(crate) fn new(graph: &CompactGraph, dual: Dual, limit: u64, most: usize) -> Self {
        let n = graph.vertex_count();
        let mut roots: List<Vertex> = graph.vertices().collect();
        roots.sort_unstable_by_key(|&v| (dual.weights[v as usize] * graph.degree(v) as u64, v));
        Self {
            memberships: dual.memberships(),
            limit,
            most,
            roots,
            deleted: list![false; n],
            back: list![u64::MAX; n],
            reached: List::new(),
            to_root: list![0; n],
            touching: list![0; n],
            counts: list![0; dual.cuts.len()],
            path: List::new(),
            steps: List::new(),
            cycles: CycleList::new(),
            weights: List::new(),
            dual,
        }
    }

    pub(crate) fn run(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        while let Some(&root) = self.roots.last() {
            let weight = self.dual.weights[root as usize];
            self.deleted[root as usize] = true;
            if self.path.is_empty() && weight <= self.limit {
                self.measure(graph, root, ticker)?;
                graph.neighbors(root).iter().for_each(|&v| self.to_root[v as usize] += 1);
                self.enter(graph, root, weight);
            }
            if ready!(self.search(graph, ticker))? == Listed::TooMany {
                return Poll::Ready(Ok(Listed::TooMany));
            }
            graph.neighbors(root).iter().for_each(|&v| self.to_root[v as usize] = 0);
            self.roots.pop();
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(Listed::All))
    }

    /// Fills `back` for the vertices that a light cycle through `root` can reach.
    fn measure(&mut self, graph: &CompactGraph, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.reached.drain(..).for_each(|v| self.back[v as usize] = u64::MAX);
        let (mut heap, room) = (Heap::new(), self.limit - self.dual.weights[root as usize]);
        heap.push(Reverse((0, root)));
        while let Some(Reverse((distance, u))) = heap.pop() {
            ticker.tick(8 + graph.degree(u))?;
            for &v in graph.neighbors(u) {
                let further = distance + self.dual.weights[v as usize];
                // A cycle comes to `v` and leaves it, by paths of at least `distance` each.
                if !self.deleted[v as usize] && self.back[v as usize] == u64::MAX && distance + further <= room {
                    self.back[v as usize] = further;
                    self.reached.push(v);
                    heap.push(Reverse((further, v)));
                }
            }
        }
        Ok(())
    }

    /// Goes on with the paths from the present root.
    fn search(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        while let Some(&mut (weight, ref mut next)) = self.steps.last_mut() {
            let (depth, neighbors) = (self.path.len(), graph.neighbors(self.path[self.path.len() - 1]));
            let Some(&v) = neighbors.get(*next) else {
                ticker.tick(4 + 3 * neighbors.len())?;
                self.leave(graph);
                if depth > 1 {
                    ready!(ticker.pause_point());
                }
                continue;
            };
            *next += 1;
            let repeated = neighbors.get(*next) == Some(&v);
            *next += usize::from(repeated);
            if self.back[v as usize] > self.limit - weight || self.touching[v as usize] > 1 {
                continue;
            }
            let closes = if depth == 1 { repeated } else { self.to_root[v as usize] > 0 };
            if closes && depth > 1 && (self.to_root[v as usize] > 1 || v < self.path[1]) {
                continue;
            }
            let weight = weight + self.dual.weights[v as usize] + self.due(v);
            if weight > self.limit {
                continue;
            }
            if !closes {
                self.enter(graph, v, weight);
            } else if self.weights.len() < self.most {
                self.cycles.push_iter(self.path.iter().copied().chain([v]));
                self.weights.push(weight);
            } else {
                return Poll::Ready(Ok(Listed::TooMany));
            }
        }
        Poll::Ready(Ok(Listed::All))
    }

    /// What the cuts charge for adding `v` to the path.
    fn due(&self, v: Vertex) -> u64 {
        let charge = |&(index, times): &(u32, u32)| {
            let ((cut, weight), count) = (&self.dual.cuts[index as usize], self.counts[index as usize]);
            if count % cut.divisor + times >= cut.divisor { *weight } else { 0 }
        };
        self.memberships.at(v).iter().map(charge).sum()
    }

    fn enter(&mut self, graph: &CompactGraph, v: Vertex, weight: u64) {
        if !self.path.is_empty() {
            self.touching[v as usize] += 2;
            graph.neighbors(v).iter().for_each(|&u| self.touching[u as usize] += 1);
        }
        self.memberships.at(v).iter().for_each(|&(cut, times)| self.counts[cut as usize] += times);
        self.path.push(v);
        self.steps.push((weight, 0));
    }

    fn leave(&mut self, graph: &CompactGraph) {
        self.steps.pop();
        let v = self.path.pop().expect("the path is as long as the steps");
        self.memberships.at(v).iter().for_each(|&(cut, times)| self.counts[cut as usize] -= times);
        if !self.path.is_empty() {
            self.touching[v as usize] -= 2;
            graph.neighbors(v).iter().for_each(|&u| self.touching[u as usize] -= 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::oracle::{cyclic_sets, loop_free, random_dual, weight_of};
    use crate::testing::{brute_force, compact, generate, with_pauses};

    #[test]
    fn lists_exactly_the_light_minimal_cyclic_sets() {
        let (mut rng, mut total) = (Rng::with_seed(3), 0);
        for sample in generate::multigraphs(4, 1500, 8).map(loop_free) {
            let dual = random_dual(&mut rng, sample.n);
            let sets: Vec<_> = cyclic_sets(&sample).collect();
            let minimal = |set: &Vec<Vertex>| {
                !sets.iter().any(|other| other.len() < set.len() && other.iter().all(|v| set.contains(v)))
            };
            let light = sets.iter().filter(|set| minimal(set)).map(|set| (set.clone(), weight_of(&dual, set)));
            let mut expected: Vec<_> = light.filter(|&(_, weight)| weight <= dual.denominator).collect();
            let graph = compact(&sample);
            let mut list = |most| {
                let mut lister = Lister::new(&graph, dual.clone(), dual.denominator, most);
                (with_pauses(&mut rng, 40, |ticker| lister.run(&graph, ticker)).unwrap(), lister)
            };
            assert!(expected.is_empty() || list(expected.len() - 1).0 == Listed::TooMany);
            let (ending, Lister { cycles, weights, .. }) = list(expected.len());
            assert_eq!(ending, Listed::All);
            cycles.iter().for_each(|cycle| brute_force::assert_packing(&sample, [cycle]));
            let mut listed: Vec<_> = cycles.iter().map(<[_]>::to_vec).zip(weights).collect();
            listed.iter_mut().for_each(|(cycle, _)| cycle.sort_unstable());
            listed.sort();
            expected.sort();
            assert_eq!(listed, expected, "{sample:?} {dual:?}");
            total += listed.len();
        }
        assert!(total > 2000, "{total}");
    }
}
