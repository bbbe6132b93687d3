//! The best that is known about one graph, shared by the stages and threads that work on it.
//!
//! A search posts to the board as it goes, so nothing is lost when time or memory ends it.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::sync::{Arc, Mutex};

use crate::graph::{Network, Packing};
use crate::runtime::parallel::lock;
use crate::runtime::{Budget, Interrupted, memory};

/// Hears of the board that has changed, and by how much its value rose and its bound fell.
pub(crate) type Listener<'a> = Arc<dyn Fn(&Board<'_>, i64, i64) + Send + Sync + 'a>;

/// Where only cycles count, the value of a packing is their number.
pub(crate) struct Board<'a> {
    best: Mutex<Packing>,
    value: AtomicI64,
    bound: AtomicI64,
    target: Option<u32>,
    /// A packing of a lower value is of no use to the caller.
    cutoff: i64,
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
        Self::starting((Packing::new(), 0), upper.into(), target)
    }

    /// One that has a packing with its value.
    pub(crate) fn starting((packing, value): (Packing, i64), bound: i64, target: Option<u32>) -> Self {
        let (best, value, bound) = (Mutex::new(packing), value.into(), bound.into());
        let board =
            Self { best, value, bound, target, cutoff: i64::MIN, settled: AtomicBool::new(false), listener: None };
        board.announce(0, 0);
        board
    }

    pub(crate) fn heard_by(mut self, listener: Listener<'a>) -> Self {
        self.set_listener(listener);
        self
    }

    pub(super) fn set_listener(&mut self, listener: Listener<'a>) {
        self.listener = Some(listener);
    }

    pub(super) fn set_cutoff(&mut self, cutoff: i64) {
        self.cutoff = cutoff;
        self.announce(0, 0);
    }

    /// The value that a packing must exceed to be of any use.
    pub(crate) fn to_beat(&self) -> i64 {
        self.value().max(self.cutoff.saturating_sub(1))
    }

    pub(crate) fn value(&self) -> i64 {
        self.value.load(Ordering::SeqCst)
    }

    pub(crate) fn bound(&self) -> i64 {
        self.bound.load(Ordering::SeqCst)
    }

    /// The value, where only cycles count.
    pub(crate) fn lower(&self) -> u32 {
        self.value() as u32
    }

    /// The bound, where only cycles count.
    pub(crate) fn upper(&self) -> u32 {
        self.bound() as u32
    }

    pub(crate) fn target(&self) -> Option<u32> {
        self.target
    }

    /// The least value still worth finding. A search that finds no packing so good has proved a bound of one less.
    pub(crate) fn least_gain(&self) -> i64 {
        (self.to_beat() + 1).max(self.target.map_or(i64::MIN, i64::from))
    }

    /// The same, where only cycles count.
    pub(crate) fn goal(&self) -> u32 {
        self.least_gain() as u32
    }

    /// The value that would settle the question.
    pub(crate) fn enough(&self) -> i64 {
        self.bound().min(self.target.map_or(i64::MAX, i64::from))
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.settled.load(Ordering::SeqCst)
    }

    /// `budget`, ending also once the question is settled.
    pub(crate) fn within<'b>(&'b self, budget: &'b Budget<'b>) -> Budget<'b> {
        budget.until(&self.settled, Interrupted::Settled)
    }

    /// Keeps a copy of `packing` if it has the most cycles so far, and returns by how much the count rose.
    pub(crate) fn offer(&self, packing: &Packing) -> u32 {
        if packing.len() as u32 > self.lower() { self.adopt(packing.clone()) } else { 0 }
    }

    /// As [`offer`](Self::offer), without the copy.
    pub(crate) fn adopt(&self, packing: Packing) -> u32 {
        self.post(packing.len() as i64, packing) as u32
    }

    /// Keeps `packing` if its `value` is the best so far, and returns by how much that rose.
    pub(crate) fn post(&self, value: i64, packing: Packing) -> i64 {
        let mut best = lock(&self.best);
        let gain = (value - self.value()).max(0);
        if gain > 0 {
            self.value.store(value, Ordering::SeqCst);
            *best = packing;
            drop(best);
            self.announce(gain, 0);
        }
        gain
    }

    /// Records that a packing of `count` cycles is known elsewhere, so that only a larger one is kept.
    pub(crate) fn expect(&self, count: u32) {
        let gain = i64::from(count) - self.value.fetch_max(count.into(), Ordering::SeqCst);
        self.announce(gain.max(0), 0);
    }

    /// Records that no packing has a value above `bound`, and returns by how much the bound fell.
    pub(crate) fn prove(&self, bound: impl Into<i64>) -> i64 {
        let bound = bound.into();
        let drop = self.bound.fetch_min(bound, Ordering::SeqCst).saturating_sub(bound).max(0);
        if drop > 0 {
            self.announce(0, drop);
        }
        drop
    }

    fn announce(&self, gain: i64, drop: i64) {
        if self.bound() < self.least_gain() || self.target.is_some_and(|target| self.lower() >= target) {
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
