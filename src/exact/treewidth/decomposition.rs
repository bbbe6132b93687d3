//! A tree decomposition in the form of an elimination ordering, and the search for a cheap one.
//!
//! The bag of a vertex holds the neighbours that it had when it was eliminated, and its parent is
//! the first of them to follow it.

use fastrand::Rng;

use super::elimination::{self, Rule};
use crate::graph::{CompactGraph, NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Orderings tried at most; fewer when the tables promise to cost less than another try.
const ATTEMPTS: usize = 48;

/// A try that fails by more than this is taken to mean that no other will fit.
const NEAR_MISS: usize = 3;

pub(super) struct Decomposition {
    /// The vertices, each after its descendants.
    pub(super) order: List<Vertex>,
    pub(super) parent: List<Vertex>,
    /// A number up to the width for each vertex, different from those in its bag. States name
    /// vertices by slot, so they pass from bag to bag unchanged.
    pub(super) slot: List<u8>,
    pub(super) width: usize,
    /// A rough measure of the work on the tables.
    pub(super) cost: f64,
    spans: List<(usize, u8)>,
    bags: List<Vertex>,
}

impl Decomposition {
    pub(super) fn new(count: usize) -> Self {
        let (order, parent, slot) = (List::with_capacity(count), List::new(), List::new());
        Self { order, parent, slot, width: 0, cost: 0.0, spans: list![(0, 0); count], bags: List::new() }
    }

    pub(super) fn push(&mut self, v: Vertex, bag: &[Vertex]) {
        self.order.push(v);
        self.spans[v as usize] = (self.bags.len(), bag.len() as u8);
        self.bags.extend_from_slice(bag);
        self.width = self.width.max(bag.len());
    }

    pub(super) fn bag(&self, v: Vertex) -> &[Vertex] {
        let (start, len) = self.spans[v as usize];
        &self.bags[start..start + len as usize]
    }

    /// Derives the tree, the slots and the cost, and reorders the vertices depth first with the
    /// largest child first, so that only logarithmically many tables wait for a sibling.
    pub(super) fn finish(mut self, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let count = self.order.len();
        debug_assert_eq!(count, self.spans.len());
        let mut rank = list![0u32; count];
        self.order.iter().zip(0..).for_each(|(&v, index)| rank[v as usize] = index);
        let (mut size, mut largest) = (list![1u32; count], list![NONE; count]);
        self.parent = list![NONE; count];
        for &v in &self.order {
            let bag = self.bag(v);
            ticker.tick(4 + bag.len())?;
            let (parent, len) = (bag.iter().copied().min_by_key(|&u| rank[u as usize]), bag.len() as i32);
            self.cost += 3f64.powi(len);
            let Some(parent) = parent else { continue };
            self.parent[v as usize] = parent;
            size[parent as usize] += size[v as usize];
            let sibling = largest[parent as usize];
            if sibling != NONE {
                self.cost += 2f64.powi(len + self.bag(sibling).len() as i32);
            }
            if sibling == NONE || size[sibling as usize] < size[v as usize] {
                largest[parent as usize] = v;
            }
        }
        // Each subtree gets a range of the new order: its root last, and its largest child first.
        let (mut order, mut start, mut free_end) = (list![0; count], rank, list![0u32; count]);
        let mut roots_end = count as u32;
        self.slot = list![0; count];
        for &v in self.order.iter().rev() {
            ticker.tick(4 + self.bag(v).len())?;
            let taken = self.bag(v).iter().fold(0u32, |taken, &u| taken | 1 << self.slot[u as usize]);
            let (parent, v) = (self.parent[v as usize] as usize, v as usize);
            self.slot[v] = taken.trailing_ones() as u8;
            start[v] = if largest.get(parent) == Some(&(v as Vertex)) {
                start[parent]
            } else {
                let end = free_end.get_mut(parent).unwrap_or(&mut roots_end);
                *end -= size[v];
                *end
            };
            free_end[v] = start[v] + size[v] - 1;
            order[free_end[v] as usize] = v as Vertex;
        }
        Ok(Self { order, ..self })
    }

    /// The cheapest decomposition found of width at most `max_width`. `feedback_set` is empty or
    /// meets every cycle.
    pub(super) fn find(
        graph: &CompactGraph,
        feedback_set: &[Vertex],
        max_width: usize,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        // Each vertex brings at most a loop and a double edge to each vertex of its bag.
        if graph.edge_count() > (2 * max_width + 1) * graph.vertex_count() {
            return Ok(None);
        }
        let (began, mut best) = (ticker.spent(), None);
        if (1..super::MAX_WIDTH).contains(&feedback_set.len()) {
            best = elimination::around_feedback_set(graph, feedback_set, max_width, ticker)?;
        }
        let (mut rng, mut near) = (Rng::with_seed(0), false);
        for attempt in 0..ATTEMPTS {
            let enough = match &best {
                Some(best) => attempt > 0 && best.cost < 2.0 * (ticker.spent() - began) as f64,
                None => attempt > if near { 6 } else { 1 },
            };
            if enough {
                break;
            }
            let rule = [Rule::Degree, Rule::Sweep, Rule::Fill].get(attempt).copied();
            let rng = rule.is_none().then_some(&mut rng);
            let rule = rule.unwrap_or(if attempt % 4 == 0 { Rule::Sweep } else { Rule::Fill });
            let limit = best.as_ref().map_or(max_width + NEAR_MISS, |best| best.width + 1).min(super::MAX_WIDTH);
            if let Some(found) = elimination::greedy(graph, rule, limit, rng, ticker)? {
                near = true;
                if found.width <= max_width && best.as_ref().is_none_or(|best| found.cost < best.cost) {
                    best = Some(found);
                }
            }
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{compact, generate};

    fn assert_valid(graph: &CompactGraph, tree: &Decomposition) {
        let mut rank = vec![usize::MAX; graph.vertex_count()];
        tree.order.iter().enumerate().for_each(|(index, &v)| rank[v as usize] = index);
        assert!(!rank.contains(&usize::MAX));
        assert!(graph.edges().all(|[u, v]| u == v || tree.bag(u).contains(&v) || tree.bag(v).contains(&u)));
        for v in graph.vertices() {
            let parent = tree.parent[v as usize];
            for &u in tree.bag(v) {
                assert!(rank[v as usize] < rank[u as usize] && tree.slot[u as usize] != tree.slot[v as usize]);
                assert!(u == parent || tree.bag(parent).contains(&u));
            }
        }
    }

    #[test]
    fn every_rule_gives_a_tree_decomposition() {
        let ticker = &mut Budget::UNLIMITED.ticker();
        for graph in generate::multigraphs(1, 300, 24).map(|sample| compact(&sample)) {
            for rule in [Rule::Degree, Rule::Fill, Rule::Sweep] {
                assert_valid(&graph, &elimination::greedy(&graph, rule, 31, None, ticker).unwrap().unwrap());
            }
            let set = crate::fpt::feedback_set(&graph, &Budget::UNLIMITED).unwrap();
            let tree = elimination::around_feedback_set(&graph, &set, 31, ticker).unwrap().unwrap();
            assert_valid(&graph, &tree);
            assert!(tree.width <= set.len() + 1);
        }
    }

    #[test]
    fn a_strip_gets_its_treewidth_and_a_wide_graph_is_refused() {
        let ticker = &mut Budget::UNLIMITED.ticker();
        let strip = compact(&generate::grid(60, 8));
        assert_eq!(Decomposition::find(&strip, &[], 12, ticker).unwrap().unwrap().width, 8);
        assert!(Decomposition::find(&strip, &[], 7, ticker).unwrap().is_none());
    }
}
