//! The line on a terminal that shows the count, the bound and the time while a solve runs.

use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cyclepack::{Graph, Progress, Result, Solution, Solver};

/// The time between two repaints. A solve that is over sooner shows nothing.
const INTERVAL: Duration = Duration::from_millis(200);

/// Solves `graph` within what is left of `limit` since `began`, with a progress line if standard
/// error is a terminal.
pub fn solve(solver: &mut Solver, graph: &Graph, began: Instant, limit: Option<Duration>) -> Result<Solution> {
    solver.set_time_limit(limit.map(|limit| limit.saturating_sub(began.elapsed())));
    if !stderr().is_terminal() {
        return solver.solve(graph);
    }
    let latest = Arc::new(Mutex::new(None));
    let heard = Arc::clone(&latest);
    solver.set_progress(move |progress| {
        *heard.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
        ControlFlow::Continue(())
    });
    let solution = thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        // The clock ticks on while nothing improves. Without a thread there is just no line.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            let mut width = 0;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let line = describe(*latest.lock().unwrap_or_else(PoisonError::into_inner), began.elapsed());
                width = width.max(line.len());
                let _ = stderr().write_all(format!("\r{line:width$}").as_bytes());
            }
            if width > 0 {
                // Two more blanks cover the terminal's echo of Ctrl-C.
                let _ = stderr().write_all(format!("\r{:width$}  \r", "").as_bytes());
            }
        });
        solver.solve(graph)
    });
    solver.clear_progress();
    solution
}

fn describe(progress: Option<Progress>, elapsed: Duration) -> String {
    let seconds = elapsed.as_secs_f64();
    match progress {
        Some(now) => format!("count {}, bound {}, {seconds:.1} s", now.count, now.upper_bound),
        None => format!("count 0, no bound yet, {seconds:.1} s"),
    }
}
