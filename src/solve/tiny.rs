//! The short way for graphs of up to 64 vertices: straight to the bitset search.
//!
//! Callers that enumerate graphs make millions of such solves, and setting up the pipeline would
//! cost more than the search.

use std::time::Instant;

use super::answer::Answer;
use super::options::Options;
use crate::exact::bitset::{self, Bookmark};
use crate::graph::small::SmallGraph;
use crate::graph::{Packing, Problem, Properties};
use crate::runtime::{Budget, Switch, memory};
use crate::stage::StageKind;

/// Work, about what setting up the pipeline costs, for the search of a graph of up to 64 vertices.
const TINY_WORK: u64 = 20_000;
/// Edges. Reading more of them, parallel as they are, is not over at once.
const TINY_EDGES: u32 = 1 << 16;

/// The answer, if this path may be taken and finds it in time.
pub(super) fn search(options: &Options, problem: Problem<'_>, budget: &Budget<'_>, began: Instant) -> Option<Answer> {
    // It is short, and no work limit may decide whether it answers, or more work could give fewer cycles.
    let (graph, budget) = (problem.graph, budget.without_work_limit());
    let fits = problem.properties().meet(Properties::COMPACT)
        && budget.switches.is_on(Switch::Tiny)
        && graph.vertex_count() as usize <= bitset::MOST_VERTICES
        && graph.edge_count() <= TINY_EDGES;
    if !fits || !options.allows_shortcuts() || budget.expired() {
        return None;
    }
    budget.count(problem.size());
    let mut small = SmallGraph::new(graph.vertex_count() as usize);
    graph.edges().iter().for_each(|&[u, v]| small.add_edge(u as usize, v as usize));
    let wanted = options.target.map_or(0..=usize::MAX, |k| k as usize..=k as usize);
    let answer = memory::guard(|| {
        let mut packing = Packing::new();
        let mut ticker = budget.ticker().limited(TINY_WORK);
        let mut keep = |sets: &[_]| packing = small.packing_in(sets);
        let (bound, _) = bitset::solve(&small, wanted, &mut Bookmark::default(), &mut ticker, &mut keep);
        let mut answer = Answer::new(packing, bound as u32);
        answer.statistics.record_calls(StageKind::Exact, &"bitset".into(), 1, began.elapsed());
        answer
    });
    answer.ok().filter(|answer| answer.answers(options.target))
}
