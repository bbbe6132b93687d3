//! Exact pricing: the cheapest cycle through each root, under prices on vertices and on cuts.
//!
//! Each root is deleted once priced, so every cycle is charged to its first vertex in the order.

use std::task::{Poll, ready};

use super::chordless::Shortener;
use super::dual::Dual;
use super::labels::{CLOSED, Labels, Prices};
use super::peel::Peeler;
use crate::graph::{CycleList, Network, Vertex};
use crate::runtime::{List, Resumable, Ticker};

/// The working space of pricing on one loop-free network.
pub(crate) struct Pricer {
    labels: Labels,
    shortener: Shortener,
}

/// One round of pricing, and what it has found so far.
pub(crate) struct Round {
    pub(crate) dual: Dual,
    /// Those of `dual`, with the deleted nodes closed.
    prices: Prices,
    peeler: Peeler,
    /// The roots still to do, the next one last.
    roots: List<Vertex>,
    /// For each root that is the first vertex of a cycle cheaper than the denominator, a cycle that is no
    /// dearer than any such. In a plain graph it is chordless.
    pub(crate) cycles: CycleList,
    /// Each such root, and the most that a cycle charged to it lacks.
    pub(crate) lacks: List<(Vertex, u64)>,
}

impl Pricer {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self { labels: Labels::new(), shortener: Shortener::new(vertex_count) }
    }

    /// Begins a round on the cycles among `roots`, which are taken from the last to the first. It
    /// ends any earlier round.
    pub(crate) fn begin(&mut self, graph: &Network, dual: Dual, roots: List<Vertex>) -> Round {
        let mut wanted = list![false; graph.vertex_count()];
        roots.iter().for_each(|&v| wanted[v as usize] = dual.prices[v as usize] < dual.denominator);
        let mut round = self.begin_through(graph, dual, roots);
        graph.vertices().filter(|&v| !wanted[v as usize]).for_each(|v| round.peeler.delete(&[v]));
        round
    }

    /// As [`begin`](Self::begin), on all cycles through any of the `roots`, each of which costs less
    /// than the denominator.
    pub(crate) fn begin_through(&mut self, graph: &Network, dual: Dual, roots: List<Vertex>) -> Round {
        assert!(dual.denominator <= CLOSED, "labels hold 32 bits of price");
        self.labels.set_cuts(&dual);
        let (prices, peeler) = (Prices::of(graph, &dual), Peeler::new(graph));
        Round { dual, prices, peeler, roots, cycles: CycleList::new(), lacks: List::new() }
    }

    /// Goes on with the `round` that this pricer began last.
    pub(crate) fn price(&mut self, graph: &Network, round: &mut Round, ticker: &mut Ticker<'_>) -> Resumable<()> {
        while let Some(root) = round.roots.pop() {
            round.peeler.peel(graph, ticker, |v| round.prices.of_node[v as usize] = CLOSED)?;
            let Some(limit @ 1..) = round.dual.denominator.checked_sub(round.prices.of_node[root as usize]) else {
                continue;
            };
            if let Some(price) = self.labels.search(graph, &round.prices, (root, limit), usize::MAX, ticker)? {
                match graph.as_compact() {
                    Some(plain) => round.cycles.push(self.shortener.chordless_within(plain, self.labels.walk(graph))),
                    None => round.cycles.push_iter(graph.vertices_of(self.labels.route(graph))),
                }
                round.lacks.push((root, limit - price));
            }
            round.peeler.delete(&[root]);
            ticker.tick(6)?;
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::slow::{cyclic_sets, loop_free, price_of, random_dual};
    use crate::testing::{brute_force, compact, generate, with_pauses};

    #[test]
    fn the_cheapest_cycle_agrees_with_trying_every_set() {
        let (mut rng, mut with_cut_price) = (Rng::with_seed(1), 0);
        for sample in generate::multigraphs(2, 3000, 9).map(loop_free) {
            let (graph, dual) = (compact(&sample), random_dual(&mut rng, sample.n));
            let expected =
                cyclic_sets(&sample).map(|set| price_of(&dual, &set)).min().filter(|&price| price < dual.denominator);
            let mut order: List<Vertex> = graph.vertices().collect();
            rng.shuffle(&mut order);
            let mut pricer = Pricer::new(order.len());
            let mut round = pricer.begin(&graph, dual.clone(), order);
            with_pauses(&mut rng, 60, |ticker| pricer.price(&graph, &mut round, ticker)).unwrap();
            let prices = round.lacks.iter().map(|&(_, lack)| dual.denominator - lack);
            for (cycle, price) in round.cycles.iter().zip(prices.clone()) {
                brute_force::assert_packing(&sample, [cycle]);
                assert!(price_of(&dual, cycle) <= price);
                with_cut_price +=
                    usize::from(price_of(&dual, cycle) > cycle.iter().map(|&v| dual.prices[v as usize]).sum());
            }
            let cheapest = prices.min();
            assert_eq!(cheapest, expected, "{sample:?} {dual:?}");
        }
        assert!(with_cut_price > 500, "{with_cut_price}");
    }
}
