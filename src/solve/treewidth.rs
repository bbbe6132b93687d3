//! The `treewidth` strategy, the textbook algorithm: Erdős-Pósa gives k cycles or a feedback set,
//! which bounds the treewidth, and the exact stage then runs on each component.
//!
//! Its tables give the maximum at once, so they are filled once however far k rises.

use super::fpt;
use super::progress::Tally;
use crate::cycles::shortest::quick_packing;
use crate::error::{Error, Result};
use crate::graph::Vertex;
use crate::reduce::{Rules, reduce};
use crate::runtime::List;
use crate::stage::{Part, Split, StageKind, Task};

pub(super) fn run(task: Task<'_>, tally: &Tally<'_>) -> Result<()> {
    task.pipeline.record("feedback_set_size", 0);
    let Some(feedback_set) = fpt::feedback_set(task)? else { return Ok(()) };
    let kernel = reduce(task.graph, Rules::PAPER, &task.budget)?;
    // Every component but the last is solved to its maximum, which a modest k does not need.
    let may_pack = task.target().is_some() && task.pipeline.is_default(StageKind::Exact);
    let (feedback_set, watcher) = (kernel.carry(&feedback_set), |count, bound| tally.update(count, bound));
    Split::solve(kernel, task.board, Some(&watcher), &task.budget, |split, budget| {
        if may_pack && split.parts.len() > 1 {
            task.board.adopt(split.kernel.lift(&quick_packing(split.kernel.graph(), task.target(), budget)));
        }
        solve_parts(task.for_worker(&task.board.within(budget), task.settings.threads), split, &feedback_set)
    })
}

fn solve_parts(task: Task<'_>, split: &mut Split<'_>, feedback_set: &[Vertex]) -> Result<()> {
    let share = |part: &Part<'_>| {
        let members = part.vertices.iter().zip(0..).filter(|(v, _)| feedback_set.binary_search(v).is_ok());
        let set: List<Vertex> = members.map(|(_, name)| name).collect();
        part.board.prove(set.len() as u32);
        set
    };
    let (sets, mut refusal): (List<_>, _) = (split.parts.iter().map(share).collect(), None);
    for (index, set) in sets.iter().enumerate() {
        task.budget.check()?;
        if index + 1 == sets.len() {
            split.aim_last();
        }
        let Part { graph, board, .. } = &split.parts[index];
        match task.pipeline.improve(StageKind::Exact, task.on(graph, board).with_feedback_set(set)) {
            Err(error @ Error::TooLarge(_)) => refusal = Some(error),
            ending => ending?,
        }
    }
    refusal.map_or(Ok(()), Err)
}
