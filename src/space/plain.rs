//! Branching in a plain graph. For an edge e that is no loop, ν(G) = max(ν(G − e), ν(G / e)): a packing
//! either avoids e, or has both its ends on one cycle. Each side is a plain graph again.

use super::branch::{Branch, Space, Usage};
use crate::graph::{CompactGraph, Kernel, Packing, Reduced, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, List, Ticker};

impl Branch {
    /// Contracting leaves the second end without edges.
    pub(crate) fn apply(self, graph: &CompactGraph) -> CompactGraph {
        let mut edges: List<[Vertex; 2]> = graph.edges().collect();
        edges.swap_remove(edges.iter().position(|&edge| edge == self.edge).expect("the edge is in the graph"));
        edges.iter_mut().for_each(|edge| *edge = edge.map(|v| self.rename(v)));
        CompactGraph::from_edges(graph.vertex_count(), &edges)
    }
}

/// Reduces `graph`, and tells `ticker` about how much work that is.
pub(super) fn reduce_counted(
    graph: &CompactGraph,
    rules: Rules,
    ticker: &mut Ticker<'_>,
) -> Result<Kernel, Interrupted> {
    ticker.tick(100 * graph.edge_count())?;
    reduce(graph, rules, ticker.budget())
}

impl Space for CompactGraph {
    fn reduced(&self, rules: Rules, ticker: &mut Ticker<'_>) -> Result<Box<dyn Reduced>, Interrupted> {
        Ok(Box::new(reduce_counted(self, rules, ticker)?))
    }

    fn branches(&self, pair: Option<[Vertex; 2]>) -> List<Branch> {
        let edge = pair.or_else(|| self.edges().next()).expect("the graph has an edge");
        [Usage::Deleted, Usage::Contracted].into_iter().map(|usage| Branch { edge, usage }).collect()
    }

    fn child(&self, branch: Branch, rules: Rules, ticker: &mut Ticker<'_>) -> Result<Box<dyn Reduced>, Interrupted> {
        branch.apply(self).reduced(rules, ticker)
    }

    fn adopt(&self, branch: Branch, packing: Packing) -> Packing {
        if branch.usage == Usage::Deleted {
            return packing;
        }
        let ([u, v], mut lifted) = (branch.edge, Packing::new());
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
            lifted
                .push(&ways.find(|way| self.is_cycle(way)).expect("each edge of the merged vertex belongs to one end"));
        }
        lifted
    }
}
