//! One set of prices in a proof, and what a cycle or a chain costs under it.

use super::super::net::Node;
use super::super::prices::{EVERYWHERE, Ledger};
use super::super::{Certificate, Keyword, Step};
use super::fault::{Fault, require};
use crate::runtime::List;

/// Neither the total nor the worth of a goal may reach this, so that wastes fit in 64 bits.
pub(super) const TOO_LARGE: i128 = 1 << 62;

/// A route pays the price once for each time that the divisor fits in the offset and the members that it passes.
#[derive(Clone, Copy)]
struct Set {
    divisor: u64,
    offset: u64,
    price: i64,
}

pub(super) struct Tariff {
    /// What a value of 1 must cost in each objective up to the one that is being bounded.
    pub(super) factors: Vec<i64>,
    pub(super) own: List<i64>,
    is_priced: List<bool>,
    sets: List<Set>,
    /// For each node, each set as often as it stands there.
    memberships: List<List<u32>>,
    /// The most that a packing can cost.
    pub(super) total: i128,
}

impl Tariff {
    /// One without prices, for `count` nodes.
    pub(super) fn new(count: usize, factors: Vec<i64>) -> Self {
        let (own, is_priced, memberships) = (list![0; count], list![false; count], list![List::new(); count]);
        Self { factors, own, is_priced, sets: List::new(), memberships, total: 0 }
    }

    /// One under which a route gains just its value in the objective of `rank`.
    pub(super) fn free(count: usize, rank: usize) -> Self {
        Self::new(count, (0..=rank).map(|own| i64::from(own == rank)).collect())
    }

    /// Takes a line that gives a price.
    pub(super) fn add(&mut self, Step { keyword, numbers, nodes }: Step<'_>) -> Result<(), Fault> {
        let (price, size) = (numbers[numbers.len() - 1], nodes.len() as u64);
        let (divisor, offset, capacity) = match keyword {
            Keyword::Set => (numbers[0] as u64, 0, size / numbers[0] as u64),
            Keyword::Both => (2, 0, 0),
            Keyword::Any => (size, size - 1, 1),
            _ => (1, 0, 1),
        };
        self.total += i128::from(price) * i128::from(capacity);
        if keyword == Keyword::Price {
            let v = nodes[0] as usize;
            require(!std::mem::replace(&mut self.is_priced[v], true), "an element may have only one price")?;
            self.own[v] = price;
        } else {
            nodes.iter().for_each(|&v| self.memberships[v as usize].push(self.sets.len() as u32));
            self.sets.push(Set { divisor, offset, price });
        }
        require(self.total < TOO_LARGE, "the total of some prices is 2^62 or more")
    }

    pub(super) fn has_sets(&self) -> bool {
        !self.sets.is_empty()
    }

    /// What a route with these `values` must cost.
    pub(super) fn worth(&self, values: impl Iterator<Item = i128>) -> i128 {
        let terms = self.factors.iter().zip(values).map(|(&factor, value)| value.saturating_mul(factor.into()));
        terms.fold(0, i128::saturating_add)
    }

    pub(super) fn meter(&self) -> Meter<'_> {
        Meter { tariff: self, counts: self.sets.iter().map(|set| set.offset).collect() }
    }

    /// The same prices for the search with labels.
    pub(super) fn ledger(&self) -> Ledger {
        let (mut flat, mut members) = (Certificate::default(), list![List::new(); self.sets.len()]);
        flat.begin_part(1);
        for (v, (&price, sets)) in (0..).zip(self.own.iter().zip(&self.memberships)) {
            flat.add_price(v, price as u64);
            sets.iter().for_each(|&set| members[set as usize].push(v));
        }
        for (set, members) in self.sets.iter().zip(members) {
            let offsets = std::iter::repeat_n(EVERYWHERE, set.offset as usize);
            flat.add_set(set.divisor, set.price as u64, members.into_iter().chain(offsets));
        }
        Ledger::new(self.own.len(), flat.parts())
    }
}

/// Follows a path, node by node.
pub(super) struct Meter<'a> {
    tariff: &'a Tariff,
    /// For each set, its offset and the members passed, modulo its divisor.
    counts: List<u64>,
}

impl Meter<'_> {
    /// What it costs to pass `v` as well.
    #[inline]
    pub(super) fn enter(&mut self, v: Node) -> i128 {
        let mut price = self.tariff.own[v as usize].into();
        for &index in &self.tariff.memberships[v as usize] {
            let (set, count) = (&self.tariff.sets[index as usize], &mut self.counts[index as usize]);
            let is_due = *count + 1 == set.divisor;
            *count = if is_due { 0 } else { *count + 1 };
            price += i128::from(if is_due { set.price } else { 0 });
        }
        price
    }

    #[inline]
    pub(super) fn leave(&mut self, v: Node) {
        for &index in &self.tariff.memberships[v as usize] {
            let count = &mut self.counts[index as usize];
            *count = if *count == 0 { self.tariff.sets[index as usize].divisor } else { *count } - 1;
        }
    }

    /// The work of entering `v`.
    #[inline]
    pub(super) fn work(&self, v: Node) -> usize {
        2 + self.tariff.memberships[v as usize].len()
    }

    pub(super) fn price_of(&mut self, nodes: &[Node]) -> i128 {
        let price = nodes.iter().map(|&v| self.enter(v)).sum();
        nodes.iter().for_each(|&v| self.leave(v));
        price
    }
}
