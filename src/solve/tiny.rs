//! The short way for graphs of up to 64 vertices: straight to the bitset search.
//!
//! Callers that enumerate graphs make millions of such solves, and setting up the pipeline would
//! cost more than the search.

use std::time::Instant;

use super::run::Findings;
use super::{Solver, Strategy};
use crate::exact::bitset;
use crate::graph::small::SmallGraph;
use crate::graph::{Graph, Packing};
use crate::runtime::{Budget, memory};
use crate::stage::{StageKind, Statistics};

/// About a tenth of a millisecond; a graph that needs more goes through the pipeline.
const WORK: u64 = 20_000;

/// Reading more edges than this is not over at once.
const MOST_EDGES: u32 = 1 << 16;

/// The answer, if this path may be taken and finds it in time.
pub(super) fn search(solver: &Solver, graph: &Graph, budget: &Budget<'_>, began: Instant) -> Option<Findings> {
    let fits = graph.vertex_count() as usize <= bitset::MOST_VERTICES && graph.edge_count() <= MOST_EDGES;
    if !fits || solver.strategy != Strategy::Auto || solver.registry.has_choices() || budget.expired() {
        return None;
    }
    let mut small = SmallGraph::new(graph.vertex_count() as usize);
    graph.edges().iter().for_each(|&[u, v]| small.add_edge(u as usize, v as usize));
    let wanted = solver.target.map_or(0..=usize::MAX, |k| k as usize..=k as usize);
    let findings = memory::guard(|| {
        let mut packing = Packing::new();
        let mut ticker = budget.ticker().limited(WORK);
        let bound = bitset::solve(&small, wanted, &mut ticker, &mut |sets| packing = small.packing_in(sets));
        let mut statistics = Statistics::default();
        statistics.record_call(StageKind::Exact, &"bitset".into(), began.elapsed());
        Findings { packing, upper_bound: bound as u32, out_of_memory: false, statistics }
    });
    findings.ok().filter(|findings| super::run::is_answered(findings, solver.target))
}
