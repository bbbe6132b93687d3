//! Searches for shortest, cheapest and chordless cycles, and for profitable routes.

pub(crate) mod cheapest;
mod chordless;
mod coarse;
pub(crate) mod directed;
pub(crate) mod dual;
pub(crate) mod every;
mod labels;
pub(crate) mod listing;
pub(crate) mod oracle;
pub(crate) mod peel;
pub(crate) mod pricing;
pub(crate) mod profit;
mod residues;
pub(crate) mod routes;
mod scan;
pub(crate) mod shortest;
#[cfg(test)]
pub(crate) mod slow;
#[cfg(test)]
mod tests;
pub(crate) mod vicinity;

mod fingerprint;

pub(crate) use fingerprint::{column_fingerprint, fingerprint};
