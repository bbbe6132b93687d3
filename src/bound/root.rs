//! Runs the LP of a task's own graph, and posts what it proves and finds to the board.

use super::relaxation::Relaxation;
use crate::cycles::weights::Dual;
use crate::runtime::{Interrupted, Ticker};
use crate::stage::Task;

/// The LP that an earlier stage left on the board, or a new one. The graph has a vertex and no loop.
pub(crate) fn take_relaxation(task: &Task<'_>) -> Relaxation {
    task.pipeline.count("lp_runs", 1);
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
    relaxation.pricers.threads = task.settings.threads;
    loop {
        let ending = relaxation.converge(task.graph, task.board.goal(), 0.1, ticker);
        task.board.prove(relaxation.bound());
        ending?;
        if !task.board.adopt(relaxation.master.round()) {
            return Ok(());
        }
    }
}

/// Rounds of cuts, which try harder while the LP hardly moves.
#[derive(Default)]
pub(crate) struct Cutting {
    effort: u32,
    /// The rounds in a row that gained next to nothing.
    stalls: u32,
}

const MOST_EFFORT: u32 = 3;

impl Cutting {
    pub(crate) fn round(
        &mut self,
        task: &Task<'_>,
        relaxation: &mut Relaxation,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        relaxation.master.solve(ticker)?;
        let before = relaxation.master.objective();
        let added = relaxation.cut(self.effort, ticker)?;
        task.pipeline.count("cuts", added as u64);
        converge(task, relaxation, ticker)?;
        let gap = (before - f64::from(task.board.goal())).clamp(0.2, 1.0);
        if before - relaxation.master.objective() > 0.03 * gap {
            self.stalls = 0;
        } else {
            self.stalls += 1;
            self.effort = (self.effort + 1).min(MOST_EFFORT);
        }
        Ok(())
    }

    /// How much the next round is worth, where 1 is an ordinary use of the work.
    pub(crate) fn promise(&self) -> f64 {
        0.1 + 4.0 * 0.6f64.powi(self.stalls.min(100) as i32)
    }
}

/// Weights that prove as low a bound as the LP with cuts can, down to the count on the task's
/// board, within the task's budget. The graph has no loop. `None` if it has no vertex.
pub(crate) fn certify(task: &Task<'_>) -> Option<Dual> {
    let mut relaxation = (task.graph.vertex_count() > 0).then(|| take_relaxation(task))?;
    let (mut cutting, ticker) = (Cutting::default(), &mut task.budget.ticker());
    let mut ending = converge(task, &mut relaxation, ticker);
    // Whatever ends the work, the best weights so far hold.
    while ending.is_ok() && relaxation.bound() >= task.board.goal() && cutting.stalls < 20 {
        ending = cutting.round(task, &mut relaxation, ticker);
    }
    Some(relaxation.dual().clone())
}
