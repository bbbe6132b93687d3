//! The edges behind each state, shared between states, so that old tables need not be kept.

use crate::graph::{NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// A set of edges: the index of a node, or `NONE` for the empty set.
pub(super) type Trace = u32;

/// `[trace, u, v]` adds an edge to a trace, and `[trace, other, NONE]` unites two.
#[derive(Default)]
pub(super) struct Traces {
    nodes: List<[u32; 3]>,
    kept: usize,
}

impl Traces {
    fn push(&mut self, node: [u32; 3]) -> Trace {
        if self.nodes.len() == NONE as usize {
            crate::runtime::memory::exhausted();
        }
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    pub(super) fn with_edge(&mut self, trace: Trace, u: Vertex, v: Vertex) -> Trace {
        self.push([trace, u, v])
    }

    pub(super) fn union(&mut self, a: Trace, b: Trace) -> Trace {
        if a == NONE || b == NONE { a.min(b) } else { self.push([a, b, NONE]) }
    }

    pub(super) fn edges(&self, mut pending: List<Trace>) -> List<[Vertex; 2]> {
        let mut edges = List::new();
        while let Some(trace) = pending.pop() {
            match self.nodes.get(trace as usize) {
                None => {}
                Some(&[a, b, NONE]) => pending.extend([a, b]),
                Some(&[rest, u, v]) => {
                    edges.push([u, v]);
                    pending.push(rest);
                }
            }
        }
        edges
    }

    /// Whether enough has been added since the last [`collect`](Self::collect) to pay for another.
    pub(super) fn is_due(&self, spare: usize) -> bool {
        self.nodes.len() > 3 * self.kept + spare
    }

    /// Drops the nodes that no root reaches, and returns the new name of each other one. If it is
    /// interrupted, nothing has changed.
    pub(super) fn collect(
        &mut self,
        roots: impl Iterator<Item = Trace>,
        ticker: &mut Ticker<'_>,
    ) -> Result<List<Trace>, Interrupted> {
        let links = |node: &[u32; 3]| if node[2] == NONE { 2 } else { 1 };
        let mut names = list![NONE; self.nodes.len()];
        roots.filter(|&root| root != NONE).for_each(|root| names[root as usize] = 0);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            ticker.tick(1)?;
            if names[index] != NONE {
                node[..links(node)].iter().filter(|&&link| link != NONE).for_each(|&link| names[link as usize] = 0);
            }
        }
        let mut nodes = List::new();
        for (index, mut node) in self.nodes.iter().copied().enumerate() {
            if names[index] != NONE {
                ticker.tick(1)?;
                let links = links(&node);
                node[..links].iter_mut().filter(|link| **link != NONE).for_each(|link| *link = names[*link as usize]);
                names[index] = nodes.len() as u32;
                nodes.push(node);
            }
        }
        (self.kept, self.nodes) = (nodes.len(), nodes);
        Ok(names)
    }
}
