//! Registering, choosing and listing stages from C, and the life of their user data.

use std::mem::offset_of;
use std::sync::Arc;

use libc::{c_char, c_void};
use libloading::Library;

use super::aliases::{RawStageKind, RawVerdict, SolverHandle, Text};
use super::boundary::{self, item, optional_text, read_sized, required, status, value};
use super::codes::{cp_stage_kind, cp_status, stage_kind, stage_kind_code};
use super::result::Strings;
use super::solver::cp_solver;
use super::task::{self, cp_task};
use crate::Solver;
use crate::error::{Error, Result};
use crate::stage::Stage;

/// The body of a stage. It reads `task`, reports through it, and returns a verdict.
pub type cp_stage_callback = Option<unsafe extern "C" fn(task: *const cp_task, data: *mut c_void) -> RawVerdict>;

/// Frees the user data of a stage. It must not use the solver.
pub type cp_destructor = Option<unsafe extern "C" fn(data: *mut c_void)>;

/// The bits of cp_stage.flags.
#[repr(C)]
pub enum cp_stage_flag {
    /// Several threads may be in the callback at once. Without it, a solver's stages take turns.
    CP_STAGE_CONCURRENT = 1,
}

/// A stage to register. Start from zeros, as a designated initializer does. The fields after
/// `run` are optional, and `size` may leave them out.
#[repr(C)]
pub struct cp_stage<'a> {
    /// sizeof(cp_stage).
    pub size: u32,
    /// The place that the stage fills.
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

/// A stage that a solver knows.
#[repr(C)]
pub struct cp_stage_info {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The place that it fills.
    pub kind: cp_stage_kind,
    /// Its name.
    pub name: *const c_char,
    /// What a built-in stage does; "" for a registered one.
    pub description: *const c_char,
    /// Whether it is part of cyclepack.
    pub builtin: bool,
    /// Whether it is the one that the next solve calls.
    pub selected: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 6],
}

/// The pointer that C gave with a callback, and whatever must outlive it.
pub(super) struct UserData {
    pointer: *mut c_void,
    destroy: cp_destructor,
    /// The code of the callback and of the destructor. Fields drop after `drop` has run.
    _library: Option<Arc<Library>>,
}

// SAFETY: the header says that callbacks may run on any thread, and when they run at once.
unsafe impl Send for UserData {}
// SAFETY: as for `Send`.
unsafe impl Sync for UserData {}

impl UserData {
    pub(super) fn borrowed(pointer: *mut c_void) -> Self {
        Self { pointer, destroy: None, _library: None }
    }

    pub(super) fn pointer(&self) -> *mut c_void {
        self.pointer
    }
}

impl Drop for UserData {
    fn drop(&mut self) {
        if let Some(destroy) = self.destroy {
            // SAFETY: C gave the two together, and its library is still loaded.
            unsafe { destroy(self.pointer) }
        }
    }
}

/// The name and the Rust form of `stage`, which owns the user data from here on, even on failure.
///
/// # Safety
/// `stage` is NULL or keeps the promises of `cp_stage`. Its code lives in `library`, if not for ever.
pub(super) unsafe fn adopt(stage: *const cp_stage<'_>, library: Option<Arc<Library>>) -> Result<(String, Stage)> {
    // SAFETY: the caller's promise; every field is an integer or a nullable pointer.
    let (stage, all_known) = unsafe { read_sized(stage, offset_of!(cp_stage, data), "stage") }?;
    let data = UserData { pointer: stage.data, destroy: stage.destroy, _library: library };
    let concurrent = cp_stage_flag::CP_STAGE_CONCURRENT as u64;
    if !all_known || stage.flags & !concurrent != 0 {
        return Err(Error::InvalidArgument("the stage sets flags or fields that this cyclepack does not know".into()));
    }
    let (kind, name) = (stage_kind(stage.kind)?, boundary::text(stage.name, "stage->name")?);
    let run = required(stage.run, "stage->run")?;
    // SAFETY: the caller's promise, and `data` keeps the library loaded.
    let call = move |task: &cp_task| unsafe { run(task, data.pointer()) };
    let body = Stage::from_fn(kind, move |task, report| task::present(task, report, &call));
    Ok((name.to_owned(), if stage.flags & concurrent != 0 { body.concurrent() } else { body }))
}

/// The stages of a solver, as C reads them.
pub(super) struct Listing(Vec<cp_stage_info>, #[expect(dead_code, reason = "pointed to")] Strings);

impl Listing {
    pub(super) fn of(solver: &Solver) -> Self {
        let mut strings = Strings::default();
        let stages = solver.stages().into_iter().map(|stage| cp_stage_info {
            size: size_of::<cp_stage_info>() as u32,
            kind: stage_kind_code(stage.kind),
            name: strings.keep(&stage.name),
            description: strings.keep(&stage.description),
            builtin: stage.builtin,
            selected: stage.selected,
            reserved: [0; 6],
        });
        Self(stages.collect(), strings)
    }
}

/// Adds a stage and selects it, in place of the built-in one under every strategy that calls it.
/// The solver takes over stage->data, even if the call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_solver_register_stage(solver: SolverHandle<'_>, stage: *const cp_stage<'_>) -> cp_status {
    status(|| {
        // SAFETY: the caller keeps the promises of `cp_stage`.
        let (name, stage) = unsafe { adopt(stage, None) }?;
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
