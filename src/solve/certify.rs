//! Makes the certificate of a solve.
//!
//! A search leaves no proof behind, so this is a small solve of its own, with built-in stages alone.
//! It applies only the reductions through which weights lift unchanged, and finds weights for each
//! component of the kernel, the cheap ones first. It packs cycles too, to know when a bound is good
//! enough.
//!
//! It runs before the strategy, so that a long search that is stopped still has a good certificate,
//! and gets half of the time. What it does not use goes to the strategy.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

use super::progress::Tally;
use super::run::{Findings, is_answered};
use super::{Solver, Strategy, builtins};
use crate::bound::feedback_set::greedy_feedback_set;
use crate::bound::first_order::{self, FirstOrder};
use crate::bound::root;
use crate::bound::stage::suits_simplex;
use crate::cycles::weights::Dual;
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Component, Graph, Packing};
use crate::reduce::{Kernel, Rules, reduce};
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Budget, List, memory};
use crate::stage::{Board, Pipeline, Registry, Settings, StageKind, Task};
use crate::verify::Certificate;

/// The share of the time limit that the certificate may take.
const TIME_SHARE: f64 = 0.5;

/// A step on one component may take this share of its time that is left, however small the
/// component. So a stubborn one leaves time for the rest.
const LEAST_COMPONENT_SHARE: f64 = 0.25;

/// The first-order method stops after this much work for each edge end, converged or not.
const MOST_FIRST_ORDER_WORK: u32 = 20_000;

/// Posts cycles to the board of a component, or finds weights for it.
type Step = fn(&Task<'_>) -> Result<Option<Dual>>;

/// The steps in order, each with its share of the time that is left.
const STEPS: [(Step, f64); 4] = [(uniform_weights, 1.0), (feedback_set, 1.0), (pack, 0.3), (lp_weights, 1.0)];

/// Makes a certificate if the solver asks for one, and runs `search`, the strategy. Returns the
/// best that either found.
pub(super) fn around(
    solver: &Solver,
    graph: &Graph,
    budget: &Budget<'_>,
    tally: &Tally<'_>,
    search: impl FnOnce() -> Result<Findings>,
) -> Result<(Findings, Option<Certificate>)> {
    if !solver.certify {
        return Ok((search()?, None));
    }
    let (certificate, own) = certify(solver, graph, budget, tally)?;
    // A strategy or a stage that the caller chose is never skipped.
    if is_answered(&own, solver.target) && solver.strategy == Strategy::Auto && !solver.registry.has_choices() {
        return Ok((own, Some(certificate)));
    }
    let mut findings = search()?;
    if own.packing.len() > findings.packing.len() {
        findings.packing = own.packing;
    }
    if own.upper_bound <= findings.upper_bound {
        findings.upper_bound = own.upper_bound;
        findings.statistics.trusted.clear();
    }
    Ok((findings, Some(certificate)))
}

/// A certificate, and the cycles and the bound that were found on the way.
fn certify(solver: &Solver, graph: &Graph, budget: &Budget<'_>, tally: &Tally<'_>) -> Result<(Certificate, Findings)> {
    let registry = Registry::new(builtins::all);
    let pipeline = Pipeline::new(&registry, Strategy::Auto.defaults());
    let budget = budget.share(TIME_SHARE);
    let proved = unless_limited(|| {
        let compact = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), &budget)?;
        let kernel = reduce(&compact, Rules::DEGREE, &budget)?;
        drop(compact);
        let proof = Proof::new(&kernel, solver.target, tally, &budget)?;
        for (step, share) in STEPS {
            proof.take_step(step, &pipeline, solver.settings, &budget.share(share))?;
        }
        // The answer is not held to the memory limit.
        Ok(memory::metered(None, || (proof.certificate(), proof.packing())))
    })?;
    let (certificate, packing) = match proved {
        Some(proved) => proved,
        None => (memory::metered(None, || memory::guard(|| cover(graph)))?, Packing::new()),
    };
    let (upper_bound, statistics) = (certificate.upper_bound(), pipeline.take_statistics());
    Ok((certificate, Findings { packing, upper_bound, out_of_memory: false, statistics }))
}

/// The result of `work`, or `None` if time or memory ended it.
fn unless_limited<T>(work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match memory::guard(work) {
        Ok(Err(Error::Interrupted | Error::OutOfMemory)) | Err(_) => Ok(None),
        Ok(ending) => ending.map(Some),
    }
}

/// The certificate for when there is no time or memory for a kernel: an end of every edge.
fn cover(graph: &Graph) -> Certificate {
    let (mut certificate, mut count) = (Certificate::default(), 0);
    let mut chosen = list![0u64; graph.vertex_count().div_ceil(64) as usize];
    certificate.begin_part(1);
    for &[u, v] in graph.edges() {
        if [u, v].iter().all(|&end| chosen[end as usize / 64] >> (end % 64) & 1 == 0) {
            chosen[v as usize / 64] |= 1 << (v % 64);
            certificate.add_weight(v, 1);
            count += 1;
        }
    }
    certificate.claiming(count)
}

/// A third on each vertex, and a half on the ends of double edges. A kernel has no loops.
fn uniform_weights(task: &Task<'_>) -> Result<Option<Dual>> {
    let (graph, mut ticker) = (task.graph, task.budget.ticker());
    let mut weights = List::with_capacity(graph.vertex_count());
    for v in graph.vertices() {
        ticker.tick(graph.degree(v))?;
        weights.push(2 + u64::from(graph.neighbors(v).windows(2).any(|pair| pair[0] == pair[1])));
    }
    Ok(Some(Dual { denominator: 6, weights, cuts: List::new() }))
}

fn feedback_set(task: &Task<'_>) -> Result<Option<Dual>> {
    let mut weights = list![0; task.graph.vertex_count()];
    greedy_feedback_set(task.graph, &task.budget)?.iter().for_each(|&v| weights[v as usize] = 1);
    Ok(Some(Dual { denominator: 1, weights, cuts: List::new() }))
}

fn pack(task: &Task<'_>) -> Result<Option<Dual>> {
    task.pipeline.improve(StageKind::Heuristic, *task).map(|()| None)
}

fn lp_weights(task: &Task<'_>) -> Result<Option<Dual>> {
    if suits_simplex(task) {
        return Ok(root::certify(task));
    }
    let (mut method, work) = (FirstOrder::new(task.graph), task.graph.targets().len() as u64);
    for _ in 0..MOST_FIRST_ORDER_WORK {
        method.run(task, work);
        if task.board.is_settled() || task.budget.expired() || method.has_converged(task) {
            break;
        }
    }
    let weights = method.proof().iter().map(|&weight| weight.into()).collect();
    Ok(Some(Dual { denominator: first_order::DENOMINATOR.into(), weights, cuts: List::new() }))
}

/// One component of the kernel, and the best that is known of it.
struct Share {
    component: Component,
    board: Board<'static>,
    /// With none yet, each vertex counts for a whole cycle.
    dual: Mutex<Option<Dual>>,
    /// The edges of this component and of those after it.
    edges_from_here: usize,
}

impl Share {
    fn bound(&self) -> u32 {
        lock(&self.dual).as_ref().map_or(self.component.vertices.len() as u32, Dual::bound)
    }
}

/// The certificate while it is being improved.
struct Proof<'a> {
    kernel: &'a Kernel,
    /// Smallest first.
    shares: List<Share>,
    target: Option<u32>,
    tally: &'a Tally<'a>,
    /// The count and the bound of the whole graph.
    count: AtomicU32,
    bound: AtomicU32,
}

impl<'a> Proof<'a> {
    fn new(kernel: &'a Kernel, target: Option<u32>, tally: &'a Tally<'a>, budget: &Budget<'_>) -> Result<Self> {
        let mut components = kernel.graph().components(budget)?;
        components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
        // Several components reach a target only together.
        let own_target = target.filter(|_| components.len() == 1).map(|k| k.saturating_sub(kernel.taken()));
        let mut edges_left = kernel.graph().edge_count();
        let share = |component: Component| {
            let (edges_from_here, board) = (edges_left, Board::new(&component.graph, own_target));
            edges_left -= component.graph.edge_count();
            Share { component, board, dual: Mutex::new(None), edges_from_here }
        };
        let shares: List<Share> = components.drain(..).map(share).collect();
        let bound = kernel.taken() + shares.iter().map(Share::bound).sum::<u32>();
        Ok(Self { kernel, shares, target, tally, count: kernel.taken().into(), bound: bound.into() })
    }

    fn reaches_target(&self) -> bool {
        self.target.is_some_and(|k| self.count.load(Ordering::Relaxed) >= k || self.bound.load(Ordering::Relaxed) < k)
    }

    /// Runs `step` on each component that is still open.
    fn take_step(&self, step: Step, pipeline: &Pipeline<'_>, settings: Settings, budget: &Budget<'_>) -> Result<()> {
        let run = |index: usize, budget: &Budget<'_>| {
            let share = &self.shares[index];
            let (graph, board) = (&share.component.graph, &share.board);
            let (count, bound) = (board.lower(), share.bound());
            if count == bound || self.reaches_target() {
                return Ok(());
            }
            budget.check()?;
            let budget =
                budget.share(LEAST_COMPONENT_SHARE.max(graph.edge_count() as f64 / share.edges_from_here as f64));
            let threads = settings.threads / self.shares.len();
            let task = Task::new(pipeline, graph, board, &budget, settings).for_worker(&budget, threads);
            if let Some(dual) = unless_limited(|| step(&task))?.flatten().filter(|dual| dual.bound() < bound) {
                board.prove(dual.bound());
                *lock(&share.dual) = Some(dual);
            }
            let (gain, drop) = (board.lower() - count, bound - share.bound());
            let count = self.count.fetch_add(gain, Ordering::Relaxed) + gain;
            let bound = self.bound.fetch_sub(drop, Ordering::Relaxed) - drop;
            memory::metered(None, || self.tally.update(count.min(self.target.unwrap_or(count)), bound));
            Ok(())
        };
        unless_limited(|| parallel::for_each(settings.threads, self.shares.len(), budget, run)).map(drop)
    }

    /// The first part holds the vertices that count for a whole cycle each: those of the cycles
    /// that the reductions took, and feedback sets. Every other cycle lies over one component, so
    /// each of those is a part, and is rounded down by itself.
    fn certificate(&self) -> Certificate {
        let mut certificate = Certificate::default();
        let is_whole = |dual: &Dual| dual.denominator == 1 && dual.cuts.is_empty();
        let mut whole: List<_> = self.kernel.taken_vertices().iter().map(|&v| (v, 1)).collect();
        for Share { component, dual, .. } in &self.shares {
            let origins = component.vertices.iter().map(|&v| self.kernel.origin(v));
            match &*lock(dual) {
                None => whole.extend(origins.map(|v| (v, 1))),
                Some(dual) if is_whole(dual) => {
                    whole.extend(origins.zip(dual.weights.iter().copied()).filter(|&(_, y)| y > 0))
                }
                Some(_) => {}
            }
        }
        if !whole.is_empty() {
            certificate.begin_part(1);
            whole.iter().for_each(|&(v, weight)| certificate.add_weight(v, weight));
        }
        for Share { component, dual, .. } in &self.shares {
            let dual = lock(dual);
            let Some(dual) = dual.as_ref().filter(|dual| !is_whole(dual)) else { continue };
            let origin = |v: u32| self.kernel.origin(component.vertices[v as usize]);
            certificate.begin_part(dual.denominator);
            for (v, &weight) in (0..).zip(&dual.weights).filter(|&(_, &weight)| weight > 0) {
                certificate.add_weight(origin(v), weight);
            }
            for (cut, weight) in &dual.cuts {
                certificate.add_set(cut.divisor.into(), *weight, cut.members.iter().map(|&v| origin(v)));
            }
        }
        certificate.claiming(self.bound.load(Ordering::Relaxed))
    }

    fn packing(&self) -> Packing {
        let mut packing = Packing::new();
        self.shares.iter().for_each(|share| packing.append_renamed(&share.board.packing(), &share.component.vertices));
        self.kernel.lift(&packing)
    }
}
