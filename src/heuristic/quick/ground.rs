//! Any problem as lists of neighbours, built in two passes over the edges and in memory that is used again.
//!
//! The nodes are the vertices and, where cycles share no edge, then the edges, each between its two ends. Unlike a
//! [`Network`](crate::graph::Network), nothing is renamed, sorted or merged.

use crate::graph::{EdgeId, Problem, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Edges handled between two ticks.
const STRIDE: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Ground {
    offsets: List<u32>,
    ends: List<Vertex>,
    /// 1 with directions, where a node has the list 0 of its heads and the list 1 of its tails. Otherwise 0.
    pub(super) last_side: u32,
    /// The most nodes on a cycle.
    pub(super) cap: u32,
    pub(super) loop_count: u32,
    vertex_count: u32,
}

impl Ground {
    pub(super) fn lay(&mut self, problem: Problem<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (graph, is_by_edges) = (problem.graph, problem.is_by_edges());
        let (n, last_side) = (graph.vertex_count(), u32::from(graph.is_directed()));
        let node_count = n as usize + if is_by_edges { graph.edges().len() } else { 0 };
        ticker.tick(node_count)?;
        let cap =
            problem.constraints.max_length.map_or(u32::MAX, |cap| cap.get().saturating_mul(1 + u32::from(is_by_edges)));
        (self.last_side, self.cap, self.vertex_count, self.loop_count) = (last_side, cap, n, 0);
        self.offsets.clear();
        self.offsets.resize((node_count << last_side) + 2, 0);
        let (offsets, list) = (&mut self.offsets[..], |v: Vertex, side: u32| (v as usize) << last_side | side as usize);
        for_each_link(problem, ticker, |u, v| {
            offsets[list(u, 0) + 2] += 1;
            offsets[list(v, last_side) + 2] += 1;
        })?;
        self.loop_count = graph.edges().iter().map(|[u, v]| u32::from(u == v)).sum();
        let total = offsets.iter_mut().fold(0, |sum, offset| {
            *offset += sum;
            *offset
        });
        self.ends.resize(total as usize, 0);
        let ends = &mut self.ends[..];
        for_each_link(problem, ticker, |u, v| {
            for (list, end) in [(list(u, 0), v), (list(v, last_side), u)] {
                ends[offsets[list + 1] as usize] = end;
                offsets[list + 1] += 1;
            }
        })
    }

    pub(super) fn node_count(&self) -> usize {
        (self.offsets.len() - 2) >> self.last_side
    }

    /// The entries of all lists.
    pub(super) fn size(&self) -> u64 {
        self.ends.len() as u64
    }

    #[inline]
    pub(super) fn list(&self, v: Vertex, side: u32) -> usize {
        (v as usize) << self.last_side | side as usize
    }

    /// The length of each list.
    pub(super) fn degrees(&self) -> impl Iterator<Item = u32> {
        self.offsets[..self.offsets.len() - 1].windows(2).map(|pair| pair[1] - pair[0])
    }

    #[inline]
    pub(super) fn ends(&self, v: Vertex, side: u32) -> &[Vertex] {
        let list = self.list(v, side);
        &self.ends[self.offsets[list] as usize..self.offsets[list + 1] as usize]
    }

    /// All lists of `v` as one.
    #[inline]
    pub(super) fn around(&self, v: Vertex) -> &[Vertex] {
        &self.ends[self.offsets[self.list(v, 0)] as usize..self.offsets[self.list(v + 1, 0)] as usize]
    }

    #[inline]
    pub(super) fn is_vertex(&self, node: Vertex) -> bool {
        node < self.vertex_count
    }

    /// The nodes of the cycle with these `vertices` and `edges`.
    pub(super) fn nodes_of(&self, vertices: &[Vertex], edges: &[EdgeId]) -> impl Iterator<Item = Vertex> {
        let count = if self.node_count() > self.vertex_count as usize { 2 } else { 1 };
        vertices.iter().zip(edges).flat_map(move |(&v, &id)| [v, self.vertex_count + id].into_iter().take(count))
    }
}

#[inline]
fn for_each_link(
    problem: Problem<'_>,
    ticker: &mut Ticker<'_>,
    mut visit: impl FnMut(Vertex, Vertex),
) -> Result<(), Interrupted> {
    let mut node = problem.graph.vertex_count();
    for chunk in problem.graph.edges().chunks(STRIDE) {
        ticker.tick(chunk.len())?;
        if problem.is_by_edges() {
            for &[u, v] in chunk {
                visit(u, node);
                visit(node, v);
                node += 1;
            }
        } else {
            chunk.iter().for_each(|&[u, v]| visit(u, v));
        }
    }
    Ok(())
}
