//! Shared vertices alone may make a route that gains. No search can bound that, so it is ruled out first.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Ranks;
use crate::error::{Error, Result};
use crate::graph::{Measure, Packing, Problem, Vertex};
use crate::runtime::{Budget, Interrupted};
use crate::solve::options::Options;
use crate::stage::{Context, Pipeline};

/// A route of shared vertices alone that gains in the ranked `measures`, if there is one. It could be taken without end.
pub(in crate::solve) fn endless_route(
    problem: Problem<'_>,
    measures: &[Measure<'_>],
    budget: &Budget<'_>,
) -> Result<Option<Packing>> {
    let whole = problem.graph;
    if !has_shared_edge(problem) {
        return Ok(None);
    }
    let (graph, is_found) =
        (whole.with_edges(|id| is_shared(problem, whole.edges()[id]), false), AtomicBool::new(false));
    let objectives: Vec<_> = measures.iter().map(|measure| measure.objective()).collect();
    let (options, measures) = (Options::default(), Measure::ranked(&graph, &objectives)?);
    let mut inner = Ranks::new(&options, Problem { graph: &graph, ..problem }, &measures)?;
    let pipeline = Pipeline::new(&options.registry, options.strategy.defaults());
    let budget = budget.until(&is_found, Interrupted::Settled);
    for rank in 0..measures.len() {
        let watcher = |value: i64, _| _ = is_found.fetch_or(value > 0, Ordering::Relaxed);
        let ending = inner.improve(rank, &watcher, &Context::new(&pipeline, &budget, options.settings));
        if inner.values[rank] > 0 {
            return Ok(Some(inner.best_route()));
        } else if inner.bounds[rank] > 0 {
            return ending.and(Err(Error::Interrupted));
        }
    }
    Ok(None)
}

fn is_shared(problem: Problem<'_>, ends: [Vertex; 2]) -> bool {
    ends.iter().all(|&v| problem.graph.is_shared(v))
}

fn has_shared_edge(problem: Problem<'_>) -> bool {
    let graph = problem.graph;
    !problem.is_by_edges() && graph.has_shared() && graph.edges().iter().any(|&ends| is_shared(problem, ends))
}

impl Ranks<'_> {
    /// If there is such a route, it is the answer. Otherwise the bounds hold.
    pub(super) fn rule_out_endless(&mut self, budget: &Budget<'_>) -> Result<()> {
        let Some(route) = endless_route(self.problem, self.measures, budget)? else {
            self.set_bounded();
            return Ok(());
        };
        self.values.fill(i64::MIN);
        (self.answer.is_unbounded, self.answer.upper_bound) = (true, u32::MAX);
        self.offer(route)
    }

    pub(super) fn set_bounded(&mut self) {
        self.is_bounded = true;
        if !has_shared_edge(self.problem) {
            self.answer.upper_bound = self.answer.upper_bound.min(self.problem.trivial_bound());
        }
    }

    /// The best cycle or chain of the packing, by itself.
    fn best_route(&self) -> Packing {
        let (valued, mut packing) = (self.valued(&self.answer.packing, &self.edges), Packing::new());
        match valued.max_by(|a, b| a.0.cmp(&b.0)).map(|(_, route)| route) {
            Some(route) if route.is_chain => packing.push_chain(route.vertices.iter().copied()),
            route => route.into_iter().for_each(|route| packing.push(route.vertices)),
        }
        packing
    }
}
