//! A kernel, or a component of one, as a problem of its own, for those who know nothing of networks.
//!
//! Where only cycles count, each node becomes a vertex and each junction a shared one, so edge-disjoint cycles come out as
//! vertex-disjoint ones. A network with values is a part of the input, and keeps its kind.

use crate::cycles::routes::Router;
use crate::error::{Error, Result};
use crate::graph::{
    Constraints, Direction, Disjoint, Graph, MAX_VERTICES, Measure, Network, Packing, Problem, Role, Variants, Vertex,
};
use crate::runtime::{Budget, List};
use crate::verify;

/// Every call must be given the network that it was made of.
#[derive(Debug)]
pub(crate) struct Excerpt {
    pub(crate) graph: Graph,
    pub(crate) constraints: Constraints,
    /// Under a cap, the length of each edge. Otherwise there are none.
    pub(crate) lengths: List<u32>,
    /// The number of nodes that are its edges. They come first.
    edge_nodes: u32,
}

/// The ends and the place of each link, once.
fn links(network: &Network) -> impl Iterator<Item = ([Vertex; 2], usize)> {
    network.nodes().flat_map(move |u| {
        let ends = network.links(u, Direction::Out).ends;
        let is_first = move |&(&v, place): &(&Vertex, usize)| {
            network.is_directed() || u < v || u == v && (place == 0 || ends[place - 1] != v)
        };
        let first = network.first_link(u, Direction::Out);
        ends.iter().zip(0..).filter(is_first).map(move |(&v, place)| ([u, v], first + place))
    })
}

impl Excerpt {
    /// `measures` are those of the values of `network`, if it has any.
    pub(crate) fn of(network: &Network, measures: &[Measure<'_>]) -> Result<Self> {
        let has_edge_nodes =
            network.values().zip(network.vertices().next()).is_some_and(|(own, v)| own.role(v) == Role::Edge);
        let edge_nodes = if has_edge_nodes { network.vertex_count() as u32 } else { 0 };
        let ends_of = |edge: Vertex| [network.neighbor(edge, 1), network.neighbor(edge, 0)].map(|end| end - edge_nodes);
        let edges = match has_edge_nodes {
            true => network.vertices().map(ends_of).collect(),
            false => links(network).map(|(ends, _)| ends).collect(),
        };
        let mut graph = Graph::from_list(network.node_count() as u32 - edge_nodes, edges);
        graph.set_directed(network.is_directed());
        network.junctions().filter(|_| !has_edge_nodes).try_for_each(|junction| graph.set_shared(junction, true))?;
        let constraints = Constraints::new(network.cap().and_then(|cap| cap.try_into().ok()), Disjoint::Vertices);
        let length = |([u, _], slot): ([Vertex; 2], usize)| {
            network.links(u, Direction::Out).length(slot - network.first_link(u, Direction::Out))
        };
        let lengths = links(network).take_while(|_| network.cap().is_some()).map(length).collect();
        let mut excerpt = Self { graph, constraints, lengths, edge_nodes };
        if network.values().is_some() {
            excerpt.add_values(network, measures)?;
        }
        Ok(excerpt)
    }

    fn add_values(&mut self, network: &Network, measures: &[Measure<'_>]) -> Result<()> {
        let (values, is_by_edges) = (network.valued(), self.edge_nodes > 0);
        for (measure, earned) in measures.iter().zip(&values.links) {
            let mut sums = list![0; self.graph.edges().len()];
            for (([u, v], slot), id) in links(network).zip(0..) {
                sums[if is_by_edges { u.min(v) as usize } else { id }] += earned[slot];
            }
            measure.column_of(sums.into_iter()).map_or(Ok(()), |weights| self.graph.set_weights(weights))?;
        }
        self.graph.set_objectives(measures.iter().map(|measure| measure.objective()).collect());
        values.sources().try_for_each(|source| self.graph.set_source(source - self.edge_nodes, true))?;
        let in_edges = |cap: u32| ((cap as usize) < network.node_count()).then_some(cap >> u32::from(is_by_edges));
        let disjoint = if is_by_edges { Disjoint::Edges } else { Disjoint::Vertices };
        let max_length = in_edges(values.cycle_cap).and_then(|cap| cap.try_into().ok());
        let max_chain = in_edges(values.chain_cap).unwrap_or(u32::MAX);
        self.constraints = Constraints::new(max_length, disjoint).with_max_chain(Some(max_chain));
        self.lengths = list![1; max_length.map_or(0, |_| self.graph.edges().len())];
        Ok(())
    }

    /// The same with a path in place of each edge that is longer than 1, so that any solver can take it.
    pub(crate) fn subdivided(mut self) -> Result<Self> {
        let lengths = std::mem::take(&mut self.lengths);
        let more: u64 = lengths.iter().map(|&length| u64::from(length) - 1).sum();
        if more == 0 {
            return Ok(self);
        }
        let mut graph =
            Graph::new((more + u64::from(self.graph.vertex_count())).min((MAX_VERTICES + 1).into()) as u32)?;
        graph.set_directed(self.graph.is_directed());
        self.graph.shared_vertices().try_for_each(|v| graph.set_shared(v, true))?;
        let mut unused = self.graph.vertex_count()..;
        for (&[mut u, v], &length) in self.graph.edges().iter().zip(&lengths) {
            let is_shared = graph.is_shared(u) && graph.is_shared(v);
            for next in unused.by_ref().take(length as usize - 1) {
                graph.set_shared(next, is_shared)?;
                graph.add_edge(std::mem::replace(&mut u, next), next)?;
            }
            graph.add_edge(u, v)?;
        }
        Ok(Self { graph, ..self })
    }

    pub(crate) fn problem(&self) -> Problem<'_> {
        Problem { graph: &self.graph, constraints: self.constraints }
    }

    pub(crate) fn variants(&self) -> Variants {
        self.problem().variants()
            | if self.graph.objectives().is_empty() { Variants::PLAIN } else { Variants::OBJECTIVES }
    }

    /// Checks `packing`, and turns it into one of `network`. With values, that lacks the routes that gain nothing.
    pub(crate) fn take_in(&self, network: &Network, packing: &Packing) -> Result<Packing> {
        let (measures, mut routes) = (Measure::ranked(&self.graph, &[])?, Packing::new());
        let edges = verify::best_edges_of(self.problem(), &measures, packing, &|v| v.to_string())?;
        let (mut edges, mut nodes) = (edges.iter().copied(), List::new());
        for route in packing.routes() {
            if network.values().is_none() {
                if !self.lengths.is_empty() && !network.is_cycle(route.vertices) {
                    let cause = format!("cycle {} is too long: its lengths add up to more than the cap", route.number);
                    return Err(Error::Verification(cause));
                }
                routes.push_iter(network.vertices_of(route.vertices));
                continue;
            }
            let mut own = edges.by_ref().take(route.steps().count()).filter(|_| self.edge_nodes > 0);
            nodes.clear();
            nodes.extend(route.vertices.iter().flat_map(|&v| std::iter::once(v + self.edge_nodes).chain(own.next())));
            if network.gains(&nodes) {
                routes.push(&nodes);
            }
        }
        Ok(routes)
    }

    /// The other way, unless it is subdivided.
    pub(crate) fn show(&self, network: &Network, routes: &Packing) -> Result<Packing> {
        let (mut packing, ticker) = (Packing::new(), &mut Budget::UNLIMITED.ticker());
        let mut router = (network.values().is_none() && !network.junctions().is_empty()).then(|| Router::new(network));
        for mut nodes in routes.iter() {
            if let Some(router) = &mut router {
                nodes = router.route(network, nodes, ticker)?.expect("the vertices of a cycle hold one");
            }
            let mut vertices = nodes.iter().filter_map(|node| node.checked_sub(self.edge_nodes)).peekable();
            match vertices.peek().is_some_and(|&first| self.graph.is_source(first)) {
                true => packing.push_chain(vertices),
                false => packing.push_iter(vertices),
            }
        }
        Ok(packing)
    }
}
