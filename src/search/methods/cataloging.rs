//! Lists the cycles that are cheapest under the best prices, for the methods in `walks`. It does so
//! anew when the prices have become much better.

use std::task::{Poll, ready};

use crate::heuristic::catalog::{Compiler, Swaps, Walk};
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The catalog is made again when the bound has fallen by this part of the gap, and these cycles.
const STALE_SHARE: f64 = 0.2;
const LEAST_FALL: f64 = 0.5;

#[derive(Default)]
struct Cataloging {
    compiler: Option<Compiler>,
    work: u64,
}

pub(in crate::search) fn start(_: Setup) -> Box<dyn Method> {
    Box::new(Cataloging::default())
}

impl Method for Cataloging {
    /// It has the hopes of the methods that wait for it.
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let is_due = knowledge.guide.get().is_some_and(|guide| {
            let least_fall = LEAST_FALL.max(STALE_SHARE * subject.gap());
            knowledge.catalog.get().is_none_or(|catalog| catalog.value() - guide.bound > least_fall)
        });
        if is_due || self.compiler.is_some() {
            Outlook::of_luck(subject, self.work, Swaps::WORK_PER_GAIN)
        } else {
            Outlook::Waiting
        }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let Some(proof) = knowledge.proof.get() else { return Poll::Pending };
        let compiler = self
            .compiler
            .get_or_insert_with(|| turn.board.with_packing(|packing| Compiler::new(turn.graph, proof, packing)));
        let ending = compiler.run(turn.graph, &mut turn.ticker);
        self.work += turn.ticker.spent();
        knowledge.catalog.set(ready!(ending)?);
        turn.counters.add("catalogs", 1);
        self.compiler = None;
        Poll::Pending
    }
}
