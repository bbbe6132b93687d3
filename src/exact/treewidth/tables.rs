//! Fills the table of each bag in turn, from the leaves of the decomposition to its roots.

use std::task::{Poll, ready};

use super::decomposition::Decomposition;
use super::steps::Steps;
use super::table::{Builder, Failure, StateTable};
use super::trace::Traces;
use crate::exact::edge_set;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{List, Resumable, Switch, Ticker};

/// The factor by which each further vertex in a bag is expected to raise its work. Dominance
/// keeps lattices near it; other graphs soon show that they cost more.
const BAG_GROWTH: f64 = 2.0;
/// Bags over which the work for their size is averaged.
const RECENT_BAGS: f64 = 8.0;

/// Every call must be given the same graph.
pub(super) struct Tables {
    pub(super) tree: Decomposition,
    /// How many vertices of the order are done.
    position: usize,
    /// Whether the next vertex has been forgotten, and its table in `fresh` is still to be joined.
    is_forgotten: bool,
    /// Each table that awaits the vertex named with it, or `NONE` for finished components.
    waiting: List<(Vertex, StateTable)>,
    fresh: StateTable,
    joined: StateTable,
    blank: StateTable,
    spare: List<StateTable>,
    builder: Builder,
    traces: Traces,
    /// The [`price`] of the bags still to do.
    price_left: f64,
    /// The work on the last few bags and on the present one, and the price of the former.
    recent: (f64, f64),
}

/// What the bag of `v` is expected to cost, up to a factor that depends on the graph.
fn price(tree: &Decomposition, v: Vertex) -> f64 {
    BAG_GROWTH.powi(tree.bag(v).len() as i32)
}

/// The expected work on the tables of `tree`, for a factor of 1.
pub(super) fn total_price(tree: &Decomposition) -> f64 {
    tree.order.iter().map(|&v| price(tree, v)).sum()
}

impl Tables {
    pub(super) fn new(tree: Decomposition) -> Self {
        let [fresh, joined, mut blank] = std::array::from_fn(|_| StateTable::default());
        let (mut builder, traces) = (Builder::default(), Traces::default());
        blank.reset();
        builder.clear();
        let (waiting, spare, price_left, recent) = (List::new(), List::new(), total_price(&tree), (0.0, 0.0));
        Self {
            tree,
            position: 0,
            is_forgotten: false,
            waiting,
            fresh,
            joined,
            blank,
            spare,
            builder,
            traces,
            price_left,
            recent,
        }
    }

    /// The work still to do, if the bags to come cost as much for their size as the last few.
    pub(super) fn work_left(&self) -> f64 {
        let present = self.tree.order.get(self.position).map_or(1.0, |&v| price(&self.tree, v));
        self.price_left * self.recent.0 / (self.recent.1 + present)
    }

    /// The size of the best packing of the vertices forgotten so far.
    pub(super) fn count(&self) -> u32 {
        self.waiting.iter().map(|(_, table)| table.standalone().cycles).sum()
    }

    /// That packing.
    pub(super) fn packing(&self, graph: &CompactGraph) -> Packing {
        let edges = self.traces.edges(self.waiting.iter().map(|(_, table)| table.standalone().origin).collect());
        edge_set::cycles(graph.vertex_count(), &edges)
    }

    /// Frees what only further steps would need.
    pub(super) fn abandon(&mut self) {
        (self.builder, self.fresh, self.joined, self.spare) = Default::default();
    }

    /// Says whether it went through all vertices; it does not once it holds `target` cycles.
    pub(super) fn fill(
        &mut self,
        graph: &CompactGraph,
        target: Option<u32>,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<bool, Failure> {
        while let Some(&v) = self.tree.order.get(self.position) {
            let began = ticker.spent();
            let ending = self.pass_on(graph, v, ticker);
            self.recent.0 += (ticker.spent() - began) as f64;
            ready!(ending)?;
            let (done, kept) = (price(&self.tree, v), 1.0 - 1.0 / RECENT_BAGS);
            self.recent = (kept * self.recent.0, kept * (self.recent.1 + done));
            (self.position, self.is_forgotten, self.price_left) = (self.position + 1, false, self.price_left - done);
            if target.is_some_and(|k| self.count() >= k) {
                return Poll::Ready(Ok(false));
            }
            if self.traces.is_due(ticker.switches().number(Switch::SpareTraces)) {
                let roots = self.waiting.iter().flat_map(|(_, table)| table.states.iter().map(|state| state.origin));
                let names = self.traces.collect(roots, ticker)?;
                let states = self.waiting.iter_mut().flat_map(|(_, table)| &mut table.states);
                states
                    .filter(|state| state.origin != NONE)
                    .for_each(|state| state.origin = names[state.origin as usize]);
            }
        }
        Poll::Ready(Ok(true))
    }

    /// Forgets `v`, and hands the table to its parent.
    fn pass_on(&mut self, graph: &CompactGraph, v: Vertex, ticker: &mut Ticker<'_>) -> Resumable<(), Failure> {
        let Self { waiting, fresh, joined, spare, .. } = self;
        let mut steps = Steps { graph, tree: &self.tree, builder: &mut self.builder, traces: &mut self.traces };
        if !self.is_forgotten {
            let own = waiting.last().filter(|(awaited, _)| *awaited == v).map(|(_, table)| table);
            ready!(steps.forget(v, own.unwrap_or(&self.blank), fresh, ticker))?;
            if own.is_some() {
                spare.extend(waiting.pop().map(|(_, table)| table));
            }
            self.is_forgotten = true;
        }
        let parent = self.tree.parent[v as usize];
        match waiting.last_mut().filter(|(awaited, _)| *awaited == parent) {
            Some((_, siblings)) if parent == NONE => {
                let (total, part) = (&mut siblings.states[0], fresh.standalone());
                total.origin = steps.traces.union(total.origin, part.origin);
                total.cycles += part.cycles;
            }
            Some((_, siblings)) => {
                ready!(steps.join(parent, [siblings, fresh], joined, ticker))?;
                std::mem::swap(siblings, joined);
            }
            None => waiting.push((parent, std::mem::replace(fresh, spare.pop().unwrap_or_default()))),
        }
        Poll::Ready(Ok(()))
    }
}
