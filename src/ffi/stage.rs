//! Registering, choosing and listing stages from C.

use std::mem::offset_of;

use libc::c_void;

use super::aliases::{RawStageKind, RawVerdict, Text};
use super::boundary::{self, array, item, optional_text, read_sized, required, status, value};
use super::codes::{cp_stage_flag, stage_kind, variant_flags, variants};
use super::exchange::objectives_from;
use super::listing::cp_stage_info;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;
use super::task::{self, cp_task};
use super::user_data::{UserData, cp_destructor};
use crate::error::{Error, Result};
use crate::stage::Stage;

/// The body of a stage. It reads `task`, reports through it, and returns a verdict.
pub type cp_stage_callback = Option<unsafe extern "C" fn(task: *const cp_task, data: *mut c_void) -> RawVerdict>;

/// A stage to register. Start from zeros, as a designated initializer does. The fields after
/// `run` are optional, and `size` may leave them out.
#[repr(C)]
pub struct cp_stage<'a> {
    /// sizeof(cp_stage).
    pub size: u32,
    /// The kind of stage: the step that it replaces.
    pub kind: RawStageKind,
    /// A name that no other stage of that kind has. It is copied.
    pub name: Text<'a>,
    /// The callback.
    pub run: cp_stage_callback,
    /// Passed to `run` and `destroy`.
    pub data: *mut c_void,
    /// Runs exactly once: when the solver is freed, or at once if the registration fails.
    pub destroy: cp_destructor,
    /// A sum of cp_stage_flag values.
    pub flags: u64,
}

/// The name and the Rust form of `stage`, which owns the user data from here on, even on failure.
///
/// # Safety
/// `stage` is NULL or keeps the promises of `cp_stage`.
pub(super) unsafe fn adopt(stage: *const cp_stage<'_>) -> Result<(String, Stage)> {
    // SAFETY: the caller's promise; every field is an integer or a nullable pointer.
    let (stage, all_known) = unsafe { read_sized(stage, offset_of!(cp_stage, data), "stage") }?;
    // SAFETY: the caller's promise.
    let data = unsafe { UserData::owned(stage.data, stage.destroy) };
    let (concurrent, variants) = (cp_stage_flag::CP_STAGE_CONCURRENT as u64, variants(stage.flags));
    let on_kernel = cp_stage_flag::CP_STAGE_KERNEL as u64;
    if !all_known || stage.flags & !concurrent & !on_kernel != variant_flags(variants) {
        return Err(Error::InvalidArgument("the stage sets flags or fields that this cyclepack does not know".into()));
    }
    let (kind, name) = (stage_kind(stage.kind)?, boundary::text(stage.name, "stage->name")?);
    let run = required(stage.run, "stage->run")?;
    // SAFETY: the caller's promise.
    let call = move |task: &cp_task| unsafe { run(task, data.pointer()) };
    let body = Stage::from_fn(kind, move |task, report| task::present(task, report, &call)).handling(variants);
    let body = if stage.flags & on_kernel != 0 { body.on_kernel() } else { body };
    Ok((name.to_owned(), if stage.flags & concurrent != 0 { body.concurrent() } else { body }))
}

/// As [`adopt`], for a score stage with `objectives` of its own.
///
/// # Safety
/// As for [`adopt`]; `decimals` is NULL, or has a number for each objective.
pub(super) unsafe fn adopt_score(
    stage: *const cp_stage<'_>,
    objectives: Text<'_>,
    decimals: *const u32,
) -> Result<(String, Stage)> {
    // SAFETY: the caller's promise.
    let (name, stage) = unsafe { adopt(stage) }?;
    let objectives = objectives_from(objectives)?;
    // SAFETY: the caller's promise.
    let decimals = unsafe { array(decimals, if decimals.is_null() { 0 } else { objectives.len() }, "decimals") }?;
    let decimals = decimals.iter().copied().chain(std::iter::repeat(0));
    Ok((name, stage.with_objectives(objectives.into_iter().zip(decimals).collect())))
}

/// Adds a stage and selects it, in place of the built-in one under every strategy that calls it. The
/// solver owns stage->data from then on, even if the call fails; see cp_stage.destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_solver_register_stage(solver: SolverHandle<'_>, stage: *const cp_stage<'_>) -> cp_status {
    status(|| {
        // SAFETY: the caller keeps the promises of `cp_stage`.
        let (name, stage) = unsafe { adopt(stage) }?;
        cp_solver::try_change(solver, |solver| solver.register_stage(&name, stage))
    })
}

/// As cp_solver_register_stage, for a score stage that defines objectives of its own. `objectives` is
/// written as for cp_solver_set_objectives, but with any names. `decimals` holds, for each objective,
/// the number of digits after the point in its values; NULL means 0 for all. Both are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_solver_register_score(
    solver: SolverHandle<'_>,
    stage: *const cp_stage<'_>,
    objectives: Text<'_>,
    decimals: *const u32,
) -> cp_status {
    status(|| {
        // SAFETY: the caller keeps these promises.
        let (name, stage) = unsafe { adopt_score(stage, objectives, decimals) }?;
        cp_solver::try_change(solver, |solver| solver.register_stage(&name, stage))
    })
}

/// Selects the built-in or registered stage called `name`. NULL leaves the choice to the strategy.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_select_stage(solver: SolverHandle<'_>, kind: RawStageKind, name: Text<'_>) -> cp_status {
    cp_solver::change(solver, |solver| solver.select_stage(stage_kind(kind)?, optional_text(name, "name")?))
}

/// The number of built-in and registered stages.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_stage_count(solver: Option<&cp_solver>) -> u32 {
    value(|| cp_solver::with_listing(solver, |listing| Ok(listing.0.len() as u32)))
}

/// One of those stages, in order of kind. Valid until the solver is changed or freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_stage(solver: Option<&cp_solver>, index: u32) -> *const cp_stage_info {
    value(|| cp_solver::with_listing(solver, |listing| item(&listing.0, index, "stage").map(std::ptr::from_ref)))
}
