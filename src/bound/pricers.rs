//! Spreads one round of pricing over threads. The cycles charged to a root depend only on the
//! order, so each thread deletes every root and searches from its own share of them.

use std::sync::Mutex;

use crate::cycles::pricing::Pricer;
use crate::cycles::weights::Dual;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Interrupted, List, Ticker};

/// The work that pays for starting one more thread.
const WORK_PER_THREAD: u64 = 200_000;

/// The cycles that weigh less than the denominator: the lightest at each root.
#[derive(Default)]
pub(super) struct Priced {
    pub(super) cycles: Packing,
    /// Each such root, and the most that a cycle charged to it lacks.
    pub(super) lacks: List<(Vertex, u64)>,
}

pub(super) struct Pricers {
    pub(super) threads: usize,
    vertex_count: usize,
    idle: Mutex<List<Pricer>>,
    last_work: u64,
}

impl Pricers {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self { threads: 1, vertex_count, idle: Mutex::default(), last_work: 0 }
    }

    pub(super) fn price(
        &mut self,
        graph: &CompactGraph,
        dual: &Dual,
        order: &[Vertex],
        ticker: &mut Ticker<'_>,
    ) -> Result<Priced, Interrupted> {
        let threads = self.threads.min((self.last_work / WORK_PER_THREAD) as usize).max(1);
        let (all, work) = (Mutex::new(Priced::default()), Mutex::new(0));
        parallel::for_each(threads, threads, ticker.budget(), |share, budget| {
            let (spare, mut ticker) = (lock(&self.idle).pop(), budget.ticker());
            let mut pricer = spare.unwrap_or_else(|| Pricer::new(self.vertex_count));
            pricer.price(
                graph,
                dual,
                order,
                |place| place % threads == share,
                &mut ticker,
                |root, weight, cycle| {
                    let mut all = lock(&all);
                    all.cycles.push(cycle);
                    all.lacks.push((root, dual.denominator - weight));
                },
            )?;
            lock(&self.idle).push(pricer);
            *lock(&work) += ticker.spent();
            Ok(())
        })?;
        self.last_work = *lock(&work);
        // The round is worth keeping even if it was the last that the ticker allows.
        let _ = ticker.tick(self.last_work as usize);
        Ok(std::mem::take(&mut lock(&all)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{compact, generate};

    #[test]
    fn threads_find_the_same_as_one() {
        let graph = compact(&generate::petersen(60, 7));
        let dual =
            Dual { denominator: 40, weights: graph.vertices().map(|v| u64::from(v % 7)).collect(), cuts: List::new() };
        let [one, three] = [1, 3].map(|threads| {
            let mut pricers = Pricers { threads, last_work: u64::MAX, ..Pricers::new(120) };
            let order: Vec<_> = graph.vertices().collect();
            let mut lacks = pricers.price(&graph, &dual, &order, &mut Budget::UNLIMITED.ticker()).unwrap().lacks;
            lacks.sort_unstable();
            lacks
        });
        assert!(one.len() > 10);
        assert_eq!(one, three);
    }
}
