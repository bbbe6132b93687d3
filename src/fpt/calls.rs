//! Two steps of the algorithm that other solvers want on their own, as public calls.

use super::erdos_posa::{dichotomy, feedback_set};
use crate::cycles::shortest;
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Graph, Packing, Vertex};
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
/// the graph for fixed `k`. Fails only for want of memory.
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

/// The vertices of a shortest cycle in order, or `None` for a forest, in time O(|F|·(n+m)).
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
    let graph = CompactGraph::from_graph(graph)?;
    memory::guard(|| {
        let set = match feedback_set {
            Some(given) => checked(&graph, given)?,
            None => self::feedback_set(&graph, &Budget::UNLIMITED)?,
        };
        Ok(shortest::shortest_cycle(&graph, &set, &Budget::UNLIMITED)?.map(List::into_vec))
    })?
}

fn checked(graph: &CompactGraph, given: &[Vertex]) -> Result<List<Vertex>> {
    check::feedback_set(graph, given)
        .map_err(|fault| Error::InvalidArgument(fault.replacen("reported", "given", 1)))?;
    let mut set = List::from(given);
    set.sort_unstable();
    set.dedup();
    Ok(set)
}
