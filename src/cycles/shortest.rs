//! Shortest cycles by breadth-first search.
//!
//! A search from a vertex finds a cycle no longer than any through that vertex. Every cycle meets
//! a feedback set F, so |F| searches find a shortest one, in time O(|F|·(n+m)).

use std::cmp::Reverse;

use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{Budget, Heap, Interrupted, List, Ticker};

/// The depth of a vertex that has left the graph.
const REMOVED: u32 = NONE - 1;

/// What one search saw.
enum Sighting {
    /// The edge that closes the shortest walk from the root around a cycle, and the walk's length.
    Cycle([Vertex; 2], u32),
    /// No walk within the limit.
    Nothing,
    /// The root's component is a tree.
    Tree,
}

/// Searches that cost only what they visit.
struct Search<'a> {
    graph: &'a CompactGraph,
    /// The depth and the parent of each vertex; the depth is `NONE` unless it is in `queue`.
    tree: List<(u32, Vertex)>,
    queue: List<Vertex>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a CompactGraph) -> Self {
        Self { graph, tree: list![(NONE, NONE); graph.vertex_count()], queue: List::new() }
    }

    fn is_removed(&self, v: Vertex) -> bool {
        self.tree[v as usize].0 == REMOVED
    }

    fn remove(&mut self, v: Vertex) {
        self.tree[v as usize].0 = REMOVED;
    }

    fn run(&mut self, root: Vertex, limit: u32, ticker: &mut Ticker<'_>) -> Result<Sighting, Interrupted> {
        for v in self.queue.drain(..) {
            let depth = &mut self.tree[v as usize].0;
            *depth = if *depth == REMOVED { REMOVED } else { NONE };
        }
        self.tree[root as usize] = (0, NONE);
        self.queue.push(root);
        let (mut even, mut head) = (None, 0);
        while let Some(&u) = self.queue.get(head) {
            head += 1;
            let (depth, parent) = self.tree[u as usize];
            if 2 * depth + 1 > even.map_or(limit, |(_, length)| length) {
                return Ok(even.map_or(Sighting::Nothing, |(edge, length)| Sighting::Cycle(edge, length)));
            }
            ticker.tick(1 + self.graph.degree(u))?;
            for &w in self.graph.neighbors(u).iter().filter(|&&w| w != parent) {
                match self.tree[w as usize].0 {
                    REMOVED => {}
                    NONE => {
                        self.tree[w as usize] = (depth + 1, u);
                        self.queue.push(w);
                    }
                    other if other == depth => return Ok(Sighting::Cycle([u, w], 2 * depth + 1)),
                    // An edge within this level may still close a walk that is shorter by one.
                    _ => even = even.or(Some(([u, w], 2 * depth + 2))),
                }
            }
        }
        Ok(even.map_or(Sighting::Tree, |(edge, length)| Sighting::Cycle(edge, length)))
    }

    /// The cycle that `edge` closes in the tree of the last search.
    fn cycle(&self, [mut u, mut w]: [Vertex; 2]) -> List<Vertex> {
        let (mut up, mut down) = (List::new(), List::new());
        while u != w {
            let deeper = self.tree[u as usize].0 > self.tree[w as usize].0;
            let (side, v) = if deeper { (&mut up, &mut u) } else { (&mut down, &mut w) };
            side.push(std::mem::replace(v, self.tree[*v as usize].1));
        }
        up.push(u);
        up.extend(down.iter().rev().copied());
        up
    }

    /// Removes what the last search visited, which was a whole tree.
    fn remove_tree(&mut self) {
        self.queue.iter().for_each(|&v| self.tree[v as usize].0 = REMOVED);
    }
}

/// A shortest cycle of `graph`, every cycle of which meets `feedback_set`.
pub(crate) fn shortest_cycle(
    graph: &CompactGraph,
    feedback_set: &[Vertex],
    budget: &Budget<'_>,
) -> Result<Option<List<Vertex>>, Interrupted> {
    let ticker = &mut budget.ticker();
    let mut double = None;
    for &v in feedback_set {
        ticker.tick(1 + graph.degree(v))?;
        for u in graph.doubled_neighbors(v) {
            if u == v {
                return Ok(Some(list![v]));
            }
            double = double.or(Some([v, u]));
        }
    }
    if let Some(ends) = double {
        return Ok(Some(List::from(&ends[..])));
    }
    let (mut search, mut best) = (Search::new(graph), None::<List<Vertex>>);
    for &root in feedback_set {
        let limit = best.as_ref().map_or(NONE, |cycle| cycle.len() as u32 - 1);
        if limit < 3 {
            break;
        }
        if search.is_removed(root) {
            continue;
        }
        match search.run(root, limit, ticker)? {
            Sighting::Cycle(edge, length) if length <= limit => best = Some(search.cycle(edge)),
            Sighting::Tree => search.remove_tree(),
            _ => {}
        }
        // No cycle through the root can beat the best any more.
        search.remove(root);
    }
    Ok(best)
}

/// For each vertex, a length below which no cycle passes through it; `NONE` if none does.
pub(crate) fn local_girths(graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<List<u32>, Interrupted> {
    let mut search = Search::new(graph);
    let girth = |v| Ok(if let Sighting::Cycle(_, length) = search.run(v, NONE, ticker)? { length } else { NONE });
    graph.vertices().map(girth).collect()
}

/// Takes a shortest cycle and removes it, until there are `enough` or none is left.
pub(crate) fn pack_shortest_first(
    graph: &CompactGraph,
    enough: usize,
    ticker: &mut Ticker<'_>,
) -> Result<Packing, Interrupted> {
    // Each root waits under a lower bound on its walk, which removing vertices never shortens.
    let (mut search, mut roots, mut packing) = (Search::new(graph), Heap::new(), Packing::new());
    for v in graph.vertices().filter(|&v| graph.degree(v) >= 2) {
        ticker.tick(4 + graph.degree(v))?;
        roots.push(Reverse((if graph.has_double_edge(v) { 1 } else { 3 }, graph.degree(v) as u32, v)));
    }
    while packing.len() < enough
        && let Some(Reverse((least, degree, root))) = roots.pop()
    {
        ticker.tick(16)?;
        if search.is_removed(root) {
            continue;
        }
        let limit = least + least / 4;
        match search.run(root, limit, ticker)? {
            Sighting::Cycle(edge, length) if length <= least => {
                let cycle = search.cycle(edge);
                cycle.iter().for_each(|&v| search.remove(v));
                packing.push(&cycle);
                roots.push(Reverse((least, degree, root)));
            }
            Sighting::Cycle(_, length) => roots.push(Reverse((length, degree, root))),
            Sighting::Nothing => roots.push(Reverse((limit + 1, degree, root))),
            Sighting::Tree => search.remove_tree(),
        }
    }
    Ok(packing)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Sample, brute_force, compact, generate};

    /// The shortest cycle through each edge, by relaxing all other edges again and again.
    fn lengths(sample: &Sample) -> impl Iterator<Item = Option<usize>> {
        sample.edges.iter().enumerate().map(|(skipped, &(from, to))| {
            let mut reached = vec![false; sample.n as usize];
            reached[from as usize] = true;
            (1..=sample.n as usize).find(|_| {
                let before = reached.clone();
                for (_, &(u, v)) in sample.edges.iter().enumerate().filter(|&(index, _)| index != skipped) {
                    reached[u as usize] |= before[v as usize];
                    reached[v as usize] |= before[u as usize];
                }
                before[to as usize]
            })
        })
    }

    fn samples() -> impl Iterator<Item = Sample> {
        generate::multigraphs(3, 800, 16)
            .chain((5..14).flat_map(|n| (1..=n / 2).map(move |step| generate::petersen(n, step))))
    }

    #[test]
    fn the_cycle_is_a_shortest_one() {
        for sample in samples() {
            let graph = compact(&sample);
            let set = crate::fpt::feedback_set(&graph, &Budget::UNLIMITED).unwrap();
            let cycle = shortest_cycle(&graph, &set, &Budget::UNLIMITED).unwrap();
            assert_eq!(cycle.as_ref().map(|cycle| cycle.len()), lengths(&sample).flatten().min(), "{sample:?}");
            brute_force::assert_packing(&sample, cycle.as_deref());
            let girths = local_girths(&graph, &mut Budget::UNLIMITED.ticker()).unwrap();
            for (&(u, v), length) in sample.edges.iter().zip(lengths(&sample)) {
                assert!(length.is_none_or(|length| girths[u as usize].max(girths[v as usize]) as usize <= length));
            }
        }
    }

    #[test]
    fn the_greedy_packing_always_takes_a_shortest_cycle() {
        for mut sample in samples() {
            let packing = pack_shortest_first(&compact(&sample), usize::MAX, &mut Budget::UNLIMITED.ticker()).unwrap();
            brute_force::assert_packing(&sample, packing.iter());
            for cycle in packing.iter() {
                assert_eq!(Some(cycle.len()), lengths(&sample).flatten().min());
                sample.edges.retain(|(u, v)| !cycle.contains(u) && !cycle.contains(v));
            }
            assert_eq!(lengths(&sample).flatten().min(), None);
        }
    }
}
