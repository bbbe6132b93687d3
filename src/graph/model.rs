//! Any problem as a [`Network`], and the way back. This is the only place that knows how the kinds of problem map to it.

use super::problem::Problem;
use super::valued_links::Terms;
use super::{EdgeId, Graph, Measure, NONE, Network, Packing, Role, Vertex};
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
        let (vertex_count, vertices, nodes) = shared_last(graph);
        let links: List<[Vertex; 2]> = edges.iter().map(|ends| ends.map(|end| nodes[end as usize])).collect();
        let network = Network::build(n as usize, &links, is_directed, budget)?.restricted(vertex_count, cap);
        Ok(Self { network, edge_count: 0, vertices, nodes })
    }

    /// The model in which links earn what the ranked `measures` give to their edges.
    pub(crate) fn valued(
        problem: Problem<'_>,
        measures: &[Measure<'_>],
        budget: &Budget<'_>,
    ) -> Result<Self, Interrupted> {
        let (graph, is_by_edges, ticker) = (problem.graph, problem.is_by_edges(), &mut budget.ticker());
        let (edge_count, links_per_edge) = if is_by_edges { (graph.edge_count(), 2) } else { (0, 1) };
        let (vertex_count, vertices, nodes) = match (is_by_edges, graph.has_shared()) {
            (false, true) => shared_last(graph),
            _ => (if is_by_edges { edge_count } else { graph.vertex_count() } as usize, List::new(), List::new()),
        };
        let node = |v: Vertex| edge_count + nodes.get(v as usize).copied().unwrap_or(v);
        let mut roles = list![Role::Edge; edge_count as usize];
        roles.resize((edge_count + graph.vertex_count()) as usize, Role::Plain);
        graph.sources().for_each(|v| roles[node(v) as usize] = Role::Source);
        let terms = Terms {
            of_cycle: measures.iter().map(|measure| measure.of_cycle()).collect(),
            roles,
            cycle_cap: problem.cap().map_or(u32::MAX, |cap| links_per_edge * cap),
            chain_cap: problem.constraints.chain_cap().saturating_mul(links_per_edge),
        };
        let edges = graph.edges().iter().zip(0..).filter(|&(&ends, _)| problem.may_use(ends));
        let edges = edges.map(|(ends, id)| (ends.map(node), id));
        // Of the two halves of an edge, the first earns all.
        let earned = |objective: usize, id| if id == NONE { 0 } else { measures[objective].of_edge(id) };
        let shape = (vertex_count, graph.is_directed());
        let network = if is_by_edges {
            Network::with_values(
                shape,
                edges.flat_map(|([u, v], id)| [([u, id], id), ([id, v], NONE)]),
                earned,
                terms,
                ticker,
            )?
        } else {
            Network::with_values(shape, edges, earned, terms, ticker)?
        };
        Ok(Self { network, edge_count, vertices, nodes })
    }

    /// Adds the cycle or the chain through `nodes` to a `packing` of the input.
    pub(crate) fn add_to(&self, packing: &mut Packing, nodes: &[Vertex]) {
        if self.network.is_chain(nodes) {
            packing.push_chain(self.cycle(nodes));
        } else {
            packing.push_from_smallest(self.cycle(nodes));
        }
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

    /// Its edges, if those are nodes.
    pub(crate) fn edges<'a>(&'a self, nodes: &'a [Vertex]) -> impl Iterator<Item = EdgeId> + 'a {
        // Each follows the vertex that it leaves.
        let (before, after) = nodes.split_at(usize::from(nodes[0] < self.edge_count));
        after.iter().chain(before).copied().filter(|&node| node < self.edge_count)
    }

    /// The nodes on each cycle and chain of a `packing` of the input. `edges` finds their edges, if those are needed.
    pub(crate) fn nodes_of(&self, packing: &Packing, edges: impl FnOnce() -> List<EdgeId>) -> Packing {
        let node = |v: Vertex| self.edge_count + self.nodes.get(v as usize).copied().unwrap_or(v);
        let (edges, mut routes) = (if self.edge_count > 0 { edges() } else { List::new() }, Packing::new());
        let mut edges = edges.iter().copied();
        for route in packing.routes() {
            let steps = route.vertices.len() - usize::from(route.is_chain);
            let mut own = edges.by_ref().take(steps);
            routes.push_iter(route.vertices.iter().flat_map(|&v| std::iter::once(node(v)).chain(own.next())));
        }
        routes
    }
}

/// How many vertices are not shared, all vertices with those first, and the place of each in that order.
fn shared_last(graph: &Graph) -> (usize, List<Vertex>, List<Vertex>) {
    let mut vertices: List<Vertex> = (0..graph.vertex_count()).filter(|&v| !graph.is_shared(v)).collect();
    let (count, mut nodes) = (vertices.len(), list![0; graph.vertex_count() as usize]);
    vertices.extend(graph.shared_vertices());
    vertices.iter().zip(0..).for_each(|(&v, node)| nodes[v as usize] = node);
    (count, vertices, nodes)
}
