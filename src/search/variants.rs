//! The search on a problem that is not plain: translate it into a network, reduce that, search the parts, and
//! translate back.

use std::sync::atomic::{AtomicBool, Ordering};

use super::jobs::run_job;
use super::method::{Job, Subject};
use super::portfolio::Portfolio;
use super::start::hand_down;
use crate::bound::counting::counting_bound;
use crate::cycles::routes::Router;
use crate::cycles::shortest::LARGE_FALLBACK_PASSES;
use crate::error::Result;
use crate::graph::{NONE, Network, Packing, Problem, Translation, Vertex};
use crate::heuristic::greedy_packing;
use crate::reduce::Rules;
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::space::space;
use crate::stage::{Board, Split, Task, Watcher};

/// Edges from which each stage takes a noticeable time.
pub(crate) const LARGE: usize = 100_000;
/// Edges from which the linear stages repay starting threads.
pub(crate) const WORTH_THREADS: usize = 2_000;
/// In a network that is not plain it is this much, and that much for each element.
const LEAST_FALLBACK_WORK: u64 = 1_000_000;

/// A problem as the search takes it.
pub(crate) struct Translated {
    pub(crate) translation: Translation,
    pub(crate) network: Network,
}

impl Translated {
    pub(crate) fn of(problem: Problem<'_>, budget: &Budget<'_>) -> Result<Self, Interrupted> {
        Translation::of(problem, &mut budget.ticker()).map(|(translation, network)| Self { translation, network })
    }

    /// A cycle of shared vertices alone, if there is one. Nothing else may be asked of the problem then.
    pub(crate) fn endless_cycle(&self, budget: &Budget<'_>) -> Result<Option<List<Vertex>>, Interrupted> {
        let junctions: List<Vertex> = self.network.junctions().collect();
        let shared = self.network.part(&junctions, &mut list![NONE; self.network.node_count()]).without_junctions();
        let (packing, is_complete) = greedy_packing(&shared, 1, &mut budget.ticker());
        if !is_complete {
            budget.check()?;
        }
        Ok(packing.get(0).map(|cycle| cycle.iter().map(|&v| self.translation.element(junctions[v as usize])).collect()))
    }

    /// What linear work finds, in case a limit comes before anything better.
    pub(crate) fn quick_packing(&self, target: Option<u32>, budget: &Budget<'_>) -> Packing {
        let ticker = &mut budget.ticker().limited(LEAST_FALLBACK_WORK + LARGE_FALLBACK_PASSES * self.network.size());
        memory::guard(|| greedy_packing(&self.network, target.unwrap_or(u32::MAX), ticker).0).unwrap_or_default()
    }

    /// The cycles of the input for a `packing` of the network, each from its smallest vertex on.
    pub(crate) fn of_input(&self, packing: &Packing) -> Packing {
        let (mut router, mut cycles) = (Router::new(&self.network), Packing::new());
        for cycle in packing.iter() {
            let route = if self.network.is_cycle(cycle) {
                Some(cycle)
            } else {
                router.route(&self.network, cycle, &mut Budget::UNLIMITED.ticker()).ok().flatten()
            };
            let vertices = || self.translation.cycle(route.expect("the vertices of a cycle hold one"));
            let first = vertices().enumerate().min_by_key(|&(_, v)| v).map_or(0, |(place, _)| place);
            cycles.push_iter(vertices().skip(first).chain(vertices().take(first)));
        }
        cycles
    }

    /// Runs the `jobs` in turn, from the packing `start` of the network on. However that ends, posts the best packing and bound to the task's board.
    /// `watcher` hears of them earlier.
    pub(crate) fn search(&self, jobs: &[Job], start: &Packing, task: &Task<'_>, watcher: Watcher<'_>) -> Result<()> {
        let (board, is_done) = (Board::with_bound(task.board.upper(), task.target()), AtomicBool::new(false));
        // The task may know a packing or a bound that the search does not.
        let watcher = |count: u32, bound: u32| {
            watcher(count, bound);
            task.board.prove(bound);
            is_done.fetch_or(count >= task.board.upper() || task.board.is_settled(), Ordering::Relaxed);
        };
        let ending = memory::guard(|| {
            if self.network.edge_count() >= LARGE {
                board.adopt(self.quick_packing(task.target(), &task.budget));
                watcher(board.lower(), board.upper());
            }
            let budget = task.budget.until(&is_done, Interrupted::Settled);
            let kernel = space(&self.network).reduced(Rules::ALL, &mut budget.ticker())?;
            task.pipeline.record("kernel_vertices", kernel.rest().vertex_count() as u64);
            task.pipeline.record("kernel_edges", kernel.rest().edge_count() as u64);
            Split::solve(kernel, &board, Some(&watcher), &budget, |split, budget| {
                hand_down(start, split, budget)?;
                run_jobs(jobs, split, &task.for_worker(budget, task.settings.threads))
            })
        });
        if ending.is_err() && board.lower() == 0 {
            board.adopt(self.quick_packing(task.target(), &task.budget));
        }
        task.board.prove(board.upper());
        if board.lower() > task.board.lower() {
            // The answer is not held to the memory limit.
            memory::metered(None, || task.board.adopt(self.of_input(&board.into_packing())));
        }
        ending?
    }
}

fn run_jobs(jobs: &[Job], split: &Split<'_>, task: &Task<'_>) -> Result<()> {
    for part in split.parts.iter().filter(|_| jobs != [Job::Heuristic]) {
        part.board.prove(counting_bound(&part.graph, &task.budget)?);
    }
    let subjects: List<_> = split.parts.iter().map(Subject::of).collect();
    let mut portfolio = Portfolio::new(subjects.len(), task.seed());
    jobs.iter().try_for_each(|&job| {
        let useful = if split.kernel.rest().edge_count() >= WORTH_THREADS { subjects.len() } else { 1 };
        let threads = task.settings.threads.min(if job == Job::Heuristic { useful } else { usize::MAX });
        run_job(&mut portfolio, job, &subjects, &task.for_worker(&task.budget, threads))
    })
}
