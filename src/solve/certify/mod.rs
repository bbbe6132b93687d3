//! Makes the certificate of a solve.
//!
//! A search leaves no proof behind, so this is a small solve of its own, with built-in stages alone.
//! It applies only the reductions through which weights lift unchanged, and finds weights for each
//! component of the kernel, the cheap ones first. It packs cycles too, to know when a bound is good
//! enough.
//!
//! It runs before the strategy, so that a long search that is stopped still has a good certificate,
//! and gets half of the time. What it does not use goes to the strategy.

mod proof;
mod steps;

use self::proof::Proof;
use self::steps::STEPS;
use super::progress::Tally;
use super::run::{Findings, is_answered};
use super::{Solver, Strategy, builtins};
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Graph, Packing};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Budget, memory};
use crate::stage::{Pipeline, Registry};
use crate::verify::Certificate;

/// The share of the time limit that the certificate may take.
const TIME_SHARE: f64 = 0.5;

/// Makes a certificate if the solver asks for one, and runs `search`, the strategy. Returns the
/// best that either found.
pub(super) fn around(
    solver: &Solver,
    graph: &Graph,
    budget: &Budget<'_>,
    tally: &Tally<'_>,
    search: impl FnOnce() -> Result<Findings>,
) -> Result<(Findings, Option<Certificate>)> {
    if !solver.certify {
        return Ok((search()?, None));
    }
    let (certificate, own) = certify(solver, graph, budget, tally)?;
    // A strategy or a stage that the caller chose is never skipped.
    if is_answered(&own, solver.target) && solver.strategy == Strategy::Auto && !solver.registry.has_choices() {
        return Ok((own, Some(certificate)));
    }
    let mut findings = search()?;
    if own.packing.len() > findings.packing.len() {
        findings.packing = own.packing;
    }
    if own.upper_bound <= findings.upper_bound {
        findings.upper_bound = own.upper_bound;
        findings.statistics.trusted.clear();
    }
    Ok((findings, Some(certificate)))
}

/// A certificate, and the cycles and the bound that were found on the way.
fn certify(solver: &Solver, graph: &Graph, budget: &Budget<'_>, tally: &Tally<'_>) -> Result<(Certificate, Findings)> {
    let registry = Registry::new(builtins::all);
    let pipeline = Pipeline::new(&registry, Strategy::Auto.defaults());
    let budget = budget.share(TIME_SHARE);
    let proved = unless_limited(|| {
        let compact = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), &budget)?;
        let kernel = reduce(&compact, Rules::DEGREE, &budget)?;
        drop(compact);
        let proof = Proof::new(&kernel, solver.target, tally, &budget)?;
        for (step, share) in STEPS {
            proof.take_step(step, &pipeline, solver.settings, &budget.share(share))?;
        }
        // The answer is not held to the memory limit.
        Ok(memory::metered(None, || (proof.certificate(), proof.packing())))
    })?;
    let (certificate, packing) = match proved {
        Some(proved) => proved,
        None => (memory::metered(None, || memory::guard(|| cover(graph)))?, Packing::new()),
    };
    let (upper_bound, statistics) = (certificate.upper_bound(), pipeline.take_statistics());
    Ok((certificate, Findings { packing, upper_bound, out_of_memory: false, statistics }))
}

/// The result of `work`, or `None` if time or memory ended it.
fn unless_limited<T>(work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match memory::guard(work) {
        Ok(Err(Error::Interrupted | Error::OutOfMemory)) | Err(_) => Ok(None),
        Ok(ending) => ending.map(Some),
    }
}

/// The certificate for when there is no time or memory for a kernel: an end of every edge.
fn cover(graph: &Graph) -> Certificate {
    let (mut certificate, mut count) = (Certificate::default(), 0);
    let mut chosen = list![0u64; graph.vertex_count().div_ceil(64) as usize];
    certificate.begin_part(1);
    for &[u, v] in graph.edges() {
        if [u, v].iter().all(|&end| chosen[end as usize / 64] >> (end % 64) & 1 == 0) {
            chosen[v as usize / 64] |= 1 << (v % 64);
            certificate.add_weight(v, 1);
            count += 1;
        }
    }
    certificate.claiming(count)
}
