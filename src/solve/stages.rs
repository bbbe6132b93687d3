//! The built-in stages that are jobs of the search.

use super::driver::Driver;
use crate::bound::counting::counting_bound;
use crate::error::Result;
use crate::graph::{Constraints, Graph, Problem, Variants};
use crate::reduce::Rules;
use crate::runtime::List;
use crate::search::{Job, Portfolio, Subject, run_job};
use crate::stage::{Context, Report, Task, Verdict};

/// Runs `job` on the task's graph as it is, if it can. The input of a variant takes a pass of the driver, and so does a
/// graph with loops if the job needs the LP.
fn run(job: Job, task: &Task<'_>) -> Result<()> {
    let search = |subjects: &[Subject<'_>], context: Context<'_>| {
        for subject in
            subjects.iter().filter(|_| job == Job::Bound || task.variants() != Variants::PLAIN && job != Job::Heuristic)
        {
            subject.board.prove(counting_bound(subject.graph, &context.budget)?);
        }
        run_job(&mut Portfolio::new(subjects.len(), task.seed()), job, subjects, &context)
    };
    let (context, own) = (task.context(), &mut None);
    let (problem, rules) = match task.problem {
        Some(problem) => (problem, Rules::All),
        None if !matches!(job, Job::Heuristic | Job::Bitset | Job::Treewidth)
            && task.view.is_none()
            && task.graph.has_loop() =>
        {
            let graph = own.insert(Graph::from_list(task.graph.vertex_count() as u32, task.graph.edges().collect()));
            (Problem { graph, constraints: Constraints::default() }, Rules::Certifiable)
        }
        None => {
            return search(
                &[Subject { graph: task.network(), board: task.board, feedback_set: task.feedback_set }],
                context,
            );
        }
    };
    let driver = Driver::new(problem, &|_, _| {}, &context)?;
    driver.pass(rules, task.board, &context, |split, context| {
        driver.hand_down(&task.board.packing(), split, &context)?;
        search(&split.parts.iter().map(Subject::of).collect::<List<_>>(), context)
    })
}

fn settle(job: Job, task: &Task<'_>) -> Result<Verdict> {
    run(job, task)?;
    Ok(if task.board.is_settled() { Verdict::Done } else { Verdict::Declined })
}

/// The `heuristic` stage `local-search`.
pub(crate) fn local_search(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    run(Job::Heuristic, task).map(|()| Verdict::Done)
}

/// The `bound` stage `lp`: counting first, since it is often enough, and then the cycle LP.
pub(crate) fn lp(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    run(Job::Bound, task).map(|()| Verdict::Done)
}

/// The `exact` stage `auto`.
pub(crate) fn auto(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle(Job::Auto, task)
}

/// The `exact` stage `branch-price`.
pub(crate) fn branch_price(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle(Job::BranchPrice, task)
}

/// The `exact` stage `no-heuristics`.
pub(crate) fn no_heuristics(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    settle(Job::Proof, task)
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
