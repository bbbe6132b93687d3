//! Rounds of cuts, which try harder while the LP hardly moves. They close graphs whose LP loses a
//! little in many places.

use std::sync::Arc;
use std::task::{Poll, ready};

use super::simplex::{converge, publish};
use crate::bound::relaxation::Relaxation;
use crate::bound::separation::MOST_EFFORT;
use crate::runtime::parallel::lock;
use crate::runtime::{Resumable, Switch};
use crate::search::knowledge::{Estimate, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The effort after the first stall. Each further one raises it.
const STALLED_EFFORT: u32 = 2;
/// Stalls in a row after which a certificate is left as it is: some at the highest effort.
const MOST_STALLS: u32 = 8;
/// A round stalls if the LP falls by less than this part of its excess over the goal, which
/// counts as within this range of cycles.
const STALL_GAIN: f64 = 0.03;
const GAP_RANGE: (f64, f64) = (0.2, 1.0);
/// Cycles that the first round is expected to gain. Round r is expected to gain at least 1/r² of
/// that, since a degenerate LP can stand still for some rounds and then fall.
const FIRST_GAIN: f64 = 0.7;
/// Rounds for which the first pace is expected to last.
const FIRST_ROUNDS: f64 = 10.0;
/// Cycles by which the cuts of the first-order method must lower the LP to be taken over. Large
/// sets get in the way of elimination.
const LEAST_IMPORT_GAIN: f64 = 1.0;

#[derive(Default)]
struct Cutting {
    relaxation: Option<Relaxation>,
    /// The last estimate whose cuts it has taken over.
    estimate: Option<Arc<Estimate>>,
    /// The value of the LP before the round in progress.
    before: Option<f64>,
    effort: u32,
    rounds: u32,
    /// The rounds in a row that gained next to nothing.
    stalls: u32,
    /// Whether the job waits for this method, which must then give up at some point, unless a search for reasons follows.
    leads: bool,
    /// What recent rounds took off the LP's value, in cycles for each.
    pace: f64,
    /// The work of the round in progress, and of the last.
    work: u64,
    last_work: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Cutting { leads: setup.leads, ..Cutting::default() })
}

impl Method for Cutting {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        knowledge.solved.get().map_or(Outlook::Waiting, |solved| {
            let round = self.work.max(if self.last_work == 0 { solved.work } else { self.last_work }) as f64;
            // With values, no round ends the search before it has come down to the best packing.
            let aim =
                if subject.graph.values().is_some() { subject.board.least_gain() } else { subject.board.enough() };
            let pace = self.pace.max(subject.grain() * FIRST_GAIN / f64::from(self.rounds + 1).powi(2));
            // The cuts of a better proof are taken over in one round.
            let start = knowledge.proof.get().map_or(f64::MAX, |proof| proof.value()).min(solved.objective);
            let distance = start - subject.counted(aim);
            // The pace falls as the rounds go on, so what takes more of them than there have been takes far more.
            let rounds = distance / pace;
            let rounds = rounds * (rounds / (f64::from(self.rounds) + FIRST_ROUNDS)).max(1.0);
            Outlook::Expects { cycles: pace.max(1.0), work: round * rounds.max(1.0) }
        })
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        if self.relaxation.is_none() {
            self.relaxation = lock(&knowledge.relaxation).take();
        }
        let (Some(relaxation), Some(solved)) = (&mut self.relaxation, knowledge.solved.get()) else {
            return Poll::Pending;
        };
        if self.before.is_none() {
            self.before = Some(relaxation.master.objective());
            let added = relaxation.cut(turn.graph, self.effort, &mut turn.ticker)?;
            let is_behind =
                knowledge.proof.get().is_some_and(|proof| proof.value() < solved.objective - LEAST_IMPORT_GAIN);
            if let Some(estimate) = knowledge.estimate.newer_than(&self.estimate).filter(|_| is_behind) {
                let (pool, known) = (&self.estimate.insert(estimate).pool, relaxation.master.cuts());
                relaxation
                    .add_cuts(pool.cuts().map(|(cut, _)| cut).filter(|cut| !known.contains(cut)).cloned().collect());
                relaxation.master.add_columns(pool.used());
            }
            turn.counters.add("cuts", added as u64);
        }
        let ending = converge(relaxation, turn, knowledge);
        self.work += turn.ticker.spent();
        ready!(ending)?;
        publish(relaxation, solved.work, knowledge);
        let before = self.before.take().unwrap_or_default();
        let gap = (before - subject.counted(turn.board.least_gain())).clamp(subject.grain() * GAP_RANGE.0, GAP_RANGE.1);
        let gain = (before - relaxation.master.objective()).clamp(0.0, subject.upper().abs());
        (self.rounds, self.pace) = (self.rounds.saturating_add(1), self.pace.midpoint(gain));
        self.stalls = if gain > STALL_GAIN * gap { 0 } else { self.stalls.saturating_add(1) };
        if self.stalls > 0 {
            self.effort = (self.effort + 1).clamp(STALLED_EFFORT, MOST_EFFORT);
        }
        self.last_work = std::mem::take(&mut self.work).max(turn.graph.size());
        let is_last = self.leads && !turn.ticker.switches().is_on(Switch::Reasons);
        if is_last && self.stalls >= MOST_STALLS { Poll::Ready(Ok(Exhausted)) } else { Poll::Pending }
    }
}
