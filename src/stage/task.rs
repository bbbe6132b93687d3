//! What a stage is given.

use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use super::{Batch, Board, Report, StageKind, Statistics, Verdict, View};
use crate::error::Result;
use crate::graph::{CompactGraph, Constraints, Graph, Network, Packing, Problem, Variants, Vertex};
use crate::runtime::{Budget, List, memory};

/// The stages of a solve, as a strategy or another stage calls them.
pub(crate) trait Stages: Sync {
    /// Whether the strategy's own stage fills `kind`, so that a shortcut skips nobody's choice.
    fn is_default(&self, kind: StageKind) -> bool;

    /// Whether the caller has chosen any stage, even one of the strategy's own.
    fn has_choices(&self) -> bool;

    /// Whether the caller has chosen a stage of `kind` other than the strategy's own, which handles `variants`. One
    /// that does not is recorded as skipped.
    fn admits(&self, kind: StageKind, variants: Variants) -> bool;

    /// Records that the chosen stage of `kind` is not called, since it does not handle these variants.
    fn skip(&self, kind: StageKind, unhandled: Variants);

    /// Whether the stage of `kind` takes the components of the kernel, whatever the problem.
    fn is_on_kernel(&self, kind: StageKind) -> bool;

    /// Has the `score` stage value `batch`.
    fn score(&self, task: Task<'_>, batch: Batch) -> Result<Batch>;

    /// Calls the `fvs` stage. Returns the set, whose size is posted as a bound, or `None` if the
    /// stage posted the target number of cycles instead or the budget ended.
    fn feedback_set(&self, task: Task<'_>) -> Result<Option<List<Vertex>>>;

    /// Calls the `short-cycle` stage. Returns `None` for a forest.
    fn short_cycle(&self, task: Task<'_>) -> Result<Option<List<Vertex>>>;

    /// Calls the `heuristic`, `bound` or `exact` stage, whose results go to the board.
    fn improve(&self, kind: StageKind, task: Task<'_>) -> Result<()>;

    /// Runs the strategy's own stage for a registered one; see [`Task::run_builtin`].
    fn run_default(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict>;

    /// Records that the strategy has done the work of its own stage of `kind` for that many graphs.
    fn record_default(&self, kind: StageKind, calls: u64, time: Duration);

    fn statistics(&self) -> MutexGuard<'_, Statistics>;

    /// Adds to a named counter of the statistics.
    fn count(&self, name: &'static str, amount: u64) {
        self.statistics().counters.add(name, amount);
    }

    /// Sets a named counter of the statistics.
    fn record(&self, name: &'static str, value: u64) {
        *self.statistics().counters.entry(name) = value;
    }
}

/// A call of a registered stage that has not returned.
pub(super) struct StageCall<'a> {
    /// The lock for stages that the built-in stage calls on its behalf. If this call holds the
    /// solver's lock, they share another, or they would wait for it for ever.
    pub(super) gate: &'a Mutex<()>,
    pub(super) delegated: AtomicBool,
}

/// The options that stages read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(crate) seed: u64,
    /// The threads that this call may use.
    pub(crate) threads: usize,
    /// The constant c of the Erdős-Pósa theorem.
    pub(crate) erdos_posa_constant: f64,
    /// The girth threshold g, if not the paper's function of k.
    pub(crate) girth_threshold: Option<u32>,
    /// When the time limit ends. The budget ends earlier, so that the answer can be built and written by then.
    pub(crate) finish_by: Option<Instant>,
}

impl Settings {
    pub(crate) const DEFAULT: Self =
        Self { seed: 0, threads: 1, erdos_posa_constant: 1597.0, girth_threshold: None, finish_by: None };
}

/// One call of a stage: a graph, which is a minor of a part of the input, and what is known of it.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub(crate) graph: &'a CompactGraph,
    /// The whole input, for a stage that gets that. The board is then about it.
    pub(crate) problem: Option<Problem<'a>>,
    /// The component, for a stage on the kernel. The board is then about its network.
    pub(crate) view: Option<&'a View<'a>>,
    /// Built-in heuristic, bound and exact stages post here as they go, and leave the report empty.
    pub(crate) board: &'a Board<'a>,
    /// Inside a stage, this ends also when the board is settled.
    pub(crate) budget: Budget<'a>,
    pub(crate) settings: Settings,
    pub(crate) pipeline: &'a dyn Stages,
    pub(crate) feedback_set: &'a [Vertex],
    pub(super) kind: StageKind,
    /// The innermost call of a registered stage that this task is part of.
    pub(super) visit: Option<&'a StageCall<'a>>,
}

/// All of a [`Task`] but its graph: what the work on any graph of a solve runs under.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) budget: Budget<'a>,
    pub(crate) settings: Settings,
    pub(crate) pipeline: &'a dyn Stages,
    visit: Option<&'a StageCall<'a>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(pipeline: &'a dyn Stages, budget: &Budget<'a>, settings: Settings) -> Self {
        Self { budget: *budget, settings, pipeline, visit: None }
    }

    pub(crate) fn within(self, budget: &Budget<'a>) -> Self {
        Self { budget: *budget, ..self }
    }

    pub(crate) fn with_threads(self, threads: usize) -> Self {
        Self { settings: Settings { threads: threads.max(1), ..self.settings }, ..self }
    }

    pub(crate) fn task(self, graph: &'a CompactGraph, board: &'a Board<'a>) -> Task<'a> {
        let Self { budget, settings, pipeline, visit } = self;
        Task {
            graph,
            problem: None,
            view: None,
            board,
            budget,
            settings,
            pipeline,
            feedback_set: &[],
            kind: StageKind::Exact,
            visit,
        }
    }
}

impl<'a> Task<'a> {
    pub(crate) fn context(&self) -> Context<'a> {
        Context { budget: self.budget, settings: self.settings, pipeline: self.pipeline, visit: self.visit }
    }

    /// The same options and budget, for another graph.
    pub(crate) fn on<'b>(&self, graph: &'b CompactGraph, board: &'b Board<'b>) -> Task<'b>
    where
        'a: 'b,
    {
        self.context().task(graph, board)
    }

    pub(crate) fn with_problem(self, problem: Problem<'a>) -> Self {
        Self { problem: Some(problem), ..self }
    }

    pub(crate) fn with_view(self, view: &'a View<'a>) -> Self {
        Self { view: Some(view), ..self }
    }

    /// What the board is about, unless that is the input.
    pub(crate) fn network(&self) -> &'a Network {
        self.view.map_or(self.graph, |view| view.network)
    }

    /// What a stage is given beside the graph.
    fn posed(&self) -> Option<Problem<'a>> {
        self.view.map(|view| view.excerpt.problem()).or(self.problem)
    }

    pub(crate) fn with_feedback_set(self, feedback_set: &'a [Vertex]) -> Self {
        Self { feedback_set, ..self }
    }

    /// The same task for one of several workers, with that worker's budget and share of threads.
    pub(crate) fn for_worker(self, budget: &Budget<'a>, threads: usize) -> Self {
        Self { budget: *budget, settings: Settings { threads: threads.max(1), ..self.settings }, ..self }
    }

    /// The verdict of a built-in stage that ran until it was finished or its budget ended.
    pub(crate) fn verdict(&self) -> Verdict {
        if !self.board.is_settled() && self.budget.expired() { Verdict::Stopped } else { Verdict::Done }
    }

    /// Whether there is a target, and `cycles` are that many.
    pub(crate) fn is_reached_by(&self, cycles: &Packing) -> bool {
        self.target().is_some_and(|target| cycles.len() >= target as usize)
    }

    /// The stage that is being called.
    pub fn kind(&self) -> StageKind {
        self.kind
    }

    /// The graph to work on. Where there is an [`input`](Self::input), it has the same vertices and edges, but knows
    /// nothing of directions, shared vertices or a third parallel edge.
    pub fn graph(&self) -> &'a CompactGraph {
        self.graph
    }

    /// How the problem differs from the plain one: only in ways that the stage [handles](super::Stage::handling).
    pub fn variants(&self) -> Variants {
        self.view.map_or(self.problem.map_or(Variants::PLAIN, Problem::variants), |view| view.excerpt.variants())
    }

    /// The graph with its directions, shared vertices and sources. For a stage [on the kernel](super::Stage::on_kernel) it is
    /// a component of that. Otherwise it is what the solver was given, and only a `score` stage has it for the plain problem.
    pub fn input(&self) -> Option<&'a Graph> {
        self.posed().map(|problem| problem.graph)
    }

    /// The caps, and what cycles may not share.
    pub fn constraints(&self) -> Constraints {
        self.posed().map_or_else(Constraints::default, |problem| problem.constraints)
    }

    /// On the kernel and under a cap, the length of each edge of the [`input`](Self::input). The cap is on their sum along a
    /// cycle. Otherwise there are none.
    pub fn lengths(&self) -> &'a [u32] {
        self.view.map_or(&[], |view| &view.excerpt.lengths)
    }

    /// The number of objectives, or 0 if only cycles count. The task is to maximise the last one. The earlier ones are at
    /// their best in the known packing, and a packing that falls short in one of them is of no use.
    pub fn objective_count(&self) -> usize {
        self.view.map_or(0, |view| view.cycle_values.len())
    }

    /// What each edge of the [`input`](Self::input) earns in `objective`. More is always better, so a cost is negative.
    /// Panics if there is no such objective.
    pub fn edge_values(&self, objective: usize) -> &'a [i64] {
        let view = self.view.expect("the task has objectives");
        let count = view.excerpt.graph.edges().len();
        &view.edge_values[objective * count..][..count]
    }

    /// What a cycle earns beside its edges, in each objective: 1 or -1 in one that counts cycles, and otherwise 0.
    pub fn cycle_values(&self) -> &'a [i64] {
        self.view.map_or(&[], |view| &view.cycle_values)
    }

    /// The value of the best known packing in the last objective, or its size if only cycles count.
    pub fn value(&self) -> i64 {
        self.board.value()
    }

    /// The best known bound on that value.
    pub fn value_bound(&self) -> i64 {
        self.board.bound()
    }

    /// The number of cycles that would be enough, or `None` when the maximum is wanted.
    pub fn target(&self) -> Option<u32> {
        self.board.target()
    }

    /// The size of the best packing known for this graph, or 0 under objectives.
    pub fn lower_bound(&self) -> u32 {
        if self.objective_count() == 0 { self.board.lower() } else { 0 }
    }

    /// A copy of the best packing known for this graph. Fails only for want of memory.
    pub fn best_packing(&self) -> Result<Packing> {
        let shown = |routes: Packing| match self.view {
            Some(view) => view.excerpt.show(view.network, &routes),
            None => Ok(routes),
        };
        memory::guard(|| shown(self.board.packing()))?
    }

    /// The best bound known for this graph, or `u32::MAX` under objectives.
    pub fn upper_bound(&self) -> u32 {
        if self.objective_count() == 0 { self.board.upper() } else { u32::MAX }
    }

    /// Vertices that meet every cycle, in each stage that comes after `fvs`. There are none in that
    /// stage itself, in a forest, under objectives, or for the whole input of a variant.
    pub fn feedback_set(&self) -> &'a [Vertex] {
        self.feedback_set
    }

    /// The seed for any random choices.
    pub fn seed(&self) -> u64 {
        self.settings.seed
    }

    /// Whether to return now, with [`Verdict::Stopped`]. Ask at least every few milliseconds.
    pub fn should_stop(&self) -> bool {
        self.budget.expired()
    }

    /// Runs the strategy's built-in stage on this task. Its feedback set or short cycle replaces
    /// the one in `report`; its packing and bound count as known, and show in
    /// [`lower_bound`](Self::lower_bound) and [`upper_bound`](Self::upper_bound).
    pub fn run_builtin(&self, report: &mut Report) -> Result<Verdict> {
        self.pipeline.run_default(self, report)
    }
}
