//! The simplex method for packing LPs, on one of two engines: COIN-OR Clp, with sparse factors of
//! the basis, and our own, with a dense inverse.
//!
//! Their answers guide the search and are never believed: every bound is recomputed in integers.

/// cbindgen:ignore
mod clp;
mod dense;
mod engine;
mod footprint;
mod program;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use engine::Unsolved;
pub(crate) use program::{Floor, SparseLines};
pub(crate) use simplex::{Density, Simplex};
