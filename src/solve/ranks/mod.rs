//! A solve with [objectives](crate::Objective) or sources: one pass of the [driver](crate::solve::driver) for each objective, first
//! things first. Each starts from the packing of the one before, and keeps what that has reached.

mod endless;
mod first;
mod scored;
mod scores;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use self::scores::Scores;
use crate::error::{Error, Result};
use crate::graph::{EdgeId, Measure, ObjectiveValue, Packing, Problem, Route, Variants};
use crate::reduce::Rules;
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::search::Portfolio;
use crate::solve::answer::{Answer, count_bound};
use crate::solve::certify::{Arguments, RankedProof, Scope, restore_sources};
use crate::solve::opening::{Start, Workspace};
use crate::solve::options::Options;
use crate::solve::progress::{NO_BOUND, Standing, Tracker};
use crate::solve::{Outcome, Solution, Strategy, auto, fractional, run};
use crate::stage::{Board, Context, Pipeline, StageKind, Watcher};
use crate::verify::{self, Certificate};

pub(super) use self::endless::endless_route;

pub(super) fn solve(options: &Options, workspace: &mut Workspace, problem: Problem<'_>) -> Result<Solution> {
    let (began, measures) = (Instant::now(), scores::measures(options, problem)?);
    let is_count = Measure::only_count(&measures) && options.registry.scorer().is_none();
    refuse_options(options, problem, is_count)?;
    let (mut ranks, tracker) = (Ranks::new(options, problem, &measures)?, Tracker::new(options, &measures, began));
    if ranks.scores.is_none() {
        ranks.offer(Start::of(options, problem)?.packing)?;
    }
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
    let proof = ranks.proof.take().filter(|_| ranks.is_bounded && !ranks.answer.is_unbounded);
    let ranked = || memory::guard(|| proof.and_then(|proof| proof.finish(problem, &measures)));
    let certificate = ranks.certificate.take().or(memory::metered(None, ranked)?);
    let solution = match is_count {
        true => ranks.answer.into_solution(problem, options.target, interruption, began)?,
        false => ranks.into_solution(interruption, began)?,
    };
    tracker.finish(if is_count {
        Standing { value: solution.count().into(), counts: None, ..standing }
    } else {
        standing
    });
    Ok(Solution { work, certificate, ..solution })
}

/// The solution of a `packing` that was found elsewhere. No packing is better than one with the values `bound`, and if
/// there are none, `packing` is a route that can be taken without end.
pub(super) fn solution_of(
    problem: Problem<'_>,
    packing: Packing,
    bound: Option<&[i64]>,
    began: Instant,
) -> Result<Solution> {
    let (options, measures) = (Options::default(), Measure::ranked(problem.graph, &[])?);
    let mut ranks = Ranks::new(&options, problem, &measures)?;
    ranks.offer(packing)?;
    match bound {
        Some(bound) => {
            // Beyond the first objective that is open, it says nothing.
            let met = ranks.values.iter().zip(bound).take_while(|(value, bound)| value == bound).count();
            ranks.bounds.iter_mut().zip(bound).take(met + 1).for_each(|(own, &bound)| *own = bound);
            ranks.set_bounded();
        }
        None => ranks.answer.is_unbounded = true,
    }
    ranks.into_solution(Some(Interrupted::Stopped), began)
}

pub(super) fn target_with_objectives() -> Error {
    let refusal =
        "a target is a number of cycles, so it does not go with other objectives; leave it out, or maximise cycles";
    Error::InvalidArgument(refusal.into())
}

fn refuse_options(options: &Options, problem: Problem<'_>, is_count: bool) -> Result<()> {
    let own = if is_count { Variants::CHAINS } else { Variants::OBJECTIVES };
    let refuse = |what: &str, variants: Variants| match options.registry.scorer() {
        Some(_) => Err(Error::InvalidArgument(format!("{what} does not go with a score stage"))),
        None => variants.refuse(what),
    };
    if options.target.is_some() && options.registry.scorer().is_some() {
        return refuse("a target", own);
    } else if options.target.is_some() && !is_count {
        return Err(target_with_objectives());
    } else if options.certify && options.registry.scorer().is_some() {
        return refuse("a certificate", own);
    } else if !matches!(options.strategy, Strategy::Auto | Strategy::Quick) {
        return refuse(&format!("the {} strategy", options.strategy), problem.variants() | own);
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
    /// What the score stage has said, if there is one.
    scores: Option<Scores>,
    /// Whether those scores are such that the first bound holds for the number of cycles too.
    counts_cycles: bool,
    /// If a certificate is wanted: what it has so far, or all of it where only cycles count.
    proof: Option<RankedProof>,
    certificate: Option<Box<Certificate>>,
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
            bounds: measures.iter().map(|measure| measure.most(problem)).collect::<Result<_>>()?,
            is_bounded: false,
            counts_cycles: false,
            proof: (options.certify && !Measure::only_count(measures)).then(RankedProof::default),
            certificate: None,
            scores: options.registry.scorer().map(|_| Scores::new(measures.len())),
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
            let counts_first = self.measures[0].is_count() && self.scores.is_none() && self.proof.is_none();
            if counts_first {
                self.count(workspace, tracker, &context, began)?;
            } else if self.scores.is_some() {
                self.score_all(&context)?;
            } else {
                self.rule_out_endless(budget)?;
                if options.fractional && self.is_bounded {
                    self.answer.fractional =
                        Some(fractional::of_graph(options, self.problem, self.measures[0], budget));
                }
            }
            if self.measures.len() > usize::from(counts_first) {
                self.note_skipped(&context);
            }
            for rank in usize::from(counts_first)..self.measures.len() {
                let is_open =
                    self.standing().rank == rank && self.values[rank] < self.bounds[rank] && !self.is_cut_off();
                if self.is_bounded && !self.answer.is_unbounded && (is_open || self.is_proving(rank)) {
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

    /// Whether the certificate needs the objective of `rank` next: it has shown that the earlier ones are at their best.
    fn is_proving(&self, rank: usize) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.bounds == self.values[..rank])
    }

    /// The least value in the first objective that is of use to the caller.
    fn cutoff(&self) -> i64 {
        self.options.cutoff.map_or(i64::MIN, |cutoff| self.measures[0].signed(cutoff))
    }

    fn is_cut_off(&self) -> bool {
        self.is_bounded && self.bounds[0] < self.cutoff()
    }

    /// Records the chosen stages that no pass with values will call.
    fn note_skipped(&self, context: &Context<'_>) {
        let pipeline = context.pipeline;
        for &kind in StageKind::ALL.iter().filter(|&&kind| !pipeline.is_default(kind)) {
            if self.scores.is_some() {
                pipeline.skip(kind, Variants::SCORES);
            } else if !pipeline.is_on_kernel(kind) {
                pipeline.admits(kind, self.problem.variants() | Variants::OBJECTIVES);
            }
        }
    }

    /// Seeks the most cycles, with all that there is for counting. No chain helps there.
    fn count(
        &mut self,
        workspace: &mut Workspace,
        tracker: &Tracker<'_>,
        context: &Context<'_>,
        began: Instant,
    ) -> Result<()> {
        let (graph, mut cycles) = (self.problem.graph.without_sources(), Packing::new());
        let problem = Problem { graph: graph.as_ref().unwrap_or(self.problem.graph), ..self.problem };
        self.answer.packing.iter().for_each(|cycle| cycles.push(cycle));
        let start = Start::checked(&cycles, self.options, problem)?;
        let (mut answer, certificate, _) =
            run::count(self.options, problem, (&start, workspace), tracker, &context.budget, began)?;
        self.certificate = certificate;
        memory::metered(None, || self.certificate.iter_mut().for_each(|own| restore_sources(own, self.problem)));
        if let Some(fractional) = answer.fractional.as_mut().filter(|_| graph.is_some() && problem.is_by_edges()) {
            memory::metered(None, || fractional::restore_edges(fractional, self.problem.graph));
        }
        let packing = std::mem::replace(&mut answer.packing, std::mem::take(&mut self.answer.packing));
        (self.bounds[0], self.answer) = (count_bound(answer.upper_bound), answer);
        if self.answer.is_unbounded {
            self.values.fill(i64::MIN);
        }
        self.offer(packing)?;
        self.is_bounded = self.answer.upper_bound < u32::MAX && self.measures.len() == 1;
        if self.answer.upper_bound < u32::MAX && !self.is_bounded {
            self.rule_out_endless(&context.budget)?;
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

    /// Works on the objective at `rank`. The earlier ones have met their bounds.
    fn improve(&mut self, rank: usize, watcher: Watcher<'_>, context: &Context<'_>) -> Result<()> {
        let budget = context.budget.without_work_limit();
        // The parts have no packing that keeps the floors until they are given one.
        let has_started = AtomicBool::new(false);
        let heard = |value, bound| watcher(if has_started.load(Ordering::Relaxed) { value } else { i64::MIN }, bound);
        let (driver, routes, filling) = match self.scores {
            Some(_) => self.begin_scored(rank, &heard, &budget)?,
            None => self.begin(rank, &heard, &budget)?,
        };
        memory::metered(None, || watcher(self.values[rank], self.bounds[rank]));
        filling?;
        let is_answered = self.values[rank] == self.bounds[rank] || self.is_cut_off();
        let (is_quick, is_proving) = (self.options.strategy == Strategy::Quick, self.is_proving(rank));
        if (is_answered || is_quick) && !is_proving {
            return Ok(());
        }
        let switches = RankedProof::switches(context.budget.switches, self.measures.len());
        let budget = context.budget.with_switches(if is_proving { &switches } else { context.budget.switches });
        // A certificate cannot rest on the bounds that were found on the way here.
        let board = Board::starting(
            (Packing::new(), self.values[rank]),
            if is_proving { i64::MAX } else { self.bounds[rank] },
            None,
        );
        let ending = memory::guard(|| {
            driver.pass(Rules::All, &board, &context.within(&budget), |split, context| {
                let carried = split.kernel.carry_packing(&routes, &mut context.budget.ticker())?;
                has_started.store(true, Ordering::Relaxed);
                split.start_from(&carried);
                if rank == 0 {
                    split.set_cutoff(self.cutoff());
                }
                let (none, seed) = (&Packing::new(), context.settings.seed);
                if let Some(proof) = self.proof.as_mut().filter(|_| is_proving) {
                    let mut arguments =
                        Arguments::new(split, if is_answered { Scope::Reasons } else { Scope::Answer }, seed);
                    let search = || auto::search(&driver, split, [none, none], &mut arguments.portfolio, &context);
                    let ending = if is_quick { Ok(Ok(())) } else { memory::guard(search) };
                    arguments.post_claims(split);
                    memory::metered(None, || proof.add(split, &arguments, &driver, &budget));
                    return ending?;
                }
                let portfolio = &mut Portfolio::new(split.parts.len(), seed);
                auto::search(&driver, split, [none, none], portfolio, &context)?;
                if let Some(scores) = &mut self.scores {
                    scores.drop_wasteful(split, portfolio, &mut context.budget.ticker())?;
                }
                Ok(())
            })
        });
        self.bounds[rank] = self.bounds[rank].min(board.bound());
        match self.scores {
            _ if board.value() <= self.values[rank] => {}
            Some(_) => self.offer_scored(&board.into_packing())?,
            None => self.offer(board.into_packing())?,
        }
        ending?
    }

    fn into_solution(self, interruption: Option<Interrupted>, began: Instant) -> Result<Solution> {
        let wrong = self.values.iter().zip(&self.bounds).find(|(value, bound)| value != bound);
        if let Some((&value, &bound)) = wrong.filter(|(value, bound)| value > bound && self.is_bounded) {
            return Err(self.answer.statistics.contradiction(value, bound));
        }
        let outcome = match self.standing() {
            _ if self.answer.is_unbounded => Outcome::Unbounded,
            _ if self.is_cut_off() => Outcome::Impossible,
            Standing { value, bound, .. } if value == bound => Outcome::Optimal,
            _ => self.answer.limit_reached(interruption)?,
        };
        let has_bounds = self.is_bounded && outcome != Outcome::Unbounded;
        let reached = |(rank, measure): (usize, &Measure<'_>)| ObjectiveValue {
            is_scored: self.scores.is_some(),
            ..measure.reached(self.values[rank], has_bounds.then(|| self.bounds[rank]))
        };
        let values = self.measures.iter().enumerate().map(reached).collect();
        let (Answer { packing, upper_bound, statistics, fractional, .. }, edges) = (self.answer, self.edges);
        Ok(Solution {
            outcome,
            upper_bound: if self.counts_cycles { self.bounds[0].min(upper_bound.into()) as u32 } else { upper_bound },
            packing,
            edges,
            values,
            elapsed: began.elapsed(),
            work: 0,
            statistics,
            certificate: None,
            fractional,
        })
    }
}
