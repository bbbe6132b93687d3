//! The cheapest cycle at a root, under integer prices on the vertices.
//!
//! Dijkstra's search grows a tree from the root, and every other edge that it meets closes a
//! cycle. With prices on vertices the first path to reach a vertex is the best, and only vertices
//! that end within half the limit are expanded, so a dear hub is reached but seldom scanned.
//! That is for plain graphs, and other networks take the slower search with [labels](super::labels).

use std::cmp::Reverse;

use super::labels::{CLOSED, Labels, Terrain};
use crate::graph::{CompactGraph, NONE, Network, Vertex};
use crate::runtime::{Heap, Interrupted, List, Ticker};

/// No price or limit may be larger, so that sums fit.
pub(crate) const MAX_PRICE: u32 = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Reached,
    Blocked,
}

#[derive(Clone, Copy)]
struct Node {
    price: u32,
    /// The price of the path from the root, with this vertex and without the root.
    distance: u32,
    parent: Vertex,
}

/// Prices, blocked vertices and scratch space for searches in one graph.
pub(crate) struct Cheapest {
    states: List<State>,
    nodes: List<Node>,
    reached: List<Vertex>,
    frontier: Heap<Reverse<u64>>,
    cycle: List<Vertex>,
    labels: Labels,
}

impl Terrain for (&[State], &[Node]) {
    #[inline]
    fn price(&self, v: Vertex) -> u64 {
        if self.0[v as usize] == State::Blocked { CLOSED } else { self.1[v as usize].price.into() }
    }
}

impl Cheapest {
    /// Every node is open. A vertex costs 1, and a junction nothing.
    pub(crate) fn new(graph: &Network) -> Self {
        Self {
            states: list![State::Open; graph.node_count()],
            nodes: graph
                .nodes()
                .map(|v| Node { price: graph.is_vertex(v).into(), distance: 0, parent: NONE })
                .collect(),
            labels: Labels::new(),
            reached: List::new(),
            frontier: Heap::new(),
            cycle: List::new(),
        }
    }

    #[inline]
    pub(crate) fn price(&self, v: Vertex) -> u32 {
        self.nodes[v as usize].price
    }

    #[inline]
    pub(crate) fn set_price(&mut self, v: Vertex, price: u32) {
        debug_assert!(price <= MAX_PRICE);
        self.nodes[v as usize].price = price;
    }

    #[inline]
    pub(crate) fn is_blocked(&self, v: Vertex) -> bool {
        self.states[v as usize] == State::Blocked
    }

    /// Searches take a blocked vertex for deleted.
    #[inline]
    pub(crate) fn set_blocked(&mut self, v: Vertex, blocked: bool) {
        self.states[v as usize] = if blocked { State::Blocked } else { State::Open };
    }

    pub(crate) fn open_all(&mut self) {
        self.states.fill(State::Open);
    }

    /// The vertices of the cycle that the last successful search found.
    #[inline]
    pub(crate) fn cycle(&self) -> &[Vertex] {
        &self.cycle
    }

    /// Looks for a cycle cheaper than `limit`, and returns a price between that of the cycle found
    /// and that of the cheapest cycle through the open vertex `root`. The cycle may pass beside the
    /// root. `None` proves that no cycle through the root is cheaper than `limit`.
    ///
    /// The search gives up, and proves nothing, after it has scanned about `effort` edges.
    pub(crate) fn search(
        &mut self,
        graph: &Network,
        root: Vertex,
        limit: u32,
        effort: usize,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<u32>, Interrupted> {
        debug_assert!(limit <= MAX_PRICE && !self.is_blocked(root));
        let root_price = self.price(root);
        let limit = limit.saturating_sub(root_price);
        let Some(graph) = graph.as_compact() else {
            let terrain = (&self.states[..], &self.nodes[..]);
            return Ok(self.labels.search(graph, &terrain, (root, limit.into()), effort, ticker)?.map(|price| {
                self.cycle.clear();
                self.cycle.extend(graph.vertices_of(self.labels.route(graph)));
                root_price + price as u32
            }));
        };
        let closing = self.grow(graph, root, limit, effort, ticker);
        for &v in &self.reached {
            self.states[v as usize] = State::Open;
        }
        Ok(closing?.map(|(price, ends)| {
            self.trace(ends);
            root_price + price
        }))
    }

    /// The edge that closes the cheapest walk below `limit`, both counted without the root.
    fn grow(
        &mut self,
        graph: &CompactGraph,
        root: Vertex,
        mut limit: u32,
        mut effort: usize,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<(u32, [Vertex; 2])>, Interrupted> {
        let (states, nodes) = (&mut self.states[..], &mut self.nodes[..]);
        self.reached.clear();
        self.frontier.clear();
        self.reached.push(root);
        states[root as usize] = State::Reached;
        nodes[root as usize] = Node { distance: 0, parent: NONE, ..nodes[root as usize] };
        let (mut u, mut closing) = (root, None);
        loop {
            let Node { distance, parent, .. } = nodes[u as usize];
            let (neighbors, known) = (graph.neighbors(u), self.reached.len());
            for &v in neighbors {
                let state = states[v as usize];
                if state == State::Blocked || v == parent {
                    continue;
                }
                let node = &mut nodes[v as usize];
                if state == State::Reached {
                    if distance + node.distance < limit {
                        limit = distance + node.distance;
                        closing = Some([u, v]);
                    }
                } else if 2 * distance + node.price < limit {
                    (node.distance, node.parent) = (distance + node.price, u);
                    states[v as usize] = State::Reached;
                    self.reached.push(v);
                    if 2 * node.distance < limit {
                        self.frontier.push(Reverse(u64::from(node.distance) << 32 | u64::from(v)));
                    }
                }
            }
            let work = 4 + neighbors.len() + 4 * (self.reached.len() - known);
            ticker.tick(work)?;
            effort = effort.saturating_sub(work);
            let dead_end = u == root && self.reached.len() < 3;
            match self.frontier.pop() {
                Some(Reverse(key)) if 2 * (key >> 32) < u64::from(limit) && effort > 0 && !dead_end => {
                    u = key as Vertex;
                }
                _ => return Ok(closing.map(|ends| (limit, ends))),
            }
        }
    }

    /// Stores the cycle that the edge between `ends` closes in the tree.
    fn trace(&mut self, ends: [Vertex; 2]) {
        let nodes = &self.nodes;
        let ancestors = |v| std::iter::successors(Some(v), |&v| Some(nodes[v as usize].parent).filter(|&u| u != NONE));
        self.cycle.clear();
        self.reached.clear();
        self.cycle.extend(ancestors(ends[0]));
        self.reached.extend(ancestors(ends[1]));
        let shared = self.cycle.iter().rev().zip(self.reached.iter().rev()).take_while(|(u, v)| u == v).count();
        self.cycle.truncate(self.cycle.len() + 1 - shared);
        self.cycle.extend(self.reached.iter().rev().skip(shared).copied());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{brute_force, compact, generate};

    /// The price of the cheapest cycle that continues `path`, by trying all.
    fn cheapest_by_trial(graph: &CompactGraph, search: &Cheapest, path: &mut Vec<Vertex>) -> u32 {
        let last = path[path.len() - 1];
        let closed = graph.multiplicity(last, path[0]) > usize::from(path.len() == 2);
        let mut best = if closed { path.iter().map(|&v| search.price(v)).sum() } else { u32::MAX };
        for &v in graph.neighbors(last) {
            if !search.is_blocked(v) && !path.contains(&v) {
                path.push(v);
                best = best.min(cheapest_by_trial(graph, search, path));
                path.pop();
            }
        }
        best
    }

    #[test]
    fn no_cycle_through_the_root_is_cheaper() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut through, mut beside, mut none) = (0, 0, 0);
        for sample in generate::multigraphs(1, 1500, 8) {
            let graph = compact(&sample);
            let mut search = Cheapest::new(&graph);
            graph.vertices().for_each(|v| search.set_price(v, rng.u32(..8).saturating_sub(2)));
            for root in graph.vertices() {
                let (best, limit) = (cheapest_by_trial(&graph, &search, &mut vec![root]), rng.u32(..20));
                match search.search(&graph, root, limit, usize::MAX, &mut Budget::UNLIMITED.ticker()).unwrap() {
                    Some(price) => {
                        brute_force::assert_packing(&sample, [search.cycle()]);
                        assert!(search.cycle().iter().all(|&v| !search.is_blocked(v)));
                        assert!(search.cycle().iter().map(|&v| search.price(v)).sum::<u32>() <= price);
                        assert!(price <= best && price < limit, "{sample:?}");
                        *if search.cycle().contains(&root) { &mut through } else { &mut beside } += 1;
                    }
                    None => {
                        assert!(best >= limit, "{sample:?}");
                        none += 1;
                    }
                }
                search.set_blocked(root, rng.bool());
            }
        }
        assert!(through > 100 && beside > 10 && none > 100);
    }
}
