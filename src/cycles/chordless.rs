//! Chordless cycles. Some maximum packing has no others, since a chord closes a cycle on fewer
//! vertices. A second edge between two neighbours on a longer cycle counts as a chord.

use crate::graph::{CompactGraph, NONE, Vertex};
use crate::runtime::List;

/// Cuts closed walks down to chordless cycles.
pub(crate) struct Shortener {
    position: List<u32>,
    path: List<Vertex>,
}

impl Shortener {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self { position: list![NONE; vertex_count], path: List::new() }
    }

    /// A chordless cycle among the vertices of `walk`, a closed walk in a loop-free graph that
    /// meets its first vertex once, and leaves and enters it by different edges.
    pub(crate) fn chordless_within(&mut self, graph: &CompactGraph, walk: &[Vertex]) -> &[Vertex] {
        self.path.clear();
        let mut start = None;
        for &v in walk {
            let seen = self.position[v as usize];
            if seen != NONE {
                // The path has no chord, so the walk came back the way it went.
                self.path.drain(seen as usize + 1..).for_each(|u| self.position[u as usize] = NONE);
                continue;
            }
            start = self.closing(graph, v);
            self.position[v as usize] = self.path.len() as u32;
            self.path.push(v);
            if start.is_some() {
                break;
            }
        }
        self.path.iter().for_each(|&v| self.position[v as usize] = NONE);
        &self.path[start.expect("a closed walk holds a cycle")..]
    }

    /// The last place on the path that `v` has an edge to, besides the edge that it comes by.
    fn closing(&self, graph: &CompactGraph, v: Vertex) -> Option<usize> {
        let last = self.path.len().checked_sub(1)?;
        if graph.multiplicity(v, self.path[last]) == 2 {
            Some(last)
        } else if graph.degree(v) > 8 * last {
            self.path[..last].iter().rposition(|&u| graph.multiplicity(v, u) > 0)
        } else {
            graph.neighbors(v).iter().map(|&u| self.position[u as usize] as usize).filter(|&place| place < last).max()
        }
    }
}
