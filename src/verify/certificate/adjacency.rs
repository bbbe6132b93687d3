//! The checker's own adjacency lists, so that a fault in the solver's cannot hide from it.

use crate::graph::Vertex;
use crate::runtime::List;

/// Every edge is listed at both ends, so a loop is listed twice.
pub(super) struct Adjacency {
    starts: List<u32>,
    targets: List<Vertex>,
}

impl Adjacency {
    pub(super) fn new(vertex_count: usize, edges: &[[Vertex; 2]]) -> Self {
        let arcs = edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)]);
        let mut starts = list![0u32; vertex_count + 1];
        arcs.clone().for_each(|(from, _)| starts[from as usize] += 1);
        (0..vertex_count).for_each(|v| starts[v + 1] += starts[v]);
        // Each entry marks the end of a list, and moves to its start as the list is filled.
        let mut targets = list![0; starts[vertex_count] as usize];
        for (from, to) in arcs {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn neighbors(&self, v: Vertex) -> &[Vertex] {
        &self.targets[self.starts[v as usize] as usize..self.starts[v as usize + 1] as usize]
    }
}
