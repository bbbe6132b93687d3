//! Any problem as a [`Network`], and the way back. This is the only place that knows how the kinds of problem map to it.

use super::problem::Problem;
use super::{EdgeId, Network, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List};

/// A network, and what its nodes stand for. Shared vertices become junctions. Where cycles share no edge, all
/// vertices do, and each edge becomes a vertex between the junctions of its ends.
pub(crate) struct Model {
    pub(crate) network: Network,
    /// The number of nodes that are edges. They come first, by id.
    edge_count: u32,
    /// The vertex of the input for each of the other nodes, and the node for each vertex. Both are empty if
    /// those nodes are in the order of the input.
    vertices: List<Vertex>,
    nodes: List<Vertex>,
}

impl From<Network> for Model {
    fn from(network: Network) -> Self {
        Self { network, edge_count: 0, vertices: List::new(), nodes: List::new() }
    }
}

impl Model {
    pub(crate) fn of(problem: Problem<'_>, budget: &Budget<'_>) -> Result<Self, Interrupted> {
        let (graph, cap) = (problem.graph, problem.cap());
        let (n, edges, is_directed) = (graph.vertex_count(), graph.edges(), graph.is_directed());
        if problem.is_by_edges() {
            let edge_count = graph.edge_count();
            let halves = |(&[u, v], id): (&[Vertex; 2], EdgeId)| [[edge_count + u, id], [id, edge_count + v]];
            let links: List<[[Vertex; 2]; 2]> = edges.iter().zip(0..).map(halves).collect();
            let network = Network::build((edge_count + n) as usize, links.as_flattened(), is_directed, budget)?;
            return Ok(Self { edge_count, ..network.restricted(edges.len(), cap.map(|cap| 2 * cap)).into() });
        }
        if !graph.has_shared() {
            return Ok(Network::build(n as usize, edges, is_directed, budget)?.restricted(n as usize, cap).into());
        }
        let mut vertices: List<Vertex> = (0..n).filter(|&v| !graph.is_shared(v)).collect();
        let (vertex_count, mut nodes) = (vertices.len(), list![0; n as usize]);
        vertices.extend(graph.shared_vertices());
        vertices.iter().zip(0..).for_each(|(&v, node)| nodes[v as usize] = node);
        let links: List<[Vertex; 2]> = edges.iter().map(|ends| ends.map(|end| nodes[end as usize])).collect();
        let network = Network::build(n as usize, &links, is_directed, budget)?.restricted(vertex_count, cap);
        Ok(Self { network, edge_count: 0, vertices, nodes })
    }

    /// The edge or the vertex of the input that `node` is.
    #[inline]
    pub(crate) fn element(&self, node: Vertex) -> u32 {
        let index = node.checked_sub(self.edge_count).unwrap_or(node);
        self.vertices.get(index as usize).copied().unwrap_or(index)
    }

    /// The vertices of the input on a cycle through `nodes`.
    pub(crate) fn cycle<'a>(&'a self, nodes: &'a [Vertex]) -> impl Iterator<Item = Vertex> + 'a {
        nodes.iter().filter(|&&node| node >= self.edge_count).map(|&node| self.element(node))
    }

    /// The nodes on each cycle of a `packing` of the input. `edges` finds the edges of those cycles, if they are needed.
    pub(crate) fn nodes_of(&self, packing: &Packing, edges: impl FnOnce() -> List<EdgeId>) -> Packing {
        let node = |v: Vertex| self.edge_count + self.nodes.get(v as usize).copied().unwrap_or(v);
        let (edges, mut cycles) = ((self.edge_count > 0).then(edges), Packing::new());
        for (index, cycle) in packing.iter().enumerate() {
            match &edges {
                Some(edges) => {
                    cycles.push_iter(cycle.iter().zip(&edges[packing.span(index)]).flat_map(|(&v, &id)| [node(v), id]));
                }
                None => cycles.push_iter(cycle.iter().map(|&v| node(v))),
            }
        }
        cycles
    }
}
