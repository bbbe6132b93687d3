//! Glue between the unit tests and the oracle in `tests/support`.

#[path = "../tests/support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::num::NonZero;
use std::task::Poll;

use fastrand::Rng;
pub(crate) use support::{Sample, brute_force, generate, variants};

use crate::graph::{CompactGraph, Constraints, Direction, Disjoint, Graph, Model, Network, Packing, Problem, Vertex};
use crate::reduce::Kernel;
use crate::runtime::{Budget, Switch, Switches, Ticker};
use crate::solve::{Strategy, builtins};
use crate::stage::{Board, Context, Pipeline, Registry, Settings, Task};

/// Sizes at which small graphs reach the code that is there for large ones.
pub(crate) const SMALL_SIZES: Switches = Switches::DEFAULT
    .with(Switch::RestartNodes, 1)
    .with(Switch::ClpPivots, 1)
    .with(Switch::SwapBatch, 16)
    .with(Switch::ScannedCosts, 20)
    .with(Switch::MatrixVertices, 11)
    .with(Switch::SpareTraces, 16);

/// No limit, and those sizes.
pub(crate) const STRAINED: Budget<'static> = Budget::UNLIMITED.with_switches(&SMALL_SIZES);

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
        let network = Model::of(Problem { graph: &graph, constraints }, &Budget::UNLIMITED).unwrap().network;
        Some((network, variant.maximum()?))
    })
}

/// The maximum of a small network.
pub(crate) fn network_maximum(graph: &Network) -> u32 {
    variants::most_disjoint(&cycle_sets(graph).into_iter().collect::<Vec<_>>(), &mut Default::default())
}

/// Panics unless the sets of vertices in `packing` are disjoint, and each holds a cycle of the small `graph`.
pub(crate) fn assert_packs(graph: &Network, packing: &Packing) {
    let (cycles, mut used) = (cycle_sets(graph), 0);
    for members in packing.iter() {
        let set: u64 = members.iter().map(|v| 1 << v).sum();
        assert!(set & used == 0 && set.count_ones() as usize == members.len(), "{packing:?} in {graph:?}");
        assert!(cycles.iter().any(|cycle| cycle & !set == 0), "{members:?} in {graph:?}");
        used |= set;
    }
}

/// Lifts `packing`, and panics unless that gives as many disjoint cycles of `graph` as it should, with all their nodes in order.
pub(crate) fn assert_lifts(graph: &Network, kernel: &Kernel, packing: &Packing) -> Packing {
    let mut lifted = Packing::new();
    let keep = |nodes: &[u32]| {
        lifted.push(nodes);
        Ok(())
    };
    kernel.lift_each(packing, keep, &mut Budget::UNLIMITED.ticker()).unwrap();
    assert_eq!(lifted.len(), packing.len() + kernel.taken() as usize);
    let mut used = BTreeSet::new();
    for nodes in lifted.iter() {
        assert!(graph.is_cycle(nodes) && BTreeSet::from_iter(nodes).len() == nodes.len(), "{nodes:?} in {graph:?}");
        assert!(graph.vertices_of(nodes).all(|v| used.insert(v)), "{lifted:?} in {graph:?}");
    }
    lifted
}

/// The set of vertices of each cycle of a small network, by trying every path.
pub(crate) fn cycle_sets(graph: &Network) -> BTreeSet<u64> {
    fn extend(graph: &Network, path: &mut Vec<Vertex>, length: u32, found: &mut BTreeSet<u64>) {
        let last = path[path.len() - 1];
        for (v, own) in graph.links(last, Direction::Out).iter().filter(|&(_, own)| graph.allows(length + own)) {
            let copies = graph.links(last, Direction::Out).to(v).filter(|&other| other == own);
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

pub(crate) fn sample_of(graph: &CompactGraph) -> Sample {
    Sample { n: graph.vertex_count() as u32, edges: graph.edges().map(|[u, v]| (u, v)).collect() }
}

/// Runs `work` on a task for `graph` with no limits, whose budget ends when the board is settled.
pub(crate) fn with_task<T>(graph: &CompactGraph, target: Option<u32>, work: impl FnOnce(Task<'_>) -> T) -> T {
    let registry = Registry::new(builtins::all);
    let pipeline = Pipeline::new(&registry, Strategy::Auto.defaults());
    let board = Board::new(graph, target);
    work(Context::new(&pipeline, &board.within(&STRAINED), Settings::DEFAULT).task(graph, &board))
}

/// Calls `step` until it is done, each time with a pause due after up to `most` units of work.
pub(crate) fn with_pauses<T>(rng: &mut Rng, most: u64, mut step: impl FnMut(&mut Ticker<'_>) -> Poll<T>) -> T {
    loop {
        if let Poll::Ready(result) = step(&mut STRAINED.ticker().pausing_after(rng.u64(..=most))) {
            return result;
        }
    }
}
