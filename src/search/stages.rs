//! The built-in stages that are jobs of the search.

use super::jobs::run_job;
use super::method::{Job, Subject};
use super::portfolio::Portfolio;
use super::variants::Translated;
use crate::bound::counting::counting_bound;
use crate::error::Result;
use crate::graph::Packing;
use crate::reduce::{Rules, reduce};
use crate::runtime::List;
use crate::stage::{Report, Split, Task, Verdict};

fn run_on_task(job: Job, task: &Task<'_>) -> Result<()> {
    if let Some(problem) = task.problem {
        return Translated::of(problem, &task.budget)?.search(&[job], &Packing::new(), task, &|_, _| {});
    }
    let subject = Subject { graph: task.graph, board: task.board, feedback_set: task.feedback_set };
    run_job(&mut Portfolio::new(1, task.seed()), job, &[subject], task)
}

/// A problem that is not plain is reduced when it is translated, and loses its loops there.
fn has_bare_loop(task: &Task<'_>) -> bool {
    task.problem.is_none() && task.graph.has_loop()
}

/// The `heuristic` stage `local-search`.
pub(crate) fn local_search(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    run_on_task(Job::Heuristic, task).map(|()| Verdict::Done)
}

/// The `bound` stage `lp`: counting first, since it is often enough, and then the cycle LP.
pub(crate) fn lp(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    if task.problem.is_none() {
        task.board.prove(counting_bound(task.graph, &task.budget)?);
    }
    if !has_bare_loop(task) {
        run_on_task(Job::Bound, task)?;
    }
    Ok(Verdict::Done)
}

/// The `exact` stage `auto`.
pub(crate) fn auto(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle_without_loops(Job::Auto, task)
}

/// The `exact` stage `branch-price`.
pub(crate) fn branch_price(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle_without_loops(Job::BranchPrice, task)
}

/// The `exact` stage `no-heuristics`.
pub(crate) fn no_heuristics(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle_without_loops(Job::Proof, task)
}

/// The `exact` stage `bitset`. It declines a graph of more than 64 vertices.
pub(crate) fn bitset(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle(Job::Bitset, task)
}

/// The `exact` stage `treewidth`. It declines a graph whose tables no machine would finish.
pub(crate) fn treewidth(task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
    Ok(match settle(Job::Treewidth, task)? {
        Verdict::Declined => report.decline("its tree decomposition is too wide"),
        verdict => verdict,
    })
}

fn settle(job: Job, task: &Task<'_>) -> Result<Verdict> {
    run_on_task(job, task)?;
    Ok(if task.board.is_settled() { Verdict::Done } else { Verdict::Declined })
}

/// The LP has no use for loops, so a graph with any is reduced first.
fn settle_without_loops(job: Job, task: &Task<'_>) -> Result<Verdict> {
    if !has_bare_loop(task) {
        return settle(job, task);
    }
    let kernel = reduce(task.graph, Rules::DEGREE, &task.budget)?;
    Split::solve(kernel, task.board, None, &task.budget, |split, budget| {
        let subjects: List<_> = split.parts.iter().map(Subject::of).collect();
        let task = task.for_worker(budget, task.settings.threads);
        run_job(&mut Portfolio::new(subjects.len(), task.seed()), job, &subjects, &task).map(|()| Verdict::Done)
    })
}
