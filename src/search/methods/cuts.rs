//! Rounds of cuts, which try harder while the LP hardly moves. They close graphs whose LP loses a
//! little in many places.

use std::task::{Poll, ready};

use super::simplex::{converge, publish};
use crate::bound::relaxation::Relaxation;
use crate::runtime::Resumable;
use crate::runtime::parallel::lock;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Start, Subject};
use crate::stage::Turn;
use crate::tuning::cuts::{GAP_RANGE, MOST_EFFORT, STALL_GAIN, STALL_GROWTH};

#[derive(Default)]
struct Cutting {
    relaxation: Option<Relaxation>,
    /// The value of the LP before the round in progress.
    before: Option<f64>,
    effort: u32,
    /// The rounds in a row that gained next to nothing.
    stalls: i32,
    /// The work of the round in progress, and of the last.
    work: u64,
    last_work: u64,
}

pub(in crate::search) fn start(_: Start) -> Box<dyn Method> {
    Box::new(Cutting::default())
}

impl Method for Cutting {
    fn outlook(&self, _: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        knowledge.solved.get().map_or(Outlook::Waiting, |solved| {
            let round = if self.last_work == 0 { solved.work } else { self.last_work }.max(self.work);
            Outlook::Expects { cycles: 1.0, work: round as f64 * STALL_GROWTH.powi(self.stalls) }
        })
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        if self.relaxation.is_none() {
            self.relaxation = lock(&knowledge.relaxation).take();
        }
        let (Some(relaxation), Some(solved)) = (&mut self.relaxation, knowledge.solved.get()) else {
            return Poll::Pending;
        };
        if self.before.is_none() {
            self.before = Some(relaxation.master.objective());
            let added = relaxation.cut(self.effort, &mut turn.ticker)?;
            turn.counters.add("cuts", added as u64);
        }
        let ending = converge(relaxation, turn, knowledge);
        self.work += turn.ticker.spent();
        ready!(ending)?;
        publish(relaxation, solved.work, knowledge);
        let before = self.before.take().unwrap_or_default();
        let gap = (before - f64::from(turn.board.goal())).clamp(GAP_RANGE.0, GAP_RANGE.1);
        turn.headway = (before - relaxation.master.objective()).clamp(0.0, f64::from(turn.board.upper()));
        if turn.headway > STALL_GAIN * gap {
            self.stalls = 0;
        } else {
            (self.stalls, self.effort) = (self.stalls.saturating_add(1), (self.effort + 1).min(MOST_EFFORT));
        }
        self.last_work = std::mem::take(&mut self.work).max(turn.graph.size());
        Poll::Pending
    }
}
