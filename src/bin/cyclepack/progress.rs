//! The line on a terminal that shows the count or value, the bound and the time while a solve runs.

use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cyclepack::io::printable;
use cyclepack::{Graph, Objective, Progress, Result, Solution, Solver};

/// The time between two repaints. A solve that is over sooner shows nothing.
const INTERVAL: Duration = Duration::from_millis(200);

/// Solves `graph` within what is left of `limit` since `began`, with a progress line if standard
/// error is a terminal.
pub fn solve(solver: &mut Solver, graph: &Graph, began: Instant, limit: Option<Duration>) -> Result<Solution> {
    solver.set_time_limit(limit.map(|limit| limit.saturating_sub(began.elapsed())));
    if !stderr().is_terminal() {
        return solver.solve(graph);
    }
    let objectives = if solver.objectives().is_empty() { graph.objectives() } else { solver.objectives() }.to_vec();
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
                let line =
                    describe(&objectives, *latest.lock().unwrap_or_else(PoisonError::into_inner), began.elapsed());
                width = width.max(line.chars().count());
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

fn describe(objectives: &[Objective], progress: Option<Progress>, elapsed: Duration) -> String {
    let seconds = elapsed.as_secs_f64();
    let name = |index: u32| objectives.get(index as usize).map_or("count".into(), |own| printable(own.name()));
    match progress {
        Some(now) if objectives.is_empty() => format!("count {}, bound {}, {seconds:.1} s", now.count, now.upper_bound),
        Some(Progress { objective, value, bound, .. }) => {
            let bound = bound.map_or("no bound yet".into(), |bound| format!("bound {bound}"));
            format!("{} {value}, {bound}, {seconds:.1} s", name(objective))
        }
        None => format!("{} 0, no bound yet, {seconds:.1} s", name(0)),
    }
}
