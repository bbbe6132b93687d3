//! The links of all routes that pricing has found. On a dense network with values they are few, and most further routes that
//! gain are made of them. So most passes price on these links alone, at a small part of the cost.

use std::sync::Arc;

use crate::graph::{Columns, Network};
use crate::runtime::{Interrupted, List, Ticker};

/// The part of all links up to which a core pays.
const LARGEST_PART: f64 = 0.4;

#[derive(Clone, Default)]
pub(super) struct Core {
    /// For each link of the whole network.
    is_used: List<bool>,
    network: Option<Arc<Network>>,
    /// What may be spent on it before the whole network is priced again.
    credit: u64,
}

impl Core {
    /// Its network, if the next pass should be on that.
    pub(super) fn due(&self) -> Option<Arc<Network>> {
        self.network.clone().filter(|_| self.credit > 0)
    }

    pub(super) fn spend(&mut self, work: u64) {
        self.credit = self.credit.saturating_sub(work);
    }

    /// Takes in the `routes` after a pass on all of `graph`, and gets the `work` of that pass as credit.
    pub(super) fn grow(
        &mut self,
        graph: &Network,
        routes: &Columns,
        work: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.is_used.resize(graph.valued().links[0].len(), false);
        for slot in routes.columns().flat_map(|column| graph.slots(column.route)).flatten() {
            self.is_used[slot] = true;
        }
        ticker.tick(8 * routes.vertices().len())?;
        let used = self.is_used.iter().filter(|&&is_used| is_used).count();
        let pays = (used as f64) < LARGEST_PART * self.is_used.len() as f64;
        self.network = if pays { Some(Arc::new(graph.thinned(&mut self.is_used, ticker)?)) } else { None };
        self.credit = work;
        Ok(())
    }
}
