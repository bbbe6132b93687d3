//! Better packings for the guessing to beat. The paper needs none, but every cycle more that is
//! known prunes the guesses, and one that meets the counting bound leaves nothing to guess.
//!
//! The work is linear at the start, and later a fixed share of that of the guessing, so the running
//! time keeps its bound. The random choices have a fixed seed, so the strategy stays deterministic.

use fastrand::Rng;

use crate::graph::CompactGraph;
use crate::heuristic::{LocalSearch, gain_triangles};
use crate::runtime::Interrupted;
use crate::stage::{Task, Turn};

/// Work for each element, and the most, on a packing before any guessing. Most components are
/// settled by then, and the others get more later.
const FIRST_IMPROVING_PASSES: u64 = 500;
const MOST_FIRST_IMPROVING_WORK: u64 = 2_000_000;

pub(crate) struct Improver {
    search: Option<LocalSearch>,
    rng: Rng,
}

impl Improver {
    pub(crate) fn new() -> Self {
        Self { search: None, rng: Rng::with_seed(0) }
    }

    /// A first good packing.
    pub(crate) fn start(mut self, task: &Task<'_>) {
        self.improve(task, (FIRST_IMPROVING_PASSES * task.graph.size()).min(MOST_FIRST_IMPROVING_WORK));
    }

    /// Goes on for about `work`. If the budget ends, the caller's next look at it will show that.
    pub(super) fn improve(&mut self, task: &Task<'_>, work: u64) {
        let budget = task.board.within(&task.budget);
        let _ = self.take_turn(task.graph, &mut Turn::new(task.graph, task.board, budget.ticker().pausing_after(work)));
    }

    fn take_turn(&mut self, graph: &CompactGraph, turn: &mut Turn<'_>) -> Result<(), Interrupted> {
        let search =
            self.search.get_or_insert_with(|| LocalSearch::new(turn.graph, &turn.board.packing(), self.rng.u64(..)));
        if search.run(turn)?.is_pending() && search.has_filled() {
            let packing = gain_triangles(graph, &search.recent(), &mut self.rng, &mut turn.ticker)?;
            if turn.offer(&packing) {
                search.restart(&packing, &mut turn.ticker)?;
            }
        }
        Ok(())
    }
}
