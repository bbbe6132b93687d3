//! Simulated annealing for a network with values, guided by the best prices so far.

use std::sync::Arc;
use std::task::Poll;

use crate::heuristic::Rebuilder;
use crate::runtime::{Resumable, tn};
use crate::search::knowledge::{Guide, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// It expects to gain within so many times its work so far.
const WORK_PER_GAIN: f64 = 10.0;

struct Rebuilding {
    seed: u64,
    search: Option<Rebuilder>,
    guide: Option<Arc<Guide>>,
    work: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Rebuilding { seed: setup.seed, search: None, guide: None, work: 0 })
}

impl Method for Rebuilding {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        knowledge
            .guide
            .get()
            .map_or(Outlook::Ready, |_| Outlook::of_luck(subject, self.work, tn("LUCK", WORK_PER_GAIN)))
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let search = self.search.get_or_insert_with(|| Rebuilder::new(turn.graph, &turn.board.packing(), self.seed));
        if let Some(guide) = knowledge.guide.newer_than(&self.guide) {
            let multipliers = knowledge.proof.get().map_or(Vec::new(), |proof| proof.lp_multipliers());
            search.set_prices(turn.graph, &self.guide.insert(guide).prices, &multipliers, &mut turn.ticker)?;
        }
        if let Some(hint) = knowledge.take_hint() {
            search.restart(turn.graph, &hint, &mut turn.ticker)?;
        }
        search.anneal(turn)?;
        self.work += turn.ticker.spent();
        Poll::Pending
    }
}
