//! Edges in a certificate. Each goes by its ends and its number among the parallel ones, which holds in whatever
//! order a file lists them.

use crate::graph::{EdgeId, Graph, Vertex};
use crate::runtime::List;
use crate::verify::Claim;

pub(super) struct EdgeCopies {
    is_directed: bool,
    sorted: List<([Vertex; 2], EdgeId)>,
    numbers: List<u32>,
}

impl EdgeCopies {
    /// `None` unless `claim` is about edges.
    pub(super) fn of(graph: &Graph, claim: &Claim) -> Option<Self> {
        let mut copies = claim.is_by_edges().then(|| Self {
            is_directed: claim.is_directed,
            sorted: List::new(),
            numbers: list![0; graph.edges().len()],
        })?;
        copies.sorted = graph.edges().iter().map(|&ends| copies.key(ends)).zip(0..).collect();
        copies.sorted.sort_unstable();
        for parallel in copies.sorted.chunk_by(|a, b| a.0 == b.0) {
            parallel.iter().zip(1..).for_each(|(&(_, id), number)| copies.numbers[id as usize] = number);
        }
        Some(copies)
    }

    fn key(&self, [u, v]: [Vertex; 2]) -> [Vertex; 2] {
        if self.is_directed { [u, v] } else { [u.min(v), u.max(v)] }
    }

    /// It counts from 1.
    pub(super) fn number(&self, id: EdgeId) -> u32 {
        self.numbers[id as usize]
    }

    pub(super) fn find(&self, ends: [Vertex; 2], number: usize) -> Option<EdgeId> {
        let first = self.sorted.partition_point(|&(key, _)| key < self.key(ends));
        self.sorted[first..].get(number - 1).filter(|&&(key, _)| key == self.key(ends)).map(|&(_, id)| id)
    }
}
