//! Simulated annealing for a network with values, guided by the best prices so far.

use std::sync::Arc;
use std::task::Poll;

use crate::heuristic::Rebuilder;
use crate::runtime::Resumable;
use crate::search::knowledge::{Guide, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// Where many packings reach the bound, as with equal weights, it finds one within about this work once it has prices.
/// Elsewhere rounding does better, so its hope fades quickly.
const WORK_PER_ELEMENT: f64 = 45.0;
/// Once its floor alone has earned it this much, the LP is overdue.
const MODEST_WORK_PER_ELEMENT: u64 = 30;

struct Rebuilding {
    seed: u64,
    search: Option<Rebuilder>,
    guide: Option<Arc<Guide>>,
    work: u64,
    guided_work: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Rebuilding { seed: setup.seed, search: None, guide: None, work: 0, guided_work: 0 })
}

impl Method for Rebuilding {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let has_lp = knowledge.solved.get().is_some() || knowledge.estimate.get().is_some();
        if subject.suits_the_lp() && (has_lp || self.work < MODEST_WORK_PER_ELEMENT * subject.graph.size()) {
            return Outlook::Modest;
        }
        let patience = (WORK_PER_ELEMENT * subject.graph.size() as f64).max(1.0);
        let work = match knowledge.guide.get() {
            Some(_) => self.guided_work,
            // A greedy packing leaves much of such values to gain, and a large graph may never get prices.
            None if subject.has_fine_values() => self.work,
            None => return Outlook::Ready,
        };
        Outlook::Expects { cycles: subject.gap(), work: patience * (1.0 + work as f64 / patience).powi(4) }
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
        self.guided_work += if self.guide.is_some() { turn.ticker.spent() } else { 0 };
        Poll::Pending
    }
}
