//! The best that is known about one graph, shared by the stages and threads that work on it.
//!
//! A search posts to the board as it goes, so nothing is lost when time or memory ends it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use crate::graph::{Network, Packing};
use crate::runtime::parallel::lock;
use crate::runtime::{Budget, Interrupted, memory};

/// Hears of the board that has changed, and by how much its count rose and its bound fell.
pub(crate) type Listener<'a> = Arc<dyn Fn(&Board<'_>, u32, u32) + Send + Sync + 'a>;

pub(crate) struct Board<'a> {
    best: Mutex<Packing>,
    lower: AtomicU32,
    upper: AtomicU32,
    target: Option<u32>,
    settled: AtomicBool,
    listener: Option<Listener<'a>>,
}

impl<'a> Board<'a> {
    /// A board with no cycles and the trivial bound. With a `target`, the question is whether
    /// there are that many cycles; without, how many there are.
    pub(crate) fn new(graph: &Network, target: Option<u32>) -> Self {
        Self::with_bound(graph.vertex_count().min(graph.edge_count()) as u32, target)
    }

    pub(crate) fn with_bound(upper: u32, target: Option<u32>) -> Self {
        let board = Self {
            best: Mutex::default(),
            lower: AtomicU32::new(0),
            upper: AtomicU32::new(upper),
            target,
            settled: AtomicBool::new(false),
            listener: None,
        };
        board.settled.store(board.upper() < board.goal() || target == Some(0), Ordering::SeqCst);
        board
    }

    pub(crate) fn heard_by(mut self, listener: Listener<'a>) -> Self {
        self.set_listener(listener);
        self
    }

    pub(super) fn set_listener(&mut self, listener: Listener<'a>) {
        self.listener = Some(listener);
    }

    pub(crate) fn lower(&self) -> u32 {
        self.lower.load(Ordering::SeqCst)
    }

    pub(crate) fn upper(&self) -> u32 {
        self.upper.load(Ordering::SeqCst)
    }

    pub(crate) fn target(&self) -> Option<u32> {
        self.target
    }

    /// The fewest cycles still worth finding. A search that finds no packing so large has proved
    /// the bound `goal() - 1`.
    pub(crate) fn goal(&self) -> u32 {
        (self.lower() + 1).max(self.target.unwrap_or(0))
    }

    /// The count that would settle the question. A complete search asks for this many, since the
    /// fewest cycles fit in that gap, and a no lowers the bound.
    pub(crate) fn enough(&self) -> u32 {
        self.upper().min(self.target.unwrap_or(u32::MAX))
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.settled.load(Ordering::SeqCst)
    }

    /// `budget`, ending also once the question is settled.
    pub(crate) fn within<'b>(&'b self, budget: &'b Budget<'b>) -> Budget<'b> {
        budget.until(&self.settled, Interrupted::Settled)
    }

    /// Keeps a copy of `packing` if it is the best so far, and returns by how much the count rose.
    pub(crate) fn offer(&self, packing: &Packing) -> u32 {
        if packing.len() as u32 > self.lower() { self.adopt(packing.clone()) } else { 0 }
    }

    /// As [`offer`](Self::offer), without the copy.
    pub(crate) fn adopt(&self, packing: Packing) -> u32 {
        let mut best = lock(&self.best);
        let gain = (packing.len() as u32).saturating_sub(self.lower());
        if gain > 0 {
            self.lower.store(packing.len() as u32, Ordering::SeqCst);
            *best = packing;
            drop(best);
            self.announce(gain, 0);
        }
        gain
    }

    /// Records that a packing of `count` cycles is known elsewhere, so that only a larger one is kept.
    pub(crate) fn expect(&self, count: u32) {
        let gain = count.saturating_sub(self.lower.fetch_max(count, Ordering::SeqCst));
        self.announce(gain, 0);
    }

    /// Records that no packing has more than `bound` cycles, and returns by how much the bound fell.
    pub(crate) fn prove(&self, bound: u32) -> u32 {
        let drop = self.upper.fetch_min(bound, Ordering::SeqCst).saturating_sub(bound);
        if drop > 0 {
            self.announce(0, drop);
        }
        drop
    }

    fn announce(&self, gain: u32, drop: u32) {
        if self.upper() < self.goal() || self.target.is_some_and(|target| self.lower() >= target) {
            self.settled.store(true, Ordering::SeqCst);
        }
        if let Some(listener) = &self.listener {
            // A callback of the host may solve other graphs, which owe this solve's limit nothing.
            memory::metered(None, || listener(self, gain, drop));
        }
    }

    /// A copy of the best packing.
    pub(crate) fn packing(&self) -> Packing {
        lock(&self.best).clone()
    }

    /// Lets `reader` see the best packing, without a copy.
    pub(crate) fn with_packing<T>(&self, reader: impl FnOnce(&Packing) -> T) -> T {
        reader(&lock(&self.best))
    }

    pub(crate) fn into_packing(self) -> Packing {
        std::mem::take(&mut lock(&self.best))
    }
}
