//! One solve from end to end: set up the limits, run the strategy, check the packing.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::progress::Tally;
use super::{Outcome, Solution, Solver, certify, tiny};
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Graph, Packing};
use crate::runtime::memory::{self, Meter};
use crate::runtime::{Budget, Halt};
use crate::stage::{Board, Pipeline, Statistics, Task};
use crate::verify;

/// What a strategy leaves behind, not yet checked.
pub(super) struct Findings {
    pub(super) packing: Packing,
    pub(super) upper_bound: u32,
    pub(super) out_of_memory: bool,
    pub(super) statistics: Statistics,
}

impl Solver {
    /// Clears the stop flag and runs `work` under this solver's limits, less `reserve` of its time.
    fn limited<T>(&self, began: Instant, reserve: Duration, work: impl FnOnce(&Budget<'_>) -> T) -> T {
        self.stop.0.store(false, Ordering::Relaxed);
        let deadline = self.time_limit.and_then(|limit| began.checked_add(limit - reserve.min(limit / 8)));
        let outer = Budget::new(deadline, self.cancel.as_deref());
        memory::metered(self.memory_limit.map(Meter::new), || work(&outer.until(&self.stop.0)))
    }
}

/// About what lifting and checking the packing of a large graph take once the search has ended.
fn finishing_time(graph: &Graph) -> Duration {
    Duration::from_millis((10 * u64::from(graph.vertex_count()) + u64::from(graph.edge_count())) / 125_000)
}

pub(super) fn solve(solver: &Solver, graph: &Graph) -> Result<Solution> {
    let began = Instant::now();
    let tally = Tally::new(solver.progress.as_deref(), began, &solver.stop.0);
    let (findings, certificate, halt) = solver.limited(began, finishing_time(graph), |budget| {
        let (findings, certificate) = certify::around(solver, graph, budget, &tally, || {
            tiny::search(solver, graph, budget, began).map_or_else(|| search(solver, graph, budget, &tally), Ok)
        })?;
        let halt = if is_answered(&findings, solver.target) { None } else { budget.halt() };
        Ok::<_, Error>((findings, certificate, halt))
    })?;
    let outcome = outcome(&findings, solver.target, halt)?;
    let Findings { mut packing, upper_bound, statistics, .. } = findings;
    packing.truncate(solver.target.map_or(usize::MAX, |k| k as usize));
    let edges = memory::guard(|| verify::edges_of(graph, &packing, &|v| v.to_string()))?
        .map_err(|fault| Error::Internal(format!("the packing failed its check: {fault}")))?;
    tally.finish(packing.len() as u32, upper_bound);
    Ok(Solution { outcome, upper_bound, packing, edges, elapsed: began.elapsed(), statistics, certificate })
}

fn search(solver: &Solver, graph: &Graph, budget: &Budget<'_>, tally: &Tally<'_>) -> Result<Findings> {
    let trivial = graph.vertex_count().min(graph.edge_count());
    let totals = std::sync::Mutex::new((0, trivial));
    let listener = |gain: u32, drop: u32| {
        let mut totals = crate::runtime::parallel::lock(&totals);
        *totals = (totals.0 + gain, totals.1 - drop);
        tally.update(totals.0, totals.1);
    };
    let board = Board::with_bound(trivial, solver.target).heard_by(&listener);
    let pipeline = Pipeline::new(&solver.registry, solver.strategy.defaults());
    let ending = memory::guard(|| {
        if board.is_settled() {
            return Ok(());
        }
        let compact = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), budget)?;
        solver.strategy.run(Task::new(&pipeline, &compact, &board, budget, solver.settings), tally)
    });
    let out_of_memory = match ending {
        Ok(Ok(()) | Err(Error::Interrupted)) => false,
        // A part that the exact stage has no room for ends the solve in the same way, with the best so far.
        Ok(Err(Error::OutOfMemory | Error::TooLarge(_))) | Err(_) => true,
        Ok(Err(error)) => return Err(error),
    };
    let upper_bound = board.upper();
    Ok(Findings { packing: board.into_packing(), upper_bound, out_of_memory, statistics: pipeline.take_statistics() })
}

pub(super) fn is_answered(findings: &Findings, target: Option<u32>) -> bool {
    let count = findings.packing.len() as u32;
    target.map_or(count == findings.upper_bound, |k| count >= k || findings.upper_bound < k)
}

fn outcome(findings: &Findings, target: Option<u32>, halt: Option<Halt>) -> Result<Outcome> {
    let (count, bound) = (findings.packing.len() as u32, findings.upper_bound);
    if count > bound {
        return Err(findings.statistics.contradiction(count, bound));
    }
    Ok(match (target, halt) {
        (None, _) if count == bound => Outcome::Optimal,
        (Some(k), _) if count >= k => Outcome::Found,
        (Some(k), _) if bound < k => Outcome::Impossible,
        _ if findings.out_of_memory => Outcome::MemoryLimit,
        (_, Some(Halt::TimeLimit)) => Outcome::TimeLimit,
        (_, Some(Halt::Stopped)) => Outcome::Stopped,
        (_, None) => return Err(Error::Internal(format!("the search ended between {count} and {bound}"))),
    })
}
