//! For each vertex, the members of a family of vertex sets that hold it.

use super::Vertex;
use crate::runtime::List;

pub(crate) struct Incidence {
    offsets: List<u32>,
    indices: List<u32>,
}

impl Incidence {
    /// `sets` is called twice, and gives the same both times.
    pub(crate) fn of<'a, Sets: Iterator<Item = &'a [Vertex]>>(vertex_count: usize, sets: impl Fn() -> Sets) -> Self {
        let mut offsets = list![0; vertex_count + 2];
        sets().flatten().for_each(|&v| offsets[v as usize + 2] += 1);
        (2..offsets.len()).for_each(|v| offsets[v] += offsets[v - 1]);
        let mut indices = list![0; offsets[vertex_count + 1] as usize];
        for (set, index) in sets().zip(0..) {
            for &v in set {
                indices[offsets[v as usize + 1] as usize] = index;
                offsets[v as usize + 1] += 1;
            }
        }
        Self { offsets, indices }
    }

    /// The positions of the sets that hold `v`, ascending.
    #[inline]
    pub(crate) fn at(&self, v: Vertex) -> &[u32] {
        &self.indices[self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize]
    }
}
