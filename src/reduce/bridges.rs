//! Deletes the bridges of the graph of single edges, which include all bridges of the graph.
//!
//! A longer cycle that runs over a double edge can shrink to that double edge,
//! so a single edge is needed only if it lies on a cycle of single edges.
//! A certificate has no word for that argument, so double edges can also be counted in.
//!
//! The search is Tarjan's for an arbitrary spanning forest. A breadth-first one is used, as its
//! memory reads overlap where those of a depth-first search wait for one another.

use super::minor::Minor;
use crate::graph::{NONE, Vertex};
use crate::runtime::{Interrupted, List};

/// The number of vertices whose lists the search loads at once.
const BATCH: usize = 64;

/// A vertex of the spanning forest. Parents stand before their children.
#[derive(Clone, Copy, Default)]
struct SpanningNode {
    vertex: Vertex,
    /// The position of the parent.
    parent: u32,
    /// The subtree has the numbers `first..first + size`, and its top has the first.
    first: u32,
    size: u32,
}

/// Unless `of_singles` is set, deletes the bridges of the graph alone.
pub(super) fn apply(minor: &mut Minor<'_>, of_singles: bool) -> Result<(), Interrupted> {
    let singles = Singles::of(minor, of_singles)?;
    let mut forest = spanning_forest(minor, &singles)?;
    number_subtrees(minor, &mut forest)?;
    let [mut numbers, mut parents] = [(); 2].map(|()| list![NONE; minor.node_count()]);
    for node in &forest {
        minor.tick(2)?;
        numbers[node.vertex as usize] = node.first;
        parents[node.vertex as usize] = forest.get(node.parent as usize).map_or(NONE, |parent| parent.first);
    }
    // The least and the greatest number that each vertex reaches, but for one edge to its parent.
    let mut reach = List::with_capacity(minor.node_count());
    for v in minor.nodes() {
        let (own, mut parent, neighbors) = (numbers[v as usize], parents[v as usize], singles.neighbors(v));
        minor.tick(1 + neighbors.len())?;
        let others = neighbors.iter().map(|&u| numbers[u as usize]).map(|u| {
            let (number, left) = std::hint::select_unpredictable(u == parent, (own, NONE), (u, parent));
            parent = left;
            number
        });
        reach.push(others.fold([own; 2], |[low, high], u| [low.min(u), high.max(u)]));
    }
    drop((singles, numbers, parents));
    // The same for each subtree.
    let mut subtrees = List::with_capacity(forest.len());
    for batch in forest.chunks(BATCH) {
        minor.tick(BATCH)?;
        subtrees.extend(batch.iter().map(|node| reach[node.vertex as usize]));
    }
    for (position, node) in forest.iter().enumerate().rev().filter(|(_, node)| node.parent != NONE) {
        let [least, greatest] = subtrees[position];
        minor.tick(1)?;
        if least >= node.first && greatest < node.first + node.size {
            minor.tick(minor.degree(node.vertex))?;
            minor.disconnect(node.vertex, forest[node.parent as usize].vertex);
        }
        let [low, high] = &mut subtrees[node.parent as usize];
        (*low, *high) = (least.min(*low), greatest.max(*high));
    }
    Ok(())
}

fn spanning_forest(minor: &mut Minor<'_>, singles: &Singles) -> Result<List<SpanningNode>, Interrupted> {
    let mut seen = list![false; minor.node_count()];
    let in_forest = minor.nodes().filter(|&v| !singles.neighbors(v).is_empty());
    // Every neighbour is written to the next place, which then moves on only if it is new.
    let (mut forest, mut head, mut len) = (list![SpanningNode::default(); in_forest.clone().count() + 1], 0, 0);
    for root in in_forest {
        if std::mem::replace(&mut seen[root as usize], true) {
            continue;
        }
        (forest[len], len) = (SpanningNode { vertex: root, parent: NONE, first: 0, size: 1 }, len + 1);
        while head < len && len + 1 < forest.len() {
            let batch = head..len.min(head + BATCH);
            let starts = forest[batch.clone()].iter().map(|node| singles.neighbors(node.vertex)[0]);
            std::hint::black_box(starts.fold(0, Vertex::wrapping_add));
            head = batch.end;
            for parent in batch {
                let neighbors = singles.neighbors(forest[parent].vertex);
                minor.tick(2 + neighbors.len())?;
                for &vertex in neighbors {
                    forest[len] = SpanningNode { vertex, parent: parent as u32, first: 0, size: 1 };
                    len += usize::from(!std::mem::replace(&mut seen[vertex as usize], true));
                }
            }
        }
    }
    forest.truncate(len);
    Ok(forest)
}

fn number_subtrees(minor: &mut Minor<'_>, forest: &mut [SpanningNode]) -> Result<(), Interrupted> {
    for position in (0..forest.len()).rev() {
        let node = forest[position];
        if node.parent != NONE {
            forest[node.parent as usize].size += node.size;
        }
    }
    let (mut next, mut next_root) = (0, 0);
    for position in 0..forest.len() {
        minor.tick(2)?;
        let node = forest[position];
        if node.parent == NONE {
            (next, next_root) = (next_root, next_root + node.size);
        } else if node.parent != forest[position - 1].parent {
            next = forest[node.parent as usize].first + 1;
        }
        (forest[position].first, next) = (next, next + node.size);
    }
    Ok(())
}

/// The graph of the edges that have no parallel edge, or of all edges.
struct Singles {
    offsets: List<u32>,
    targets: List<Vertex>,
}

impl Singles {
    fn of(minor: &mut Minor<'_>, of_singles: bool) -> Result<Self, Interrupted> {
        let mut offsets = List::with_capacity(minor.node_count() + 1);
        let (mut targets, mut copies) = (List::with_capacity(2 * minor.edge_count()), list![0u8; minor.node_count()]);
        offsets.push(0);
        for v in minor.nodes() {
            minor.tick(1 + minor.degree(v))?;
            let neighbors = minor.neighbors(v);
            let links = minor.links(v);
            let is_new = |place: usize| links[..place].iter().all(|link| link.to != links[place].to);
            if !of_singles
                || links.is_sorted_by(|first, second| first.to < second.to)
                || links.len() <= 8 && (1..links.len()).all(is_new)
            {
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
