//! The graph as the caller built it: every edge keeps its id.

use super::vertex_set::VertexSet;
use super::{EdgeId, Objective, Vertex, Weights};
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
    shared: VertexSet,
    sources: VertexSet,
    weights: Vec<Weights>,
    objectives: Vec<Objective>,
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
        Ok(memory::guard(|| Self {
            edges: self.edges.clone(),
            shared: self.shared.clone(),
            sources: self.sources.clone(),
            weights: self.weights.clone(),
            objectives: self.objectives.clone(),
            ..*self
        })?)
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
        self.check_vertex(vertex)?;
        Ok(memory::guard(|| self.shared.set(vertex, shared))?)
    }

    fn check_vertex(&self, vertex: Vertex) -> Result<()> {
        let count = self.vertex_count;
        if vertex < count {
            return Ok(());
        }
        Err(Error::InvalidArgument(format!("vertex {vertex} is out of range: the graph has {count} vertices")))
    }

    /// Whether any number of cycles may pass `vertex`.
    #[inline]
    pub fn is_shared(&self, vertex: Vertex) -> bool {
        self.shared.has(vertex)
    }

    /// The [shared](Self::set_shared) vertices, ascending.
    pub fn shared_vertices(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.shared.iter()
    }

    pub(crate) fn has_shared(&self) -> bool {
        !self.shared.is_empty()
    }

    /// Lets a *chain* begin at `vertex`: a path that is disjoint from all else, as cycles are. No edge into a source is used, so
    /// it lies on no cycle.
    pub fn set_source(&mut self, vertex: Vertex, source: bool) -> Result<()> {
        self.check_vertex(vertex)?;
        Ok(memory::guard(|| self.sources.set(vertex, source))?)
    }

    /// Whether a chain may begin at `vertex`.
    #[inline]
    pub fn is_source(&self, vertex: Vertex) -> bool {
        self.sources.has(vertex)
    }

    /// The [sources](Self::set_source), ascending.
    pub fn sources(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.sources.iter()
    }

    pub(crate) fn has_sources(&self) -> bool {
        !self.sources.is_empty()
    }

    /// Adds a column of weights, or replaces the one of that name. Fails unless it has a weight for each edge. Edges that are
    /// added later have none, until the column is set again.
    pub fn set_weights(&mut self, weights: Weights) -> Result<()> {
        let (name, own, edges) = (weights.name(), weights.units().len(), self.edges.len());
        if own != edges {
            return Err(Error::InvalidArgument(format!("there are {own} weights called {name:?}, but {edges} edges")));
        }
        match self.weights.iter_mut().find(|known| known.name() == name) {
            Some(known) => *known = weights,
            None => self.weights.push(weights),
        }
        Ok(())
    }

    /// Its columns of weights.
    pub fn weights(&self) -> &[Weights] {
        &self.weights
    }

    /// Sets what a solver maximises if it has no [objectives](crate::Solver::set_objectives) of its own. The file of an exchange
    /// sets these. With none, that is the number of cycles.
    pub fn set_objectives(&mut self, objectives: Vec<Objective>) {
        self.objectives = objectives;
    }

    /// Those [objectives](Self::set_objectives).
    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    /// The same vertices and sources with just the edges whose ids are `kept`, and no vertex shared unless it `keeps_shared`.
    pub(crate) fn with_edges(&self, is_kept: impl Fn(usize) -> bool, keeps_shared: bool) -> Self {
        let kept = || (0..self.edges.len()).filter(|&id| is_kept(id));
        let whole = self.weights.iter().filter(|weights| weights.units().len() == self.edges.len());
        Self {
            edges: kept().map(|id| self.edges[id]).collect(),
            shared: if keeps_shared { self.shared.clone() } else { VertexSet::default() },
            sources: self.sources.clone(),
            weights: whole.map(|weights| weights.of_edges(kept())).collect(),
            objectives: self.objectives.clone(),
            ..*self
        }
    }

    /// The graph on which the cycles are, unless that is the whole. No cycle passes a source.
    pub(crate) fn without_sources(&self) -> Option<Self> {
        let is_kept = |id: usize| !self.edges[id].iter().any(|&v| self.is_source(v));
        self.has_sources().then(|| Self { sources: VertexSet::default(), ..self.with_edges(is_kept, true) })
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
