//! Dives from the solved LP to a packing. They find the optimum where the LP is nearly whole.

use std::task::{Poll, ready};

use fastrand::Rng;

use crate::bound::master::WHOLE;
use crate::exact::branch_price::dive::Dive;
use crate::heuristic::merge;
use crate::runtime::Resumable;
use crate::search::knowledge::{Knowledge, SolvedLp};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// Dives that are expected before one gains a cycle.
const DIVES_PER_GAIN: f64 = 8.0;
/// Fractional columns for which a dive is expected to cost the work of one more LP.
const COLUMNS_PER_LP: f64 = 200.0;
/// The factor by which the work expected for a gain rises with each dive that gains nothing, and
/// with each cycle by which the best dive has stayed below the count.
const FAILURE_GROWTH: f64 = 2.0;
/// Work for which a dive takes back steps: this, and that of the LP or this part of all dives
/// so far. So dives get more careful as time goes on.
const LEAST_PATIENCE: u64 = 500_000;
const PATIENCE_DIVISOR: u64 = 2;

struct Diving {
    rng: Rng,
    dive: Option<Dive>,
    /// The dives since one last gained a cycle.
    failures: u32,
    /// The most cycles that a dive has found.
    best: Option<u32>,
    work: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Diving { rng: Rng::with_seed(setup.seed), dive: None, failures: 0, best: None, work: 0 })
}

/// The count that a dive aims at.
fn goal(solved: &SolvedLp, upper: u32) -> u32 {
    ((solved.objective + 100.0 * WHOLE) as u32).min(upper)
}

impl Method for Diving {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        knowledge.solved.get().map_or(Outlook::Waiting, |solved| {
            let dive = solved.work as f64 * (1.0 + solved.fractional_columns as f64 / COLUMNS_PER_LP);
            let cycles = goal(&solved, subject.board.upper()).saturating_sub(subject.board.lower());
            let doubts = self.failures + self.best.map_or(0, |best| subject.board.lower().saturating_sub(best));
            let work = DIVES_PER_GAIN * dive.max(self.work as f64) * FAILURE_GROWTH.powi(doubts.min(100) as i32);
            Outlook::Expects { cycles: if self.best.is_some() { cycles.min(1) } else { cycles }.into(), work }
        })
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        if self.dive.is_none()
            && let Some(solved) = knowledge.solved.get()
        {
            let relaxation = solved.warm.copy(turn.graph, self.rng.u64(..), &mut turn.ticker)?;
            let patience = LEAST_PATIENCE + solved.work.max(self.work / PATIENCE_DIVISOR);
            self.dive = Some(Dive::new(relaxation, goal(&solved, turn.board.upper()), patience));
        }
        let Some(dive) = &mut self.dive else { return Poll::Pending };
        let ending = dive.run(turn.graph, &mut turn.ticker);
        self.work += turn.ticker.spent();
        let packing = ready!(ending)?;
        (self.dive, self.failures) = (None, self.failures.saturating_add(1));
        self.best = self.best.max(Some(packing.len() as u32));
        let merged = merge(turn.graph.vertex_count(), &turn.board.packing(), &packing, &mut turn.ticker)?;
        if turn.offer(&merged) {
            self.failures = 0;
            knowledge.hint(merged);
        }
        Poll::Pending
    }
}
