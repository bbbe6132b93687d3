//! Fills the free part of a graph with cycles, light ones first.
//!
//! Each round searches from every vertex that is left, those of low degree first, under a limit
//! that grows from round to round. Vertices that can lie on no more cycles are peeled away. On an
//! expander one cycle costs about √n steps whatever the method, so the fill can be left and resumed.

use super::layout::Layout;
use crate::cycles::lightest::{Lightest, MAX_WEIGHT};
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
    /// The number of edges from each open vertex to others.
    degrees: List<u32>,
    doomed: List<Vertex>,
}

impl Greedy {
    /// The first round takes cycles lighter than `limit`.
    pub(super) fn new(
        graph: &CompactGraph,
        search: &Lightest,
        limit: u32,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let open: List<Vertex> = graph.vertices().filter(|&v| !search.is_blocked(v)).collect();
        let mut degrees = list![0; graph.vertex_count()];
        for &v in &open {
            ticker.tick(1 + graph.degree(v) / 4)?;
            degrees[v as usize] = if open.len() == graph.vertex_count() {
                graph.degree(v) as u32
            } else {
                graph.neighbors(v).iter().filter(|&&u| !search.is_blocked(u)).count() as u32
            };
        }
        let doomed = open.iter().copied().filter(|&v| degrees[v as usize] < 2).collect();
        Ok(Self { roots: graph.by_degree(&open), position: 0, limit, degrees, doomed })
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
            self.peel(graph, search, ticker)?;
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
            self.doomed.extend_from_slice(search.cycle());
        }
        Ok(())
    }

    fn peel(
        &mut self,
        graph: &CompactGraph,
        search: &mut Lightest,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        while let Some(v) = self.doomed.pop() {
            if search.is_blocked(v) {
                continue;
            }
            search.set_blocked(v, true);
            for &u in graph.neighbors(v).iter().filter(|&&u| !search.is_blocked(u)) {
                self.degrees[u as usize] -= 1;
                if self.degrees[u as usize] == 1 {
                    self.doomed.push(u);
                }
            }
            ticker.tick(1 + graph.degree(v))?;
        }
        Ok(())
    }
}
