//! The `exact` stage `auto`: picks among the other exact stages by size and width.
//!
//! Size and width say little about which will finish first, so those that apply take turns, with
//! more work each round. Branch and price is sure to end; on kernels too large for the simplex
//! method it waits until the anytime search has had its chance.

use std::sync::Mutex;

use super::branch_price::{self, Root};
use super::{anytime, bitset, treewidth};
use crate::bound::stage::suits_simplex;
use crate::error::Result;
use crate::heuristic::LocalSearch;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Interrupted, List};
use crate::stage::{Report, Task, Verdict};

/// About what setting up the other methods costs on a tiny graph.
const FIRST_BITSET_WORK: u64 = 100_000;

/// The most threads that anneal beside the search.
const MOST_HELPERS: usize = 3;

pub(crate) fn stage(task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
    let size = (task.graph.vertex_count() + task.graph.edge_count()) as u64;
    bitset::search(task, FIRST_BITSET_WORK);
    if task.board.is_settled() || task.graph.has_loop() {
        return branch_price::stage(task, report);
    }
    if !suits_simplex(task) {
        treewidth::search(task, 4, 200 * size);
        // A basis of n rows takes some n pivots of some n steps each.
        anytime::run(task, (task.graph.vertex_count() as u64).pow(2).saturating_mul(100));
        task.budget.check()?;
    }
    let weights = Mutex::new(List::new());
    let workers = task.settings.threads.min(1 + MOST_HELPERS);
    parallel::for_each(workers, workers, &task.budget, |worker, budget| match worker {
        0 => take_turns(&task.for_worker(budget, task.settings.threads + 1 - workers), size, &weights),
        _ => anneal(&task.for_worker(budget, 1), worker as u64, size, &weights),
    })?;
    Ok(Verdict::Done)
}

/// Runs until the budget ends, as it does once the board is settled. Keeps `weights` up to date.
fn take_turns(task: &Task<'_>, size: u64, weights: &Mutex<List<f64>>) -> Result<(), Interrupted> {
    let (mut root, mut ticker) = (Root::new(task), task.budget.ticker());
    let (mut work, mut width) = (1000 * size, 5);
    loop {
        *lock(weights) = root.vertex_weights();
        root.run(task, work, &mut ticker)?;
        // These two start afresh each time, so their work has to keep growing.
        treewidth::search(task, width, work / 4);
        bitset::search(task, work / 4);
        (work, width) = (work.saturating_mul(3), (width + 1).min(14));
    }
}

fn anneal(task: &Task<'_>, worker: u64, size: u64, weights: &Mutex<List<f64>>) -> Result<(), Interrupted> {
    let mut search = LocalSearch::new(task.graph, &task.board.packing(), task.seed().wrapping_add(worker << 32));
    loop {
        task.budget.check()?;
        let fresh = lock(weights).clone();
        if !fresh.is_empty() {
            search.set_weights(&fresh);
        }
        search.run(task, 1000 * size);
    }
}
