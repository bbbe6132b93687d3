//! Runs the LP of a task's own graph, and posts what it proves and finds to the board.

use super::relaxation::{Relaxation, env};
use crate::cycles::weights::Dual;
use crate::runtime::{Interrupted, Ticker};
use crate::stage::Task;

/// The LP that an earlier stage left on the board, or a new one. The graph has a vertex and no loop.
pub(crate) fn take_relaxation(task: &Task<'_>) -> Relaxation {
    let mut relaxation = task.board.take_note().unwrap_or_else(|| Relaxation::new(task.graph, task.seed()));
    relaxation.master.add_columns(task.board.packing().iter());
    relaxation
}

/// Generates columns until more of them would not change the bound.
pub(crate) fn converge(
    task: &Task<'_>,
    relaxation: &mut Relaxation,
    ticker: &mut Ticker<'_>,
) -> Result<(), Interrupted> {
    loop {
        let ending = relaxation.converge(task.graph, task.board.goal(), env("SHARE", 0.05), ticker);
        task.board.prove(relaxation.bound());
        ending?;
        if !task.board.adopt(relaxation.master.round()) {
            return Ok(());
        }
    }
}

/// Rounds of cuts. They try harder while the LP hardly moves, and pause when that does not help.
#[derive(Default)]
pub(crate) struct Cutting {
    effort: u32,
    /// The rounds in a row that gained next to nothing.
    stalls: u32,
}

const MOST_EFFORT: u32 = 3;

impl Cutting {
    /// Cuts for about `work`, or until it stalls.
    pub(crate) fn run(
        &mut self,
        task: &Task<'_>,
        relaxation: &mut Relaxation,
        work: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let pause = ticker.spent().saturating_add(work);
        while ticker.spent() < pause && relaxation.bound() >= task.board.goal() {
            relaxation.master.solve(ticker)?;
            let before = relaxation.master.objective();
            let added = relaxation.cut(self.effort, ticker)?;
            task.pipeline.count("cuts", added as u64);
            converge(task, relaxation, ticker)?;
            if env("TRACE", 0.0) > 0.0 {
                eprintln!(
                    "    cut effort {} added {added} lp {:.3} dual {:.3} work {}",
                    self.effort,
                    relaxation.master.objective(),
                    relaxation.dual().value(),
                    ticker.spent() / 1000
                );
            }
            let gap = (before - f64::from(task.board.goal())).clamp(0.05, 1.0);
            if before - relaxation.master.objective() > 0.03 * gap {
                self.stalls = 0;
                continue;
            }
            self.stalls += 1;
            if added == 0 || self.stalls.is_multiple_of(2) {
                self.effort = (self.effort + 1).min(MOST_EFFORT);
            }
            if self.stalls >= env("STALLS", 6.0) as u32 {
                break;
            }
        }
        Ok(())
    }
}

/// Weights that prove as low a bound as the LP with cuts can, down to the count on the task's
/// board, within the task's budget. The graph has no loop. `None` if it has no vertex.
pub(crate) fn certify(task: &Task<'_>) -> Option<Dual> {
    let mut relaxation = (task.graph.vertex_count() > 0).then(|| take_relaxation(task))?;
    let (mut cutting, ticker) = (Cutting::default(), &mut task.budget.ticker());
    // Whatever ends the work, the best weights so far hold.
    let _ = converge(task, &mut relaxation, ticker)
        .and_then(|()| (0..8).try_for_each(|_| cutting.run(task, &mut relaxation, u64::MAX, ticker)));
    Some(relaxation.dual().clone())
}
