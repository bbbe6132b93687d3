//! Deletes the bridges of the graph of single edges, which include all bridges of the graph.
//!
//! A longer cycle that runs over a double edge can shrink to that double edge,
//! so a single edge is needed only if it lies on a cycle of single edges.
//! A certificate has no word for that argument, so double edges can also be counted in.
//!
//! The search is Tarjan's for an arbitrary spanning forest. A breadth-first one is used, as its
//! memory reads overlap where those of a depth-first search wait for one another.

use crate::graph::{Minor, NONE, Vertex};
use crate::runtime::{Interrupted, List};

/// A vertex of the spanning forest. Parents stand before their children.
#[derive(Clone, Copy)]
struct Node {
    vertex: Vertex,
    /// The position of the parent.
    parent: u32,
    size: u32,
}

/// Unless `of_singles` is set, deletes the bridges of the graph alone.
pub(super) fn apply(minor: &mut Minor<'_>, of_singles: bool) -> Result<(), Interrupted> {
    let singles = Singles::of(minor, of_singles)?;
    let (mut forest, mut numbers) = spanning_forest(minor, &singles)?;
    for position in (0..forest.len()).rev() {
        let node = forest[position];
        if node.parent != NONE {
            forest[node.parent as usize].size += node.size;
        }
    }
    // Number the vertices so that each subtree is an interval that starts with its top.
    let (mut firsts, mut next, mut next_root) = (List::with_capacity(forest.len()), 0, 0);
    for (position, node) in forest.iter().enumerate() {
        minor.tick(2)?;
        if node.parent == NONE {
            (next, next_root) = (next_root, next_root + node.size);
        } else if node.parent != forest[position - 1].parent {
            next = firsts[node.parent as usize] + 1;
        }
        numbers[node.vertex as usize] = next;
        firsts.push(next);
        next += node.size;
    }
    // The least and the greatest number that each subtree reaches, but for the edge to its parent.
    let mut reach: List<[u32; 2]> = firsts.iter().map(|&first| [first; 2]).collect();
    for (position, node) in forest.iter().enumerate().rev().filter(|(_, node)| node.parent != NONE) {
        let (parent, neighbors) = (forest[node.parent as usize].vertex, singles.neighbors(node.vertex));
        minor.tick(2 + neighbors.len())?;
        let mut parent_edge = Some(parent);
        let others =
            neighbors.iter().filter(|&&u| parent_edge.take_if(|end| *end == u).is_none()).map(|&u| numbers[u as usize]);
        let [least, greatest] = others.fold(reach[position], |[low, high], u| [low.min(u), high.max(u)]);
        if least >= firsts[position] && greatest < firsts[position] + node.size {
            minor.disconnect(node.vertex, parent);
        }
        let [low, high] = &mut reach[node.parent as usize];
        (*low, *high) = (least.min(*low), greatest.max(*high));
    }
    Ok(())
}

/// The forest in breadth-first order, and scratch space for each vertex.
fn spanning_forest(minor: &mut Minor<'_>, singles: &Singles) -> Result<(List<Node>, List<u32>), Interrupted> {
    let (mut forest, mut seen, mut head) = (List::new(), list![false; minor.vertex_count()], 0);
    for root in minor.vertices() {
        if singles.neighbors(root).is_empty() || std::mem::replace(&mut seen[root as usize], true) {
            continue;
        }
        forest.push(Node { vertex: root, parent: NONE, size: 1 });
        while head < forest.len() {
            let neighbors = singles.neighbors(forest[head].vertex);
            minor.tick(2 + neighbors.len())?;
            for &vertex in neighbors {
                if !std::mem::replace(&mut seen[vertex as usize], true) {
                    forest.push(Node { vertex, parent: head as u32, size: 1 });
                }
            }
            head += 1;
        }
    }
    Ok((forest, list![0; minor.vertex_count()]))
}

/// The graph of the edges that have no parallel edge, or of all edges.
struct Singles {
    offsets: List<u32>,
    targets: List<Vertex>,
}

impl Singles {
    fn of(minor: &mut Minor<'_>, of_singles: bool) -> Result<Self, Interrupted> {
        let mut offsets = List::with_capacity(minor.vertex_count() + 1);
        let (mut targets, mut copies) = (List::with_capacity(2 * minor.edge_count()), list![0u8; minor.vertex_count()]);
        offsets.push(0);
        for v in minor.vertices() {
            minor.tick(1 + minor.degree(v))?;
            let neighbors = minor.neighbors(v);
            let distinct = match minor.links(v) {
                [a, b, c] => a.to != b.to && a.to != c.to && b.to != c.to,
                links => links.is_sorted_by(|first, second| first.to < second.to),
            };
            if distinct || !of_singles {
                targets.extend(neighbors);
            } else {
                neighbors.clone().for_each(|u| copies[u as usize] = copies[u as usize].saturating_add(1));
                targets.extend(neighbors.filter(|&u| std::mem::take(&mut copies[u as usize]) == 1));
            }
            offsets.push(targets.len() as u32);
        }
        Ok(Self { offsets, targets })
    }

    #[inline]
    fn neighbors(&self, v: Vertex) -> &[Vertex] {
        &self.targets[self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize]
    }
}
