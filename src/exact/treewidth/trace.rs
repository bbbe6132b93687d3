//! The moves behind each state.

use super::bag::Move;
pub(super) use crate::exact::log::Trace;
use crate::exact::log::{Entry, Log};
use crate::graph::{NONE, Vertex};

/// Each names the node in whose bag it happened.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Moved(Trace, Vertex, Move),
    United([Trace; 2], Vertex),
}

impl Entry for Event {
    fn earlier(&mut self) -> &mut [Trace] {
        match self {
            Self::Moved(before, ..) => std::slice::from_mut(before),
            Self::United(parts, _) => parts,
        }
    }
}

pub(super) type Traces = Log<Event>;

impl Traces {
    pub(super) fn with_move(&mut self, trace: Trace, v: Vertex, chosen: Move) -> Trace {
        if matches!(chosen, Move::Stay) { trace } else { self.push(Event::Moved(trace, v, chosen)) }
    }

    pub(super) fn union(&mut self, [a, b]: [Trace; 2], v: Vertex) -> Trace {
        if a == NONE || b == NONE { a.min(b) } else { self.push(Event::United([a, b], v)) }
    }
}
