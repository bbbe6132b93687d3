//! Rounds the fractional packing of the first-order method, more slowly each time, and anneals the
//! result a little. On large graphs it finds the best packings.

use std::task::{Poll, ready};

use fastrand::Rng;

use crate::bound::first_order::Rounding;
use crate::graph::Packing;
use crate::heuristic::{LocalSearch, merge};
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The part of the way from the count to the fractional packing that it expects to go, and the
/// factor by which each rounding in vain lowers that.
const EXPECTED_GAIN: f64 = 0.3;
const DOUBT: f64 = 0.7;
/// Steps of the first rounding, the factor for each later one, and the most.
const FIRST_STEPS: f64 = 20.0;
const STEP_GROWTH: f64 = 1.6;
const MOST_STEPS: f64 = 1000.0;
/// The work of annealing from the rounded packing, as a part of that of the rounding.
const POLISH: f64 = 0.4;

struct Rounder {
    rng: Rng,
    phase: Phase,
    steps: f64,
    /// The roundings since one last gained a cycle.
    failures: i32,
}

enum Phase {
    Idle,
    Rounding { rounding: Box<Rounding>, work: u64 },
    Polishing { search: Box<LocalSearch>, work_left: u64 },
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Rounder { rng: Rng::with_seed(setup.seed), phase: Phase::Idle, steps: FIRST_STEPS, failures: 0 })
}

impl Method for Rounder {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        knowledge.estimate.get().map_or(Outlook::Waiting, |estimate| Outlook::Expects {
            cycles: EXPECTED_GAIN
                * DOUBT.powi(self.failures)
                * (estimate.value - subject.counted(subject.board.to_beat())),
            work: Rounding::work(&estimate.pool, self.steps as u32) as f64,
        })
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let ending = self.advance(turn, knowledge);
        if turn.cycles_gained > 0 {
            self.failures = 0;
        }
        ending
    }
}

impl Rounder {
    fn advance(&mut self, turn: &mut Turn<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let Some(estimate) = knowledge.estimate.get() else { return Poll::Pending };
        loop {
            match &mut self.phase {
                Phase::Idle => {
                    let softness = if self.failures > 1 { self.rng.f32() } else { 0.0 };
                    let rounding = Box::new(Rounding::new(estimate.pool.clone(), self.steps as u32, softness));
                    turn.ticker.tick(4 * estimate.pool.size())?;
                    self.phase = Phase::Rounding { rounding, work: 0 };
                }
                Phase::Rounding { rounding, work } => {
                    let ending = rounding.run(turn.graph, &mut turn.ticker);
                    *work += turn.ticker.spent();
                    let packing = ready!(ending)?;
                    if turn.graph.values().is_some() {
                        turn.adopt(packing.clone());
                        return self.hand_on(packing, turn, knowledge);
                    }
                    let mut search = Box::new(LocalSearch::apart(turn.graph, &packing, turn.board, self.rng.u64(..)));
                    search.set_prices(&estimate.pool.vertex_prices());
                    self.phase = Phase::Polishing { search, work_left: (POLISH * *work as f64) as u64 };
                }
                Phase::Polishing { search, work_left } => {
                    if turn.drawing_on(work_left, |turn| search.run(turn))?.is_pending() && *work_left > 0 {
                        return Poll::Pending;
                    }
                    let packing = search.recent();
                    let merged = merge(turn.graph.vertex_count(), &turn.board.packing(), &packing, &mut turn.ticker)?;
                    turn.adopt(merged);
                    return self.hand_on(packing, turn, knowledge);
                }
            }
        }
    }

    /// Ends a rounding, and has the annealing go on from its `packing`.
    fn hand_on(&mut self, packing: Packing, turn: &Turn<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        knowledge.hint(turn.graph, packing);
        (self.phase, self.failures) = (Phase::Idle, self.failures.saturating_add(1));
        self.steps = (self.steps * STEP_GROWTH).min(MOST_STEPS);
        Poll::Pending
    }
}
