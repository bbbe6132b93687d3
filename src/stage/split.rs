//! Splits a kernel into its components, and puts their answers together again.
//!
//! No cycle meets two components, so each gets a board of its own. Counts and bounds add up, and the
//! packings are lifted through the kernel to the graph that was reduced.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use super::board::{Board, Listener};
use crate::error::Result;
use crate::graph::{CompactGraph, Component, Network, Packing, Reduced, Vertex};
use crate::runtime::parallel::lock;
use crate::runtime::{Budget, Interrupted, List, memory};

/// Hears the count and the bound of the whole graph whenever one of them improves.
pub(crate) type Watcher<'a> = &'a (dyn Fn(u32, u32) + Sync);

/// One component of a kernel, and the best that is known of it.
pub(crate) struct Part<'a> {
    pub(crate) graph: Network,
    /// The kernel's name for each vertex, ascending.
    pub(crate) vertices: List<Vertex>,
    pub(crate) board: Board<'a>,
}

impl Part<'_> {
    /// Its graph, if it is part of a plain one.
    pub(crate) fn plain(&self) -> &CompactGraph {
        self.graph.plain().expect("a part of a plain graph is plain")
    }
}

/// The sums over all parts, with the cycles that the reduction took.
struct Totals<'a> {
    /// The count and the bound.
    sums: Mutex<(u32, u32)>,
    target: Option<u32>,
    /// Whether the sums answer the question about the target.
    answered: AtomicBool,
    watcher: Option<Watcher<'a>>,
}

impl Totals<'_> {
    fn hear(&self, gain: u32, drop: u32) {
        let mut sums = lock(&self.sums);
        *sums = (sums.0 + gain, sums.1 - drop);
        if self.target.is_some_and(|k| sums.0 >= k || sums.1 < k) {
            self.answered.store(true, Ordering::Relaxed);
        }
        self.watcher.inspect(|watcher| watcher(sums.0, sums.1));
    }
}

/// It has a name because cbindgen cannot read a trait object as the default of a type parameter.
type AnyKernel = Box<dyn Reduced>;

/// A reduced graph in parts.
pub(crate) struct Split<'a, K = AnyKernel> {
    pub(crate) kernel: K,
    /// The smallest first.
    pub(crate) parts: List<Part<'a>>,
    totals: Arc<Totals<'a>>,
}

impl<'a, K: Reduced> Split<'a, K> {
    /// `target` is a number of cycles in the graph that was reduced.
    pub(crate) fn new(kernel: K, target: Option<u32>, budget: &Budget<'_>) -> Result<Self, Interrupted> {
        let mut split = Self::undivided(kernel, target, None);
        split.divide(budget).map(|()| split)
    }

    /// Lets `solve` work on the parts of `kernel`, under a budget that ends once the question of
    /// `whole` is answered. However that ends, posts the bound and the lifted packing to `whole`.
    pub(crate) fn solve<T>(
        kernel: K,
        whole: &Board<'_>,
        watcher: Option<Watcher<'a>>,
        budget: &Budget<'_>,
        solve: impl FnOnce(&mut Self, &Budget<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut split = Self::undivided(kernel, whole.target(), watcher);
        let totals = split.totals.clone();
        let ending = memory::guard(|| {
            split.divide(budget)?;
            solve(&mut split, &budget.until(&totals.answered, Interrupted::Settled))
        });
        whole.prove(split.upper());
        if split.lower() > whole.lower() {
            // The answer is not held to the memory limit.
            memory::metered(None, || whole.adopt(split.lift()));
        }
        ending?
    }

    fn undivided(kernel: K, target: Option<u32>, watcher: Option<Watcher<'a>>) -> Self {
        let sums = Mutex::new((kernel.taken(), kernel.taken() + trivial_bound(kernel.rest())));
        let totals = Arc::new(Totals { sums, target, answered: AtomicBool::new(false), watcher });
        Self { kernel, parts: List::new(), totals }
    }

    fn divide(&mut self, budget: &Budget<'_>) -> Result<(), Interrupted> {
        let mut components = self.kernel.rest().components(budget)?;
        components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
        let listener = self.listener();
        let part = |Component { graph, vertices }| {
            let board = Board::with_bound(trivial_bound(&graph), None).heard_by(listener.clone());
            Part { graph, vertices, board }
        };
        self.parts = components.drain(..).map(part).collect();
        let upper = self.kernel.taken() + self.parts.iter().map(|part| part.board.upper()).sum::<u32>();
        let drop = self.upper() - upper;
        memory::metered(None, || self.totals.hear(0, drop));
        if self.parts.len() == 1 {
            self.aim(0);
        }
        Ok(())
    }

    fn listener(&self) -> Listener<'a> {
        let totals = self.totals.clone();
        Arc::new(move |gain, drop| totals.hear(gain, drop))
    }

    /// Asks one part for what the others leave of the target. That prunes more than asking for its
    /// maximum, but the others must be done.
    pub(crate) fn aim(&mut self, part: usize) {
        let (count, listener) = (self.lower(), self.listener());
        let board = &mut self.parts[part].board;
        let target = self.totals.target.map(|k| k.saturating_sub(count - board.lower()));
        let old = std::mem::replace(board, Board::with_bound(board.upper(), target));
        board.adopt(old.into_packing());
        board.set_listener(listener);
    }

    /// The count of the graph that was reduced.
    pub(crate) fn lower(&self) -> u32 {
        lock(&self.totals.sums).0
    }

    /// Its bound.
    pub(crate) fn upper(&self) -> u32 {
        lock(&self.totals.sums).1
    }

    /// Its best packing.
    pub(crate) fn lift(&self) -> Packing {
        let mut packing = Packing::new();
        for part in &self.parts {
            part.board.with_packing(|own| packing.append_renamed(own, &part.vertices));
        }
        self.kernel.lift(&packing)
    }
}

/// A cycle takes two vertices, unless it is a loop or passes a junction.
fn trivial_bound(graph: &Network) -> u32 {
    let lone = graph.vertices().filter(|&v| !graph.junctions().is_empty() || graph.link(v, v).is_some());
    (graph.vertex_count() + lone.count()) as u32 / 2
}
