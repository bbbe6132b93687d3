//! The solution of the cycle LP, as callers see it.

use super::{CycleList, EdgeId, Vertex};
use crate::runtime::List;

/// A *fractional packing*, and prices that bound every such packing.
///
/// It gives each cycle or chain an amount from 0 to 1, so that the amounts through a vertex add up to at most 1. Where
/// cycles share no edge, that holds for edges instead. Its best value is that of the cycle LP, which lies between
/// [`value`](Self::value) and [`bound`](Self::bound). Both are in the first objective, in its own units and sign.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fractional {
    pub(crate) value: f64,
    pub(crate) bound: f64,
    pub(crate) is_solved: bool,
    pub(crate) vertices: CycleList,
    pub(crate) edges: CycleList,
    pub(crate) amounts: List<f64>,
    pub(crate) prices: List<f64>,
}

/// One cycle or chain of a [`Fractional`] packing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FractionalRoute<'a> {
    /// The vertices in order. If the first is a source, it is a chain.
    pub vertices: &'a [Vertex],
    /// Its edges, if cycles share no edge or a score stage has valued it. Otherwise it has none here, and takes the best
    /// of any parallel ones.
    pub edges: &'a [EdgeId],
    /// How much of it is taken.
    pub amount: f64,
}

impl Fractional {
    /// What the packing is worth. Once the LP [is solved](Self::is_solved), that is its value.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// No fractional packing does better. It is infinite if a limit came before a score stage had seen every cycle.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether the two agree, to about six digits. Otherwise a limit came first.
    pub fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// The value of the LP if it is solved, and the two ends of its range if they are finite, with about ten digits. The
    /// range is rounded outwards.
    pub(crate) fn texts(&self) -> [Option<String>; 3] {
        let text = |number: f64, round: fn(f64) -> f64| {
            let scale = libm::exp10(9.0 - libm::floor(libm::log10(number.abs().max(1e-30))).min(9.0));
            number.is_finite().then(|| (round(number * scale) / scale + 0.0).to_string())
        };
        let value = text(self.value, f64::round).filter(|_| self.is_solved);
        [value, text(self.value.min(self.bound), f64::floor), text(self.value.max(self.bound), f64::ceil)]
    }

    /// The cycles and chains that have an amount.
    pub fn routes(&self) -> impl ExactSizeIterator<Item = FractionalRoute<'_>> {
        let routes = self.vertices.iter().zip(self.edges.iter()).zip(self.amounts.iter());
        routes.map(|((vertices, edges), &amount)| FractionalRoute { vertices, edges, amount })
    }

    /// A price for each vertex, or for each edge where cycles share none. The prices on a cycle or chain add up to at least
    /// what it is worth, and all prices to the bound; for an objective that is minimised, both have the other sign. There
    /// are none if a limit came before the first.
    pub fn prices(&self) -> &[f64] {
        &self.prices
    }
}
