//! The best routes of any length in a network with values, in polynomial time. What a cycle earns beside its links is left
//! out, so a network in which it gains by that is declined.

mod blossom;
mod flow;
mod matching;
mod unwind;

pub(crate) use flow::Flow;
pub(crate) use matching::Matching;

use crate::cycles::dual::Dual;
use crate::graph::{Network, Packing};
use crate::runtime::{Interrupted, Resumable, Ticker};

/// Every call must be given the same network.
pub(crate) trait Uncapped: Sized + Send + Sync + 'static {
    /// `None` if the network does not suit it.
    fn new(graph: &Network, ticker: &mut Ticker<'_>) -> Result<Option<Self>, Interrupted>;

    /// Disjoint routes whose links are best in the ranked objectives.
    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Packing>;

    /// After that, prices that hold for every route.
    fn dual(&self, graph: &Network) -> Option<Dual>;
}

/// For each objective a factor, with which the sum over all ranks packings as the objectives do.
struct Factors(Vec<i128>);

impl Factors {
    /// `None` if the sums would not fit, or if a cycle gains beside its links, or loses so in an earlier objective.
    fn of(graph: &Network) -> Option<Self> {
        let (&last, earlier) = graph.valued().of_cycle.split_last()?;
        let (mut factors, mut factor) = (Vec::new(), 1i128);
        for objective in (0..=earlier.len()).rev() {
            factors.insert(0, factor);
            factor = factor.checked_mul(2 * graph.range(objective) as i128).filter(|&range| range < 1 << 120)?;
        }
        (last <= 0 && earlier.iter().all(|&bonus| bonus == 0)).then_some(Self(factors))
    }

    /// That of the link at `slot`.
    #[inline]
    fn worth(&self, graph: &Network, slot: usize) -> i128 {
        match &graph.valued().links[..] {
            [only] => only[slot].into(),
            all => all.iter().zip(&self.0).map(|(links, factor)| i128::from(links[slot]) * factor).sum(),
        }
    }
}
