//! Prepares one count: the order of the vertices, the size of the polynomials, and how large the
//! count can be.

use super::two_core::{MAX_VERTICES, TwoCore, members};
use crate::runtime::List;

/// A vertex as the root of closed walks, which run over earlier vertices only.
pub(super) struct Root {
    pub(super) adjacent: u64,
    /// The earlier vertices at the other end of a double edge.
    pub(super) doubled: u64,
    /// A walk leaves by any earlier neighbour but the last, and returns by any but the first. So
    /// each cycle counts once or twice, and a root with one such neighbour has no walks.
    pub(super) exits: u64,
    pub(super) entries: u64,
    /// The length of its shortest cycle, if it has any. Shorter walks would only cancel out.
    pub(super) shortest: Option<usize>,
    /// How many of the later vertices can be the root of a cycle.
    pub(super) later_roots: usize,
}

pub(super) struct Plan {
    pub(super) roots: List<Root>,
    /// Subsets of this many vertices are enumerated. The last vertex lies on no walks but its own,
    /// so its sign is summed in closed form.
    pub(super) enumerated: usize,
    pub(super) k: usize,
    pub(super) least_length: usize,
    /// The vertices left over by k cycles of the least length; no higher power of x matters.
    pub(super) slack: usize,
}

impl Plan {
    /// `None` if the graph has too few vertices for `k` cycles.
    pub(super) fn new(graph: &TwoCore, k: usize) -> Option<Self> {
        let count = graph.alive.count_ones() as usize;
        // Few earlier neighbours make walks rare, and subsets with too few roots are skipped.
        let (mut order, mut left) = (list![0; count], graph.alive);
        for place in order.iter_mut().rev() {
            *place = members(left).min_by_key(|&v| (graph.adjacent[v] & left).count_ones())?;
            left ^= 1 << *place;
        }
        let mut names = [0; MAX_VERTICES];
        order.iter().enumerate().for_each(|(name, &v)| names[v] = name);
        let renamed = |set: u64| members(set).fold(0u64, |set, v| set | 1 << names[v]);
        let root = |&v: &usize| {
            let (adjacent, earlier) = (renamed(graph.adjacent[v]), (1 << names[v]) - 1);
            let shortest = shortest_cycle(graph, v, order[..names[v]].iter().fold(0, |set, &u| set | 1 << u));
            let near = if shortest.is_some() { adjacent & earlier } else { 0 };
            let (exits, entries) =
                (near ^ near.checked_ilog2().map_or(0, |last| 1 << last), near & near.wrapping_sub(1));
            Root { adjacent, doubled: renamed(graph.doubled[v]) & earlier, exits, entries, shortest, later_roots: 0 }
        };
        let (mut roots, mut later_roots): (List<Root>, _) = (order.iter().map(root).collect(), 0);
        for root in roots.iter_mut().rev() {
            root.later_roots = later_roots;
            later_roots += usize::from(root.shortest.is_some());
        }
        let least_length = roots.iter().filter_map(|root| root.shortest).min().unwrap_or(count + 1);
        let slack = count.checked_sub(k.checked_mul(least_length)?)?;
        Some(Self { roots, enumerated: count.saturating_sub(1), k, least_length, slack })
    }

    /// The count, of sets of k directed cycles at most, is below 2 to this power.
    pub(super) fn bits(&self) -> f64 {
        // Each vertex names its successor, or none.
        let choices = |root: &Root| libm::log2((root.adjacent.count_ones() + 1).into());
        let by_successors: f64 = self.roots.iter().map(choices).sum();
        // `ways[v]` counts the sets of so many cycles in a graph of v vertices with every edge.
        let mut ways = [1.0; MAX_VERTICES + 1];
        for _ in 0..self.k {
            let fewer = std::mem::replace(&mut ways, [0.0; MAX_VERTICES + 1]);
            for v in 1..=self.roots.len() {
                let mut arrangements = 1.0;
                ways[v] = ways[v - 1];
                for length in 1..=v {
                    ways[v] += if length >= self.least_length { arrangements * fewer[v - length] } else { 0.0 };
                    arrangements *= (v - length) as f64;
                }
            }
        }
        // The margin is far above any rounding error.
        by_successors.min(libm::log2(ways[self.roots.len()])) + 0.01
    }
}

/// The length of a shortest cycle through `v` whose other vertices are in `allowed`.
fn shortest_cycle(graph: &TwoCore, v: usize, allowed: u64) -> Option<usize> {
    if graph.doubled[v] & allowed != 0 {
        return Some(2);
    }
    let near = graph.adjacent[v] & allowed;
    let from = |start: usize| {
        let (mut frontier, mut unseen) = (1u64 << start, allowed ^ 1 << start);
        let layers = std::iter::from_fn(|| {
            frontier = members(frontier).fold(0, |next, u| next | graph.adjacent[u]) & unseen;
            unseen ^= frontier;
            (frontier != 0).then_some(frontier)
        });
        layers.zip(3..).find(|(layer, _)| layer & near != 0).map(|(_, length)| length)
    };
    members(near).filter_map(from).min()
}
