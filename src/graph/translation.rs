//! A problem as a [`Network`], and the way back.

use super::problem::Problem;
use super::{EdgeId, Frame, Link, Network, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// What the nodes of the network stand for. Where cycles share no edge, each edge is a vertex of the network,
/// between the junctions of its two ends.
pub(crate) struct Translation {
    /// The number of nodes that are edges. They come first, by id.
    edge_count: u32,
    /// The vertex of the input for each of the other nodes.
    vertices: List<Vertex>,
}

impl Translation {
    pub(crate) fn of(problem: Problem<'_>, ticker: &mut Ticker<'_>) -> Result<(Self, Network), Interrupted> {
        let (graph, is_by_edges) = (problem.graph, problem.is_by_edges());
        let edge_count = if is_by_edges { graph.edge_count() } else { 0 };
        let mut vertices: List<Vertex> = (0..graph.vertex_count()).filter(|&v| !problem.shares(v)).collect();
        let vertex_count = edge_count as usize + vertices.len();
        vertices.extend((0..graph.vertex_count()).filter(|&v| problem.shares(v)));
        let mut nodes = list![0; vertices.len()];
        vertices.iter().zip(edge_count..).for_each(|(&v, node)| nodes[v as usize] = node);
        let mut links = List::with_capacity(graph.edges().len() + edge_count as usize);
        for (ends, id) in graph.edges().iter().zip(0..) {
            ticker.tick(2)?;
            let [u, v] = ends.map(|end| nodes[end as usize]);
            let halves: &[_] = if is_by_edges { &[[u, id], [id, v]] } else { &[[u, v]] };
            links.extend(halves.iter().map(|&ends| Link { ends, length: 1 }));
        }
        let cap = problem.constraints.max_length.map(u32::from).filter(|&cap| cap < graph.vertex_count());
        let cap = cap.map(|cap| cap << u32::from(is_by_edges));
        let frame = Frame {
            vertex_count,
            node_count: edge_count as usize + vertices.len(),
            is_directed: graph.is_directed(),
            cap,
        };
        Ok((Self { edge_count, vertices }, Network::build(frame, &links, ticker)?))
    }

    /// The vertices of the input on a cycle through `nodes`.
    pub(crate) fn cycle<'a>(&'a self, nodes: &'a [Vertex]) -> impl Iterator<Item = Vertex> + 'a {
        nodes.iter().filter_map(|node| node.checked_sub(self.edge_count)).map(|index| self.vertices[index as usize])
    }

    /// The nodes on each cycle of a `packing` of the input, which has these `edges`.
    pub(crate) fn nodes_of(&self, packing: &Packing, edges: &[EdgeId]) -> Packing {
        let (mut nodes, mut cycles) =
            (list![0; if packing.is_empty() { 0 } else { self.vertices.len() }], Packing::new());
        self.vertices.iter().zip(self.edge_count..).take(nodes.len()).for_each(|(&v, node)| nodes[v as usize] = node);
        let count = if self.edge_count > 0 { 2 } else { 1 };
        for (index, cycle) in packing.iter().enumerate() {
            let steps = cycle.iter().zip(&edges[packing.span(index)]);
            cycles.push_iter(steps.flat_map(|(&v, &id)| [nodes[v as usize], id].into_iter().take(count)));
        }
        cycles
    }

    /// The edge or the vertex of the input that `node` is.
    pub(crate) fn element(&self, node: Vertex) -> u32 {
        node.checked_sub(self.edge_count).map_or(node, |index| self.vertices[index as usize])
    }
}
