//! What the benchmarks measure below the public API. Nothing here is stable.

use crate::cycles::dual::{Cut, Dual};
use crate::cycles::pricing::Pricer;
use crate::graph::{CompactGraph, Vertex};
use crate::runtime::{Budget, unpaused};

/// Prices the loop-free `graph` once, with `cut_price` on each of the `odd_sets`, and returns the
/// number of roots with a cycle cheaper than `denominator`.
pub fn price(
    graph: &CompactGraph,
    prices: &[u64],
    odd_sets: &[Vec<Vertex>],
    cut_price: u64,
    denominator: u64,
) -> usize {
    let cuts = odd_sets.iter().map(|set| (Cut::new(set[..].into(), 2), cut_price)).collect();
    let dual = Dual::counting(denominator, prices.into(), cuts);
    let mut pricer = Pricer::new(graph.vertex_count());
    let mut round = pricer.begin(graph, dual, graph.vertices().collect());
    unpaused(pricer.price(graph, &mut round, &mut Budget::UNLIMITED.ticker())).expect("the budget is unlimited");
    round.lacks.len()
}
