//! The `auto` strategy: reduce, split, pack, bound, then search what is still open.
//!
//! Each stage runs on every component before the next one starts, smallest component first, so a
//! limit that ends a hard search still finds the others packed and bounded. Where a stage is the
//! strategy's own, one search does its job for all components, and keeps what it has learnt for
//! the next stage.

use std::sync::OnceLock;
use std::time::Instant;

use super::kernel::kernelize;
use super::progress::Tally;
use crate::bound::counting::counting_bound;
use crate::bound::feedback_set::hubs_meet_every_cycle;
use crate::cycles::shortest::quick_packing;
use crate::error::Result;
use crate::graph::{Packing, Vertex};
use crate::heuristic::first_cycles;
use crate::reduce::{Rules, reduce};
use crate::runtime::{List, memory, parallel};
use crate::search::variants::LARGE;
use crate::search::variants::WORTH_THREADS;
use crate::search::{Job, Portfolio, Subject};
use crate::search::{hand_down, run_job};
use crate::stage::{Part, Split, StageKind, Task};

/// Cycles. For a larger k, fewer hubs than k seldom meet every cycle.
const MOST_HUBS: u32 = 64;

pub(super) fn run(task: Task<'_>, start: &Packing, tally: &Tally<'_>) -> Result<()> {
    let all_default = StageKind::ALL.iter().all(|&kind| task.pipeline.is_default(kind));
    // A few hubs or a few cycles of a large graph are found sooner than the graph is reduced.
    let few = task.target().filter(|&k| all_default && k <= MOST_HUBS && task.graph.edge_count() >= LARGE);
    if let Some(k) = few
        && hubs_meet_every_cycle(task.graph, k.saturating_sub(1) as usize, &task.budget)?
    {
        task.board.prove(k.saturating_sub(1));
        return Ok(());
    }
    if all_default && let Some(packing) = first_cycles(&task)? {
        task.board.adopt(packing);
        return Ok(());
    }
    // Reducing a large graph takes a while, and a limit that comes meanwhile should find cycles.
    if all_default && task.graph.edge_count() >= LARGE {
        task.board.adopt(quick_packing(task.graph, task.target(), &task.budget));
        if task.board.is_settled() {
            return Ok(());
        }
    }
    // The rules that search small parts themselves would skip a stage that the caller chose.
    let reduced = memory::guard(|| {
        if all_default { kernelize(task.graph, &task.budget) } else { reduce(task.graph, Rules::ALL, &task.budget) }
    });
    // Where there is no room to reduce the graph, there may still be room to pack it.
    let kernel =
        reduced.inspect_err(|_| _ = task.board.adopt(quick_packing(task.graph, task.target(), &task.budget)))??;
    task.pipeline.record("kernel_vertices", kernel.graph().vertex_count() as u64);
    task.pipeline.record("kernel_edges", kernel.graph().edge_count() as u64);
    let watcher = |count, bound| tally.update(count, bound);
    Split::solve(kernel, task.board, Some(&watcher), &task.budget, |split, budget| {
        hand_down(start, split, budget)?;
        let (task, parts) = (task.for_worker(budget, task.settings.threads), &split.parts[..]);
        let feedback_sets = parts.iter().map(|_| OnceLock::new()).collect();
        Components { task, parts, feedback_sets, portfolio: Portfolio::new(parts.len(), task.seed()) }.run_stages()
    })
}

/// The components of the kernel, on their way through the stages.
struct Components<'a> {
    task: Task<'a>,
    parts: &'a [Part<'a>],
    /// What the `fvs` stage found for each part, which the later stages get to see.
    feedback_sets: List<OnceLock<List<Vertex>>>,
    portfolio: Portfolio,
}

impl Components<'_> {
    fn run_stages(mut self) -> Result<()> {
        let mut kinds = [StageKind::FeedbackSet, StageKind::Heuristic, StageKind::Bound, StageKind::Exact];
        let edges: usize = self.parts.iter().map(|part| part.graph.edge_count()).sum();
        // On a large kernel each stage takes a while, so whatever is quickest to show goes first.
        if edges >= LARGE && kinds.iter().all(|&kind| self.task.pipeline.is_default(kind)) {
            kinds.swap(0, 2);
        }
        kinds.into_iter().try_for_each(|kind| self.run_stage(kind))
    }

    fn run_stage(&mut self, kind: StageKind) -> Result<()> {
        let pipeline = self.task.pipeline;
        let calls = self.parts.iter().filter(|part| !part.board.is_settled()).count() as u64;
        if kind == StageKind::FeedbackSet {
            return self.on_each_open(kind, |index, task| {
                Ok(pipeline.feedback_set(task)?.into_iter().for_each(|set| _ = self.feedback_sets[index].set(set)))
            });
        }
        if !pipeline.is_default(kind) || calls == 0 {
            return self.on_each_open(kind, |_, task| pipeline.improve(kind, task));
        }
        self.task.budget.check()?;
        let (began, busy) = (Instant::now(), pipeline.statistics().search_time());
        let ending = memory::guard(|| self.run_own_stage(kind));
        let busy = pipeline.statistics().search_time() - busy;
        pipeline.record_default(kind, calls, began.elapsed().max(busy));
        // A packing above the bound shows that a registered stage was wrong.
        if let Some(Part { board, .. }) = self.parts.iter().find(|part| part.board.lower() > part.board.upper()) {
            return Err(pipeline.statistics().contradiction(board.lower(), board.upper()));
        }
        ending?
    }

    fn run_own_stage(&mut self, kind: StageKind) -> Result<()> {
        let job = match kind {
            StageKind::Heuristic => Job::Heuristic,
            StageKind::Bound => {
                self.on_each_open(kind, |_, task| Ok(_ = task.board.prove(counting_bound(task.graph, &task.budget)?)))?;
                // The built-in search runs the LP among its other methods.
                if self.task.pipeline.is_default(StageKind::Exact) {
                    return Ok(());
                }
                Job::Bound
            }
            _ => Job::Auto,
        };
        let subjects: List<_> = self.parts.iter().map(Subject::of).collect();
        let threads =
            if job == Job::Heuristic { self.threads(kind).min(subjects.len()) } else { self.task.settings.threads };
        run_job(&mut self.portfolio, job, &subjects, &self.task.for_worker(&self.task.budget, threads))
    }

    fn open_edges(&self) -> usize {
        self.parts.iter().filter(|part| !part.board.is_settled()).map(|part| part.graph.edge_count()).sum()
    }

    fn threads(&self, kind: StageKind) -> usize {
        if kind == StageKind::Exact || self.open_edges() >= WORTH_THREADS { self.task.settings.threads } else { 1 }
    }

    /// Makes a `call` for each open component and its position, with a share of the threads that follows its size.
    fn on_each_open(&self, kind: StageKind, call: impl Fn(usize, Task<'_>) -> Result<()> + Sync) -> Result<()> {
        let open: List<_> = (0..self.parts.len()).filter(|&index| !self.parts[index].board.is_settled()).collect();
        let (threads, edges) = (self.threads(kind), self.open_edges());
        parallel::for_each(threads, open.len(), &self.task.budget, |index, budget| {
            budget.check()?;
            let (part, set) = (&self.parts[open[index]], self.feedback_sets[open[index]].get());
            let (graph, board) = (part.plain(), &part.board);
            let task = self.task.on(graph, board).with_feedback_set(set.map_or(&[], |set| set));
            call(open[index], task.for_worker(budget, (threads * graph.edge_count() + edges / 2) / edges))
        })
    }
}
