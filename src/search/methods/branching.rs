//! Branch and price from the solved LP. It settles every graph, in time. All copies of this method
//! work on one tree.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Poll, ready};

use crate::exact::branch_price::reasons::Reasons;
use crate::exact::branch_price::tree::Tree;
use crate::runtime::{Interrupted, List, Resumable, Switch, memory, mix};
use crate::search::knowledge::{Attempt, Knowledge, SolvedLp};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::{Board, Turn};

/// The work expected of a tree at least, in solves of the first LP.
const LEAST_NODES: f64 = 16.0;
/// With values, the first tree seeks this part of a typical route below the bound, and each later one twice as far. Few
/// routes fit in a small gap, so its nodes are cheap. Its work grows steeply once the gap is above the second part.
const FIRST_REACH: f64 = 0.17;
const EASY_GAP: f64 = 0.35;
const VALUED_LEAST_NODES: f64 = 2.0;
/// The work left, as a multiple of the work so far, is this factor times this power of the odds
/// against a leaf being done. Later parts of a tree cost less, since it begins with the larger sides.
const LATER_COST: f64 = 0.6;
const LATER_EXPONENT: f64 = 0.7;
/// However little of the tree seems done, it may end within this many times its work so far.
const LUCK: f64 = 8.0;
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

/// The tree that can still lower the bound.
fn current(board: &Board<'_>, knowledge: &Knowledge) -> Option<Arc<Attempt>> {
    knowledge
        .attempt
        .get()
        .filter(|attempt| attempt.goal <= board.enough() && !attempt.is_refuted.load(Ordering::Relaxed))
}

/// How far below the bound the next tree seeks.
fn next_reach(subject: &Subject<'_>, knowledge: &Knowledge) -> i64 {
    let first = (FIRST_REACH * subject.graph.unit()) as i64;
    let reach = knowledge.attempt.get().map_or(first, |last| last.reach.saturating_mul(2).saturating_add(1));
    if subject.graph.values().is_some() { reach.min(subject.board.enough() - subject.board.least_gain()) } else { 0 }
}

/// The work expected of a tree at least, in solves of the first LP.
fn least_nodes(subject: &Subject<'_>, solved: &SolvedLp) -> f64 {
    if subject.graph.values().is_some() {
        let gap = solved.objective - subject.counted(subject.board.least_gain());
        return VALUED_LEAST_NODES * (gap / EASY_GAP).max(1.0).powi(4);
    }
    // The gap is more than a cycle if another method has a better bound, which the tree must reach first.
    LEAST_NODES * (solved.objective - subject.counted(subject.board.enough())).max(1.0).powi(2)
}

impl Method for Branching {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let Some(solved) = knowledge.solved.get() else { return Outlook::Waiting };
        let least = least_nodes(subject, &solved) * solved.work as f64;
        match current(subject.board, knowledge) {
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

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let Some(solved) = knowledge.solved.get() else { return Poll::Pending };
        if turn.board.is_settled() {
            return Poll::Ready(Ok(Exhausted));
        }
        let attempt = match current(turn.board, knowledge) {
            Some(attempt) if !(self.setup.is_first_copy && is_stuck(&attempt, &solved, turn)) => attempt,
            None if !self.setup.is_first_copy => return Poll::Pending,
            stuck => {
                stuck.as_ref().inspect(|_| turn.counters.add("restarts", 1));
                let reach = next_reach(subject, knowledge);
                // Where only cycles count, the work for another goal says nothing.
                let earlier = stuck.or_else(|| knowledge.attempt.get().filter(|_| turn.graph.values().is_some()));
                let earlier_work = earlier.map_or(0, |old| old.earlier_work + old.work());
                knowledge.attempt.set(self.attempt(reach, earlier_work, &solved, turn, knowledge)?)
            }
        };
        // A tree that has lost a node can never be finished, so no other thread should go on with it.
        let ending = memory::guard(|| attempt.tree.search(turn)).unwrap_or_else(|_| {
            knowledge.attempt.clear();
            memory::exhausted()
        });
        attempt.work.fetch_add(turn.ticker.spent(), Ordering::Relaxed);
        ready!(ending)?;
        attempt.is_refuted.store(true, Ordering::Relaxed);
        Poll::Pending
    }
}

impl Branching {
    fn attempt(
        &self,
        reach: i64,
        earlier_work: u64,
        solved: &SolvedLp,
        turn: &mut Turn<'_>,
        knowledge: &Knowledge,
    ) -> Result<Attempt, Interrupted> {
        let (seed, goal) = (self.setup.seed ^ mix(earlier_work), turn.board.enough() - reach);
        let root = solved.warm.start(turn.graph, List::new(), seed, &mut turn.ticker)?;
        let reasons = turn.ticker.switches().is_on(Switch::Reasons).then(|| knowledge.keep_reasons(Reasons::new()));
        let (tree, work) = (Tree::new(root, goal, seed, reasons), AtomicU64::new(0));
        Ok(Attempt { goal, reach, is_refuted: false.into(), tree, work, earlier_work })
    }
}

/// Whether the tree should start over, from the newest LP and with other choices. That is cheap while
/// little of it is done, and the first choices may have led away from a packing, or into a large tree.
fn is_stuck(attempt: &Attempt, solved: &SolvedLp, turn: &Turn<'_>) -> bool {
    let least = turn.ticker.switches().number(Switch::RestartNodes) as f64 * solved.work as f64;
    let patience = (RESTART_GROWTH * attempt.earlier_work as f64).max(least);
    // With values it takes the best nodes first, so little is done until the end.
    turn.graph.values().is_none() && attempt.tree.progress() < RESTART_PROGRESS && attempt.work() as f64 > patience
}
