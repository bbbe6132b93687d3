//! Calls stages for a strategy: picks the implementation, times it, checks what it reports, posts
//! that to the board, and falls back to the built-in stage.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use super::review::{Refusal, Review};
use super::statistics::SkippedStage;
use super::task::{StageCall, Stages};
use super::{Batch, Entry, Registry, Report, StageKind, Statistics, Task, Verdict};
use crate::error::{Error, Result};
use crate::graph::{Variants, Vertex};
use crate::runtime::parallel::lock;
use crate::runtime::{List, memory};

/// The stages of one solve.
pub(crate) struct Pipeline<'a> {
    chosen: [&'a Entry; StageKind::COUNT],
    defaults: [&'a Entry; StageKind::COUNT],
    has_choices: bool,
    statistics: Mutex<Statistics>,
}

impl<'a> Pipeline<'a> {
    /// `defaults` names the strategy's built-in stage of each kind.
    pub(crate) fn new(registry: &'a Registry, defaults: [&str; StageKind::COUNT]) -> Self {
        let defaults: [&Entry; StageKind::COUNT] = std::array::from_fn(|i| {
            registry.find(StageKind::WITH_SCORE[i], defaults[i]).expect("defaults are built in")
        });
        let chosen = std::array::from_fn(|i| registry.chosen(StageKind::WITH_SCORE[i]).unwrap_or(defaults[i]));
        Self { chosen, defaults, has_choices: registry.has_choices(), statistics: Mutex::default() }
    }

    pub(crate) fn take_statistics(&self) -> Statistics {
        std::mem::take(&mut lock(&self.statistics))
    }

    /// The checked report of a stage that finished, or `None` if the budget ended first.
    fn call(&self, kind: StageKind, task: Task<'_>) -> Result<Option<Report>> {
        // A feedback set or a short cycle is wanted for its own sake, settled or not.
        let budget = if kind.posts_to_board() { task.board.within(&task.budget) } else { task.budget };
        let task = Task { kind, budget, ..task };
        let fallback = (!self.is_default(kind)).then_some(self.defaults[kind as usize]);
        let mut objection = None;
        for entry in std::iter::once(self.chosen[kind as usize]).chain(fallback) {
            let mut report = Report::default();
            if self.consult(entry, &task, &mut report)? == Verdict::Done {
                return Ok(Some(report));
            }
            if budget.expired() {
                return Ok(None);
            }
            objection = report.objection;
        }
        Err(Error::TooLarge(format!(
            "the {kind} stage {:?} cannot handle a part of {} vertices{}; try the auto strategy",
            self.defaults[kind as usize].name,
            task.graph.vertex_count(),
            objection.map(|objection| format!(", as {objection}")).unwrap_or_default()
        )))
    }

    /// Runs a stage, checks its report and posts it.
    fn consult(&self, entry: &Entry, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        let (verdict, delegated) =
            if entry.is_builtin() { (self.run(entry, task, report)?, false) } else { self.visit(entry, task, report)? };
        if verdict == Verdict::Declined {
            return Ok(verdict);
        }
        let review = Review { entry, task, delegated, statistics: &self.statistics };
        let fault = match review.accept(report, verdict == Verdict::Done) {
            Ok(()) => return Ok(verdict),
            Err(Refusal::Interrupted) => return Ok(Verdict::Stopped),
            Err(Refusal::Fault(fault)) => format!("the {} stage {:?} {fault}", task.kind, entry.name),
            Err(Refusal::Contradiction(error)) => return Err(error),
        };
        Err(if entry.is_builtin() { Error::Internal(fault) } else { Error::Stage(fault) })
    }

    /// Runs a registered stage, once no other is running. Also says whether it ran the built-in stage.
    fn visit(&self, entry: &Entry, task: &Task<'_>, report: &mut Report) -> Result<(Verdict, bool)> {
        let (outer, inner) = (task.visit.map_or(&*entry.gate, |visit| visit.gate), Mutex::new(()));
        let held = (!entry.stage.is_concurrent()).then(|| lock(outer));
        // The budget may have ended while this waited.
        if task.budget.expired() {
            return Ok((Verdict::Stopped, false));
        }
        let visit = StageCall { gate: if held.is_some() { &inner } else { outer }, delegated: AtomicBool::new(false) };
        let verdict = self.run(entry, &Task { visit: Some(&visit), ..*task }, report)?;
        Ok((verdict, visit.delegated.load(Ordering::Relaxed)))
    }

    fn run(&self, entry: &Entry, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        let began = Instant::now();
        let ending = memory::guard(|| entry.stage.run(task, report));
        lock(&self.statistics).record_calls(task.kind, &entry.name, 1, began.elapsed());
        match ending {
            Err(_) | Ok(Err(Error::OutOfMemory)) => memory::exhausted(),
            // Settling the board ends the budget of a built-in search, which has then done its job.
            Ok(Ok(Verdict::Stopped) | Err(Error::Interrupted))
                if entry.is_builtin() && task.kind.posts_to_board() && task.board.is_settled() =>
            {
                Ok(Verdict::Done)
            }
            Ok(Err(Error::Interrupted)) => Ok(Verdict::Stopped),
            Ok(Err(error)) if !entry.is_builtin() => {
                Err(Error::Stage(format!("the {} stage {:?} failed: {error}", task.kind, entry.name)))
            }
            Ok(ending) => ending,
        }
    }
}

impl Stages for Pipeline<'_> {
    fn is_default(&self, kind: StageKind) -> bool {
        std::ptr::eq(self.chosen[kind as usize], self.defaults[kind as usize])
    }

    fn has_choices(&self) -> bool {
        self.has_choices
    }

    fn admits(&self, kind: StageKind, variants: Variants) -> bool {
        let unhandled = variants.without(self.chosen[kind as usize].stage.variants());
        if unhandled != Variants::PLAIN && !self.is_default(kind) {
            self.skip(kind, unhandled);
        }
        unhandled == Variants::PLAIN && !self.is_default(kind)
    }

    fn skip(&self, kind: StageKind, unhandled: Variants) {
        self.statistics().record_skipped(SkippedStage {
            kind,
            name: self.chosen[kind as usize].name.clone(),
            unhandled,
        });
    }

    fn is_on_kernel(&self, kind: StageKind) -> bool {
        self.chosen[kind as usize].stage.is_on_kernel()
    }

    fn score(&self, task: Task<'_>, batch: Batch) -> Result<Batch> {
        let (entry, count) = (self.chosen[StageKind::Score as usize], batch.len());
        let mut report = Report { batch, ..Report::default() };
        let fault = match self.visit(entry, &Task { kind: StageKind::Score, ..task }, &mut report)?.0 {
            _ if report.batch.len() != count => "took its batch away",
            Verdict::Done => return Ok(report.batch),
            Verdict::Stopped => task.budget.check().map(|()| "stopped, though the solve was not ending")?,
            Verdict::Declined => "declined, but nothing else knows its scores",
        };
        Err(Error::Stage(format!("the score stage {:?} {fault}", entry.name)))
    }

    fn feedback_set(&self, task: Task<'_>) -> Result<Option<List<Vertex>>> {
        let report = self.call(StageKind::FeedbackSet, task)?;
        Ok(report.filter(|report| !task.is_reached_by(&report.cycles)).map(|report| report.feedback_set))
    }

    fn short_cycle(&self, task: Task<'_>) -> Result<Option<List<Vertex>>> {
        let report = self.call(StageKind::ShortCycle, task)?.ok_or(Error::Interrupted)?;
        Ok(report.cycles.get(0).map(List::from))
    }

    fn improve(&self, kind: StageKind, task: Task<'_>) -> Result<()> {
        self.call(kind, task).map(drop)
    }

    fn run_default(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        task.visit.inspect(|visit| visit.delegated.store(true, Ordering::Relaxed));
        if task.kind == StageKind::Score {
            // A batch comes with the sums over its edges.
            return Ok(Verdict::Done);
        }
        let mut fresh = Report::default();
        let verdict = memory::guard(|| self.consult(self.defaults[task.kind as usize], task, &mut fresh))??;
        if !task.kind.posts_to_board() {
            (report.cycles, report.feedback_set) = (fresh.cycles, fresh.feedback_set);
        }
        Ok(verdict)
    }

    fn record_default(&self, kind: StageKind, calls: u64, time: Duration) {
        self.statistics().record_calls(kind, &self.defaults[kind as usize].name, calls, time);
    }

    fn statistics(&self) -> MutexGuard<'_, Statistics> {
        lock(&self.statistics)
    }
}
