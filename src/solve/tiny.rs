//! The short way for tiny graphs: straight to a search in which a set of vertices is one word.
//!
//! Callers that enumerate graphs make millions of such solves, and setting up the pipeline would
//! cost more than the search.

use std::time::Instant;

use super::answer::Answer;
use super::options::Options;
use crate::exact::bitset::{self, Bookmark};
use crate::exact::tiny;
use crate::graph::small::SmallGraph;
use crate::graph::{Graph, Packing, Problem, Properties};
use crate::runtime::{Budget, Switch, Ticker, memory};
use crate::stage::StageKind;

/// Work for the search, about what the pipeline costs on a graph that it leaves open: for the plain problem, and for others.
const PLAIN_WORK: u64 = 20_000;
const VARIANT_WORK: u64 = 60_000;
/// Edges. Reading more of them, parallel as they are, is not over at once.
const TINY_EDGES: u32 = 1 << 16;

/// The answer, if this path may be taken and finds it in time.
pub(super) fn search(options: &Options, problem: Problem<'_>, budget: &Budget<'_>, began: Instant) -> Option<Answer> {
    // It is short, and no work limit may decide whether it answers, or more work could give fewer cycles.
    let (graph, budget) = (problem.graph, budget.without_work_limit());
    let fits = budget.switches.is_on(Switch::Tiny)
        && graph.vertex_count() as usize <= bitset::MOST_VERTICES
        && graph.edge_count() <= TINY_EDGES;
    if !fits || !options.allows_shortcuts() || budget.expired() {
        return None;
    }
    budget.count(problem.size());
    let answer = memory::guard(|| {
        let (packing, bound) = match problem.properties().meet(Properties::COMPACT) {
            true => search_plain(graph, options.target, &mut budget.ticker().limited(PLAIN_WORK)),
            false => tiny::solve(problem, options.target, &mut budget.ticker().limited(VARIANT_WORK))?,
        };
        let mut answer = Answer::new(packing, bound);
        answer.statistics.record_calls(StageKind::Exact, &"bitset".into(), 1, began.elapsed());
        Some(answer)
    });
    answer.ok().flatten().filter(|answer| answer.answers(options.target))
}

/// The plain problem has a stronger search of its own, which reduces the graph at each step.
#[inline]
fn search_plain(graph: &Graph, target: Option<u32>, ticker: &mut Ticker<'_>) -> (Packing, u32) {
    let (mut small, mut packing) = (SmallGraph::new(graph.vertex_count() as usize), Packing::new());
    graph.edges().iter().for_each(|&[u, v]| small.add_edge(u as usize, v as usize));
    let wanted = target.map_or(0..=usize::MAX, |k| k as usize..=k as usize);
    let mut keep = |sets: &[_]| packing = small.packing_in(sets);
    let (bound, _) = bitset::solve(&small, wanted, &mut Bookmark::default(), ticker, &mut keep);
    (packing, bound as u32)
}
