//! What a solve has before it reduces anything: the caller's start, the first packing and the first bound. For the
//! `quick` strategy that is all.

use std::time::Instant;

use super::answer::Answer;
use super::answer::count_bound;
use super::options::Options;
use super::room::{Room, free_vertices};
use super::{Strategy, tiny};
use crate::error::{Error, Result};
use crate::graph::{EdgeId, Graph, Packing, Problem};
use crate::heuristic::{Aim, Effort, FirstPacking};
use crate::runtime::{Budget, List, Switch, memory};
use crate::verify;

/// A solver keeps the working space of a graph with up to so many vertices and edges.
const SMALL: u64 = 1 << 16;
/// The vertices by which a first packing may be larger than the graph, if a search follows.
const SPARE_VERTICES: usize = 1 << 20;

/// The caller's packing once it is checked, with the edge from each vertex to the next. It may be empty.
#[derive(Default)]
pub(super) struct Start {
    pub(super) packing: Packing,
    pub(super) edges: List<EdgeId>,
}

impl Start {
    #[inline]
    pub(super) fn of(options: &Options, problem: Problem<'_>) -> Result<Self> {
        options.start.as_deref().map_or_else(|| Ok(Self::default()), |given| Self::checked(given, options, problem))
    }

    pub(super) fn checked(given: &Packing, options: &Options, problem: Problem<'_>) -> Result<Self> {
        memory::guard(|| {
            let packing = if options.drops_broken { verify::without_broken(problem, given) } else { given.clone() };
            let edges = verify::edges_of(problem, &packing, &|v| v.to_string())
                .map_err(|fault| Error::Verification(format!("the start is no packing: {fault}")))?;
            Ok(Self { packing, edges })
        })?
    }
}

/// The memory that a solver keeps from one first packing to the next. Clones do not share it.
#[derive(Default)]
pub(super) struct Workspace(FirstPacking);

impl Clone for Workspace {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The first answer. It has no bound if shared vertices alone make a cycle, or if a limit comes before that is clear.
pub(super) fn open(
    options: &Options,
    problem: Problem<'_>,
    (start, workspace): (&Start, &mut Workspace),
    budget: &Budget<'_>,
    began: Instant,
) -> Result<Answer> {
    let mut answer = tiny::search(options, problem, budget, began).map(Ok).unwrap_or_else(|| {
        // Memory that is kept would pass a limit by, or be a burden.
        let (mut passing, is_kept) = (None, memory::remaining().is_none() && problem.size() <= SMALL);
        let packer = if is_kept { &mut workspace.0 } else { passing.insert(FirstPacking::default()) };
        without_bound(problem, packer, budget)?.map_or_else(|| pack(options, problem, start, packer, budget, began), Ok)
    })?;
    if answer.packing.len() < start.packing.len() && !answer.is_unbounded {
        answer.packing = unmetered(|| start.packing.clone())?;
    }
    Ok(answer)
}

/// An answer is held to its [`Room`], and not to the memory limit itself.
#[inline]
fn unmetered(packing: impl FnOnce() -> Packing) -> Result<Packing> {
    Ok(memory::metered(None, || memory::guard(packing))?)
}

fn pack(
    options: &Options,
    problem: Problem<'_>,
    start: &Start,
    packer: &mut FirstPacking,
    budget: &Budget<'_>,
    began: Instant,
) -> Result<Answer> {
    if !budget.switches.is_on(Switch::FirstPacking) {
        return Ok(Answer::new(Packing::new(), problem.trivial_bound()));
    }
    // Only cycles that share edges can outgrow the graph.
    let may_outgrow = problem.graph.has_shared() && !problem.is_by_edges();
    let room = may_outgrow.then(|| Room::now(problem, options.finish_by(began)));
    let (effort, most) = match (options.strategy, options.target) {
        (Strategy::Quick, Some(_)) => (Effort::AllOrNothing, usize::MAX),
        (Strategy::Quick, None) => (Effort::Most, usize::MAX),
        _ => (Effort::First, free_vertices(problem) + SPARE_VERTICES),
    };
    let aim = Aim {
        target: options.target,
        is_close: &|count, bound| options.is_close(count.into(), count_bound(bound)),
        effort,
        most_length: room.map_or(usize::MAX, |room| room.vertices.min(most)),
        // The strategies of the paper are deterministic.
        seed: if matches!(options.strategy, Strategy::Auto | Strategy::Quick) { options.settings.seed } else { 0 },
    };
    let ending = memory::guard(|| packer.pack(problem, (&start.packing, &start.edges), aim, budget));
    let mut answer = Answer::new(unmetered(|| packer.packing(problem))?, packer.bound());
    if effort != Effort::First {
        answer.out_of_memory = ending.is_err();
        answer.statistics.shortfall =
            room.filter(|_| packer.is_full(aim)).map(|room| room.shortfall(answer.packing.len()));
    }
    Ok(answer)
}

/// All that can be said of a problem if its shared vertices alone make a cycle, or if a limit comes before that is clear.
#[inline]
pub(super) fn without_bound(
    problem: Problem<'_>,
    packer: &mut FirstPacking,
    budget: &Budget<'_>,
) -> Result<Option<Answer>> {
    let graph = problem.graph;
    let mut inner = graph.edges().iter().copied().filter(|ends| ends.iter().all(|&v| graph.is_shared(v))).peekable();
    if problem.is_by_edges() || !graph.has_shared() || inner.peek().is_none() {
        return Ok(None);
    }
    let aim =
        Aim { target: Some(1), is_close: &|_, _| false, effort: Effort::Exhaustive, most_length: usize::MAX, seed: 0 };
    let ending = memory::guard(|| {
        let mut shared = Graph::from_list(graph.vertex_count(), inner.collect());
        shared.set_directed(graph.is_directed());
        packer.pack(Problem { graph: &shared, ..problem }, (&Packing::new(), &[]), aim, budget)
    });
    let is_unbounded = ending.is_ok() && packer.count() > 0;
    if ending == Ok(Ok(())) && !is_unbounded {
        return Ok(None);
    }
    let packing = if is_unbounded { unmetered(|| packer.packing(problem))? } else { Packing::new() };
    Ok(Some(Answer { is_unbounded, out_of_memory: ending.is_err(), ..Answer::new(packing, u32::MAX) }))
}
