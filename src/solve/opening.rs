//! What a solve has before its strategy begins: the caller's start, and a quick packing. For the `quick` strategy that
//! is all.

use super::Strategy;
use super::attainment::Attainment;
use super::options::Options;
use crate::error::{Error, Result};
use crate::graph::{EdgeId, Packing, Problem};
use crate::heuristic::{Aim, Manner, Quick};
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::verify;

/// Under a time limit below this, `auto` begins with a quick packing.
const SHORT_LIMIT: std::time::Duration = std::time::Duration::from_millis(500);
/// The share of a time limit that `auto` gives to those steps.
const OPENING_SHARE: f64 = 0.25;
/// A solver keeps the working space of a graph with up to so many vertices and edges, and always has the time to
/// see whether it is unbounded.
pub(crate) const SMALL: u64 = 1 << 16;

/// The caller's packing once it is checked, with the edge from each vertex to the next. It may be empty.
#[derive(Default)]
pub(super) struct Start {
    pub(super) packing: Packing,
    pub(super) edges: List<EdgeId>,
}

impl Start {
    #[inline]
    pub(super) fn of(options: &Options, problem: Problem<'_>) -> Result<Self> {
        let Some(given) = options.start.as_deref() else { return Ok(Self::default()) };
        memory::guard(|| {
            let packing = if options.drops_broken { verify::without_broken(problem, given) } else { given.clone() };
            let edges = verify::edges_of(problem, &packing, &|v| v.to_string())
                .map_err(|fault| Error::Verification(format!("the start is no packing: {fault}")))?;
            Ok(Self { packing, edges })
        })?
    }

    /// The packing for an answer, which is not held to the memory limit.
    pub(super) fn copy(&self) -> Result<Packing> {
        Ok(memory::metered(None, || memory::guard(|| self.packing.clone()))?)
    }
}

/// The memory that a solver keeps from one quick packing to the next. Clones do not share it.
#[derive(Default)]
pub(super) struct Workspace(Quick);

impl Workspace {
    /// `None` where memory that is kept would pass a limit by, or be a burden.
    pub(super) fn lend(&mut self, problem: Problem<'_>) -> Option<&mut Quick> {
        (memory::remaining().is_none() && problem.size() <= SMALL).then_some(&mut self.0)
    }
}

impl Clone for Workspace {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The quick packings that are made. On a large graph, the search has a quicker one of its own for when time is short.
fn manners(options: &Options, problem: Problem<'_>) -> &'static [Manner] {
    let (is_counted, is_small) = (options.work_limit.is_some(), problem.size() <= SMALL);
    let is_short = options.time_limit.is_some_and(|limit| limit < SHORT_LIMIT);
    match options.strategy {
        Strategy::Quick if options.target.is_some() => &[Manner::AllOrNothing],
        Strategy::Quick => &[Manner::InOrder, Manner::Most],
        Strategy::Auto if is_small && (is_counted || is_short) => &[Manner::InOrder, Manner::Opening],
        Strategy::Auto if is_counted => &[Manner::InOrder],
        _ => &[],
    }
}

/// `None` if there is no start, and no call for a quick packing. An `answer` that is known needs none.
pub(super) fn open(
    options: &Options,
    problem: Problem<'_>,
    (start, workspace): (&Start, &mut Workspace),
    answer: Option<Attainment>,
    budget: &Budget<'_>,
) -> Result<Option<Attainment>> {
    let manners = if answer.is_some() { &[] } else { manners(options, problem) };
    if manners.is_empty() && start.packing.is_empty() {
        return Ok(answer);
    }
    let budget = &if options.strategy == Strategy::Quick { *budget } else { budget.share(OPENING_SHARE) };
    let is_close = &|count, bound| options.is_close(count, bound);
    let mut passing = None;
    let quick = workspace.lend(problem).unwrap_or_else(|| passing.insert(Quick::default()));
    let mut best = answer.unwrap_or_else(|| Attainment::new(Packing::new(), problem.trivial_bound(), Box::default()));
    for &manner in manners.iter().take_while(|_| budget.without_deadline().check() != Err(Interrupted::Stopped)) {
        let aim = Aim { target: options.target, is_close, manner, seed: options.settings.seed };
        best.out_of_memory |=
            memory::guard(|| quick.pack(problem, (&start.packing, &start.edges), aim, budget)).is_err();
        if quick.count() as usize > best.packing.len() {
            // The answer is not held to the memory limit.
            best.packing = memory::metered(None, || memory::guard(|| quick.packing()))?;
        }
        best.upper_bound = best.upper_bound.min(quick.bound());
        if best.answers(options.target) || is_close(best.packing.len() as u32, best.upper_bound) {
            break;
        }
    }
    if best.packing.len() < start.packing.len() {
        best.packing = start.copy()?;
    }
    Ok(Some(best))
}
