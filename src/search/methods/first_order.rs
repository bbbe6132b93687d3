//! The cycle LP by a first-order method. It gives a bound and prices long before the simplex method
//! does on a large graph, and columns for that method to start from.

use std::task::{Poll, ready};

use crate::bound::first_order::FirstOrder;
use crate::cycles::dual::Dual;
use crate::runtime::Resumable;
use crate::search::knowledge::{Estimate, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::search::methods::simplex::GUIDING_GAP;
use crate::stage::Turn;

/// Work, and work for each element, that it expects to need at least. The first part leaves
/// small graphs to the simplex method.
const LEAST_WORK: u64 = 7_000_000;
const LEAST_WORK_PER_ELEMENT: u64 = 300;
/// Cycles by which the LP must exceed the bound to show that it lacks cuts. The complete searches seldom gain so many.
const FAR_ABOVE: f64 = 3.0;
/// Parts of the bound. As a fractional packing comes within each, it is handed on: early, to
/// help at all, and then twice more as it sharpens.
const ESTIMATE_GAPS: [f64; 3] = [0.1, 0.02, 0.003];

#[derive(Default)]
struct Descent {
    method: Option<FirstOrder>,
    /// How many of `ESTIMATE_GAPS` it has come within.
    estimates: usize,
    work_at_estimate: u64,
    work: u64,
}

pub(in crate::search) fn start(_: Setup) -> Box<dyn Method> {
    Box::new(Descent::default())
}

impl Method for Descent {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        // Once the simplex method has solved the LP, only cuts are left to find.
        let with_cuts = knowledge.solved.get().map_or(0.0, |solved| match subject.graph.values() {
            Some(_) => solved.objective,
            None => subject.upper() - subject.gap().sqrt(),
        });
        let reachable = match self.method.as_ref().map_or(0.0, FirstOrder::fractional) {
            // Another bound is well below the LP's, so cuts have much to find.
            fractional if fractional > subject.upper() + FAR_ABOVE => subject.upper() - subject.gap().sqrt(),
            fractional => fractional.max(with_cuts),
        };
        let least = LEAST_WORK + LEAST_WORK_PER_ELEMENT * subject.graph.size();
        Outlook::Expects { cycles: subject.upper() - reachable, work: self.work.max(least) as f64 }
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let ending = self.descend(turn, subject, knowledge);
        self.work += turn.ticker.spent();
        ending
    }
}

impl Descent {
    fn descend(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let method = self.method.get_or_insert_with(|| {
            let known = knowledge.proof.get().unwrap_or_else(|| Dual::uniform(turn.graph).into());
            turn.board.with_packing(|start| FirstOrder::new(turn.graph, start, &known))
        });
        loop {
            if let Some(dual) = ready!(method.round(turn.graph, subject.upper(), &mut turn.ticker))? {
                knowledge.offer_proof(&dual);
                turn.prove(dual.bound());
            }
            let has_converged = method.is_done();
            let gap = if has_converged { 0.0 } else { method.relative_gap() };
            if gap < GUIDING_GAP {
                knowledge.offer_guide(method.bound(), || method.pool().vertex_prices());
            }
            let due = ESTIMATE_GAPS.iter().filter(|&&limit| gap < limit).count();
            // Cuts change the solution, so it is handed on again each time the work has doubled.
            let work = self.work + turn.ticker.spent();
            if due > self.estimates || due > 0 && (has_converged || work > 2 * self.work_at_estimate) {
                (self.estimates, self.work_at_estimate) = (due, work);
                knowledge.estimate.set(Estimate { pool: method.pool().clone(), value: method.fractional() });
            }
            if has_converged {
                return Poll::Ready(Ok(Exhausted));
            }
            ready!(turn.ticker.pause_point());
        }
    }
}
