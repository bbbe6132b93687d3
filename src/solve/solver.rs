//! The solver as callers see it: setters for the options, and the call that solves.

use std::fmt;
use std::num::{NonZero, NonZeroU32};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::opening::Workspace;
use super::options::Options;
use super::{Division, Fork, Piece, Progress, Reduction, Solution, Strategy, fork, ranks, run};
use crate::error::{Error, Result};
use crate::graph::{Constraints, Decimal, Disjoint, Graph, Measure, Objective, Packing, Problem, Vertex};
use crate::runtime::{Budget, memory};
use crate::stage::{Stage, StageInfo, StageKind};
use crate::verify::{Certificate, Check};

/// More threads than this are not started, whatever is asked for.
const MAX_THREADS: usize = 256;

/// Stops the solve that a [`Solver`] is running.
#[derive(Clone, Debug)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// Ends the running solve with [`Outcome::Stopped`](super::Outcome::Stopped); with none
    /// running, it has no effect. This is one atomic store, safe in a signal handler.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Options and stages for any number of solves, one at a time.
///
/// A clone has the same options, stages and callback, and a [`StopHandle`] of its own.
#[derive(Clone)]
pub struct Solver {
    options: Options,
    workspace: Workspace,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver that seeks the maximum with the `auto` strategy, on one thread, with no limits.
    pub fn new() -> Self {
        Self { options: Options::default(), workspace: Workspace::default() }
    }

    /// Asks for `k` cycles or proof that there are fewer; `None` asks for the maximum.
    pub fn set_target(&mut self, k: Option<u32>) -> &mut Self {
        self.options.target = k;
        self
    }

    /// Counts only cycles of at most so many vertices, shared ones included; `None` counts all.
    pub fn set_max_length(&mut self, length: Option<NonZeroU32>) -> &mut Self {
        self.options.constraints.max_length = length;
        self
    }

    /// Chooses what two cycles may not share.
    pub fn set_disjoint(&mut self, disjoint: Disjoint) -> &mut Self {
        self.options.constraints.disjoint = disjoint;
        self
    }

    /// Counts only chains of at most so many edges. `None` takes the cap of the cycles, and `u32::MAX` is as good as no cap.
    pub fn set_max_chain(&mut self, length: Option<u32>) -> &mut Self {
        self.options.constraints.max_chain = length;
        self
    }

    /// Says what to maximise, most important first: a later objective only decides among the packings that are best in the
    /// earlier ones. With none, the [graph's own](Graph::set_objectives) hold, or else the number of cycles.
    pub fn set_objectives(&mut self, objectives: Vec<Objective>) -> &mut Self {
        self.options.objectives = objectives;
        self
    }

    /// Those objectives.
    pub fn objectives(&self) -> &[Objective] {
        &self.options.objectives
    }

    /// The caps and the kind of disjointness, as the [checkers](crate::verify) take them.
    pub fn constraints(&self) -> Constraints {
        self.options.constraints
    }

    /// Sets all of those.
    pub fn set_constraints(&mut self, constraints: Constraints) -> &mut Self {
        self.options.constraints = constraints;
        self
    }

    /// Seeks only packings that reach `cutoff` in the first objective, in the [units](crate::Decimal::units) of its values. Once
    /// it is proved that there is none, a solve ends as [`Impossible`](super::Outcome::Impossible). Where only cycles
    /// count, a [target](Self::set_target) does that instead.
    pub fn set_cutoff(&mut self, cutoff: Option<i64>) -> &mut Self {
        self.options.cutoff = cutoff;
        self
    }

    /// Asks what a `piece` of a [`Division`] needs: its constraints, its target or cutoff, and the objectives of its graph.
    pub fn set_piece(&mut self, piece: &Piece) -> &mut Self {
        self.set_constraints(piece.constraints)
            .set_target(piece.target)
            .set_cutoff(piece.cutoff)
            .set_objectives(Vec::new())
    }

    /// Chooses the strategy.
    pub fn set_strategy(&mut self, strategy: Strategy) -> &mut Self {
        self.options.strategy = strategy;
        self
    }

    /// Limits the wall-clock time of each solve.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) -> &mut Self {
        self.options.time_limit = limit;
        self
    }

    /// Limits the work of each solve. A unit is about one edge visited, and takes a few nanoseconds. On one thread, the
    /// same graph, seed and limit give the same answer on every run and machine with this build, and a higher limit never
    /// a worse one. A first packing is made whatever the limit.
    pub fn set_work_limit(&mut self, units: Option<u64>) -> &mut Self {
        self.options.work_limit = units;
        self
    }

    /// Ends each solve once the count is at least 1 − `gap` times the bound. Fails unless `gap` is from 0 to 1.
    pub fn set_gap(&mut self, gap: f64) -> Result<&mut Self> {
        if !(0.0..=1.0).contains(&gap) {
            return Err(Error::InvalidArgument(format!("the gap must be a fraction from 0 to 1, not {gap}")));
        }
        self.options.gap = Some(gap).filter(|&gap| gap > 0.0);
        Ok(self)
    }

    /// Begins each solve from `packing`, so that none returns fewer cycles, unless its target is lower. A solve fails with
    /// [`Error::Verification`] if that is no packing of its graph.
    pub fn set_start(&mut self, packing: Option<Packing>) -> &mut Self {
        self.options.start = packing.map(Arc::new);
        self
    }

    /// Leaves out each cycle of the start that the graph does not have, or that meets an earlier one, and does not fail.
    pub fn set_drop_broken(&mut self, drop_broken: bool) -> &mut Self {
        self.options.drops_broken = drop_broken;
        self
    }

    /// Limits the working memory of each solve, in bytes. The input graph does not count, nor does the
    /// solution while it is no larger.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) -> &mut Self {
        self.options.memory_limit = bytes;
        self
    }

    /// Asks for a [certificate](Solution::certificate) of the bound with each solution. The search then keeps its
    /// reasons, and may take longer. Under another strategy or chosen stages, making it takes up to half of the time limit.
    pub fn set_certify(&mut self, certify: bool) -> &mut Self {
        self.options.certify = certify;
        self
    }

    /// Asks for the [solution of the cycle LP](Solution::fractional), without cuts, with each solution. That takes up to
    /// half of the time limit, or most of it under the `quick` strategy, which is the one to choose for the LP alone.
    pub fn set_fractional(&mut self, fractional: bool) -> &mut Self {
        self.options.fractional = fractional;
        self
    }

    /// Seeds random choices. On one thread, with no limit reached, a seed fixes the result.
    pub fn set_seed(&mut self, seed: u64) -> &mut Self {
        self.options.settings.seed = seed;
        self
    }

    /// Sets the most threads that a solve uses; 0 means one for each core.
    pub fn set_threads(&mut self, threads: usize) -> &mut Self {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.options.settings.threads = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
        self
    }

    /// Sets the constant c of the Erdős-Pósa bound c·k·log k, 1597 by default. It can change
    /// which cycles are found and how soon, but cannot make an answer wrong. Fails unless `c` is positive.
    pub fn set_erdos_posa_constant(&mut self, c: f64) -> Result<&mut Self> {
        if !(c.is_finite() && c > 0.0) {
            return Err(Error::InvalidArgument(format!("the Erdős-Pósa constant must be a positive number, not {c}")));
        }
        self.options.settings.erdos_posa_constant = c;
        Ok(self)
    }

    /// Sets the length g up to which the `fpt` strategy counts a cycle as short; `None` takes the
    /// paper's function of k. It cannot make an answer wrong, but a low one can leave a part that
    /// is too large for the exact stage, and the question open.
    pub fn set_girth_threshold(&mut self, g: Option<u32>) -> &mut Self {
        self.options.settings.girth_threshold = g;
        self
    }

    /// Sets a switch of `src/runtime/switches.rs`, for a test or a benchmark. This is no part of the stable API.
    #[doc(hidden)]
    pub fn set_switch(&mut self, name: &str, value: u32) -> Result<&mut Self> {
        self.options.switches.set(name, value)?;
        Ok(self)
    }

    /// Calls `callback` when the count or the bound improves, at most about 50 times a second
    /// after the first few, and with the final state. Any thread of the solve may call it, one at
    /// a time. `Break` stops the solve.
    pub fn set_progress(
        &mut self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> &mut Self {
        self.options.progress = Some(Arc::new(callback));
        self
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) -> &mut Self {
        self.options.progress = None;
        self
    }

    /// A handle that stops this solver from another thread.
    pub fn stop_handle(&self) -> StopHandle {
        StopHandle(self.options.stop.0.clone())
    }

    /// Stops every solve while `flag` is set. Unlike a [`StopHandle`], the flag belongs to the
    /// caller and is never cleared, so it also catches a request made just before a solve begins.
    /// A solve that has seen the flag stays stopped, even if it is cleared at once.
    pub fn set_cancel_flag(&mut self, flag: Option<Arc<AtomicBool>>) -> &mut Self {
        self.options.cancel = flag;
        self
    }

    /// Adds a stage and selects it. Fails if its kind already has a stage called `name`.
    pub fn register_stage(&mut self, name: &str, stage: Stage) -> Result<&mut Self> {
        self.options.registry.register(name, stage)?;
        Ok(self)
    }

    /// Selects a built-in or registered stage; `None` leaves the choice to the strategy.
    pub fn select_stage(&mut self, kind: StageKind, name: Option<&str>) -> Result<&mut Self> {
        self.options.registry.choose(kind, name)?;
        Ok(self)
    }

    /// Every built-in and registered stage, by kind.
    pub fn stages(&self) -> Vec<StageInfo> {
        self.options.registry.list(self.options.strategy.defaults())
    }

    /// Packs cycles in `graph`. Reaching a limit is no error: the solution then holds the best
    /// packing and bound so far. Fails if a registered stage does, if the strategy does not handle the
    /// problem, if the start is no packing, or if there is no memory even for the solution.
    pub fn solve(&mut self, graph: &Graph) -> Result<Solution> {
        let problem = Problem { graph, constraints: self.options.constraints };
        let is_count = self.is_count(graph) && self.options.registry.scorer().is_none();
        if is_count && self.options.cutoff.is_some() {
            return Err(Error::InvalidArgument("a cutoff is for objectives; to count cycles, set a target".into()));
        }
        let solve = if is_count && !graph.has_sources() { run::solve } else { ranks::solve };
        if !self.options.fractional {
            return solve(&self.options, &mut self.workspace, problem);
        }
        let mut solution = solve(&self.options, &mut self.workspace, problem)?;
        memory::guard(|| super::fractional::raise_to_packing(&mut solution, problem))?;
        Ok(solution)
    }

    /// Its own objectives, or else those of `graph`.
    fn objectives_for<'a>(&'a self, graph: &'a Graph) -> &'a [Objective] {
        if self.objectives().is_empty() { graph.objectives() } else { self.objectives() }
    }

    /// Whether those ask only for the most cycles.
    fn is_count(&self, graph: &Graph) -> bool {
        match self.objectives_for(graph) {
            [only] => only.name() == "cycles" && !only.is_minimized(),
            all => all.is_empty(),
        }
    }

    /// The problem on `graph`, for a call that applies rules to it. Those know nothing of scores.
    fn reducible<'a>(&self, graph: &'a Graph, what: &str) -> Result<Problem<'a>> {
        match self.options.registry.scorer() {
            Some(_) => Err(Error::InvalidArgument(format!("{what} does not go with a score stage"))),
            None => Ok(Problem { graph, constraints: self.constraints() }),
        }
    }

    /// As [`Reduction::new`], for this solver's problem and under its limits. Fails with [`Error::Interrupted`] at a stop or
    /// a limit on time or work.
    pub fn reduce(&mut self, graph: &Graph) -> Result<Reduction> {
        let (problem, measures) = (self.reducible(graph, "a reduction")?, Measure::ranked(graph, self.objectives())?);
        let reduce = |budget: &Budget<'_>| {
            budget.check()?;
            Reduction::of(problem, &measures, budget)
        };
        self.options.limited(Instant::now(), reduce).0
    }

    /// Checks that `certificate` holds for this solver's problem on `graph`, and returns its [bounds](Certificate::bounds). The
    /// check uses nothing of the search, but it has this solver's limits: it fails with [`Error::Interrupted`] at a stop or a
    /// limit on time or work. An [`Error::Verification`] calls each vertex `name(vertex)`.
    pub fn check_certificate(
        &self,
        graph: &Graph,
        certificate: &Certificate,
        name: impl Fn(Vertex) -> String,
    ) -> Result<Vec<Decimal>> {
        self.checking(graph, &name, |check| check.whole(certificate))
    }

    /// Gives `work` a new check of this solver's problem, under its limits.
    pub(crate) fn checking<T>(
        &self,
        graph: &Graph,
        name: &dyn Fn(Vertex) -> String,
        work: impl FnOnce(Check<'_>) -> Result<T>,
    ) -> Result<T> {
        let (problem, measures) = (self.reducible(graph, "a certificate")?, Measure::ranked(graph, self.objectives())?);
        let check = |budget: &Budget<'_>| memory::guard(|| work(Check::new(problem, &measures, name, budget)));
        self.options.limited(Instant::now(), check).0?
    }

    /// Reduces `graph`, and begins a [`Division`] whose pieces are the components that are left. It asks
    /// for this solver's problem and target; no limit and no start applies.
    pub fn divide(&self, graph: &Graph) -> Result<Division> {
        self.divide_within(graph, &Budget::UNLIMITED)
    }

    /// As [`divide`](Self::divide), under this solver's limits. Fails with [`Error::Interrupted`] at a stop or a limit on
    /// time or work.
    pub fn divide_limited(&mut self, graph: &Graph) -> Result<Division> {
        self.options.limited(Instant::now(), |budget| self.divide_within(graph, budget)).0
    }

    fn divide_within(&self, graph: &Graph, budget: &Budget<'_>) -> Result<Division> {
        let (problem, is_count) = (self.reducible(graph, "a division")?, self.is_count(graph));
        if !is_count && self.options.target.is_some() {
            return Err(ranks::target_with_objectives());
        }
        budget.check()?;
        let mut own = graph.try_clone()?;
        own.set_objectives(if is_count { Vec::new() } else { self.objectives_for(graph).to_vec() });
        memory::guard(|| Division::new(own, problem.constraints, self.options.target, budget))?
    }

    /// An edge whose two cases are both much easier than `graph`, which is that of a piece. That takes about as long as the
    /// LP does. It uses this solver's problem, target or cutoff, seed and limits, and at a limit settles for any edge. Fails
    /// unless the graph [can be split](crate::Piece::can_split).
    pub fn choose_fork(&mut self, graph: &Graph) -> Result<Fork> {
        let problem = self.reducible(graph, "a fork")?;
        self.options.limited(Instant::now(), |budget| fork::choose(&self.options, problem, budget)).0
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Solver");
        fields.field("target", &self.options.target).field("strategy", &self.options.strategy).finish_non_exhaustive()
    }
}
