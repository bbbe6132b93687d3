//! What a score stage is given.

use crate::graph::{EdgeId, Vertex};
use crate::runtime::List;

/// Cycles or chains of the input that all have one length, for a [`ScoreStage`](super::ScoreStage) to value. Its methods
/// panic for an `index` from [`len`](Self::len) on.
#[derive(Debug, Default)]
pub struct Batch {
    is_chain: bool,
    length: usize,
    objective_count: usize,
    pub(crate) vertices: List<Vertex>,
    pub(crate) edges: List<EdgeId>,
    pub(crate) values: List<i64>,
    pub(crate) allowed: List<bool>,
}

impl Batch {
    pub(crate) fn push(&mut self, vertices: &[Vertex], edges: &[EdgeId], values: &[i64]) {
        (self.is_chain, self.length, self.objective_count) =
            (edges.len() < vertices.len(), vertices.len(), values.len());
        self.vertices.extend_from_slice(vertices);
        self.edges.extend_from_slice(edges);
        self.values.extend_from_slice(values);
        self.allowed.push(true);
    }

    /// The number of its cycles or chains.
    pub fn len(&self) -> usize {
        self.allowed.len()
    }

    /// Whether it has none. A stage is never given such a batch.
    pub fn is_empty(&self) -> bool {
        self.allowed.is_empty()
    }

    /// Whether they are chains.
    pub fn is_chain(&self) -> bool {
        self.is_chain
    }

    /// The number of vertices on each. A chain has one edge fewer.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The number of values of each.
    pub fn objective_count(&self) -> usize {
        self.objective_count
    }

    /// The vertices of one, in order. A chain begins at its source.
    pub fn vertices(&self, index: usize) -> &[Vertex] {
        &self.vertices[index * self.length..][..self.length]
    }

    /// The edge from each of those vertices to the next.
    pub fn edges(&self, index: usize) -> &[EdgeId] {
        let count = self.length - usize::from(self.is_chain);
        &self.edges[index * count..][..count]
    }

    /// Its value in each objective, as a whole number of that objective's unit. A cost is positive. At first these are the
    /// sums over its edges, or 0 if the stage has [objectives of its own](super::Stage::with_objectives).
    pub fn values(&self, index: usize) -> &[i64] {
        &self.values[index * self.objective_count..][..self.objective_count]
    }

    /// The same, to be set.
    pub fn values_mut(&mut self, index: usize) -> &mut [i64] {
        &mut self.values[index * self.objective_count..][..self.objective_count]
    }

    /// Keeps it out of every packing.
    pub fn forbid(&mut self, index: usize) {
        self.allowed[index] = false;
    }
}
