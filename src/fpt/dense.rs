//! Discards the edges of a dense graph, so that the rest of the algorithm is linear in the vertices.
//!
//! With a feedback set of r vertices and multiplicities capped, a graph has fewer than (2r + 1)·n
//! edges. A subgraph with more therefore has k cycles, if c is large enough for the theorem. Since
//! c is an option, only cycles found in the subgraph count; its lack of them proves nothing.

use super::erdos_posa::feedback_set_bound;
use crate::graph::CompactGraph;
use crate::runtime::{Budget, Interrupted, List};

/// A subgraph with just over (2·c·k·log k + 1)·n edges, unless `graph` has no more than that.
pub(crate) fn discard_edges(
    graph: &CompactGraph,
    k: u32,
    c: f64,
    budget: &Budget<'_>,
) -> Result<Option<CompactGraph>, Interrupted> {
    let kept = ((2.0 * feedback_set_bound(k, c) + 1.0) * graph.vertex_count() as f64 + 1.0) as usize;
    if graph.edge_count() <= kept {
        return Ok(None);
    }
    let edges: List<_> = graph.edges().take(kept).collect();
    CompactGraph::build(graph.vertex_count(), &edges, budget).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fpt::notation::parse;
    use crate::testing::{brute_force, compact, generate, sample_of};

    #[test]
    fn what_is_kept_is_a_sparse_subgraph_with_a_cycle() {
        let mut reached = 0;
        for graph in generate::multigraphs(11, 300, 10).map(|sample| compact(&sample)) {
            let Some(sparse) = discard_edges(&graph, 1, 1597.0, &Budget::UNLIMITED).unwrap() else { continue };
            assert_eq!(sparse.edge_count(), graph.vertex_count() + 1);
            assert!(sparse.edges().all(|[u, v]| sparse.multiplicity(u, v) <= graph.multiplicity(u, v)));
            assert!(brute_force::maximum(&sample_of(&sparse)) >= 1);
            reached += 1;
        }
        assert!(reached > 50);
    }

    #[test]
    fn surplus_parallel_edges_do_not_make_a_graph_dense() {
        assert_eq!(discard_edges(&compact(&parse("01x15 22")), 2, 1.0, &Budget::UNLIMITED), Ok(None));
    }
}
