//! Dynamic programming over a tree decomposition. It settles narrow graphs however weak their LP is.

use std::task::Poll;

use crate::exact::treewidth::DynamicProgram;
use crate::runtime::{Resumable, memory};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Start, Subject};
use crate::stage::Turn;
use crate::tuning::treewidth::{MEMORY_DIVISOR, ORDERING_WORK_PER_ELEMENT};

struct Treewidth {
    program: DynamicProgram,
    /// It gives up once less memory than this is left under the limit.
    reserve: usize,
}

pub(in crate::search) fn start(start: Start) -> Box<dyn Method> {
    let reserve = if start.leads { 0 } else { memory::remaining().unwrap_or(0) / MEMORY_DIVISOR };
    Box::new(Treewidth { program: DynamicProgram::default(), reserve })
}

impl Method for Treewidth {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let ordering = ORDERING_WORK_PER_ELEMENT * subject.graph.size() as f64;
        Outlook::Expects { cycles: subject.gap(), work: self.program.work_left().unwrap_or(ordering) }
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, _: &Knowledge) -> Resumable<Exhausted> {
        let ending = self.program.run(subject.feedback_set, turn)?;
        // Paused tables would hold on to memory that the other methods need.
        let is_crowding = memory::remaining().is_some_and(|left| left < self.reserve);
        if ending.is_ready() || is_crowding { Poll::Ready(Ok(Exhausted)) } else { Poll::Pending }
    }
}
