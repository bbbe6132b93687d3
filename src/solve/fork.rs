//! The edge to split a piece of a [`Division`](super::Division) on: its choice, and its two cases.
//!
//! For an edge e that is no loop, ν(G) = max(ν(G − e), ν(G / e)): a packing either avoids e, or has both its ends on
//! one cycle. Each case is a graph of the same kind, so any solver can take it.

use crate::bound::relaxation::CLOSE_ENOUGH;
use crate::bound::relaxation::Relaxation;
use crate::error::{Error, Result};
use crate::exact::branch_price::pairs::{Choice, PseudoCosts};
use crate::graph::{CompactGraph, Graph, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker, memory, unpaused};

/// Rounds of cuts before an edge is chosen for a caller, whose LP has none yet.
const FORK_CUT_ROUNDS: u32 = 2;

/// An edge that splits a graph into two cases: the graph without it, and with it contracted. The
/// maximum of the graph is the larger of theirs. Any edge gives the right answer, and
/// [`Solver::choose_fork`](crate::Solver::choose_fork) finds one whose cases are both much easier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fork {
    /// The two ends of the edge.
    pub edge: [Vertex; 2],
    /// The part of the work, from 0 to 1, that the case without the edge is expected to take.
    pub share: f64,
}

/// The edge that the search tree would branch on. At a limit, or if the LP is below the target, any edge.
pub(super) fn choose(graph: &Graph, target: Option<u32>, seed: u64, budget: &Budget<'_>) -> Result<Fork> {
    let Some(&edge) = graph.edges().first().filter(|_| graph.edges().iter().all(|[u, v]| u != v)) else {
        return Err(Error::InvalidArgument("a fork needs a graph with an edge and no loop, as a piece is".into()));
    };
    let mut fork = Fork { edge, share: 0.5 };
    _ = memory::guard(|| {
        let graph = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), budget)?;
        improve(&mut fork, &graph, target, seed, &mut budget.ticker())
    });
    Ok(fork)
}

fn improve(
    fork: &mut Fork,
    graph: &CompactGraph,
    target: Option<u32>,
    seed: u64,
    ticker: &mut Ticker<'_>,
) -> Result<(), Interrupted> {
    let mut relaxation = Relaxation::new(graph, seed);
    let goal = |relaxation: &Relaxation| target.map_or(relaxation.master.objective() as i64, i64::from);
    for round in 0..=FORK_CUT_ROUNDS {
        if round > 0 {
            relaxation.cut(graph, 0, ticker)?;
        }
        let share = if target.is_some() { CLOSE_ENOUGH } else { 0.0 };
        unpaused(relaxation.converge(graph, target.unwrap_or(0).into(), share, ticker))?;
        if target.is_some_and(|target| relaxation.bound() < target.into()) {
            return Ok(());
        }
    }
    // Deleting an edge keeps its ends apart, and contracting it comes close to keeping them together.
    let (costs, prices) = (PseudoCosts::default(), relaxation.vertex_prices());
    let mut choice = Choice::new(&relaxation.master, &prices, goal(&relaxation), &costs, |_| true, seed);
    let sides = unpaused(choice.run(&mut relaxation.master, &costs, ticker))?;
    if let Some(apart) = sides.into_iter().flatten().find(|side| !side.decision.together) {
        *fork = Fork { edge: apart.decision.pair, share: apart.part };
    }
    Ok(())
}

/// One case of an edge, whose smaller end is first.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) edge: [Vertex; 2],
    pub(super) contracts: bool,
}

impl Branch {
    /// Contracting leaves the second end without edges.
    pub(super) fn apply(self, graph: &CompactGraph) -> CompactGraph {
        let ([u, v], mut edges) = (self.edge, graph.edges().collect::<List<_>>());
        edges.swap_remove(edges.iter().position(|&edge| edge == self.edge).expect("the edge is in the graph"));
        edges.as_flattened_mut().iter_mut().filter(|end| self.contracts && **end == v).for_each(|end| *end = u);
        CompactGraph::from_edges(graph.vertex_count(), &edges)
    }

    /// The packing of `graph` for one of this case.
    pub(super) fn lift(self, graph: &CompactGraph, packing: &Packing) -> Packing {
        let ([u, v], mut lifted) = (self.edge, Packing::new());
        for cycle in packing.iter() {
            let Some(place) = cycle.iter().position(|&w| self.contracts && w == u) else {
                lifted.push(cycle);
                continue;
            };
            let spliced = |middle: &[Vertex]| {
                [&cycle[..place], middle, &cycle[place + 1..]].into_iter().flatten().copied().collect::<List<_>>()
            };
            let middles: [&[Vertex]; 4] = [&[u], &[v], &[u, v], &[v, u]];
            let way = middles.into_iter().map(spliced).find(|way| graph.is_cycle(way));
            lifted.push(&way.expect("each edge of the merged vertex belongs to one end"));
        }
        lifted
    }
}
