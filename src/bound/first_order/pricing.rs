//! Turns approximate prices into a proof, and finds the cycles that the pool lacks.
//!
//! The prices are rounded to integers. Each vertex in turn, the dear ones first, is the root of
//! an exact search and is then deleted. A cycle that is too cheap has one of its vertices raised.
//! Prices never fall, so after one pass every cycle costs at least [`DENOMINATOR`].
//!
//! Prices on cuts, and values, need the slower searches of [`Pricing`].

use std::sync::Arc;
use std::task::{Poll, ready};

use super::pool::Pool;
use crate::cycles::cheapest::Cheapest;
use crate::cycles::column_fingerprint;
use crate::cycles::dual::Dual;
use crate::cycles::oracle::{Pricing, pricing};
use crate::cycles::peel::Peeler;
use crate::graph::{Column, Network, Vertex};
use crate::runtime::{List, Resumable, Switch, Table, Ticker};

/// The price that a cycle must lack to join the pool. Less is rounding.
const LEAST_LACK: f32 = 1.0 / 65_536.0;
/// Classes of price by which roots are ordered. Few keep neighbours together in the cache.
const CLASSES: usize = 8;

/// Pricing under cuts can take exponential time, and cannot pause within a root. So a pass is given up once it costs more
/// than so many without cuts, and [`Switch::PricingPatience`].
const PATIENCE: u64 = 30;

/// What every cycle costs at least, under the integer prices.
const DENOMINATOR: u32 = 1 << 24;

/// A pass in progress.
pub(super) struct Pass {
    search: Search,
    work: u64,
    has_cuts: bool,
}

enum Search {
    Plain(Box<PlainPass>),
    General {
        pricer: Box<dyn Pricing>,
        /// The [core](super::core), if only that is priced.
        core: Option<Arc<Network>>,
    },
}

impl Search {
    fn new(graph: &Network, pool: &Pool, floor: f32) -> Self {
        let integer = |price: f32| ((price.min(1.0) * DENOMINATOR as f32) as u32 + 2).min(DENOMINATOR);
        // Classes, unlike a full sort, keep neighbours close in the order, and so in the cache.
        let mut classes: [List<Vertex>; CLASSES + 1] = Default::default();
        for (v, price) in graph.vertices().zip(pool.prices()) {
            classes[(price.max(floor).min(1.0).sqrt() * CLASSES as f32) as usize].push(v);
        }
        let roots = classes.iter().flat_map(|class| class.iter().copied()).collect();
        let general = |dual: Dual, roots| {
            let core = pool.core.due();
            let graph = core.as_deref().unwrap_or(graph);
            let mut pricer = pricing(graph, &dual);
            pricer.begin(graph, dual, roots);
            Self::General { pricer, core }
        };
        if let Some(scale) = pool.scale() {
            let cuts = pool.cuts().map(|(cut, price)| (cut, price.into()));
            return general(Dual::near(scale, pool.prices().map(f64::from), cuts, &[]), roots);
        }
        let prices = pool.prices().map(|price| integer(price.max(floor)));
        let cuts: List<_> = pool.cuts().map(|(cut, price)| (cut.clone(), integer(price).into())).collect();
        if cuts.is_empty() {
            let mut search = Cheapest::new(graph);
            graph.vertices().zip(prices).for_each(|(v, price)| search.set_price(v, price));
            return Self::Plain(Box::new(PlainPass { search, peeler: Peeler::new(graph), roots }));
        }
        general(Dual::counting(DENOMINATOR.into(), prices.map(u64::from).collect(), cuts), roots)
    }

    fn run(
        &mut self,
        graph: &Network,
        ticker: &mut Ticker<'_>,
        mut too_cheap: impl FnMut(Column<'_>),
    ) -> Resumable<Option<Dual>> {
        match self {
            Self::Plain(pass) => pass.run(graph, ticker, |cycle| too_cheap(cycle.into())).map_ok(|()| {
                let prices = graph.vertices().map(|v| pass.search.price(v).into()).collect();
                Some(Dual::counting(DENOMINATOR.into(), prices, List::new()))
            }),
            Self::General { pricer, core } => {
                let (columns, dual) = ready!(pricer.price(core.as_deref().unwrap_or(graph), ticker))?;
                columns.columns().for_each(too_cheap);
                Poll::Ready(Ok(dual))
            }
        }
    }
}

impl Pass {
    /// A pass at the prices of `pool`, where no vertex costs less than `floor`.
    pub(super) fn new(graph: &Network, pool: &Pool, floor: f32) -> Self {
        Self { search: Search::new(graph, pool, floor), work: 0, has_cuts: pool.cuts().next().is_some() }
    }

    /// Whether its prices will hold for the whole network.
    pub(super) fn is_whole(&self) -> bool {
        !matches!(self.search, Search::General { core: Some(_), .. })
    }

    pub(super) fn work(&self) -> u64 {
        self.work
    }

    /// Goes on until every cycle is dear enough, and returns the prices that it has come to. Those that were too cheap go to
    /// the pool, unless they are `known`. If it gives up, it marks the pool as overcut.
    pub(super) fn run(
        &mut self,
        graph: &Network,
        (pool, known): (&mut Pool, &mut Table<u64, ()>),
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Option<Dual>> {
        let patience = ticker.switches().number(Switch::PricingPatience) as u64 + PATIENCE * pool.pass_work;
        let too_cheap = |column: Column<'_>| {
            if known.insert(column_fingerprint(column), ()).is_none() {
                pool.add(column, 0.0);
            }
        };
        let (began, left) = (ticker.spent(), if self.has_cuts { patience.saturating_sub(self.work) } else { u64::MAX });
        let ending = ticker.at_most(left, |ticker| Ok(self.search.run(graph, ticker, too_cheap)?))?;
        self.work += ticker.spent() - began;
        let Some(ending) = ending else {
            pool.is_overcut = true;
            return Poll::Ready(Ok(None));
        };
        let dual = ready!(ending);
        if !self.has_cuts {
            pool.pass_work = pool.pass_work.max(self.work);
        }
        match self.search {
            Search::Plain(_) => {}
            Search::General { core: Some(_), .. } => pool.core.spend(self.work),
            Search::General { core: None, .. } => pool.grow_core(graph, self.work, ticker)?,
        }
        Poll::Ready(Ok(dual))
    }
}

struct PlainPass {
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
