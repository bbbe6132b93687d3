//! The `bound` stage `lp`: counting first, since it is often enough, and then the cycle LP.

use super::counting::counting_bound;
use super::root;
use crate::error::Result;
use crate::stage::{Report, StageKind, Task, Verdict};

/// The stage leaves an LP that needs more work than this to the exact stage; sooner to the built-in
/// one, which goes on with it and anneals meanwhile.
const MOST_WORK: u64 = 1 << 26;
const MOST_WORK_BEFORE_SEARCH: u64 = 1 << 23;

/// The most vertices that the simplex method is given while there is anything else to try.
pub(crate) const MOST_ROWS: usize = 40_000;

/// The built-in search settles most graphs of this many vertices sooner than an LP is set up.
const TINY: usize = 40;

/// Whether the simplex method is likely to solve the task's LP in seconds. Its cost goes with the
/// vertices that cycles compete for, which the best packing shows, and soars when that is all of them.
pub(crate) fn suits_simplex(task: &Task<'_>) -> bool {
    let n = task.graph.vertex_count();
    n <= 2000 || n <= MOST_ROWS && task.board.packing().vertices().len() <= (n * 2 / 3).min(6000)
}

/// Posts the counting bound, unless that has been done for this board.
pub(crate) fn post_counting_bound(task: &Task<'_>) -> Result<()> {
    struct Counted;
    if task.board.take_note::<Counted>().is_none() {
        task.board.prove(counting_bound(task.graph, &task.budget)?);
    }
    task.board.leave_note(Counted);
    Ok(())
}

pub(crate) fn stage(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    post_counting_bound(task)?;
    let search_follows = task.pipeline.is_default(StageKind::Exact);
    let worth_an_lp = task.graph.vertex_count() > TINY || !search_follows;
    if worth_an_lp && !task.board.is_settled() && suits_simplex(task) && !task.graph.has_loop() {
        let mut relaxation = root::take_relaxation(task);
        let work = if search_follows { MOST_WORK_BEFORE_SEARCH } else { MOST_WORK };
        // Converged or not, what it proved is on the board.
        let _ = root::converge(task, &mut relaxation, &mut task.budget.ticker().limited(work));
        if !task.board.is_settled() {
            task.board.leave_note(relaxation);
        }
    }
    Ok(task.verdict())
}
