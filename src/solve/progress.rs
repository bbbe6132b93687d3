//! Tells the caller's callback how far a solve has come, and notices when that is far enough.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::options::{Options, Progress};
use crate::graph::Decimal;
use crate::runtime::parallel::lock;

/// Improvements are passed on at once up to this number, and then at most once an interval.
const PROMPT_CALLS: u32 = 64;
const INTERVAL: Duration = Duration::from_millis(20);

struct State {
    now: Progress,
    told: Option<Progress>,
    calls: u32,
}

/// The best count and bound of the whole graph, whichever thread found them.
pub(super) struct Tracker<'a> {
    options: &'a Options,
    began: Instant,
    state: Mutex<State>,
    /// Set once the gap limit is met.
    pub(super) is_close: AtomicBool,
}

impl<'a> Tracker<'a> {
    #[inline]
    pub(super) fn new(options: &'a Options, began: Instant) -> Self {
        let now = Progress {
            count: 0,
            upper_bound: u32::MAX,
            elapsed: Duration::ZERO,
            objective: 0,
            value: Decimal::default(),
            bound: None,
        };
        Self {
            options,
            began,
            state: Mutex::new(State { now, told: None, calls: 0 }),
            is_close: AtomicBool::new(false),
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
        if self.options.progress.is_none() && self.options.gap.is_none() {
            return;
        }
        let mut state = lock(&self.state);
        let now = Progress {
            // The answer may lack cycles that there was no room for.
            count: if last { count } else { count.max(state.now.count).min(self.options.target.unwrap_or(u32::MAX)) },
            upper_bound: upper_bound.min(state.now.upper_bound),
            elapsed: self.began.elapsed(),
            objective: 0,
            value: Decimal::new(count.into(), 0),
            bound: Some(Decimal::new(upper_bound.into(), 0)),
        };
        state.now = now;
        self.is_close.fetch_or(self.options.is_close(now.count, now.upper_bound), Ordering::Relaxed);
        let Some(callback) = &self.options.progress else { return };
        let due = state.told.is_none_or(|told| {
            let news = (told.count, told.upper_bound) != (now.count, now.upper_bound);
            news && (last || state.calls < PROMPT_CALLS || now.elapsed >= told.elapsed + INTERVAL)
        });
        if due {
            (state.told, state.calls) = (Some(now), state.calls + 1);
            if callback(now).is_break() {
                self.options.stop.0.store(true, Ordering::Relaxed);
            }
        }
    }
}
