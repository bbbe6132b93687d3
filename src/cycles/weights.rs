//! Integer weights on vertices and on vertex sets, and the bound that they prove.
//!
//! Disjoint cycles share the vertices of a set S, so the sum of ⌊|C ∩ S| / d⌋ over a packing is at
//! most ⌊|S| / d⌋. For d = 2 and odd S that is the odd-set cut. If every cycle weighs at least
//! `denominator`, no packing has more cycles than the total weight holds denominators.

use super::residues::Tally;
use crate::graph::{Network, Vertex};
use crate::runtime::List;

/// A row of the LP on a set S of vertices. A cycle C *scores* ⌊(|C ∩ S| + offset) / divisor⌋ in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cut {
    /// Ascending. A vertex may stand here fewer than `divisor` times.
    pub(crate) members: List<Vertex>,
    pub(crate) divisor: u32,
    /// Below the divisor.
    pub(crate) offset: u32,
    /// The most that a packing can score.
    pub(crate) capacity: u32,
}

impl Cut {
    /// The one that holds for every packing.
    pub(crate) fn new(members: List<Vertex>, divisor: u32) -> Self {
        Self { capacity: members.len() as u32 / divisor, members, divisor, offset: 0 }
    }

    /// For a case of the search tree: no cycle has both vertices.
    pub(crate) fn apart(pair: [Vertex; 2]) -> Self {
        Self { members: pair[..].into(), divisor: 2, offset: 0, capacity: 0 }
    }

    /// For a case of the search tree: at most one cycle has any of the `members`, which are two or more.
    pub(crate) fn together(members: List<Vertex>) -> Self {
        let divisor = members.len() as u32;
        Self { members, divisor, offset: divisor - 1, capacity: 1 }
    }

    /// The score of a cycle that has `count` of the members.
    #[inline]
    pub(crate) fn score(&self, count: u32) -> u32 {
        (count + self.offset) / self.divisor
    }

    /// The part of its weight that each member must take over for it to be dropped.
    pub(crate) fn part(&self) -> f64 {
        f64::from(1 + self.offset) / f64::from(self.divisor)
    }

    /// Adds to the weights of its vertices what the cut adds to the bound if it has `weight`.
    pub(crate) fn spread(&self, weight: f64, weights: &mut [f64]) {
        let share = weight * f64::from(self.capacity) / self.members.len() as f64;
        self.members.iter().for_each(|&v| weights[v as usize] += share);
    }

    /// Each vertex of the set, and how often it stands there.
    pub(crate) fn multiplicities(&self) -> impl Iterator<Item = (Vertex, u32)> + '_ {
        self.members.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32))
    }
}

/// A solution of the dual of the cycle LP.
#[derive(Clone, Debug)]
pub(crate) struct Dual {
    /// What every cycle weighs at least. Positive.
    pub(crate) denominator: u64,
    /// One for each vertex.
    pub(crate) weights: List<u64>,
    /// Each cut with its weight.
    pub(crate) cuts: List<(Cut, u64)>,
}

impl Dual {
    /// A third on each vertex, and a half or a whole on those that may lie on a cycle of fewer vertices.
    pub(crate) fn uniform(graph: &Network) -> Self {
        let weights = graph.vertices().map(|v| 6 / u64::from(graph.fewest_vertices(v))).collect();
        Self { denominator: 6, weights, cuts: List::new() }
    }

    /// The most that a packing can weigh.
    pub(crate) fn total(&self) -> u64 {
        let cuts = self.cuts.iter().map(|(cut, weight)| u64::from(cut.capacity) * weight);
        self.weights.iter().copied().chain(cuts).sum()
    }

    /// The proved bound.
    pub(crate) fn bound(&self) -> u32 {
        u32::try_from(self.total() / self.denominator).unwrap_or(u32::MAX)
    }

    /// The bound before rounding down.
    pub(crate) fn value(&self) -> f64 {
        self.total() as f64 / self.denominator as f64
    }

    /// The most that a cycle of a packing of `goal` cycles can weigh, since each of the others weighs
    /// a denominator. `goal` is positive.
    pub(crate) fn heaviest_useful(&self, goal: u32) -> u64 {
        self.total().saturating_sub(u64::from(goal - 1) * self.denominator)
    }

    /// The weights in cycles, with each cut spread over its vertices.
    pub(crate) fn vertex_weights(&self) -> List<f64> {
        let cycles = |weight: u64| weight as f64 / self.denominator as f64;
        let mut weights: List<f64> = self.weights.iter().map(|&weight| cycles(weight)).collect();
        self.cuts.iter().for_each(|(cut, weight)| cut.spread(cycles(*weight), &mut weights));
        weights
    }

    /// The residues of the empty path, with the offsets if it is to become a whole cycle.
    pub(super) fn tally(&self, with_offsets: bool) -> Tally {
        let offset = |cut: &Cut| if with_offsets { cut.offset } else { 0 };
        Tally::new(self.cuts.iter().map(|&(ref cut, weight)| (cut.divisor, offset(cut), weight)))
    }

    /// For each vertex, the cuts that hold it and how often, by ascending cut.
    pub(crate) fn memberships(&self) -> Memberships {
        Memberships::new(self.weights.len(), self.cuts.iter().map(|(cut, _)| cut))
    }
}

/// Weighs many cycles under one [`Dual`].
pub(crate) struct Scales<'a> {
    dual: &'a Dual,
    memberships: Memberships,
    /// Empty between two cycles.
    tally: Tally,
}

impl<'a> Scales<'a> {
    pub(crate) fn new(dual: &'a Dual) -> Self {
        Self { dual, memberships: dual.memberships(), tally: dual.tally(true) }
    }

    /// The weight of `cycle`, or a lower one that is already above `limit`.
    #[inline]
    pub(crate) fn weigh(&mut self, cycle: &[Vertex], limit: u64) -> u64 {
        let mut weight = cycle.iter().map(|&v| self.dual.weights[v as usize]).sum();
        if weight > limit || self.dual.cuts.is_empty() {
            return weight;
        }
        cycle.iter().for_each(|&v| weight += self.tally.charge(self.memberships.at(v)));
        cycle.iter().for_each(|&v| self.tally.clear(self.memberships.at(v)));
        weight
    }

    /// About the work of weighing a cycle, for each of its vertices.
    pub(crate) fn work_per_vertex(&self) -> usize {
        1 + self.memberships.entries.len() / self.dual.weights.len().max(1)
    }
}

/// The cuts at each vertex.
#[derive(Clone, Debug)]
pub(crate) struct Memberships {
    offsets: List<u32>,
    entries: List<(u32, u32)>,
}

impl Memberships {
    pub(crate) fn new<'a>(vertex_count: usize, cuts: impl Iterator<Item = &'a Cut>) -> Self {
        let mut triples: List<(Vertex, u32, u32)> = List::new();
        for (cut, index) in cuts.zip(0..) {
            triples.extend(cut.multiplicities().map(|(v, times)| (v, index, times)));
        }
        triples.sort_unstable();
        let mut offsets = list![0; vertex_count + 1];
        triples.iter().for_each(|&(v, ..)| offsets[v as usize + 1] += 1);
        (0..vertex_count).for_each(|v| offsets[v + 1] += offsets[v]);
        Self { offsets, entries: triples.iter().map(|&(_, cut, times)| (cut, times)).collect() }
    }

    /// Each cut that holds `v`, and how often.
    #[inline]
    pub(crate) fn at(&self, v: Vertex) -> &[(u32, u32)] {
        &self.entries[self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize]
    }

    /// Fills `counts` with each cut that `cycle` meets, ascending, and |C ∩ S|.
    pub(crate) fn meet(&self, cycle: &[Vertex], counts: &mut List<(u32, u32)>) {
        counts.clear();
        cycle.iter().for_each(|&v| counts.extend_from_slice(self.at(v)));
        counts.sort_unstable();
        let mut kept = 0;
        for index in 0..counts.len() {
            if kept > 0 && counts[kept - 1].0 == counts[index].0 {
                counts[kept - 1].1 += counts[index].1;
            } else {
                counts[kept] = counts[index];
                kept += 1;
            }
        }
        counts.truncate(kept);
    }
}
