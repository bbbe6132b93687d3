//! The solver handle: its options, its progress callback, stopping, and `cp_solve`.
//!
//! The options sit behind a lock that is never waited for, so a call on a solver that is at work
//! is refused. The two stop flags sit outside it.

use std::mem::MaybeUninit;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, RwLock, RwLockWriteGuard};

use libc::c_void;
use safer_ffi::prelude::repr_c;

use super::aliases::{RawBool, RawDisjoint, RawReply, RawStrategy, Text};
use super::boundary::{Fallible, fill, free_if_idle, required, status, time_limit, unless_busy, value};
use super::codes;
use super::exchange::objectives_from;
use super::findings::packing_from;
use super::graph::cp_graph;
use super::listing::Listing;
use super::result::cp_result;
use super::routes;
use super::status::cp_status;
use super::user_data::UserData;
use super::version::unless_none;
use crate::error::{Error, Result};
use crate::graph::{Constraints, Decimal, MAX_VERTICES, Objective, Packing};
use crate::runtime::memory;
use crate::{Progress, Solver, StopHandle};

/// Options, stages and a progress callback, for any number of solves, one at a time. Free it with
/// cp_solver_free. While it solves, only cp_solver_stop and cp_solver_set_cancelled may be called
/// on it; the rest give CP_ERROR_BUSY.
pub struct cp_solver {
    state: RwLock<SolverState>,
    stop: StopHandle,
    cancelled: Arc<AtomicBool>,
}

/// A `cp_solver *` that is not `const` in C.
/// cbindgen:ignore
pub type SolverHandle<'a> = Option<&'a cp_solver>;

struct SolverState {
    solver: Solver,
    listing: OnceLock<Listing>,
    /// Which of these are chains depends on the graph, so the solver gets them with each.
    start: Option<Packing>,
}

impl cp_solver {
    fn lock(&self) -> Fallible<RwLockWriteGuard<'_, SolverState>> {
        unless_busy(self.state.try_write(), "solver")
    }

    pub(super) fn try_change(
        solver: Option<&Self>,
        action: impl FnOnce(&mut Solver) -> Result<&mut Solver>,
    ) -> Fallible {
        let mut state = required(solver, "solver")?.lock()?;
        action(&mut state.solver)?;
        state.listing.take();
        Ok(())
    }

    /// The whole of a function that changes a solver.
    pub(super) fn change(solver: Option<&Self>, action: impl FnOnce(&mut Solver) -> Result<&mut Solver>) -> cp_status {
        status(|| Self::try_change(solver, action))
    }

    /// The whole of a function that sets an option which cannot be wrong.
    pub(super) fn set(solver: Option<&Self>, setter: impl FnOnce(&mut Solver) -> &mut Solver) -> cp_status {
        Self::change(solver, |solver| Ok(setter(solver)))
    }

    /// Runs `work` with the solver, or with the defaults for NULL.
    #[inline]
    pub(super) fn run<T>(solver: Option<&Self>, work: impl FnOnce(&mut Solver) -> Result<T>) -> Fallible<T> {
        Ok(match solver {
            Some(solver) => work(&mut solver.lock()?.solver)?,
            None => work(&mut Solver::new())?,
        })
    }

    /// Those of `solver`, or the default ones for NULL.
    pub(super) fn constraints(solver: Option<&Self>) -> Fallible<Constraints> {
        let Some(solver) = solver else { return Ok(Constraints::default()) };
        Ok(unless_busy(solver.state.try_read(), "solver")?.solver.constraints())
    }

    /// Those of `solver`, or none for NULL.
    pub(super) fn objectives(solver: Option<&Self>) -> Fallible<Vec<Objective>> {
        let Some(solver) = solver else { return Ok(Vec::new()) };
        Ok(unless_busy(solver.state.try_read(), "solver")?.solver.objectives().to_vec())
    }

    pub(super) fn with_listing<T>(solver: Option<&Self>, read: impl FnOnce(&Listing) -> Result<T>) -> Fallible<T> {
        let state = unless_busy(required(solver, "solver")?.state.try_read(), "solver")?;
        Ok(read(state.listing.get_or_init(|| Listing::of(&state.solver)))?)
    }
}

/// The state of a running solve.
#[repr(C)]
pub struct cp_progress {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The size of the best packing so far.
    pub count: u32,
    /// The best bound so far.
    pub upper_bound: u32,
    /// The time since the solve began.
    pub seconds: f64,
    /// The objective that is being worked on, counted from 0. The earlier ones have met their bounds.
    pub objective: u32,
    /// The digits after the point. This field and the next five mean the same as in cp_objective, for
    /// that objective and the best packing so far.
    pub decimals: u32,
    /// The exact value, in units.
    pub value_units: i64,
    /// The exact bound in units, or 0 if `has_bound` is false.
    pub bound_units: i64,
    /// The double nearest to the value.
    pub value: f64,
    /// The double nearest to the bound, or NaN if `has_bound` is false.
    pub bound: f64,
    /// Whether there is a bound yet.
    pub has_bound: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 7],
}

/// What a progress callback returns. Any value but CP_PROGRESS_CONTINUE stops the solve.
#[repr(C)]
pub enum cp_reply {
    /// End the solve with CP_OUTCOME_STOPPED.
    #[expect(dead_code, reason = "only C says it")]
    CP_PROGRESS_STOP = 0,
    /// Go on.
    CP_PROGRESS_CONTINUE = 1,
}

/// Is called with a solve's progress. `progress` is valid until the callback returns.
pub type cp_progress_callback =
    Option<unsafe extern "C" fn(progress: *const cp_progress, data: *mut c_void) -> RawReply>;

/// A solver that seeks the maximum with the auto strategy, on one thread, with seed 0 and no
/// limits, or NULL on failure.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_new() -> Option<repr_c::Box<cp_solver>> {
    value(|| {
        let (mut solver, cancelled) = (Solver::new(), Arc::<AtomicBool>::default());
        let stop = solver.set_cancel_flag(Some(cancelled.clone())).stop_handle();
        let state = RwLock::new(SolverState { solver, listing: OnceLock::new(), start: None });
        Ok(Some(Box::new(cp_solver { state, stop, cancelled }).into()))
    })
}

/// Frees a solver and runs the destructors of its stages; its results stay valid.
/// Fails only with CP_ERROR_BUSY, and then frees nothing.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_free(solver: Option<repr_c::Box<cp_solver>>) -> cp_status {
    free_if_idle(solver, |solver| solver.lock().map(drop))
}

/// Sets the target: asks for `k` cycles, or proof that there are fewer. CP_ABSENT, the default, asks
/// for the maximum.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_target(solver: SolverHandle<'_>, k: u32) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_target(unless_none(k)))
}

/// Sets the length cap: only cycles of at most `length` vertices count, shared vertices included.
/// `length` is at least 1, or CP_ABSENT, the default, for no cap.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_max_length(solver: SolverHandle<'_>, length: u32) -> cp_status {
    let zero = || Error::InvalidArgument("the length cap must be at least 1".into());
    cp_solver::change(solver, |solver| {
        Ok(solver.set_max_length(unless_none(length).map(|length| NonZero::new(length).ok_or_else(zero)).transpose()?))
    })
}

/// Allows only chains of at most `length` edges. 0 allows none, and any number from 10^9 on is no cap.
/// CP_ABSENT, the default, takes the cap of cp_solver_set_max_length.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_max_chain(solver: SolverHandle<'_>, length: u32) -> cp_status {
    let cap = unless_none(length).map(|length| if length < MAX_VERTICES { length } else { u32::MAX });
    cp_solver::set(solver, |solver| solver.set_max_chain(cap))
}

/// Says what to maximise, as a list with commas such as "edges,-cost". A later objective only breaks
/// ties in the earlier ones. Each is "cycles", "edges" (the number used) or the name of a column of
/// weights, which are summed over the edges used. "weight" is the column of that name, or else the
/// graph's only one. A minus before a name minimises it. With NULL or "", the default, the graph's own
/// objectives apply, or else "cycles".
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_objectives(solver: SolverHandle<'_>, objectives: Text<'_>) -> cp_status {
    cp_solver::change(solver, |solver| Ok(solver.set_objectives(objectives_from(objectives)?)))
}

/// Seeks only packings whose first objective is at least as good as `*cutoff`, in the units of
/// cp_objective.value_units. Once it is proved that there is none, a solve ends with
/// CP_OUTCOME_IMPOSSIBLE. NULL, the default, removes the cutoff. A solve that only counts cycles
/// refuses a cutoff: set a target instead.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_cutoff(solver: SolverHandle<'_>, cutoff: Option<&i64>) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_cutoff(cutoff.copied()))
}

/// Chooses what two cycles may not share; CP_DISJOINT_VERTICES by default.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_disjoint(solver: SolverHandle<'_>, disjoint: RawDisjoint) -> cp_status {
    cp_solver::change(solver, |solver| Ok(solver.set_disjoint(codes::disjoint(disjoint)?)))
}

/// Chooses the strategy.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_strategy(solver: SolverHandle<'_>, strategy: RawStrategy) -> cp_status {
    cp_solver::change(solver, |solver| Ok(solver.set_strategy(codes::strategy(strategy)?)))
}

/// Limits the wall-clock time of each solve. INFINITY, the default, is no limit, and 0 leaves only
/// what the quick strategy finds in a few milliseconds. A negative number and NaN are refused.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_time_limit(solver: SolverHandle<'_>, seconds: f64) -> cp_status {
    cp_solver::change(solver, |solver| Ok(solver.set_time_limit(time_limit(seconds)?)))
}

/// Limits the working memory of each solve. The graph does not count, nor does a result that is
/// no larger than the graph. UINT64_MAX, the default, is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_memory_limit(solver: SolverHandle<'_>, bytes: u64) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_memory_limit(usize::try_from(bytes).ok().filter(|_| bytes < u64::MAX)))
}

/// Limits the work of each solve; UINT64_MAX, the default, is no limit. A unit is about one edge
/// visited, and takes a few nanoseconds. On one thread, the same graph, seed and limit give the same
/// answer on every run and machine with this build, and a higher limit never gives a worse one. A
/// first, greedy packing is made whatever the limit.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_work_limit(solver: SolverHandle<'_>, units: u64) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_work_limit(Some(units).filter(|&units| units < u64::MAX)))
}

/// Ends each solve once the count or value is within the fraction `gap` of its bound, such as 0.05 for
/// 5%. `gap` is from 0, the default, to 1.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_gap(solver: SolverHandle<'_>, gap: f64) -> cp_status {
    cp_solver::change(solver, |solver| solver.set_gap(gap))
}

/// Sets the start: a packing that each solve begins from, in the arrays that cp_verify_packing takes.
/// They are copied. No result is then worse than the start, unless a target asks for fewer cycles. A
/// `cycle_count` of 0 removes the start. A solve fails with CP_ERROR_VERIFICATION if the start is no
/// packing of its graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_solver_set_start(
    solver: SolverHandle<'_>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
) -> cp_status {
    status(|| {
        let mut state = required(solver, "solver")?.lock()?;
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { packing_from(cycle_count, cycle_lengths, cycle_vertices) }?;
        state.start = Some(packing).filter(|packing| !packing.is_empty());
        state.solver.set_start(None);
        Ok(())
    })
}

/// If true, a solve does not fail on a bad start (see cp_solver_set_start). It leaves out each cycle or
/// chain that the graph does not have, that is too long, or that meets an earlier one. False by
/// default.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_drop_broken(solver: SolverHandle<'_>, drop_broken: RawBool) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_drop_broken(drop_broken != 0))
}

/// Seeds random choices. On one thread, with no limit reached, a seed fixes the result.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_seed(solver: SolverHandle<'_>, seed: u64) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_seed(seed))
}

/// Sets the most threads that a solve uses, the caller's among them. 0 means one for each core.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_threads(solver: SolverHandle<'_>, threads: u32) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_threads(threads as usize))
}

/// Sets the constant c > 0 of the Erdos-Posa theorem: a graph has k disjoint cycles, or a feedback
/// vertex set of at most c k log k vertices. It is 1597 by default. It can change which cycles are
/// found and how soon, but cannot make an answer wrong.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_erdos_posa_constant(solver: SolverHandle<'_>, c: f64) -> cp_status {
    cp_solver::change(solver, |solver| solver.set_erdos_posa_constant(c))
}

/// Sets the length g up to which the fpt strategy counts a cycle as short. CP_ABSENT, the default,
/// takes the function of k from the paper that fpt follows. No g makes an answer wrong, but a low one
/// can leave a part of the graph that is too large for the exact stage, so that the solve ends without
/// a proof.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_girth_threshold(solver: SolverHandle<'_>, g: u32) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_girth_threshold(unless_none(g)))
}

/// Calls `callback` with `data` when the packing or the bound improves, at most about 50 times a
/// second after the first few, and with the final state. Any thread of the solve may call it, one
/// at a time. A NULL callback removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_solver_set_progress(
    solver: SolverHandle<'_>,
    callback: cp_progress_callback,
    data: *mut c_void,
) -> cp_status {
    let Some(callback) = callback else { return cp_solver::set(solver, Solver::clear_progress) };
    let data = UserData::borrowed(data);
    let forward = move |Progress { count, upper_bound, elapsed, objective, value, bound, .. }| {
        let progress = cp_progress {
            size: size_of::<cp_progress>() as u32,
            count,
            upper_bound,
            seconds: elapsed.as_secs_f64(),
            objective,
            decimals: value.decimals(),
            value_units: value.units(),
            bound_units: bound.map_or(0, Decimal::units),
            value: value.to_f64(),
            bound: bound.map_or(f64::NAN, Decimal::to_f64),
            has_bound: bound.is_some(),
            reserved: [0; 7],
        };
        // SAFETY: the caller keeps the callback and its data valid for as long as they are set.
        let reply = memory::metered(None, || unsafe { callback(&progress, data.pointer()) });
        if reply == cp_reply::CP_PROGRESS_CONTINUE as RawReply {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    cp_solver::set(solver, |solver| solver.set_progress(forward))
}

/// Ends the running solve with CP_OUTCOME_STOPPED. If none is running, or `solver` is NULL, it does
/// nothing, and the next solve is not affected. One atomic store: safe on any thread and in a signal
/// handler.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_stop(solver: SolverHandle<'_>) {
    if let Some(solver) = solver {
        solver.stop.stop();
    }
}

/// While `cancelled` is true, the running solve and every later one end as if stopped. Use it where the
/// request may come just before the solve begins, which cp_solver_stop would miss. Like that function,
/// it is one atomic store and ignores NULL. A solve that has seen the flag stays stopped, even if the
/// flag is set back to false at once.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_cancelled(solver: SolverHandle<'_>, cancelled: RawBool) {
    if let Some(solver) = solver {
        solver.cancelled.store(cancelled != 0, Ordering::Relaxed);
    }
}

/// Packs disjoint cycles in `graph`, and stores a new result in `*result`. A NULL solver
/// means the defaults of cp_solver_new.
///
/// A limit or a stop is no error: the result then holds the best packing and bound so far. Fails
/// with CP_ERROR_STAGE if a registered stage does, and with CP_ERROR_OUT_OF_MEMORY if there is no
/// memory even for the result. The solver can be used again in any case.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solve(
    graph: Option<&cp_graph>,
    solver: SolverHandle<'_>,
    result: Option<&mut MaybeUninit<repr_c::Box<cp_result>>>,
) -> cp_status {
    status(|| {
        let graph = cp_graph::read(graph)?;
        fill(result, "result", || {
            let Some(solver) = solver else { return Ok(cp_result::boxed(Solver::new().solve(&graph)?)) };
            let SolverState { solver, start, .. } = &mut *solver.lock()?;
            if let Some(start) = start {
                solver.set_start(Some(routes::sorted(&graph, start)));
            }
            Ok(cp_result::boxed(solver.solve(&graph)?))
        })
    })
}
