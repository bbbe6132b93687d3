//! Exact pricing: the lightest cycle through each root, under weights on vertices and on cuts.
//!
//! A cycle through the root is a path between two of its edges, the *branches*. The search grows
//! labelled paths from all branches to half of the weight allowed, and joins two of different
//! branches. With no cuts that is Dijkstra's algorithm. With cuts a vertex keeps each label that no
//! other beats whatever follows. Paths need not be simple: weights only grow with the vertex set,
//! so a walk holds a cycle that is no heavier.
//!
//! Each root is deleted once priced, so every cycle is charged to its first vertex in the order.

use std::cmp::Reverse;
use std::ops::Range;
use std::task::{Poll, ready};

use super::chordless::Shortener;
use super::residues::{Residue, Tariff};
use super::weights::{Dual, Memberships};
use crate::graph::{CompactGraph, CycleList, NONE, Vertex};
use crate::runtime::{Heap, Interrupted, List, Resumable, Ticker};

/// A path from a neighbour of the root to `vertex`. Its weight leaves the root out.
#[derive(Clone)]
struct Label {
    weight: u64,
    vertex: Vertex,
    branch: u32,
    parent: u32,
    /// The next label at the same vertex.
    sibling: u32,
    residues: Range<u32>,
}

/// The working space of pricing on one loop-free graph.
pub(crate) struct Pricer {
    labels: List<Label>,
    first_label: List<u32>,
    arena: List<Residue>,
    heap: Heap<Reverse<u64>>,
    /// The degree among the vertices that are left; 0 once deleted.
    degree: List<u32>,
    stack: List<Vertex>,
    scratch: [List<Residue>; 2],
    walk: List<Vertex>,
    shortener: Shortener,
}

/// One round of pricing, and what it has found so far.
pub(crate) struct Round {
    pub(crate) dual: Dual,
    memberships: Memberships,
    tariff: Tariff,
    /// The roots still to do, the next one last.
    roots: List<Vertex>,
    /// For each root that is the first vertex of a cycle lighter than the denominator, a chordless
    /// cycle that is no heavier than any such.
    pub(crate) cycles: CycleList,
    /// Each such root, and the most that a cycle charged to it lacks.
    pub(crate) lacks: List<(Vertex, u64)>,
}

impl Pricer {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self {
            labels: List::new(),
            first_label: list![NONE; vertex_count],
            arena: List::new(),
            heap: Heap::new(),
            degree: list![0; vertex_count],
            stack: List::new(),
            scratch: Default::default(),
            walk: List::new(),
            shortener: Shortener::new(vertex_count),
        }
    }

    /// Begins a round on the cycles among `roots`, which are taken from the last to the first. It
    /// ends any earlier round.
    pub(crate) fn begin(&mut self, graph: &CompactGraph, dual: Dual, roots: List<Vertex>) -> Round {
        assert!(dual.denominator <= 1 << 32, "heap keys hold 32 bits of weight");
        graph.vertices().for_each(|v| self.degree[v as usize] = graph.degree(v) as u32);
        let mut wanted = list![false; graph.vertex_count()];
        roots.iter().for_each(|&v| wanted[v as usize] = dual.weights[v as usize] < dual.denominator);
        graph.vertices().filter(|&v| !wanted[v as usize]).for_each(|v| self.delete(graph, v));
        let (memberships, tariff) = (dual.memberships(), Tariff::new(&dual));
        Round { dual, memberships, tariff, roots, cycles: CycleList::new(), lacks: List::new() }
    }

    /// Goes on with the `round` that this pricer began last.
    pub(crate) fn price(&mut self, graph: &CompactGraph, round: &mut Round, ticker: &mut Ticker<'_>) -> Resumable<()> {
        while let Some(root) = round.roots.pop() {
            if self.degree[root as usize] == 0 {
                continue;
            }
            let limit = round.dual.denominator - round.dual.weights[root as usize];
            if let Some((weight, ends)) = self.search(graph, round, root, limit, ticker)? {
                self.trace(root, ends);
                round.cycles.push(self.shortener.chordless_within(graph, &self.walk));
                round.lacks.push((root, limit - weight));
            }
            self.delete(graph, root);
            ticker.tick(8 + graph.degree(root))?;
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }

    /// Deletes `v`, and with it every vertex that is left on no cycle for want of edges.
    fn delete(&mut self, graph: &CompactGraph, v: Vertex) {
        if std::mem::take(&mut self.degree[v as usize]) > 0 {
            self.stack.push(v);
        }
        while let Some(v) = self.stack.pop() {
            for &u in graph.neighbors(v) {
                match &mut self.degree[u as usize] {
                    0 => {}
                    degree @ (1 | 2) => {
                        *degree = 0;
                        self.stack.push(u);
                    }
                    degree => *degree -= 1,
                }
            }
        }
    }

    fn residues(&self, label: &Label) -> &[Residue] {
        &self.arena[label.residues.start as usize..label.residues.end as usize]
    }

    /// The weight, less the root's, and the two labels of the lightest cycle below `limit`.
    fn search(
        &mut self,
        graph: &CompactGraph,
        round: &Round,
        root: Vertex,
        mut limit: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<(u64, [u32; 2])>, Interrupted> {
        self.labels.iter().for_each(|label| self.first_label[label.vertex as usize] = NONE);
        self.labels.clear();
        self.arena.clear();
        self.heap.clear();
        // The empty path. It stands at no vertex, so no path comes back to the root.
        self.labels.push(Label { weight: 0, vertex: root, branch: NONE, parent: NONE, sibling: NONE, residues: 0..0 });
        self.heap.push(Reverse(0));
        let mut best = None;
        while let Some(Reverse(key)) = self.heap.pop() {
            let (index, mut label) = (key as u32, self.labels[key as u32 as usize].clone());
            if 2 * (key >> 32) >= limit {
                break;
            }
            if label.weight == u64::MAX {
                continue;
            }
            let neighbors = graph.neighbors(label.vertex);
            let behind = self.labels.get(label.parent as usize).map_or(root, |parent| parent.vertex);
            let mut work = 8 + neighbors.len();
            for (&v, slot) in neighbors.iter().zip(0..) {
                if self.degree[v as usize] == 0
                    || v == root
                    || v == behind
                    || label.weight + round.dual.weights[v as usize] >= limit
                {
                    continue;
                }
                if index == 0 {
                    label.branch = slot;
                }
                let mut other = self.first_label[v as usize];
                while let Some(facing) = self.labels.get(other as usize) {
                    let next = facing.sibling;
                    if facing.branch != label.branch && label.weight + facing.weight < limit {
                        work += 8 + 2 * (label.residues.len() + facing.residues.len());
                        let weight = self.joined(round, root, &label, other);
                        if weight < limit {
                            (limit, best) = (weight, Some([index, other]));
                        }
                    }
                    (other, work) = (next, work + 2 + label.residues.len() / 2);
                }
                self.extend(round, index, &label, v, limit);
                work += 4 + label.residues.len();
            }
            ticker.tick(work)?;
        }
        Ok(best.map(|ends| (limit, ends)))
    }

    /// The weight of the closed walk through two labels and the root, less the root's own.
    fn joined(&mut self, round: &Round, root: Vertex, label: &Label, other: u32) -> u64 {
        let [mut both, mut all] = std::mem::take(&mut self.scratch);
        let other = &self.labels[other as usize];
        let due = round.tariff.add(self.residues(label), self.residues(other), &mut both)
            + round.tariff.add(&both, round.memberships.at(root), &mut all);
        self.scratch = [both, all];
        label.weight + other.weight + due
    }

    /// Adds the label that goes on from `label` to `v`, unless it is of no use.
    fn extend(&mut self, round: &Round, parent: u32, label: &Label, v: Vertex, limit: u64) {
        let Self { labels, arena, scratch: [residues, _], .. } = self;
        let of = |label: &Label| &arena[label.residues.start as usize..label.residues.end as usize];
        let weight = label.weight
            + round.dual.weights[v as usize]
            + round.tariff.add(of(label), round.memberships.at(v), residues);
        if weight >= limit {
            return;
        }
        // A label is of no use if one of its own branch beats it, or two of different branches do.
        let (mut previous, mut at, mut beaten_by) = (NONE, self.first_label[v as usize], NONE);
        while let Some(other) = labels.get(at as usize) {
            let next = other.sibling;
            if other.weight <= weight && round.tariff.within(of(other), residues, weight - other.weight) {
                if other.branch == label.branch || (beaten_by != NONE && beaten_by != other.branch) {
                    return;
                }
                beaten_by = other.branch;
            } else if other.branch == label.branch
                && weight <= other.weight
                && round.tariff.within(residues, of(other), other.weight - weight)
            {
                labels[at as usize].weight = u64::MAX;
                *labels
                    .get_mut(previous as usize)
                    .map_or(&mut self.first_label[v as usize], |label| &mut label.sibling) = next;
                at = next;
                continue;
            }
            (previous, at) = (at, next);
        }
        let (index, start) = (labels.len() as u32, arena.len() as u32);
        arena.extend_from_slice(residues);
        let sibling = std::mem::replace(&mut self.first_label[v as usize], index);
        labels.push(Label {
            weight,
            vertex: v,
            branch: label.branch,
            parent,
            sibling,
            residues: start..arena.len() as u32,
        });
        if 2 * weight < limit {
            self.heap.push(Reverse(weight << 32 | u64::from(index)));
        }
    }

    /// Writes the closed walk through both labels to `self.walk`, from the root.
    fn trace(&mut self, root: Vertex, ends: [u32; 2]) {
        let labels = &self.labels;
        let back = |end: u32| {
            std::iter::successors(Some(&labels[end as usize]), |label| labels.get(label.parent as usize))
                .map(|label| label.vertex)
        };
        self.walk.clear();
        self.walk.extend(back(ends[0]));
        self.walk.reverse();
        self.walk.extend(back(ends[1]).take_while(|&v| v != root));
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::oracle::{cyclic_sets, loop_free, random_dual, weight_of};
    use crate::testing::{brute_force, compact, generate, with_pauses};

    #[test]
    fn the_lightest_cycle_agrees_with_trying_every_set() {
        let (mut rng, mut with_cut_weight) = (Rng::with_seed(1), 0);
        for sample in generate::multigraphs(2, 3000, 9).map(loop_free) {
            let (graph, dual) = (compact(&sample), random_dual(&mut rng, sample.n));
            let expected = cyclic_sets(&sample)
                .map(|set| weight_of(&dual, &set))
                .min()
                .filter(|&weight| weight < dual.denominator);
            let mut order: List<Vertex> = graph.vertices().collect();
            rng.shuffle(&mut order);
            let mut pricer = Pricer::new(order.len());
            let mut round = pricer.begin(&graph, dual.clone(), order);
            with_pauses(&mut rng, 60, |ticker| pricer.price(&graph, &mut round, ticker)).unwrap();
            let weights = round.lacks.iter().map(|&(_, lack)| dual.denominator - lack);
            for (cycle, weight) in round.cycles.iter().zip(weights.clone()) {
                brute_force::assert_packing(&sample, [cycle]);
                assert!(weight_of(&dual, cycle) <= weight);
                with_cut_weight +=
                    usize::from(weight_of(&dual, cycle) > cycle.iter().map(|&v| dual.weights[v as usize]).sum());
            }
            let lightest = weights.min();
            assert_eq!(lightest, expected, "{sample:?} {dual:?}");
        }
        assert!(with_cut_weight > 500, "{with_cut_weight}");
    }
}
