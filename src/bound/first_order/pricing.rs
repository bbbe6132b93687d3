//! Turns approximate weights into a proof, and finds the cycles that the pool lacks.
//!
//! The weights are rounded to integers. Each vertex in turn, the heavy ones first, is the root of
//! an exact search and is then deleted. A cycle that is too light has one of its vertices raised.
//! Weights never fall, so after one pass every cycle weighs at least [`DENOMINATOR`].

use crate::cycles::lightest::Lightest;
use crate::cycles::peel::Peeler;
use crate::graph::{CompactGraph, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// What every cycle weighs at least, under the integer weights.
pub(crate) const DENOMINATOR: u32 = 1 << 24;

/// A pass in progress.
pub(super) struct Pricing {
    search: Lightest,
    peeler: Peeler,
    /// The roots still to do, the last one first.
    roots: List<Vertex>,
}

impl Pricing {
    pub(super) fn new(graph: &CompactGraph, weights: impl Iterator<Item = f32>) -> Self {
        // Classes, unlike a full sort, keep neighbours close in the order, and so in the cache.
        const CLASSES: usize = 8;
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

    /// Goes on until the pass is complete, which it reports, or the ticker has counted `until`.
    pub(super) fn run(
        &mut self,
        graph: &CompactGraph,
        until: u64,
        ticker: &mut Ticker<'_>,
        mut too_light: impl FnMut(&[Vertex]),
    ) -> Result<bool, Interrupted> {
        let search = &mut self.search;
        while let Some(&root) = self.roots.last() {
            if ticker.spent() >= until {
                return Ok(false);
            }
            self.peeler.peel(graph, search, ticker)?;
            if !search.is_blocked(root) && search.search(graph, root, DENOMINATOR, usize::MAX, ticker)?.is_some() {
                let cycle = search.cycle();
                let lack = DENOMINATOR - cycle.iter().map(|&v| search.weight(v)).sum::<u32>();
                if lack > DENOMINATOR >> 16 {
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
        }
        Ok(true)
    }

    pub(super) fn weight(&self, v: Vertex) -> u32 {
        self.search.weight(v)
    }
}
