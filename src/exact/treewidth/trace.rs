//! The moves behind each state, shared between states, so that old tables need not be kept.

use super::bag::Move;
use crate::graph::{NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// How a state came about: the index of its last event, or `NONE` if there is none.
pub(super) type Trace = u32;

/// Each names the node in whose bag it happened.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Moved(Trace, Vertex, Move),
    United([Trace; 2], Vertex),
}

impl Event {
    /// The events that it follows.
    fn earlier(&mut self) -> impl Iterator<Item = &mut Trace> {
        let traces = match self {
            Self::Moved(before, ..) => std::slice::from_mut(before),
            Self::United(parts, _) => parts,
        };
        traces.iter_mut().filter(|trace| **trace != NONE)
    }
}

#[derive(Default)]
pub(super) struct Traces {
    events: List<Event>,
    kept: usize,
}

impl Traces {
    fn push(&mut self, event: Event) -> Trace {
        if self.events.len() == NONE as usize {
            crate::runtime::memory::exhausted();
        }
        self.events.push(event);
        self.events.len() as u32 - 1
    }

    pub(super) fn with_move(&mut self, trace: Trace, v: Vertex, chosen: Move) -> Trace {
        if matches!(chosen, Move::Stay) { trace } else { self.push(Event::Moved(trace, v, chosen)) }
    }

    pub(super) fn union(&mut self, [a, b]: [Trace; 2], v: Vertex) -> Trace {
        if a == NONE || b == NONE { a.min(b) } else { self.push(Event::United([a, b], v)) }
    }

    /// The events of the `pending` traces, which have none in common. Each comes right after those that it follows,
    /// and of two parts the first is the later.
    pub(super) fn events(&self, mut pending: List<Trace>) -> List<Event> {
        let mut events = List::new();
        while let Some(trace) = pending.pop() {
            match self.events.get(trace as usize) {
                None => continue,
                Some(&Event::Moved(before, ..)) => pending.push(before),
                Some(&Event::United([first, second], _)) => pending.extend([second, first]),
            }
            events.push(self.events[trace as usize]);
        }
        events.reverse();
        events
    }

    /// Whether enough has been added since the last [`collect`](Self::collect) to pay for another.
    pub(super) fn is_due(&self, spare: usize) -> bool {
        self.events.len() > 3 * self.kept + spare
    }

    /// Drops the events that no root reaches, and returns the new name of each other one. If it is
    /// interrupted, nothing has changed.
    pub(super) fn collect(
        &mut self,
        roots: impl Iterator<Item = Trace>,
        ticker: &mut Ticker<'_>,
    ) -> Result<List<Trace>, Interrupted> {
        let mut names = list![NONE; self.events.len()];
        roots.filter(|&root| root != NONE).for_each(|root| names[root as usize] = 0);
        for (index, mut event) in self.events.iter().copied().enumerate().rev() {
            ticker.tick(1)?;
            if names[index] != NONE {
                event.earlier().for_each(|trace| names[*trace as usize] = 0);
            }
        }
        let mut events = List::new();
        for (index, mut event) in self.events.iter().copied().enumerate() {
            if names[index] != NONE {
                ticker.tick(1)?;
                event.earlier().for_each(|trace| *trace = names[*trace as usize]);
                names[index] = events.len() as u32;
                events.push(event);
            }
        }
        (self.kept, self.events) = (events.len(), events);
        Ok(names)
    }
}
