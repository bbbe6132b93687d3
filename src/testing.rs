//! Glue between the unit tests and the oracle in `tests/support`.

#[path = "../tests/support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::num::NonZero;
use std::task::Poll;

use fastrand::Rng;
pub(crate) use support::{Sample, brute_force, generate, variants};

use crate::graph::{CompactGraph, Constraints, Disjoint, Graph, Network, Problem, Side, Translation, Vertex};
use crate::runtime::{Budget, Ticker};
use crate::solve::{Strategy, builtins};
use crate::stage::{Board, Pipeline, Registry, Settings, Task};

pub(crate) fn compact(sample: &Sample) -> CompactGraph {
    let edges: Vec<_> = sample.edges.iter().map(|&(u, v)| [u, v]).collect();
    CompactGraph::from_edges(sample.n as usize, &edges)
}

/// The networks of `count` problems that have a maximum, each with that.
pub(crate) fn networks(seed: u64, count: usize, most: u32) -> impl Iterator<Item = (Network, u32)> {
    variants::problems(seed, count, most).filter_map(|variant| {
        let mut graph = Graph::from_edges(variant.sample.n, variant.sample.edges.iter().copied()).unwrap();
        graph.set_directed(variant.directed);
        variant.shared.iter().for_each(|&v| graph.set_shared(v, true).unwrap());
        let disjoint = if variant.by_edges { Disjoint::Edges } else { Disjoint::Vertices };
        let constraints = Constraints::new(variant.cap.and_then(NonZero::new), disjoint);
        let (_, network) =
            Translation::of(Problem { graph: &graph, constraints }, &mut Budget::UNLIMITED.ticker()).unwrap();
        Some((network, variant.maximum()?))
    })
}

/// The set of vertices of each cycle of a small network, by trying every path.
pub(crate) fn cycle_sets(graph: &Network) -> BTreeSet<u64> {
    fn extend(graph: &Network, path: &mut Vec<Vertex>, length: u32, found: &mut BTreeSet<u64>) {
        let last = path[path.len() - 1];
        for (v, own) in graph.links(last, Side::Out).iter().filter(|&(_, own)| graph.allows(length + own)) {
            let copies = graph.links(last, Side::Out).to(v).filter(|&other| other == own);
            if v == path[0] && (path.len() != 2 || graph.is_directed() || own != length || copies.count() == 2) {
                found.insert(graph.vertices_of(path).map(|v| 1 << v).sum());
            } else if v > path[0] && !path.contains(&v) {
                path.push(v);
                extend(graph, path, length + own, found);
                path.pop();
            }
        }
    }
    let mut found = BTreeSet::new();
    graph.nodes().for_each(|first| extend(graph, &mut vec![first], 0, &mut found));
    found
}

/// Panics unless each of `cycles` has the vertices of a cycle of `graph`, and no two meet.
pub(crate) fn assert_network_packing<'a>(graph: &Network, cycles: impl IntoIterator<Item = &'a [Vertex]>) {
    let (known, mut used) = (cycle_sets(graph), 0);
    for set in cycles.into_iter().map(|cycle| cycle.iter().map(|v| 1 << v).sum::<u64>()) {
        assert!(known.contains(&set) && used & set == 0, "{set:b} in {graph:?}");
        used |= set;
    }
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
