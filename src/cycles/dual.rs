//! Integer prices on vertices and on vertex sets, and the bound that they prove.
//!
//! Disjoint cycles share the vertices of a set S, so the sum of ⌊|C ∩ S| / d⌋ over a packing is at
//! most ⌊|S| / d⌋. For d = 2 and odd S that is the odd-set cut. If every cycle costs at least
//! `denominator`, no packing has more cycles than the total price holds denominators.

use super::residues::ResidueTable;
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

    /// The part of its price that each member must take over for it to be dropped.
    pub(crate) fn part(&self) -> f64 {
        f64::from(1 + self.offset) / f64::from(self.divisor)
    }

    /// Adds to the prices of its vertices what the cut adds to the bound if it has `price`.
    pub(crate) fn spread(&self, price: f64, prices: &mut [f64]) {
        let share = price * f64::from(self.capacity) / self.members.len() as f64;
        self.members.iter().for_each(|&v| prices[v as usize] += share);
    }

    /// Each vertex of the set, and how often it stands there.
    pub(crate) fn multiplicities(&self) -> impl Iterator<Item = (Vertex, u32)> + '_ {
        self.members.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32))
    }
}

/// A solution of the dual of the cycle LP.
#[derive(Clone, Debug)]
pub(crate) struct Dual {
    /// What every cycle costs at least. Positive.
    pub(crate) denominator: u64,
    /// One for each vertex.
    pub(crate) prices: List<u64>,
    /// Each cut with its price.
    pub(crate) cuts: List<(Cut, u64)>,
}

impl Dual {
    /// A third on each vertex, and a half or a whole on those that may lie on a cycle of fewer vertices.
    pub(crate) fn uniform(graph: &Network) -> Self {
        let prices = graph.vertices().map(|v| 6 / u64::from(graph.fewest_vertices(v))).collect();
        Self { denominator: 6, prices, cuts: List::new() }
    }

    /// The most that a packing can cost.
    pub(crate) fn total(&self) -> u64 {
        let cuts = self.cuts.iter().map(|(cut, price)| u64::from(cut.capacity) * price);
        self.prices.iter().copied().chain(cuts).sum()
    }

    /// The proved bound.
    pub(crate) fn bound(&self) -> u32 {
        u32::try_from(self.total() / self.denominator).unwrap_or(u32::MAX)
    }

    /// The bound before rounding down.
    pub(crate) fn value(&self) -> f64 {
        self.total() as f64 / self.denominator as f64
    }

    /// The most that a cycle of a packing of `goal` cycles can cost, since each of the others costs
    /// a denominator. `goal` is positive.
    pub(crate) fn dearest_useful(&self, goal: u32) -> u64 {
        self.total().saturating_sub(u64::from(goal - 1) * self.denominator)
    }

    /// The prices in cycles, with each cut spread over its vertices.
    pub(crate) fn vertex_prices(&self) -> List<f64> {
        let cycles = |price: u64| price as f64 / self.denominator as f64;
        let mut prices: List<f64> = self.prices.iter().map(|&price| cycles(price)).collect();
        self.cuts.iter().for_each(|(cut, price)| cut.spread(cycles(*price), &mut prices));
        prices
    }

    /// The residues of the empty path, with the offsets if it is to become a whole cycle.
    pub(super) fn residue_table(&self, with_offsets: bool) -> ResidueTable {
        let offset = |cut: &Cut| if with_offsets { cut.offset } else { 0 };
        ResidueTable::new(self.cuts.iter().map(|&(ref cut, price)| (cut.divisor, offset(cut), price)))
    }

    /// For each vertex, the cuts that hold it and how often, by ascending cut.
    pub(crate) fn memberships(&self) -> Memberships {
        Memberships::new(self.prices.len(), self.cuts.iter().map(|(cut, _)| cut))
    }
}

/// Finds the prices of many cycles under one [`Dual`].
pub(crate) struct PriceCalculator<'a> {
    dual: &'a Dual,
    memberships: Memberships,
    /// Empty between two cycles.
    residue_table: ResidueTable,
}

impl<'a> PriceCalculator<'a> {
    pub(crate) fn new(dual: &'a Dual) -> Self {
        Self { dual, memberships: dual.memberships(), residue_table: dual.residue_table(true) }
    }

    /// The price of `cycle`, or a lower one that is already above `limit`.
    #[inline]
    pub(crate) fn price_of(&mut self, cycle: &[Vertex], limit: u64) -> u64 {
        let mut price = cycle.iter().map(|&v| self.dual.prices[v as usize]).sum();
        if price > limit || self.dual.cuts.is_empty() {
            return price;
        }
        cycle.iter().for_each(|&v| price += self.residue_table.charge(self.memberships.at(v)));
        cycle.iter().for_each(|&v| self.residue_table.clear(self.memberships.at(v)));
        price
    }

    /// About the work of pricing a cycle, for each of its vertices.
    pub(crate) fn work_per_vertex(&self) -> usize {
        1 + self.memberships.entries.len() / self.dual.prices.len().max(1)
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
