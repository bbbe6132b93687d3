//! The reduction rules for networks that are not plain: with directions, junctions or a cap.
//!
//! Each rule reads the whole network, and has it built anew with all of its changes at once.

mod acyclic;
mod chords;
mod kernel;
mod merging;
mod reducer;
mod schedule;
mod short;
mod taking;
#[cfg(test)]
mod tests;

pub(crate) use reducer::Reducer;
pub(crate) use schedule::reduce_network;
