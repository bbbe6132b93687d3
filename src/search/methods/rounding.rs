//! Rounds the fractional packing of the first-order method. On a large graph that gets as far as
//! seconds of annealing.

use std::sync::Arc;
use std::task::{Poll, ready};

use crate::bound::first_order::Rounding;
use crate::heuristic::merge;
use crate::runtime::Resumable;
use crate::search::knowledge::{Estimate, Knowledge};
use crate::search::method::{Exhausted, Method, Outlook, Start, Subject};
use crate::stage::Turn;
use crate::tuning::rounding::EXPECTED_GAIN;

#[derive(Default)]
struct Rounder {
    /// The estimate that is being rounded, or was last.
    estimate: Option<Arc<Estimate>>,
    rounding: Option<Rounding>,
}

pub(in crate::search) fn start(_: Start) -> Box<dyn Method> {
    Box::new(Rounder::default())
}

impl Method for Rounder {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let estimate =
            if self.rounding.is_some() { self.estimate.clone() } else { knowledge.estimate.newer_than(&self.estimate) };
        estimate.map_or(Outlook::Waiting, |estimate| Outlook::Expects {
            cycles: EXPECTED_GAIN * (estimate.value - f64::from(subject.board.lower())),
            work: Rounding::work(&estimate.pool) as f64,
        })
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        if self.rounding.is_none() {
            self.estimate = knowledge.estimate.get();
            self.rounding = self.estimate.as_ref().map(|estimate| Rounding::new(estimate.pool.clone()));
        }
        if let Some(rounding) = &mut self.rounding {
            let packing = ready!(rounding.run(&mut turn.ticker))?;
            self.rounding = None;
            let merged = merge(turn.graph.vertex_count(), &turn.board.packing(), &packing, &mut turn.ticker)?;
            turn.adopt(merged);
            knowledge.hint(packing);
        }
        Poll::Pending
    }
}
