//! The bound from the pockets of the best packing. It suits large graphs that triangles nearly cover,
//! and is tried again whenever that packing has grown, since only a nearly perfect one shows all pockets.

use std::task::{Poll, ready};

use crate::bound::pockets::Pockets;
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The part of n / 3 that the count must reach. Below it, the LP's prices are far from 1/3.
const LEAST_COVER: f64 = 0.9;
/// The part of the gap that it expects to close.
const EXPECTED_GAIN: f64 = 0.3;
/// The factor by which each try in vain lowers that part.
const DOUBT: f64 = 0.1;
/// The work that it expects: this, which leaves small graphs to the simplex method, and so much for each element.
const LEAST_WORK: u64 = 30_000_000;
const WORK_PER_ELEMENT: u64 = 10;

#[derive(Default)]
struct PocketBound {
    pockets: Option<Pockets>,
    /// The count of the packing that it has last begun with.
    count: u32,
    /// The tries since one last lowered the bound.
    failures: i32,
    work: u64,
}

pub(in crate::search) fn start(_: Setup) -> Box<dyn Method> {
    Box::new(PocketBound::default())
}

impl Method for PocketBound {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let (count, n) = (subject.board.lower(), subject.graph.vertex_count() as f64);
        let is_new = count > self.count;
        let suits = f64::from(3 * count) > LEAST_COVER * n && knowledge.solved.get().is_none();
        if self.pockets.is_some() || is_new && suits {
            let work = (LEAST_WORK + WORK_PER_ELEMENT * subject.graph.size()).max(4 * self.work);
            Outlook::Expects { cycles: EXPECTED_GAIN * DOUBT.powi(self.failures) * subject.gap(), work: work as f64 }
        } else {
            Outlook::Waiting
        }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let graph = turn.graph.compact();
        let pockets = match &mut self.pockets {
            Some(pockets) => pockets,
            none => {
                self.count = turn.board.lower();
                none.insert(Pockets::new(graph, &turn.board.packing(), &mut turn.ticker)?)
            }
        };
        let ending = pockets.run(graph, &mut turn.ticker);
        self.work += turn.ticker.spent();
        let dual = ready!(ending)?;
        (self.pockets, self.failures) = (None, self.failures.saturating_add(1));
        // Prices that gain nothing would only displace the LP's, which guide the heuristics better.
        if dual.bound() < turn.board.bound() {
            knowledge.offer_proof(&dual);
            turn.prove(dual.bound());
            self.failures = 0;
        }
        Poll::Pending
    }
}
