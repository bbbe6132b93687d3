//! A solve with [objectives](crate::Objective) or sources: one pass of the [driver](crate::solve::driver) for each objective, first
//! things first. Each starts from the packing of the one before, and keeps what that has reached.

mod endless;
mod first;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::error::{Error, Result};
use crate::graph::{EdgeId, Graph, MOST_UNITS, Measure, Packing, Problem, Route, Variants};
use crate::reduce::Rules;
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::search::{Job, Portfolio, Subject, run_job};
use crate::solve::answer::{Answer, count_bound};
use crate::solve::opening::{Start, Workspace};
use crate::solve::options::Options;
use crate::solve::progress::{NO_BOUND, Standing, Tracker};
use crate::solve::{Outcome, Solution, Strategy, run};
use crate::stage::{Board, Context, Pipeline, StageKind, Watcher};
use crate::verify;

pub(super) fn solve(options: &Options, workspace: &mut Workspace, problem: Problem<'_>) -> Result<Solution> {
    let (began, measures) = (Instant::now(), Measure::ranked(problem.graph, &options.objectives)?);
    let is_count = matches!(measures[..], [only] if only.is_count());
    refuse_options(options, problem, is_count)?;
    let (mut ranks, tracker) = (Ranks::new(options, problem, &measures)?, Tracker::new(options, &measures, began));
    ranks.offer(Start::of(options, problem)?.packing)?;
    let (ending, work) = options.limited(began, |budget| {
        let budget = budget.with_deadline(run::deadline(options, problem, None, began));
        match memory::guard(|| ranks.run(workspace, &tracker, &budget, began)) {
            Ok(Ok(()) | Err(Error::Interrupted)) => {}
            Ok(Err(Error::OutOfMemory)) | Err(_) => ranks.answer.out_of_memory = true,
            Ok(Err(error)) => return Err(error),
        }
        let Standing { value, bound, .. } = ranks.standing();
        Ok(run::interruption(options, &ranks.answer, options.is_close(value, bound), &budget))
    });
    let (interruption, standing) = (ending?, ranks.standing());
    let solution = match is_count {
        true => ranks.answer.into_solution(problem, options.target, interruption, began)?,
        false => ranks.into_solution(interruption, began)?,
    };
    tracker.finish(if is_count {
        Standing { value: solution.count().into(), counts: None, ..standing }
    } else {
        standing
    });
    Ok(Solution { work, ..solution })
}

fn refuse_options(options: &Options, problem: Problem<'_>, is_count: bool) -> Result<()> {
    let own = if is_count { Variants::CHAINS } else { Variants::OBJECTIVES };
    if options.target.is_some() && !is_count {
        let refusal =
            "a target is a number of cycles, so it does not go with other objectives; leave it out, or maximise cycles";
        return Err(Error::InvalidArgument(refusal.into()));
    } else if options.certify {
        return own.refuse("a certificate");
    } else if !matches!(options.strategy, Strategy::Auto | Strategy::Quick) {
        return (problem.variants() | own).refuse(&format!("the {} strategy", options.strategy));
    }
    Ok(())
}

/// The best packing so far, and where it stands in each objective.
struct Ranks<'a> {
    options: &'a Options,
    problem: Problem<'a>,
    measures: &'a [Measure<'a>],
    answer: Answer,
    edges: List<EdgeId>,
    values: Vec<i64>,
    /// They hold once shared vertices alone are known to make no route that gains.
    bounds: Vec<i64>,
    is_bounded: bool,
}

impl<'a> Ranks<'a> {
    fn new(options: &'a Options, problem: Problem<'a>, measures: &'a [Measure<'a>]) -> Result<Self> {
        Ok(Self {
            options,
            problem,
            measures,
            answer: Answer::new(Packing::new(), u32::MAX),
            edges: List::new(),
            values: vec![0; measures.len()],
            bounds: measures.iter().map(|&measure| first_bound(problem, measure)).collect::<Result<_>>()?,
            is_bounded: false,
        })
    }

    /// Checks `packing` against the input, and keeps it if it is the best so far.
    fn offer(&mut self, packing: Packing) -> Result<()> {
        let edges = self.edges_of(&packing)?;
        self.keep_if_best(packing, edges)
    }

    fn edges_of(&self, packing: &Packing) -> Result<List<EdgeId>> {
        let edges = || verify::best_edges_of(self.problem, self.measures, packing, &|v| v.to_string());
        memory::metered(None, || memory::guard(edges))?
            .map_err(|fault| Error::Internal(format!("the packing failed its check: {fault}")))
    }

    fn keep_if_best(&mut self, packing: Packing, edges: List<EdgeId>) -> Result<()> {
        let values =
            self.measures.iter().map(|measure| measure.total(packing.len(), &edges)).collect::<Result<Vec<_>>>()?;
        if values > self.values {
            (self.answer.packing, self.edges, self.values) = (packing, edges, values);
        }
        Ok(())
    }

    /// In the first objective that is open, or else the last.
    fn standing(&self) -> Standing {
        let open = self.values.iter().zip(&self.bounds).position(|(value, bound)| value < bound || !self.is_bounded);
        let (rank, counts) =
            (open.unwrap_or(self.values.len() - 1), (self.answer.packing.len() as u32, self.answer.upper_bound));
        let bound = if self.is_bounded { self.bounds[rank] } else { NO_BOUND };
        Standing { rank, value: self.values[rank], bound, counts: Some(counts) }
    }

    fn run(
        &mut self,
        workspace: &mut Workspace,
        tracker: &Tracker<'_>,
        budget: &Budget<'_>,
        began: Instant,
    ) -> Result<()> {
        let options = self.options;
        let pipeline = Pipeline::new(&options.registry, options.strategy.defaults());
        let context = Context::new(&pipeline, budget, options.settings);
        let ending = memory::guard(|| {
            if self.measures[0].is_count() {
                self.count(workspace, tracker, &context, began)?;
            } else {
                StageKind::ALL.iter().for_each(|&kind| {
                    _ = context.pipeline.admits(kind, self.problem.variants() | Variants::OBJECTIVES)
                });
                self.rule_out_endless(&context)?;
            }
            for rank in usize::from(self.measures[0].is_count())..self.measures.len() {
                let is_due = self.is_bounded && self.standing().rank == rank && !self.answer.is_unbounded;
                if is_due && self.values[rank] < self.bounds[rank] {
                    memory::metered(None, || tracker.begin(self.standing()));
                    let budget = budget.until(&tracker.is_close, Interrupted::GapLimit);
                    let ending =
                        self.improve(rank, &|value, bound| tracker.update(value, bound), &context.within(&budget));
                    ending.or_else(|error| if self.values[rank] == self.bounds[rank] { Ok(()) } else { Err(error) })?;
                }
            }
            Ok(())
        });
        self.answer.statistics.absorb(pipeline.take_statistics());
        ending?
    }

    /// Seeks the most cycles, with all that there is for counting. No chain helps there.
    fn count(
        &mut self,
        workspace: &mut Workspace,
        tracker: &Tracker<'_>,
        context: &Context<'_>,
        began: Instant,
    ) -> Result<()> {
        let (graph, mut cycles) = (self.without_sources(), Packing::new());
        let problem = Problem { graph: graph.as_ref().unwrap_or(self.problem.graph), ..self.problem };
        self.answer.packing.iter().for_each(|cycle| cycles.push(cycle));
        let start = Start::checked(&cycles, self.options, problem)?;
        let (mut answer, ..) = run::count(self.options, problem, (&start, workspace), tracker, &context.budget, began)?;
        let packing = std::mem::replace(&mut answer.packing, std::mem::take(&mut self.answer.packing));
        (self.bounds[0], self.answer) = (count_bound(answer.upper_bound), answer);
        if self.answer.is_unbounded {
            self.values.fill(i64::MIN);
        }
        self.offer(packing)?;
        self.is_bounded = self.answer.upper_bound < u32::MAX && self.measures.len() == 1;
        if self.answer.upper_bound < u32::MAX && !self.is_bounded {
            self.rule_out_endless(context)?;
        }
        Ok(())
    }

    /// Each cycle and chain of `packing` with its values, if it has these `edges`.
    fn valued<'p>(&self, packing: &'p Packing, mut edges: &[EdgeId]) -> impl Iterator<Item = (Vec<i64>, Route<'p>)> {
        packing.routes().map(move |route| {
            let own = edges.split_off(..route.steps().count()).unwrap_or_default();
            let value = |measure: &Measure<'_>| measure.total((!route.is_chain).into(), own).unwrap_or(i64::MAX);
            (self.measures.iter().map(value).collect(), route)
        })
    }

    /// The graph on which the cycles are, unless that is the whole. No cycle passes a source.
    fn without_sources(&self) -> Option<Graph> {
        let whole = self.problem.graph;
        whole
            .has_sources()
            .then(|| whole.with_edges(|ends| !ends.iter().any(|&v| whole.is_source(v)), true).without_sources())
    }

    /// Works on the objective at `rank`. The earlier ones have met their bounds.
    fn improve(&mut self, rank: usize, watcher: Watcher<'_>, context: &Context<'_>) -> Result<()> {
        let budget = context.budget.without_work_limit();
        // The parts have no packing that keeps the floors until they are given one.
        let has_started = AtomicBool::new(false);
        let heard = |value, bound| watcher(if has_started.load(Ordering::Relaxed) { value } else { i64::MIN }, bound);
        let (driver, routes, filling) = self.begin(rank, &heard, &budget)?;
        memory::metered(None, || watcher(self.values[rank], self.bounds[rank]));
        filling?;
        if self.values[rank] == self.bounds[rank] || self.options.strategy == Strategy::Quick {
            return Ok(());
        }
        let board = Board::starting((Packing::new(), self.values[rank]), self.bounds[rank], None);
        let ending = memory::guard(|| {
            driver.pass(Rules::All, &board, context, |split, context| {
                let carried = split.kernel.carry_packing(&routes, &mut context.budget.ticker())?;
                has_started.store(true, Ordering::Relaxed);
                split.start_from(&carried);
                let (began, subjects): (_, List<_>) = (Instant::now(), split.parts.iter().map(Subject::of).collect());
                context.pipeline.record("kernel_vertices", split.kernel.graph().vertex_count() as u64);
                context.pipeline.record("kernel_edges", split.kernel.graph().edge_count() as u64);
                let ending =
                    run_job(&mut Portfolio::new(subjects.len(), context.settings.seed), Job::Auto, &subjects, &context);
                context.pipeline.record_default(StageKind::Exact, subjects.len() as u64, began.elapsed());
                ending
            })
        });
        self.bounds[rank] = board.bound();
        if board.value() > self.values[rank] {
            self.offer(board.into_packing())?;
        }
        ending?
    }

    fn into_solution(self, interruption: Option<Interrupted>, began: Instant) -> Result<Solution> {
        let outcome = match self.standing() {
            _ if self.answer.is_unbounded => Outcome::Unbounded,
            Standing { value, bound, .. } if value == bound => Outcome::Optimal,
            _ => self.answer.limit_reached(interruption)?,
        };
        let has_bounds = self.is_bounded && outcome != Outcome::Unbounded;
        if has_bounds && self.values > self.bounds {
            return Err(Error::Internal(format!(
                "the values {:?} are above the bounds {:?}",
                self.values, self.bounds
            )));
        }
        let reached = |(rank, measure): (usize, &Measure<'_>)| {
            measure.reached(self.values[rank], has_bounds.then(|| self.bounds[rank]))
        };
        let values = self.measures.iter().enumerate().map(reached).collect();
        let (Answer { packing, upper_bound, statistics, .. }, edges) = (self.answer, self.edges);
        Ok(Solution {
            outcome,
            upper_bound,
            packing,
            edges,
            values,
            elapsed: began.elapsed(),
            work: 0,
            statistics,
            certificate: None,
        })
    }
}

/// What all edges that gain add up to. Fails if sums could overflow, since many routes may share an edge.
fn first_bound(problem: Problem<'_>, measure: Measure<'_>) -> Result<i64> {
    let (graph, mut bound, mut range) = (problem.graph, 0i128, 0i128);
    let routes = i128::from(problem.trivial_bound());
    for (&ends, id) in graph.edges().iter().zip(0..) {
        let is_shared = !problem.is_by_edges() && ends.iter().all(|&v| graph.is_shared(v));
        let value = i128::from(measure.of_edge(id)) * if is_shared { 2 * routes } else { 1 };
        (bound, range) = (bound + value.max(0), range + value.abs());
    }
    if range >= MOST_UNITS.into() {
        Err(measure.too_large())
    } else {
        Ok((bound + routes * i128::from(measure.of_cycle().max(0))) as i64)
    }
}
