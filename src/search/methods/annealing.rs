//! Simulated annealing, guided by the prices of the LP once there are any. It finds most optima.

use std::sync::Arc;

use crate::heuristic::LocalSearch;
use crate::runtime::Resumable;
use crate::search::knowledge::{Guide, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// It expects to gain within so many times its work so far.
const WORK_PER_GAIN: f64 = 10.0;

struct Annealing {
    seed: u64,
    search: Option<LocalSearch>,
    guide: Option<Arc<Guide>>,
    /// Whether the board has had a packing that leaves no cycle free. Only the first copy sees to that.
    has_filled: bool,
    work: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Annealing { seed: setup.seed, search: None, guide: None, has_filled: !setup.is_first_copy, work: 0 })
}

impl Method for Annealing {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        match knowledge.guide.get() {
            _ if !self.has_filled => Outlook::Essential,
            None => Outlook::Ready,
            Some(_) => Outlook::of_luck(subject, self.work, WORK_PER_GAIN),
        }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let search = self.search.get_or_insert_with(|| LocalSearch::new(turn.graph, &turn.board.packing(), self.seed));
        if let Some(guide) = knowledge.guide.newer_than(&self.guide) {
            search.set_prices(&self.guide.insert(guide).prices);
        }
        if let Some(hint) = knowledge.take_hint() {
            search.restart(&hint, &mut turn.ticker)?;
        }
        let ending = search.run(turn)?;
        self.has_filled |= search.has_filled();
        knowledge.walk.set(search.recent());
        turn.ticker.tick(2 * turn.graph.vertex_count())?;
        self.work += turn.ticker.spent();
        ending.map(|()| Ok(Exhausted))
    }
}
