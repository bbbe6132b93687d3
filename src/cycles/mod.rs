//! Searches for shortest, cheapest and chordless cycles.

pub(crate) mod cheapest;
mod chordless;
pub(crate) mod dual;
mod labels;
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

mod fingerprint;

pub(crate) use fingerprint::fingerprint;
