//! Deletes vertices from a search, together with those that can then lie on no cycle.
//!
//! Searches from the hubs of a graph leave large forests, and searching from every vertex of a
//! tree would take quadratic time.

use super::lightest::Lightest;
use crate::graph::{CompactGraph, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

pub(crate) struct Peeler {
    /// The number of edges from each open vertex to open vertices.
    degrees: List<u32>,
    doomed: List<Vertex>,
}

impl Peeler {
    /// For a search in which every vertex is open.
    pub(crate) fn new(graph: &CompactGraph) -> Self {
        let degrees = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        Self { degrees, doomed: graph.vertices().filter(|&v| graph.degree(v) < 2).collect() }
    }

    /// Marks `vertices` for the next [`peel`](Self::peel).
    #[inline]
    pub(crate) fn delete(&mut self, vertices: &[Vertex]) {
        self.doomed.extend_from_slice(vertices);
    }

    /// Blocks the marked vertices, and all that are left with fewer than two edges. Can be resumed.
    pub(crate) fn peel(
        &mut self,
        graph: &CompactGraph,
        search: &mut Lightest,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        while let Some(v) = self.doomed.pop() {
            if search.is_blocked(v) {
                continue;
            }
            search.set_blocked(v, true);
            for &u in graph.neighbors(v) {
                self.degrees[u as usize] -= 1;
                if self.degrees[u as usize] == 1 {
                    self.doomed.push(u);
                }
            }
            ticker.tick(2 + graph.degree(v))?;
        }
        Ok(())
    }
}
