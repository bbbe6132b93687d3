//! Two steps of the algorithm that other solvers want on their own, as public calls.

use super::erdos_posa::{dichotomy, feedback_set};
use crate::cycles::{directed, shortest};
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Direction, Graph, Network, Packing, Vertex};
use crate::reduce::strong_components;
use crate::runtime::{Budget, List, memory};
use crate::stage::{Settings, check};
use crate::verify;

/// The two answers of the Erdős-Pósa theorem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CyclesOrFeedbackSet {
    /// Exactly k vertex-disjoint cycles.
    Cycles(Packing),
    /// At most 1597·k·log₂ k vertices that meet every cycle, ascending; none can be spared. The
    /// graph may have k disjoint cycles all the same, if the set has k vertices or more.
    FeedbackSet(Vec<Vertex>),
}

/// Finds `k` vertex-disjoint cycles or a feedback vertex set of size O(k log k), in time linear in
/// the graph for fixed `k`. The theorem is about the plain problem, so this fails for any other graph.
///
/// ```
/// use cyclepack::{CyclesOrFeedbackSet, Graph, erdos_posa};
///
/// let bowtie = Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])?;
/// assert_eq!(erdos_posa(&bowtie, 2)?, CyclesOrFeedbackSet::FeedbackSet(vec![2]));
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub fn erdos_posa(graph: &Graph, k: u32) -> Result<CyclesOrFeedbackSet> {
    let compact = CompactGraph::from_graph(graph)?;
    let found = memory::guard(|| dichotomy(&compact, k, Settings::DEFAULT.erdos_posa_constant, &Budget::UNLIMITED))??;
    let Some(mut set) = found.feedback_set else {
        verify::check_packing(graph, &found.cycles, |v| v.to_string())?;
        return Ok(CyclesOrFeedbackSet::Cycles(found.cycles));
    };
    set.sort_unstable();
    Ok(CyclesOrFeedbackSet::FeedbackSet(set.into_vec()))
}

/// The vertices of a cycle with the fewest edges, in order, or `None` if there is none. It follows any directions and
/// passes no source. It takes time O(|F|·(n+m)) for a feedback set F.
///
/// F is `feedback_set`, or with `None` a set found in linear time. Fails with
/// [`Error::InvalidArgument`] if the given set has a vertex out of range or misses a cycle.
///
/// ```
/// use cyclepack::{Graph, shortest_cycle};
///
/// let house = Graph::from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (3, 4)])?;
/// assert_eq!(shortest_cycle(&house, None)?.map(|cycle| cycle.len()), Some(3));
/// assert!(shortest_cycle(&house, Some(&[0])).is_err());
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub fn shortest_cycle(graph: &Graph, feedback_set: Option<&[Vertex]>) -> Result<Option<Vec<Vertex>>> {
    memory::guard(|| {
        let own = graph.without_sources();
        let graph = own.as_ref().unwrap_or(graph);
        if graph.is_directed() {
            return shortest_directed_cycle(graph, feedback_set);
        }
        let graph = CompactGraph::from_edges(graph.vertex_count() as usize, graph.edges());
        let set = match feedback_set {
            Some(given) => checked(&graph, given)?,
            None => self::feedback_set(&graph, &Budget::UNLIMITED)?,
        };
        Ok(shortest::shortest_cycle(&graph, &set, &Budget::UNLIMITED)?.map(List::into_vec))
    })?
}

fn shortest_directed_cycle(graph: &Graph, feedback_set: Option<&[Vertex]>) -> Result<Option<Vec<Vertex>>> {
    let (count, budget) = (graph.vertex_count() as usize, &Budget::UNLIMITED);
    let mut network = Network::build(count, graph.edges(), true, budget)?;
    // No search then strays from the strong component of its root.
    let heads = |v| network.links(v, Direction::Out).ends.iter().copied();
    let labels = strong_components::labels(count, heads, &mut budget.ticker())?;
    let inner = graph.edges().iter().copied().filter(|&[u, v]| labels[u as usize] == labels[v as usize]);
    network = Network::build(count, &inner.collect::<List<_>>(), true, budget)?;
    let hubs_first = || network.by_degree(&network.vertices().collect::<List<_>>()).into_iter().rev().collect();
    let roots = feedback_set.map_or_else(hubs_first, List::from);
    check::in_range(&network, &roots).map_err(as_given)?;
    match directed::shortest_cycle(&network, &roots, &mut budget.ticker())? {
        (cycle, true) => Ok(cycle.map(List::into_vec)),
        _ => Err(as_given("reported a feedback set that leaves a cycle".into())),
    }
}

fn as_given(fault: String) -> Error {
    Error::InvalidArgument(fault.replacen("reported", "given", 1))
}

fn checked(graph: &CompactGraph, given: &[Vertex]) -> Result<List<Vertex>> {
    check::feedback_set(graph, given).map_err(as_given)?;
    let mut set = List::from(given);
    set.sort_unstable();
    set.dedup();
    Ok(set)
}
