//! Tells the caller's callback how far a solve has come, and notices when that is far enough.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::options::{Options, Progress};
use crate::graph::Measure;
use crate::runtime::parallel::lock;

/// Improvements are passed on at once up to this number, and then at most once an interval.
const PROMPT_CALLS: u32 = 64;
const INTERVAL: Duration = Duration::from_millis(20);

/// Stands for no bound.
pub(super) const NO_BOUND: i64 = i64::MAX;

/// The value and the bound in one objective, and the count and its bound if that is another objective.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Standing {
    pub(super) rank: usize,
    pub(super) value: i64,
    pub(super) bound: i64,
    pub(super) counts: Option<(u32, u32)>,
}

struct State {
    now: Standing,
    told: Option<(Standing, Duration)>,
    calls: u32,
}

/// The best value and bound of the whole graph, whichever thread found them.
pub(super) struct Tracker<'a> {
    options: &'a Options,
    measures: &'a [Measure<'a>],
    began: Instant,
    state: Mutex<State>,
    /// Set once the gap limit is met.
    pub(super) is_close: AtomicBool,
}

impl<'a> Tracker<'a> {
    #[inline]
    pub(super) fn new(options: &'a Options, measures: &'a [Measure<'a>], began: Instant) -> Self {
        let now = Standing { rank: 0, value: 0, bound: NO_BOUND, counts: None };
        let state = Mutex::new(State { now, told: None, calls: 0 });
        Self { options, measures, began, state, is_close: AtomicBool::new(false) }
    }

    pub(super) fn update(&self, value: impl Into<i64>, bound: impl Into<i64>) {
        let (value, bound) = (value.into().min(self.options.target.map_or(i64::MAX, i64::from)), bound.into());
        self.pass_on(|now| Standing { value: value.max(now.value), bound: bound.min(now.bound), ..now }, false);
    }

    /// Goes on to another objective.
    pub(super) fn begin(&self, standing: Standing) {
        self.is_close.store(false, Ordering::Relaxed);
        self.pass_on(|_| standing, false);
    }

    /// Passes on the final state, unless the callback has seen it. The answer may lack cycles that there was no room for.
    pub(super) fn finish(&self, standing: Standing) {
        self.pass_on(|_| standing, true);
    }

    #[inline]
    fn pass_on(&self, change: impl FnOnce(Standing) -> Standing, last: bool) {
        if self.options.progress.is_none() && self.options.gap.is_none() {
            return;
        }
        let (mut state, elapsed) = (lock(&self.state), self.began.elapsed());
        let now @ Standing { rank, value, bound, counts } = change(state.now);
        state.now = now;
        self.is_close.fetch_or(self.options.is_close(value, bound), Ordering::Relaxed);
        let Some(callback) = &self.options.progress else { return };
        let due = state
            .told
            .is_none_or(|(told, at)| told != now && (last || state.calls < PROMPT_CALLS || elapsed >= at + INTERVAL));
        if due {
            (state.told, state.calls) = (Some((now, elapsed)), state.calls + 1);
            let (count, upper_bound) = counts.unwrap_or((value as u32, bound.try_into().unwrap_or(u32::MAX)));
            let measure = self.measures[rank];
            let (value, bound) = (measure.shown(value), (bound != NO_BOUND).then(|| measure.shown(bound)));
            if callback(Progress { count, upper_bound, elapsed, objective: rank as u32, value, bound }).is_break() {
                self.options.stop.0.store(true, Ordering::Relaxed);
            }
        }
    }
}
