//! The choice of an edge to split a piece of a [`Division`](super::Division) on.

use crate::bound::relaxation::CLOSE_ENOUGH;
use crate::bound::relaxation::Relaxation;
use crate::error::{Error, Result};
use crate::exact::branch_price::node::{choose_edge, edge_choice};
use crate::graph::{CompactGraph, Graph, Vertex};
use crate::runtime::{Budget, Interrupted, Ticker, memory, unpaused};
use crate::space::Usage;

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
    let goal = |relaxation: &Relaxation| target.unwrap_or(relaxation.master.objective() as u32);
    for round in 0..=FORK_CUT_ROUNDS {
        if round > 0 {
            relaxation.cut(graph, 0, ticker)?;
        }
        let share = if target.is_some() { CLOSE_ENOUGH } else { 0.0 };
        unpaused(relaxation.converge(graph, target.unwrap_or(0), share, ticker))?;
        if target.is_some_and(|target| relaxation.bound() < target) {
            return Ok(());
        }
    }
    let mut choice = edge_choice(&relaxation, goal(&relaxation), seed);
    let (branch, part) = unpaused(choose_edge(&mut choice, graph, &mut relaxation, ticker))?[0];
    (fork.edge, fork.share) = (branch.edge, if branch.usage == Usage::Deleted { part } else { 1.0 - part });
    Ok(())
}
