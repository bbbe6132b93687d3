//! Branch and price from the solved LP. It settles every graph, in time.

use std::task::{Poll, ready};

use crate::exact::branch_price::tree::{PartSolver, Shortcuts, Tree};
use crate::runtime::{List, Resumable};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Start, Subject};
use crate::search::portfolio::Portfolio;
use crate::stage::{Part, Turn};
use crate::tuning::branching::{LEAST_NODES, LUCK};

struct Branching {
    start: Start,
    shortcuts: Shortcuts,
    attempt: Option<Attempt>,
}

/// The search for one number of cycles.
struct Attempt {
    goal: u32,
    tree: Tree<NestedSearch>,
    work: u64,
}

pub(in crate::search) fn start(start: Start) -> Box<dyn Method> {
    start_with(start, Shortcuts::ALL)
}

pub(in crate::search) fn start_with(start: Start, shortcuts: Shortcuts) -> Box<dyn Method> {
    Box::new(Branching { start, shortcuts, attempt: None })
}

impl Method for Branching {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let Some(solved) = knowledge.solved.get() else { return Outlook::Waiting };
        let attempt = self.attempt.as_ref().filter(|attempt| attempt.goal == subject.board.enough());
        let extrapolated = attempt.map_or(0.0, |attempt| attempt.work as f64 / attempt.tree.progress().max(1.0 / LUCK));
        Outlook::Expects { cycles: 1.0, work: extrapolated.max(LEAST_NODES * solved.work as f64) }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let (goal, Some(solved)) = (turn.board.enough(), knowledge.solved.get()) else { return Poll::Pending };
        if turn.board.is_settled() || goal == 0 {
            return Poll::Ready(Ok(Exhausted));
        }
        self.attempt.take_if(|attempt| attempt.goal != goal);
        let attempt = match &mut self.attempt {
            Some(attempt) => attempt,
            none => {
                let (names, seed) = (turn.graph.vertices().collect::<List<_>>(), self.start.seed);
                let root = solved.warm.start(turn.graph, &names, seed, &mut turn.ticker)?;
                let nested = NestedSearch { start: self.start, portfolio: None };
                none.insert(Attempt { goal, tree: Tree::new(root, goal, nested, self.shortcuts, seed), work: 0 })
            }
        };
        let ending = attempt.tree.search(turn);
        attempt.work += turn.ticker.spent();
        let packing = ready!(ending)?;
        self.attempt = None;
        turn.answer(goal, packing);
        Poll::Pending
    }
}

/// A search of its own for the smaller components of a node.
struct NestedSearch {
    start: Start,
    portfolio: Option<Portfolio>,
}

impl PartSolver for NestedSearch {
    fn reset(&mut self) {
        self.portfolio = None;
    }

    fn settle(&mut self, parts: &[Part<'_>], turn: &mut Turn<'_>) -> Resumable<()> {
        let subjects: List<_> = parts.iter().map(Subject::of).collect();
        let portfolio = self.portfolio.get_or_insert_with(|| Portfolio::new(parts.len(), self.start.seed));
        ready!(portfolio.run_nested(self.start.nested, &subjects, turn))?;
        assert!(parts.iter().all(|part| part.board.is_settled()), "a nested search ends only when it is settled");
        Poll::Ready(Ok(()))
    }
}
