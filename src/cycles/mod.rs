//! Searches for shortest, lightest and chordless cycles.

mod chordless;
pub(crate) mod lightest;
pub(crate) mod listing;
#[cfg(test)]
pub(crate) mod oracle;
pub(crate) mod peel;
pub(crate) mod pricing;
mod residues;
pub(crate) mod shortest;
pub(crate) mod weights;

mod fingerprint;

pub(crate) use fingerprint::fingerprint;
