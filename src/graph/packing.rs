//! Cycles that are meant to be disjoint.

use super::Vertex;
use super::cycle_list::CycleList;
use crate::error::Result;
use crate::runtime::memory;

/// Cycles, each given by its vertices in order: one vertex is a loop, and two are a double edge.
///
/// It may have [chains](Self::add_chain) too. The type checks nothing; whoever accepts a packing checks it against a graph.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Packing(CycleList, Option<Box<CycleList>>);

/// A cycle or a chain of a [`Packing`], with its number among those of its kind, from 1.
#[derive(Clone, Copy)]
pub(crate) struct Route<'a> {
    pub(crate) vertices: &'a [Vertex],
    pub(crate) is_chain: bool,
    pub(crate) number: usize,
}

impl Route<'_> {
    /// The two ends of each of its edges.
    #[inline]
    pub(crate) fn steps(self) -> impl Iterator<Item = (Vertex, Vertex)> {
        let closing = self.vertices.first().filter(|_| !self.is_chain);
        self.vertices.iter().copied().zip(self.vertices.iter().skip(1).chain(closing).copied())
    }
}

impl Packing {
    /// No cycles.
    pub const fn new() -> Self {
        Self(CycleList::new(), None)
    }

    /// Appends a cycle. Fails only for want of memory.
    pub fn add_cycle(&mut self, cycle: &[Vertex]) -> Result<()> {
        Ok(memory::guard(|| self.push(cycle))?)
    }

    /// Appends a chain, given by its vertices from its [source](super::Graph::set_source) on. Fails only for want of memory.
    pub fn add_chain(&mut self, chain: &[Vertex]) -> Result<()> {
        Ok(memory::guard(|| self.push_chain(chain.iter().copied()))?)
    }

    /// The chains in order. All other methods are about the cycles alone.
    pub fn chains(&self) -> impl ExactSizeIterator<Item = &[Vertex]> + Clone {
        self.chain_list().iter()
    }

    #[inline]
    pub(crate) fn chain_list(&self) -> &CycleList {
        static NO_CHAINS: CycleList = CycleList::new();
        self.1.as_deref().unwrap_or(&NO_CHAINS)
    }

    pub(crate) fn push_chain(&mut self, chain: impl IntoIterator<Item = Vertex>) {
        self.1.get_or_insert_default().push_iter(chain);
    }

    /// The cycles, and then the chains.
    #[inline]
    pub(crate) fn routes(&self) -> impl Iterator<Item = Route<'_>> {
        let numbered = |is_chain| move |(vertices, number)| Route { vertices, is_chain, number };
        self.iter().zip(1..).map(numbered(false)).chain(self.chains().zip(1..).map(numbered(true)))
    }

    /// The number of cycles.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no cycles.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The cycle at `index`, if there is one.
    pub fn get(&self, index: usize) -> Option<&[Vertex]> {
        (index < self.len()).then(|| self.cycle(index))
    }

    /// The cycles in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Vertex]> + Clone {
        self.0.iter()
    }

    pub(crate) fn with_capacity(cycles: usize, vertices: usize) -> Self {
        Self(CycleList::with_capacity(cycles, vertices), None)
    }

    #[inline]
    pub(crate) fn cycle(&self, index: usize) -> &[Vertex] {
        self.0.cycle(index)
    }

    /// Where the cycle at `index` lies in [`vertices`](Self::vertices).
    #[inline]
    pub(crate) fn span(&self, index: usize) -> std::ops::Range<usize> {
        self.0.span(index)
    }

    /// The vertices of all cycles, one cycle after the other.
    #[inline]
    pub(crate) fn vertices(&self) -> &[Vertex] {
        self.0.vertices()
    }

    #[inline]
    pub(crate) fn push(&mut self, cycle: &[Vertex]) {
        self.0.push(cycle);
    }

    #[inline]
    pub(crate) fn push_iter(&mut self, cycle: impl IntoIterator<Item = Vertex>) {
        self.0.push_iter(cycle);
    }

    /// As [`push_iter`](Self::push_iter), turned so that the smallest vertex is first.
    #[inline]
    pub(crate) fn push_from_smallest(&mut self, cycle: impl IntoIterator<Item = Vertex>) {
        self.0.push_iter(cycle);
        let cycle = self.0.last_mut();
        cycle.rotate_left((0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap_or(0));
    }

    /// Appends the cycles of `other`, with each vertex `v` called `names[v]`.
    pub(crate) fn append_renamed(&mut self, other: &Packing, names: &[Vertex]) {
        other.iter().for_each(|cycle| self.push_iter(cycle.iter().map(|&v| names[v as usize])));
    }

    #[inline]
    pub(crate) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }
}
