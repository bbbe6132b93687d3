//! The cycle LP without the simplex method, for graphs of any size.
//!
//! Any prices on the vertices under which every cycle costs 1 add up to a bound. Rounds of two
//! steps look for the least: [`pool`] improves the prices against the cycles known so far, in
//! floating point, and [`pricing`] mends them into a proof, in integers, and hands the cycles that
//! were too cheap to the pool. So every round ends with a bound, and none rests on convergence.
//! Once the LP is nearly solved, cuts are added now and then.

mod clusters;
mod core;
mod pool;
mod pricing;
mod rounding;

use std::task::{Poll, ready};

use clusters::Clusters;
use fastrand::Rng;
pub(crate) use pool::Pool;
use pricing::Pass;
pub(crate) use rounding::Rounding;

use super::growth::Growth;
use super::separation::separate;
use crate::cycles::column_fingerprint;
use crate::cycles::dual::{Cut, Dual};
use crate::graph::{Network, Packing};
use crate::runtime::{Interrupted, List, Resumable, Switch, Table, Ticker};

/// Parts of the bound within which it has converged: as a rule, and if a little more would take
/// a cycle off the bound.
const TOLERANCE: f64 = 2e-4;
const FINE_TOLERANCE: f64 = 2e-6;
/// It has stalled when this many rounds, and as many as came before, have not lowered the
/// bound by this part.
const STALL_ROUNDS: u32 = 30;
const NOTICEABLE_GAIN: f64 = 5e-5;
/// The price above its worth up to which a cycle without value stays in the pool, since it may soon be needed.
const KEEP_EXCESS: f32 = 0.1;
/// While the bound is far off, pricing takes no price to be below this part of the way from the
/// fractional packing to the bound, spread over all vertices. Wide regions of price 0 would
/// make every search cover the graph, and its cycles long and useless.
const FLOOR_SHARE: f64 = 0.5;
/// Moves of the anchors in a round at least, so that new cycles get a value before pricing.
const LEAST_STEPS: u64 = 2;
/// The core is left once its bound exceeds the fractional packing by less than this part of what the true bound does.
const CORE_EXCESS: f64 = 0.2;
/// Moves of the anchors after new cuts, which have no price yet.
const STEPS_AFTER_CUTS: u64 = 13;
/// A factor on the stiffness in each of so many first rounds, which steadies the prices.
const SOFTENING: f32 = 0.98;
const SOFTENING_ROUNDS: u32 = 64;
/// The part of the bound that the fractional packing must come within before cuts are sought,
/// and the rounds between two searches. Before that, violations are mostly overloads.
const CUTTING_GAP: f64 = 0.012;
const PERIOD: u32 = 8;
/// Later, the rounds between two searches are this part of all so far, as new cuts get rare.
const PERIODS_PER_DOUBLING: u32 = 4;
/// The value below which elimination ignores a cycle. Many have next to none.
const LEAST_VALUE: f64 = 0.015;
/// A search is a lull if it adds no more than this part to the cuts that have a price. Each lull raises the effort of
/// elimination, up to the last, and after so many the method ends when it has converged.
const LULL_SHARE: f64 = 0.035;
const LAST_EFFORT: u32 = 2;
const MOST_LULLS: u32 = 8;

/// Every call must be given the same graph, which has no floors, and no loop if only cycles count.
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
    clusters: Option<Clusters>,
    /// The round from which cuts are sought again, or `u32::MAX` for never.
    next_cuts: u32,
    /// The searches for cuts that have found few.
    lulls: u32,
}

enum Phase {
    Sweeping {
        steps_left: u64,
    },
    Pricing(Pass),
    /// If it finds nothing and `is_last`, the method is done.
    Cutting {
        growth: Box<Growth>,
        is_last: bool,
    },
    Done,
}

impl FirstOrder {
    /// `known` holds for every cycle.
    pub(crate) fn new(graph: &Network, start: &Packing, known: &Dual) -> Self {
        Self {
            pool: Pool::new(graph, start, known),
            known: Table::new(),
            phase: Phase::Sweeping { steps_left: 1 },
            rounds: 0,
            last_gain: (0, f64::INFINITY),
            bound: if known.scale.is_some() { known.value() } else { graph.vertex_count() as f64 },
            fractional: 0.0,
            clusters: None,
            next_cuts: 0,
            lulls: 0,
        }
    }

    /// One that solves the LP as it is.
    pub(crate) fn without_cuts(self) -> Self {
        Self { next_cuts: u32::MAX, ..self }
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

    /// Whether more work can bring the bound down by little or nothing.
    pub(crate) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// Whether that is so for the bound `upper` unless there are new cuts.
    fn has_converged(&self, upper: f64) -> bool {
        let slack = upper - self.fractional;
        let is_close = self.relative_gap() < CUTTING_GAP;
        slack <= 0.0 && is_close || self.relative_gap() < if slack < 1.0 { FINE_TOLERANCE } else { TOLERANCE }
    }

    /// Goes on to the end of a round, and returns its prices if they prove the best bound so far.
    /// `upper` is the best bound that any method has.
    pub(crate) fn round(&mut self, graph: &Network, upper: f64, ticker: &mut Ticker<'_>) -> Resumable<Option<Dual>> {
        loop {
            let (pool, known) = (&mut self.pool, &mut self.known);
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
                        pool.prune(KEEP_EXCESS, |cycle| _ = known.remove(&column_fingerprint(cycle)));
                        ticker.tick(4 * graph.vertex_count())?;
                        let floor = (FLOOR_SHARE * (self.bound - self.fractional)).min(self.fractional);
                        let floor = (floor / graph.vertex_count() as f64) as f32;
                        let pass = Pass::new(graph, pool, floor);
                        self.phase = Phase::Pricing(pass);
                    }
                    ready!(ticker.pause_point());
                }
                Phase::Pricing(pass) => {
                    let (dual, work) = (ready!(pass.run(graph, (pool, known), ticker))?, pass.work());
                    if pool.is_overcut {
                        self.phase = Phase::Done;
                        continue;
                    }
                    if pass.is_whole() {
                        return Poll::Ready(Ok(self.end_round(dual, upper, work)));
                    }
                    let excess = |bound: f64| bound - self.fractional;
                    if dual.is_some_and(|dual| excess(dual.value()) < CORE_EXCESS * excess(self.bound)) {
                        pool.core.spend(u64::MAX);
                    }
                    self.sweep_for(work);
                }
                &mut Phase::Cutting { ref mut growth, is_last } => {
                    let cuts = ready!(growth.run(ticker))?;
                    let added = self.add_cuts(graph, cuts, ticker)?;
                    let is_done = is_last && self.lulls > if added == 0 { LAST_EFFORT } else { MOST_LULLS };
                    self.phase = if is_done { Phase::Done } else { Phase::Sweeping { steps_left: STEPS_AFTER_CUTS } };
                }
                Phase::Done => return Poll::Ready(Ok(None)),
            }
        }
    }

    /// Adds the cuts that growth has found, and those on clusters. The LP is then a new one.
    fn add_cuts(
        &mut self,
        graph: &Network,
        mut cuts: List<Cut>,
        ticker: &mut Ticker<'_>,
    ) -> Result<usize, Interrupted> {
        if ticker.switches().is_on(Switch::Clusters) {
            let clusters = match &mut self.clusters {
                Some(clusters) => clusters,
                none => none.insert(Clusters::of(graph.compact(), ticker)?),
            };
            cuts.extend(clusters.violated(&self.pool, ticker)?);
        }
        let used = || self.pool.cycles().filter(|&(_, value)| value > 0.0).map(|(cycle, value)| (cycle, value.into()));
        if self.pool.scale().is_none() {
            cuts.extend(super::stars::violated_stars(graph, used, ticker)?);
        }
        if ticker.switches().is_on(Switch::Elimination) {
            let prices: List<f64> = self.pool.prices().map(f64::from).collect();
            let fractional = used().filter(|&(_, value)| value > LEAST_VALUE && value < 1.0 - LEAST_VALUE);
            let effort = self.lulls.min(LAST_EFFORT);
            cuts.extend(separate(fractional, &prices, effort, &mut Rng::with_seed(self.rounds.into()), ticker)?);
        }
        let added = self.pool.add_cuts(cuts);
        self.lulls += u32::from(added as f64 <= LULL_SHARE * self.pool.cuts().count() as f64);
        self.next_cuts = self.rounds + PERIOD.max(self.rounds / PERIODS_PER_DOUBLING);
        if added > 0 {
            ticker.tick(4 * self.pool.size())?;
            self.fractional = self.pool.feasible_value(ticker)?;
        }
        Ok(added)
    }

    fn end_round(&mut self, dual: Option<Dual>, upper: f64, pricing_work: u64) -> Option<Dual> {
        let value = dual.as_ref().map_or(f64::INFINITY, Dual::value);
        if value < self.last_gain.1 * (1.0 - NOTICEABLE_GAIN) {
            self.last_gain = (self.rounds, value);
        }
        self.rounds += 1;
        if self.rounds <= SOFTENING_ROUNDS {
            self.pool.scale_stiffness(SOFTENING);
        }
        let is_best = value < self.bound;
        self.bound = self.bound.min(value);
        let is_last = self.has_converged(upper);
        // The values can swing for ever about prices that have long been right.
        if self.rounds > 2 * self.last_gain.0 + STALL_ROUNDS || is_last && self.next_cuts == u32::MAX {
            self.phase = Phase::Done;
        } else if is_last || self.rounds >= self.next_cuts && self.relative_gap() < CUTTING_GAP {
            let growth = Box::new(Growth::new(self.pool.vertex_count(), self.pool.cycles()));
            self.phase = Phase::Cutting { growth, is_last };
        } else {
            self.sweep_for(pricing_work);
        }
        dual.filter(|_| is_best)
    }

    /// Sweeps get the work that pricing took. Early on the pool lacks too much for many.
    fn sweep_for(&mut self, pricing_work: u64) {
        let steps = pricing_work / (2 * self.pool.size() as u64 + 1);
        let most = LEAST_STEPS + u64::from(self.rounds / 2);
        self.phase = Phase::Sweeping { steps_left: steps.clamp(LEAST_STEPS, most) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cycles::slow::{cyclic_sets, loop_free, price_of};
    use crate::runtime::{Budget, Switches, unpaused};
    use crate::testing::{Sample, brute_force, compact, generate, with_pauses};

    /// The method after some rounds, and its best proof.
    fn after_rounds(graph: &Network, rounds: u32) -> (FirstOrder, Option<Dual>) {
        let (mut method, mut rng) =
            (FirstOrder::new(graph, &Packing::new(), &Dual::uniform(graph)), fastrand::Rng::with_seed(1));
        let proofs = (0..rounds).filter_map(|_| {
            with_pauses(&mut rng, 200, |ticker| method.round(graph, graph.vertex_count() as f64, ticker)).unwrap()
        });
        let best = proofs.last();
        (method, best)
    }

    fn bound(sample: &Sample) -> u32 {
        let (method, proof) = after_rounds(&compact(sample), 300);
        let bound = proof.unwrap().bound() as u32;
        assert!(method.is_done(), "{sample:?}");
        bound
    }

    #[test]
    fn every_round_ends_with_a_proof() {
        let (mut tight, mut with_cuts) = (0, 0);
        for (sample, rounds) in generate::multigraphs(6, 300, 9).map(loop_free).zip([1, 3, 60].into_iter().cycle()) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let (method, proof) = after_rounds(&graph, rounds);
            method.pool.cycles().for_each(|(cycle, _)| brute_force::assert_packing(&sample, [cycle]));
            let Some(proof) = proof else { continue };
            assert!(cyclic_sets(&sample).all(|set| price_of(&proof, &set) >= proof.denominator), "{sample:?}");
            with_cuts += usize::from(!proof.cuts.is_empty());
            assert!(proof.bound() >= maximum.into(), "{sample:?}");
            tight += usize::from(proof.bound() == i64::from(maximum));
        }
        assert!(tight > 150 && with_cuts > 10, "{tight} {with_cuts}");
    }

    #[test]
    fn cuts_close_a_ring_of_cliques() {
        // Growth finds the smaller cliques, and only the clusters have the larger.
        for (size, triangles) in [(8, 2), (26, 8)] {
            let mut ring = generate::simple(10 * size, |u, v| u / size == v / size);
            ring.edges.extend((0..10).map(|clique| (size * clique, (size * clique + size + 1) % (10 * size))));
            // One more cycle goes around the ring.
            assert_eq!(bound(&ring), 10 * triangles + 1);
        }
    }

    #[test]
    fn a_pass_that_runs_out_of_patience_proves_nothing() {
        let graph = compact(&generate::complete(8));
        let (mut method, _) = after_rounds(&graph, 300);
        let hasty = Switches::DEFAULT.with(Switch::PricingPatience, 1);
        let budget = Budget::UNLIMITED.with_switches(&hasty);
        assert!(method.pool.cuts().count() > 0 && !method.pool.is_overcut);
        (method.pool.pass_work, method.bound, method.phase) = (0, 8.0, Phase::Sweeping { steps_left: 1 });
        assert!(unpaused(method.round(&graph, 8.0, &mut budget.ticker())).unwrap().is_none());
        assert!(method.pool.is_overcut && method.is_done());
    }

    #[test]
    fn the_bound_reaches_that_of_the_lp() {
        assert_eq!(bound(&generate::complete(20)), 6);
        assert_eq!(bound(&generate::grid(8, 12)), 24);
        assert_eq!(bound(&generate::wheel(60, 5)), 5);
        assert_eq!(bound(&generate::petersen(5, 2)), 2);
    }
}
