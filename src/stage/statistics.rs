//! What a solve did: calls and time for each stage, the work and gains of each search method,
//! named counters, and whom it trusted.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::kind::StageKind;
use crate::error::Error;
use crate::graph::Variants;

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

/// The work of one method of the built-in search in one solve, over all components and threads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MethodStatistics {
    pub(crate) name: &'static str,
    pub(crate) turns: u64,
    pub(crate) work: u64,
    pub(crate) time: Duration,
    pub(crate) cycles_gained: u64,
    pub(crate) bound_lowered: u64,
}

impl MethodStatistics {
    /// The name of the method, such as `annealing`. Later versions may have other methods.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// How often it was resumed.
    pub fn turns(&self) -> u64 {
        self.turns
    }

    /// Its units of work. A unit is about one edge visited, and takes a few nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The time in its turns.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// By how much it raised the count.
    pub fn cycles_gained(&self) -> u64 {
        self.cycles_gained
    }

    /// By how much it lowered the upper bound.
    pub fn bound_lowered(&self) -> u64 {
        self.bound_lowered
    }
}

/// Named figures, in the order of their first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counters(pub(crate) Vec<(&'static str, u64)>);

impl Counters {
    pub(crate) fn entry(&mut self, name: &'static str) -> &mut u64 {
        let index = self.0.iter().position(|&(other, _)| other == name).unwrap_or_else(|| {
            self.0.push((name, 0));
            self.0.len() - 1
        });
        &mut self.0[index].1
    }

    pub(crate) fn add(&mut self, name: &'static str, amount: u64) {
        *self.entry(name) += amount;
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        other.0.iter().for_each(|&(name, amount)| self.add(name, amount));
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Statistics {
    pub(crate) stages: Vec<StageStatistics>,
    pub(crate) methods: Vec<MethodStatistics>,
    pub(crate) counters: Counters,
    /// Registered stages whose word for a bound was taken.
    pub(crate) trusted: Vec<Arc<str>>,
    pub(crate) skipped: Vec<SkippedStage>,
    pub(crate) shortfall: Option<Shortfall>,
}

/// A limit that the answer or a part of the graph was too large for.
#[derive(Clone, Debug)]
pub(crate) struct Shortfall {
    /// Otherwise it was one of time, or a stop.
    pub(crate) is_of_memory: bool,
    /// What was too large, for the user.
    pub(crate) reason: String,
}

/// A stage that the caller chose, but that was not called because it does not handle the problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SkippedStage {
    /// The place that it would have filled.
    pub kind: StageKind,
    /// Its name.
    pub name: Arc<str>,
    /// The variants of the problem that it does not handle.
    pub unhandled: Variants,
}

/// A sentence that says so.
impl fmt::Display for SkippedStage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, name, unhandled } = self;
        write!(
            formatter,
            "the {kind} stage {name:?} does not handle {unhandled}, so the built-in search ran without it"
        )
    }
}

impl Statistics {
    pub(crate) fn record_calls(&mut self, kind: StageKind, name: &Arc<str>, calls: u64, time: Duration) {
        match self.stages.iter_mut().find(|stage| stage.kind == kind && stage.name == *name) {
            Some(stage) => (stage.calls, stage.time) = (stage.calls + calls, stage.time + time),
            None => self.stages.push(StageStatistics { kind, name: name.clone(), calls, time }),
        }
    }

    pub(crate) fn record_turns(&mut self, new: &MethodStatistics) {
        let Some(method) = self.methods.iter_mut().find(|method| method.name == new.name) else {
            return self.methods.push(new.clone());
        };
        method.turns += new.turns;
        method.work += new.work;
        method.time += new.time;
        method.cycles_gained += new.cycles_gained;
        method.bound_lowered += new.bound_lowered;
    }

    /// The time in the turns of all methods.
    pub(crate) fn search_time(&self) -> Duration {
        self.methods.iter().map(|method| method.time).sum()
    }

    /// Adds the methods and counters of `other`.
    pub(crate) fn absorb_search(&mut self, other: &Self) {
        other.methods.iter().for_each(|method| self.record_turns(method));
        self.counters.absorb(&other.counters);
    }

    /// Adds what a later pass has recorded.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.absorb_search(&other);
        other.stages.iter().for_each(|stage| self.record_calls(stage.kind, &stage.name, stage.calls, stage.time));
        other.skipped.into_iter().for_each(|stage| self.record_skipped(stage));
        other.trusted.iter().for_each(|name| self.record_trusted(name));
    }

    pub(crate) fn record_skipped(&mut self, new: SkippedStage) {
        match self.skipped.iter_mut().find(|stage| stage.kind == new.kind) {
            Some(stage) => stage.unhandled = stage.unhandled | new.unhandled,
            None => self.skipped.push(new),
        }
    }

    pub(crate) fn record_trusted(&mut self, name: &Arc<str>) {
        if !self.trusted.contains(name) {
            self.trusted.push(name.clone());
        }
    }

    /// The error for a packing above the bound: the fault of a trusted stage, if there is one.
    pub(crate) fn contradiction(&self, value: i64, bound: i64) -> Error {
        let fault = format!("a packing that reaches {value} contradicts the bound {bound}");
        match self.trusted.iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(" or ") {
            names if names.is_empty() => Error::Internal(fault),
            names => Error::Stage(format!("{fault}, which rests on the stage {names}")),
        }
    }
}
