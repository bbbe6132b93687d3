//! Packings without proof: a greedy start, and local search from there.

mod anneal;
pub(crate) mod catalog;
mod chains;
mod greedy;
mod layout;
mod merge;
mod moves;
mod quick;
mod tiling;

pub(crate) use anneal::LocalSearch;
pub(crate) use chains::follow_chains;
pub(crate) use greedy::{first_cycles, greedy_packing};
pub(crate) use merge::merge;
pub(crate) use quick::{Aim, Manner, Quick};
pub(crate) use tiling::Tiling;
