//! A maximal subgraph H in which every degree is 2 or 3, in linear time.
//!
//! H starts as a cycle and grows by depth-first searches from its vertices of degree 2. A search
//! ends when it meets another such vertex or its own stack, and the stack then joins H. What it
//! backed out of is a tree that no later search can use. Every vertex keeps its place in its list
//! of neighbours from one search to the next, so each edge is read once from each end.

use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// One end of an edge of H: three times its vertex, plus 0, 1 or 2.
pub(super) type Port = u32;

pub(super) struct Subcubic {
    /// For each vertex, the other end of the edge at each port, or `NONE`; ports fill in order.
    pub(super) twins: List<[Port; 3]>,
    /// Disjoint cycles. With the vertices of degree 3, their first vertices meet every cycle.
    pub(super) cycles: Packing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unseen,
    Stacked,
    /// In H with degree 2.
    Open,
    /// In H with degree 3, or in a tree that a search has left.
    Finished,
}

#[derive(Clone, Copy)]
struct Scan {
    /// How many neighbours have been read.
    read: u32,
    /// Where the search came from, until that edge has been passed over in the list.
    parent: Vertex,
}

struct Growth<'a> {
    graph: &'a CompactGraph,
    status: List<Status>,
    scans: List<Scan>,
    stack: List<Vertex>,
    /// Vertices of degree 2 not yet searched from.
    open: List<Vertex>,
    /// How many paths have been added to the current component.
    additions: usize,
    result: Subcubic,
}

impl Subcubic {
    pub(super) fn maximal(graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let count = graph.vertex_count();
        let mut growth = Growth {
            graph,
            status: list![Status::Unseen; count],
            scans: list![Scan { read: 0, parent: NONE }; count],
            stack: List::new(),
            open: List::new(),
            additions: 0,
            result: Self { twins: list![[NONE; 3]; count], cycles: Packing::new() },
        };
        for root in graph.vertices() {
            if growth.status[root as usize] == Status::Unseen {
                growth.grow_component(root, ticker)?;
            }
        }
        Ok(growth.result)
    }

    /// The vertices of degree 3.
    pub(super) fn branch_vertices(&self) -> impl Iterator<Item = Vertex> {
        self.twins.iter().zip(0..).filter(|(ports, _)| ports[2] != NONE).map(|(_, v)| v)
    }
}

impl Growth<'_> {
    /// Adds the component of H, if there is one, that a search from `root` runs into.
    fn grow_component(&mut self, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.status[root as usize] = Status::Stacked;
        self.stack.push(root);
        let Some(junction) = self.explore(NONE, NONE, ticker)? else { return Ok(()) };
        let place = self.stack.iter().position(|&v| v == junction).expect("nothing else is in reach");
        let cycle = List::from(&self.stack[place..]);
        let last = cycle[cycle.len() - 1];
        self.add_path(last, &cycle, NONE, ticker)?;
        let cycles_before = self.result.cycles.len();
        self.additions = 0;
        // The way from the root to the cycle, turned round, is a search from the junction under way.
        self.stack.truncate(place + 1);
        self.stack.reverse();
        self.search(junction, last, ticker)?;
        while let Some(start) = self.open.pop() {
            if start != junction && self.status[start as usize] == Status::Open {
                self.stack.push(start);
                self.search(start, NONE, ticker)?;
            }
        }
        if self.additions == 0 && self.result.cycles.len() == cycles_before {
            self.result.cycles.push(&cycle);
        }
        Ok(())
    }

    /// Gives `start`, at the bottom of the stack, a third edge if it can have one.
    fn search(&mut self, start: Vertex, used: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let cycles_before = self.result.cycles.len();
        let Some(end) = self.explore(start, used, ticker)? else { return Ok(()) };
        self.result.cycles.truncate(cycles_before);
        let mut path = std::mem::take(&mut self.stack);
        self.add_path(start, &path[1..], end, ticker)?;
        self.status[start as usize] = Status::Finished;
        self.status[end as usize] = Status::Finished;
        self.additions += 1;
        path.clear();
        self.stack = path;
        Ok(())
    }

    /// Searches until the top of the stack has an edge to the stack or to a vertex of degree 2, and
    /// returns that vertex. Notes the first cycle through `start`, whose edge to `used` is in H.
    fn explore(
        &mut self,
        start: Vertex,
        mut used: Vertex,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<Vertex>, Interrupted> {
        let mut noted = false;
        while let Some(&v) = self.stack.last() {
            ticker.tick(2)?;
            let scan = &mut self.scans[v as usize];
            let Some(&u) = self.graph.neighbors(v).get(scan.read as usize) else {
                self.stack.pop();
                if v != start {
                    self.status[v as usize] = Status::Finished;
                }
                continue;
            };
            scan.read += 1;
            match self.status[u as usize] {
                _ if u == scan.parent => scan.parent = NONE,
                _ if v == start && u == used => used = NONE,
                _ if u == start && noted => {}
                _ if u == start => {
                    self.result.cycles.push(&self.stack);
                    noted = true;
                }
                Status::Unseen => {
                    (self.status[u as usize], self.scans[u as usize].parent) = (Status::Stacked, v);
                    self.stack.push(u);
                }
                Status::Stacked | Status::Open => return Ok(Some(u)),
                Status::Finished => {}
            }
        }
        Ok(None)
    }

    /// Adds the path from `from` through the new vertices `inner`, and on to `to` unless `NONE`.
    fn add_path(
        &mut self,
        mut from: Vertex,
        inner: &[Vertex],
        to: Vertex,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        for &v in inner {
            ticker.tick(4)?;
            self.add_edge(std::mem::replace(&mut from, v), v);
            self.status[v as usize] = Status::Open;
        }
        self.open.extend_from_slice(inner);
        if to != NONE {
            self.add_edge(from, to);
        }
        Ok(())
    }

    fn add_edge(&mut self, u: Vertex, v: Vertex) {
        let twins = &mut self.result.twins;
        let free = |w: Vertex| 3 * w + twins[w as usize].iter().filter(|&&twin| twin != NONE).count() as Port;
        let (near, far) = (free(u), free(v) + Port::from(u == v));
        let twins = twins.as_flattened_mut();
        (twins[near as usize], twins[far as usize]) = (far, near);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::stage::check;
    use crate::testing::{brute_force, compact, generate};

    #[test]
    fn the_subgraph_is_maximal_with_degrees_2_and_3() {
        for sample in generate::multigraphs(4, 3000, 10).chain(generate::multigraphs(5, 500, 40)) {
            let graph = compact(&sample);
            let found = Subcubic::maximal(&graph, &mut Budget::UNLIMITED.ticker()).unwrap();
            brute_force::assert_packing(&sample, found.cycles.iter());
            let degree = |v: Vertex| found.twins[v as usize].iter().filter(|&&twin| twin != NONE).count();
            let mut unused: Vec<_> = graph.edges().collect();
            for (&far, near) in
                found.twins.as_flattened().iter().zip(0..).filter(|&(&far, near)| far != NONE && near < far)
            {
                assert_eq!(found.twins.as_flattened()[far as usize], near);
                unused.swap_remove(unused.iter().position(|&edge| edge == [near / 3, far / 3]).expect("a subgraph"));
            }
            assert!(graph.vertices().all(|v| degree(v) != 1), "{sample:?}");
            let members: Vec<_> = graph.vertices().filter(|&v| degree(v) > 0).collect();
            assert_eq!(check::feedback_set(&graph, &members), Ok(()), "{sample:?}");
            for start in graph.vertices().filter(|&v| degree(v) == 2) {
                let mut reached = vec![start];
                while let Some(next) = unused
                    .iter()
                    .flat_map(|&[u, v]| [(u, v), (v, u)])
                    .find_map(|(u, v)| (reached.contains(&u) && !reached.contains(&v) && degree(v) < 3).then_some(v))
                {
                    assert_eq!(degree(next), 0, "a path from {start} to {next} is left in {sample:?}");
                    reached.push(next);
                }
            }
        }
    }
}
