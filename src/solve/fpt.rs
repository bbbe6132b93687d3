//! The `fpt` strategy: Erdős-Pósa, short cycles, then guessing, with the exact stage on each guess.

use crate::error::Result;
use crate::fpt;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::List;
use crate::stage::{Board, Task};

pub(super) fn run(task: Task<'_>) -> Result<()> {
    for counter in ["feedback_set_size", "short_cycle_vertices", "core_vertices", "guesses"] {
        task.pipeline.record(counter, 0);
    }
    let Some(feedback_set) = feedback_set(task)? else { return Ok(()) };
    let kernel = reduce(task.graph, Rules::PAPER, &task.budget)?;
    let feedback_set = kernel.carry(&feedback_set);
    // The reduced graph has the same maximum, so it shares the board; its packings are lifted first.
    let reduced = task.on(kernel.graph(), task.board);
    let post = |packing: &Packing| {
        if packing.len() as u32 > task.board.lower() {
            task.board.adopt(kernel.lift(packing));
        }
    };
    match fpt::find_hubs(reduced, &feedback_set, post)? {
        Some(hubs) => fpt::guess(reduced, &feedback_set, &hubs, post),
        None => Ok(()),
    }
}

/// The first step of both parameterized strategies. Returns a feedback set, or `None` if the board
/// is settled. Without a target, k doubles for as long as the `fvs` stage answers with cycles; the
/// set that ends this serves every larger k too.
pub(super) fn feedback_set(task: Task<'_>) -> Result<Option<List<Vertex>>> {
    let ask = |graph: &CompactGraph, k| -> Result<_> {
        let board = Board::new(graph, Some(k));
        let set = task.pipeline.feedback_set(task.on(graph, &board))?;
        let upper = board.upper();
        task.board.adopt(board.into_packing());
        Ok((set, upper))
    };
    while !task.board.is_settled() {
        task.budget.check()?;
        let k = task.target().unwrap_or((2 * task.board.lower()).max(1));
        if let Some(sparse) = fpt::discard_edges(task.graph, k, task.settings.erdos_posa_constant, &task.budget)? {
            task.pipeline.record("discarded_edges", (task.graph.edge_count() - sparse.edge_count()) as u64);
            ask(&sparse, k)?;
            if task.board.lower() >= k {
                continue;
            }
        }
        let (set, upper) = ask(task.graph, k)?;
        task.board.prove(upper);
        if let Some(set) = set {
            task.pipeline.record("feedback_set_size", set.len() as u64);
            return Ok(Some(set).filter(|_| !task.board.is_settled()));
        }
    }
    Ok(None)
}
