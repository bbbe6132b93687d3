//! A list of cycles in two flat arrays.

use super::Vertex;
use crate::error::Result;
use crate::runtime::{List, memory};

/// Cycles, each given by its vertices in order: one vertex is a loop, and two are a double edge.
///
/// The type checks nothing; whoever accepts a packing checks it against a graph.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Packing {
    vertices: List<Vertex>,
    ends: List<usize>,
}

impl Packing {
    /// No cycles.
    pub const fn new() -> Self {
        Self { vertices: List::new(), ends: List::new() }
    }

    /// Appends a cycle. Fails only for want of memory.
    pub fn add_cycle(&mut self, cycle: &[Vertex]) -> Result<()> {
        Ok(memory::guard(|| self.push(cycle))?)
    }

    /// The number of cycles.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no cycles.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The cycle at `index`, if there is one.
    pub fn get(&self, index: usize) -> Option<&[Vertex]> {
        (index < self.len()).then(|| self.cycle(index))
    }

    /// The cycles in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Vertex]> + Clone {
        (0..self.len()).map(|index| self.cycle(index))
    }

    pub(crate) fn with_capacity(cycles: usize, vertices: usize) -> Self {
        Self { vertices: List::with_capacity(vertices), ends: List::with_capacity(cycles) }
    }

    #[inline]
    pub(crate) fn cycle(&self, index: usize) -> &[Vertex] {
        &self.vertices[self.span(index)]
    }

    /// Where the cycle at `index` lies in [`vertices`](Self::vertices).
    #[inline]
    pub(crate) fn span(&self, index: usize) -> std::ops::Range<usize> {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]
    }

    /// The vertices of all cycles, one cycle after the other.
    pub(crate) fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    #[inline]
    pub(crate) fn push(&mut self, cycle: &[Vertex]) {
        self.push_iter(cycle.iter().copied());
    }

    #[inline]
    pub(crate) fn push_iter(&mut self, cycle: impl IntoIterator<Item = Vertex>) {
        self.ends.reserve(1);
        self.vertices.extend(cycle);
        self.ends.push(self.vertices.len());
    }

    /// Appends the cycles of `other`, with each vertex `v` called `names[v]`.
    pub(crate) fn append_renamed(&mut self, other: &Packing, names: &[Vertex]) {
        other.iter().for_each(|cycle| self.push_iter(cycle.iter().map(|&v| names[v as usize])));
    }

    pub(crate) fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        self.vertices.truncate(self.ends.last().copied().unwrap_or(0));
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }
}
