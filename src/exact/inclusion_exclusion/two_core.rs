//! The 2-core of a loopless multigraph of up to 64 vertices: what is left once no vertex has degree
//! below 2. It is held in bit masks, cheap to copy and to delete from.

use crate::graph::{CompactGraph, Vertex};

pub(super) const MAX_VERTICES: usize = 64;

/// The members of a set of vertices.
#[inline(always)]
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let v = (set != 0).then(|| set.trailing_zeros() as usize % MAX_VERTICES);
        set &= set.wrapping_sub(1);
        v
    })
}

#[derive(Clone)]
pub(super) struct TwoCore {
    /// The vertices that may lie on a cycle; all other masks are subsets of it.
    pub(super) alive: u64,
    pub(super) adjacent: [u64; MAX_VERTICES],
    pub(super) doubled: [u64; MAX_VERTICES],
}

impl TwoCore {
    pub(super) fn new(graph: &CompactGraph) -> Self {
        let mut whole = Self { alive: 0, adjacent: [0; MAX_VERTICES], doubled: [0; MAX_VERTICES] };
        for (u, v) in graph.edges().flat_map(|[u, v]| [(u, v), (v, u)]) {
            whole.alive |= 1 << u;
            whole.doubled[u as usize] |= whole.adjacent[u as usize] & 1 << v;
            whole.adjacent[u as usize] |= 1 << v;
        }
        whole.without(0)
    }

    pub(super) fn degree(&self, v: usize) -> u32 {
        self.adjacent[v].count_ones() + self.doubled[v].count_ones()
    }

    /// The graph less the vertices `gone`, and less all that this leaves with degree below 2.
    pub(super) fn without(&self, mut gone: u64) -> Self {
        let mut rest = self.clone();
        loop {
            for v in members(rest.alive) {
                let kept = if gone >> v & 1 == 1 { 0 } else { !gone };
                rest.adjacent[v] &= kept;
                rest.doubled[v] &= kept;
            }
            rest.alive &= !gone;
            gone = members(rest.alive).filter(|&v| rest.degree(v) < 2).fold(0, |set, v| set | 1 << v);
            if gone == 0 {
                return rest;
            }
        }
    }

    /// The graph less one edge between `u` and `v`.
    pub(super) fn without_edge(&self, u: usize, v: usize) -> Self {
        let mut rest = self.clone();
        let masks = if self.doubled[u] >> v & 1 == 1 { &mut rest.doubled } else { &mut rest.adjacent };
        masks[u] &= !(1 << v);
        masks[v] &= !(1 << u);
        rest.without(0)
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = [Vertex; 2]> {
        members(self.alive).flat_map(|v| {
            let lower = (1 << v) - 1;
            let others = [self.adjacent[v] & lower, self.doubled[v] & lower];
            others.into_iter().flat_map(members).map(move |u| [u as Vertex, v as Vertex])
        })
    }
}
