//! Dynamic programming over a tree decomposition. It settles narrow graphs however weak their LP is.

use std::task::Poll;

use crate::exact::treewidth::DynamicProgram;
use crate::runtime::{Resumable, memory};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// Work for each element that it expects before it has a decomposition. Most graphs have no
/// narrow one, so this is many times what the search for one costs.
const ORDERING_WORK_PER_ELEMENT: f64 = 1e5;
/// Bytes that it may hold on to among other methods. Tables that need more take minutes.
const MOST_HELD: usize = 256 << 20;

struct Treewidth {
    program: DynamicProgram,
    leads: bool,
    /// The bytes that it holds.
    held: usize,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Treewidth { program: DynamicProgram::default(), leads: setup.leads, held: 0 })
}

impl Method for Treewidth {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let ordering = ORDERING_WORK_PER_ELEMENT * subject.graph.size() as f64;
        Outlook::Expects { cycles: subject.gap(), work: self.program.work_left().unwrap_or(ordering) }
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, _: &Knowledge) -> Resumable<Exhausted> {
        let graph = turn.graph.compact();
        let ending = memory::counted(&mut self.held, || self.program.run(graph, subject.feedback_set, turn))?;
        // Paused tables would hold on to memory that the other methods need.
        let is_crowding = !self.leads && self.held > MOST_HELD.min(memory::remaining().unwrap_or(usize::MAX));
        if ending.is_ready() || is_crowding { Poll::Ready(Ok(Exhausted)) } else { Poll::Pending }
    }
}
