//! One branching step. For an edge e that is no loop, ν(G) = max(ν(G − e), ν(G / e)): a packing
//! either avoids e, or has both its ends on one cycle. Each side is a plain graph again.

use crate::bound::master::WHOLE;
use crate::bound::warm::Warm;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::{List, Table};
use crate::tuning::branching::{CONTRACT_FIRST, LEAST_WEIGHT};

/// An edge, and what becomes of it. Contracting merges the second end into the first, and leaves
/// it without edges.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub(super) edge: [Vertex; 2],
    pub(super) contract: bool,
}

impl Branch {
    /// The branch to try first: an edge that the LP uses in part, between dear vertices.
    pub(super) fn best(graph: &CompactGraph, warm: &Warm) -> Self {
        let weights = &warm.vertex_weights;
        let (mut flow, mut load) = (Table::new(), list![0.0; graph.vertex_count()]);
        for (cycle, x) in warm.snapshot.fractional() {
            cycle.iter().for_each(|&v| load[v as usize] += x);
            let edges =
                cycle.iter().zip(cycle.iter().cycle().skip(1)).take(if cycle.len() == 2 { 1 } else { cycle.len() });
            edges.for_each(|(&u, &v)| *flow.entry([u.min(v), u.max(v)]).or_insert(0.0) += x);
        }
        let score = |[u, v]: [Vertex; 2], x: f64| {
            let (u, v) = (u as usize, v as usize);
            // Deleting moves the flow on the edge, and contracting what its ends carry beyond 1.
            let moved = x * (load[u] + load[v] - x - 1.0).max(WHOLE);
            moved * (weights[u] + LEAST_WEIGHT) * (weights[v] + LEAST_WEIGHT)
        };
        let scored = flow.iter().map(|(&edge, &x)| (score(edge, x), edge, x));
        match scored.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1))) {
            Some((_, edge, x)) => Self { edge, contract: x > CONTRACT_FIRST },
            None => Self { edge: graph.edges().next().expect("an open node has an edge"), contract: true },
        }
    }

    pub(super) fn opposite(self) -> Self {
        Self { contract: !self.contract, ..self }
    }

    /// What `v` is called after the step.
    pub(super) fn rename(self, v: Vertex) -> Vertex {
        if self.contract && v == self.edge[1] { self.edge[0] } else { v }
    }

    pub(super) fn apply(self, graph: &CompactGraph) -> CompactGraph {
        let mut edges: List<[Vertex; 2]> = graph.edges().collect();
        edges.swap_remove(edges.iter().position(|&edge| edge == self.edge).expect("the edge is in the graph"));
        edges.iter_mut().for_each(|edge| *edge = edge.map(|v| self.rename(v)));
        CompactGraph::from_edges(graph.vertex_count(), &edges)
    }

    /// The packing of `graph` that a packing of `self.apply(graph)` stands for.
    pub(super) fn lift(self, graph: &CompactGraph, packing: Packing) -> Packing {
        if !self.contract {
            return packing;
        }
        let ([u, v], mut lifted) = (self.edge, Packing::new());
        for cycle in packing.iter() {
            let Some(place) = cycle.iter().position(|&w| w == u) else {
                lifted.push(cycle);
                continue;
            };
            let spliced = |middle: &[Vertex]| {
                [&cycle[..place], middle, &cycle[place + 1..]].into_iter().flatten().copied().collect::<List<_>>()
            };
            let middles: [&[Vertex]; 4] = [&[u], &[v], &[u, v], &[v, u]];
            let mut ways = middles.into_iter().map(spliced);
            lifted.push(
                &ways.find(|way| graph.is_cycle(way)).expect("each edge of the merged vertex belongs to one end"),
            );
        }
        lifted
    }
}
