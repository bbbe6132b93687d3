//! The graph as the caller built it: every edge keeps its id.

use super::{EdgeId, Vertex};
use crate::error::{Error, Result};
use crate::runtime::{List, memory};

/// The most vertices that a graph may have.
pub const MAX_VERTICES: u32 = 1_000_000_000;

/// The most edges that a graph may have.
pub const MAX_EDGES: u32 = 1_000_000_000;

/// A multigraph, undirected unless it is [made directed](Self::new_directed). A call that fails leaves it as it was.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Graph {
    vertex_count: u32,
    edges: List<[Vertex; 2]>,
    is_directed: bool,
    /// A bit for each shared vertex, up to the last word that has one.
    shared: List<u64>,
}

impl Graph {
    /// A graph with the vertices `0..vertex_count` and no edges.
    pub fn new(vertex_count: u32) -> Result<Self> {
        let mut graph = Self::default();
        graph.add_vertices(vertex_count)?;
        Ok(graph)
    }

    /// As [`new`](Self::new), but each edge leads from its first end to its second, and cycles follow them.
    /// Two opposite edges are a cycle of length 2, and two parallel ones are not.
    pub fn new_directed(vertex_count: u32) -> Result<Self> {
        Ok(Self { is_directed: true, ..Self::new(vertex_count)? })
    }

    /// A graph with the vertices `0..vertex_count` and the given edges.
    pub fn from_edges(vertex_count: u32, edges: impl IntoIterator<Item = (Vertex, Vertex)>) -> Result<Self> {
        let mut graph = Self::new(vertex_count)?;
        graph.add_edges(edges)?;
        Ok(graph)
    }

    /// The caller has checked the ends and the size limits.
    pub(crate) fn from_list(vertex_count: u32, edges: List<[Vertex; 2]>) -> Self {
        Self { vertex_count, edges, ..Self::default() }
    }

    pub(crate) fn into_list(self) -> List<[Vertex; 2]> {
        self.edges
    }

    /// A copy of this graph, or [`Error::OutOfMemory`].
    pub fn try_clone(&self) -> Result<Self> {
        Ok(memory::guard(|| Self { edges: self.edges.clone(), shared: self.shared.clone(), ..*self })?)
    }

    /// Adds `count` vertices and returns the first of them.
    pub fn add_vertices(&mut self, count: u32) -> Result<Vertex> {
        let first = self.vertex_count;
        let total = u64::from(first) + u64::from(count);
        if total > u64::from(MAX_VERTICES) {
            return Err(Error::TooLarge(format!("{total} vertices are more than the limit of {MAX_VERTICES}")));
        }
        self.vertex_count += count;
        Ok(first)
    }

    /// Adds an edge and returns its id. `u == v` makes a loop, and a repeated pair a parallel edge.
    #[inline]
    pub fn add_edge(&mut self, u: Vertex, v: Vertex) -> Result<EdgeId> {
        let id = self.edge_count();
        if u.max(v) >= self.vertex_count || id == MAX_EDGES {
            return Err(self.refusal(u, v));
        }
        memory::guard(|| self.edges.push([u, v]))?;
        Ok(id)
    }

    #[cold]
    fn refusal(&self, u: Vertex, v: Vertex) -> Error {
        let (vertex, count) = (u.max(v), self.vertex_count);
        if vertex < count {
            return Error::TooLarge(format!("the graph already has the limit of {MAX_EDGES} edges"));
        }
        Error::InvalidArgument(format!(
            "vertex {vertex} of the edge ({u}, {v}) is out of range: the graph has {count} vertices"
        ))
    }

    /// Adds all of the edges, or none.
    pub fn add_edges(&mut self, edges: impl IntoIterator<Item = (Vertex, Vertex)>) -> Result<()> {
        let (before, mut edges) = (self.edges.len(), edges.into_iter());
        memory::guard(|| self.edges.reserve(edges.size_hint().0.min(MAX_EDGES as usize)))?;
        edges.try_for_each(|(u, v)| self.add_edge(u, v).map(drop)).inspect_err(|_| self.edges.truncate(before))
    }

    /// Whether cycles must follow the edges from first end to second.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// Makes the graph directed or undirected, with the same edges.
    pub fn set_directed(&mut self, directed: bool) {
        self.is_directed = directed;
    }

    /// Lets any number of cycles pass `vertex`, or only one. They may also share an edge between two such vertices.
    pub fn set_shared(&mut self, vertex: Vertex, shared: bool) -> Result<()> {
        if vertex >= self.vertex_count {
            let count = self.vertex_count;
            return Err(Error::InvalidArgument(format!(
                "vertex {vertex} is out of range: the graph has {count} vertices"
            )));
        }
        if shared != self.is_shared(vertex) {
            let word = vertex as usize / 64;
            memory::guard(|| self.shared.resize(self.shared.len().max(word + 1), 0))?;
            self.shared[word] ^= 1 << (vertex % 64);
            self.shared.truncate(self.shared.iter().rposition(|&bits| bits != 0).map_or(0, |last| last + 1));
        }
        Ok(())
    }

    /// Whether any number of cycles may pass `vertex`.
    #[inline]
    pub fn is_shared(&self, vertex: Vertex) -> bool {
        self.shared.get(vertex as usize / 64).is_some_and(|bits| bits >> (vertex % 64) & 1 == 1)
    }

    /// The [shared](Self::set_shared) vertices, ascending.
    pub fn shared_vertices(&self) -> impl Iterator<Item = Vertex> + '_ {
        // Each word loses its lowest bit in turn.
        let rests = |bits: u64| {
            std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1))).take_while(|&rest| rest != 0)
        };
        self.shared
            .iter()
            .zip((0..).step_by(64))
            .flat_map(move |(&bits, first)| rests(bits).map(move |rest| first + rest.trailing_zeros()))
    }

    pub(crate) fn has_shared(&self) -> bool {
        !self.shared.is_empty()
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> u32 {
        self.vertex_count
    }

    /// The number of edges, loops and parallel edges included.
    pub fn edge_count(&self) -> u32 {
        self.edges.len() as u32
    }

    /// The ends of each edge, indexed by id.
    pub fn edges(&self) -> &[[Vertex; 2]] {
        &self.edges
    }
}
