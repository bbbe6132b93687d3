//! Tells the caller's callback how far a solve has come, and notices when that is far enough.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::runtime::parallel::lock;

/// The state of a running solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The size of the best packing so far.
    pub count: u32,
    /// The best bound so far.
    pub upper_bound: u32,
    /// The time since the solve began.
    pub elapsed: Duration,
}

pub(super) type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// Improvements are passed on at once up to this number, and then at most once an interval.
const PROMPT_CALLS: u32 = 64;
const INTERVAL: Duration = Duration::from_millis(20);

struct State {
    now: Progress,
    told: Option<Progress>,
    calls: u32,
}

/// Whether a count and a bound are good enough.
pub(super) type Goal<'a> = &'a (dyn Fn(u32, u32) -> bool + Sync);

/// The best count and bound of the whole graph, whichever thread found them.
pub(super) struct Tally<'a> {
    callback: Option<&'a Callback>,
    began: Instant,
    stop: &'a AtomicBool,
    state: Mutex<State>,
    goal: Option<Goal<'a>>,
    /// Set once the goal is met.
    pub(super) is_enough: AtomicBool,
}

impl<'a> Tally<'a> {
    pub(super) fn new(
        callback: Option<&'a Callback>,
        goal: Option<Goal<'a>>,
        began: Instant,
        stop: &'a AtomicBool,
    ) -> Self {
        let now = Progress { count: 0, upper_bound: u32::MAX, elapsed: Duration::ZERO };
        Self {
            callback,
            began,
            stop,
            state: Mutex::new(State { now, told: None, calls: 0 }),
            goal,
            is_enough: AtomicBool::new(false),
        }
    }

    pub(super) fn update(&self, count: u32, upper_bound: u32) {
        self.pass_on(count, upper_bound, false);
    }

    /// Passes on the final state, unless the callback has seen it.
    pub(super) fn finish(&self, count: u32, upper_bound: u32) {
        self.pass_on(count, upper_bound, true);
    }

    fn pass_on(&self, count: u32, upper_bound: u32, last: bool) {
        if self.callback.is_none() && self.goal.is_none() {
            return;
        }
        let mut state = lock(&self.state);
        let now = Progress {
            count: count.max(state.now.count),
            upper_bound: upper_bound.min(state.now.upper_bound),
            elapsed: self.began.elapsed(),
        };
        state.now = now;
        self.is_enough.fetch_or(self.goal.is_some_and(|goal| goal(now.count, now.upper_bound)), Ordering::Relaxed);
        let Some(callback) = self.callback else { return };
        let due = state.told.is_none_or(|told| {
            let news = (told.count, told.upper_bound) != (now.count, now.upper_bound);
            news && (last || state.calls < PROMPT_CALLS || now.elapsed >= told.elapsed + INTERVAL)
        });
        if due {
            (state.told, state.calls) = (Some(now), state.calls + 1);
            if callback(now).is_break() {
                self.stop.store(true, Ordering::Relaxed);
            }
        }
    }
}
