//! Fills the table of each bag in turn, from the leaves of the decomposition to its roots.

use std::task::{Poll, ready};

use super::decomposition::Decomposition;
use super::replay;
use super::steps::{Shortcuts, Steps};
use super::table::{Builder, Failure, StateTable};
use super::trace::Traces;
use crate::graph::{NONE, Network, Packing, Vertex};
use crate::runtime::{List, Resumable, Switch, Ticker};

/// Every call must be given the same graph.
pub(super) struct Tables {
    pub(super) tree: Decomposition,
    /// How many nodes of the order are done.
    position: usize,
    /// The passes that have been made to forget the next one. `fresh` has the table that the last has left.
    passes: usize,
    /// Whether those were all, and the table is still to be joined.
    is_forgotten: bool,
    /// Each table that awaits the node named with it, or `NONE` for finished components.
    waiting: List<(Vertex, StateTable)>,
    fresh: StateTable,
    joined: StateTable,
    blank: StateTable,
    spare: List<StateTable>,
    builder: Builder,
    traces: Traces,
    shortcuts: Shortcuts,
}

impl Tables {
    pub(super) fn new(tree: Decomposition) -> Self {
        let [fresh, joined, mut blank] = std::array::from_fn(|_| StateTable::default());
        let (mut builder, traces) = (Builder::default(), Traces::new());
        blank.reset();
        builder.clear();
        Self {
            tree,
            position: 0,
            passes: 0,
            is_forgotten: false,
            waiting: List::new(),
            fresh,
            joined,
            blank,
            spare: List::new(),
            builder,
            traces,
            shortcuts: Shortcuts::new(),
        }
    }

    /// The size of the best packing of the nodes forgotten so far.
    pub(super) fn count(&self) -> u32 {
        self.waiting.iter().map(|(_, table)| table.standalone().cycles).sum()
    }

    /// That packing.
    pub(super) fn packing(&self, graph: &Network) -> Packing {
        let roots = self.waiting.iter().map(|(_, table)| table.standalone().origin).collect();
        replay::packing(graph, &self.tree, &self.traces, roots)
    }

    /// Frees what only further steps would need.
    pub(super) fn abandon(&mut self) {
        (self.builder, self.fresh, self.joined, self.spare) = Default::default();
    }

    /// Says whether it went through all nodes; it does not once it holds `target` cycles.
    pub(super) fn fill(
        &mut self,
        graph: &Network,
        target: Option<u32>,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<bool, Failure> {
        while let Some(&v) = self.tree.order.get(self.position) {
            let began = ticker.spent();
            let ending = self.pass_on(graph, v, ticker);
            self.tree.forecast.add_work(self.tree.bag(v).len(), ticker.spent() - began);
            ready!(ending)?;
            self.tree.forecast.end_bag(self.tree.bag(v).len());
            (self.position, self.passes, self.is_forgotten) = (self.position + 1, 0, false);
            if target.is_some_and(|k| self.count() >= k) {
                return Poll::Ready(Ok(false));
            }
            if self.traces.is_due(ticker.switches().number(Switch::SpareTraces)) {
                let roots = self.waiting.iter().flat_map(|(_, table)| table.states.iter().map(|state| state.origin));
                let names = self.traces.collect(roots, ticker)?;
                let states = self.waiting.iter_mut().flat_map(|(_, table)| &mut table.states);
                states.for_each(|state| names.rename(&mut state.origin));
            }
        }
        Poll::Ready(Ok(true))
    }

    /// Forgets `v`, and hands the table to its parent.
    fn pass_on(&mut self, graph: &Network, v: Vertex, ticker: &mut Ticker<'_>) -> Resumable<(), Failure> {
        let Self { tree, waiting, fresh, joined, spare, builder, traces, shortcuts, .. } = self;
        let mut steps = Steps { graph, tree, builder, traces, shortcuts };
        while !self.is_forgotten {
            let own = waiting.last().filter(|(awaited, _)| *awaited == v).map(|(_, table)| table);
            let table = if self.passes > 0 { &*fresh } else { own.unwrap_or(&self.blank) };
            self.is_forgotten = ready!(steps.forget((v, self.passes), table, joined, ticker))?;
            std::mem::swap(fresh, joined);
            self.passes += 1;
            if self.is_forgotten && own.is_some() {
                spare.extend(waiting.pop().map(|(_, table)| table));
            }
        }
        let parent = tree.parent[v as usize];
        match waiting.last_mut().filter(|(awaited, _)| *awaited == parent) {
            Some((_, siblings)) if parent == NONE => {
                let (total, part) = (&mut siblings.states[0], fresh.standalone());
                total.origin = steps.traces.union([total.origin, part.origin], v);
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
