//! Turns approximate weights into a proof, and finds the cycles that the pool lacks.
//!
//! The weights are rounded to integers. Each vertex in turn, the heavy ones first, is the root of
//! an exact search and is then deleted. A cycle that is too light has one of its vertices raised.
//! Weights never fall, so after one pass every cycle weighs at least [`DENOMINATOR`].

use std::task::{Poll, ready};

use crate::cycles::lightest::Lightest;
use crate::cycles::peel::Peeler;
use crate::graph::{CompactGraph, Vertex};
use crate::runtime::{List, Resumable, Ticker};
use crate::tuning::first_order::{CLASSES, LEAST_LACK};

/// What every cycle weighs at least, under the integer weights.
pub(super) const DENOMINATOR: u32 = 1 << 24;

/// A pass in progress.
pub(super) struct Pass {
    search: Lightest,
    peeler: Peeler,
    /// The roots still to do, the last one first.
    roots: List<Vertex>,
}

impl Pass {
    pub(super) fn new(graph: &CompactGraph, weights: impl Iterator<Item = f32>) -> Self {
        // Classes, unlike a full sort, keep neighbours close in the order, and so in the cache.
        let mut search = Lightest::new(graph.vertex_count());
        let mut classes: [List<Vertex>; CLASSES + 1] = Default::default();
        for (v, weight) in graph.vertices().zip(weights) {
            let weight = weight.min(1.0);
            search.set_weight(v, ((weight * DENOMINATOR as f32) as u32 + 2).min(DENOMINATOR));
            classes[(weight.sqrt() * CLASSES as f32) as usize].push(v);
        }
        let roots = classes.iter().flat_map(|class| class.iter().copied()).collect();
        Self { search, peeler: Peeler::new(graph), roots }
    }

    /// Goes on until every cycle is heavy enough.
    pub(super) fn run(
        &mut self,
        graph: &CompactGraph,
        ticker: &mut Ticker<'_>,
        mut too_light: impl FnMut(&[Vertex]),
    ) -> Resumable<()> {
        let search = &mut self.search;
        while let Some(&root) = self.roots.last() {
            self.peeler.peel(graph, search, ticker)?;
            if !search.is_blocked(root) && search.search(graph, root, DENOMINATOR, usize::MAX, ticker)?.is_some() {
                let cycle = search.cycle();
                let lack = DENOMINATOR - cycle.iter().map(|&v| search.weight(v)).sum::<u32>();
                if lack as f32 > LEAST_LACK * DENOMINATOR as f32 {
                    too_light(cycle);
                }
                // A cycle through the root is the lightest through it, so one raise mends them all.
                let through_root = cycle.contains(&root);
                let busiest = || cycle.iter().copied().max_by_key(|&v| graph.degree(v)).unwrap_or(root);
                let raised = if through_root { root } else { busiest() };
                search.set_weight(raised, search.weight(raised) + lack);
                if !through_root {
                    continue;
                }
            }
            self.peeler.delete(&[root]);
            self.roots.pop();
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }

    pub(super) fn weight(&self, v: Vertex) -> u32 {
        self.search.weight(v)
    }
}
