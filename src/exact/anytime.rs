//! Narrows the gap on kernels that are too large to settle.
//!
//! The first-order bound and the annealing take turns. The bound's weights guide the annealing, and
//! its fractional packing, rounded, gives the annealing a better start. Once the bound has
//! converged, the annealing gets all the work.

use crate::bound::first_order::FirstOrder;
use crate::heuristic::LocalSearch;
use crate::stage::Task;

/// What one call leaves for the next.
struct Progress {
    bound: FirstOrder,
    search: LocalSearch,
    rounded: bool,
}

/// Works on the task's board for about `work` steps, and goes on from there when called again.
pub(crate) fn run(task: &Task<'_>, work: u64) {
    let graph = task.graph;
    let mut progress = task.board.take_note().unwrap_or_else(|| Progress {
        bound: FirstOrder::new(graph),
        search: LocalSearch::new(graph, &task.board.packing(), task.seed().wrapping_add(2)),
        rounded: false,
    });
    let budget = task.board.within(&task.budget);
    let turn = 100 * (graph.vertex_count() + graph.edge_count() + 1) as u64;
    for _ in (0..work.div_ceil(2 * turn)).take_while(|_| !budget.expired()) {
        let Progress { bound, search, rounded } = &mut progress;
        if !bound.has_converged(task) {
            bound.run(task, turn);
        }
        if bound.relative_gap() < 0.05 {
            search.set_weights(bound.weights());
            if !std::mem::replace(rounded, true)
                && let Ok(packing) = bound.round(&mut budget.ticker())
                && packing.len() as u32 > task.board.lower()
            {
                search.restart(&packing);
            }
        }
        search.run(task, turn);
    }
    task.board.leave_note(progress);
}
