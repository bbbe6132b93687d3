//! The part of `cyclepack.h` that the state machine and the benchmark call, declared as any other
//! language would declare it.
#![allow(dead_code, reason = "each user calls a part")]

use std::ffi::{CStr, c_char, c_void};

use cyclepack as _;

pub type Handle = *mut c_void;

pub const NONE: u32 = u32::MAX;

pub mod status {
    pub const OK: i32 = 0;
    pub const INVALID_ARGUMENT: i32 = 1;
    pub const TOO_LARGE: i32 = 2;
    pub const OUT_OF_MEMORY: i32 = 3;
    pub const STAGE: i32 = 7;
}

pub mod outcome {
    pub const OPTIMAL: i32 = 1;
    pub const FOUND: i32 = 2;
    pub const IMPOSSIBLE: i32 = 3;
    pub const TIME_LIMIT: i32 = 4;
    pub const MEMORY_LIMIT: i32 = 5;
    pub const STOPPED: i32 = 6;
    pub const WORK_LIMIT: i32 = 8;
    pub const GAP_LIMIT: i32 = 9;
}

#[repr(C)]
pub struct Task {
    header: [u32; 2],
    internal: Handle,
    pub vertex_count: u32,
    edge_count: u32,
    arrays: [*const u32; 2],
    bounds: [u32; 4],
    feedback_set: *const u32,
    seed: u64,
    report_cycle: Handle,
    pub report_vertex: unsafe extern "C" fn(*const Task, u32) -> i32,
    report_bound: Handle,
    should_stop: Handle,
    pub fail: unsafe extern "C" fn(*const Task, *const c_char) -> i32,
    pub run_builtin: unsafe extern "C" fn(*const Task) -> i32,
    pub known: unsafe extern "C" fn(*const Task) -> Handle,
}

#[repr(C)]
pub struct Stage {
    pub size: u32,
    pub kind: i32,
    pub name: *const c_char,
    pub run: unsafe extern "C" fn(*const Task, Handle) -> i32,
    pub data: Handle,
    pub destroy: unsafe extern "C" fn(Handle),
    pub flags: u64,
}

pub type Progress = Option<unsafe extern "C" fn(Handle, Handle) -> i32>;

unsafe extern "C" {
    fn cp_last_error() -> *const c_char;
    pub fn cp_graph_new(vertex_count: u32) -> Handle;
    pub fn cp_graph_free(graph: Handle);
    pub fn cp_add_vertices(graph: Handle, count: u32) -> i32;
    pub fn cp_add_edge(graph: Handle, u: u32, v: u32) -> i32;
    pub fn cp_add_edges(graph: Handle, ends: *const [u32; 2], edge_count: usize) -> i32;
    pub fn cp_graph_vertex_count(graph: Handle) -> u32;
    pub fn cp_graph_edge_count(graph: Handle) -> u32;
    pub fn cp_graph_edges(graph: Handle) -> *const [u32; 2];
    pub fn cp_graph_read_memory(bytes: *const u8, size: usize, reader: Handle, graph: *mut Handle) -> i32;
    pub fn cp_graph_vertex_name(graph: Handle, vertex: u32) -> *const c_char;
    pub fn cp_solver_new() -> Handle;
    pub fn cp_solver_free(solver: Handle) -> i32;
    pub fn cp_solver_set_target(solver: Handle, k: u32) -> i32;
    pub fn cp_solver_set_strategy(solver: Handle, strategy: i32) -> i32;
    pub fn cp_solver_set_time_limit(solver: Handle, seconds: f64) -> i32;
    pub fn cp_solver_set_memory_limit(solver: Handle, bytes: u64) -> i32;
    pub fn cp_solver_set_work_limit(solver: Handle, work: u64) -> i32;
    pub fn cp_solver_set_gap(solver: Handle, gap: f64) -> i32;
    pub fn cp_solver_set_start(solver: Handle, count: u32, lengths: *const u32, vertices: *const u32) -> i32;
    pub fn cp_solver_set_drop_broken(solver: Handle, drops: bool) -> i32;
    pub fn cp_solver_set_seed(solver: Handle, seed: u64) -> i32;
    pub fn cp_solver_set_threads(solver: Handle, threads: u32) -> i32;
    pub fn cp_solver_set_certify(solver: Handle, certify: bool) -> i32;
    pub fn cp_solver_set_progress(solver: Handle, callback: Progress, data: Handle) -> i32;
    pub fn cp_solver_set_cancelled(solver: Handle, cancelled: bool);
    pub fn cp_solver_stop(solver: Handle);
    pub fn cp_solver_register_stage(solver: Handle, stage: *const Stage) -> i32;
    pub fn cp_solver_select_stage(solver: Handle, kind: i32, name: *const c_char) -> i32;
    pub fn cp_solve(graph: Handle, solver: Handle, result: *mut Handle) -> i32;
    pub fn cp_result_free(result: Handle);
    pub fn cp_result_outcome(result: Handle) -> i32;
    pub fn cp_result_count(result: Handle) -> u32;
    pub fn cp_result_upper_bound(result: Handle) -> u32;
    pub fn cp_result_cycle_length(result: Handle, index: u32) -> u32;
    pub fn cp_result_cycle_vertices(result: Handle, index: u32) -> *const u32;
    pub fn cp_result_cycle_edges(result: Handle, index: u32) -> *const u32;
    pub fn cp_result_certificate(result: Handle, certificate: *mut Handle) -> i32;
    pub fn cp_certificate_free(certificate: Handle);
    pub fn cp_certificate_text(certificate: Handle, graph: Handle, text: *mut Handle) -> i32;
    pub fn cp_text_free(text: Handle);
    pub fn cp_verify_certificate(graph: Handle, certificate: Handle, upper_bound: *mut u32) -> i32;
    pub fn cp_reduce(graph: Handle, reduction: *mut Handle) -> i32;
    pub fn cp_reduction_free(reduction: Handle) -> i32;
    pub fn cp_erdos_posa(graph: Handle, k: u32, findings: *mut Handle) -> i32;
    pub fn cp_shortest_cycle(graph: Handle, set: *const u32, size: u32, findings: *mut Handle) -> i32;
    pub fn cp_findings_free(findings: Handle);
}

pub fn last_error() -> String {
    // SAFETY: the message is a C string that lives until this thread's next failure.
    unsafe { CStr::from_ptr(cp_last_error()) }.to_string_lossy().into_owned()
}
