//! The exponential part: the leaf lemma, then one small instance for each guess, each handed to the
//! exact stage. The graph has k cycles exactly if one of the instances has.
//!
//! When the maximum is wanted, k rises with each yes and the search goes on: what was ruled out for
//! one k is ruled out for the next.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::improver::Improver;
use super::instance::Instance;
use super::neighbors::Neighbors;
use super::orders::Orders;
use super::prices::ObjectPrices;
use super::short_cycles::Hubs;
use super::skeleton::{Object, Skeleton};
use super::twins::earlier_twins;
use crate::bound::counting::counting_bound;
use crate::bound::feedback_set::greedy_feedback_set;
use crate::error::{Error, Result};
use crate::graph::{Packing, Vertex};
use crate::reduce::leaves::reduce_leaves;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{List, memory};
use crate::stage::{Board, StageKind, Task};

/// Work of the guessing between two turns at the packing, and the work of such a turn. Which of
/// the two will close the gap is not known, and a unit of guessing takes less time.
const GUESSING_TURN: u64 = 400_000;
const IMPROVING_TURN: u64 = 100_000;
/// Work up to which the first instance is spared the bounds, and vertices up to which it is
/// solved whatever its bound. That gives the exact stage its turn at little cost.
const FIRST_INSTANCE_WORK: u64 = 1 << 16;
const FIRST_INSTANCE_VERTICES: usize = 16;
/// Vertices in S from which threads share the guesses. With fewer they are left to the exact stage.
const THREADED_FROM: u32 = 10;
/// Shares of the guesses for each thread, since their sizes differ widely.
const SHARES_PER_THREAD: usize = 8;

/// Settles the board of `task`, or gives up after about `allowance` work on guessing, which leaves out
/// that of the exact stage. With an `improver`, that takes turns with the guessing.
pub(crate) fn guess(task: Task<'_>, hubs: &Hubs, improver: Option<&mut Improver>, allowance: u64) -> Result<()> {
    let budget = task.board.within(&task.budget);
    let with_short = |others: &[Vertex]| hubs.short_cycle_vertices.iter().chain(others).copied().collect::<List<_>>();
    let kernel = reduce_leaves(task.graph, &with_short(&hubs.core_vertices), &budget)?;
    let renamed = |set: &[Vertex]| set.iter().filter_map(|&v| kernel.position(v)).collect::<List<_>>();
    let skeleton = Skeleton::new(
        kernel.graph().compact(),
        &renamed(&hubs.short_cycle_vertices),
        &renamed(&hubs.core_vertices),
        &budget,
    )?;
    let sets = [renamed(&with_short(&hubs.core_feedback_set)), kernel.carry(task.feedback_set)];
    let prices = ObjectPrices::new(&skeleton, [&sets[0], &sets[1]], &budget)?;
    // Without shortcuts this bound waits, so that the exact stage gets its turn.
    if improver.is_some() {
        task.board.prove(prices.untouched.bound());
    }
    let post = |packing: &Packing| _ = task.board.adopt(kernel.lift(packing));
    let search = GuessSearch {
        skeleton: &skeleton,
        prices,
        twins: earlier_twins(&skeleton, &mut budget.ticker())?,
        post: &post,
        improver: improver.map(Mutex::new),
        guesses: AtomicU64::new(0),
        refusal: Mutex::default(),
        has_given_up: AtomicBool::new(false),
    };

    let threads = if skeleton.short_count >= THREADED_FROM { task.settings.threads } else { 1 };
    let shares = if threads > 1 { threads * SHARES_PER_THREAD } else { 1 };
    let ending = memory::guard(|| {
        parallel::for_each(threads, shares, &budget, |share, budget| {
            let task = task.for_worker(budget, task.settings.threads / threads);
            search.run(task, (share as u64, shares as u64), allowance)
        })
    });
    task.pipeline.count("guesses", search.guesses.load(Ordering::Relaxed));
    task.board.prove(search.prices.untouched.bound());
    ending??;
    if search.has_given_up.into_inner() {
        return Ok(());
    }
    match lock(&search.refusal).take() {
        Some(refusal) if !task.board.is_settled() && !hubs.core_vertices.is_empty() => {
            return Err(Error::TooLarge(format!("{refusal}, or a higher girth threshold")));
        }
        Some(refusal) if !task.board.is_settled() => return Err(refusal),
        _ if task.board.is_settled() => {}
        _ => _ = task.board.prove(task.board.goal() - 1),
    }
    Ok(())
}

struct GuessSearch<'a> {
    skeleton: &'a Skeleton<'a>,
    prices: ObjectPrices,
    twins: List<Object>,
    post: &'a (dyn Fn(&Packing) + Sync),
    improver: Option<Mutex<&'a mut Improver>>,
    guesses: AtomicU64,
    /// Set once an instance was too large for the exact stage: a yes may still come, but not a no.
    refusal: Mutex<Option<Error>>,
    /// Set once a share has used up the allowance, which ends them all.
    has_given_up: AtomicBool,
}

impl GuessSearch<'_> {
    fn run(&self, task: Task<'_>, share: (u64, u64), allowance: u64) -> Result<()> {
        let (skeleton, ticker) = (self.skeleton, &mut task.budget.ticker());
        let (mut neighbors, mut orders) =
            (Neighbors::new(skeleton, &self.prices, &self.twins, share), Orders::default());
        // The first instance gives a packing to show, unless the improver has done that.
        let is_first =
            |work| work < FIRST_INSTANCE_WORK && self.improver.is_none() && self.guesses.load(Ordering::Relaxed) == 0;
        let next_turn = Cell::new(0);
        let least = |work| {
            if work >= next_turn.get() {
                next_turn.set(work + GUESSING_TURN);
                if let Some(Ok(mut improver)) = self.improver.as_ref().map(Mutex::try_lock) {
                    improver.improve(&task, IMPROVING_TURN);
                }
            }
            if work > allowance {
                self.has_given_up.store(true, Ordering::Relaxed);
            }
            match self.has_given_up.load(Ordering::Relaxed) {
                true => u32::MAX,
                false if is_first(work) => 0,
                false => task.board.goal(),
            }
        };
        while let Some(left) = neighbors.advance(least, ticker)? {
            orders.restart(skeleton, &neighbors);
            while left.bound() >= least(ticker.spent())
                && orders.advance(
                    skeleton,
                    &neighbors,
                    left.bound_by_pieces().saturating_sub(least(ticker.spent())),
                    ticker,
                )?
            {
                let first = is_first(ticker.spent());
                ticker.tick(32 * skeleton.links.vertex_count())?;
                let instance = Instance::new(skeleton, &neighbors, &orders.placements, &task.budget)?;
                self.guesses.fetch_add(1, Ordering::Relaxed);
                match self.solve(task, &instance, first) {
                    Err(refusal @ Error::TooLarge(_)) => *lock(&self.refusal) = Some(refusal),
                    ending => ending?,
                }
            }
        }
        Ok(())
    }

    /// Returns once `instance` is known to have no packing that the board still wants.
    fn solve(&self, task: Task<'_>, instance: &Instance<'_>, first: bool) -> Result<()> {
        let graph = instance.graph();
        let is_registered = !task.pipeline.is_default(StageKind::Exact);
        let set = if is_registered { greedy_feedback_set(graph, &task.budget)? } else { List::new() };
        let ask = |board: Board<'_>| {
            let ending = task.pipeline.improve(StageKind::Exact, task.on(graph, &board).with_feedback_set(&set));
            let (settled, upper) = (board.is_settled(), board.upper());
            if board.lower() > task.board.lower() {
                (self.post)(&instance.lift(&board.into_packing()));
            }
            ending.and(if settled { Ok(upper) } else { Err(Error::Interrupted) })
        };
        let mut upper = graph.vertex_count() as u32;
        let small = (1..=FIRST_INSTANCE_VERTICES).contains(&graph.vertex_count());
        if upper >= task.board.goal() && !(first && small) {
            upper = counting_bound(graph, &task.budget)? as u32;
        }
        if first && (small || task.target().is_none() && upper >= task.board.goal()) {
            upper = ask(Board::with_bound(upper, None))?;
        }
        while let Some(goal) = Some(task.board.goal()).filter(|&goal| goal <= upper) {
            task.budget.check()?;
            upper = ask(Board::with_bound(upper, Some(goal)))?;
        }
        Ok(())
    }
}
