//! The graph handle. Its lock is never waited for: it only tells a change from a clash.

use std::sync::{RwLock, RwLockReadGuard, RwLockWriteGuard};

use safer_ffi::prelude::repr_c;

use super::aliases::GraphHandle;
use super::boundary::{Fallible, array, required, status, unless_busy, value};
use super::codes::cp_status;
use crate::error::Error;
use crate::graph::{Graph, MAX_EDGES, Vertex};

/// An undirected multigraph of up to 10^9 vertices and 10^9 edges. Free it with cp_graph_free.
/// Many threads may solve one graph at once, each with its own solver.
pub struct cp_graph(RwLock<Graph>);

impl cp_graph {
    pub(super) fn boxed(graph: Graph) -> repr_c::Box<Self> {
        Box::new(Self(RwLock::new(graph))).into()
    }

    #[inline]
    pub(super) fn read(graph: Option<&Self>) -> Fallible<RwLockReadGuard<'_, Graph>> {
        unless_busy(required(graph, "graph")?.0.try_read(), "graph")
    }

    #[inline]
    fn write(graph: Option<&Self>) -> Fallible<RwLockWriteGuard<'_, Graph>> {
        unless_busy(required(graph, "graph")?.0.try_write(), "graph")
    }
}

/// A graph with the vertices 0 to vertex_count - 1 and no edges, or NULL on failure.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_new(vertex_count: u32) -> Option<repr_c::Box<cp_graph>> {
    value(|| Ok(Some(cp_graph::boxed(Graph::new(vertex_count)?))))
}

/// Frees a graph; its results stay valid. A graph that is being solved is not freed, and
/// cp_last_error() says so.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_free(graph: Option<repr_c::Box<cp_graph>>) {
    if graph.is_some() && status(|| cp_graph::write(graph.as_deref()).map(drop)) != cp_status::CP_OK {
        std::mem::forget(graph);
    }
}

/// Adds `count` vertices, numbered on from the last.
#[unsafe(no_mangle)]
pub extern "C" fn cp_add_vertices(graph: GraphHandle<'_>, count: u32) -> cp_status {
    status(|| Ok(cp_graph::write(graph)?.add_vertices(count).map(drop)?))
}

/// Adds an edge; ids count up from 0. u == v makes a loop, and a repeated pair a parallel edge.
#[unsafe(no_mangle)]
pub extern "C" fn cp_add_edge(graph: GraphHandle<'_>, u: u32, v: u32) -> cp_status {
    status(|| Ok(cp_graph::write(graph)?.add_edge(u, v).map(drop)?))
}

/// Adds all of `edge_count` edges, or none. `ends` holds two vertices for each edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_add_edges(graph: GraphHandle<'_>, ends: *const u32, edge_count: usize) -> cp_status {
    status(|| {
        let mut graph = cp_graph::write(graph)?;
        if edge_count > (MAX_EDGES - graph.edge_count()) as usize {
            return Err(Error::TooLarge(format!("{edge_count} more edges pass the limit of {MAX_EDGES}")).into());
        }
        // SAFETY: the caller passes two vertices for each edge.
        let edges = unsafe { array(ends.cast::<[Vertex; 2]>(), edge_count, "ends") }?;
        // The graph's own array, from `cp_graph_edges`, moves as it grows.
        let copy = graph.edges().as_ptr_range().contains(&edges.as_ptr()).then(|| crate::runtime::List::from(edges));
        Ok(graph.add_edges(copy.as_deref().unwrap_or(edges).iter().map(|&[u, v]| (u, v)))?)
    })
}

/// The number of vertices.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_vertex_count(graph: Option<&cp_graph>) -> u32 {
    value(|| Ok(cp_graph::read(graph)?.vertex_count()))
}

/// The number of edges, loops and parallel edges included.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_edge_count(graph: Option<&cp_graph>) -> u32 {
    value(|| Ok(cp_graph::read(graph)?.edge_count()))
}

/// The ends of all edges: those of edge e are at 2e and 2e + 1. Valid until the graph is changed
/// or freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_edges(graph: Option<&cp_graph>) -> *const u32 {
    value(|| Ok(cp_graph::read(graph)?.edges().as_ptr().cast()))
}
