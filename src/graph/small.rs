//! Graphs of up to 64 vertices, in which a set of vertices is one word.

use super::{CompactGraph, Packing, Vertex};

/// A set of vertices of a [`SmallGraph`].
pub(crate) type Set = u64;

#[inline]
pub(crate) fn bit(v: usize) -> Set {
    1 << v
}

/// The least member of a set that is not empty.
#[inline]
pub(crate) fn first(set: Set) -> usize {
    set.trailing_zeros() as usize % 64
}

#[inline]
pub(crate) fn without_first(set: Set) -> Set {
    set & set.wrapping_sub(1)
}

#[inline]
pub(crate) fn members(mut set: Set) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| first(set));
        set = without_first(set);
        member
    })
}

#[derive(Clone, Debug)]
pub(crate) struct SmallGraph {
    pub(crate) vertices: Set,
    /// The other vertices that each is joined to at least once.
    pub(crate) once: [Set; Self::CAPACITY],
    /// Those that it is joined to at least twice.
    pub(crate) twice: [Set; Self::CAPACITY],
    pub(crate) loops: Set,
}

impl SmallGraph {
    pub(crate) const CAPACITY: usize = 64;

    /// A graph with no edges; `vertex_count` is at most [`CAPACITY`](Self::CAPACITY).
    #[inline]
    pub(crate) fn new(vertex_count: usize) -> Self {
        let vertices = Set::MAX.unbounded_shr((Self::CAPACITY - vertex_count) as u32);
        Self { vertices, once: [0; Self::CAPACITY], twice: [0; Self::CAPACITY], loops: 0 }
    }

    /// `graph`, if it fits.
    pub(crate) fn from_compact(graph: &CompactGraph) -> Option<Self> {
        (graph.vertex_count() <= Self::CAPACITY).then(|| {
            let mut small = Self::new(graph.vertex_count());
            graph.edges().for_each(|[u, v]| small.add_edge(u as usize, v as usize));
            small
        })
    }

    #[inline]
    pub(crate) fn add_edge(&mut self, u: usize, v: usize) {
        if u == v {
            self.loops |= bit(u);
        } else if self.once[u] & bit(v) == 0 {
            self.once[u] |= bit(v);
            self.once[v] |= bit(u);
        } else {
            self.twice[u] |= bit(v);
            self.twice[v] |= bit(u);
        }
    }

    /// What is left of `set` when vertices of degree below 2 are deleted for as long as there are any.
    #[inline]
    pub(crate) fn core(&self, mut set: Set) -> Set {
        let mut open = set & !self.loops;
        while open != 0 {
            let v = first(open);
            open = without_first(open);
            if without_first(self.once[v] & set) | self.twice[v] & set == 0 {
                set &= !bit(v);
                open |= self.once[v] & set & !self.loops;
            }
        }
        set
    }

    /// One cycle from each of the `sets`, which must hold one.
    pub(crate) fn packing_in(&self, sets: &[Set]) -> Packing {
        let union = sets.iter().fold(0, |union, set| union | set);
        let mut packing = Packing::with_capacity(sets.len(), union.count_ones() as usize);
        let mut walk = [0; Self::CAPACITY];
        for &set in sets {
            packing.push_iter(self.cycle_in(set, &mut walk).iter().map(|&v| Vertex::from(v)));
        }
        packing
    }

    fn cycle_in<'a>(&self, set: Set, walk: &'a mut [u8; Self::CAPACITY]) -> &'a [u8] {
        if set & self.loops != 0 {
            walk[0] = first(set & self.loops) as u8;
            return &walk[..1];
        }
        let set = self.core(set);
        debug_assert_ne!(set, 0, "the set holds a cycle");
        let (mut v, mut previous, mut passed, mut len) = (first(set), 0, 0, 0);
        loop {
            (walk[len], len, passed) = (v as u8, len + 1, passed | bit(v));
            let onward = (self.once[v] & !previous | self.twice[v]) & set;
            if onward & passed != 0 {
                let start = walk[..len].iter().rposition(|&u| onward & bit(u.into()) != 0);
                return &walk[start.expect("a passed vertex is on the walk")..len];
            }
            (previous, v) = (bit(v), first(onward));
        }
    }
}

/// Disjoint sets of vertices, each of which holds a cycle.
#[derive(Clone, Debug)]
pub(crate) struct CycleSets<const N: usize = { SmallGraph::CAPACITY }> {
    sets: [Set; N],
    len: usize,
}

impl<const N: usize> CycleSets<N> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { sets: [0; N], len: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, set: Set) {
        self.sets[self.len] = set;
        self.len += 1;
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}

impl<const N: usize> std::ops::Deref for CycleSets<N> {
    type Target = [Set];

    #[inline]
    fn deref(&self) -> &[Set] {
        &self.sets[..self.len]
    }
}
