//! Prices and lists the routes of a network that [lists them](Network::listing), by a pass over all.

use std::task::{Poll, ready};

use super::dual::{Dual, MOST_PRICE, PriceCalculator};
use super::listing::Listed;
use super::profit::LEAST_GAIN;
use crate::graph::{Columns, MOST_OBJECTIVES, Network, Vertex, is_gain};
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// Routes between two chances to pause.
const STRIDE: usize = 1 << 14;

/// Every call must be given the same network.
pub(super) struct Scan {
    dual: Dual,
    /// The most that a route may cost above its worth, and the most such routes.
    limit: i64,
    most: usize,
    /// The number of the next route.
    next: usize,
    /// Those within the limit: what each wastes, and its junction.
    found: List<(i64, Vertex)>,
    pub(super) columns: Columns,
}

impl Scan {
    pub(super) fn new(dual: Dual, limit: i64, most: usize) -> Self {
        Self { dual, limit, most, next: 0, found: List::new(), columns: Columns::default() }
    }

    /// Finds the routes within the limit that make a packing better.
    pub(super) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        let (all, mut calculator) = (&graph.valued().links, PriceCalculator::new(&self.dual));
        let values = &mut [0; MOST_OBJECTIVES][..all.len()];
        while self.next < graph.junctions().len() && self.found.len() <= self.most {
            let (end, mut work) = (graph.junctions().len().min(self.next + STRIDE), 0);
            for number in std::mem::replace(&mut self.next, end)..end {
                let junction = (graph.vertex_count() + number) as Vertex;
                values.iter_mut().zip(all).for_each(|(value, own)| *value = own[number]);
                let waste = calculator.waste_of(graph.members(junction), values, self.limit);
                if waste <= self.limit && is_gain(values) {
                    self.found.push((waste, junction));
                }
                work += graph.members(junction).len();
            }
            ticker.tick(work)?;
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(if self.found.len() > self.most { Listed::TooMany } else { Listed::All }))
    }

    /// Makes columns of all that it has found.
    pub(super) fn collect(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        for (_, junction) in std::mem::take(&mut self.found) {
            self.add_column(graph, junction);
            ticker.tick(20)?;
        }
        Ok(())
    }

    fn add_column(&mut self, graph: &Network, junction: Vertex) {
        self.columns.push_route(graph, &[&[junction], graph.members(junction)].concat());
    }

    /// Raises the prices until no route that it has found is too cheap. Those that took a raise are the columns, so they
    /// overlap little. The best at each vertex go first.
    pub(super) fn mend(
        &mut self,
        graph: &Network,
        ticker: &mut Ticker<'_>,
    ) -> Result<(Columns, Option<Dual>), Interrupted> {
        let (found, n) = (std::mem::take(&mut self.found), graph.vertex_count());
        let (mut best, mut raises) = (list![(0, 0); n], list![0u64; n]);
        for &own in &found {
            graph.members(own.1).iter().for_each(|&v| best[v as usize] = best[v as usize].min(own));
            ticker.tick(4)?;
        }
        best.retain(|&(waste, _)| waste < 0);
        best.sort_unstable();
        best.dedup();
        for (place, &(waste, junction)) in best.iter().chain(&found).enumerate() {
            let members = graph.members(junction);
            let raised = members.iter().fold(0u64, |sum, &v| sum.saturating_add(raises[v as usize]));
            let lack = waste.unsigned_abs().saturating_sub(raised);
            members.iter().for_each(|&v| raises[v as usize] += lack.div_ceil(members.len() as u64));
            let is_wanted = place < best.len() || lack > 0 && self.columns.len() < 2 * n;
            if is_wanted && waste.unsigned_abs() as f64 > LEAST_GAIN * self.dual.unit() {
                self.add_column(graph, junction);
            }
            ticker.tick(4 + members.len())?;
        }
        let mut dual = self.dual.clone();
        dual.prices.iter_mut().zip(&raises).for_each(|(price, raise)| *price += raise);
        Ok((std::mem::take(&mut self.columns), Some(dual).filter(|dual| dual.total() <= MOST_PRICE.into())))
    }
}
