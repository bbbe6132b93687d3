//! Simulated annealing, guided by the prices of the LP once there are any. It finds most optima.

use std::sync::Arc;

use crate::graph::Packing;
use crate::heuristic::LocalSearch;
use crate::runtime::Resumable;
use crate::search::knowledge::{Guide, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// It expects to gain within so many times its work so far.
const WORK_PER_GAIN: f64 = 10.0;
/// A fill is quick in a graph of up to so many elements, and where cycles have up to so many vertices on average.
const SMALL: u64 = 1 << 16;
const SHORT: usize = 4;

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
        let search =
            self.search.get_or_insert_with(|| LocalSearch::new(turn.graph, &starting_packing(turn), self.seed));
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

/// Nothing, if a fill is quick. The first packing was made in haste and for the input, and the kernel may tile in a better
/// way that no small move leads to. If the fill does worse, the annealing takes over the board's packing after all.
fn starting_packing(turn: &Turn<'_>) -> Packing {
    let known = turn.board.packing();
    let is_quick = turn.graph.size() <= SMALL || known.vertices().len() <= SHORT * known.len();
    if is_quick { Packing::new() } else { known }
}
