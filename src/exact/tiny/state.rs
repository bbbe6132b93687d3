//! What is left of a tiny graph, and the prices that bound its packings.
//!
//! An element whose shortest cycle has g elements has the price 1/g, so every cycle costs at least 1. Where cycles share no
//! edge, they cannot have an edge at each vertex whose degree is odd, or whose arcs in and out differ in number.

use crate::graph::small::{Set, bit, members};

pub(super) const MOST_VERTICES: usize = 32;
/// The price that every cycle reaches. Lengths up to 10 divide it.
pub(super) const UNIT: i32 = 5040;

/// The price of an element for each length of its shortest cycle, and 0 if it has none.
const PRICES: [i16; MOST_VERTICES + 1] = {
    let (mut prices, mut length) = ([0; MOST_VERTICES + 1], 1);
    while length < prices.len() {
        prices[length] = (UNIT as usize).div_ceil(length) as i16;
        length += 1;
    }
    prices
};

/// Which cycles count, and what they may share. No edge joins two `shared` vertices.
pub(super) struct Kind {
    pub(super) is_directed: bool,
    pub(super) is_by_edges: bool,
    pub(super) shared: Set,
    pub(super) cap: u32,
    /// For directed cycles that share no arc: the vertices before each in an order. Every cycle has an arc that leads back.
    pub(super) earlier: [u32; MOST_VERTICES],
}

/// A graph without loops. Rows may still mention deleted vertices.
#[derive(Clone)]
pub(super) struct State<const N: usize> {
    pub(super) alive: Set,
    /// The vertices that each leads to by at least one edge, and by two.
    pub(super) once: [u32; N],
    pub(super) twice: [u32; N],
}

/// The prices of a state, and the element to branch on.
pub(super) struct Survey<const N: usize> {
    /// That of each edge. Where cycles share no vertex, the first row has that of each vertex instead.
    pub(super) prices: [[i16; N]; N],
    /// The cycles of a packing cost no more than this together.
    pub(super) total: i32,
    /// Nor are they more than these.
    pub(super) most: u32,
    /// The vertex twice, or the two ends of the edge, and the length of its shortest cycle.
    pub(super) choice: [usize; 2],
    pub(super) length: u32,
    /// Its rank. The lowest is chosen, which has few cycles to try.
    rank: u32,
}

impl<const N: usize> Survey<N> {
    pub(super) const BLANK: Self = Self { prices: [[0; N]; N], total: 0, most: 0, choice: [0; 2], length: 0, rank: 0 };

    #[inline]
    fn consider(&mut self, choice: [usize; 2], length: u32, rank: u32) {
        if rank < self.rank {
            (self.choice, self.length, self.rank) = (choice, length, rank);
        }
    }
}

impl<const N: usize> State<N> {
    #[inline]
    pub(super) fn onward(&self, v: usize) -> Set {
        Set::from(self.once[v % N]) & self.alive
    }

    #[inline]
    pub(super) fn doubles(&self, v: usize) -> Set {
        Set::from(self.twice[v % N]) & self.alive
    }

    /// Removes one of the edges from `u` to `v`, or `all`.
    #[inline]
    pub(super) fn remove(&mut self, kind: &Kind, [u, v]: [usize; 2], all: bool) {
        for [from, to] in [[u, v], [v, u]].into_iter().take(2 - usize::from(kind.is_directed)) {
            self.once[from % N] &= !(1 << to) | if all { 0 } else { self.twice[from % N] };
            self.twice[from % N] &= !(1 << to);
        }
    }

    /// The fewest vertices on a path `within` a set that begins in `layer` and ends in `ends`, unless that is above `most`.
    #[inline]
    fn distance(&self, mut layer: Set, ends: Set, mut within: Set, most: u32) -> Option<u32> {
        for length in 1..=most {
            if layer & ends != 0 {
                return Some(length);
            } else if layer == 0 {
                break;
            }
            within &= !layer;
            layer = members(layer).fold(0, |union, v| union | Set::from(self.once[v % N])) & within;
        }
        None
    }

    /// The length of the shortest cycle within the cap that has the edge from `u` to `v`.
    #[inline]
    fn through_edge(&self, kind: &Kind, u: usize, v: usize) -> Option<u32> {
        if kind.is_directed {
            self.distance(bit(v), bit(u), self.alive, kind.cap)
        } else if self.doubles(u) & bit(v) != 0 {
            Some(2).filter(|_| kind.cap >= 2)
        } else {
            let within = self.alive & !bit(u) & !bit(v);
            Some(2 + self.distance(self.onward(v) & within, self.onward(u), within, kind.cap.saturating_sub(2))?)
        }
    }

    /// The same for a vertex.
    #[inline]
    fn through_vertex(&self, kind: &Kind, v: usize) -> Option<u32> {
        let around = self.onward(v);
        if kind.is_directed {
            self.distance(around, bit(v), self.alive, kind.cap)
        } else if self.doubles(v) != 0 {
            Some(2).filter(|_| kind.cap >= 2)
        } else if members(around).any(|u| self.onward(u) & around != 0) {
            Some(3).filter(|_| kind.cap >= 3)
        } else {
            members(around).skip(1).filter_map(|u| self.through_edge(kind, v, u)).min()
        }
    }

    /// For each vertex, those before it in an order that few arcs go against. Each vertex moves to its best place in turn.
    pub(super) fn order(&self) -> [u32; MOST_VERTICES] {
        let (mut order, n): ([usize; N], _) = (std::array::from_fn(|v| v), self.alive.count_ones() as usize);
        let arcs = |u: usize, v: usize| (self.once[u % N] >> v & 1) as i32 + (self.twice[u % N] >> v & 1) as i32;
        let (order, mut has_gained) = (&mut order[..n], true);
        order.sort_unstable_by_key(|&v| std::cmp::Reverse(self.onward(v).count_ones()));
        while std::mem::take(&mut has_gained) {
            for v in 0..n {
                let place = order.iter().position(|&own| own == v).unwrap_or(0);
                order[..=place].rotate_right(1);
                // The arcs that lead back with v at each place, less those with v first. Of equal places it takes the last.
                let (mut cost, mut best, mut before) = (0, (0, 0), 0);
                for (index, &u) in order.iter().enumerate().skip(1) {
                    cost += arcs(v, u) - arcs(u, v);
                    best = if cost <= best.0 { (cost, index) } else { best };
                    before = if index == place { cost } else { before };
                }
                order[..=best.1].rotate_left(1);
                has_gained |= best.0 < before;
            }
        }
        let (mut earlier, mut passed) = ([0; MOST_VERTICES], 0);
        order.iter().for_each(|&v| (earlier[v], passed) = (passed, passed | 1 << v));
        earlier
    }

    /// Prices the elements, and deletes those that lie on no cycle. What is no element keeps its old price.
    #[inline]
    pub(super) fn survey(&mut self, kind: &Kind, survey: &mut Survey<N>) {
        (survey.total, survey.most, survey.rank) = (0, u32::MAX, u32::MAX);
        if kind.is_by_edges {
            return self.survey_edges(kind, survey);
        }
        for v in members(self.alive & !kind.shared) {
            let Some(length) = self.through_vertex(kind, v) else {
                self.alive &= !bit(v);
                continue;
            };
            let price = PRICES[(length - kind.shared.count_ones().min(length / 2)) as usize];
            survey.prices[0][v % N] = price;
            survey.total += i32::from(price);
            survey.consider([v, v], length, 2 * self.onward(v).count_ones() + length);
        }
    }

    #[inline]
    fn survey_edges(&mut self, kind: &Kind, survey: &mut Survey<N>) {
        // For each vertex, its edges less those that enter it, and the least price of those that leave it.
        let (mut balances, mut cheapest) = ([0i32; N], [i16::MAX; N]);
        for u in members(self.alive) {
            for v in members(self.onward(u) & if kind.is_directed { Set::MAX } else { bit(u) - 1 }) {
                let Some(length) = self.through_edge(kind, u, v) else {
                    self.remove(kind, [u, v], true);
                    continue;
                };
                let (price, copies) = (PRICES[length as usize], 1 + i32::from(self.doubles(u) & bit(v) != 0));
                survey.total += copies * i32::from(price);
                balances[u % N] += copies;
                balances[v % N] -= copies;
                for [from, to] in [[u, v], [v, u]].into_iter().take(2 - usize::from(kind.is_directed)) {
                    survey.prices[from % N][to % N] = price;
                    cheapest[from % N] = cheapest[from % N].min(price);
                }
                let degrees = [u, v].map(|end| self.onward(end).count_ones());
                let rank = 4 * degrees[0].min(degrees[1]) + degrees[0].max(degrees[1]) + length;
                let leads_on = kind.is_directed && kind.earlier[u % N] & 1 << v == 0;
                survey.consider([u, v], length, rank + 1000 * u32::from(leads_on));
            }
        }
        if kind.is_directed {
            let back = |v: usize| Set::from(kind.earlier[v % N]);
            let count = |v| (self.onward(v) & back(v)).count_ones() + (self.doubles(v) & back(v)).count_ones();
            survey.most = members(self.alive).map(count).sum();
        }
        // An edge that is left over serves both of its ends, and an arc only its tail.
        let halves = |balance: i32| if kind.is_directed { 2 * balance.max(0) } else { balance & 1 };
        survey.total -=
            balances.iter().zip(cheapest).map(|(&own, price)| halves(own) * i32::from(price)).sum::<i32>() / 2;
    }
}
