//! Fills the part of a graph that the annealing finds free with cycles, cheap ones first.
//!
//! Each round searches from every vertex that is left, those of low degree first, under a limit
//! that grows from round to round. Vertices that can lie on no more cycles are peeled away. On an
//! expander one cycle costs about √n steps whatever the method, so the fill can be left and resumed.

use std::task::{Poll, ready};

use super::layout::Layout;
use crate::cycles::cheapest::{Cheapest, MAX_PRICE};
use crate::cycles::peel::Peeler;
use crate::graph::{Network, Vertex};
use crate::runtime::{List, Resumable, Ticker};

/// Work times √n, and the least work, in searches that find nothing, after which the price
/// limit rises. By then even an expander would have given a cycle to a search without limit.
const PATIENCE: u64 = 16;
const LEAST_PATIENCE: u64 = 1 << 15;
/// The price limit rises by one part in so many: after such waste, after a round, and after a
/// round that leaves less than one vertex in `FEW_ROOTS`, whose cycles are long.
const WASTE_GROWTH: u32 = 8;
const ROUND_GROWTH: u32 = 3;
const LATE_GROWTH: u32 = 1;
const FEW_ROOTS: usize = 16;

/// A fill in progress. It blocks more vertices of the search than the layout has taken.
pub(super) struct Refill {
    roots: List<Vertex>,
    /// How many roots this round has dealt with.
    position: usize,
    limit: u32,
    /// Whether the limit has been the highest for all of this round.
    last_round: bool,
    /// The work of the searches since one succeeded or the limit grew.
    wasted: u64,
    peeler: Peeler,
}

impl Refill {
    /// The search has every vertex open. The first round takes cycles cheaper than `limit`.
    pub(super) fn new(graph: &Network, layout: &Layout, limit: u32) -> Self {
        let (mut peeler, mut roots) = (Peeler::new(graph), List::new());
        graph.vertices().for_each(|v| if layout.is_free(v) { roots.push(v) } else { peeler.delete(&[v]) });
        Self { roots: graph.by_degree(&roots), position: 0, limit, last_round: false, wasted: 0, peeler }
    }

    /// Goes on until no cycle is left or there are `enough`.
    pub(super) fn run(
        &mut self,
        graph: &Network,
        search: &mut Cheapest,
        layout: &mut Layout,
        enough: u32,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<()> {
        let patience = (PATIENCE * graph.vertex_count().isqrt() as u64).max(LEAST_PATIENCE);
        while !self.roots.is_empty() && layout.count() < enough {
            self.peeler.peel(graph, ticker, |v| search.set_blocked(v, true))?;
            let Some(&root) = self.roots.get(self.position) else {
                self.roots.retain(|&v| !self.last_round && !search.is_blocked(v));
                let is_late = self.roots.len() < graph.vertex_count() / FEW_ROOTS;
                self.raise_limit(if is_late { LATE_GROWTH } else { ROUND_GROWTH });
                (self.position, self.last_round) = (0, self.limit == MAX_PRICE);
                continue;
            };
            ticker.tick(1)?;
            let began = ticker.spent();
            if !search.is_blocked(root) && search.search(graph, root, self.limit, usize::MAX, ticker)?.is_some() {
                layout.place(search.cycle());
                self.peeler.delete(search.cycle());
                self.wasted = 0;
            } else {
                self.position += 1;
                self.wasted += ticker.spent() - began;
                if self.wasted > patience {
                    self.raise_limit(WASTE_GROWTH);
                }
            }
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }

    /// Raises the limit by one part in `parts`.
    fn raise_limit(&mut self, parts: u32) {
        (self.limit, self.wasted) = ((self.limit + self.limit / parts + 1).min(MAX_PRICE), 0);
    }
}
