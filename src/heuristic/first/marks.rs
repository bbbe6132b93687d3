//! Which elements are blocked, and which vertices the present search has reached.

use super::lists::Element;
use crate::graph::Problem;
use crate::runtime::List;

/// Stamps that no search has.
const BLOCKED: u32 = u32::MAX;
pub(super) const ROOT: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// The last search that came here.
    pub(super) stamp: u32,
    /// The path by which it came.
    pub(super) path: u32,
}

#[derive(Default)]
pub(super) struct Marks {
    pub(super) vertices: List<Mark>,
    /// A bit for each edge that is blocked, where cycles share none.
    pub(super) edges: List<u64>,
    stamp: u32,
}

#[inline]
pub(super) fn has_bit(bits: &[u64], index: usize) -> bool {
    bits[index / 64] >> (index % 64) & 1 == 1
}

impl Marks {
    /// Begins with all elements open.
    pub(super) fn reset(&mut self, problem: Problem<'_>) {
        self.vertices.clear();
        self.vertices.resize(problem.graph.vertex_count() as usize, Mark::default());
        self.edges.clear();
        self.edges.resize(if problem.is_by_edges() { problem.graph.edges().len().div_ceil(64) } else { 0 }, 0);
        self.stamp = 0;
    }

    /// One that is above those of all earlier searches, and below the two that no search has.
    #[inline]
    pub(super) fn next_stamp(&mut self) -> u32 {
        if self.stamp == ROOT - 1 {
            self.vertices.iter_mut().filter(|mark| mark.stamp != BLOCKED).for_each(|mark| mark.stamp = 0);
            self.stamp = 0;
        }
        self.stamp += 1;
        self.stamp
    }

    #[inline]
    pub(super) fn is_blocked(&self, element: Element) -> bool {
        match self.vertices.get(element as usize) {
            Some(mark) => mark.stamp == BLOCKED,
            None => has_bit(&self.edges, element as usize - self.vertices.len()),
        }
    }

    /// Whether neither `element` is blocked nor, if it is an edge, an end of it.
    #[inline]
    pub(super) fn is_open(&self, problem: Problem<'_>, element: Element) -> bool {
        match self.vertices.get(element as usize) {
            Some(mark) => mark.stamp != BLOCKED,
            None => self.is_open_edge(problem, element as usize - self.vertices.len()),
        }
    }

    fn is_open_edge(&self, problem: Problem<'_>, id: usize) -> bool {
        !has_bit(&self.edges, id) && problem.graph.edges()[id].iter().all(|&v| !self.is_blocked(v))
    }

    #[inline]
    pub(super) fn set_blocked(&mut self, element: Element, is_blocked: bool) {
        match (element as usize).checked_sub(self.vertices.len()) {
            Some(id) if is_blocked => self.edges[id / 64] |= 1 << (id % 64),
            Some(id) => self.edges[id / 64] &= !(1 << (id % 64)),
            None => self.vertices[element as usize].stamp = if is_blocked { BLOCKED } else { 0 },
        }
    }
}
