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
        // Each word loses its lowest bit in turn. Nested iterators compile to a branch on an empty option's bytes, which
        // valgrind reports in the host.
        let (mut words_read, mut rest) = (0, 0u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.0.get(words_read)?;
                words_read += 1;
            }
            let vertex = 64 * (words_read - 1) as Vertex + rest.trailing_zeros();
            rest &= rest - 1;
            Some(vertex)
        })
    }
}
