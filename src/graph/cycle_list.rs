//! A list of cycles in two flat arrays.

use std::ops::Range;

use super::Vertex;
use crate::runtime::List;

/// Cycles that may overlap, such as the columns of an LP. Each is given by its vertices in order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct CycleList {
    vertices: List<Vertex>,
    ends: List<usize>,
}

impl CycleList {
    pub(crate) const fn new() -> Self {
        Self { vertices: List::new(), ends: List::new() }
    }

    pub(crate) fn with_capacity(cycles: usize, vertices: usize) -> Self {
        Self { vertices: List::with_capacity(vertices), ends: List::with_capacity(cycles) }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[Vertex]> + Clone {
        (0..self.len()).map(|index| self.cycle(index))
    }

    #[inline]
    pub(crate) fn cycle(&self, index: usize) -> &[Vertex] {
        &self.vertices[self.span(index)]
    }

    /// The last cycle, of which there is one.
    #[inline]
    pub(super) fn last_mut(&mut self) -> &mut [Vertex] {
        let span = self.span(self.len() - 1);
        &mut self.vertices[span]
    }

    /// Where the cycle at `index` lies in [`vertices`](Self::vertices).
    #[inline]
    pub(crate) fn span(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]
    }

    /// The vertices of all cycles, one cycle after the other.
    #[inline]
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

    #[inline]
    pub(crate) fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        self.vertices.truncate(self.ends.last().copied().unwrap_or(0));
    }
}

impl<'a> FromIterator<&'a [Vertex]> for CycleList {
    fn from_iter<I: IntoIterator<Item = &'a [Vertex]>>(cycles: I) -> Self {
        let mut list = Self::new();
        cycles.into_iter().for_each(|cycle| list.push(cycle));
        list
    }
}
