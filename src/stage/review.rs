//! Holds a stage to the promise of its kind, and posts what passes to the board.
//!
//! Cycles and feedback sets are checked, so they count whichever stage reports them. A bound is
//! only compared with what is known, and the statistics remember whose word it was.

use std::sync::Mutex;

use super::{Entry, Report, StageKind, Statistics, Task, check};
use crate::error::Error;
use crate::graph::Variants;
use crate::runtime::Interrupted;
use crate::runtime::parallel::lock;
use crate::verify;

const SILENCE: &str = "returned success and reported nothing";

/// Why a report was not accepted in full.
pub(super) enum Refusal {
    /// The end of a sentence that starts with the name of the stage.
    Fault(String),
    /// This stage found a packing above the bound that a registered one gave before.
    Contradiction(Error),
    Interrupted,
}

impl From<String> for Refusal {
    fn from(fault: String) -> Self {
        Self::Fault(fault)
    }
}

impl From<Interrupted> for Refusal {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// One call of a stage that has returned.
pub(super) struct Review<'a> {
    pub(super) entry: &'a Entry,
    pub(super) task: &'a Task<'a>,
    /// Whether it ran the built-in stage, whose results are on the board and not in the report.
    pub(super) delegated: bool,
    pub(super) statistics: &'a Mutex<Statistics>,
}

impl Review<'_> {
    /// Checks `report` and posts it. Unless the stage is `done`, it may fall short of its promise.
    pub(super) fn accept(&self, report: &mut Report, done: bool) -> Result<(), Refusal> {
        let unpacked = |fault: Error| format!("reported something that is not a packing: {fault}");
        let mut routes = None;
        if let Some(view) = self.task.view {
            routes = Some(view.excerpt.take_in(view.network, &report.cycles).map_err(unpacked)?);
            check::in_range(view.network, &report.feedback_set)?;
        } else if let Some(problem) = self.task.problem {
            verify::edges_of(problem, &report.cycles, &|v| v.to_string()).map_err(unpacked)?;
        } else if self.is_checked() {
            check::packing(self.task.graph, &report.cycles)?;
            check::in_range(self.task.graph, &report.feedback_set)?;
        }
        self.refuse_the_unasked(report)?;
        if self.task.kind == StageKind::ShortCycle {
            return self.accept_short_cycle(report, done);
        }
        match routes.and_then(|routes| Some((self.task.network().value_of(&routes)?, routes))) {
            Some((value, routes)) => _ = self.task.board.post(value, routes),
            None if self.task.view.is_none() => _ = self.task.board.offer(&report.cycles),
            None => {}
        }
        let of_count = report.upper_bound.filter(|_| self.task.objective_count() == 0).map(i64::from);
        if let Some(bound) = of_count.into_iter().chain(report.value_bound).min() {
            self.accept_bound(bound)?;
        }
        let offers_set = self.task.kind == StageKind::FeedbackSet || !report.feedback_set.is_empty();
        if done && offers_set && !self.task.is_reached_by(&report.cycles) {
            self.accept_feedback_set(report)?;
        }
        self.compare_bounds()?;
        if done { Ok(self.hold_to_promise(report)?) } else { Ok(()) }
    }

    fn refuse_the_unasked(&self, report: &Report) -> Result<(), String> {
        let has_values = self.task.objective_count() > 0;
        let fault = if !report.feedback_set.is_empty() && self.task.problem.is_some() {
            "a feedback set, which only the plain problem takes, or a stage on the kernel"
        } else if has_values
            && (!report.feedback_set.is_empty() || report.upper_bound.is_some_and(|own| own < u32::MAX))
        {
            "a bound on the number of cycles, where one on the value is wanted"
        } else if !has_values && report.cycles.chains().len() > 0 {
            "a chain, where only cycles count"
        } else {
            return Ok(());
        };
        Err(format!("reported {fault}"))
    }

    fn is_plain(&self) -> bool {
        self.task.variants() == Variants::PLAIN
    }

    /// The checker sees every packing of the built-in stages at the end, and tests see them here.
    fn is_checked(&self) -> bool {
        !self.entry.is_builtin() || cfg!(debug_assertions)
    }

    fn has_cycle(&self) -> Result<bool, Interrupted> {
        Ok(check::feedback_set_within(self.task.graph, &[], &self.task.budget)?.is_err())
    }

    fn accept_short_cycle(&self, report: &Report, done: bool) -> Result<(), Refusal> {
        // A stage may pass on all that it was told is known.
        let has_own_set = !report.feedback_set.is_empty() && report.feedback_set[..] != *self.task.feedback_set;
        if report.upper_bound.is_some() || report.value_bound.is_some() || has_own_set {
            return Err("reported a bound or a feedback set, where only a cycle is wanted".to_owned().into());
        }
        if done && self.is_checked() && report.cycles.is_empty() && self.has_cycle()? {
            return Err(format!("{SILENCE}, but the graph has a cycle").into());
        }
        Ok(())
    }

    fn accept_bound(&self, bound: i64) -> Result<(), Refusal> {
        let known = self.task.board.value();
        if bound < known {
            let measure = if self.task.objective_count() == 0 { "size" } else { "value" };
            return Err(format!("reported the bound {bound}, but a packing of {measure} {known} is known").into());
        }
        if bound == 0 && self.is_checked() && self.is_plain() && self.has_cycle()? {
            return Err("reported the bound 0, but the graph has a cycle".to_owned().into());
        }
        // The name goes first, so that whoever sees the bound can tell whose it is.
        if bound < self.task.board.bound() && !self.entry.is_builtin() {
            lock(self.statistics).record_trusted(&self.entry.name);
        }
        self.task.board.prove(bound);
        Ok(())
    }

    fn accept_feedback_set(&self, report: &mut Report) -> Result<(), Refusal> {
        if self.is_checked() {
            let verdict = check::feedback_set_of_network(self.task.network(), &report.feedback_set, &self.task.budget)?;
            verdict.map_err(|fault| match (report.feedback_set.is_empty(), is_silent(report)) {
                (_, true) => format!("{SILENCE}, but the graph has a cycle"),
                (true, _) => "returned success and reported neither a feedback set nor the target of cycles".into(),
                _ => fault,
            })?;
        }
        report.feedback_set.sort_unstable();
        report.feedback_set.dedup();
        self.task.board.prove(report.feedback_set.len() as u32);
        Ok(())
    }

    fn compare_bounds(&self) -> Result<(), Refusal> {
        let (count, bound) = (self.task.board.value(), self.task.board.bound());
        if count <= bound {
            return Ok(());
        }
        Err(Refusal::Contradiction(lock(self.statistics).contradiction(count, bound)))
    }

    fn hold_to_promise(&self, report: &Report) -> Result<(), String> {
        let (board, excused) = (self.task.board, self.delegated || self.entry.is_builtin());
        let fault = match self.task.kind {
            // The graph of a variant may have no cycle that counts.
            StageKind::Heuristic if !excused && report.cycles.is_empty() && self.is_plain() => {
                "reported no cycle".into()
            }
            StageKind::Bound if !excused && !has_bound(report) => "reported no bound".into(),
            StageKind::Exact if !board.is_settled() => format!(
                "left the {} between {} and {}; it must report a bound, or say that it stopped",
                if self.task.objective_count() == 0 { "count" } else { "value" },
                board.value(),
                board.bound()
            ),
            _ => return Ok(()),
        };
        Err(if is_silent(report) && !excused { SILENCE.into() } else { format!("returned success and {fault}") })
    }
}

fn is_silent(report: &Report) -> bool {
    report.cycles.routes().next().is_none() && !has_bound(report)
}

fn has_bound(report: &Report) -> bool {
    report.upper_bound.is_some() || report.value_bound.is_some() || !report.feedback_set.is_empty()
}
