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
use super::residues::{Residue, Tally};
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
    walk: List<Vertex>,
    shortener: Shortener,
}

/// One round of pricing, and what it has found so far.
pub(crate) struct Round {
    pub(crate) dual: Dual,
    memberships: Memberships,
    /// The path that is being extended: without the root, and with it.
    open: Tally,
    closed: Tally,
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
            walk: List::new(),
            shortener: Shortener::new(vertex_count),
        }
    }

    /// Begins a round on the cycles among `roots`, which are taken from the last to the first. It
    /// ends any earlier round.
    pub(crate) fn begin(&mut self, graph: &CompactGraph, dual: Dual, roots: List<Vertex>) -> Round {
        let mut wanted = list![false; graph.vertex_count()];
        roots.iter().for_each(|&v| wanted[v as usize] = dual.weights[v as usize] < dual.denominator);
        let round = self.begin_through(graph, dual, roots);
        graph.vertices().filter(|&v| !wanted[v as usize]).for_each(|v| self.delete(graph, v));
        round
    }

    /// As [`begin`](Self::begin), on all cycles through any of the `roots`, each of which weighs less
    /// than the denominator.
    pub(crate) fn begin_through(&mut self, graph: &CompactGraph, dual: Dual, roots: List<Vertex>) -> Round {
        assert!(dual.denominator <= 1 << 32, "heap keys hold 32 bits of weight");
        graph.vertices().for_each(|v| self.degree[v as usize] = graph.degree(v) as u32);
        let (memberships, open, closed) = (dual.memberships(), Tally::new(&dual), Tally::new(&dual));
        Round { dual, memberships, open, closed, roots, cycles: CycleList::new(), lacks: List::new() }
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
        round: &mut Round,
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
        round.closed.add(round.memberships.at(root));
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
            let mut work = 8 + neighbors.len() + 2 * label.residues.len();
            let with_root = label.weight + round.closed.due(self.residues(&label));
            round.open.add(self.residues(&label));
            round.closed.add(self.residues(&label));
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
                    if facing.branch != label.branch && with_root + facing.weight < limit {
                        work += 2 + facing.residues.len() / 3;
                        let weight = with_root + facing.weight + round.closed.due(self.residues(facing));
                        if weight < limit {
                            (limit, best) = (weight, Some([index, other]));
                        }
                    }
                    (other, work) = (facing.sibling, work + 2);
                }
                let added = round.memberships.at(v);
                let weight = label.weight + round.dual.weights[v as usize] + round.open.due(added);
                work += 4 + added.len() / 2;
                if weight < limit {
                    round.open.add(added);
                    let new = Label { weight, vertex: v, parent: index, ..label.clone() };
                    work += self.extend(new, added, &round.open, limit);
                    round.open.remove(added);
                }
            }
            round.open.remove(self.residues(&label));
            round.closed.remove(self.residues(&label));
            ticker.tick(work)?;
        }
        round.closed.remove(round.memberships.at(root));
        Ok(best.map(|ends| (limit, ends)))
    }

    /// Adds `new`, unless it is of no use, and returns the work. It still has the residues of its parent;
    /// `tally` has them with those that its vertex has `added`.
    fn extend(&mut self, new: Label, added: &[Residue], tally: &Tally, limit: u64) -> usize {
        let (Self { labels, arena, first_label, heap, .. }, weight) = (self, new.weight);
        let span = |label: &Label| label.residues.start as usize..label.residues.end as usize;
        let (first, stake) = (&mut first_label[new.vertex as usize], tally.stake(&arena[span(&new)], added));
        // A label is of no use if one of its own branch beats it, or two of different branches do.
        let (mut previous, mut at, mut beaten_by, mut work) = (NONE, *first, NONE, new.residues.len() + added.len());
        while let Some(other) = labels.get(at as usize) {
            let (next, residues) = (other.sibling, &arena[span(other)]);
            work += 2 + residues.len() / 3;
            if other.weight <= weight && other.weight + tally.risk_of(residues) <= weight {
                if other.branch == new.branch || (beaten_by != NONE && beaten_by != other.branch) {
                    return work;
                }
                beaten_by = other.branch;
            } else if other.branch == new.branch
                && weight <= other.weight
                && weight + stake <= other.weight + tally.shared_with(residues)
            {
                labels[at as usize].weight = u64::MAX;
                *labels.get_mut(previous as usize).map_or(&mut *first, |label| &mut label.sibling) = next;
                at = next;
                continue;
            }
            (previous, at) = (at, next);
        }
        let (index, start) = (labels.len() as u32, arena.len() as u32);
        tally.list(span(&new), added, arena);
        labels.push(Label { sibling: std::mem::replace(first, index), residues: start..arena.len() as u32, ..new });
        if 2 * weight < limit {
            heap.push(Reverse(weight << 32 | u64::from(index)));
        }
        work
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
