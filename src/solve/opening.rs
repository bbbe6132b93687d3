//! What a solve has before its strategy begins: the caller's start, and a quick packing. For the `quick` strategy that
//! is all.

use super::Strategy;
use super::attainment::Attainment;
use super::options::Options;
use crate::error::{Error, Result};
use crate::graph::{EdgeId, Packing, Problem};
use crate::heuristic::Quick;
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::tuning::quick::{SHORT_LIMIT, SMALL};
use crate::verify;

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

impl Clone for Workspace {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// `None` if there is no start, and no call for a quick packing.
pub(super) fn open(
    options: &Options,
    problem: Problem<'_>,
    start: &Start,
    workspace: &mut Workspace,
    budget: &Budget<'_>,
) -> Result<Option<Attainment>> {
    let may_end_early = options.work_limit.is_some() || options.time_limit.is_some_and(|limit| limit < SHORT_LIMIT);
    let is_wanted = options.strategy == Strategy::Quick || options.strategy == Strategy::Auto && may_end_early;
    let (mut packing, mut upper_bound, mut out_of_memory) = (Packing::new(), problem.trivial_bound(), false);
    if is_wanted && budget.check() != Err(Interrupted::Stopped) {
        // Memory that is kept would pass a limit by, or be a burden.
        let mut passing = (options.memory_limit.is_some() || problem.size() > SMALL).then(Quick::default);
        let (quick, question) = (passing.as_mut().unwrap_or(&mut workspace.0), (options.target, options.settings.seed));
        out_of_memory =
            memory::guard(|| quick.pack(problem, (&start.packing, &start.edges), question, budget)).is_err();
        // The answer is not held to the memory limit.
        (packing, upper_bound) = (memory::metered(None, || memory::guard(|| quick.packing()))?, quick.bound());
    } else if !is_wanted && start.packing.is_empty() {
        return Ok(None);
    }
    if packing.len() < start.packing.len() {
        packing = start.copy()?;
    }
    Ok(Some(Attainment { out_of_memory, ..Attainment::new(packing, upper_bound, Box::default()) }))
}
