//! A maximal subgraph H in which every degree is 2 or 3, in linear time.
//!
//! H starts as a cycle and grows by depth-first searches from its vertices of degree 2. A search
//! ends when it meets another such vertex or its own stack, and the stack then joins H. What it
//! backed out of is a tree that no later search can use. Every vertex keeps its place in its list
//! of neighbours from one search to the next, so each edge is read once from each end.

use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::platform::prefetch;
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

/// Neighbours kept beside the state of a vertex, and fetched from memory together.
const BATCH: usize = 4;

/// All that a search needs of most vertices, in half a cache line: on a large graph the time goes
/// into waiting for memory.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Scan {
    status: Status,
    degree: u32,
    /// How many neighbours have been read.
    read: u32,
    /// Where the search came from, until that edge has been passed over in the list.
    parent: Vertex,
    first_neighbors: [Vertex; BATCH],
}

struct Growth<'a> {
    graph: &'a CompactGraph,
    scans: List<Scan>,
    stack: List<Vertex>,
    /// Vertices of degree 2 not yet searched from.
    open: List<Vertex>,
    branch_count: usize,
    result: Subcubic,
}

impl Subcubic {
    /// Grows H until it is maximal, or until `enough` holds for its number of [`cycles`](Self::cycles)
    /// and of vertices of degree 3.
    pub(super) fn grow(
        graph: &CompactGraph,
        enough: impl Fn(usize, usize) -> bool,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let mut scans = List::with_capacity(graph.vertex_count());
        for neighbors in graph.vertices().map(|v| graph.neighbors(v)) {
            ticker.tick(2)?;
            let first_neighbors = std::array::from_fn(|index| neighbors.get(index).copied().unwrap_or(NONE));
            scans.push(Scan {
                status: Status::Unseen,
                degree: neighbors.len() as u32,
                read: 0,
                parent: NONE,
                first_neighbors,
            });
        }
        let result = Self { twins: list![[NONE; 3]; graph.vertex_count()], cycles: Packing::new() };
        let mut growth = Growth { graph, scans, stack: List::new(), open: List::new(), branch_count: 0, result };
        let enough = |growth: &Growth<'_>| enough(growth.result.cycles.len(), growth.branch_count);
        for root in graph.vertices() {
            if growth.scans[root as usize].status == Status::Unseen && !enough(&growth) {
                growth.grow_component(root, enough, ticker)?;
            }
        }
        Ok(growth.result)
    }

    pub(super) fn maximal(graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        Self::grow(graph, |_, _| false, ticker)
    }

    /// The vertices of degree 3.
    pub(super) fn branch_vertices(&self) -> impl Iterator<Item = Vertex> {
        self.twins.iter().zip(0..).filter(|(ports, _)| ports[2] != NONE).map(|(_, v)| v)
    }
}

impl Growth<'_> {
    /// Adds the component of H, if there is one, that a search from `root` runs into.
    fn grow_component(
        &mut self,
        root: Vertex,
        enough: impl Fn(&Self) -> bool,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.scans[root as usize].status = Status::Stacked;
        self.stack.push(root);
        let Some(junction) = self.explore(NONE, NONE, ticker)? else { return Ok(()) };
        let place = self.stack.iter().position(|&v| v == junction).expect("nothing else is in reach");
        let cycle = List::from(&self.stack[place..]);
        let last = cycle[cycle.len() - 1];
        self.add_path(last, &cycle, NONE, ticker)?;
        let before = (self.result.cycles.len(), self.branch_count);
        // The way from the root to the cycle, turned round, is a search from the junction under way.
        self.stack.truncate(place + 1);
        self.stack.reverse();
        self.search(junction, last, ticker)?;
        while !enough(self)
            && let Some(start) = self.open.pop()
        {
            if start != junction && self.scans[start as usize].status == Status::Open {
                self.stack.push(start);
                self.search(start, NONE, ticker)?;
            }
        }
        if (self.result.cycles.len(), self.branch_count) == before {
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
        self.scans[start as usize].status = Status::Finished;
        self.scans[end as usize].status = Status::Finished;
        self.branch_count += 2;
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
            let Some(u) = self.next_neighbor(v) else {
                self.stack.pop();
                if v != start {
                    self.scans[v as usize].status = Status::Finished;
                }
                continue;
            };
            match self.scans[u as usize].status {
                _ if u == self.scans[v as usize].parent => self.scans[v as usize].parent = NONE,
                _ if v == start && u == used => used = NONE,
                _ if u == start && noted => {}
                _ if u == start => {
                    self.result.cycles.push(&self.stack);
                    noted = true;
                }
                Status::Unseen => {
                    (self.scans[u as usize].status, self.scans[u as usize].parent) = (Status::Stacked, v);
                    self.stack.push(u);
                }
                Status::Stacked | Status::Open => return Ok(Some(u)),
                Status::Finished => {}
            }
        }
        Ok(None)
    }

    #[inline]
    fn next_neighbor(&mut self, v: Vertex) -> Option<Vertex> {
        let scan = &self.scans[v as usize];
        let (read, degree) = (scan.read as usize, scan.degree as usize);
        if read == degree {
            return None;
        }
        let list = if read < BATCH { &scan.first_neighbors[..] } else { self.graph.neighbors(v) };
        if read % BATCH == 0 {
            for &u in &list[read..degree.min(read + BATCH)] {
                // By the time that the search gets to `u`, what it then needs has arrived.
                let ahead = &self.scans[u as usize];
                ahead.first_neighbors.iter().for_each(|&w| prefetch(&self.scans, w as usize));
                if ahead.degree as usize > BATCH {
                    prefetch(self.graph.neighbors(u), BATCH);
                }
            }
        }
        let next = list[read];
        self.scans[v as usize].read += 1;
        Some(next)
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
            self.scans[v as usize].status = Status::Open;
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
