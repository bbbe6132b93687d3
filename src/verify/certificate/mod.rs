//! The proof of an upper bound, as plain data.
//!
//! A certificate is a list of parts. A part has a denominator D, prices y on vertices, and sets S
//! of vertices, each with a divisor d and a price z; a vertex may stand in a set several times. In
//! a part, a cycle C costs Σ y(v) over its vertices plus Σ z·⌊|C ∩ S| / d⌋ over the sets. Disjoint
//! cycles together cost at most the part's total, Σ y(v) + Σ z·⌊|S| / d⌋, so at most ⌊total / D⌋ of
//! them cost D or more. The certificate holds if every cycle costs at least D in the first part
//! that names one of its vertices, and then the sum of those quotients bounds every packing.
//!
//! A certificate says which problem it is for, and only the cycles of that problem must be dear. A shared vertex
//! has no price and is in no set. Where cycles share no edge, the ids of edges take the place of vertices.

mod adjacency;
mod check;
mod pieces;
mod prices;
mod quotient;
mod search;
#[cfg(test)]
mod tests;
mod variants;

use std::fmt;
use std::ops::Range;

pub use check::{check_certificate, check_certificate_under};

use crate::error::Result;
use crate::graph::{Constraints, Disjoint, Problem, Vertex};
use crate::runtime::{List, memory};

/// Integer prices on vertices and on sets of vertices that prove an upper bound for one graph and one
/// kind of problem.
///
/// A solver [makes one on request](crate::Solver::set_certify). It is only a claim until
/// [`check_certificate`] has accepted it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Certificate {
    upper_bound: u32,
    pub(crate) claim: Claim,
    parts: List<StoredPart>,
    prices: List<(Vertex, u64)>,
    sets: List<StoredSet>,
    members: List<Vertex>,
}

/// The problem that a certificate is for, but for the edges of its graph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) is_directed: bool,
    pub(crate) constraints: Constraints,
    /// Ascending. There are none where cycles share no edge.
    pub(crate) shared: List<Vertex>,
}

impl Claim {
    pub(crate) fn of(problem: Problem<'_>) -> Self {
        let Problem { graph, constraints } = problem;
        let shared = graph.shared_vertices().filter(|_| !problem.is_by_edges()).collect();
        Self { is_directed: graph.is_directed(), constraints, shared }
    }

    pub(crate) fn is_by_edges(&self) -> bool {
        self.constraints.disjoint == Disjoint::Edges
    }
}

/// As in "edge-disjoint directed cycles of at most 3 vertices".
impl fmt::Display for Claim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = if self.is_by_edges() { "edge" } else { "vertex" };
        write!(formatter, "{element}-disjoint {}directed cycles", if self.is_directed { "" } else { "un" })?;
        self.constraints.max_length.map_or(Ok(()), |cap| write!(formatter, " of at most {cap} vertices"))?;
        match self.shared.len() {
            0 => Ok(()),
            1 => write!(formatter, " with 1 shared vertex"),
            count => write!(formatter, " with {count} shared vertices"),
        }
    }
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
    /// The bound that it claims: no packing has more cycles than this.
    pub fn upper_bound(&self) -> u32 {
        self.upper_bound
    }

    /// A copy of this certificate, or [`Error::OutOfMemory`](crate::Error::OutOfMemory).
    pub fn try_clone(&self) -> Result<Self> {
        Ok(memory::guard(|| Self {
            upper_bound: self.upper_bound,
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
        Self { upper_bound, ..self }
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
