//! Calls stages for a strategy: picks the implementation, times it, checks what it reports, posts
//! that to the board, and falls back to the built-in stage.

use std::sync::Mutex;
use std::time::Instant;

use super::{Entry, Registry, Report, StageKind, Statistics, Task, Verdict, check};
use crate::error::{Error, Result};
use crate::graph::Vertex;
use crate::runtime::parallel::lock;
use crate::runtime::{List, memory};

/// The stages of one solve.
pub(crate) struct Pipeline<'a> {
    chosen: [&'a Entry; StageKind::COUNT],
    defaults: [&'a Entry; StageKind::COUNT],
    statistics: Mutex<Statistics>,
}

impl<'a> Pipeline<'a> {
    /// `defaults` names the strategy's built-in stage of each kind.
    pub(crate) fn new(registry: &'a Registry, defaults: [&str; StageKind::COUNT]) -> Self {
        let defaults: [&Entry; StageKind::COUNT] =
            std::array::from_fn(|i| registry.find(StageKind::ALL[i], defaults[i]).expect("defaults are built in"));
        let chosen = std::array::from_fn(|i| registry.chosen(StageKind::ALL[i]).unwrap_or(defaults[i]));
        Self { chosen, defaults, statistics: Mutex::default() }
    }

    /// Whether the strategy's own stage fills `kind`, so that a shortcut skips nobody's choice.
    pub(crate) fn is_default(&self, kind: StageKind) -> bool {
        std::ptr::eq(self.chosen[kind as usize], self.defaults[kind as usize])
    }

    /// Calls the `fvs` stage. Returns the set, whose size is posted as a bound, or `None` if the
    /// stage posted the target number of cycles instead or the budget ended.
    pub(crate) fn feedback_set(&self, task: Task<'_>) -> Result<Option<List<Vertex>>> {
        let report = self.call(StageKind::FeedbackSet, task)?;
        Ok(report.filter(|report| !reaches_target(&task, report)).map(|report| report.feedback_set))
    }

    /// Calls the `short-cycle` stage. Returns `None` for a forest.
    pub(crate) fn short_cycle(&self, task: Task<'_>) -> Result<Option<List<Vertex>>> {
        let report = self.call(StageKind::ShortCycle, task)?.ok_or(Error::Interrupted)?;
        Ok(report.cycles.get(0).map(List::from))
    }

    /// Calls the `heuristic`, `bound` or `exact` stage, whose results go to the board.
    pub(crate) fn improve(&self, kind: StageKind, task: Task<'_>) -> Result<()> {
        self.call(kind, task).map(drop)
    }

    /// Adds to a named counter of the statistics.
    pub(crate) fn count(&self, name: &'static str, amount: u64) {
        *lock(&self.statistics).counter(name) += amount;
    }

    /// Sets a named counter of the statistics.
    pub(crate) fn record(&self, name: &'static str, value: u64) {
        *lock(&self.statistics).counter(name) = value;
    }

    pub(crate) fn take_statistics(&self) -> Statistics {
        std::mem::take(&mut lock(&self.statistics))
    }

    /// The checked report of a stage that finished, or `None` if the budget ended first.
    fn call(&self, kind: StageKind, task: Task<'_>) -> Result<Option<Report>> {
        // A feedback set or a short cycle is wanted for its own sake, settled or not.
        let wanted_anyway = matches!(kind, StageKind::FeedbackSet | StageKind::ShortCycle);
        let budget = if wanted_anyway { task.budget } else { task.board.within(&task.budget) };
        let task = Task { kind, budget, ..task };
        for entry in [self.chosen[kind as usize], self.defaults[kind as usize]] {
            let (mut report, before) = (Report::default(), self.default_calls(kind));
            let verdict = self.run(entry, &task, &mut report)?;
            if verdict != Verdict::Declined {
                let delegated = self.default_calls(kind) > before;
                self.accept(entry, &task, &mut report, verdict == Verdict::Done, delegated).map_err(|fault| {
                    let message = format!("the {kind} stage {:?} {fault}", entry.name);
                    if entry.is_builtin() { Error::Internal(message) } else { Error::Stage(message) }
                })?;
            }
            if verdict == Verdict::Done {
                return Ok(Some(report));
            }
            if budget.expired() {
                return Ok(None);
            }
        }
        Err(Error::TooLarge(format!(
            "the {kind} stage {:?} cannot handle a part of {} vertices; try the auto strategy",
            self.defaults[kind as usize].name,
            task.graph.vertex_count()
        )))
    }

    fn default_calls(&self, kind: StageKind) -> u64 {
        let name = &*self.defaults[kind as usize].name;
        let statistics = lock(&self.statistics);
        statistics
            .stages
            .iter()
            .find(|stage| stage.kind() == kind && stage.name() == name)
            .map_or(0, |stage| stage.calls())
    }

    pub(super) fn run_default(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        let mut fresh = Report::default();
        let verdict = memory::guard(|| self.run(self.defaults[task.kind as usize], task, &mut fresh))??;
        if matches!(task.kind, StageKind::FeedbackSet | StageKind::ShortCycle) {
            (report.cycles, report.feedback_set) = (fresh.cycles, fresh.feedback_set);
        }
        Ok(verdict)
    }

    fn run(&self, entry: &Entry, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        let _turn = (!entry.stage.is_concurrent()).then(|| lock(&entry.turn));
        let began = Instant::now();
        let ending = memory::guard(|| entry.stage.run(task, report));
        lock(&self.statistics).record_call(task.kind, &entry.name, began.elapsed());
        match ending {
            Err(_) | Ok(Err(Error::OutOfMemory)) => memory::exhausted(),
            Ok(Err(Error::Interrupted)) => Ok(Verdict::Stopped),
            Ok(Err(error)) if !entry.is_builtin() => {
                Err(Error::Stage(format!("the {} stage {:?} failed: {error}", task.kind, entry.name)))
            }
            Ok(ending) => ending,
        }
    }

    /// Checks `report` and posts it. `delegated` says that the built-in stage ran meanwhile.
    fn accept(
        &self,
        entry: &Entry,
        task: &Task<'_>,
        report: &mut Report,
        done: bool,
        delegated: bool,
    ) -> Result<(), String> {
        let (graph, board) = (task.graph, task.board);
        // The checker sees every packing of the built-in stages at the end, and tests see them here.
        let checked = !entry.is_builtin() || cfg!(debug_assertions);
        if checked {
            check::packing(graph, &report.cycles)?;
        }
        if task.kind != StageKind::ShortCycle {
            board.offer(&report.cycles);
        }
        if let Some(bound) = report.upper_bound {
            let known = board.lower().max(report.cycles.len() as u32);
            if bound < known {
                return Err(format!("reported the bound {bound}, but a packing of {known} cycles is known"));
            }
            if board.prove(bound) && !entry.is_builtin() {
                let trusted = &mut lock(&self.statistics).trusted;
                if !trusted.contains(&entry.name) {
                    trusted.push(entry.name.clone());
                }
            }
        }
        if board.lower() > board.upper() {
            let trusted = lock(&self.statistics).trusted.join(", ");
            return Err(format!("found {} cycles, above the bound {} from {trusted:?}", board.lower(), board.upper()));
        }
        let silent = report.cycles.is_empty() && report.feedback_set.is_empty() && report.upper_bound.is_none();
        let silence = || "returned success and reported nothing".to_owned();
        match task.kind {
            _ if !done => Ok(()),
            StageKind::FeedbackSet if reaches_target(task, report) => Ok(()),
            StageKind::FeedbackSet => {
                if checked {
                    check::feedback_set(graph, &report.feedback_set)
                        .map_err(|fault| if silent { silence() } else { fault })?;
                }
                report.feedback_set.sort_unstable();
                report.feedback_set.dedup();
                board.prove(report.feedback_set.len() as u32);
                Ok(())
            }
            StageKind::ShortCycle if checked && report.cycles.is_empty() => check::feedback_set(graph, &[])
                .map_err(|_| "returned success and reported nothing, but the graph has a cycle".into()),
            StageKind::Heuristic | StageKind::Bound if silent && !entry.is_builtin() && !delegated => Err(silence()),
            StageKind::Exact if !board.is_settled() && silent => Err(silence()),
            StageKind::Exact if !board.is_settled() => Err(format!(
                "returned success and left the count between {} and {}; it must report a bound, or say that it stopped",
                board.lower(),
                board.upper()
            )),
            _ => Ok(()),
        }
    }
}

fn reaches_target(task: &Task<'_>, report: &Report) -> bool {
    task.target().is_some_and(|target| report.cycles.len() >= target as usize)
}
