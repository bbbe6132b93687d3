//! The `treewidth` strategy, the textbook algorithm: Erdős-Pósa gives k cycles or a feedback set,
//! which bounds the treewidth, and the exact stage then runs on each component.
//!
//! Its tables give the maximum at once, so they are filled once however far k rises.

use super::fpt;
use super::progress::Tally;
use crate::cycles::shortest::quick_packing;
use crate::error::{Error, Result};
use crate::graph::{Component, Packing, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::{List, memory};
use crate::stage::{Board, StageKind, Task};

pub(super) fn run(task: Task<'_>, tally: &Tally<'_>) -> Result<()> {
    task.pipeline.record("feedback_set_size", 0);
    let Some(feedback_set) = fpt::feedback_set(task)? else { return Ok(()) };
    let kernel = reduce(task.graph, Rules::PAPER, &task.budget)?;
    let mut components = kernel.graph().components(&task.budget)?;
    components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
    // Every component but the last is solved to its maximum, which a modest k does not need.
    if task.target().is_some() && components.len() > 1 && task.pipeline.is_default(StageKind::Exact) {
        task.board.adopt(kernel.lift(&quick_packing(kernel.graph(), task.target(), &task.budget)));
        if task.board.is_settled() {
            return Ok(());
        }
    }
    let mut packing = Packing::new();
    let ending =
        memory::guard(|| solve_components(task, &components, &kernel.carry(&feedback_set), tally, &mut packing));
    if packing.len() as u32 > task.board.lower() {
        // The answer is not held to the memory limit.
        memory::metered(None, || task.board.adopt(kernel.lift(&packing)));
    }
    ending?
}

/// Leaves the best packing found in `packing`, and the bound on the board, however it ends.
fn solve_components(
    task: Task<'_>,
    components: &[Component],
    feedback_set: &[Vertex],
    tally: &Tally<'_>,
    packing: &mut Packing,
) -> Result<()> {
    let (mut upper, mut refusal) = (feedback_set.len() as u32, None);
    task.board.prove(upper);
    for (index, component) in components.iter().enumerate() {
        task.budget.check()?;
        let members = component.vertices.iter().zip(0..).filter(|(v, _)| feedback_set.binary_search(v).is_ok());
        let set: List<Vertex> = members.map(|(_, name)| name).collect();
        // Only the last component can ask the question about k itself.
        let target = task.target().filter(|_| index + 1 == components.len()).map(|k| k - packing.len() as u32);
        let board = Board::with_bound(set.len() as u32, target);
        let part = task.on(&component.graph, &board).with_feedback_set(&set);
        let ending = memory::guard(|| task.pipeline.improve(StageKind::Exact, part));
        upper -= set.len() as u32 - board.upper();
        task.board.prove(upper);
        memory::metered(None, || packing.append_renamed(&board.into_packing(), &component.vertices));
        tally.update(packing.len() as u32, upper);
        match ending? {
            Err(error @ Error::TooLarge(_)) => refusal = Some(error),
            ending => ending?,
        }
        if task.board.is_settled() || task.target().is_some_and(|k| packing.len() >= k as usize) {
            return Ok(());
        }
    }
    refusal.map_or(Ok(()), Err)
}
