//! The only code that knows the LP solver, COIN-OR Clp.
//!
//! Its answers guide the search and are never believed: every bound is recomputed in integers.

mod footprint;
/// cbindgen:ignore
mod simplex;

pub(crate) use simplex::{Pivoting, Simplex, SparseLines, Unsolved};
