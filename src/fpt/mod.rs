//! The steps of *Packing Cycles Faster Than Erdős-Pósa*, by Lokshtanov, Mouawad, Saurabh and
//! Zehavi. `docs/algorithms.md` maps them to the paper, and says where they depart from it.

mod calls;
mod cubic;
mod dense;
mod erdos_posa;
mod guessing;
mod improver;
mod instance;
mod neighbors;
#[cfg(test)]
pub(crate) mod notation;
mod orders;
mod prices;
mod short_cycles;
mod skeleton;
mod subcubic;
#[cfg(test)]
mod tests;
mod twins;

pub use calls::{CyclesOrFeedbackSet, erdos_posa, shortest_cycle};
pub(crate) use dense::discard_edges;
pub(crate) use erdos_posa::ErdosPosa;
#[cfg(test)]
pub(crate) use erdos_posa::feedback_set;
pub(crate) use guessing::guess;
pub(crate) use improver::Improver;
#[cfg(test)]
use short_cycles::Hubs;
pub(crate) use short_cycles::{BreadthFirst, find_hubs};
