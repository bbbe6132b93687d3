//! Reduction as a call of its own, for callers who solve the kernel by other means.

use super::opening::without_bound;
use super::ranks::endless_route;
use crate::error::{Error, Result};
use crate::exact::bitset;
use crate::graph::{Constraints, Graph, Measure, Model, Packing, Problem, Vertex};
use crate::heuristic::FirstPacking;
use crate::reduce::{Kernel, Rules, reduce_with};
use crate::runtime::{Budget, memory};
use crate::stage::Excerpt;

/// A problem after all rules, with the way back.
pub(super) struct Reduced {
    model: Model,
    pub(super) kernel: Kernel,
}

/// The model of any problem in the ranked `measures`.
pub(super) fn model_of(problem: Problem<'_>, measures: &[Measure<'_>], budget: &Budget<'_>) -> Result<Model> {
    if !Measure::only_count(measures) {
        return Ok(Model::valued(problem, measures, budget)?);
    }
    let graph = problem.graph.without_sources();
    Ok(Model::of(Problem { graph: graph.as_ref().unwrap_or(problem.graph), ..problem }, budget)?)
}

/// A route that can be taken without end, if the problem has one. It has no model then. Fails if its values could overflow.
pub(super) fn endless(problem: Problem<'_>, measures: &[Measure<'_>], budget: &Budget<'_>) -> Result<Option<Packing>> {
    if !Measure::only_count(measures) {
        measures.iter().try_for_each(|measure| measure.most(problem).map(drop))?;
        return endless_route(problem, measures, budget);
    }
    let graph = problem.graph.without_sources();
    let problem = Problem { graph: graph.as_ref().unwrap_or(problem.graph), ..problem };
    match without_bound(problem, &mut FirstPacking::default(), budget)? {
        Some(answer) if answer.is_unbounded => Ok(Some(answer.packing)),
        Some(answer) => Err(if answer.out_of_memory { Error::OutOfMemory } else { Error::Interrupted }),
        None => Ok(None),
    }
}

/// Fails if the problem has such a route. `what` is the subject of the message.
pub(super) fn refuse_endless(
    problem: Problem<'_>,
    measures: &[Measure<'_>],
    what: &str,
    budget: &Budget<'_>,
) -> Result<()> {
    let cause =
        format!("{what} needs a best packing, but a cycle or chain of shared vertices can be taken without end");
    endless(problem, measures, budget)?.map_or(Ok(()), |_| Err(Error::InvalidArgument(cause)))
}

impl Reduced {
    /// `problem` has no [`endless`] route.
    pub(super) fn of(problem: Problem<'_>, measures: &[Measure<'_>], budget: &Budget<'_>) -> Result<Self> {
        let model = model_of(problem, measures, budget)?;
        Ok(Self { kernel: reduce_with(&model.network, Rules::All, Some(bitset::maximum), budget)?, model })
    }

    /// The packing of the problem for one of the kernel.
    pub(super) fn lift(&self, routes: &Packing) -> Packing {
        let mut packing = Packing::new();
        let keep = |nodes: &[Vertex]| {
            self.model.add_to(&mut packing, nodes);
            Ok(())
        };
        self.kernel.lift_each(routes, keep, &mut Budget::UNLIMITED.ticker()).expect("the budget is unlimited");
        packing
    }
}

/// A problem shrunk by all reduction rules, with the way back.
///
/// The most disjoint cycles in the input are [`taken`](Self::taken) plus the most in the
/// [`kernel`](Self::kernel). Under objectives, the best values of the two are equal. A reduction does not borrow its input.
///
/// ```
/// use cyclepack::{Graph, Reduction, Solver};
///
/// let graph = Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 3)])?;
/// let reduction = Reduction::new(&graph)?;
/// let solution = Solver::new().set_constraints(reduction.constraints()).solve(reduction.kernel())?;
/// assert_eq!(reduction.lift(solution.packing())?.len(), 2);
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub struct Reduction {
    reduced: Reduced,
    excerpt: Excerpt,
}

impl Reduction {
    /// Reduces `graph`, in close to linear time, with no cap and for the graph's own objectives.
    /// [`Solver::reduce`](crate::Solver::reduce) takes any problem. Fails for want of memory, and if shared vertices alone
    /// make a cycle or chain that can be taken without end.
    pub fn new(graph: &Graph) -> Result<Self> {
        let problem = Problem { graph, constraints: Constraints::default() };
        Self::of(problem, &Measure::ranked(graph, &[])?, &Budget::UNLIMITED)
    }

    pub(super) fn of(problem: Problem<'_>, measures: &[Measure<'_>], budget: &Budget<'_>) -> Result<Self> {
        memory::guard(|| {
            refuse_endless(problem, measures, "a reduction", budget)?;
            let reduced = Reduced::of(problem, measures, budget)?;
            Ok(Self { excerpt: Excerpt::of(reduced.kernel.graph(), measures)?.subdivided()?, reduced })
        })?
    }

    /// What is left, with vertices and edges numbered anew, and with its own directions, shared vertices, sources, weights
    /// and objectives. For the plain problem it has no loop, no three parallel edges and no vertex of degree below 3.
    /// Later versions may leave less.
    pub fn kernel(&self) -> &Graph {
        &self.excerpt.graph
    }

    /// What the kernel is to be solved under. Its cap may differ from the input's, and where edge-disjoint cycles are
    /// counted, the kernel asks for disjoint vertices and has shared ones.
    pub fn constraints(&self) -> Constraints {
        self.excerpt.constraints
    }

    /// The number of cycles that the rules have packed. Under objectives they pack none.
    pub fn taken(&self) -> u32 {
        self.reduced.kernel.taken()
    }

    /// Turns any packing of the kernel into one of the input that has [`taken`](Self::taken) more
    /// cycles, in an order of their own. Under objectives it leaves out what gains nothing. Fails with
    /// [`Error::Verification`] if `packing` is not one of the kernel.
    pub fn lift(&self, packing: &Packing) -> Result<Packing> {
        memory::guard(|| Ok(self.reduced.lift(&self.excerpt.take_in(self.reduced.kernel.graph(), packing)?)))?
    }
}

impl std::fmt::Debug for Reduction {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Reduction").field("taken", &self.taken()).finish_non_exhaustive()
    }
}
