//! A set of vertices, as bits.

use super::Vertex;
use crate::runtime::List;

/// It has a bit for each vertex, up to the last word that has one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct VertexSet(List<u64>);

impl VertexSet {
    pub(super) fn set(&mut self, vertex: Vertex, is_member: bool) {
        if is_member != self.has(vertex) {
            let word = vertex as usize / 64;
            self.0.resize(self.0.len().max(word + 1), 0);
            self.0[word] ^= 1 << (vertex % 64);
            self.0.truncate(self.0.iter().rposition(|&bits| bits != 0).map_or(0, |last| last + 1));
        }
    }

    #[inline]
    pub(super) fn has(&self, vertex: Vertex) -> bool {
        self.0.get(vertex as usize / 64).is_some_and(|bits| bits >> (vertex % 64) & 1 == 1)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Ascending.
    pub(super) fn iter(&self) -> impl Iterator<Item = Vertex> + '_ {
        // Each word loses its lowest bit in turn.
        let rests = |bits: u64| {
            std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1))).take_while(|&rest| rest != 0)
        };
        let words = self.0.iter().zip((0..).step_by(64));
        words.flat_map(move |(&bits, first)| rests(bits).map(move |rest| first + rest.trailing_zeros()))
    }
}
