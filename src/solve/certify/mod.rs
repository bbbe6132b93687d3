//! Makes the certificate of a solve.
//!
//! A search leaves no proof behind, so this is a small solve of its own, with built-in stages alone.
//! It applies only the reductions through which weights lift unchanged, and finds weights for each
//! component of the kernel, the cheap ones first. It packs cycles too, to know when a bound is good
//! enough.
//!
//! It runs before the strategy, so that a long search that is stopped still has a good certificate,
//! and gets half of the time. What it does not use goes to the strategy. It may use all of a work limit: a share of
//! that would let more work give a worse answer.

mod weights;

use std::sync::atomic::{AtomicBool, Ordering};

use super::attainment::Attainment;
use super::options::Options;
use super::progress::Tally;
use super::{Strategy, builtins};
use crate::bound::feedback_set::greedy_feedback_set;
use crate::bound::girth::girth_weights;
use crate::cycles::shortest::quick_packing;
use crate::cycles::weights::Dual;
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Problem, Reduced, Vertex};
use crate::reduce::network::{Reducer, reduce_network};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Budget, Interrupted, List, memory, parallel};
use crate::search::{Job, Portfolio, Subject, Translated, run_job};
use crate::stage::{Board, Part, Pipeline, Registry, Settings, Split, Task, Watcher};
use crate::verify::{Certificate, Claim};

/// The part of the time limit that a certificate may take. The search needs the rest.
const CERTIFICATE_TIME_SHARE: f64 = 0.5;

/// Makes a certificate if the solver asks for one, and runs `search`, the strategy. Returns the
/// best that either found.
pub(super) fn around(
    options: &Options,
    problem: Problem<'_>,
    budget: &Budget<'_>,
    tally: &Tally<'_>,
    search: impl FnOnce() -> Result<Attainment>,
) -> Result<(Attainment, Option<Box<Certificate>>)> {
    if !options.certify {
        return Ok((search()?, None));
    }
    let (certificate, own) = certify(options, problem, budget, tally)?;
    // A strategy or a stage that the caller chose is never skipped.
    if own.answers(options.target) && options.allows_shortcuts() {
        return Ok((own, Some(Box::new(certificate))));
    }
    let mut attainment = search()?;
    attainment.absorb(own);
    Ok((attainment, Some(Box::new(certificate))))
}

/// A certificate, and the cycles and the bound that were found on the way.
fn certify(
    options: &Options,
    problem: Problem<'_>,
    budget: &Budget<'_>,
    tally: &Tally<'_>,
) -> Result<(Certificate, Attainment)> {
    let registry = Registry::new(builtins::all);
    let pipeline = Pipeline::new(&registry, Strategy::Auto.defaults());
    let (half, is_close) = (budget.share(CERTIFICATE_TIME_SHARE), AtomicBool::new(false));
    let (share, board) = (half.until(&is_close, Interrupted::GapLimit), Board::with_bound(u32::MAX, options.target));
    let watcher = |count: u32, bound| {
        tally.update(count.min(options.target.unwrap_or(count)), bound);
        is_close.fetch_or(options.is_close(count, bound), Ordering::Relaxed);
    };
    let (graph, mut translated) = (problem.graph, None);
    let threads = if options.strategy == Strategy::Quick { 1 } else { options.settings.threads };
    let settings = Settings { threads, ..options.settings };
    let prover = Prover { pipeline: &pipeline, board: &board, watcher: &watcher, settings, share };
    // A packing comes before its proof, even past the certificate's share of the time.
    let certificate = unless_limited(|| {
        if problem.is_plain() {
            let compact = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), budget)?;
            board.adopt(quick_packing(&compact, options.target, budget));
            let kernel = reduce(&compact, Rules::DEGREE, &share)?;
            drop(compact);
            return prover.prove(kernel.taken_vertices().into(), kernel, &|v| v);
        }
        let own @ Translated { network, translation } = &*translated.insert(Translated::of(problem, budget)?);
        board.adopt(own.quick_packing(options.target, budget));
        let kernel = reduce_network(network.clone(), Reducer::new(network), Rules::DEGREE, &mut share.ticker())?;
        prover.prove(kernel.taken_vertices().into(), kernel, &|v| translation.element(v))
    })?;
    // The answer is not held to the memory limit.
    let (certificate, packing) = memory::metered(None, || {
        memory::guard(|| {
            let mut certificate = certificate.unwrap_or_else(|| cover(problem));
            certificate.claim = Claim::of(problem);
            (
                certificate,
                translated.map_or_else(|| board.packing(), |own| board.with_packing(|packing| own.of_input(packing))),
            )
        })
    })?;
    let statistics = Box::new(pipeline.take_statistics());
    let upper_bound = certificate.upper_bound().min(board.upper());
    Ok((certificate, Attainment::new(packing, upper_bound, statistics)))
}

/// What finding the weights of a kernel takes.
struct Prover<'a> {
    pipeline: &'a Pipeline<'a>,
    board: &'a Board<'a>,
    watcher: Watcher<'a>,
    settings: Settings,
    share: Budget<'a>,
}

impl Prover<'_> {
    /// `taken` has a vertex of each cycle that the reduction took. `element` gives the certificate's name for a
    /// vertex of what was reduced.
    fn prove(&self, taken: List<Vertex>, kernel: impl Reduced, element: &dyn Fn(Vertex) -> u32) -> Result<Certificate> {
        Split::solve(kernel, self.board, Some(self.watcher), &self.share, |split, budget| {
            let (mut portfolio, empty) =
                (Portfolio::new(split.parts.len(), self.settings.seed), CompactGraph::from_edges(0, &[]));
            let task = Task::new(self.pipeline, &empty, self.board, budget, self.settings);
            unless_limited(|| find_weights(&task, &split.parts, &mut portfolio))?;
            Ok(memory::metered(None, || weights::certificate(split, &taken, &portfolio, element)))
        })
    }
}

/// Leaves weights for each part in the portfolio: the cheap ones first, then those of the LP.
fn find_weights(task: &Task<'_>, parts: &[Part<'_>], portfolio: &mut Portfolio) -> Result<()> {
    let offer = |index: usize, dual: Dual| {
        portfolio.offer_proof(index, &dual);
        parts[index].board.prove(dual.bound());
    };
    // These prove the bound that each board began with, so no part may go without them.
    (0..parts.len()).for_each(|index| offer(index, Dual::uniform(&parts[index].graph)));
    parallel::for_each(task.settings.threads, parts.len(), &task.budget, |index, budget| {
        budget.check()?;
        let Some(graph) = parts[index].graph.plain() else {
            offer(index, girth_weights(&parts[index].graph, budget)?);
            return Ok(());
        };
        let mut weights = list![0; graph.vertex_count()];
        greedy_feedback_set(graph, budget)?.iter().for_each(|&v| weights[v as usize] = 1);
        offer(index, Dual { denominator: 1, weights, cuts: List::new() });
        Ok::<_, Error>(())
    })?;
    let subjects: List<_> = parts.iter().map(Subject::of).collect();
    run_job(portfolio, Job::Heuristic, &subjects, task)?;
    run_job(portfolio, Job::Certificate, &subjects, task)
}

/// The result of `work`, or `None` if time or memory ended it.
fn unless_limited<T>(work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match memory::guard(work) {
        Ok(Err(Error::Interrupted | Error::OutOfMemory)) | Err(_) => Ok(None),
        Ok(ending) => ending.map(Some),
    }
}

/// The certificate for when there is no time or memory for a kernel: every edge if cycles share none, and
/// otherwise an end of every edge that has one to itself.
fn cover(problem: Problem<'_>) -> Certificate {
    let (graph, mut certificate, mut count) = (problem.graph, Certificate::default(), 0);
    let mut chosen = list![0u64; graph.vertex_count().div_ceil(64) as usize];
    certificate.begin_part(1);
    for (&[u, v], id) in graph.edges().iter().zip(0..) {
        let is_met = [u, v].iter().any(|&end| chosen[end as usize / 64] >> (end % 64) & 1 == 1);
        let end = [v, u].into_iter().find(|&end| !is_met && !problem.shares(end));
        end.inspect(|&end| chosen[end as usize / 64] |= 1 << (end % 64));
        if let Some(element) = end.or(problem.is_by_edges().then_some(id)) {
            certificate.add_weight(element, 1);
            count += 1;
        }
    }
    certificate.claiming(count)
}
