//! Reduced-cost fixing and enumeration: when the gap is small, search the few cycles that fit in it.
//!
//! Under prices that prove a bound, a packing of `goal` cycles may waste only the total price
//! less `goal` denominators. A cycle wastes what it costs above the denominator, and an uncovered
//! vertex its own price. That leaves a list of cycles and a nearly exact cover, which is searched
//! without an LP: branch on the vertex with the fewest cycles left. Cages end here.

mod orbits;
mod search;
#[cfg(test)]
mod tests;

use std::task::{Poll, ready};

pub(super) use self::search::Cover;
use super::reasons::{Reasons, Sequel};
use crate::cycles::dual::Dual;
use crate::cycles::listing::{Listed, Lister};
use crate::graph::{Network, Packing};
use crate::runtime::{Resumable, Switch, Ticker};

/// How an enumeration ended.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Enumerated {
    /// A packing of `goal` cycles, or `None` if there is none.
    Answer(Option<Packing>),
    TooManyCycles,
}

/// Every call must be given the same loop-free graph.
pub(crate) struct Enumeration {
    goal: i64,
    phase: Phase,
}

enum Phase {
    Listing(Lister),
    Covering(Cover),
}

impl Enumeration {
    /// Asks for `goal` cycles, at least one, under prices that hold for every cycle. Gives up if
    /// more than `most` cycles fit in the gap.
    pub(crate) fn new(graph: &Network, dual: Dual, goal: i64, most: usize) -> Self {
        let limit = dual.dearest_useful(goal);
        Self { goal, phase: Phase::Listing(Lister::new(graph, dual, limit, most)) }
    }

    /// The share of the search that is done, once the cycles are listed.
    pub(crate) fn progress(&self) -> Option<f64> {
        match &self.phase {
            Phase::Listing(_) => None,
            Phase::Covering(cover) => Some(cover.progress()),
        }
    }

    /// Whether automorphisms will cut the search short of what its progress suggests.
    pub(crate) fn is_symmetric(&self) -> bool {
        matches!(&self.phase, Phase::Covering(cover) if cover.is_symmetric())
    }

    /// Once it has found that there is no packing, the reason.
    pub(crate) fn into_reasons(self) -> Reasons {
        let (reasons, Phase::Covering(mut cover)) = (Reasons::new(), self.phase) else { unreachable!("it has ended") };
        let root = reasons.root();
        root.note(&cover.dual, self.goal);
        root.at(root.list(cover.cycles.len())).go_on(Sequel::Cover(cover.take_moves()));
        reasons.set_bound(self.goal - 1);
        reasons
    }

    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Enumerated> {
        loop {
            match &mut self.phase {
                Phase::Listing(lister) => {
                    if ready!(lister.run(graph, ticker))? == Listed::TooMany {
                        return Poll::Ready(Ok(Enumerated::TooManyCycles));
                    }
                    ticker.tick(10 * lister.cycles.vertices().len())?;
                    self.phase =
                        Phase::Covering(Cover::new(graph, lister, self.goal, ticker.switches().is_on(Switch::Reasons)));
                }
                Phase::Covering(cover) => {
                    let graph = ticker.switches().is_on(Switch::Symmetry).then(|| graph.compact());
                    return cover.search(graph, ticker).map_ok(Enumerated::Answer);
                }
            }
        }
    }
}
