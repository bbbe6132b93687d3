//! The `auto` strategy: for each part a feedback set, a packing and a bound, then a search for what is still open.
//!
//! Each stage runs on every part before the next one starts, smallest part first, so a
//! limit that ends a hard search still finds the others packed and bounded. Where a stage is the
//! strategy's own, one search does its job for all parts, and keeps what it has learnt for
//! the next stage.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::driver::Driver;
use crate::bound::counting::counting_bound;
use crate::bound::feedback_set::{feedback_set_of, hubs_meet_every_cycle};
use crate::error::Result;
use crate::graph::{CompactGraph, Packing, Variants};
use crate::reduce::Rules;
use crate::runtime::{List, Switch, memory, parallel};
use crate::search::{Job, Portfolio, Subject, run_job};
use crate::stage::{Board, Context, Part, Split, StageKind, View};

/// Edges from which each stage takes a noticeable time.
const LARGE: usize = 100_000;
/// Edges from which the linear stages repay starting threads.
const WORTH_THREADS: usize = 2_000;
/// Cycles. For a larger k, fewer hubs than k seldom meet every cycle.
const MOST_HUBS: u32 = 64;

/// `packings` are the caller's start, and the first packing.
pub(super) fn run(
    driver: &Driver<'_>,
    board: &Board<'_>,
    packings: [&Packing; 2],
    context: &Context<'_>,
) -> Result<()> {
    // A few hubs of a large graph are found sooner than the graph is reduced.
    if let (Some(k @ 1..=MOST_HUBS), Some(graph)) = (board.target(), driver.model.network.as_compact())
        && graph.edge_count() >= LARGE
        && !context.pipeline.has_choices()
        && hubs_meet_every_cycle(graph, k as usize - 1, &context.budget)?
    {
        board.prove(k - 1);
    }
    let reported = stages_on_input(driver, board, context)?;
    if board.is_settled() {
        return Ok(());
    }
    let best = if reported.len() > packings[1].len() { &reported } else { packings[1] };
    driver.pass(Rules::All, board, context, |split, context| {
        let portfolio = &mut Portfolio::new(split.parts.len(), context.settings.seed);
        search(driver, split, [packings[0], best], portfolio, &context)
    })
}

/// Unless it is on the kernel, a chosen stage is promised the input itself if the problem has variants. Returns the best
/// packing that those find.
fn stages_on_input(driver: &Driver<'_>, board: &Board<'_>, context: &Context<'_>) -> Result<Packing> {
    let (problem, pipeline) = (driver.problem, context.pipeline);
    let mut chosen = if problem.variants() == Variants::PLAIN { Vec::new() } else { StageKind::ALL.to_vec() };
    chosen.retain(|&kind| !pipeline.is_on_kernel(kind) && pipeline.admits(kind, problem.variants()));
    if !chosen.is_empty() {
        let graph = CompactGraph::build(problem.graph.vertex_count() as usize, problem.graph.edges(), &context.budget)?;
        for &kind in chosen.iter().filter(|_| !board.is_settled()) {
            context.budget.check()?;
            context.pipeline.improve(kind, context.task(&graph, board).with_problem(problem))?;
        }
    }
    Ok(board.packing())
}

/// Runs the stages on the parts. The first packing reaches them with the first built-in stage that can use it, so that it
/// does not do the job of one that the caller chose. Parts with values have been given theirs.
pub(super) fn search(
    driver: &Driver<'_>,
    split: &Split<'_>,
    [start, first]: [&Packing; 2],
    portfolio: &mut Portfolio,
    context: &Context<'_>,
) -> Result<()> {
    let (kernel, pipeline) = (split.kernel.graph(), context.pipeline);
    pipeline.record("kernel_vertices", kernel.vertex_count() as u64);
    pipeline.record("kernel_edges", kernel.edge_count() as u64);
    let mut stages = Stages { context, driver, parts: &split.parts, portfolio };
    let mut kinds = [StageKind::FeedbackSet, StageKind::Heuristic, StageKind::Bound, StageKind::Exact];
    if !kinds.iter().all(|&kind| stages.is_own(kind)) {
        driver.hand_down(start, split, context)?;
    } else if kernel.edge_count() >= LARGE || kernel.as_compact().is_none() {
        // Each stage takes a while, or may do so, and whatever is quickest to show goes first.
        kinds.swap(0, 2);
    }
    let first_user = [StageKind::Heuristic, StageKind::Exact].into_iter().find(|&kind| stages.is_own(kind));
    for kind in kinds {
        if Some(kind) == first_user {
            driver.hand_down(first, split, context)?;
        }
        stages.run(kind)?;
    }
    Ok(())
}

/// The parts of the kernel, on their way through the stages.
struct Stages<'a> {
    context: &'a Context<'a>,
    parts: &'a [Part<'a>],
    portfolio: &'a mut Portfolio,
    driver: &'a Driver<'a>,
}

impl Stages<'_> {
    fn is_own(&self, kind: StageKind) -> bool {
        let is_plain = self.driver.problem.variants() == Variants::PLAIN && self.driver.measures.is_empty();
        let is_taken =
            is_plain || self.context.pipeline.is_on_kernel(kind) && !self.driver.model.network.lists_routes();
        self.context.pipeline.is_default(kind) || !is_taken
    }

    /// Calls the chosen stage of `kind` on each open part that it handles, and says whether those were all.
    fn run_chosen(&self, kind: StageKind) -> Result<bool> {
        let (pipeline, handles_all) = (self.context.pipeline, AtomicBool::new(true));
        self.on_each_open(kind, |part, context| {
            let view =
                pipeline.is_on_kernel(kind).then(|| View::of(&part.graph, self.driver.measures, &context.budget));
            let view = view.transpose()?;
            let task = match &view {
                None => context.task(part.graph.compact(), &part.board),
                Some(view) if pipeline.admits(kind, view.excerpt.variants()) => {
                    context.task(&view.shadow, &part.board).with_view(view)
                }
                Some(_) => {
                    handles_all.store(false, Ordering::Relaxed);
                    return Ok(());
                }
            };
            if kind != StageKind::FeedbackSet {
                return pipeline.improve(kind, task.with_feedback_set(part.feedback_set()));
            }
            let set = pipeline.feedback_set(task.with_feedback_set(part.feedback_set()))?;
            Ok(set.into_iter().for_each(|set| _ = part.feedback_set.set(set)))
        })?;
        Ok(handles_all.into_inner())
    }

    fn run(&mut self, kind: StageKind) -> Result<()> {
        // With values, the built-in search does all that the stages before it would.
        let is_idle = match kind {
            _ if self.driver.measures.is_empty() => false,
            StageKind::Bound => self.is_own(StageKind::Exact),
            _ => kind != StageKind::Exact,
        };
        if !self.is_own(kind) && self.run_chosen(kind)? || is_idle || self.open().next().is_none() {
            return Ok(());
        }
        let (pipeline, calls) = (self.context.pipeline, self.open().count() as u64);
        self.context.budget.check()?;
        let (began, busy) = (Instant::now(), pipeline.statistics().search_time());
        let ending = memory::guard(|| self.run_own(kind));
        let busy = pipeline.statistics().search_time() - busy;
        pipeline.record_default(kind, calls, began.elapsed().max(busy));
        // A packing above the bound shows that a registered stage was wrong.
        if let Some(Part { board, .. }) = self.parts.iter().find(|part| part.board.value() > part.board.bound()) {
            return Err(pipeline.statistics().contradiction(board.value(), board.bound()));
        }
        ending?
    }

    fn run_own(&mut self, kind: StageKind) -> Result<()> {
        let job = match kind {
            StageKind::FeedbackSet => {
                // The search has use only for the set of a compact part, but a chosen stage is promised one.
                let is_promised = StageKind::ALL.iter().any(|&kind| !self.is_own(kind));
                return self.on_each_open(kind, |part, context| {
                    match is_promised || part.graph.as_compact().is_some() {
                        true => find_feedback_set(part, context),
                        false => Ok(()),
                    }
                });
            }
            StageKind::Heuristic => Job::Heuristic,
            StageKind::Bound => {
                // Counting gives no reasons.
                if !self.context.budget.switches.is_on(Switch::Reasons) {
                    self.on_each_open(kind, |part, own| {
                        Ok(_ = part.board.prove(counting_bound(&part.graph, &own.budget)?))
                    })?;
                }
                // The built-in search runs the LP among its other methods.
                if self.is_own(StageKind::Exact) {
                    return Ok(());
                }
                Job::Bound
            }
            _ => Job::Auto,
        };
        let subjects: List<_> = self.parts.iter().map(Subject::of).collect();
        let threads =
            if job == Job::Heuristic { self.threads(kind).min(subjects.len()) } else { self.context.settings.threads };
        run_job(self.portfolio, job, &subjects, &self.context.with_threads(threads))
    }

    fn open(&self) -> impl Iterator<Item = &Part<'_>> {
        self.parts.iter().filter(|part| !part.board.is_settled())
    }

    fn open_edges(&self) -> usize {
        self.open().map(|part| part.graph.edge_count()).sum()
    }

    fn threads(&self, kind: StageKind) -> usize {
        if kind == StageKind::Exact || self.open_edges() >= WORTH_THREADS { self.context.settings.threads } else { 1 }
    }

    /// Makes a `call` for each open part, with a share of the threads that follows its size.
    fn on_each_open(&self, kind: StageKind, call: impl Fn(&Part<'_>, Context<'_>) -> Result<()> + Sync) -> Result<()> {
        let (open, threads, edges): (List<_>, _, _) = (self.open().collect(), self.threads(kind), self.open_edges());
        let context = self.context;
        parallel::for_each(threads, open.len(), &context.budget, |index, budget| {
            budget.check()?;
            let share = (threads * open[index].graph.edge_count() + edges / 2) / edges;
            call(open[index], context.within(budget).with_threads(share))
        })
    }
}

/// The built-in `fvs` stage, for a part that has no set yet.
pub(super) fn find_feedback_set(part: &Part<'_>, context: Context<'_>) -> Result<()> {
    if part.feedback_set.get().is_none() {
        let mut set = feedback_set_of(&part.graph, &context.budget)?;
        set.sort_unstable();
        part.board.prove(part.feedback_set.get_or_init(|| set).len() as u32);
    }
    Ok(())
}
