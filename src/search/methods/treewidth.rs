//! Dynamic programming over a tree decomposition. It settles narrow graphs however weak their LP is.

use std::task::Poll;

use crate::exact::treewidth::DynamicProgram;
use crate::runtime::{Resumable, memory};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject, is_crowding};
use crate::stage::Turn;

/// Work for each element that it expects before it has a decomposition. Most graphs have no
/// narrow one, so this is many times what the search for one costs.
const ORDERING_WORK_PER_ELEMENT: f64 = 1e5;
/// Only the tables can show how good a forecast is. So while that is less than half a minute, it expects no more than
/// this many times its work so far, which earns it a few percent of all work.
const WITHIN_REACH: f64 = 1e10;
const TRIAL_RATIO: f64 = 240.0;

struct Treewidth {
    program: DynamicProgram,
    leads: bool,
    work: u64,
    /// The bytes that it holds.
    held: usize,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Treewidth { program: DynamicProgram::default(), leads: setup.leads, work: 0, held: 0 })
}

impl Method for Treewidth {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let work = match self.program.work_left() {
            None => ORDERING_WORK_PER_ELEMENT * subject.graph.size() as f64,
            Some(left) if left < WITHIN_REACH => left.min(TRIAL_RATIO * self.work as f64),
            Some(left) => left,
        };
        Outlook::Expects { cycles: subject.gap(), work }
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, _: &Knowledge) -> Resumable<Exhausted> {
        let ending = memory::counted(&mut self.held, || self.program.run(turn.graph, subject.feedback_set, turn))?;
        self.work += turn.ticker.spent();
        if ending.is_ready() || !self.leads && is_crowding(self.held) {
            Poll::Ready(Ok(Exhausted))
        } else {
            Poll::Pending
        }
    }
}
