//! Loading stages from a shared object.
//!
//! The entry point only describes the plugin, so its ABI version is checked before it can touch a
//! struct of ours. Its stages go to a copy of the solver first, so that loading is all or nothing.

use std::ffi::CString;
use std::path::Path;
use std::sync::Mutex;

use libc::{c_char, c_void};

use super::aliases::{RawStatus, Text};
use super::boundary::{self, contain, optional_text, required, status};
use super::shared_object;
use super::solver::{SolverHandle, cp_solver};
use super::stage::{adopt, adopt_score, cp_stage};
use super::status::cp_status;
use super::version::CP_ABI_VERSION;
use crate::Solver;
use crate::error::{Error, Result};
use crate::runtime::parallel::lock;
use crate::stage::Stage;

/// The functions that a plugin may call while it is being loaded. Valid until its `init` returns.
#[repr(C)]
pub struct cp_host {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The CP_ABI_VERSION of the running library.
    pub abi_version: u32,
    /// For the library's own use.
    pub internal: *const c_void,
    /// As cp_solver_register_stage, on the solver that loads the plugin.
    pub register_stage: unsafe extern "C" fn(host: *const cp_host, stage: *const cp_stage<'_>) -> cp_status,
    /// Copies `message` as the cause of a failure, and returns CP_ERROR_PLUGIN for `init` to return.
    pub fail: unsafe extern "C" fn(host: *const cp_host, message: Text<'_>) -> cp_status,
    /// As cp_solver_register_score, on the solver that loads the plugin. Present if `abi_version` is 3
    /// or more.
    pub register_score: unsafe extern "C" fn(
        host: *const cp_host,
        stage: *const cp_stage<'_>,
        objectives: Text<'_>,
        decimals: *const u32,
    ) -> cp_status,
}

/// How a plugin describes itself.
#[repr(C)]
pub struct cp_plugin {
    /// sizeof(cp_plugin).
    pub size: u32,
    /// CP_ABI_VERSION. A library with a lower one refuses the plugin, and does not call `init`.
    pub abi_version: u32,
    /// Registers one or more stages and returns CP_OK. It runs once for each load, so state belongs
    /// in the stages' user data. `args` is never NULL, and is valid until it returns.
    pub init: Option<unsafe extern "C" fn(host: *const cp_host, args: *const c_char) -> RawStatus>,
}

/// What `cp_host::internal` points to.
struct Loading {
    trial: Solver,
    stages: Vec<(String, Stage)>,
    error: Option<Error>,
}

impl Loading {
    fn register(&mut self, (name, stage): (String, Stage)) -> Result<()> {
        self.trial.register_stage(&name, stage.clone())?;
        self.stages.push((name, stage));
        Ok(())
    }
}

impl Solver {
    /// Loads the shared object at `path`, passes it `args`, and registers and selects all of its
    /// stages, or none. No library path is searched. The object stays loaded until the process
    /// ends, since it may have left threads behind.
    ///
    /// # Safety
    /// The file's code runs in this process. It must keep the promises of `cyclepack.h`.
    pub unsafe fn load_plugin(&mut self, path: impl AsRef<Path>, args: &str) -> Result<&mut Self> {
        let path = path.as_ref();
        // SAFETY: the caller's promise.
        let stages = unsafe { stages_of(path, args, self.clone()) }
            .map_err(|cause| Error::Plugin(format!("cannot load the plugin {}: {cause}", path.display())))?;
        stages.into_iter().try_fold(self, |solver, (name, stage)| solver.register_stage(&name, stage))
    }
}

/// The stages that the plugin registers on `trial`.
///
/// # Safety
/// As for [`Solver::load_plugin`].
unsafe fn stages_of(path: &Path, args: &str, trial: Solver) -> Result<Vec<(String, Stage)>, String> {
    let args = CString::new(args).map_err(|_| "its arguments contain a NUL")?;
    // SAFETY: the caller's promise.
    let library = unsafe { shared_object::open(path) }?;
    // SAFETY: the header gives the symbol this type.
    let entry = unsafe { library.get::<unsafe extern "C" fn() -> *const cp_plugin>(c"cp_plugin_entry") }
        .map_err(|_| "it does not export the function cp_plugin_entry")?;
    // SAFETY: the caller's promise.
    let plugin = unsafe { entry() };
    // SAFETY: every version of `cp_plugin` starts with these two fields.
    let &[size, version] = unsafe { plugin.cast::<[u32; 2]>().as_ref() }.ok_or("cp_plugin_entry returned NULL")?;
    if version > CP_ABI_VERSION {
        return Err(format!("it needs ABI version {version}, but this cyclepack has {CP_ABI_VERSION}"));
    }
    if version == 0 || (size as usize) < size_of::<cp_plugin>() {
        return Err("its cp_plugin must set size to sizeof(cp_plugin) and abi_version to CP_ABI_VERSION".into());
    }
    // SAFETY: the size covers the field.
    let init = unsafe { (*plugin).init }.ok_or("its cp_plugin has no init function")?;
    let loading = Mutex::new(Loading { trial, stages: Vec::new(), error: None });
    let (size, internal) = (size_of::<cp_host>() as u32, (&raw const loading).cast());
    let host = cp_host { size, abi_version: CP_ABI_VERSION, internal, register_stage, fail, register_score };
    // SAFETY: the caller's promise; `host`, `loading` and `args` outlive the call.
    let code = unsafe { init(&host, args.as_ptr()) };
    let mut loading = lock(&loading);
    match &loading.error {
        Some(error) => Err(error.to_string()),
        None if code != cp_status::CP_OK as RawStatus => Err(format!("its init function returned {code}")),
        None if loading.stages.is_empty() => Err("it registered no stage".into()),
        None => Ok(std::mem::take(&mut loading.stages)),
    }
}

/// Runs `action`, and remembers its failure.
///
/// # Safety
/// `host` is NULL, or a host whose `init` has not returned.
unsafe fn serve(host: *const cp_host, action: impl FnOnce(&mut Loading) -> Result<()>) -> cp_status {
    // SAFETY: the caller's promise; `stages_of` keeps the state alive until `init` returns.
    let loading = unsafe { host.as_ref().and_then(|host| host.internal.cast::<Mutex<Loading>>().as_ref()) };
    status(|| {
        let mut loading = lock(required(loading, "host")?);
        let ending = contain(|| action(&mut loading)).flatten();
        Ok(ending.inspect_err(|error| _ = loading.error.get_or_insert_with(|| error.clone()))?)
    })
}

unsafe extern "C" fn register_stage(host: *const cp_host, stage: *const cp_stage<'_>) -> cp_status {
    // SAFETY: the plugin passes its host, and keeps the promises of `cp_stage`.
    unsafe { serve(host, |loading| loading.register(adopt(stage)?)) }
}

unsafe extern "C" fn register_score(
    host: *const cp_host,
    stage: *const cp_stage<'_>,
    objectives: Text<'_>,
    decimals: *const u32,
) -> cp_status {
    // SAFETY: the plugin passes its host, and keeps the promises of `cp_solver_register_score`.
    unsafe { serve(host, |loading| loading.register(adopt_score(stage, objectives, decimals)?)) }
}

unsafe extern "C" fn fail(host: *const cp_host, message: Text<'_>) -> cp_status {
    // SAFETY: the plugin passes its host.
    unsafe { serve(host, |_| Err(Error::Plugin(boundary::message(message)))) }
}

/// Loads the shared object at `path`, passes it `args` (NULL means ""), and registers and selects
/// all of its stages, or none. No library path is searched. The object stays loaded until the
/// process ends, since it may have left threads behind. So update it with mv or a linker, and
/// not with cp, which writes into the loaded code. It runs in this process: load only what you trust.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_solver_load_plugin(solver: SolverHandle<'_>, path: Text<'_>, args: Text<'_>) -> cp_status {
    cp_solver::change(solver, |solver| {
        let (path, args) = (boundary::path(path)?, optional_text(args, "args")?);
        // SAFETY: the caller trusts the file.
        unsafe { solver.load_plugin(path, args.unwrap_or_default()) }
    })
}

unsafe extern "C" {
    /// The one function that a plugin defines and exports; the library has none. It returns a
    /// pointer to a static cp_plugin.
    #[expect(dead_code, reason = "declared for the header")]
    pub fn cp_plugin_entry() -> *const cp_plugin;
}
