//! Narrows the gap on kernels that are too large to settle.
//!
//! The first-order bound and the annealing take turns, or run side by side if there are threads.
//! The bound's weights guide the annealing, and its fractional packing, rounded, is merged into the
//! annealing's. The bound gets work in proportion to the part of the gap that it can still close.
//! When annealing stalls, neighbourhoods are solved exactly.

use std::sync::Mutex;

use super::neighborhoods::Neighborhoods;
use crate::bound::first_order::FirstOrder;
use crate::heuristic::LocalSearch;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Interrupted, List};
use crate::stage::Task;

/// The most annealings side by side. They share their gains through the board.
const MOST_SEARCHES: usize = 4;

/// The weights guide the annealing once the bound is within this share of the LP's value.
const GUIDING_GAP: f64 = 0.1;

/// The fractional packing is rounded as the bound comes within each of these shares.
const ROUNDING_GAPS: [f64; 3] = [0.1, 0.02, 0.003];

/// The work of annealing without a gain after which neighbourhoods get half as much.
const STALL: u64 = 1 << 28;

/// What one call leaves for the next.
struct Progress {
    bound: Mutex<FirstOrder>,
    searches: List<Mutex<LocalSearch>>,
    roundings: usize,
    neighborhoods: Neighborhoods,
    /// The work of annealing since the count last rose, or the neighbourhoods had a turn.
    idle: u64,
    /// Whether annealing is still closing the gap fast, and so has no need of the bound yet.
    brisk: bool,
}

/// Works on the task's board for about `work` steps, and goes on from there when called again.
pub(crate) fn run(task: &Task<'_>, work: u64) {
    let (graph, budget) = (task.graph, task.board.within(&task.budget));
    if budget.expired() {
        return;
    }
    let mut progress = task.board.take_note().unwrap_or_else(|| Progress {
        bound: Mutex::new(FirstOrder::new(graph)),
        searches: task.board.take_note().map(Mutex::new).into_iter().collect(),
        roundings: 0,
        neighborhoods: Neighborhoods::new(task.seed()),
        idle: 0,
        brisk: true,
    });
    let turn = 20 * (graph.vertex_count() + graph.edge_count()) as u64;
    // Starting threads for less would cost more than it gains.
    let turn = turn.max(if task.settings.threads > 1 { 1 << 21 } else { 1 << 16 });
    let task = task.for_worker(&budget, task.settings.threads);
    // An interruption loses nothing: all that was found is on the board.
    let _ = (0..work.div_ceil(turn)).try_for_each(|_| progress.take_turn(&task, turn));
    task.board.leave_note(progress);
}

impl Progress {
    fn take_turn(&mut self, task: &Task<'_>, work: u64) -> Result<(), Interrupted> {
        let threads = task.settings.threads;
        let share = self.share_of_bound(task);
        let bounding = usize::from(share > 0.0);
        let searching = (threads - bounding).clamp(1, MOST_SEARCHES);
        while self.searches.len() < searching {
            task.budget.check()?;
            let seed = task.seed().wrapping_add(2 + self.searches.len() as u64);
            self.searches.push(Mutex::new(LocalSearch::new(task.graph, &task.board.packing(), seed)));
        }
        self.guide(task)?;
        // Side by side, neither should wait for the other.
        let scaled = (share * work as f64) as u64;
        let (work, bound_work) = if threads > 1 { (work.max(scaled), work.max(scaled)) } else { (work, scaled) };
        let before = task.board.lower();
        parallel::for_each(threads, searching + bounding, &task.budget, |job, budget| {
            let task = task.for_worker(budget, 1);
            if job < searching {
                lock(&self.searches[job]).run(&task, work);
            } else {
                lock(&self.bound).run(&task, bound_work);
            }
            budget.check()
        })?;
        self.brisk = 8 * u64::from(task.board.lower() - before) > u64::from(task.board.upper().saturating_sub(before));
        self.idle = if task.board.lower() > before { 0 } else { self.idle + work };
        if self.idle >= STALL && self.roundings > 0 {
            let work = std::mem::take(&mut self.idle) / 2;
            self.neighborhoods.run(task, lock(&self.bound).weights(), work)?;
        }
        Ok(())
    }

    /// The work of the bound, as a multiple of that of the annealing.
    fn share_of_bound(&self, task: &Task<'_>) -> f64 {
        let bound = lock(&self.bound);
        if bound.has_converged(task) {
            return 0.0;
        }
        let open = 1.0 - f64::from(task.board.lower()) / f64::from(task.board.upper().max(1));
        // Where the gap is all but closed, not even the weights can add much.
        (4.0 * bound.relative_gap() / open).min(100.0 * open).clamp(0.06, if self.brisk { 0.25 } else { 4.0 })
    }

    fn guide(&mut self, task: &Task<'_>) -> Result<(), Interrupted> {
        task.budget.check()?;
        let bound = lock(&self.bound);
        let gap = if bound.has_converged(task) { 0.0 } else { bound.relative_gap() };
        if gap < GUIDING_GAP {
            self.searches.iter().for_each(|search| lock(search).set_weights(bound.weights()));
        }
        let due = ROUNDING_GAPS.iter().filter(|&&limit| gap < limit).count();
        if due > self.roundings {
            self.roundings = due;
            lock(&self.searches[0]).restart(&bound.round(&mut task.budget.ticker())?);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{brute_force, compact, generate, with_task};

    #[test]
    fn the_maximum_is_found_and_never_cut_off() {
        for (sample, threads) in generate::multigraphs(8, 120, 12).zip([1, 1, 1, 1, 1, 3].into_iter().cycle()) {
            let maximum = brute_force::maximum(&sample);
            with_task(&compact(&sample), None, |task| {
                (0..3).for_each(|_| run(&task.for_worker(&task.budget, threads), 1));
                brute_force::assert_packing(&sample, task.board.packing().iter());
                assert!(task.board.lower() == maximum && task.board.upper() >= maximum, "{sample:?}");
            });
        }
    }

    #[test]
    fn a_lattice_is_tiled_and_proved() {
        let sample = generate::grid(30, 40);
        with_task(&compact(&sample), None, |task| {
            run(&task, 1 << 25);
            brute_force::assert_packing(&sample, task.board.packing().iter());
            assert_eq!((task.board.lower(), task.board.upper()), (300, 300));
        });
    }
}
