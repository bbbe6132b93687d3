//! The callbacks that a sequence registers.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use crate::api::{self, Handle};
use crate::steps::Habit;

/// The user data of a stage.
pub struct Probe {
    pub kind: i32,
    pub name: u8,
    pub habit: Habit,
    pub solver: usize,
    pub calls: AtomicU32,
    pub destructions: AtomicU32,
}

pub unsafe extern "C" fn run_probe(task: *const api::Task, data: Handle) -> i32 {
    const DONE: i32 = 1;
    const DECLINED: i32 = 2;
    const STOPPED: i32 = 3;
    let (probe, view) = unsafe { (&*data.cast::<Probe>(), &*task) };
    probe.calls.fetch_add(1, SeqCst);
    unsafe {
        match probe.habit {
            Habit::Delegate => ((view.run_builtin)(task), (view.known)(task)).0,
            Habit::Decline => DECLINED,
            Habit::StopEarly => STOPPED,
            Habit::StopTheSolve => (api::cp_solver_stop(probe.solver as Handle), STOPPED).1,
            Habit::Fail => (view.fail)(task, c"on purpose".as_ptr()),
            Habit::ReturnZero => 0,
            Habit::ReportNonsense => ((view.report_vertex)(task, view.vertex_count), DONE).1,
        }
    }
}

pub unsafe extern "C" fn destroy_probe(data: Handle) {
    unsafe { &*data.cast::<Probe>() }.destructions.fetch_add(1, SeqCst);
}

pub unsafe extern "C" fn reply(_progress: Handle, reply: Handle) -> i32 {
    reply as i32
}
