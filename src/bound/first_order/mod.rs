//! The cycle LP without the simplex method, for graphs of any size.
//!
//! Any weights on the vertices under which every cycle weighs 1 add up to a bound. Rounds of two
//! steps look for the least: [`pool`] improves the weights against the cycles known so far, in
//! floating point, and [`pricing`] mends them into a proof, in integers, and hands the cycles that
//! were too light to the pool. So every round ends with a bound, and none rests on convergence.

mod pool;
mod pricing;
mod rounding;

use std::task::{Poll, ready};

pub(crate) use pool::Pool;
use pricing::{DENOMINATOR, Pass};
pub(crate) use rounding::Rounding;

use crate::cycles::fingerprint;
use crate::cycles::weights::Dual;
use crate::graph::{CompactGraph, Packing};
use crate::runtime::{List, Resumable, Table, Ticker};
use crate::tuning::first_order::{
    FINE_TOLERANCE, KEEP_WEIGHT, LEAST_STEPS, NOTICEABLE_GAIN, SOFTENING, SOFTENING_ROUNDS, STALL_ROUNDS, TOLERANCE,
};

/// Every call must be given the same graph.
pub(crate) struct FirstOrder {
    pool: Pool,
    /// The fingerprints of the cycles in the pool. A collision can cost it a cycle, but never a wrong bound.
    known: Table<u64, ()>,
    phase: Phase,
    rounds: u32,
    /// The last round that lowered the bound by a noticeable amount, and the bound that it reached.
    last_gain: (u32, f64),
    /// The best bound so far, before rounding.
    bound: f64,
    /// The size of the largest fractional packing seen.
    fractional: f64,
}

enum Phase {
    Sweeping { steps_left: u64 },
    Pricing { pass: Pass, work: u64 },
}

impl FirstOrder {
    pub(crate) fn new(graph: &CompactGraph, start: &Packing) -> Self {
        Self {
            pool: Pool::new(graph.vertex_count(), start),
            known: Table::new(),
            phase: Phase::Sweeping { steps_left: 1 },
            rounds: 0,
            last_gain: (0, f64::INFINITY),
            bound: graph.vertex_count() as f64,
            fractional: 0.0,
        }
    }

    /// The latest estimate of the LP's solution and duals.
    pub(crate) fn pool(&self) -> &Pool {
        &self.pool
    }

    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    /// The value of the LP is at least this.
    pub(crate) fn fractional(&self) -> f64 {
        self.fractional
    }

    /// By what share the bound may still exceed the value of the LP.
    pub(crate) fn relative_gap(&self) -> f64 {
        1.0 - self.fractional / self.bound.max(f64::MIN_POSITIVE)
    }

    /// Whether more work can bring the bound `upper` down by little or nothing.
    pub(crate) fn has_converged(&self, upper: u32) -> bool {
        let slack = f64::from(upper) - self.fractional;
        // The values can swing for ever about weights that have long been right.
        let stalled = self.rounds > 2 * self.last_gain.0 + STALL_ROUNDS;
        slack <= 0.0 || stalled || self.relative_gap() < if slack < 1.0 { FINE_TOLERANCE } else { TOLERANCE }
    }

    /// Goes on to the end of a round, and returns its weights if they prove the best bound so far.
    pub(crate) fn round(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Resumable<Option<Dual>> {
        let (pool, known) = (&mut self.pool, &mut self.known);
        loop {
            match &mut self.phase {
                Phase::Sweeping { steps_left } => {
                    pool.sweep(0.0, ticker)?;
                    pool.sweep(0.0, ticker)?;
                    if *steps_left > 0 {
                        *steps_left -= 1;
                        pool.advance();
                        ticker.tick(1 + graph.vertex_count() / 2)?;
                    } else {
                        self.fractional = self.fractional.max(pool.feasible_value(ticker)?);
                        pool.prune(KEEP_WEIGHT, |cycle| _ = known.remove(&fingerprint(cycle)));
                        ticker.tick(4 * graph.vertex_count())?;
                        self.phase = Phase::Pricing { pass: Pass::new(graph, pool.weights()), work: 0 };
                    }
                    ready!(ticker.pause_point());
                }
                Phase::Pricing { pass, work } => {
                    let began = ticker.spent();
                    let ending = pass.run(graph, ticker, |cycle| {
                        if known.insert(fingerprint(cycle), ()).is_none() {
                            pool.add(cycle, 0.0);
                        }
                    });
                    *work += ticker.spent() - began;
                    ready!(ending)?;
                    let weights = graph.vertices().map(|v| pass.weight(v).into()).collect();
                    let (dual, work) = (Dual { denominator: DENOMINATOR.into(), weights, cuts: List::new() }, *work);
                    return Poll::Ready(Ok(self.end_round(dual, work)));
                }
            }
        }
    }

    fn end_round(&mut self, dual: Dual, pricing_work: u64) -> Option<Dual> {
        let value = dual.value();
        if value < self.last_gain.1 * (1.0 - NOTICEABLE_GAIN) {
            self.last_gain = (self.rounds, value);
        }
        self.rounds += 1;
        if self.rounds <= SOFTENING_ROUNDS {
            self.pool.scale_stiffness(SOFTENING);
        }
        // Sweeps get the work that pricing took. Early on the pool lacks too much for many.
        let steps = pricing_work / (2 * self.pool.size() as u64 + 1);
        self.phase = Phase::Sweeping { steps_left: steps.clamp(LEAST_STEPS, LEAST_STEPS + u64::from(self.rounds / 2)) };
        let is_best = value < self.bound;
        self.bound = self.bound.min(value);
        is_best.then_some(dual)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Sample, brute_force, compact, generate, with_pauses};

    /// The method after some rounds, and its best proof.
    fn after_rounds(graph: &CompactGraph, rounds: u32) -> (FirstOrder, Option<Dual>) {
        let (mut method, mut rng) = (FirstOrder::new(graph, &Packing::new()), fastrand::Rng::with_seed(1));
        let proofs =
            (0..rounds).filter_map(|_| with_pauses(&mut rng, 200, |ticker| method.round(graph, ticker)).unwrap());
        let best = proofs.last();
        (method, best)
    }

    fn bound(sample: &Sample) -> u32 {
        let (method, proof) = after_rounds(&compact(sample), 300);
        let bound = proof.unwrap().bound();
        assert!(method.has_converged(bound), "{sample:?}");
        bound
    }

    /// The least weight of a set of vertices that holds a cycle.
    fn lightest_by_trial(graph: &CompactGraph, weights: &[u64]) -> u64 {
        let sets = (0..1u32 << weights.len()).filter(|set| {
            let outside: Vec<_> = graph.vertices().filter(|v| set >> v & 1 == 0).collect();
            crate::stage::check::feedback_set(graph, &outside).is_err()
        });
        let weigh = |set: u32| (0..).zip(weights).map(|(v, &weight)| u64::from(set >> v & 1) * weight).sum();
        sets.map(weigh).min().unwrap_or(u64::MAX)
    }

    #[test]
    fn every_round_ends_with_a_proof() {
        let mut tight = 0;
        for (sample, rounds) in generate::multigraphs(6, 300, 8).zip([1, 3, 60].into_iter().cycle()) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let (method, proof) = after_rounds(&graph, rounds);
            method.pool.cycles().for_each(|(cycle, _)| brute_force::assert_packing(&sample, [cycle]));
            let Some(proof) = proof else { continue };
            assert!(lightest_by_trial(&graph, &proof.weights) >= proof.denominator, "{sample:?}");
            assert!(proof.bound() >= maximum, "{sample:?}");
            tight += usize::from(proof.bound() == maximum);
        }
        assert!(tight > 150, "{tight}");
    }

    #[test]
    fn the_bound_reaches_that_of_the_lp() {
        assert_eq!(bound(&generate::complete(20)), 6);
        assert_eq!(bound(&generate::grid(8, 12)), 24);
        assert_eq!(bound(&generate::wheel(60, 5)), 5);
        assert_eq!(bound(&generate::petersen(5, 2)), 2);
    }
}
