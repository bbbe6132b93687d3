//! Lists every chordless cycle up to a weight, by depth-first search over chordless paths.
//!
//! Each cycle is found once: from its first vertex in the order, towards its smaller neighbour.
//! The distance back to that root, under the vertex weights alone, prunes the search.

use std::cmp::Reverse;

use super::weights::{Dual, Memberships};
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::{Heap, Interrupted, List, Ticker};

/// The chordless cycles of the loop-free `graph` that weigh at most `limit`, with their weights.
/// Fails if there are more than `most`, or when the ticker does.
pub(crate) fn light_cycles(
    graph: &CompactGraph,
    dual: &Dual,
    limit: u64,
    most: usize,
    ticker: &mut Ticker<'_>,
) -> Result<(Packing, List<u64>), Interrupted> {
    let n = graph.vertex_count();
    let mut lister = Lister {
        graph,
        dual,
        memberships: dual.memberships(),
        limit,
        most,
        deleted: list![false; n],
        back: list![u64::MAX; n],
        reached: List::new(),
        to_root: list![0; n],
        touching: list![0; n],
        counts: list![0; dual.cuts.len()],
        path: List::new(),
        steps: List::new(),
        cycles: Packing::new(),
        weights: List::new(),
    };
    let mut order: List<Vertex> = graph.vertices().collect();
    order.sort_unstable_by_key(|&v| Reverse((dual.weights[v as usize] * graph.degree(v) as u64, v)));
    for root in order {
        lister.deleted[root as usize] = true;
        if dual.weights[root as usize] <= limit {
            lister.measure(root, ticker)?;
            lister.search(root, ticker)?;
        }
    }
    Ok((lister.cycles, lister.weights))
}

struct Lister<'a> {
    graph: &'a CompactGraph,
    dual: &'a Dual,
    memberships: Memberships,
    limit: u64,
    most: usize,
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
    cycles: Packing,
    weights: List<u64>,
}

impl Lister<'_> {
    /// Fills `back` for the vertices that a light cycle through `root` can reach.
    fn measure(&mut self, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.reached.drain(..).for_each(|v| self.back[v as usize] = u64::MAX);
        let (mut heap, room) = (Heap::new(), self.limit - self.dual.weights[root as usize]);
        heap.push(Reverse((0, root)));
        while let Some(Reverse((distance, u))) = heap.pop() {
            ticker.tick(8 + self.graph.degree(u))?;
            for &v in self.graph.neighbors(u) {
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

    fn search(&mut self, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let graph = self.graph;
        graph.neighbors(root).iter().for_each(|&v| self.to_root[v as usize] += 1);
        self.enter(root, self.dual.weights[root as usize]);
        while let Some(&mut (weight, ref mut next)) = self.steps.last_mut() {
            let (depth, neighbors) = (self.path.len(), graph.neighbors(self.path[self.path.len() - 1]));
            let Some(&v) = neighbors.get(*next) else {
                ticker.tick(4 + 3 * neighbors.len())?;
                self.leave();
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
                self.enter(v, weight);
            } else if self.weights.len() < self.most {
                self.cycles.push_iter(self.path.iter().copied().chain([v]));
                self.weights.push(weight);
            } else {
                return Err(Interrupted);
            }
        }
        graph.neighbors(root).iter().for_each(|&v| self.to_root[v as usize] = 0);
        Ok(())
    }

    /// What the cuts charge for adding `v` to the path.
    fn due(&self, v: Vertex) -> u64 {
        let charge = |&(index, times): &(u32, u32)| {
            let ((cut, weight), count) = (&self.dual.cuts[index as usize], self.counts[index as usize]);
            if count % cut.divisor + times >= cut.divisor { *weight } else { 0 }
        };
        self.memberships.at(v).iter().map(charge).sum()
    }

    fn enter(&mut self, v: Vertex, weight: u64) {
        if !self.path.is_empty() {
            self.touching[v as usize] += 2;
            self.graph.neighbors(v).iter().for_each(|&u| self.touching[u as usize] += 1);
        }
        self.memberships.at(v).iter().for_each(|&(cut, times)| self.counts[cut as usize] += times);
        self.path.push(v);
        self.steps.push((weight, 0));
    }

    fn leave(&mut self) {
        self.steps.pop();
        let v = self.path.pop().expect("the path is as long as the steps");
        self.memberships.at(v).iter().for_each(|&(cut, times)| self.counts[cut as usize] -= times);
        if !self.path.is_empty() {
            self.touching[v as usize] -= 2;
            self.graph.neighbors(v).iter().for_each(|&u| self.touching[u as usize] -= 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::oracle::{cyclic_sets, loop_free, random_dual, weight_of};
    use crate::runtime::Budget;
    use crate::testing::{brute_force, compact, generate};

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
            let (cycles, weights) =
                light_cycles(&compact(&sample), &dual, dual.denominator, 1000, &mut Budget::UNLIMITED.ticker())
                    .unwrap();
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
