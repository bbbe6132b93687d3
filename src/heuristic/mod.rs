//! Packings without proof: the first packing, and local search from there.

mod anneal;
pub(crate) mod catalog;
mod climbing;
mod first;
mod layout;
mod merge;
mod moves;
mod rebuild;
mod refill;
mod triangles;

pub(crate) use anneal::LocalSearch;
pub(crate) use climbing::Climber;
pub(crate) use first::{Aim, Effort, FirstPacking};
pub(crate) use merge::merge;
pub(crate) use rebuild::Rebuilder;
pub(crate) use triangles::gain_triangles;
