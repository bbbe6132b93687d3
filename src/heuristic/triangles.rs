//! Gains triangles by chains of exchanges, as augmenting paths do for a matching.
//!
//! A free vertex can take the place of a cycle's vertex if it is adjacent to both neighbours of that
//! one, which is then free in turn. Trees of such exchanges grow from all free vertices at once and
//! share no cycle, so one vertex of each tree can be freed at the same time. Where three trees meet
//! in a triangle, it is a cycle more. When few vertices are free, annealing has to wait for three
//! of them to meet by chance, while this finds the place in linear time.

use fastrand::Rng;

use super::layout::Layout;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Neighbours from other trees among which a triangle is sought. The work is its square.
const MOST_CORNERS: usize = 24;

#[derive(Clone, Copy)]
struct Label {
    /// The free vertex whose tree this one is in, or `NONE`.
    root: Vertex,
    /// The vertex that would take this one's place.
    parent: Vertex,
    /// The last vertex scanned that is adjacent to this one.
    seen_from: Vertex,
    /// For a vertex on a cycle, that the cycle is in a tree. For a root, that its tree is used up.
    closed: bool,
}

/// Grows the trees once, in a random order and in linear time, and returns `start` with the
/// triangles found.
pub(crate) fn gain_triangles(
    graph: &CompactGraph,
    start: &Packing,
    rng: &mut Rng,
    ticker: &mut Ticker<'_>,
) -> Result<Packing, Interrupted> {
    let layout = &mut Layout::new(graph.vertex_count(), start);
    let mut labels = list![Label { root: NONE, parent: NONE, seen_from: NONE, closed: false }; graph.vertex_count()];
    let mut frontier: List<Vertex> = graph.vertices().filter(|&v| layout.is_free(v)).collect();
    frontier.iter().for_each(|&v| labels[v as usize].root = v);
    let mut corners = List::new();
    ticker.tick(8 * graph.vertex_count())?;
    while !frontier.is_empty() {
        let v = frontier.swap_remove(rng.usize(..frontier.len()));
        let root = labels[v as usize].root;
        if labels[root as usize].closed {
            continue;
        }
        ticker.tick(8 + 2 * graph.degree(v))?;
        corners.clear();
        for &u in graph.neighbors(v) {
            labels[u as usize].seen_from = v;
            let other = labels[u as usize].root;
            if other != NONE && other != root && !labels[other as usize].closed && corners.len() < MOST_CORNERS {
                corners.push((u, other));
            }
        }
        ticker.tick(corners.len() * corners.len())?;
        if let Some([a, b]) = edge_between_trees(graph, &corners) {
            for corner in [v, a, b] {
                set_free(layout, &mut labels, corner);
            }
            layout.place(&[v, a, b]);
        } else {
            branch_out(graph, layout, &mut labels, v, &mut frontier);
        }
    }
    Ok(layout.current())
}

/// Two adjacent vertices, each given with its root, whose roots differ.
fn edge_between_trees(graph: &CompactGraph, corners: &[(Vertex, Vertex)]) -> Option<[Vertex; 2]> {
    corners.iter().enumerate().find_map(|(index, &(a, root))| {
        let fits = |&&(b, other): &&(Vertex, Vertex)| other != root && graph.multiplicity(a, b) > 0;
        corners[..index].iter().find(fits).map(|&(b, _)| [a, b])
    })
}

/// Adds to the tree of `v`, whose neighbours are marked, the vertices that it can stand in for.
fn branch_out(graph: &CompactGraph, layout: &Layout, labels: &mut [Label], v: Vertex, frontier: &mut List<Vertex>) {
    let known = frontier.len();
    for &first in graph.neighbors(v) {
        if layout.is_free(first) || labels[first as usize].closed {
            continue;
        }
        let middle = layout.next(first);
        let last = layout.next(middle);
        if last != first && labels[last as usize].seen_from == v {
            frontier.push(middle);
        }
    }
    for &u in &frontier[known..] {
        labels[u as usize] = Label { root: labels[v as usize].root, parent: v, ..labels[u as usize] };
        layout.ring(u).for_each(|member| labels[member as usize].closed = true);
    }
}

/// Makes the exchanges on the way from the root to `v`, and closes the tree.
fn set_free(layout: &mut Layout, labels: &mut [Label], v: Vertex) {
    let parent = |&u: &Vertex| Some(labels[u as usize].parent).filter(|&parent| parent != NONE);
    let chain: List<Vertex> = std::iter::successors(Some(v), parent).collect();
    for pair in chain.windows(2).rev() {
        let mut cycle: List<Vertex> = layout.ring(pair[0]).collect();
        layout.lift(&cycle);
        cycle[0] = pair[1];
        layout.place(&cycle);
    }
    labels[labels[v as usize].root as usize].closed = true;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{Sample, brute_force, compact, generate};

    fn augmented(sample: &Sample, start: &Packing, rng: &mut Rng) -> Packing {
        let packing = gain_triangles(&compact(sample), start, rng, &mut Budget::UNLIMITED.ticker()).unwrap();
        brute_force::assert_packing(sample, packing.iter());
        packing
    }

    #[test]
    fn three_far_vertices_are_brought_together() {
        // Three arms, each a free vertex and then ten triangles, whose last tips form a triangle.
        let (mut edges, mut start) = (vec![(30, 61), (61, 92), (92, 30)], Packing::new());
        for v in [0, 31, 62].into_iter().flat_map(|arm| (arm..arm + 30).step_by(3)) {
            edges.extend([(v, v + 1), (v, v + 2), (v + 1, v + 2), (v + 1, v + 3), (v + 2, v + 3)]);
            start.push(&[v + 1, v + 2, v + 3]);
        }
        assert_eq!(augmented(&Sample { n: 93, edges }, &start, &mut Rng::with_seed(1)).len(), 31);
    }

    #[test]
    fn any_packing_stays_one() {
        let (mut rng, mut gains) = (Rng::with_seed(2), 0);
        for sample in generate::multigraphs(12, 3000, 24) {
            let graph = compact(&sample);
            let (mut order, mut start): (Vec<_>, _) = (graph.vertices().collect(), Packing::new());
            for _ in 0..100 {
                rng.shuffle(&mut order);
                let cycle = &order[..rng.usize(1..=4).min(order.len())];
                if graph.is_cycle(cycle) && cycle.iter().all(|v| !start.vertices().contains(v)) {
                    start.push(cycle);
                }
            }
            let packing = augmented(&sample, &start, &mut rng);
            assert!(packing.len() >= start.len());
            gains += usize::from(packing.len() > start.len());
        }
        assert!(gains > 300, "{gains}");
    }
}
