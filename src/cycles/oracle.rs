//! All that the LP and the search tree ask of a network: which of its cycles are too cheap, and which are cheap enough. There is
//! one answer where only cycles count, one for links with values, and one for listed routes.

use std::task::{Poll, ready};

use super::dual::Dual;
use super::listing::{Listed, Lister};
use super::pricing::{Pricer, Round};
use super::profit::{RouteLister, RoutePricer};
use super::scan::Scan;
use crate::graph::{Columns, Network, Vertex};
use crate::runtime::{List, Resumable, Ticker};

/// Every call must be given the same network.
pub(crate) trait Pricing: Send + Sync {
    /// Begins a round at the prices of `dual`, and ends any earlier one. It takes the vertices from the last in the `order`.
    fn begin(&mut self, graph: &Network, dual: Dual, order: List<Vertex>);

    /// Some cycles that cost less than their worth, and higher prices that hold for all. Those may be lacking, but only if
    /// there are such cycles.
    fn price(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<(Columns, Option<Dual>)>;
}

/// Every call must be given the same network.
pub(crate) trait Listing: Send + Sync {
    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed>;

    /// Hands over what it has listed.
    fn take_columns(&mut self) -> Columns;
}

/// `dual` is like those that it will be given.
pub(crate) fn pricing(graph: &Network, dual: &Dual) -> Box<dyn Pricing> {
    match graph.values() {
        Some(values) if values.is_listed => Box::new(Scan::new(dual.clone(), -1, usize::MAX)),
        Some(_) => Box::new(RoutePricer::new(graph, dual)),
        None => Box::new(CyclePricer { pricer: Pricer::new(graph.vertex_count()), round: None }),
    }
}

/// Will list cycles from which a packing of the value `goal` can be made if there is one, unless they are more than `most`.
/// `dual` holds for every cycle.
pub(crate) fn listing(graph: &Network, dual: &Dual, goal: i64, most: usize) -> Box<dyn Listing> {
    match graph.values() {
        Some(values) if values.is_listed => Box::new(Scan::new(dual.clone(), dual.waste_limit(goal), most)),
        Some(_) => Box::new(RouteLister::new(graph, dual, dual.allowed_waste(goal), most)),
        None => Box::new(Lister::new(graph, dual.clone(), dual.dearest_useful(goal), most)),
    }
}

struct CyclePricer {
    pricer: Pricer,
    round: Option<Round>,
}

impl Pricing for CyclePricer {
    fn begin(&mut self, graph: &Network, dual: Dual, order: List<Vertex>) {
        self.round = Some(self.pricer.begin(graph, dual, order));
    }

    fn price(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<(Columns, Option<Dual>)> {
        ready!(self.pricer.price(graph, self.round.as_mut().expect("a round has begun"), ticker))?;
        let Round { mut dual, cycles, lacks, .. } = self.round.take().expect("a round has begun");
        // Either each root makes up for what its cycles lack, or all prices count for more.
        let cheapest = dual.denominator - lacks.iter().map(|&(_, lack)| lack).max().unwrap_or(0);
        let (total, lacking) = (dual.total() as f64, lacks.iter().map(|&(_, lack)| lack).sum::<u64>() as f64);
        if total / (cheapest as f64) < (total + lacking) / dual.denominator as f64 {
            dual.denominator = cheapest;
        } else {
            lacks.iter().for_each(|&(root, lack)| dual.prices[root as usize] += lack);
        }
        Poll::Ready(Ok((cycles.into(), Some(dual))))
    }
}

impl Listing for Lister {
    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        Lister::run(self, graph, ticker)
    }

    fn take_columns(&mut self) -> Columns {
        std::mem::take(&mut self.cycles).into()
    }
}

impl Pricing for RoutePricer {
    fn begin(&mut self, graph: &Network, dual: Dual, order: List<Vertex>) {
        RoutePricer::begin(self, graph, dual, order);
    }

    fn price(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<(Columns, Option<Dual>)> {
        RoutePricer::price(self, graph, ticker)
    }
}

impl Listing for RouteLister {
    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        RouteLister::run(self, graph, ticker)
    }

    fn take_columns(&mut self) -> Columns {
        std::mem::take(&mut self.columns)
    }
}

impl Pricing for Scan {
    fn begin(&mut self, _: &Network, dual: Dual, _: List<Vertex>) {
        *self = Self::new(dual, -1, usize::MAX);
    }

    fn price(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<(Columns, Option<Dual>)> {
        ready!(Scan::run(self, graph, ticker))?;
        Poll::Ready(self.mend(graph, ticker))
    }
}

impl Listing for Scan {
    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        let ending = ready!(Scan::run(self, graph, ticker))?;
        if ending == Listed::All {
            self.collect(graph, ticker)?;
        }
        Poll::Ready(Ok(ending))
    }

    fn take_columns(&mut self) -> Columns {
        std::mem::take(&mut self.columns)
    }
}
