//! One solve from end to end: set up the limits, run the strategy, check the packing.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::attainment::Attainment;
use super::opening::{Start, Workspace, open};
use super::options::Options;
use super::progress::{Goal, Tally};
use super::{Solution, Strategy, certify, tiny, variants};
use crate::cycles::shortest::quick_packing;
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Graph, Packing, Problem};
use crate::runtime::memory::{self, Meter};
use crate::runtime::{Budget, Interrupted};
use crate::stage::{Board, Pipeline, Task};
use crate::verify::Certificate;

/// The speed of lifting and checking a large packing, for which the search ends early, and
/// what a vertex counts for in it.
const FINISHING_EDGES_PER_MILLISECOND: u64 = 125_000;
const FINISHING_EDGES_PER_VERTEX: u64 = 10;
/// The search ends early by at most one part in so many of the time limit.
const MOST_RESERVE_DIVISOR: u32 = 8;

impl Options {
    /// Clears the stop flag and runs `work` under this solver's limits, less `reserve` of its time. Also returns the
    /// units that it has spent.
    pub(super) fn limited<T>(
        &self,
        began: Instant,
        reserve: Duration,
        work: impl FnOnce(&Budget<'_>) -> T,
    ) -> (T, u64) {
        self.stop.0.store(false, Ordering::Relaxed);
        let deadline =
            self.time_limit.and_then(|limit| began.checked_add(limit - reserve.min(limit / MOST_RESERVE_DIVISOR)));
        let spent = AtomicU64::new(0);
        let budget = Budget::new(deadline, &self.stop.0, self.cancel.as_deref()).counting(&spent, self.work_limit);
        (memory::metered(self.memory_limit.map(Meter::new), || work(&budget)), spent.into_inner())
    }
}

/// About what lifting and checking the packing of a large graph take once the search has ended.
fn finishing_time(graph: &Graph) -> Duration {
    Duration::from_millis(
        (FINISHING_EDGES_PER_VERTEX * u64::from(graph.vertex_count()) + u64::from(graph.edge_count()))
            / FINISHING_EDGES_PER_MILLISECOND,
    )
}

pub(super) fn solve(options: &Options, workspace: &mut Workspace, problem: Problem<'_>) -> Result<Solution> {
    let began = Instant::now();
    if !matches!(options.strategy, Strategy::Auto | Strategy::Quick) && !problem.is_plain() {
        let refusal =
            format!("the {} strategy does not handle {}; the auto strategy does", options.strategy, problem.variants());
        return Err(Error::InvalidArgument(refusal));
    }
    let start = Start::of(options, problem)?;
    // The strategy may never see the best packing, and then cannot tell that its bound has met it.
    let is_ahead = options.allows_shortcuts() && !start.packing.is_empty();
    let goal = |count, bound| options.is_close(count, bound) || is_ahead && count >= bound;
    let goal = (is_ahead || options.gap.is_some()).then_some(&goal as Goal<'_>);
    let tally = Tally::new(options.progress.as_deref(), goal, began, &options.stop.0);
    let (ending, work) = options.limited(began, finishing_time(problem.graph), |budget| {
        let (attainment, certificate) = match variants::without_bound(problem, (&start, workspace), budget)? {
            Some(attainment) => (attainment, None),
            None => attain(options, problem, (&start, workspace), budget, &tally, began)?,
        };
        let interruption = if attainment.answers(options.target) {
            None
        } else if options.is_close(attainment.packing.len() as u32, attainment.upper_bound) {
            Some(Interrupted::GapLimit)
        } else {
            budget.check().err().or((options.strategy == Strategy::Quick).then_some(Interrupted::WorkLimit))
        };
        Ok::<_, Error>((attainment, certificate, interruption))
    });
    let (attainment, certificate, interruption) = ending?;
    let solution = attainment.into_solution(problem, options.target, interruption, began)?;
    tally.finish(solution.count(), solution.upper_bound);
    Ok(Solution { certificate, work, ..solution })
}

/// The opening, the certificate and the strategy, as far as each is needed, and the best that any of them finds.
fn attain(
    options: &Options,
    problem: Problem<'_>,
    (start, workspace): (&Start, &mut Workspace),
    budget: &Budget<'_>,
    tally: &Tally<'_>,
    began: Instant,
) -> Result<(Attainment, Option<Box<Certificate>>)> {
    let mut opening =
        open(options, problem, (start, workspace), tiny::search(options, problem, budget, began), budget)?;
    if let Some(Attainment { packing, upper_bound, .. }) = &opening {
        tally.update((packing.len() as u32).min(options.target.unwrap_or(u32::MAX)), *upper_bound);
    }
    let is_all = |opening: &mut Attainment| {
        options.strategy == Strategy::Quick || options.allows_shortcuts() && opening.answers(options.target)
    };
    let (mut attainment, certificate) = certify::around(options, problem, budget, tally, || {
        let budget = &budget.until(&tally.is_enough, Interrupted::GapLimit);
        opening.take_if(is_all).map_or_else(|| search(options, problem, start, budget, tally), Ok)
    })?;
    opening.into_iter().for_each(|opening| attainment.absorb(opening));
    Ok((attainment, certificate))
}

fn search(
    options: &Options,
    problem: Problem<'_>,
    start: &Start,
    budget: &Budget<'_>,
    tally: &Tally<'_>,
) -> Result<Attainment> {
    let (graph, trivial) = (problem.graph, problem.trivial_bound());
    let totals = std::sync::Mutex::new((0, trivial));
    let listener = |gain: u32, drop: u32| {
        let mut totals = crate::runtime::parallel::lock(&totals);
        *totals = (totals.0 + gain, totals.1 - drop);
        tally.update(totals.0, totals.1);
    };
    let board = Board::with_bound(trivial, options.target).heard_by(Arc::new(listener));
    let pipeline = Pipeline::new(&options.registry, options.strategy.defaults());
    let mut standby = Packing::new();
    let ending = memory::guard(|| {
        if !problem.is_plain() {
            let empty = CompactGraph::from_edges(0, &[]);
            return variants::run(
                problem,
                start,
                Task::new(&pipeline, &empty, &board, budget, options.settings),
                tally,
                &mut standby,
            );
        }
        if board.is_settled() {
            return Ok(());
        }
        let compact = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), budget)?;
        // A chosen strategy or stage may take all the time and find nothing. These cycles stay off
        // the board, where they could settle the question before that stage has had its turn.
        // Asked for k cycles, the built-in strategies pack greedily themselves if they are not quick.
        if options.registry.has_choices() || !options.allows_shortcuts() && options.target.is_none() {
            standby = quick_packing(&compact, options.target, budget);
            tally.update(standby.len() as u32, trivial);
        }
        let task = Task::new(&pipeline, &compact, &board, budget, options.settings);
        memory::guard(|| options.strategy.run(task, &start.packing, tally)).inspect_err(|_| {
            if standby.is_empty() && options.strategy != Strategy::Auto {
                standby = quick_packing(&compact, options.target, budget);
            }
        })?
    });
    let mut statistics = Box::new(pipeline.take_statistics());
    let out_of_memory = match ending {
        Ok(Ok(()) | Err(Error::Interrupted)) => false,
        Ok(Err(Error::OutOfMemory)) | Err(_) => true,
        // A part that the exact stage has no room for ends the solve in the same way, with the best so far.
        Ok(Err(Error::TooLarge(refusal))) => {
            statistics.refusal = Some(refusal);
            true
        }
        Ok(Err(error)) => return Err(error),
    };
    let upper_bound = board.upper();
    Ok(Attainment {
        packing: if standby.len() > board.lower() as usize { standby } else { board.into_packing() },
        upper_bound,
        is_unbounded: false,
        out_of_memory,
        statistics,
    })
}
