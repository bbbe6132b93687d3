//! Links that lie on no cycle within the cap.

use super::reducer::Reducer;
use crate::cycles::vicinity::Vicinity;
use crate::graph::{Link, Network, Side, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Work, and work for each element, on the links that lie on no cycle within the cap. It is enough for a
/// cap of 4 on most graphs.
const LEAST_SHORT_WORK: u64 = 1_000_000;
const SHORT_WORK_PER_ELEMENT: u64 = 200;

/// Each node in turn, hubs first, marks the links of its cycles and is then deleted. Under a high cap that
/// takes too long, and the links between the nodes that are left all stay.
pub(super) fn on_long_cycles(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let graph = &reducer.graph;
    let Some(mut vicinity) = Vicinity::of(graph) else { return Ok(false) };
    let (mut marks, mut is_done) = (Marks::new(graph), list![false; graph.node_count()]);
    let end = ticker.spent() + LEAST_SHORT_WORK + SHORT_WORK_PER_ELEMENT * graph.size();
    for &root in graph.by_degree(&graph.nodes().collect::<List<_>>()).iter().rev() {
        if ticker.spent() > end {
            break;
        }
        is_done[root as usize] = true;
        vicinity.explore(graph, root, |v| !is_done[v as usize], ticker)?;
        marks.set(graph, root, |v, _| vicinity.is_on_cycle(v));
        for u in vicinity.nodes() {
            ticker.tick(4 + graph.degree(u))?;
            marks.set(graph, u, |v, length| v == root || vicinity.has_link(graph, [u, v], length));
        }
    }
    reducer.retain(ticker, |graph, Link { ends: [u, v], .. }| {
        !is_done[u as usize] && !is_done[v as usize] || marks.has(graph, u, v)
    })
}

/// A flag for each entry in the lists of links that leave a node.
struct Marks {
    flags: List<bool>,
}

impl Marks {
    fn new(graph: &Network) -> Self {
        Self { flags: list![false; graph.first_link(graph.node_count() as Vertex)] }
    }

    /// Marks the links from `u` that are `wanted`, by far end and length.
    fn set(&mut self, graph: &Network, u: Vertex, wanted: impl Fn(Vertex, u32) -> bool) {
        for (flag, (v, length)) in self.flags[graph.first_link(u)..].iter_mut().zip(graph.links(u, Side::Out).iter()) {
            *flag = *flag || wanted(v, length);
        }
    }

    /// Whether the shortest link from `u` to `v` is marked.
    fn has(&self, graph: &Network, u: Vertex, v: Vertex) -> bool {
        self.flags[graph.first_link(u) + graph.links(u, Side::Out).ends.partition_point(|&end| end < v)]
    }
}
