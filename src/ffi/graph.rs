//! The graph handle. Its lock is never waited for: it only tells a change from a clash.

use std::ffi::CString;
use std::ops::Deref;
use std::sync::{OnceLock, RwLock, RwLockReadGuard, RwLockWriteGuard};

use libc::c_char;
use safer_ffi::prelude::repr_c;

use super::aliases::RawBool;
use super::boundary::{
    Fallible, array, c_string, free_if_idle, item, out_of_range, required, status, unless_busy, value,
};
use super::status::cp_status;
use super::text::CStrings;
use super::weights::Exchange;
use crate::error::{Error, Result};
use crate::graph::{Graph, MAX_EDGES, Vertex};
use crate::io::{Format, NamedGraph};
use crate::runtime::List;

/// A multigraph of up to 10^9 vertices and 10^9 edges. Free it with cp_graph_free.
/// Many threads may solve one graph at once, each with its own solver.
pub struct cp_graph(RwLock<Contents>);

/// A `cp_graph *` that is not `const` in C.
/// cbindgen:ignore
pub type GraphHandle<'a> = Option<&'a cp_graph>;

/// A graph, and the C strings about it that have been asked for.
pub(super) struct Contents {
    pub(super) named: NamedGraph,
    names: OnceLock<CStrings>,
    columns: OnceLock<List<OnceLock<CStrings>>>,
    origin: OnceLock<Origin>,
    pub(super) exchange: OnceLock<Exchange>,
}

pub(super) struct Origin {
    pub(super) format: CString,
    pub(super) notice: CString,
    pub(super) notices: Vec<CString>,
}

impl Deref for Contents {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        self.named.graph()
    }
}

impl Contents {
    /// What an error calls `vertex`.
    pub(super) fn label(&self, vertex: Vertex) -> String {
        self.named.name(vertex).map_or_else(|| vertex.to_string(), Into::into)
    }

    pub(super) fn name(&self, vertex: Vertex) -> Result<*const c_char> {
        let names = || (0..self.vertex_count()).filter_map(|vertex| self.named.name(vertex));
        self.names.get_or_init(|| CStrings::of(names())).get(vertex, "vertex")
    }

    /// The heading of a column of the table, and then its cell for each edge.
    pub(super) fn column(&self, column: u32) -> Result<&CStrings> {
        let table = self.named.table().ok_or_else(|| out_of_range("column", column, 0))?;
        let columns = self.columns.get_or_init(|| (0..table.column_count()).map(|_| OnceLock::new()).collect());
        let cells = (0..table.rows().len() as u32).map(|edge| table.cell(edge, column as usize));
        Ok(item(columns, column, "column")?
            .get_or_init(|| CStrings::of(std::iter::once(table.heading(column as usize)).chain(cells))))
    }

    pub(super) fn exchange(&self) -> &Exchange {
        self.exchange.get_or_init(|| Exchange::of(self))
    }

    pub(super) fn origin(&self) -> &Origin {
        self.origin.get_or_init(|| Origin {
            format: c_string(self.named.format().map_or("", Format::name)),
            notice: c_string(&self.named.notice().unwrap_or_default()),
            notices: self.named.notices().iter().map(|notice| c_string(notice)).collect(),
        })
    }
}

impl cp_graph {
    pub(super) fn boxed(graph: impl Into<NamedGraph>) -> repr_c::Box<Self> {
        let contents = Contents {
            named: graph.into(),
            names: OnceLock::new(),
            columns: OnceLock::new(),
            origin: OnceLock::new(),
            exchange: OnceLock::new(),
        };
        Box::new(Self(RwLock::new(contents))).into()
    }

    #[inline]
    pub(super) fn read(graph: Option<&Self>) -> Fallible<RwLockReadGuard<'_, Contents>> {
        unless_busy(required(graph, "graph")?.0.try_read(), "graph")
    }

    #[inline]
    pub(super) fn write(graph: Option<&Self>) -> Fallible<RwLockWriteGuard<'_, Contents>> {
        unless_busy(required(graph, "graph")?.0.try_write(), "graph")
    }
}

/// A graph with the vertices 0 to vertex_count - 1 and no edges, or NULL on failure.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_new(vertex_count: u32) -> Option<repr_c::Box<cp_graph>> {
    value(|| Ok(Some(cp_graph::boxed(Graph::new(vertex_count)?))))
}

/// As cp_graph_new, but each edge is an arc from its first end to its second, and cycles follow the
/// arcs. Two opposite arcs are a cycle of length 2, and two parallel ones are not.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_new_directed(vertex_count: u32) -> Option<repr_c::Box<cp_graph>> {
    value(|| Ok(Some(cp_graph::boxed(Graph::new_directed(vertex_count)?))))
}

/// A copy of a graph, or NULL on failure. It has the directions, shared vertices, sources, weights and
/// objectives, but not the vertex names or the table cells (cp_graph_cell) that were read from a file.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_copy(graph: Option<&cp_graph>) -> Option<repr_c::Box<cp_graph>> {
    value(|| Ok(Some(cp_graph::boxed(cp_graph::read(graph)?.try_clone()?))))
}

/// Frees a graph; its results stay valid. A graph that is being solved is not freed, and
/// cp_last_error() says so.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_free(graph: Option<repr_c::Box<cp_graph>>) {
    free_if_idle(graph, |graph| cp_graph::write(Some(graph)).map(drop));
}

/// Adds `count` vertices, numbered on from the last. Fails for a graph that was read from a file, since
/// its vertices have names.
#[unsafe(no_mangle)]
pub extern "C" fn cp_add_vertices(graph: GraphHandle<'_>, count: u32) -> cp_status {
    status(|| {
        let mut graph = cp_graph::write(graph)?;
        if graph.named.format().is_some() {
            return Err(Error::InvalidArgument("a graph that was read from a file cannot gain vertices".into()).into());
        }
        graph.named.graph_mut().add_vertices(count)?;
        if count > 0 {
            graph.names.take();
        }
        Ok(())
    })
}

/// Adds an edge; ids count up from 0. u == v makes a loop, and a repeated pair a parallel edge.
#[unsafe(no_mangle)]
pub extern "C" fn cp_add_edge(graph: GraphHandle<'_>, u: u32, v: u32) -> cp_status {
    status(|| Ok(cp_graph::write(graph)?.named.graph_mut().add_edge(u, v).map(drop)?))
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
        let copy = graph.edges().as_ptr_range().contains(&edges.as_ptr()).then(|| List::from(edges));
        Ok(graph.named.graph_mut().add_edges(copy.as_deref().unwrap_or(edges).iter().map(|&[u, v]| (u, v)))?)
    })
}

/// Makes `vertex` shared, so that any number of cycles may pass it, or not, which is the default. Any
/// number of cycles may also use an edge between two shared vertices.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_set_shared(graph: GraphHandle<'_>, vertex: u32, shared: RawBool) -> cp_status {
    status(|| Ok(cp_graph::write(graph)?.named.set_shared(vertex, shared != 0)?))
}

/// Whether `vertex` is shared.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_is_shared(graph: Option<&cp_graph>, vertex: u32) -> bool {
    value(|| {
        let graph = cp_graph::read(graph)?;
        if vertex >= graph.vertex_count() {
            return Err(out_of_range("vertex", vertex, graph.vertex_count() as usize).into());
        }
        Ok(graph.is_shared(vertex))
    })
}

/// Whether its edges are arcs.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_is_directed(graph: Option<&cp_graph>) -> bool {
    value(|| Ok(cp_graph::read(graph)?.is_directed()))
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
