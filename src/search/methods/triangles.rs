//! Chains of exchanges from the free vertices, to where three of them close a triangle. They suit
//! dense graphs that triangles nearly cover.

use std::task::Poll;

use fastrand::Rng;

use crate::heuristic::gain_triangles;
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The work of a pass for each element, and the part of the gap that the first is expected to
/// close. After f passes in vain, the next is expected to close 1/(f + 1)² of that.
const PASS_WORK_PER_ELEMENT: u64 = 6;
const EXPECTED_GAIN: f64 = 0.006;

struct Triangles {
    rng: Rng,
    /// The passes since one last gained a cycle.
    failures: u32,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Triangles { rng: Rng::with_seed(setup.seed), failures: 0 })
}

impl Method for Triangles {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let work = (PASS_WORK_PER_ELEMENT * subject.graph.size()) as f64 * (1.0 + f64::from(self.failures)).powi(2);
        if subject.board.lower() > 0 {
            Outlook::Expects { cycles: EXPECTED_GAIN * subject.gap(), work }
        } else {
            Outlook::Waiting
        }
    }

    /// One pass, which takes linear time.
    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let start = knowledge.varied_packing(turn.board);
        let packing = gain_triangles(turn.graph.compact(), &start, &mut self.rng, &mut turn.ticker)?;
        self.failures = self.failures.saturating_add(1);
        if turn.offer(&packing) {
            self.failures = 0;
            knowledge.hint(turn.graph, packing);
        }
        Poll::Pending
    }
}
