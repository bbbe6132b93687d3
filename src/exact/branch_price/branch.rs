//! One branching step. For an edge e that is no loop, ν(G) = max(ν(G − e), ν(G / e)): a packing
//! either avoids e, or has both its ends on one cycle. Each side is a plain graph again.

use std::sync::Arc;

use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::{Part, Split};

/// An edge, and what becomes of it. Contracting merges the second end into the first, and leaves
/// it without edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) edge: [Vertex; 2],
    pub(crate) contract: bool,
}

impl Branch {
    /// What `v` is called after the step.
    fn rename(self, v: Vertex) -> Vertex {
        if self.contract && v == self.edge[1] { self.edge[0] } else { v }
    }

    pub(crate) fn apply(self, graph: &CompactGraph) -> CompactGraph {
        let mut edges: List<[Vertex; 2]> = graph.edges().collect();
        edges.swap_remove(edges.iter().position(|&edge| edge == self.edge).expect("the edge is in the graph"));
        edges.iter_mut().for_each(|edge| *edge = edge.map(|v| self.rename(v)));
        CompactGraph::from_edges(graph.vertex_count(), &edges)
    }

    /// The packing of `graph` that a packing of `self.apply(graph)` stands for.
    pub(crate) fn lift(self, graph: &CompactGraph, packing: Packing) -> Packing {
        if !self.contract {
            return packing;
        }
        let ([u, v], mut lifted) = (self.edge, Packing::new());
        for cycle in packing.iter() {
            let Some(place) = cycle.iter().position(|&w| w == u) else {
                lifted.push(cycle);
                continue;
            };
            let spliced = |middle: &[Vertex]| {
                [&cycle[..place], middle, &cycle[place + 1..]].into_iter().flatten().copied().collect::<List<_>>()
            };
            let middles: [&[Vertex]; 4] = [&[u], &[v], &[u, v], &[v, u]];
            let mut ways = middles.into_iter().map(spliced);
            lifted.push(
                &ways.find(|way| graph.is_cycle(way)).expect("each edge of the merged vertex belongs to one end"),
            );
        }
        lifted
    }
}

/// What some steps have made of the root's graph. After each, the graph is reduced and split, and the
/// next step is taken in the last part.
#[derive(Clone)]
pub(super) struct Minor(Option<Arc<Link>>);

struct Link {
    parent: Minor,
    branch: Branch,
    split: Split<'static>,
}

impl Minor {
    pub(super) const ROOT: Self = Self(None);

    pub(super) fn child(
        &self,
        root: &CompactGraph,
        branch: Branch,
        rules: Rules,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let graph = self.graph(root);
        ticker.tick(100 * graph.edge_count())?;
        let split = Split::new(reduce(&branch.apply(graph), rules, ticker.budget())?, None, ticker.budget())?;
        Ok(Self(Some(Arc::new(Link { parent: self.clone(), branch, split }))))
    }

    pub(super) fn is_root(&self) -> bool {
        self.0.is_none()
    }

    fn last_link(&self) -> &Link {
        self.0.as_ref().expect("the root is no child")
    }

    pub(super) fn graph<'a>(&'a self, root: &'a CompactGraph) -> &'a CompactGraph {
        let Some(link) = &self.0 else { return root };
        &link.split.parts.last().expect("a minor without parts is settled at once").graph
    }

    /// The parts that the last step has split off.
    pub(super) fn smaller_parts(&self) -> &[Part<'static>] {
        self.last_link().split.parts.split_last().map_or(&[], |(_, smaller)| smaller)
    }

    /// The count and the bound of all that the last step has left of its parent's graph.
    pub(super) fn range(&self) -> (u32, u32) {
        (self.last_link().split.lower(), self.last_link().split.upper())
    }

    /// What it calls each of the `count` vertices of its parent's graph.
    pub(super) fn names(&self, count: usize) -> List<Vertex> {
        let (Link { branch, split, .. }, mut names) = (self.last_link(), list![NONE; count]);
        let vertices = split.parts.last().into_iter().flat_map(|last| &last.vertices);
        vertices.zip(0..).for_each(|(&v, name)| names[split.kernel.origin(v) as usize] = name);
        names[branch.edge[1] as usize] = names[branch.rename(branch.edge[1]) as usize];
        names
    }

    /// The packing of the root's graph that holds `packing` of this one.
    pub(super) fn lift(&self, root: &CompactGraph, mut packing: Packing) -> Packing {
        for link in std::iter::successors(self.0.as_ref(), |link| link.parent.0.as_ref()) {
            link.split.parts.last().map(|last| last.board.adopt(packing));
            packing = link.branch.lift(link.parent.graph(root), link.split.lift());
        }
        packing
    }
}

impl Drop for Link {
    /// In a loop, since the chain can be as long as the graph has edges.
    fn drop(&mut self) {
        while let Some(mut parent) = self.parent.0.take().and_then(Arc::into_inner) {
            self.parent.0 = parent.parent.0.take();
        }
    }
}
