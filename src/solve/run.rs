//! One solve from end to end: the opening, then passes of the [driver](super::driver), then the check of the packing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::answer::{Answer, count_bound};
use super::certify::Scope;
use super::driver::Driver;
use super::opening::{Start, Workspace, open};
use super::options::Options;
use super::progress::{Standing, Tracker};
use super::room::extra_time;
use super::{Solution, Strategy, auto, certify, fpt, fractional, treewidth};
use crate::error::{Error, Result};
use crate::graph::{Measure, Packing, Problem, Variants};
use crate::runtime::{Budget, Interrupted, Switches, memory};
use crate::stage::{Board, Context, Pipeline, Settings, Shortfall};
use crate::verify::Certificate;

/// About what lifting, checking and writing a packing take for each edge of the graph, and for each element that only one
/// cycle may have. That allows for two checks, since the one that hands the first packing down cannot be cut short. The
/// search ends that much early, but by no more than a part of the time limit.
const TIME_PER_EDGE: Duration = Duration::from_nanos(8);
const TIME_PER_ELEMENT: Duration = Duration::from_nanos(400);
const MOST_RESERVE: f64 = 0.15;
/// That part, for the time of an answer that is larger than the graph.
const MOST_EXTRA_RESERVE: f64 = 0.5;

pub(super) fn solve(options: &Options, workspace: &mut Workspace, problem: Problem<'_>) -> Result<Solution> {
    let (began, variants) = (Instant::now(), problem.variants());
    if !matches!(options.strategy, Strategy::Auto | Strategy::Quick) && variants != Variants::PLAIN {
        let refusal = format!("the {} strategy does not handle {variants}; the auto strategy does", options.strategy);
        return Err(Error::InvalidArgument(refusal));
    }
    let (start, tracker) = (Start::of(options, problem)?, Tracker::new(options, &[Measure::CYCLES], began));
    let (ending, work) =
        options.limited(began, |budget| count(options, problem, (&start, workspace), &tracker, budget, began));
    let (answer, certificate, interruption) = ending?;
    let solution = answer.into_solution(problem, options.target, interruption, began)?;
    let (value, bound) = (solution.count().into(), count_bound(solution.upper_bound));
    tracker.finish(Standing { rank: 0, value, bound, counts: None });
    Ok(Solution { certificate, work, ..solution })
}

/// Seeks the most cycles. Also returns the certificate if one is asked for, and what has ended the search if the question is open.
#[inline]
pub(super) fn count(
    options: &Options,
    problem: Problem<'_>,
    (start, workspace): (&Start, &mut Workspace),
    tracker: &Tracker<'_>,
    budget: &Budget<'_>,
    began: Instant,
) -> Result<(Answer, Option<Box<Certificate>>, Option<Interrupted>)> {
    let mut budget = budget.with_deadline(deadline(options, problem, None, began));
    let mut answer = open(options, problem, (start, workspace), &budget, began)?;
    if options.fractional && answer.upper_bound < u32::MAX {
        answer.fractional = Some(fractional::of_graph(options, problem, Measure::CYCLES, &budget));
    }
    let is_all = options.strategy == Strategy::Quick || options.allows_shortcuts() && answer.answers(options.target);
    let mut certificate = None;
    if answer.upper_bound < u32::MAX && (options.certify || !is_all) {
        memory::metered(None, || tracker.update(answer.packing.len() as u32, answer.upper_bound));
        budget = budget.with_deadline(deadline(options, problem, Some(&answer), began));
        let passes = Passes { options, problem, start: &start.packing, tracker, searches: !is_all };
        certificate = passes.run(&mut answer, &budget, began)?;
    }
    let is_close = options.is_close(answer.packing.len() as i64, count_bound(answer.upper_bound));
    let interruption =
        if answer.answers(options.target) { None } else { interruption(options, &answer, is_close, &budget) };
    Ok((answer, certificate, interruption))
}

/// When the search must end. The `first` answer shows whether the last may be larger than the graph.
#[inline]
pub(super) fn deadline(
    options: &Options,
    problem: Problem<'_>,
    first: Option<&Answer>,
    began: Instant,
) -> Option<Instant> {
    let (limit, graph) = (options.time_limit?, problem.graph);
    let usual = TIME_PER_EDGE * graph.edge_count() + TIME_PER_ELEMENT * problem.trivial_bound();
    let extra = first.map_or(Duration::ZERO, |Answer { packing, upper_bound, .. }| {
        let length = packing.vertices().len() / packing.len().max(1);
        let count = options.target.unwrap_or(u32::MAX).min(*upper_bound);
        if graph.has_shared() { extra_time(problem, length as u64 * u64::from(count)) } else { Duration::ZERO }
    });
    began.checked_add(limit - usual.min(limit.mul_f64(MOST_RESERVE)) - extra.min(limit.mul_f64(MOST_EXTRA_RESERVE)))
}

/// What has ended a solve that leaves the question open.
#[inline]
pub(super) fn interruption(
    options: &Options,
    answer: &Answer,
    is_close: bool,
    budget: &Budget<'_>,
) -> Option<Interrupted> {
    if is_close {
        return Some(Interrupted::GapLimit);
    }
    // A search may run out of methods if some are switched off.
    let may_give_up = options.strategy == Strategy::Quick || options.switches != Switches::DEFAULT;
    let has_given_up = may_give_up && answer.statistics.shortfall.is_none();
    budget.check().err().or(has_given_up.then_some(Interrupted::WorkLimit))
}

/// What follows the opening.
struct Passes<'a> {
    options: &'a Options,
    problem: Problem<'a>,
    start: &'a Packing,
    tracker: &'a Tracker<'a>,
    /// Whether the strategy has anything left to do.
    searches: bool,
}

impl Passes<'_> {
    /// Improves `answer`, and makes the certificate if one is asked for.
    fn run(&self, answer: &mut Answer, budget: &Budget<'_>, began: Instant) -> Result<Option<Box<Certificate>>> {
        let Self { options, problem, tracker, .. } = *self;
        let pipeline = Pipeline::new(&options.registry, options.strategy.defaults());
        let budget = budget.until(&tracker.is_close, Interrupted::GapLimit);
        let context =
            Context::new(&pipeline, &budget, Settings { finish_by: options.finish_by(began), ..options.settings });
        let (mut certificate, mut own_bound) = (None, answer.upper_bound);
        let ending = memory::guard(|| {
            let watcher = |count: i64, bound: i64| tracker.update(count, bound);
            let driver = Driver::new(problem, &watcher, &context)?;
            let mut searches = self.searches;
            if options.certify {
                // The built-in search keeps its reasons. Any other begins with a pass of its own.
                let scope = match (options.allows_shortcuts(), searches) {
                    (false, _) => Scope::Prices,
                    (true, true) => Scope::Answer,
                    (true, false) => Scope::Reasons,
                };
                let context = if options.strategy == Strategy::Quick { context.with_threads(1) } else { context };
                self.on_board(answer, u32::MAX, true, |board, known| {
                    certify::run(&driver, board, known, scope, &context, &mut certificate)
                })?;
                (searches, own_bound) = (searches && scope == Scope::Prices, answer.upper_bound);
            }
            // A strategy or a stage that the caller chose is never skipped, so it is not told the answer.
            let is_told = options.allows_shortcuts();
            let bound = if is_told { answer.upper_bound } else { problem.trivial_bound() };
            self.on_board(answer, bound, is_told, |board, known| match options.strategy {
                _ if !searches => Ok(()),
                Strategy::Auto | Strategy::Quick => auto::run(&driver, board, [self.start, known], &context),
                Strategy::Fpt => fpt::run(&driver, board, known, &context),
                Strategy::Treewidth => treewidth::run(&driver, board, known, &context),
            })
        });
        let mut statistics = pipeline.take_statistics();
        match ending {
            Ok(Ok(()) | Err(Error::Interrupted)) => {}
            Ok(Err(Error::OutOfMemory)) | Err(_) => answer.out_of_memory = true,
            // A part that the exact stage has no room for ends the solve in the same way, with the best so far.
            Ok(Err(Error::TooLarge(reason))) => {
                _ = statistics.shortfall.get_or_insert(Shortfall { is_of_memory: true, reason })
            }
            Ok(Err(error)) => return Err(error),
        }
        let certificate = options.certify.then(|| certify::finish(problem, certificate)).transpose()?;
        own_bound = own_bound.min(certificate.as_ref().map_or(u32::MAX, |own| own.upper_bound()));
        if own_bound <= answer.upper_bound {
            answer.upper_bound = own_bound;
            statistics.trusted.clear();
        }
        statistics.shortfall = statistics.shortfall.or(answer.statistics.shortfall.take());
        *answer.statistics = statistics;
        Ok(certificate)
    }

    /// Lets `work` post to a board that has `bound`, and the packing of `answer` if it `is_told`. It gets that packing in
    /// any case. However it ends, `answer` takes what is better.
    fn on_board(
        &self,
        answer: &mut Answer,
        bound: u32,
        is_told: bool,
        work: impl FnOnce(&Board<'_>, &Packing) -> Result<()>,
    ) -> Result<()> {
        let listener = |board: &Board<'_>, _, _| self.tracker.update(board.value(), count_bound(board.upper()));
        let board = Board::with_bound(bound, self.options.target).heard_by(Arc::new(listener));
        if is_told {
            board.expect(answer.packing.len() as u32);
        }
        let ending = memory::guard(|| work(&board, &answer.packing));
        answer.absorb(board);
        ending?
    }
}
