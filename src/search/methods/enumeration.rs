//! Lists the cycles that fit in the gap between the LP and the bound, and searches that list. It
//! settles cages, and partitions into short cycles.

use std::task::{Poll, ready};

use crate::exact::branch_price::cover::{Enumerated, Enumeration};
use crate::runtime::{Resumable, Switch};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Board;
use crate::stage::Turn;

/// Cycles in the list at most, about 50 MB. A longer one is never searched to its end.
const MOST_LISTED: usize = 400_000;
/// The work expected before a listing has begun, in solves of the first LP.
const FIRST_RATIO: f64 = 4.0;
/// The work expected after a listing that is under way, as a multiple of its work so far.
const LISTING_RATIO: f64 = 30.0;
/// However little of the search seems done, it may end within this many times its work so far:
/// without automorphisms, and with them, since they cut the upper levels to a few branches each.
const LUCK: f64 = 1000.0;
const SYMMETRIC_LUCK: f64 = 3.0;
/// Work, a few seconds, with each of which that factor grows by its first value.
const LUCK_FADING: f64 = 1e9;
/// A new list is made when cuts have shrunk the gap by this factor and these cycles, unless the
/// search expects to end within so many times its work.
const NEW_LIST_GAP: f64 = 0.5;
const LEAST_GAP_CHANGE: f64 = 0.01;
const NEAR_RATIO: f64 = 100.0;

#[derive(Default)]
struct Enumerator {
    attempt: Option<Attempt>,
}

/// The search for one number of cycles under one set of prices.
struct Attempt {
    goal: i64,
    /// How far the prices were above the goal.
    gap: f64,
    /// `None` if too many cycles fit in the gap.
    enumeration: Option<Enumeration>,
    work: u64,
}

pub(in crate::search) fn start(_: Setup) -> Box<dyn Method> {
    Box::new(Enumerator::default())
}

impl Attempt {
    fn work_left(&self) -> f64 {
        let Some(enumeration) = &self.enumeration else { return f64::INFINITY };
        let luck = if enumeration.is_symmetric() { SYMMETRIC_LUCK } else { LUCK };
        let luck = luck * (1.0 + self.work as f64 / LUCK_FADING);
        let ratio = enumeration.progress().map_or(LISTING_RATIO, |done| ((1.0 - done) / done).min(luck));
        self.work as f64 * ratio.max(1.0)
    }

    /// A much smaller gap is worth a new list, unless the end is near.
    fn is_current(&self, board: &Board<'_>, knowledge: &Knowledge) -> bool {
        let gap = knowledge.proof.get().map_or(self.gap, |proof| (proof.value() - self.goal as f64).max(0.0));
        let is_near =
            self.enumeration.as_ref().and_then(Enumeration::progress).is_some_and(|done| NEAR_RATIO * done > 1.0);
        self.goal == board.enough() && (is_near || gap > NEW_LIST_GAP * self.gap - LEAST_GAP_CHANGE)
    }
}

impl Method for Enumerator {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let Some(solved) = knowledge.solved.get() else { return Outlook::Waiting };
        match self.attempt.as_ref().filter(|attempt| attempt.is_current(subject.board, knowledge)) {
            Some(attempt) if attempt.enumeration.is_none() => Outlook::Waiting,
            Some(attempt) => Outlook::Expects { cycles: 1.0, work: attempt.work_left() },
            None => Outlook::Expects { cycles: 1.0, work: FIRST_RATIO * solved.work as f64 },
        }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let (goal, Some(proof)) = (turn.board.enough(), knowledge.proof.get()) else { return Poll::Pending };
        if turn.board.is_settled() || goal == 0 {
            return Poll::Ready(Ok(Exhausted));
        }
        self.attempt.take_if(|attempt| !attempt.is_current(turn.board, knowledge));
        let attempt = self.attempt.get_or_insert_with(|| Attempt {
            goal,
            gap: proof.value() - goal as f64,
            enumeration: Some(Enumeration::new(turn.graph, (*proof).clone(), goal, MOST_LISTED)),
            work: 0,
        });
        let Some(enumeration) = &mut attempt.enumeration else { return Poll::Pending };
        let ending = enumeration.run(turn.graph, &mut turn.ticker);
        attempt.work += turn.ticker.spent();
        let ending = ready!(ending)?;
        let (Enumerated::Answer(packing), Some(ended)) = (ending, attempt.enumeration.take()) else {
            return Poll::Pending;
        };
        turn.counters.add("enumerations", 1);
        if let Some(packing) = packing {
            turn.adopt(packing);
            return Poll::Pending;
        }
        if turn.ticker.switches().is_on(Switch::Reasons) {
            knowledge.keep_reasons(ended.into_reasons());
        }
        turn.prove(attempt.goal - 1);
        Poll::Pending
    }
}
