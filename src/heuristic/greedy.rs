//! Fills the free part of a graph with cycles, light ones first.
//!
//! Each round searches from every vertex that is left, those of low degree first, under a limit
//! that grows from round to round. Vertices that can lie on no more cycles are peeled away. On an
//! expander one cycle costs about √n steps whatever the method, so the fill can be left and resumed.

use super::layout::Layout;
use crate::cycles::lightest::{Lightest, MAX_WEIGHT};
use crate::cycles::peel::Peeler;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::Task;

/// The target number of cycles, if there is a target and they turn up in less than linear time.
pub(crate) fn first_cycles(task: &Task<'_>) -> Result<Option<Packing>, Interrupted> {
    let graph = task.graph;
    let Some(target) = task.target().filter(|&target| target as usize <= graph.vertex_count() / 16) else {
        return Ok(None);
    };
    let mut ticker = task.budget.ticker().limited(2 * graph.targets().len() as u64);
    let (mut search, mut packing) = (Lightest::new(graph.vertex_count()), Packing::new());
    for root in graph.vertices() {
        if packing.len() >= target as usize {
            return Ok(Some(packing));
        }
        if !search.is_blocked(root) {
            let Ok(found) = search.search(graph, root, MAX_WEIGHT, usize::MAX, &mut ticker) else { break };
            if found.is_some() {
                packing.push(search.cycle());
            }
            let used = found.map_or(std::slice::from_ref(&root), |_| packing.cycle(packing.len() - 1));
            used.iter().for_each(|&v| search.set_blocked(v, true));
        }
    }
    task.budget.check().map(|()| None)
}

/// A fill in progress. It blocks more vertices of the search than the layout has taken.
pub(super) struct Greedy {
    roots: List<Vertex>,
    /// How many roots this round has dealt with.
    position: usize,
    limit: u32,
    peeler: Peeler,
}

impl Greedy {
    /// The search has every vertex open. The first round takes cycles lighter than `limit`.
    pub(super) fn new(graph: &CompactGraph, layout: &Layout, limit: u32) -> Self {
        let (mut peeler, mut roots) = (Peeler::new(graph), List::new());
        graph.vertices().for_each(|v| if layout.is_free(v) { roots.push(v) } else { peeler.delete(&[v]) });
        Self { roots: graph.by_degree(&roots), position: 0, limit, peeler }
    }

    /// Goes on until no cycle is left or there are `enough`.
    pub(super) fn run(
        &mut self,
        graph: &CompactGraph,
        search: &mut Lightest,
        layout: &mut Layout,
        enough: u32,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        while !self.roots.is_empty() && layout.count() < enough {
            self.peeler.peel(graph, search, ticker)?;
            let Some(&root) = self.roots.get(self.position) else {
                self.roots.retain(|&v| !search.is_blocked(v));
                if self.limit == MAX_WEIGHT {
                    self.roots.clear();
                }
                // Where few vertices are left, their cycles are long, and small steps gain little.
                let step = if self.roots.len() < graph.vertex_count() / 16 { self.limit } else { self.limit / 3 + 1 };
                (self.position, self.limit) = (0, (self.limit + step).min(MAX_WEIGHT));
                continue;
            };
            if search.is_blocked(root) || search.search(graph, root, self.limit, usize::MAX, ticker)?.is_none() {
                self.position += 1;
                continue;
            }
            layout.place(search.cycle());
            self.peeler.delete(search.cycle());
        }
        Ok(())
    }
}
