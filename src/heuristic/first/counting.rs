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
        let (graph, n, is_directed) = (problem.graph, problem.graph.vertex_count(), problem.graph.is_directed());
        let shares = |v: Vertex| !problem.is_by_edges() && graph.is_shared(v);
        self.seen_from.clear();
        self.seen_from.resize(n as usize, NONE);
        self.least.clear();
        self.least.resize(n as usize, 3);
        let (seen_from, ends) =
            (&mut self.seen_from[..], |v, direction| &lists.ends[lists.slots(lists.list(v, direction))]);
        for (v, least) in (0..).zip(&mut self.least) {
            // With directions a pair has an arc each way, and otherwise two edges in the one list.
            if is_directed {
                ends(v, 0).iter().for_each(|&u| seen_from[u as usize] = v);
            }
            let back = ends(v, lists.last_direction);
            for &u in back {
                if std::mem::replace(&mut seen_from[u as usize], if is_directed { NONE } else { v }) == v {
                    *least = if u == v || shares(u) { 1 } else { 2 }.min(*least);
                }
            }
            ticker.tick(back.len())?;
        }
        if graph.has_shared() && !problem.is_by_edges() {
            let neighbors = || graph.shared_vertices().flat_map(|w| &lists.ends[lists.around(w)]);
            let least = if neighbors().any(|&u| shares(u)) { 1 } else { 2 };
            neighbors().for_each(|&u| self.least[u as usize] = least.min(self.least[u as usize]));
        }
        let mut counts = [0; 4];
        useful.iter().for_each(|&element| counts[self.least(problem, element) as usize] += 1u64);
        let cheapest = counts.iter().position(|&count| count > 0).unwrap_or(3);
        Ok((((6 * counts[1] + 3 * counts[2] + 2 * counts[3]) / 6) as u32, cheapest as u32))
    }

    /// A cost, up to 3, that no cycle through `element` falls short of.
    #[inline]
    pub(super) fn least(&self, problem: Problem<'_>, element: Element) -> u32 {
        u32::from(match (element as usize).checked_sub(self.least.len()).map(|id| problem.graph.edges()[id]) {
            None => self.least[element as usize],
            Some([u, v]) if u == v => 1,
            Some([u, v]) => self.least[u as usize].max(self.least[v as usize]).max(2),
        })
    }
}
