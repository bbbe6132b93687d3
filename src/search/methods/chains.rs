//! Chains of exchanges from the free vertices, to where three of them close a triangle. They suit
//! dense graphs that triangles nearly cover.

use std::task::Poll;

use fastrand::Rng;

use crate::heuristic::follow_chains;
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Start, Subject};
use crate::stage::Turn;

struct Chains {
    rng: Rng,
}

pub(in crate::search) fn start(start: Start) -> Box<dyn Method> {
    Box::new(Chains { rng: Rng::with_seed(start.seed) })
}

impl Method for Chains {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        if subject.board.lower() > 0 { Outlook::Ready } else { Outlook::Waiting }
    }

    /// One pass, which takes linear time.
    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let start = knowledge.varied_packing(turn.board);
        let packing = follow_chains(turn.graph, &start, &mut self.rng, &mut turn.ticker)?;
        if turn.offer(&packing) {
            knowledge.hint(packing);
        }
        Poll::Pending
    }
}
