//! The first packing for an objective.

use std::time::Instant;

use super::Ranks;
use crate::error::Result;
use crate::graph::{Model, Packing, Problem, is_gain};
use crate::heuristic::Rebuilder;
use crate::runtime::{Budget, Interrupted, Switch, memory};
use crate::solve::Strategy;
use crate::solve::driver::Driver;
use crate::solve::opening::{Start, Workspace, open};
use crate::solve::options::Options;
use crate::stage::Watcher;

/// Up to this cap, the greedy for values closes cycles quickly. Under a higher one it loses its way in a sparse graph, and it
/// leaves gaps among edge-disjoint cycles. There the greedy that counts cycles gets a try too.
const SHORT_CAP: u32 = 4;
/// The work without a cycle after which it leaves the rest to that one, and the time to the search.
const PATIENCE: u64 = 300_000;

impl<'a> Ranks<'a> {
    /// The driver for the objective of `rank`, and a packing in its model. That is kept even if a limit has cut it short.
    pub(super) fn begin<'w>(
        &mut self,
        rank: usize,
        watcher: Watcher<'w>,
        budget: &Budget<'_>,
    ) -> Result<(Driver<'w>, Packing, Result<(), Interrupted>)>
    where
        'a: 'w,
    {
        let (measures, start) = (&self.measures[..=rank], self.answer.packing.clone());
        let (cap, is_by_edges) = (self.problem.constraints.max_length, self.problem.is_by_edges());
        let tries_counting = rank == 0
            && start.is_empty()
            && self.is_bounded
            && (is_by_edges || cap.is_some_and(|cap| cap.get() > SHORT_CAP));
        // Time may be short, so the one that is likely to be better goes first.
        if tries_counting && cap.is_some() {
            self.offer_short_cycles(budget)?;
        }
        let driver = Driver::valued(self.problem, Model::valued(self.problem, measures, budget)?, measures, watcher);
        let network = &driver.model.network;
        self.bounds[rank] = self.bounds[rank].min(network.most_value(rank));
        let mut search = Rebuilder::new(network, &driver.nodes_of(&start), self.options.settings.seed);
        let fills = budget.switches.is_on(Switch::FirstPacking);
        let patience = if tries_counting && cap.is_some() { PATIENCE } else { u64::MAX };
        let ending = if fills { search.fill(network, patience, &mut budget.ticker()) } else { Ok(()) };
        let (mut routes, mut packing) = (search.packing(network), Packing::new());
        memory::metered(None, || routes.iter().for_each(|route| driver.model.add_to(&mut packing, route)));
        self.offer(packing)?;
        if tries_counting && cap.is_none() && ending.is_ok() && self.values[rank] < self.bounds[rank] {
            self.offer_short_cycles(budget)?;
        }
        if ending.is_ok() && network.value_of(&routes) < Some(self.values[rank]) {
            routes = driver.nodes_of(&self.answer.packing);
        }
        Ok((driver, routes, ending))
    }

    /// Offers those cycles that gain of a first packing of many.
    fn offer_short_cycles(&mut self, budget: &Budget<'_>) -> Result<()> {
        let (graph, mut gaining) = (self.problem.graph.without_sources(), Packing::new());
        let (problem, options) = (
            Problem { graph: graph.as_ref().unwrap_or(self.problem.graph), ..self.problem },
            Options { strategy: Strategy::Auto, ..self.options.clone() },
        );
        let answer = open(&options, problem, (&Start::default(), &mut Workspace::default()), budget, Instant::now())?;
        if budget.check().is_err() && answer.packing.vertices().len() <= self.edges.len() {
            return Ok(());
        }
        let edges = self.edges_of(&answer.packing)?;
        memory::metered(None, || {
            self.valued(&answer.packing, &edges)
                .filter(|(values, _)| is_gain(values))
                .for_each(|(_, cycle)| gaining.push(cycle.vertices))
        });
        if gaining.len() == answer.packing.len() { self.keep_if_best(gaining, edges) } else { self.offer(gaining) }
    }
}
