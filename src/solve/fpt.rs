//! The `fpt` strategy: Erdős-Pósa, and then for each component short cycles and guessing, with the
//! exact stage on each guess.
//!
//! Shortcuts settle most components sooner: a good packing, the counting bounds, and the exact stage
//! on a small one as it is. They are left out once the caller has chosen a stage, which they would skip.

use std::collections::VecDeque;

use super::progress::Tally;
use crate::bound::counting::counting_bound;
use crate::cycles::shortest::quick_packing;
use crate::error::{Error, Result};
use crate::fpt::{self, Improver};
use crate::graph::{CompactGraph, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::{List, Table};
use crate::stage::{Board, Part, Split, StageKind, Task};

/// Vertices in a feedback set from which the bare steps cannot be expected to end, so that even
/// they begin with a greedy packing.
const OUT_OF_REACH: usize = 256;
/// Vertices up to which counting over all subsets is as quick as setting up the guessing.
const DIRECT_VERTICES: usize = 12;
/// Work that the guessing gets on one of several components, and the factor for each further
/// try. It starts afresh each time, so a third of the work is repeated.
const FIRST_ALLOWANCE: u64 = 2_000_000;
const ALLOWANCE_GROWTH: u64 = 4;

pub(super) fn run(task: Task<'_>, tally: &Tally<'_>) -> Result<()> {
    for counter in ["short_cycle_vertices", "core_vertices", "guesses"] {
        task.pipeline.record(counter, 0);
    }
    let has_shortcuts = !task.pipeline.has_choices();
    let prepare = |task: Task<'_>| {
        let is_far = task.feedback_set.len() >= OUT_OF_REACH && task.pipeline.is_default(StageKind::ShortCycle);
        if has_shortcuts || is_far {
            task.board.adopt(quick_packing(task.graph, task.target(), &task.budget));
        }
        if has_shortcuts && !task.board.is_settled() {
            task.board.prove(counting_bound(task.graph, &task.budget)?);
            Improver::new().start(&task);
        }
        Ok(())
    };
    let mut begun = Table::new();
    by_components(task, tally, prepare, |index, task, allowance| {
        if has_shortcuts && task.graph.vertex_count() <= DIRECT_VERTICES {
            return task.pipeline.improve(StageKind::Exact, task);
        }
        let (hubs, mut improver) = match begun.remove(&index) {
            Some(state) => state,
            None => {
                let Some(mut hubs) = fpt::find_hubs(task)? else { return Ok(()) };
                if has_shortcuts {
                    hubs.take_in_few_others(task.graph);
                }
                task.pipeline.count("short_cycle_vertices", hubs.short_cycle_vertices.len() as u64);
                task.pipeline.count("core_vertices", hubs.core_vertices.len() as u64);
                (hubs, has_shortcuts.then(Improver::new))
            }
        };
        fpt::guess(task, &hubs, improver.as_mut(), allowance)?;
        if !task.board.is_settled() {
            begun.insert(index, (hubs, improver));
        }
        Ok(())
    })
}

/// The frame of both parameterized strategies: finds a feedback set, reduces the graph, and calls
/// `prepare` on every component and then `settle` on each that is still open. Both get the
/// component's share of the set.
///
/// `settle` also gets the component's index, and the work after which it may give up. That grows
/// from round to round, so a component with many guesses, or one that is too large, does not keep
/// the others waiting.
pub(super) fn by_components(
    task: Task<'_>,
    tally: &Tally<'_>,
    prepare: impl Fn(Task<'_>) -> Result<()>,
    mut settle: impl FnMut(usize, Task<'_>, u64) -> Result<()>,
) -> Result<()> {
    task.pipeline.record("feedback_set_size", 0);
    let Some(feedback_set) = feedback_set(task)? else { return Ok(()) };
    let kernel = reduce(task.graph, Rules::PAPER, &task.budget)?;
    let (feedback_set, watcher) = (kernel.carry(&feedback_set), |count, bound| tally.update(count, bound));
    Split::solve(kernel, task.board, Some(&watcher), &task.budget, |split, budget| {
        let task = task.for_worker(budget, task.settings.threads);
        let share = |part: &Part<'_>| {
            let members = part.vertices.iter().zip(0..).filter(|(v, _)| feedback_set.binary_search(v).is_ok());
            let set: List<Vertex> = members.map(|(_, name)| name).collect();
            part.board.prove(set.len() as u32);
            set
        };
        let (sets, mut refusal): (List<_>, _) = (split.parts.iter().map(share).collect(), None);
        for (part, set) in split.parts.iter().zip(&sets) {
            budget.check()?;
            prepare(task.on(part.plain(), &part.board).with_feedback_set(set))?;
        }
        let mut open: VecDeque<_> = (0..sets.len()).map(|index| (index, FIRST_ALLOWANCE)).collect();
        open.retain(|&(index, _)| !split.parts[index].board.is_settled());
        while let Some((index, allowance)) = open.pop_front() {
            budget.check()?;
            if open.is_empty() {
                split.aim(index);
            }
            let (graph, board) = (split.parts[index].plain(), &split.parts[index].board);
            let part = task.on(graph, board).with_feedback_set(&sets[index]);
            match settle(index, part, if open.is_empty() { u64::MAX } else { allowance }) {
                Err(error @ Error::TooLarge(_)) => refusal = Some(error),
                // Settling the component ends the budget of the search for it.
                Ok(()) | Err(Error::Interrupted) if board.is_settled() => {}
                Ok(()) if !open.is_empty() => open.push_back((index, allowance.saturating_mul(ALLOWANCE_GROWTH))),
                ending => ending?,
            }
        }
        refusal.map_or(Ok(()), Err)
    })
}

/// Returns a feedback set, or `None` if the board is settled. Without a target, k doubles for as long
/// as the `fvs` stage answers with cycles; the set that ends this serves every larger k too.
fn feedback_set(task: Task<'_>) -> Result<Option<List<Vertex>>> {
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
