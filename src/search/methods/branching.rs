//! Branch and price from the solved LP. It settles every graph, in time. All copies of this method
//! work on one tree.

use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Poll, ready};

use crate::exact::branch_price::tree::Tree;
use crate::runtime::{Interrupted, List, Resumable, Switch, memory, mix};
use crate::search::knowledge::{Attempt, Knowledge, SolvedLp};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The work expected of a tree at least, in solves of the first LP.
const LEAST_NODES: f64 = 30.0;
/// The work left, as a multiple of the work so far, is this factor times this power of the odds
/// against a leaf being done. Later parts of a tree cost less, since it begins with the larger sides.
const LATER_COST: f64 = 0.6;
const LATER_EXPONENT: f64 = 0.7;
/// However little of the tree seems done, it may end within this many times its work so far.
const LUCK: f64 = 10.0;
/// A tree starts over if less than this part of it seems done once it has had this many times the
/// work of the trees before it.
const RESTART_PROGRESS: f64 = 0.02;
const RESTART_GROWTH: f64 = 1.0;

struct Branching {
    setup: Setup,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Branching { setup })
}

impl Method for Branching {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let Some(solved) = knowledge.solved.get() else { return Outlook::Waiting };
        // The gap is more than a cycle if another method has a better bound, which the tree must reach first.
        let gap = solved.objective - f64::from(subject.board.enough());
        let least = LEAST_NODES * solved.work as f64 * gap.max(1.0).powi(2);
        match knowledge.attempt.get().filter(|attempt| attempt.goal == subject.board.enough()) {
            Some(attempt) if attempt.tree.has_work() => {
                let (work, done) = (attempt.work() as f64, attempt.tree.progress());
                let left = (work * LATER_COST * libm::pow((1.0 - done) / done, LATER_EXPONENT))
                    .min(LUCK * (work + attempt.earlier_work as f64));
                Outlook::Expects { cycles: 1.0, work: left.max(least - work) }
            }
            None if self.setup.is_first_copy => Outlook::Expects { cycles: 1.0, work: least },
            _ => Outlook::Waiting,
        }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let (goal, Some(solved)) = (turn.board.enough(), knowledge.solved.get()) else { return Poll::Pending };
        if turn.board.is_settled() || goal == 0 {
            return Poll::Ready(Ok(Exhausted));
        }
        let attempt = match knowledge.attempt.get().filter(|attempt| attempt.goal == goal) {
            Some(attempt) if !(self.setup.is_first_copy && is_stuck(&attempt, &solved, turn)) => attempt,
            None if !self.setup.is_first_copy => return Poll::Pending,
            old => {
                old.as_ref().inspect(|_| turn.counters.add("restarts", 1));
                let earlier_work = old.map_or(0, |old| old.earlier_work + old.work());
                knowledge.attempt.set(self.attempt(goal, earlier_work, &solved, turn)?)
            }
        };
        // A tree that has lost a node can never be finished, so no other thread should go on with it.
        let ending = memory::guard(|| attempt.tree.search(turn)).unwrap_or_else(|_| {
            knowledge.attempt.clear();
            memory::exhausted()
        });
        attempt.work.fetch_add(turn.ticker.spent(), Ordering::Relaxed);
        turn.answer(goal, ready!(ending)?);
        Poll::Pending
    }
}

impl Branching {
    fn attempt(
        &self,
        goal: u32,
        earlier_work: u64,
        solved: &SolvedLp,
        turn: &mut Turn<'_>,
    ) -> Result<Attempt, Interrupted> {
        let seed = self.setup.seed ^ mix(earlier_work);
        let root = solved.warm.start(turn.graph, List::new(), seed, &mut turn.ticker)?;
        Ok(Attempt { goal, tree: Tree::new(root, goal, seed), work: AtomicU64::new(0), earlier_work })
    }
}

/// Whether the tree should start over, from the newest LP and with other choices. That is cheap while
/// little of it is done, and the first choices may have led away from a packing, or into a large tree.
fn is_stuck(attempt: &Attempt, solved: &SolvedLp, turn: &Turn<'_>) -> bool {
    let least = turn.ticker.switches().number(Switch::RestartNodes) as f64 * solved.work as f64;
    let patience = (RESTART_GROWTH * attempt.earlier_work as f64).max(least);
    attempt.tree.progress() < RESTART_PROGRESS && attempt.work() as f64 > patience
}
