//! The search for a cheap tree decomposition: one greedy elimination after another, by changing
//! rules, for as long as a better one could save more than it costs to find.

use std::task::{Poll, ready};

use fastrand::Rng;

use super::decomposition::Decomposition;
use super::elimination::{self, GreedyOrder, Rule};
use super::paths::MAX_WIDTH;
use crate::graph::{Network, Vertex};
use crate::runtime::{Resumable, Ticker};

/// Orderings tried at most, and at most if none fits. Later ones seldom save a vertex.
const ATTEMPTS: usize = 20;
const ATTEMPTS_IN_VAIN: usize = 2;
/// One random ordering in so many is a sweep, which wins on strips and loses elsewhere.
const SWEEP_PERIOD: usize = 4;
/// The search for an ordering ends when the tables promise to cost less than this many times
/// its work, since a better one could save no more.
const TABLE_COST_PER_WORK: f64 = 2.0;

/// Every call must be given the same graph.
#[derive(Default)]
pub(super) struct OrderSearch {
    attempts: usize,
    attempt: Option<GreedyOrder>,
    pub(super) best: Option<Decomposition>,
    work: u64,
}

impl OrderSearch {
    /// The cheapest decomposition found, if any is narrow enough for the tables. `feedback_set` is
    /// empty or meets every cycle.
    pub(super) fn run(
        &mut self,
        graph: &Network,
        feedback_set: &[Vertex],
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Option<Decomposition>> {
        // Each vertex brings at most a loop and a double edge to each vertex of its bag.
        while graph.edge_count() <= (2 * MAX_WIDTH + 1) * graph.node_count() && !self.has_tried_enough() {
            let began = ticker.spent();
            let ending = self.try_one(graph, feedback_set, ticker);
            self.work += ticker.spent() - began;
            if let Some(found) = ready!(ending)?
                && self.best.as_ref().is_none_or(|best| found.cost < best.cost)
            {
                self.best = Some(found);
            }
            (self.attempts, self.attempt) = (self.attempts + 1, None);
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(self.best.take()))
    }

    fn has_tried_enough(&self) -> bool {
        match &self.best {
            _ if self.attempt.is_some() => false,
            Some(best) => self.attempts >= ATTEMPTS || best.cost < TABLE_COST_PER_WORK * self.work as f64,
            None => self.attempts >= ATTEMPTS_IN_VAIN,
        }
    }

    fn try_one(
        &mut self,
        graph: &Network,
        feedback_set: &[Vertex],
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Option<Decomposition>> {
        if self.attempt.is_none() {
            if self.attempts == 0 && graph.as_compact().is_some() && (1..MAX_WIDTH).contains(&feedback_set.len()) {
                self.best = elimination::around_feedback_set(graph, feedback_set, MAX_WIDTH, ticker)?;
            }
            let plain = [Rule::Degree, Rule::Sweep, Rule::Fill].get(self.attempts).copied();
            let rng = plain.is_none().then(|| Rng::with_seed(self.attempts as u64));
            let rule =
                plain.unwrap_or(if self.attempts.is_multiple_of(SWEEP_PERIOD) { Rule::Sweep } else { Rule::Fill });
            let limit = self.best.as_ref().map_or(MAX_WIDTH, |best| best.width + 1).min(MAX_WIDTH);
            self.attempt = Some(GreedyOrder::new(graph, rule, limit, rng, ticker)?);
        }
        self.attempt.as_mut().expect("an attempt has begun").run(graph, ticker)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::testing::STRAINED;
    use crate::testing::{compact, generate, with_pauses};

    fn assert_valid(graph: &crate::graph::CompactGraph, tree: &Decomposition) {
        let mut rank = vec![usize::MAX; graph.node_count()];
        tree.order.iter().enumerate().for_each(|(index, &v)| rank[v as usize] = index);
        assert!(!rank.contains(&usize::MAX));
        assert!(graph.edges().all(|[u, v]| u == v || tree.bag(u).contains(&v) || tree.bag(v).contains(&u)));
        for v in graph.vertices() {
            let parent = tree.parent[v as usize];
            for &u in tree.bag(v) {
                assert!(rank[v as usize] < rank[u as usize] && tree.slot(u) != tree.slot(v));
                assert!(u == parent || tree.bag(parent).contains(&u));
            }
        }
    }

    #[test]
    fn every_rule_gives_a_tree_decomposition() {
        let (ticker, mut rng) = (&mut STRAINED.ticker(), Rng::with_seed(1));
        for graph in generate::multigraphs(1, 300, 24).map(|sample| compact(&sample)) {
            for rule in [Rule::Degree, Rule::Fill, Rule::Sweep] {
                let mut order = GreedyOrder::new(&graph, rule, 31, None, ticker).unwrap();
                assert_valid(&graph, &with_pauses(&mut rng, 100, |ticker| order.run(&graph, ticker)).unwrap().unwrap());
            }
            let set = crate::fpt::feedback_set(&graph, &STRAINED).unwrap();
            let tree = elimination::around_feedback_set(&graph, &set, 31, ticker).unwrap().unwrap();
            assert_valid(&graph, &tree);
            assert!(tree.width <= set.len() + 1);
        }
    }

    #[test]
    fn a_strip_gets_its_treewidth_and_a_wide_graph_is_refused() {
        let width = |sample| {
            let (graph, mut search) = (compact(&sample), OrderSearch::default());
            let found = with_pauses(&mut Rng::with_seed(2), 1000, |ticker| search.run(&graph, &[], ticker));
            found.unwrap().map(|tree| tree.width)
        };
        assert_eq!([generate::grid(60, 8), generate::complete(33)].map(width), [Some(8), None]);
    }
}
