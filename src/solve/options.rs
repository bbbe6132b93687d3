//! The options of a solve, its stages and its stop flag.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::progress::Callback;
use super::{Strategy, builtins};
use crate::graph::{Constraints, Packing};
use crate::stage::{Registry, Settings};

#[derive(Clone)]
pub(super) struct Options {
    pub(super) target: Option<u32>,
    pub(super) constraints: Constraints,
    pub(super) strategy: Strategy,
    pub(super) time_limit: Option<Duration>,
    pub(super) memory_limit: Option<usize>,
    pub(super) work_limit: Option<u64>,
    pub(super) gap: Option<f64>,
    pub(super) start: Option<Arc<Packing>>,
    pub(super) drops_broken: bool,
    pub(super) certify: bool,
    pub(super) settings: Settings,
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
            strategy: Strategy::Auto,
            time_limit: None,
            memory_limit: None,
            work_limit: None,
            gap: None,
            start: None,
            drops_broken: false,
            certify: false,
            settings: Settings::DEFAULT,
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

    /// Whether the gap limit is met.
    pub(super) fn is_close(&self, count: u32, bound: u32) -> bool {
        self.gap.is_some_and(|gap| bound != u32::MAX && f64::from(count) >= (1.0 - gap) * f64::from(bound))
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
