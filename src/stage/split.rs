//! Splits a kernel into its components, and puts their answers together again.
//!
//! No cycle meets two components, so each gets a board of its own. Counts and bounds add up, and the
//! packings are lifted through the kernel to the graph that was reduced.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::board::{Board, Listener};
use crate::graph::{Component, NONE, Network, Packing, Vertex};
use crate::reduce::Kernel;
use crate::runtime::parallel::lock;
use crate::runtime::{Budget, Interrupted, List, memory};

/// Hears the value and the bound of the whole graph whenever one of them improves.
pub(crate) type Watcher<'a> = &'a (dyn Fn(i64, i64) + Sync);

/// One component of a kernel, and the best that is known of it.
pub(crate) struct Part<'a> {
    pub(crate) graph: Network,
    /// The kernel's name for each node that a packing lists, ascending.
    pub(crate) vertices: List<Vertex>,
    /// That for each other node.
    pub(crate) junctions: List<Vertex>,
    pub(crate) board: Board<'a>,
    pub(crate) feedback_set: OnceLock<List<Vertex>>,
}

impl Part<'_> {
    /// Vertices that meet every cycle, once some stage has found such. Until then, none.
    pub(crate) fn feedback_set(&self) -> &[Vertex] {
        self.feedback_set.get().map_or(&[], |set| set)
    }
}

/// The sums over all parts, with the cycles that the reduction took.
struct Totals<'a> {
    /// The value and the bound.
    sums: Mutex<(i64, i64)>,
    target: Option<u32>,
    /// Whether the sums answer the question about the target.
    answered: Arc<AtomicBool>,
    watcher: Option<Watcher<'a>>,
}

impl Totals<'_> {
    fn hear(&self, gain: i64, drop: i64) {
        let mut sums = lock(&self.sums);
        *sums = (sums.0 + gain, sums.1 - drop);
        if self.target.map(i64::from).is_some_and(|k| sums.0 >= k || sums.1 < k) {
            self.answered.store(true, Ordering::Relaxed);
        }
        self.watcher.inspect(|watcher| watcher(sums.0, sums.1));
    }
}

/// A reduced graph in parts.
pub(crate) struct Split<'a> {
    pub(crate) kernel: Kernel,
    /// The smallest first.
    pub(crate) parts: List<Part<'a>>,
    totals: Arc<Totals<'a>>,
}

impl<'a> Split<'a> {
    /// `target` is a number of cycles in the graph that was reduced.
    #[cfg(test)]
    pub(crate) fn new(kernel: Kernel, target: Option<u32>, budget: &Budget<'_>) -> Result<Self, Interrupted> {
        let mut split = Self::undivided(kernel, target, None);
        split.divide(budget).map(|()| split)
    }

    /// One that has no parts until it is [divided](Self::divide), but can be lifted all the same.
    pub(crate) fn undivided(kernel: Kernel, target: Option<u32>, watcher: Option<Watcher<'a>>) -> Self {
        let taken = i64::from(kernel.taken());
        let sums = Mutex::new((taken, taken + trivial_bound(kernel.graph())));
        let totals = Arc::new(Totals { sums, target, answered: Arc::default(), watcher });
        Self { kernel, parts: List::new(), totals }
    }

    pub(crate) fn divide(&mut self, budget: &Budget<'_>) -> Result<(), Interrupted> {
        let mut components = self.kernel.graph().components(budget)?;
        components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
        let listener = self.listener();
        let part = |Component { graph, vertices, junctions }| {
            let board = Board::starting((Packing::new(), 0), trivial_bound(&graph), None).heard_by(listener.clone());
            Part { graph, vertices, junctions, board, feedback_set: OnceLock::new() }
        };
        self.parts = components.drain(..).map(part).collect();
        let drop = self.bound() - self.value() - self.parts.iter().map(|part| part.board.bound()).sum::<i64>();
        memory::metered(None, || self.totals.hear(0, drop));
        if self.parts.len() == 1 && self.totals.target.is_some() {
            self.aim(0);
        }
        Ok(())
    }

    /// A flag that is set once the sums answer the question about the target.
    pub(crate) fn answered(&self) -> Arc<AtomicBool> {
        self.totals.answered.clone()
    }

    /// Offers each part its cycles of a `packing` of the kernel.
    pub(crate) fn offer(&self, packing: Packing) {
        self.parts.iter().zip(self.shares_of(&packing)).for_each(|(part, packing)| _ = part.board.adopt(packing));
    }

    /// Starts each part from its routes in a `packing` of a kernel with values, which is best in the earlier objectives.
    pub(crate) fn start_from(&mut self, packing: &Packing) {
        let (shares, listener, mut total) = (self.shares_of(packing), self.listener(), 0);
        for (Part { graph, board, .. }, share) in self.parts.iter_mut().zip(shares) {
            graph.set_floors(&share);
            let value = graph.value_of(&share).expect("it has set the floors");
            *board = Board::starting((share, value), board.bound(), None).heard_by(listener.clone());
            total += value;
        }
        memory::metered(None, || self.totals.hear(total, 0));
    }

    /// Asks the largest part only for what a packing of the value `cutoff` needs of it, if the others meet their bounds.
    pub(crate) fn set_cutoff(&mut self, cutoff: i64) {
        let total = self.bound();
        if let Some(Part { board, .. }) = self.parts.last_mut() {
            board.set_cutoff(cutoff.saturating_sub(total - board.bound()));
        }
    }

    fn shares_of(&self, packing: &Packing) -> List<Packing> {
        let (mut places, mut packings) = (list![(NONE, NONE); self.kernel.graph().listed_count()], List::new());
        for (part, index) in self.parts.iter().zip(0..) {
            part.vertices.iter().zip(0..).for_each(|(&v, name)| places[v as usize] = (index, name));
            packings.push(Packing::new());
        }
        for cycle in packing.iter() {
            packings[places[cycle[0] as usize].0 as usize].push_iter(cycle.iter().map(|&v| places[v as usize].1));
        }
        packings
    }

    fn listener(&self) -> Listener<'a> {
        let totals = self.totals.clone();
        Arc::new(move |_, gain, drop| totals.hear(gain, drop))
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

    /// The value of the graph that was reduced.
    pub(crate) fn value(&self) -> i64 {
        lock(&self.totals.sums).0
    }

    /// Its bound.
    pub(crate) fn bound(&self) -> i64 {
        lock(&self.totals.sums).1
    }

    /// The value, where only cycles count.
    pub(crate) fn lower(&self) -> u32 {
        self.value() as u32
    }

    /// The best packing of the kernel.
    pub(crate) fn packing(&self) -> Packing {
        let mut packing = Packing::new();
        for part in &self.parts {
            part.board.with_packing(|own| packing.append_renamed(own, &part.vertices));
        }
        packing
    }
}

fn trivial_bound(graph: &Network) -> i64 {
    first_bound(graph, graph.values().map_or(0, |values| values.links.len() - 1))
}

/// What holds at a glance for every packing of `graph`, in the objective of `rank`.
pub(crate) fn first_bound(graph: &Network, rank: usize) -> i64 {
    if graph.values().is_some() {
        return graph.most_value(rank);
    }
    // A cycle takes two vertices, unless it is a loop or passes a junction.
    let lone = graph.vertices().filter(|&v| !graph.junctions().is_empty() || graph.link(v, v).is_some());
    (graph.vertex_count() + lone.count()) as i64 / 2
}
