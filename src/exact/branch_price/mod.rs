//! The `exact` stage `branch-price`: branch, cut and price on the cycle LP.

mod branch;
mod cover;
mod dive;
mod root;
mod tree;
mod warm;

#[cfg(test)]
mod tests;

pub(crate) use self::root::Root;
use self::tree::Shortcuts;
use crate::error::Result;
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, Ticker};
use crate::stage::{Board, Report, Task, Verdict};

pub(crate) fn stage(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    search(task, Shortcuts::ALL)?;
    Ok(Verdict::Done)
}

/// Settles the board of any task. The LP has no use for loops, so a graph with any is reduced first.
fn search(task: &Task<'_>, shortcuts: Shortcuts) -> Result<(), Interrupted> {
    let ticker = &mut task.budget.ticker();
    if !task.graph.has_loop() {
        return maximize(task, shortcuts, ticker);
    }
    let kernel = reduce(task.graph, Rules::DEGREE, &task.budget)?;
    let board = Board::new(kernel.graph(), task.target().map(|k| k.saturating_sub(kernel.taken())));
    let ending = maximize(&task.on(kernel.graph(), &board), shortcuts, ticker);
    task.board.prove(kernel.taken() + board.upper());
    task.board.adopt(kernel.lift(&board.into_packing()));
    ending
}

/// Settles the board of a task on a loop-free graph, and counts the work on `ticker`.
fn maximize(task: &Task<'_>, shortcuts: Shortcuts, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
    let budget = task.board.within(&task.budget);
    let mut own = budget.ticker();
    if !task.board.is_settled() {
        // Settling the board ends the budget, so this returns only by interruption.
        let task = task.for_worker(&budget, task.settings.threads);
        let _ = Root::with(&task, shortcuts).run(&task, u64::MAX, &mut own);
    }
    // A failure shows at the caller's next tick.
    let _ = ticker.tick(own.spent() as usize);
    if task.board.is_settled() { Ok(()) } else { Err(Interrupted) }
}
