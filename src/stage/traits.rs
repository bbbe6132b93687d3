//! What each stage must promise. The signatures are alike, and the traits keep the promises apart.

use std::fmt;
use std::sync::Arc;

use super::{Batch, Report, StageKind, Task, Verdict};
use crate::error::Result;
use crate::graph::{Objective, Variants};

/// Finds a feedback vertex set, or enough cycles to make one needless.
pub trait FeedbackSetStage: Send + Sync {
    /// Reports vertices that meet every cycle or, if there is a [target](Task::target), that many
    /// disjoint cycles. A smaller set gives a better bound and a faster search.
    fn find_feedback_set(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict>;
}

/// Finds a shortest cycle.
pub trait ShortCycleStage: Send + Sync {
    /// Reports one cycle, or none if the graph is a forest. [`Task::feedback_set`] meets every
    /// cycle. A cycle that is not shortest costs time, never correctness.
    fn find_short_cycle(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict>;
}

/// Packs cycles, with no proof.
pub trait HeuristicStage: Send + Sync {
    /// Reports one or more disjoint cycles.
    fn pack(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict>;
}

/// Bounds the number of disjoint cycles from above.
pub trait BoundStage: Send + Sync {
    /// Reports an upper bound.
    fn bound(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict>;
}

/// Settles the question.
pub trait ExactStage: Send + Sync {
    /// Reports disjoint cycles, an upper bound, or both, so that with the bounds known before,
    /// the task is settled: the count meets the bound or reaches the [target](Task::target), or
    /// the bound is below the target. Cycles alone never claim that there are no more.
    fn solve(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict>;
}

/// Values whole cycles and chains, or forbids them. The solver then seeks the best packing under those values.
///
/// It is shown each cycle and chain of the [input](Task::input) within the caps, once, whatever the kind of problem.
pub trait ScoreStage: Send + Sync {
    /// Sets the values in `batch`. An error ends the solve.
    fn score(&self, task: &Task<'_>, batch: &mut Batch) -> Result<()>;
}

type Body = dyn Fn(&Task<'_>, &mut Report) -> Result<Verdict> + Send + Sync;

/// An implementation of one of the stage traits, ready to be registered.
#[derive(Clone)]
pub struct Stage {
    kind: StageKind,
    body: Arc<Body>,
    concurrent: bool,
    variants: Variants,
    is_on_kernel: bool,
    objectives: Vec<(Objective, u32)>,
}

impl Stage {
    /// A stage from a function that keeps the promises of the trait for `kind`.
    pub fn from_fn(
        kind: StageKind,
        body: impl Fn(&Task<'_>, &mut Report) -> Result<Verdict> + Send + Sync + 'static,
    ) -> Self {
        let (body, variants) = (Arc::new(body), Variants::PLAIN);
        Self { kind, body, concurrent: false, variants, is_on_kernel: false, objectives: Vec::new() }
    }

    /// An `fvs` stage.
    pub fn feedback_set(stage: impl FeedbackSetStage + 'static) -> Self {
        Self::from_fn(StageKind::FeedbackSet, move |task, report| stage.find_feedback_set(task, report))
    }

    /// A `short-cycle` stage.
    pub fn short_cycle(stage: impl ShortCycleStage + 'static) -> Self {
        Self::from_fn(StageKind::ShortCycle, move |task, report| stage.find_short_cycle(task, report))
    }

    /// A `heuristic` stage.
    pub fn heuristic(stage: impl HeuristicStage + 'static) -> Self {
        Self::from_fn(StageKind::Heuristic, move |task, report| stage.pack(task, report))
    }

    /// A `bound` stage.
    pub fn bound(stage: impl BoundStage + 'static) -> Self {
        Self::from_fn(StageKind::Bound, move |task, report| stage.bound(task, report))
    }

    /// An `exact` stage.
    pub fn exact(stage: impl ExactStage + 'static) -> Self {
        Self::from_fn(StageKind::Exact, move |task, report| stage.solve(task, report))
    }

    /// A `score` stage.
    pub fn score(stage: impl ScoreStage + 'static) -> Self {
        Self::from_fn(StageKind::Score, move |task, report| stage.score(task, report.batch()).map(|()| Verdict::Done))
    }

    /// Gives a `score` stage objectives of its own, most important first, each with the decimals of its unit. They take the
    /// place of the graph's, and the solver must then have none. Without any, the stage scores the problem's objectives.
    #[must_use]
    pub fn with_objectives(self, objectives: Vec<(Objective, u32)>) -> Self {
        Self { objectives, ..self }
    }

    pub(crate) fn objectives(&self) -> &[(Objective, u32)] {
        &self.objectives
    }

    /// Lets several threads of a solve call the stage at once. Otherwise it takes turns, with
    /// itself and with the other such stages of the solver and its clones.
    #[must_use]
    pub fn concurrent(self) -> Self {
        Self { concurrent: true, ..self }
    }

    /// Says that the stage solves problems with any of these `variants`, as well as plain ones. For any other
    /// problem it is [skipped](crate::Solution::skipped_stages).
    #[must_use]
    pub fn handling(self, variants: Variants) -> Self {
        Self { variants, ..self }
    }

    /// Has the stage called for each component of the kernel, whatever the kind of problem, if it
    /// [handles](Self::handling) the variants of that component. Otherwise a stage gets the whole input of a variant,
    /// and none with objectives or chains, and an `fvs` stage gets only plain problems.
    #[must_use]
    pub fn on_kernel(self) -> Self {
        Self { is_on_kernel: true, ..self }
    }

    pub(crate) fn is_on_kernel(&self) -> bool {
        self.is_on_kernel
    }

    /// Those that it is called for.
    pub fn variants(&self) -> Variants {
        let of_counting = self.variants.without(Variants::OBJECTIVES | Variants::CHAINS);
        match self.kind {
            StageKind::Score => Variants::ALL,
            StageKind::FeedbackSet if self.is_on_kernel => of_counting,
            StageKind::FeedbackSet | StageKind::ShortCycle => Variants::PLAIN,
            _ if self.is_on_kernel => self.variants,
            _ => of_counting,
        }
    }

    /// The place that the stage fills.
    pub fn kind(&self) -> StageKind {
        self.kind
    }

    pub(super) fn is_concurrent(&self) -> bool {
        self.concurrent
    }

    pub(super) fn run(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        (self.body)(task, report)
    }
}

impl fmt::Debug for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stage").field("kind", &self.kind).finish_non_exhaustive()
    }
}
