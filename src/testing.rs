//! Glue between the unit tests and the oracle in `tests/support`.

#[path = "../tests/support/mod.rs"]
mod support;

use std::task::Poll;

use fastrand::Rng;
pub(crate) use support::{Sample, brute_force, generate};

use crate::graph::CompactGraph;
use crate::runtime::{Budget, Ticker};
use crate::solve::{Strategy, builtins};
use crate::stage::{Board, Pipeline, Registry, Settings, Task};

pub(crate) fn compact(sample: &Sample) -> CompactGraph {
    let edges: Vec<_> = sample.edges.iter().map(|&(u, v)| [u, v]).collect();
    CompactGraph::from_edges(sample.n as usize, &edges)
}

pub(crate) fn sample_of(graph: &CompactGraph) -> Sample {
    Sample { n: graph.vertex_count() as u32, edges: graph.edges().map(|[u, v]| (u, v)).collect() }
}

/// Runs `work` on a task for `graph` with no limits, whose budget ends when the board is settled.
pub(crate) fn with_task<T>(graph: &CompactGraph, target: Option<u32>, work: impl FnOnce(Task<'_>) -> T) -> T {
    let registry = Registry::new(builtins::all);
    let pipeline = Pipeline::new(&registry, Strategy::Auto.defaults());
    let board = Board::new(graph, target);
    work(Task::new(&pipeline, graph, &board, &board.within(&Budget::UNLIMITED), Settings::DEFAULT))
}

/// Calls `step` until it is done, each time with a pause due after up to `most` units of work.
pub(crate) fn with_pauses<T>(rng: &mut Rng, most: u64, mut step: impl FnMut(&mut Ticker<'_>) -> Poll<T>) -> T {
    loop {
        if let Poll::Ready(result) = step(&mut Budget::UNLIMITED.ticker().pausing_after(rng.u64(..=most))) {
            return result;
        }
    }
}
