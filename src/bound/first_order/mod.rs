//! The cycle LP without the simplex method, for graphs of any size.
//!
//! Any weights on the vertices under which every cycle weighs 1 add up to a bound. Rounds of two
//! steps look for the least: [`pool`] improves the weights against the cycles known so far, in
//! floating point, and [`pricing`] mends them into a proof, in integers, and hands the cycles that
//! were too light to the pool. So every round ends with a bound, and none rests on convergence.

mod pool;
mod pricing;
mod rounding;

use pool::Pool;
pub(crate) use pricing::DENOMINATOR;
use pricing::Pricing;

use crate::cycles::fingerprint;
use crate::graph::{CompactGraph, Packing};
use crate::runtime::{Interrupted, List, Table, Ticker};
use crate::stage::Task;

/// Cycles without value stay in the pool up to this weight.
const KEEP_WEIGHT: f32 = 1.1;

/// The method has converged when its bound is within this share of a fractional packing.
const TOLERANCE: f64 = 2e-4;

/// A run that can be left and resumed. Every call must be given the same graph.
pub(crate) struct FirstOrder {
    pool: Pool,
    /// The fingerprints of the cycles in the pool. A collision can cost it a cycle, but never a wrong bound.
    known: Table<u64, ()>,
    phase: Phase,
    rounds: u32,
    /// The last round that lowered the bound by a noticeable amount, and the total that it reached.
    last_gain: (u32, u64),
    weights: List<f64>,
    proof: List<u32>,
    proof_total: u64,
    /// The size of the largest fractional packing seen.
    fractional: f64,
}

enum Phase {
    Fresh,
    Sweeping { steps_left: u64 },
    Pricing { pass: Pricing, work: u64 },
}

impl FirstOrder {
    pub(crate) fn new(graph: &CompactGraph) -> Self {
        let count = graph.vertex_count();
        Self {
            pool: Pool::new(0, &Packing::new()),
            known: Table::new(),
            phase: Phase::Fresh,
            rounds: 0,
            last_gain: (0, u64::MAX),
            weights: list![0.25; count],
            proof: list![DENOMINATOR; count],
            proof_total: count as u64 * u64::from(DENOMINATOR),
            fractional: 0.0,
        }
    }

    /// The latest estimate of the LP's duals.
    pub(crate) fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The weights behind the best bound so far. Every cycle weighs at least [`DENOMINATOR`].
    pub(crate) fn proof(&self) -> &[u32] {
        &self.proof
    }

    /// By what share the bound may still exceed the value of the LP.
    pub(crate) fn relative_gap(&self) -> f64 {
        1.0 - self.fractional * f64::from(DENOMINATOR) / self.proof_total.max(1) as f64
    }

    /// Whether more work can bring the bound on the board down by little or nothing.
    pub(crate) fn has_converged(&self, task: &Task<'_>) -> bool {
        let slack = f64::from(task.board.upper()) - self.fractional;
        // The values can swing for ever about weights that have long been right.
        let stalled = self.rounds > 2 * self.last_gain.0 + 30;
        // If a little more would take one off the bound, it is worth the work.
        let tolerance = if slack < 1.0 { TOLERANCE / 100.0 } else { TOLERANCE };
        slack <= 0.0 || stalled || self.relative_gap() < tolerance
    }

    /// Works for about `work` steps, and posts its bounds to the board. The first call starts from
    /// the packing there.
    pub(crate) fn run(&mut self, task: &Task<'_>, work: u64) {
        let budget = task.board.within(&task.budget);
        let mut ticker = budget.ticker();
        while ticker.spent() < work && !budget.expired() && self.advance(task, work, &mut ticker).is_ok() {}
    }

    fn advance(&mut self, task: &Task<'_>, until: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (graph, pool, known) = (task.graph, &mut self.pool, &mut self.known);
        match &mut self.phase {
            Phase::Fresh => {
                *pool = Pool::new(graph.vertex_count(), &task.board.packing());
                self.phase = Phase::Sweeping { steps_left: 1 };
            }
            Phase::Sweeping { steps_left } => {
                pool.sweep(0.0, ticker)?;
                pool.sweep(0.0, ticker)?;
                if *steps_left > 0 {
                    *steps_left -= 1;
                    pool.advance();
                    return ticker.tick(1 + graph.vertex_count() / 2);
                }
                self.fractional = self.fractional.max(pool.feasible_value(ticker)?);
                pool.prune(KEEP_WEIGHT, |cycle| _ = known.remove(&fingerprint(cycle)));
                task.budget.check()?;
                self.weights.iter_mut().zip(pool.weights()).for_each(|(slot, weight)| *slot = weight.into());
                self.phase = Phase::Pricing { pass: Pricing::new(graph, pool.weights()), work: 0 };
                ticker.tick(4 * graph.vertex_count())?;
            }
            Phase::Pricing { pass, work } => {
                let began = ticker.spent();
                let complete = pass.run(graph, until, ticker, |cycle| {
                    if known.insert(fingerprint(cycle), ()).is_none() {
                        pool.add(cycle, 0.0);
                    }
                })?;
                *work += ticker.spent() - began;
                if complete {
                    let total = graph.vertices().map(|v| u64::from(pass.weight(v))).sum();
                    if total < self.proof_total {
                        self.proof_total = total;
                        graph.vertices().for_each(|v| self.proof[v as usize] = pass.weight(v));
                        task.board.prove((total / u64::from(DENOMINATOR)) as u32);
                    }
                    if total < self.last_gain.1 - self.last_gain.1 / 20_000 {
                        self.last_gain = (self.rounds, total);
                    }
                    // Sweeps get the work that pricing took. Early on the pool lacks too much for many.
                    self.rounds += 1;
                    let steps_left = (*work / (2 * pool.size() as u64 + 1)).clamp(2, u64::from(2 + self.rounds / 2));
                    if self.rounds <= 64 {
                        pool.scale_stiffness(0.98);
                    }
                    self.phase = Phase::Sweeping { steps_left };
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Sample, brute_force, compact, generate, with_task};

    fn bound(sample: &Sample) -> u32 {
        let graph = compact(sample);
        with_task(&graph, None, |task| {
            let mut method = FirstOrder::new(&graph);
            for _ in 0..200 {
                method.run(&task, 20 * graph.targets().len() as u64);
            }
            assert!(method.has_converged(&task), "{sample:?}");
            task.board.upper()
        })
    }

    /// The least weight of a set of vertices that holds a cycle.
    fn lightest_by_trial(graph: &CompactGraph, weights: &[u32]) -> u64 {
        let sets = (0..1u32 << weights.len()).filter(|set| {
            let outside: Vec<_> = graph.vertices().filter(|v| set >> v & 1 == 0).collect();
            crate::stage::check::feedback_set(graph, &outside).is_err()
        });
        let weigh = |set: u32| (0..).zip(weights).map(|(v, &weight)| u64::from((set >> v & 1) * weight)).sum();
        sets.map(weigh).min().unwrap_or(u64::MAX)
    }

    #[test]
    fn every_round_ends_with_a_proof() {
        let mut tight = 0;
        for (sample, work) in generate::multigraphs(6, 300, 8).zip([300, 1000, 30_000].into_iter().cycle()) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            with_task(&graph, None, |task| {
                let mut method = FirstOrder::new(&graph);
                (0..10).for_each(|_| method.run(&task, work / 10));
                assert!(lightest_by_trial(&graph, method.proof()) >= DENOMINATOR.into(), "{sample:?}");
                method.pool.cycles().for_each(|(cycle, _)| brute_force::assert_packing(&sample, [cycle]));
                assert!(task.board.upper() >= maximum, "{sample:?}");
                tight += usize::from(task.board.upper() == maximum);
            });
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
