//! The cycle LP by a first-order method. It gives a bound and weights long before the simplex method
//! does on a large graph, and columns for that method to start from.

use std::task::{Poll, ready};

use crate::bound::first_order::FirstOrder;
use crate::runtime::Resumable;
use crate::search::knowledge::{Estimate, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Start, Subject};
use crate::stage::Turn;
use crate::tuning::first_order::{ESTIMATE_GAPS, LEAST_WORK, LEAST_WORK_PER_ELEMENT};
use crate::tuning::simplex::GUIDING_GAP;

#[derive(Default)]
struct Descent {
    method: Option<FirstOrder>,
    /// How many of `ESTIMATE_GAPS` it has come within.
    estimates: usize,
    work: u64,
}

pub(in crate::search) fn start(_: Start) -> Box<dyn Method> {
    Box::new(Descent::default())
}

impl Method for Descent {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        if knowledge.solved.get().is_some() {
            return Outlook::Waiting;
        }
        let reachable = self.method.as_ref().map_or(0.0, FirstOrder::fractional);
        let work = self.work.max(LEAST_WORK + LEAST_WORK_PER_ELEMENT * subject.graph.size());
        Outlook::Expects { cycles: f64::from(subject.board.upper()) - reachable, work: work as f64 }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let ending = self.descend(turn, knowledge);
        self.work += turn.ticker.spent();
        ending
    }
}

impl Descent {
    fn descend(&mut self, turn: &mut Turn<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let method =
            self.method.get_or_insert_with(|| turn.board.with_packing(|start| FirstOrder::new(turn.graph, start)));
        loop {
            if let Some(dual) = ready!(method.round(turn.graph, &mut turn.ticker))? {
                knowledge.offer_proof(&dual);
                turn.prove(dual.bound());
            }
            let has_converged = method.has_converged(turn.board.upper());
            let gap = if has_converged { 0.0 } else { method.relative_gap() };
            if gap < GUIDING_GAP {
                knowledge.offer_guide(method.bound(), || method.pool().weights().map(f64::from).collect());
            }
            let due = ESTIMATE_GAPS.iter().filter(|&&limit| gap < limit).count();
            if due > self.estimates {
                self.estimates = due;
                knowledge.estimate.set(Estimate { pool: method.pool().clone(), value: method.fractional() });
            }
            if has_converged {
                return Poll::Ready(Ok(Exhausted));
            }
            ready!(turn.ticker.pause_point());
        }
    }
}
