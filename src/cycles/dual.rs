//! Integer prices on vertices and on vertex sets, and the bound that they prove.
//!
//! Disjoint cycles share the vertices of a set S, so the sum of ⌊|C ∩ S| / d⌋ over a packing is at
//! most ⌊|S| / d⌋. For d = 2 and odd S that is the odd-set cut. If every cycle costs at least
//! `denominator`, no packing has more cycles than the total price holds denominators. With values, a cycle must
//! cost so many denominators as it earns, and a multiplier for each unit that it gives to a floor.

use std::sync::Arc;

use super::residues::ResidueTable;
use crate::graph::{Network, Scale, Values, Vertex};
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

/// The most that the prices of a packing may add up to, so that sums of them and of values fit.
pub(crate) const MOST_PRICE: u64 = 1 << 61;

/// A solution of the dual of the cycle LP. Every cycle costs at least its [worth](Self::worth).
#[derive(Clone, Debug)]
pub(crate) struct Dual {
    /// The price of a value of 1, which is that of a cycle where only cycles count. Positive.
    pub(crate) denominator: u64,
    /// One for each vertex.
    pub(crate) prices: List<u64>,
    /// Each cut with its price.
    pub(crate) cuts: List<(Cut, u64)>,
    /// The price of a value of 1 in each earlier objective.
    pub(crate) multipliers: Vec<u64>,
    /// `None` where only cycles count.
    pub(crate) scale: Option<Arc<Scale>>,
}

impl Dual {
    /// One for a network in which only cycles count.
    pub(crate) fn counting(denominator: u64, prices: List<u64>, cuts: List<(Cut, u64)>) -> Self {
        Self { denominator, prices, cuts, multipliers: Vec::new(), scale: None }
    }

    /// One for a network with values, which pays nothing for its floors.
    pub(crate) fn valued(scale: &Arc<Scale>, prices: List<u64>, cuts: List<(Cut, u64)>) -> Self {
        let multipliers = vec![0; scale.floors.len()];
        Self { denominator: scale.denominator, prices, cuts, multipliers, scale: Some(scale.clone()) }
    }

    /// One for a network with values, with about these prices and multipliers of an LP. Prices that are too high for any use
    /// are lowered, so that their sums fit.
    pub(crate) fn near<'a>(
        scale: &Arc<Scale>,
        prices: impl Iterator<Item = f64> + Clone,
        cuts: impl Iterator<Item = (&'a Cut, f64)> + Clone,
        multipliers: &[f64],
    ) -> Self {
        let unit = scale.denominator as f64 * scale.unit();
        let of_cuts = cuts.clone().map(|(cut, price)| price * cut.members.len() as f64);
        let factor = unit.min(0.5 * MOST_PRICE as f64 / prices.clone().chain(of_cuts).sum::<f64>());
        let integer = |price: f64| (price * factor).round() as u64;
        let multiplier =
            |(own, lp): (usize, &f64)| ((lp * unit / scale.units[own]).round() as u64).min(scale.most_multipliers[own]);
        let (prices, cuts) =
            (prices.map(integer).collect(), cuts.map(|(cut, price)| (cut.clone(), integer(price))).collect());
        Self {
            multipliers: multipliers.iter().enumerate().map(multiplier).collect(),
            ..Self::valued(scale, prices, cuts)
        }
    }

    /// The multipliers as the LP counts.
    pub(crate) fn lp_multipliers(&self) -> Vec<f64> {
        let units = self.scale.iter().flat_map(|scale| &scale.units);
        self.multipliers.iter().zip(units).map(|(&multiplier, unit)| multiplier as f64 * unit / self.unit()).collect()
    }

    /// Prices that hold at a glance. With values, each vertex pays for its best links. Otherwise it pays a third, or a half
    /// or a whole if it may lie on a cycle of fewer vertices.
    pub(crate) fn uniform(graph: &Network) -> Self {
        let Some(Values { links, of_cycle, scale, .. }) = graph.values() else {
            let prices = graph.vertices().map(|v| 6 / u64::from(graph.fewest_vertices(v))).collect();
            return Self::counting(6, prices, List::new());
        };
        let last = scale.floors.len();
        let shares = graph.doubled_shares(|slot| links[last][slot], of_cycle[last]);
        Self::valued(
            scale,
            shares.iter().map(|share| (share * u128::from(scale.denominator)).div_ceil(2) as u64).collect(),
            List::new(),
        )
    }

    /// What a cycle with these `values` must cost.
    #[inline]
    pub(crate) fn worth(&self, values: &[i64]) -> i64 {
        let earlier = self.multipliers.iter().zip(values).map(|(&multiplier, value)| multiplier as i64 * value);
        earlier.sum::<i64>() + self.denominator as i64 * values.last().unwrap_or(&1)
    }

    /// The most that a packing can cost.
    pub(crate) fn total(&self) -> u128 {
        let cuts = self.cuts.iter().map(|(cut, price)| u128::from(cut.capacity) * u128::from(*price));
        self.prices.iter().map(|&price| u128::from(price)).chain(cuts).sum()
    }

    /// What a packing of the value `goal` is worth at least.
    pub(crate) fn worth_of_goal(&self, goal: i64) -> i128 {
        let floors = self.scale.iter().flat_map(|scale| &scale.floors).zip(&self.multipliers);
        let floors = floors.map(|(&floor, &multiplier)| i128::from(floor) * i128::from(multiplier));
        floors.sum::<i128>() + i128::from(goal) * i128::from(self.denominator)
    }

    /// What all cycles of a packing of the value `goal` together can cost above their worth. It is negative if there is none.
    pub(crate) fn allowed_waste(&self, goal: i64) -> i128 {
        self.total() as i128 - self.worth_of_goal(goal)
    }

    /// The same for one cycle, or -1.
    pub(crate) fn waste_limit(&self, goal: i64) -> i64 {
        self.allowed_waste(goal).clamp(-1, i64::MAX.into()) as i64
    }

    /// Where only cycles count, the most that one of a packing of `goal` cycles can cost.
    pub(crate) fn dearest_useful(&self, goal: i64) -> u64 {
        (self.allowed_waste(goal) + i128::from(self.denominator)).max(0) as u64
    }

    /// The proved bound.
    pub(crate) fn bound(&self) -> i64 {
        self.allowed_waste(0).div_euclid(self.denominator.into()).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The price that the LP counts as 1.
    pub(crate) fn unit(&self) -> f64 {
        self.denominator as f64 * self.scale.as_ref().map_or(1.0, |scale| scale.unit())
    }

    /// The bound before rounding down, as the LP counts.
    pub(crate) fn value(&self) -> f64 {
        self.allowed_waste(0) as f64 / self.unit()
    }

    /// The prices as the LP counts, with each cut spread over its vertices.
    pub(crate) fn vertex_prices(&self) -> List<f64> {
        let unit = self.unit();
        let mut prices: List<f64> = self.prices.iter().map(|&price| price as f64 / unit).collect();
        self.cuts.iter().for_each(|(cut, price)| cut.spread(*price as f64 / unit, &mut prices));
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

    /// What a cycle with these `values` costs above its worth, or less if that is already above `limit`.
    #[inline]
    pub(crate) fn waste_of(&mut self, cycle: &[Vertex], values: &[i64], limit: i64) -> i64 {
        let worth = self.dual.worth(values);
        self.price_of(cycle, limit.saturating_add(worth).max(0) as u64) as i64 - worth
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
