//! The first bound. A cycle takes three elements that no other may have, unless it is a loop, has two vertices, or passes
//! a shared one. So each element counts for a third of a cycle, a half, or a whole.

use super::lists::{Element, Lists};
use crate::graph::{NONE, Problem, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

#[derive(Default)]
pub(super) struct Counting {
    /// For each vertex, the last one that had an edge to it.
    seen_from: List<Vertex>,
    /// For each vertex, a cost that no cycle through it falls short of.
    least: List<u8>,
}

impl Counting {
    /// The bound, if only the `useful` elements lie on cycles, and the least cost of any cycle.
    pub(super) fn bound(
        &mut self,
        problem: Problem<'_>,
        lists: &Lists,
        useful: &[Element],
        ticker: &mut Ticker<'_>,
    ) -> Result<(u32, u32), Interrupted> {
        let (graph, n) = (problem.graph, problem.graph.vertex_count());
        let shares = |v: Vertex| !problem.is_by_edges() && graph.is_shared(v);
        let has_shared = graph.has_shared() && !problem.is_by_edges();
        let has_shared_edge = has_shared && graph.edges().iter().any(|&[u, v]| shares(u) && shares(v));
        self.seen_from.clear();
        self.seen_from.resize(n as usize, NONE);
        self.least.clear();
        for v in 0..n {
            ticker.tick(lists.around(v).len() / 2)?;
            let mut least = 3;
            for side in 0..=lists.last_side {
                for &u in &lists.ends[lists.slots(lists.list(v, side))] {
                    let is_pair = self.seen_from[u as usize] == v && side == lists.last_side;
                    if side == 0 {
                        self.seen_from[u as usize] = v;
                    }
                    if is_pair {
                        least = least.min(if u == v || shares(u) { 1 } else { 2 });
                    } else if has_shared && shares(u) {
                        least = least.min(if has_shared_edge { 1 } else { 2 });
                    }
                }
            }
            self.least.push(least);
        }
        let least = |&element: &Element| match element.checked_sub(n).map(|id| graph.edges()[id as usize]) {
            None => self.least[element as usize],
            Some([u, v]) if u == v => 1,
            Some([u, v]) => self.least[u as usize].max(self.least[v as usize]).max(2),
        };
        let (mut sixths, mut cheapest) = (0u64, 3);
        for least in useful.iter().map(least) {
            (sixths, cheapest) = (sixths + [0, 6, 3, 2][usize::from(least)], cheapest.min(least));
        }
        Ok(((sixths / 6) as u32, cheapest.into()))
    }
}
