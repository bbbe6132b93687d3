//! The options of a solve, its stages and its stop flag.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::{Strategy, builtins};
use crate::graph::{Constraints, Decimal, Objective, Packing};
use crate::runtime::memory::{self, Meter};
use crate::runtime::{Budget, Switches};
use crate::stage::{Registry, Settings};

/// The state of a running solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The number of cycles in the best packing so far. With other objectives it is brought up to date only as each begins,
    /// and at the end.
    pub count: u32,
    /// The best bound so far.
    pub upper_bound: u32,
    /// The time since the solve began.
    pub elapsed: Duration,
    /// The objective that is being worked on, counted from 0. The earlier ones have met their bounds.
    pub objective: u32,
    /// The value of the best packing in it.
    pub value: Decimal,
    /// Its bound, once there is one.
    pub bound: Option<Decimal>,
}

pub(super) type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

#[derive(Clone)]
pub(super) struct Options {
    pub(super) target: Option<u32>,
    pub(super) constraints: Constraints,
    pub(super) objectives: Vec<Objective>,
    pub(super) strategy: Strategy,
    pub(super) time_limit: Option<Duration>,
    pub(super) memory_limit: Option<usize>,
    pub(super) work_limit: Option<u64>,
    pub(super) gap: Option<f64>,
    pub(super) start: Option<Arc<Packing>>,
    pub(super) drops_broken: bool,
    pub(super) cutoff: Option<i64>,
    pub(super) certify: bool,
    pub(super) fractional: bool,
    pub(super) settings: Settings,
    pub(super) switches: Switches,
    pub(super) registry: Registry,
    pub(super) progress: Option<Arc<Callback>>,
    pub(super) cancel: Option<Arc<AtomicBool>>,
    pub(super) stop: OwnFlag,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            target: None,
            constraints: Constraints::default(),
            objectives: Vec::new(),
            strategy: Strategy::Auto,
            time_limit: None,
            memory_limit: None,
            work_limit: None,
            gap: None,
            start: None,
            drops_broken: false,
            cutoff: None,
            certify: false,
            fractional: false,
            settings: Settings::DEFAULT,
            switches: Switches::DEFAULT,
            registry: Registry::new(builtins::all),
            progress: None,
            cancel: None,
            stop: OwnFlag::default(),
        }
    }
}

impl Options {
    /// Whether the caller has chosen no strategy and no stage, so that a shortcut skips nobody's choice.
    pub(super) fn allows_shortcuts(&self) -> bool {
        self.strategy == Strategy::Auto && !self.registry.has_choices()
    }

    /// When the time limit ends, for a solve that `began` then.
    #[inline]
    pub(super) fn finish_by(&self, began: Instant) -> Option<Instant> {
        self.time_limit.and_then(|limit| began.checked_add(limit))
    }

    /// Clears the stop flag and runs `work` under this solver's limits. Also returns the units that it has spent.
    pub(super) fn limited<T>(&self, began: Instant, work: impl FnOnce(&Budget<'_>) -> T) -> (T, u64) {
        self.stop.0.store(false, Ordering::Relaxed);
        let (budget, spent) =
            (Budget::new(self.finish_by(began), &self.stop.0, self.cancel.as_deref()), AtomicU64::new(0));
        let budget = budget.with_switches(&self.switches).counting(&spent, self.work_limit);
        (memory::metered(self.memory_limit.map(Meter::new), || work(&budget)), spent.into_inner())
    }

    /// Whether the gap limit is met.
    pub(super) fn is_close(&self, value: i64, bound: i64) -> bool {
        // For a cost, the best so far is the larger number.
        let is_within = |gap: f64| match (value as f64, bound as f64) {
            (value, bound) if value >= 0.0 => value >= (1.0 - gap) * bound,
            (value, bound) => bound <= (1.0 - gap) * value,
        };
        bound != i64::MAX && self.gap.is_some_and(is_within)
    }
}

/// A flag that clones do not share.
#[derive(Default)]
pub(super) struct OwnFlag(pub(super) Arc<AtomicBool>);

impl Clone for OwnFlag {
    fn clone(&self) -> Self {
        Self::default()
    }
}
