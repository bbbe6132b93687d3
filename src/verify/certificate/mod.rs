//! The proof of an upper bound, as plain data. `docs/certificates.md` states its rules.
//!
//! A certificate has *parts*, each of which is one set of prices, and then *pieces*, each with a proof by cases.
//!
//! A part has a denominator D, prices y on vertices, and sets S of vertices, each with a divisor d and a price z. In
//! a part, a cycle C costs Σ y(v) over its vertices plus Σ z·⌊|C ∩ S| / d⌋ over the sets. Disjoint
//! cycles together cost at most the part's total, Σ y(v) + Σ z·⌊|S| / d⌋, so at most ⌊total / D⌋ of
//! them cost D or more. Where cycles share no edge, the ids of edges take the place of vertices.

mod adjacency;
mod bridges;
mod check;
mod claim;
mod labels;
mod net;
mod parts;
mod piece;
mod prices;
mod quotient;
mod search;
mod steps;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use check::Check;
pub use check::{check_certificate, check_certificate_under};
pub(crate) use claim::Claim;
pub(crate) use steps::{Keyword, Step, Steps};

use crate::error::Result;
use crate::graph::{Decimal, Vertex};
use crate::runtime::{List, memory};

/// A proof of an upper bound for one graph and one problem: integer prices, and case distinctions where those do not suffice.
///
/// A solver [makes one on request](crate::Solver::set_certify). It is only a claim until
/// [`check_certificate`] or [`Solver::check_certificate`](crate::Solver::check_certificate) has accepted it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Certificate {
    /// One for each of the first objectives, in which more is better.
    pub(crate) bounds: Vec<i64>,
    pub(crate) claim: Claim,
    parts: List<StoredPart>,
    prices: List<(Vertex, u64)>,
    sets: List<StoredSet>,
    members: List<Vertex>,
    /// Those of the pieces.
    pub(crate) steps: Steps,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredPart {
    denominator: u64,
    prices: Range<usize>,
    sets: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredSet {
    divisor: u64,
    price: u64,
    members: Range<usize>,
}

/// One part of a [`Certificate`].
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub(crate) denominator: u64,
    pub(crate) prices: &'a [(Vertex, u64)],
    sets: &'a [StoredSet],
    members: &'a [Vertex],
}

/// A cycle gains `price` for every `divisor` of the `members` that it passes.
#[derive(Clone, Copy)]
pub(crate) struct PricedSet<'a> {
    pub(crate) divisor: u64,
    pub(crate) price: u64,
    pub(crate) members: &'a [Vertex],
}

impl Certificate {
    /// The bound that it claims: no packing has more cycles than this. It is `u32::MAX` for other objectives.
    pub fn upper_bound(&self) -> u32 {
        self.bounds.first().filter(|_| self.claim.objectives.is_empty()).map_or(u32::MAX, |&bound| bound as u32)
    }

    /// The bounds that it claims for the first objectives, or for the number of cycles. A later one holds among the
    /// packings that reach the earlier ones.
    pub fn bounds(&self) -> Vec<Decimal> {
        self.claim.shown(&self.bounds)
    }

    /// A copy of this certificate, or [`Error::OutOfMemory`](crate::Error::OutOfMemory).
    pub fn try_clone(&self) -> Result<Self> {
        Ok(memory::guard(|| Self {
            bounds: self.bounds.clone(),
            steps: self.steps.clone(),
            claim: self.claim.clone(),
            parts: self.parts.clone(),
            prices: self.prices.clone(),
            sets: self.sets.clone(),
            members: self.members.clone(),
        })?)
    }

    /// Starts a part, to which the prices and sets that follow belong.
    pub(crate) fn begin_part(&mut self, denominator: u64) {
        assert!(denominator > 0, "a denominator is positive");
        let (prices, sets) = (self.prices.len(), self.sets.len());
        self.parts.push(StoredPart { denominator, prices: prices..prices, sets: sets..sets });
    }

    pub(crate) fn add_price(&mut self, vertex: Vertex, price: u64) {
        self.prices.push((vertex, price));
        self.parts.last_mut().expect("a part has begun").prices.end += 1;
    }

    pub(crate) fn add_set(&mut self, divisor: u64, price: u64, members: impl IntoIterator<Item = Vertex>) {
        assert!(divisor > 0, "a divisor is positive");
        let first = self.members.len();
        self.members.extend(members);
        self.sets.push(StoredSet { divisor, price, members: first..self.members.len() });
        self.parts.last_mut().expect("a part has begun").sets.end += 1;
    }

    pub(crate) fn claiming(self, upper_bound: u32) -> Self {
        Self { bounds: vec![upper_bound.into()], ..self }
    }

    /// Gives each element its new `name`. The vertices at the ends of links get theirs from it too.
    pub(crate) fn rename(&mut self, name: impl Fn(u32) -> u32) {
        self.prices.iter_mut().map(|(v, _)| v).chain(&mut self.members).for_each(|v| *v = name(*v));
        let old = std::mem::take(&mut self.steps);
        self.steps.append(&old, name);
    }

    pub(crate) fn parts(&self) -> impl ExactSizeIterator<Item = Part<'_>> {
        (0..self.parts.len()).map(|index| self.part(index))
    }

    fn part(&self, index: usize) -> Part<'_> {
        let StoredPart { denominator, prices, sets } = self.parts[index].clone();
        Part { denominator, prices: &self.prices[prices], sets: &self.sets[sets], members: &self.members }
    }

    /// The bound that the prices give. It sums fewer than 2^64 terms below 2^64, so it is exact.
    pub(crate) fn implied_bound(&self) -> u128 {
        self.parts().map(|part| part.total() / u128::from(part.denominator)).sum()
    }
}

impl<'a> Part<'a> {
    pub(crate) fn sets(self) -> impl Iterator<Item = PricedSet<'a>> {
        self.sets.iter().map(move |set| PricedSet {
            divisor: set.divisor,
            price: set.price,
            members: &self.members[set.members.clone()],
        })
    }

    /// The vertices with a price, and then the members of each set.
    pub(crate) fn vertices(self) -> impl Iterator<Item = Vertex> {
        self.prices.iter().map(|&(v, _)| v).chain(self.sets().flat_map(|set| set.members).copied())
    }

    /// What the vertices that `contains` picks cost together.
    fn price_of(self, contains: impl Fn(Vertex) -> bool) -> u128 {
        let of_vertices = self.prices.iter().filter(|&&(v, _)| contains(v)).map(|&(_, price)| u128::from(price));
        let of_sets = self.sets().map(|set| {
            let count = set.members.iter().filter(|&&v| contains(v)).count() as u64;
            u128::from(set.price) * u128::from(count / set.divisor)
        });
        of_vertices.chain(of_sets).sum()
    }

    fn total(self) -> u128 {
        self.price_of(|_| true)
    }
}
