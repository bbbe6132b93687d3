//! Decides whether there are k disjoint cycles by inclusion-exclusion, in time O*(2^n) and
//! polynomial space, and finds them by deleting whatever the answer does not need.

mod count;
mod edge_set;
mod plan;
mod ring;
#[cfg(test)]
mod tests;
mod two_core;

use plan::Plan;
use ring::{Prime, Ring, Wrapping};
use two_core::{MAX_VERTICES, TwoCore, members};

use crate::cycles::shortest::pack_shortest_first;
use crate::error::Result;
use crate::graph::{NONE, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List};
use crate::stage::{ExactStage, Report, Task, Verdict};

/// Above this many vertices a time limit may end the count, so a greedy packing is posted first.
const QUICK_VERTICES: usize = 22;

/// The `inclusion-exclusion` exact stage. It declines a graph with over 64 vertices that have no loop.
pub(crate) struct InclusionExclusion;

impl ExactStage for InclusionExclusion {
    fn solve(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        // Some maximum packing takes every loop, and each vertex less halves the work.
        let (board, is_looped) = (task.board, |&v: &Vertex| task.graph.multiplicity(v, v) > 0);
        let rest: List<_> = task.graph.vertices().filter(|v| !is_looped(v)).take(MAX_VERTICES + 1).collect();
        if rest.len() > MAX_VERTICES {
            return Ok(report.decline("it takes at most 64"));
        }
        let mut packing = Packing::new();
        task.graph.vertices().filter(is_looped).for_each(|v| packing.push(&[v]));
        board.offer(&packing);
        if rest.len() > QUICK_VERTICES && board.lower() == packing.len() as u32 {
            let enough = task.target().map_or(usize::MAX, |k| k as usize);
            board.adopt(pack_shortest_first(task.graph, enough, &mut task.budget.ticker())?);
        }
        let loopless = task.graph.induced(&rest, &mut list![NONE; task.graph.vertex_count()]);
        let (graph, loops) = (TwoCore::new(&loopless), packing.len() as u32);
        let oracle = Oracle { threads: task.settings.threads, budget: task.budget };
        // From the top, since a count is the cheaper the fewer vertices it has to spare.
        for k in (board.goal()..=board.upper().min(task.target().unwrap_or(u32::MAX))).rev() {
            if oracle.has_cycles(&graph, k - loops)? {
                let hints = pack_shortest_first(&loopless, usize::MAX, &mut task.budget.ticker())?;
                packing.append_renamed(&oracle.find_cycles(graph, k - loops, &hints)?, &rest);
                board.adopt(packing);
                break;
            }
            board.prove(k - 1);
        }
        Ok(task.verdict())
    }
}

struct Oracle<'a> {
    threads: usize,
    budget: Budget<'a>,
}

impl Oracle<'_> {
    fn has_cycles(&self, graph: &TwoCore, k: u32) -> Result<bool, Interrupted> {
        Plan::new(graph, k as usize).map_or(Ok(false), |plan| Ok(k == 0 || self.is_positive(&plan, Wrapping)?))
    }

    /// Counts in `first`, and then modulo primes for as long as the count could be a multiple of all.
    fn is_positive<R: Ring>(&self, plan: &Plan, first: R) -> Result<bool, Interrupted> {
        let [mut even, mut odd] = count::totals(plan, first, self.threads, &self.budget)?;
        let mut primes = Prime::all().take(((plan.bits() - R::BITS) / Prime::BITS).ceil() as usize);
        while even == odd
            && let Some(prime) = primes.next()
        {
            [even, odd] = count::totals(plan, prime, self.threads, &self.budget)?;
        }
        Ok(even != odd)
    }

    /// `k` cycles of a graph that has them. The disjoint cycles `hints` are tried first, and then
    /// single vertices, since each that goes halves the cost.
    fn find_cycles(&self, mut graph: TwoCore, mut k: u32, hints: &Packing) -> Result<Packing, Interrupted> {
        let mut taken = Packing::new();
        for cycle in hints.iter() {
            let rest = graph.without(cycle.iter().fold(0, |set, &v| set | 1 << v));
            if k > 0 && self.has_cycles(&rest, k - 1)? {
                taken.push(cycle);
                (graph, k) = (rest, k - 1);
            }
        }
        for v in members(graph.alive) {
            let rest = graph.without(1 << v);
            if rest.alive != graph.alive && self.has_cycles(&rest, k)? {
                graph = rest;
            }
        }
        // Every vertex is needed now, and so are both edges at one of degree 2.
        for [u, v] in graph.edges().collect::<List<_>>() {
            let [u, v] = [u as usize, v as usize];
            let rest = graph.without_edge(u, v);
            if rest.alive == graph.alive && self.has_cycles(&rest, k)? {
                graph = rest;
            }
        }
        edge_set::cycles(MAX_VERTICES, &graph.edges().collect::<List<_>>()).iter().for_each(|cycle| taken.push(cycle));
        Ok(taken)
    }
}
