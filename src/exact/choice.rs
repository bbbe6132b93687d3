//! The `exact` stage `auto`: picks among the other exact stages by size and width.
//!
//! Size and width say little about which will finish first, so those that apply take turns, with
//! more work each round. Branch and price is sure to end; on kernels too large for the simplex
//! method it waits until the anytime search has had its chance.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::branch_price::{self, Root};
use super::{anytime, bitset, treewidth};
use crate::bound::stage::{MOST_ROWS, suits_simplex};
use crate::error::Result;
use crate::heuristic::LocalSearch;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Interrupted, List};
use crate::stage::{Report, Task, Verdict};

/// About what setting up the other methods costs on a tiny graph.
const FIRST_BITSET_WORK: u64 = 100_000;

/// No wider decomposition is tried.
const MOST_WIDTH: usize = 14;

/// The most threads that anneal beside the search.
const MOST_HELPERS: usize = 3;

/// What one call leaves for the next.
struct Schedule {
    /// The work that the anytime search still has to itself: before a first try at a narrow
    /// decomposition, which is slow to fail, and after it.
    anytime_work: [u64; 2],
    root: Option<Root>,
    /// The work of branch and price so far, and how much of it calls for the next try of the others.
    spent: u64,
    next_try: u64,
    width: usize,
}

pub(crate) fn stage(task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
    if task.graph.has_loop() {
        return branch_price::stage(task, report);
    }
    let size = (task.graph.vertex_count() + task.graph.edge_count()) as u64;
    let mut schedule = task.board.take_note().unwrap_or_else(|| Schedule::begin(task, size));
    let mut work = task.settings.turn.unwrap_or(u64::MAX);
    task.budget.check()?;
    for (stint, left) in schedule.anytime_work.iter_mut().enumerate().filter(|(_, left)| **left > 0) {
        let share = work.min(*left);
        anytime::run(task, share);
        (work, *left) = (work - share, *left - share);
        if (stint, *left) == (0, 0) {
            treewidth::search(task, 4, 200 * size);
        }
        task.budget.check()?;
    }
    if work > 0 {
        schedule.search(task, size, work)?;
    }
    task.board.leave_note(schedule);
    Ok(Verdict::Stopped)
}

/// The `exact` stage `branch-price`. Setting up the simplex method cannot be interrupted, so on a
/// graph where that would hold up a stop, it waits for the anytime search here too.
pub(crate) fn branch_price_stage(task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
    if task.graph.vertex_count() > MOST_ROWS && !task.graph.has_loop() {
        anytime::run(task, simplex_work(task));
        task.budget.check()?;
    }
    branch_price::stage(task, report)
}

/// A basis of n rows takes some n pivots of some n steps each.
fn simplex_work(task: &Task<'_>) -> u64 {
    (task.graph.vertex_count() as u64).pow(2).saturating_mul(100)
}

impl Schedule {
    fn begin(task: &Task<'_>, size: u64) -> Self {
        bitset::search(task, FIRST_BITSET_WORK);
        let anytime_work = if suits_simplex(task) { [0; 2] } else { [100 * size, simplex_work(task)] };
        Self { anytime_work, root: None, spent: 0, next_try: 1000 * size, width: 5 }
    }

    /// Searches for about `work`, with any spare threads annealing meanwhile. Fails when the budget
    /// ends, as it does once the board is settled.
    fn search(&mut self, task: &Task<'_>, size: u64, work: u64) -> Result<(), Interrupted> {
        let (schedule, weights, paused) = (Mutex::new(self), Mutex::new(List::new()), AtomicBool::new(false));
        let workers = task.settings.threads.min(1 + MOST_HELPERS);
        parallel::for_each(workers, workers, &task.budget, |worker, budget| {
            if worker > 0 {
                anneal(&task.for_worker(&budget.until(&paused), 1), worker as u64, size, &weights);
                return Ok(());
            }
            let task = task.for_worker(budget, task.settings.threads + 1 - workers);
            let ending = lock(&schedule).take_turns(&task, work, &weights);
            paused.store(true, Ordering::Relaxed);
            ending
        })
    }

    /// Keeps `weights` up to date for the annealing threads.
    fn take_turns(&mut self, task: &Task<'_>, work: u64, weights: &Mutex<List<f64>>) -> Result<(), Interrupted> {
        let (root, mut ticker) = (self.root.get_or_insert_with(|| Root::new(task)), task.budget.ticker());
        while ticker.spent() < work {
            let before = ticker.spent();
            *lock(weights) = root.vertex_weights();
            root.run(task, (work - before).min(self.next_try - self.spent), &mut ticker)?;
            self.spent += ticker.spent() - before;
            if self.spent >= self.next_try {
                // These two start afresh each time, so their work has to keep growing.
                treewidth::search(task, self.width, self.spent / 6);
                bitset::search(task, self.spent / 6);
                (self.next_try, self.width) = (self.spent.saturating_mul(3), (self.width + 1).min(MOST_WIDTH));
            }
        }
        Ok(())
    }
}

fn anneal(task: &Task<'_>, worker: u64, size: u64, weights: &Mutex<List<f64>>) {
    let mut search = LocalSearch::new(task.graph, &task.board.packing(), task.seed().wrapping_add(worker << 32));
    while !task.budget.expired() {
        let fresh = lock(weights).clone();
        if !fresh.is_empty() {
            search.set_weights(&fresh);
        }
        search.run(task, 1000 * size);
    }
}
