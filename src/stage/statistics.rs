//! What a solve did: calls and time for each stage, named counters, and whom it trusted.

use std::sync::Arc;
use std::time::Duration;

use super::StageKind;
use crate::error::Error;

/// The work of one stage in one solve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StageStatistics {
    kind: StageKind,
    name: Arc<str>,
    calls: u64,
    time: Duration,
}

impl StageStatistics {
    /// The place that the stage fills.
    pub fn kind(&self) -> StageKind {
        self.kind
    }

    /// The name of the stage.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How often it was called, declined calls included.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// The time in those calls, summed over threads.
    pub fn time(&self) -> Duration {
        self.time
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Statistics {
    pub(crate) stages: Vec<StageStatistics>,
    pub(crate) counters: Vec<(&'static str, u64)>,
    /// Registered stages whose word for a bound was taken.
    pub(crate) trusted: Vec<Arc<str>>,
}

impl Statistics {
    pub(crate) fn record_call(&mut self, kind: StageKind, name: &Arc<str>, time: Duration) {
        match self.stages.iter_mut().find(|stage| stage.kind == kind && stage.name == *name) {
            Some(stage) => (stage.calls, stage.time) = (stage.calls + 1, stage.time + time),
            None => self.stages.push(StageStatistics { kind, name: name.clone(), calls: 1, time }),
        }
    }

    /// The error for a packing above the bound: the fault of a trusted stage, if there is one.
    pub(crate) fn contradiction(&self, count: u32, bound: u32) -> Error {
        let fault = format!("a packing of size {count} contradicts the bound {bound}");
        match self.trusted.iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(" or ") {
            names if names.is_empty() => Error::Internal(fault),
            names => Error::Stage(format!("{fault}, which rests on the stage {names}")),
        }
    }

    pub(crate) fn counter(&mut self, name: &'static str) -> &mut u64 {
        let index = self.counters.iter().position(|&(other, _)| other == name).unwrap_or_else(|| {
            self.counters.push((name, 0));
            self.counters.len() - 1
        });
        &mut self.counters[index].1
    }
}
