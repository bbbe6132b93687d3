//! Searches for shortest, lightest and chordless cycles.

mod chordless;
mod labels;
pub(crate) mod lightest;
pub(crate) mod listing;
#[cfg(test)]
pub(crate) mod oracle;
pub(crate) mod peel;
pub(crate) mod pricing;
mod residues;
pub(crate) mod routes;
pub(crate) mod shortest;
#[cfg(test)]
mod tests;
pub(crate) mod vicinity;
pub(crate) mod weights;

mod fingerprint;

pub(crate) use fingerprint::fingerprint;
