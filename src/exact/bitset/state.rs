//! A node of the search: a reduced minor of the graph, small enough to copy at every step.
//!
//! The rules here only delete and suppress vertices, so the maximum of a state is always that of
//! the subgraph on the union of its bags. The table of failures relies on this.

use crate::graph::small::{CycleSets, Set, SmallGraph, bit, first, members, without_first};

/// A graph on at most `N` vertices without loops. Rows may still mention deleted vertices.
#[derive(Clone)]
pub(super) struct State<const N: usize> {
    pub(super) alive: Set,
    once: [Set; N],
    twice: [Set; N],
    /// The original vertices contracted into each.
    bags: [Set; N],
}

impl<const N: usize> State<N> {
    /// The reduced form of `graph`, whose loops and other forced cycles go to `taken`.
    #[inline]
    pub(super) fn new(graph: &SmallGraph, taken: &mut CycleSets<N>) -> Self {
        members(graph.loops & graph.vertices).for_each(|v| taken.push(bit(v)));
        let mut state = Self {
            alive: graph.vertices & !graph.loops,
            once: std::array::from_fn(|v| graph.once[v]),
            twice: std::array::from_fn(|v| graph.twice[v]),
            bags: std::array::from_fn(bit),
        };
        state.reduce(state.alive, taken);
        state
    }

    #[inline]
    pub(super) fn neighbors(&self, v: usize) -> Set {
        self.once[v % N] & self.alive
    }

    #[inline]
    pub(super) fn doubles(&self, v: usize) -> Set {
        self.twice[v % N] & self.alive
    }

    #[inline]
    pub(super) fn degree(&self, v: usize) -> u32 {
        let doubles = self.doubles(v);
        self.neighbors(v).count_ones() + if doubles == 0 { 0 } else { doubles.count_ones() }
    }

    #[inline]
    pub(super) fn neighborhood(&self, set: Set) -> Set {
        members(set).fold(0, |union, v| union | self.once[v % N]) & self.alive
    }

    /// The original vertices that `set` stands for.
    #[inline]
    pub(super) fn originals(&self, set: Set) -> Set {
        members(set).fold(0, |union, v| union | self.bags[v % N])
    }

    /// The component of the first vertex.
    pub(super) fn first_component(&self) -> Set {
        let mut frontier = bit(first(self.alive));
        let mut component = frontier;
        while frontier != 0 {
            frontier = self.neighborhood(frontier) & !component;
            component |= frontier;
        }
        component
    }

    /// Deletes `set` and reduces again.
    #[inline]
    pub(super) fn delete(&mut self, set: Set, taken: &mut CycleSets<N>) {
        self.alive &= !set;
        self.reduce(self.neighborhood(set), taken);
    }

    /// Packs the cycle on the vertices `cycle` and reduces again.
    #[inline]
    pub(super) fn take(&mut self, cycle: Set, taken: &mut CycleSets<N>) {
        taken.push(self.originals(cycle));
        self.delete(cycle, taken);
    }

    fn reduce(&mut self, mut open: Set, taken: &mut CycleSets<N>) {
        while open != 0 {
            let v = first(open);
            open = without_first(open);
            let (neighbors, doubles) = (self.neighbors(v), self.doubles(v));
            let beyond_two = without_first(without_first(neighbors));
            let forced = if beyond_two != 0 {
                if without_first(beyond_two) | doubles != 0 {
                    continue;
                }
                self.forced_triangle(v)
            } else if doubles == 0 {
                open |= self.bypass(v, neighbors);
                continue;
            } else if without_first(doubles) == 0 {
                // Every cycle through v has the far end of its double edge.
                bit(v) | doubles
            } else {
                continue;
            };
            if forced != 0 {
                taken.push(self.originals(forced));
                self.alive &= !forced;
                open = (open | self.neighborhood(forced)) & self.alive;
            }
        }
    }

    /// Removes `v`, which has at most two edges, and returns the vertices that lost a neighbour.
    #[inline]
    fn bypass(&mut self, v: usize, neighbors: Set) -> Set {
        self.alive &= !bit(v);
        if without_first(neighbors) == 0 {
            return neighbors;
        }
        let (a, b) = (first(neighbors) % N, first(without_first(neighbors)) % N);
        self.bags[a] |= self.bags[v % N];
        for (from, to) in [(a, b), (b, a)] {
            self.twice[from] |= self.once[from] & bit(to);
            self.once[from] |= bit(to);
        }
        neighbors
    }

    /// A triangle through `v`, of degree 3, that only three edges leave, or else the empty set.
    #[inline]
    fn forced_triangle(&self, v: usize) -> Set {
        let is_cubic = |u: usize| without_first(without_first(without_first(self.neighbors(u)))) | self.doubles(u) == 0;
        for a in members(without_first(self.neighbors(v))) {
            let common = self.neighbors(a) & self.neighbors(v);
            if common != 0
                && is_cubic(a)
                && let Some(b) = members(common).find(|&b| is_cubic(b))
            {
                return bit(v) | bit(a) | bit(b);
            }
        }
        0
    }

    /// The vertices of a cycle, short but not always shortest, in a reduced state that is not empty.
    pub(super) fn short_cycle(&self) -> Set {
        let mut start = (u32::MAX, 0);
        for v in members(self.alive) {
            if self.doubles(v) != 0 {
                return bit(v) | bit(first(self.doubles(v)));
            }
            start = start.min((self.neighbors(v).count_ones(), v));
        }
        let (root, around) = (start.1, self.neighbors(start.1));
        if let Some(a) = members(around).find(|&a| self.neighbors(a) & around != 0) {
            return bit(root) | bit(a) | bit(first(self.neighbors(a) & around));
        }
        // Breadth first, with the path from the root kept for each vertex.
        let (mut paths, mut seen, mut frontier) = ([0; N], bit(root), bit(root));
        paths[root % N] = bit(root);
        loop {
            for v in members(std::mem::take(&mut frontier)) {
                let onward = self.neighbors(v) & !paths[v % N];
                if onward & seen != 0 {
                    let [near, far] = [v, first(onward & seen)].map(|end| paths[end % N]);
                    let top = members(near & far).find(|&u| paths[u % N] == near & far);
                    return (near ^ far) | bit(top.expect("two tree paths share a first part"));
                }
                members(onward).for_each(|u| paths[u % N] = paths[v % N] | bit(u));
                (seen, frontier) = (seen | onward, frontier | onward);
            }
        }
    }
}
