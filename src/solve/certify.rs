//! Makes the certificate of a solve, with built-in methods alone.
//!
//! Its pass applies only the rules through which prices lift unchanged, and finds prices for each part, the cheap ones
//! first. It packs cycles too, to know when a bound is good enough. That comes before any other search, so that a long one
//! that is stopped still has a good certificate, and it gets half of the time. It may use all of a work limit: a share of
//! that would let more work give a worse answer.

use super::auto;
use super::driver::Driver;
use crate::bound::girth::girth_prices;
use crate::cycles::dual::Dual;
use crate::error::{Error, Result};
use crate::graph::{Model, Packing, Problem, Vertex};
use crate::reduce::Rules;
use crate::runtime::{List, memory, parallel};
use crate::search::{Job, Portfolio, Subject, run_job};
use crate::stage::{Board, Context, Split};
use crate::verify::{Certificate, Claim};

/// The part of the time limit that a certificate may take. The search needs the rest.
const TIME_SHARE: f64 = 0.5;

/// Leaves a `certificate` unless a limit comes before the kernel. If it `goes_on`, the built-in search then settles the same
/// parts, with all that has been learnt about them.
pub(super) fn run(
    driver: &Driver<'_>,
    board: &Board<'_>,
    known: &Packing,
    goes_on: bool,
    context: &Context<'_>,
    certificate: &mut Option<Certificate>,
) -> Result<()> {
    let half = context.budget.share(TIME_SHARE);
    let ending = memory::guard(|| {
        driver.pass(
            Rules::Certifiable,
            board,
            &if goes_on { *context } else { context.within(&half) },
            |split, context| {
                let mut portfolio = Portfolio::new(split.parts.len(), context.settings.seed);
                portfolio.last_turn_by = half.deadline();
                let mut ending =
                    unless_limited(memory::guard(|| find_prices(driver, split, known, &mut portfolio, &context)));
                portfolio.last_turn_by = None;
                if goes_on && ending.is_ok() {
                    ending = memory::guard(|| {
                        auto::search(driver, split, [&Packing::new(), known], &mut portfolio, &context)
                    })
                    .unwrap_or(Err(Error::OutOfMemory));
                }
                *certificate = Some(memory::metered(None, || lift(split, &portfolio, &driver.model)));
                ending
            },
        )
    });
    if goes_on { ending? } else { unless_limited(ending) }
}

/// Passes on only the errors that do not come from time or memory.
fn unless_limited(ending: Result<Result<()>, memory::OutOfMemory>) -> Result<()> {
    match ending {
        Ok(Err(Error::Interrupted | Error::OutOfMemory)) | Err(_) => Ok(()),
        Ok(ending) => ending,
    }
}

/// Leaves prices for each part in the portfolio: the cheap ones first, then those of the LP.
fn find_prices(
    driver: &Driver<'_>,
    split: &Split<'_>,
    known: &Packing,
    portfolio: &mut Portfolio,
    context: &Context<'_>,
) -> Result<()> {
    let parts = &split.parts;
    let offer = |index: usize, dual: Dual| {
        portfolio.offer_proof(index, &dual);
        parts[index].board.prove(dual.bound());
    };
    // These prove the bound that each board began with, so no part may go without them.
    (0..parts.len()).for_each(|index| offer(index, Dual::uniform(&parts[index].graph)));
    driver.hand_down(known, split, context)?;
    parallel::for_each(context.settings.threads, parts.len(), &context.budget, |index, budget| {
        let part = &parts[index];
        budget.check()?;
        offer(index, girth_prices(&part.graph, budget)?);
        if part.graph.as_compact().is_some() {
            auto::find_feedback_set(part, context.within(budget))?;
        }
        if let Some(set) = part.feedback_set.get() {
            let mut prices = list![0; part.graph.vertex_count()];
            set.iter().for_each(|&v| prices[v as usize] = 1);
            offer(index, Dual::counting(1, prices, List::new()));
        }
        Ok::<_, Error>(())
    })?;
    let subjects: List<_> = parts.iter().map(Subject::of).collect();
    run_job(portfolio, Job::Heuristic, &subjects, context)?;
    run_job(portfolio, Job::Certificate, &subjects, context)
}

/// The first part holds the vertices that count for a whole cycle each: those of the cycles that
/// the reductions took, feedback sets, and components that have no prices. Every other cycle lies
/// over one component, so each of those is a part, and is rounded down by itself.
fn lift(split: &Split<'_>, portfolio: &Portfolio, model: &Model) -> Certificate {
    let (mut certificate, kernel) = (Certificate::default(), &split.kernel);
    let element = |v: Vertex| model.element(kernel.origin(v));
    let is_whole = |dual: &Dual| dual.denominator == 1 && dual.cuts.is_empty();
    let duals: List<_> = (0..split.parts.len()).map(|index| portfolio.proof(index)).collect();
    let mut whole: List<_> = kernel.taken_vertices().iter().map(|&v| (model.element(v), 1)).collect();
    let mut bound = kernel.taken();
    for (part, dual) in split.parts.iter().zip(&duals) {
        let origins = part.vertices.iter().map(|&v| element(v));
        bound += dual.as_deref().map_or(part.vertices.len() as u32, |dual| dual.bound() as u32);
        match dual {
            None => whole.extend(origins.map(|v| (v, 1))),
            Some(dual) if is_whole(dual) => {
                whole.extend(origins.zip(dual.prices.iter().copied()).filter(|&(_, y)| y > 0))
            }
            Some(_) => {}
        }
    }
    if !whole.is_empty() {
        certificate.begin_part(1);
        whole.iter().for_each(|&(v, price)| certificate.add_price(v, price));
    }
    for (part, dual) in split.parts.iter().zip(&duals) {
        let Some(dual) = dual.as_ref().filter(|dual| !is_whole(dual)) else { continue };
        let origin = |v: u32| element(part.vertices[v as usize]);
        certificate.begin_part(dual.denominator);
        for (v, &price) in (0..).zip(&dual.prices).filter(|&(_, &price)| price > 0) {
            certificate.add_price(origin(v), price);
        }
        for (cut, price) in &dual.cuts {
            certificate.add_set(cut.divisor.into(), *price, cut.members.iter().map(|&v| origin(v)));
        }
    }
    certificate.claiming(bound)
}

/// The certificate that was `made`, or else one that needs no kernel. It is not held to the memory limit.
pub(super) fn finish(problem: Problem<'_>, made: Option<Certificate>) -> Result<Box<Certificate>> {
    let finish = || {
        let mut certificate = made.unwrap_or_else(|| cover(problem));
        certificate.claim = Claim::of(problem);
        Box::new(certificate)
    };
    Ok(memory::metered(None, || memory::guard(finish))?)
}

/// For when there is no time or memory for a kernel: every edge if cycles share none, and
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
            certificate.add_price(element, 1);
            count += 1;
        }
    }
    certificate.claiming(count)
}
