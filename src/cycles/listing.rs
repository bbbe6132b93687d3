//! Lists every chordless cycle up to a weight, by depth-first search over chordless paths.
//!
//! Each cycle is found once: from its first vertex in the order, towards its larger neighbour.
//! The distance back to a smaller neighbour of that root, under the vertex weights alone, prunes the search.

use std::cmp::Reverse;
use std::task::{Poll, ready};

use super::residues::Tally;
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
    /// The least weight of a path from a neighbour of the root to each vertex, without that vertex.
    near: List<u64>,
    /// The least weight of a path from each vertex to one that may close a cycle, both included.
    back: List<u64>,
    /// The vertices that have a value in `near`. No others have one in `back`.
    reached: List<Vertex>,
    heap: Heap<Reverse<(u64, Vertex)>>,
    /// The edges from each vertex to the root.
    to_root: List<u8>,
    /// The edges from each vertex to the path after the root; 2 more while it is on the path.
    touching: List<u32>,
    tally: Tally,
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
            near: list![u64::MAX; n],
            reached: List::new(),
            heap: Heap::new(),
            to_root: list![0; n],
            touching: list![0; n],
            tally: Tally::new(&dual),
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

    /// Fills `near` for the vertices that a light cycle through `root` can reach.
    fn measure(&mut self, graph: &CompactGraph, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.reached.drain(..).for_each(|v| (self.near[v as usize], self.back[v as usize]) = (u64::MAX, u64::MAX));
        let room = self.limit - self.dual.weights[root as usize];
        self.heap.push(Reverse((0, root)));
        while let Some(Reverse((distance, u))) = self.heap.pop() {
            ticker.tick(8 + graph.degree(u))?;
            for &v in graph.neighbors(u) {
                let further = distance + self.dual.weights[v as usize];
                // A cycle comes to `v` and leaves it, by paths of at least `distance` each.
                if !self.deleted[v as usize] && self.near[v as usize] == u64::MAX && distance + further <= room {
                    self.near[v as usize] = distance;
                    self.reached.push(v);
                    if 2 * further <= room {
                        self.heap.push(Reverse((further, v)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Lets `end`, a neighbour of the root, close cycles from now on, and updates `back`.
    fn admit(&mut self, graph: &CompactGraph, end: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let room = self.limit - self.steps[0].0;
        self.back[end as usize] = self.dual.weights[end as usize];
        self.heap.push(Reverse((self.back[end as usize], end)));
        while let Some(Reverse((distance, u))) = self.heap.pop() {
            ticker.tick(8 + graph.degree(u))?;
            for &v in graph.neighbors(u) {
                let further = distance + self.dual.weights[v as usize];
                let is_useful = self.to_root[v as usize] == 0 && self.near[v as usize].saturating_add(further) <= room;
                if is_useful && further < self.back[v as usize] {
                    self.back[v as usize] = further;
                    self.heap.push(Reverse((further, v)));
                }
            }
        }
        Ok(())
    }

    /// Goes on with the paths from the present root.
    fn search(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        while let Some(&mut (weight, ref mut next)) = self.steps.last_mut() {
            let (depth, last) = (self.path.len(), self.path[self.path.len() - 1]);
            let neighbors = graph.neighbors(last);
            let Some(&v) = neighbors.get(*next) else {
                ticker.tick(4 + 3 * neighbors.len())?;
                self.leave(graph);
                if depth == 2 && self.steps[0].1 < graph.degree(self.path[0]) {
                    self.admit(graph, last, ticker)?;
                }
                if depth > 1 {
                    ready!(ticker.pause_point());
                }
                continue;
            };
            *next += 1;
            let repeated = neighbors.get(*next) == Some(&v);
            *next += usize::from(repeated);
            let rest = if depth == 1 { self.near[v as usize] } else { self.back[v as usize] };
            if rest > self.limit - weight || self.touching[v as usize] > 1 {
                continue;
            }
            let weight = weight + self.dual.weights[v as usize] + self.tally.due(self.memberships.at(v));
            if weight > self.limit {
                continue;
            }
            if !(if depth == 1 { repeated } else { self.to_root[v as usize] > 0 }) {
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

    fn enter(&mut self, graph: &CompactGraph, v: Vertex, weight: u64) {
        if !self.path.is_empty() {
            self.touching[v as usize] += 2;
            graph.neighbors(v).iter().for_each(|&u| self.touching[u as usize] += 1);
        }
        self.tally.add(self.memberships.at(v));
        self.path.push(v);
        self.steps.push((weight, 0));
    }

    fn leave(&mut self, graph: &CompactGraph) {
        self.steps.pop();
        let v = self.path.pop().expect("the path is as long as the steps");
        self.tally.remove(self.memberships.at(v));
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
