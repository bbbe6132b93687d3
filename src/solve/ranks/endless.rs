//! Shared vertices alone may make a route that gains. No search can bound that, so it is ruled out first.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Ranks;
use crate::error::{Error, Result};
use crate::graph::{Measure, Packing, Problem, Vertex};
use crate::runtime::Interrupted;
use crate::solve::Strategy;
use crate::solve::options::Options;
use crate::stage::Context;

impl Ranks<'_> {
    /// Seeks a route of shared vertices alone that gains. It could be taken without end, and is then the answer.
    pub(super) fn rule_out_endless(&mut self, context: &Context<'_>) -> Result<()> {
        let whole = self.problem.graph;
        let is_inner = |ends: [Vertex; 2]| ends.iter().all(|&v| whole.is_shared(v));
        if !self.problem.is_by_edges() && whole.has_shared() && whole.edges().iter().any(|&ends| is_inner(ends)) {
            let (graph, is_found) = (whole.with_edges(is_inner, false), AtomicBool::new(false));
            let (problem, measures) =
                (Problem { graph: &graph, ..self.problem }, Measure::ranked(&graph, &self.options.objectives)?);
            let options = Options { strategy: Strategy::Auto, ..self.options.clone() };
            let (mut inner, budget) =
                (Ranks::new(&options, problem, &measures)?, context.budget.until(&is_found, Interrupted::Settled));
            for rank in 0..measures.len() {
                let watcher = |value: i64, _| _ = is_found.fetch_or(value > 0, Ordering::Relaxed);
                let ending = inner.improve(rank, &watcher, &context.within(&budget));
                if inner.values[rank] > 0 {
                    self.values.fill(i64::MIN);
                    (self.answer.is_unbounded, self.answer.upper_bound) = (true, u32::MAX);
                    return self.offer(inner.best_route());
                } else if inner.bounds[rank] > 0 {
                    return ending.and(Err(Error::Interrupted));
                }
            }
        }
        self.is_bounded = true;
        let has_shared_cycles = || whole.edges().iter().any(|&ends| is_inner(ends)) && !self.problem.is_by_edges();
        if !has_shared_cycles() {
            self.answer.upper_bound = self.answer.upper_bound.min(self.problem.trivial_bound());
        }
        Ok(())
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
