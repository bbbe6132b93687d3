//! Contracts the vertices that a part does not name, which is most of a typical input.
//!
//! Each connected region of such vertices becomes one node of price 0. A cycle through a named
//! vertex becomes a closed walk that holds a cycle of nodes through it, which costs no more. A
//! cycle of nodes becomes a cycle of the graph of the same price, by crossing each region on any
//! path. So the graph has a cheap cycle through a named vertex exactly if the quotient has one.

use super::adjacency::Adjacency;
use crate::graph::{NONE, Vertex};
use crate::runtime::{List, Table};

/// A vertex of the quotient: the named vertices come first, then the regions.
pub(super) type QuotientNode = u32;

const UNASSIGNED: QuotientNode = NONE - 1;

pub(super) struct Quotient<'a> {
    graph: &'a Adjacency,
    /// The node of each vertex of the piece, and `NONE` for all others.
    node_of: List<QuotientNode>,
}

impl<'a> Quotient<'a> {
    pub(super) fn new(graph: &'a Adjacency) -> Self {
        Self { graph, node_of: list![NONE; graph.vertex_count()] }
    }

    /// Contracts `piece`, in which `named[i]` becomes node `i`. Returns the number of nodes, and
    /// the edges with the smaller end first. Edges within a region are left out.
    pub(super) fn contract(&mut self, piece: &[Vertex], named: &[Vertex]) -> (usize, List<[QuotientNode; 2]>) {
        let Self { graph, node_of } = self;
        piece.iter().for_each(|&v| node_of[v as usize] = UNASSIGNED);
        named.iter().zip(0..).for_each(|(&v, node)| node_of[v as usize] = node);
        let (mut count, mut waiting) = (named.len() as QuotientNode, List::new());
        for &first in piece {
            if node_of[first as usize] != UNASSIGNED {
                continue;
            }
            node_of[first as usize] = count;
            waiting.push(first);
            while let Some(v) = waiting.pop() {
                for &next in graph.neighbors(v) {
                    if node_of[next as usize] == UNASSIGNED {
                        node_of[next as usize] = count;
                        waiting.push(next);
                    }
                }
            }
            count += 1;
        }
        let mut edges = List::new();
        for (&v, node) in named.iter().zip(0..) {
            let ends = graph.neighbors(v).iter().map(|&next| node_of[next as usize]);
            edges.extend(ends.filter(|&end| end != NONE && end >= node).map(|end| [node, end]));
        }
        (count as usize, edges)
    }

    /// Forgets the contraction of `piece`.
    pub(super) fn release(&mut self, piece: &[Vertex]) {
        piece.iter().for_each(|&v| self.node_of[v as usize] = NONE);
    }

    /// A cycle of the graph through `root` that stays within `nodes`, if there is one.
    pub(super) fn lift(&self, root: Vertex, mut nodes: List<QuotientNode>) -> Option<List<Vertex>> {
        nodes.sort_unstable();
        // A breadth-first tree: for each vertex its parent, and the child of the root above it.
        let (mut tree, mut queue) = (Table::new(), list![root]);
        tree.insert(root, (NONE, NONE));
        let mut scanned = 0;
        while let Some(&v) = queue.get(scanned) {
            scanned += 1;
            let (parent, branch) = tree[&v];
            let inside = |&&next: &&Vertex| next != parent && nodes.binary_search(&self.node_of[next as usize]).is_ok();
            for &next in self.graph.neighbors(v).iter().filter(inside) {
                let Some(&(_, other_branch)) = tree.get(&next) else {
                    tree.insert(next, (v, if v == root { next } else { branch }));
                    queue.push(next);
                    continue;
                };
                if v == root || other_branch != branch {
                    let ancestors = |v| std::iter::successors(Some(v), |v| Some(tree[v].0).filter(|&up| up != NONE));
                    let mut cycle: List<Vertex> = ancestors(v).collect();
                    cycle.reverse();
                    cycle.extend(ancestors(next).take_while(|&v| v != root));
                    return Some(cycle);
                }
            }
        }
        None
    }
}
