//! A copy of a solved LP, from which another on the same graph starts: columns, cuts, basis and centre.
//!
//! Nothing here has to be right for the answer to be. The basis is only where the simplex method begins, and the
//! centre is priced before it is believed.

use super::relaxation::Relaxation;
use super::snapshot::Snapshot;
use crate::cycles::dual::Cut;
use crate::graph::Network;
use crate::runtime::{Interrupted, List, Ticker};

/// What is worth keeping of a solved LP.
pub(crate) struct Warm {
    snapshot: Snapshot,
    /// The centre's price on each vertex, and then on each cut of the snapshot.
    centre: List<f64>,
    multipliers: Vec<f64>,
}

impl Warm {
    pub(crate) fn of(relaxation: &Relaxation) -> Self {
        let (master, n) = (&relaxation.master, relaxation.master.vertex_count());
        let (prices, basic) = (&relaxation.centre.prices, master.basis().1);
        let mut centre = List::from(&prices[..n]);
        for (cut, row) in master.cuts().iter().zip(n..) {
            if basic[row] {
                cut.members.iter().for_each(|&v| centre[v as usize] += prices[row] * cut.part());
            } else {
                centre.push(prices[row]);
            }
        }
        Self { snapshot: Snapshot::of(master, |_| true), centre, multipliers: relaxation.centre.multipliers.clone() }
    }

    /// The same LP again, for a caller that prices only to find columns.
    pub(crate) fn copy(&self, graph: &Network, seed: u64, ticker: &mut Ticker<'_>) -> Result<Relaxation, Interrupted> {
        ticker.tick(10 * self.snapshot.columns.vertices().len())?;
        Ok(Relaxation::resume(
            graph,
            self.snapshot.restore(|_| true),
            (self.centre.clone(), self.multipliers.clone()),
            seed,
        ))
    }

    /// The same LP with further `cuts`, for a caller that wants a bound.
    pub(crate) fn start(
        &self,
        graph: &Network,
        cuts: List<Cut>,
        seed: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<Relaxation, Interrupted> {
        let mut relaxation = self.copy(graph, seed, ticker)?;
        relaxation.add_cuts(cuts);
        relaxation.price_centre(graph);
        Ok(relaxation)
    }
}
