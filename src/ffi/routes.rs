//! C passes cycles and chains in one list. A source lies on no cycle, so what begins at one is a chain.

use super::findings::packing_from;
use crate::error::Result;
use crate::graph::{EdgeId, Graph, Packing, Vertex};
use crate::runtime::List;

pub(super) fn is_chain(graph: &Graph, route: &[Vertex]) -> bool {
    route.first().is_some_and(|&first| graph.is_source(first))
}

/// The cycles and chains of `graph` in a list that holds all as cycles.
pub(super) fn sorted(graph: &Graph, routes: &Packing) -> Packing {
    let mut packing = Packing::with_capacity(routes.len(), routes.vertices().len());
    for route in routes.iter() {
        if is_chain(graph, route) { packing.push_chain(route.iter().copied()) } else { packing.push(route) }
    }
    packing
}

/// As [`packing_from`], with the chains of `graph`.
///
/// # Safety
/// As there.
pub(super) unsafe fn with_chains(
    graph: &Graph,
    count: u32,
    lengths: *const u32,
    vertices: *const u32,
) -> Result<Packing> {
    // SAFETY: the caller's promise.
    let routes = unsafe { packing_from(count, lengths, vertices) }?;
    Ok(if graph.has_sources() { sorted(graph, &routes) } else { routes })
}

/// The number of edges that such a list uses.
pub(super) fn edge_count(graph: &Graph, routes: &Packing) -> usize {
    routes.iter().map(|route| route.len() - usize::from(is_chain(graph, route))).sum()
}

/// Those `edges`, with the cycles' first as in the [`sorted`] packing.
pub(super) fn sorted_edges(graph: &Graph, routes: &Packing, edges: &[EdgeId]) -> List<EdgeId> {
    let (mut edges, mut of_cycles, mut of_chains) = (edges.iter().copied(), List::new(), List::new());
    for route in routes.iter() {
        if is_chain(graph, route) {
            of_chains.extend(edges.by_ref().take(route.len() - 1));
        } else {
            of_cycles.extend(edges.by_ref().take(route.len()));
        }
    }
    of_cycles.extend_from_slice(&of_chains);
    of_cycles
}
