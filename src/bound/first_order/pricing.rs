//! Turns approximate prices into a proof, and finds the cycles that the pool lacks.
//!
//! The prices are rounded to integers. Each vertex in turn, the dear ones first, is the root of
//! an exact search and is then deleted. A cycle that is too cheap has one of its vertices raised.
//! Prices never fall, so after one pass every cycle costs at least [`DENOMINATOR`].
//!
//! Prices on cuts need the slower search of [`Pricer`], which keeps several labels at a vertex.

use std::task::{Poll, ready};

use super::pool::Pool;
use crate::cycles::cheapest::Cheapest;
use crate::cycles::dual::Dual;
use crate::cycles::peel::Peeler;
use crate::cycles::pricing::{Pricer, Round};
use crate::graph::{Network, Vertex};
use crate::runtime::{List, Resumable, Ticker};

/// The price that a cycle must lack to join the pool. Less is rounding.
const LEAST_LACK: f32 = 1.0 / 65_536.0;
/// Classes of price by which roots are ordered. Few keep neighbours together in the cache.
const CLASSES: usize = 8;

/// What every cycle costs at least, under the integer prices.
const DENOMINATOR: u32 = 1 << 24;

/// A pass in progress.
pub(super) enum Pass {
    Plain(Box<PlainPass>),
    WithCuts(Box<(Pricer, Round)>),
}

impl Pass {
    /// A pass at the prices of `pool`, where no vertex costs less than `floor`.
    pub(super) fn new(graph: &Network, pool: &Pool, floor: f32) -> Self {
        let integer = |price: f32| ((price.min(1.0) * DENOMINATOR as f32) as u32 + 2).min(DENOMINATOR);
        // Classes, unlike a full sort, keep neighbours close in the order, and so in the cache.
        let mut classes: [List<Vertex>; CLASSES + 1] = Default::default();
        for (v, price) in graph.vertices().zip(pool.prices()) {
            classes[(price.max(floor).min(1.0).sqrt() * CLASSES as f32) as usize].push(v);
        }
        let roots = classes.iter().flat_map(|class| class.iter().copied()).collect();
        let prices = pool.prices().map(|price| integer(price.max(floor)));
        let cuts: List<_> = pool.cuts().map(|(cut, price)| (cut.clone(), integer(price).into())).collect();
        if cuts.is_empty() {
            let mut search = Cheapest::new(graph);
            graph.vertices().zip(prices).for_each(|(v, price)| search.set_price(v, price));
            return Self::Plain(Box::new(PlainPass { search, peeler: Peeler::new(graph), roots }));
        }
        let dual = Dual { denominator: DENOMINATOR.into(), prices: prices.map(u64::from).collect(), cuts };
        let mut pricer = Pricer::new(graph.vertex_count());
        let round = pricer.begin(graph, dual, roots);
        Self::WithCuts(Box::new((pricer, round)))
    }

    /// Goes on until every cycle is dear enough, and returns the prices that it has come to.
    pub(super) fn run(
        &mut self,
        graph: &Network,
        ticker: &mut Ticker<'_>,
        mut too_cheap: impl FnMut(&[Vertex]),
    ) -> Resumable<Dual> {
        match self {
            Self::Plain(pass) => pass.run(graph, ticker, too_cheap).map_ok(|()| {
                let prices = graph.vertices().map(|v| pass.search.price(v).into()).collect();
                Dual { denominator: DENOMINATOR.into(), prices, cuts: List::new() }
            }),
            Self::WithCuts(pass) => {
                let (pricer, round) = &mut **pass;
                ready!(pricer.price(graph, round, ticker))?;
                let mut dual = round.dual.clone();
                for (cycle, &(root, lack)) in round.cycles.iter().zip(&round.lacks) {
                    dual.prices[root as usize] += lack;
                    if lack as f32 > LEAST_LACK * DENOMINATOR as f32 {
                        too_cheap(cycle);
                    }
                }
                Poll::Ready(Ok(dual))
            }
        }
    }
}

pub(super) struct PlainPass {
    search: Cheapest,
    peeler: Peeler,
    /// The roots still to do, the last one first.
    roots: List<Vertex>,
}

impl PlainPass {
    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>, mut too_cheap: impl FnMut(&[Vertex])) -> Resumable<()> {
        let search = &mut self.search;
        while let Some(&root) = self.roots.last() {
            self.peeler.peel(graph, ticker, |v| search.set_blocked(v, true))?;
            if !search.is_blocked(root) && search.search(graph, root, DENOMINATOR, usize::MAX, ticker)?.is_some() {
                let cycle = search.cycle();
                let lack = DENOMINATOR - cycle.iter().map(|&v| search.price(v)).sum::<u32>();
                if lack as f32 > LEAST_LACK * DENOMINATOR as f32 {
                    too_cheap(cycle);
                }
                // A cycle through the root is the cheapest through it, so one raise mends them all.
                let through_root = cycle.contains(&root);
                let busiest = || cycle.iter().copied().max_by_key(|&v| graph.degree(v)).unwrap_or(root);
                let raised = if through_root { root } else { busiest() };
                search.set_price(raised, search.price(raised) + lack);
                if !through_root {
                    continue;
                }
            }
            self.peeler.delete(&[root]);
            self.roots.pop();
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }
}
