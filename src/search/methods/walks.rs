//! The two searches on the catalog of cheap cycles. Each runs in walks of growing length, which start
//! from the best packing, merged with what the last walk ended with.

use std::task::{Poll, ready};

use fastrand::Rng;

use crate::graph::Packing;
use crate::heuristic::catalog::{Candidates, Overlaps, Swaps, Walk};
use crate::heuristic::merge;
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// Work for each vertex in the shortest walk. Later ones are this part of the work so far.
const WALK_PER_VERTEX: u64 = 3000;
const WALKS_PER_DOUBLING: u64 = 3;

struct Walks<W> {
    rng: Rng,
    /// The walk in progress, or the last one with the packing that it has ended with.
    walk: Option<W>,
    last: Option<Packing>,
    work: u64,
}

pub(in crate::search) fn start_swaps(setup: Setup) -> Box<dyn Method> {
    Box::new(Walks::<Swaps>::new(setup))
}

pub(in crate::search) fn start_overlaps(setup: Setup) -> Box<dyn Method> {
    Box::new(Walks::<Overlaps>::new(setup))
}

impl<W: Walk> Walks<W> {
    fn new(setup: Setup) -> Self {
        Self { rng: Rng::with_seed(setup.seed), walk: None, last: Some(Packing::new()), work: 0 }
    }
}

impl<W: Walk> Method for Walks<W> {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let useful = knowledge.catalog.get().filter(|catalog| catalog.len() > subject.board.lower() as usize);
        useful.map_or(Outlook::Waiting, |_| Outlook::of_luck(subject, self.work, W::WORK_PER_GAIN))
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let (count, Some(catalog)) = (turn.graph.vertex_count(), knowledge.catalog.get()) else { return Poll::Pending };
        if let Some(last) = self.last.take() {
            let start = merge(count, &turn.board.packing(), &last, &mut turn.ticker)?;
            let length = (WALK_PER_VERTEX * count as u64).max(self.work / WALKS_PER_DOUBLING);
            let candidates = Candidates::new(catalog, start, &mut turn.ticker)?;
            self.walk = Some(W::new(candidates, self.walk.as_ref(), length, self.rng.u64(..)));
        }
        let ending = self.walk.as_mut().expect("a walk has begun").run(turn);
        self.work += turn.ticker.spent();
        let last = self.last.insert(ready!(ending)?);
        let merged = merge(count, &turn.board.packing(), last, &mut turn.ticker)?;
        turn.adopt(merged);
        Poll::Pending
    }
}
