//! The `auto` strategy for a problem that is not plain.
//!
//! The stages that the caller has chosen see the whole input, if they handle it at all. Then the built-in search does
//! what they have left to do.

use std::time::Instant;

use super::attainment::Attainment;
use super::opening::{Start, Workspace};
use super::progress::Tally;
use crate::error::Result;
use crate::graph::{CompactGraph, Graph, Packing, Problem};
use crate::heuristic::{Aim, Manner};
use crate::runtime::{Budget, Interrupted, memory};
use crate::search::{Job, Translated};
use crate::solve::opening::SMALL;
use crate::stage::{StageKind, Task};

/// All that can be said of a problem with shared vertices, if they alone make a cycle, or if a limit comes before
/// that is clear.
pub(super) fn without_bound(
    problem: Problem<'_>,
    (start, workspace): (&Start, &mut Workspace),
    budget: &Budget<'_>,
) -> Result<Option<Attainment>> {
    let graph = problem.graph;
    let mut inner = graph.edges().iter().copied().filter(|ends| ends.iter().all(|&v| graph.is_shared(v))).peekable();
    if problem.is_by_edges() || !graph.has_shared() || inner.peek().is_none() {
        return Ok(None);
    }
    // No cycle can be sought before this is clear, so it has the grace of a quick packing.
    let budget = &if problem.size() <= SMALL { budget.without_deadline() } else { *budget }.without_work_limit();
    let mut packing = Packing::new();
    let ending = memory::guard(|| {
        if let Some(quick) = workspace.lend(problem) {
            let mut shared = Graph::from_list(graph.vertex_count(), inner.collect());
            shared.set_directed(graph.is_directed());
            let aim = Aim { target: Some(1), is_close: &|_, _| false, manner: Manner::InOrder, seed: 0 };
            _ = quick.pack(Problem { graph: &shared, ..problem }, (&Packing::new(), &[]), aim, budget);
            if quick.bound() == 0 {
                return Ok(None);
            }
        }
        let cycle = Translated::of(problem, budget)?.endless_cycle(budget)?;
        Ok::<_, Interrupted>(cycle.map(|cycle| packing.push(&cycle)))
    });
    let (is_unbounded, out_of_memory) = (matches!(ending, Ok(Ok(Some(())))), ending.is_err());
    if ending == Ok(Ok(None)) {
        return Ok(None);
    }
    let packing = if is_unbounded { packing } else { start.copy()? };
    Ok(Some(Attainment { is_unbounded, out_of_memory, ..Attainment::new(packing, u32::MAX, Box::default()) }))
}

/// The graph of `task` is empty.
pub(super) fn run(
    problem: Problem<'_>,
    start: &Start,
    task: Task<'_>,
    tally: &Tally<'_>,
    standby: &mut Packing,
) -> Result<()> {
    let (pipeline, translated) = (task.pipeline, Translated::of(problem, &task.budget)?);
    let chosen: Vec<_> =
        StageKind::ALL.iter().copied().filter(|&kind| pipeline.admits(kind, problem.variants())).collect();
    if !chosen.is_empty() {
        *standby = translated.of_input(&translated.quick_packing(task.target(), &task.budget));
        tally.update(standby.len() as u32, task.board.upper());
        let graph = CompactGraph::build(problem.graph.vertex_count() as usize, problem.graph.edges(), &task.budget)?;
        for &kind in chosen.iter().filter(|_| !task.board.is_settled()) {
            task.budget.check()?;
            pipeline.improve(kind, task.on(&graph, task.board).with_problem(problem))?;
        }
    }
    if task.board.is_settled() {
        return Ok(());
    }
    task.budget.check()?;
    let began = Instant::now();
    let start = translated.translation.nodes_of(&start.packing, &start.edges);
    let ending =
        translated.search(&[Job::Heuristic, Job::Auto], &start, &task, &|count, bound| tally.update(count, bound));
    pipeline.record_default(StageKind::Exact, 1, began.elapsed());
    ending
}
