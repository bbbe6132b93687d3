//! Packs disjoint cycles in multigraphs. By default they are undirected and share no vertex; see [`Variants`].
//!
//! Every answer is a checked packing plus a proved upper bound; when they meet it is optimal. A
//! loop is a cycle of length 1, and two parallel edges are a cycle of length 2.
//!
//! ```
//! use cyclepack::{Graph, Outcome, Solver};
//!
//! let graph = Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 3)])?;
//! let solution = Solver::new().solve(&graph)?;
//! assert_eq!((solution.count(), solution.outcome()), (2, Outcome::Optimal));
//! # Ok::<(), cyclepack::Error>(())
//! ```
//!
//! Running out of memory is reported by unwinding inside the crate, so a program built with
//! `panic = "abort"` aborts where others get [`Error::OutOfMemory`] or [`Outcome::MemoryLimit`].

// The Python build runs cbindgen over the whole crate, and cbindgen panics on some valid Rust.
/// cbindgen:ignore
#[macro_use]
mod runtime;

/// cbindgen:ignore
mod bound;

/// cbindgen:ignore
mod cycles;

/// cbindgen:ignore
mod error;

/// cbindgen:ignore
mod exact;

mod ffi;

/// cbindgen:ignore
mod fpt;

/// cbindgen:ignore
mod graph;

/// cbindgen:ignore
mod heuristic;

#[cfg(feature = "bench-internals")]
#[doc(hidden)]
pub mod internals;

pub mod io;

/// cbindgen:ignore
mod lp;

/// cbindgen:ignore
mod platform;

/// cbindgen:ignore
mod reduce;

/// cbindgen:ignore
mod search;

/// cbindgen:ignore
mod solve;

pub mod stage;

pub mod verify;

#[cfg(test)]
mod testing;

pub use error::{Error, Result};
pub use fpt::{CyclesOrFeedbackSet, erdos_posa, shortest_cycle};
pub use graph::{
    CompactGraph, Constraints, Decimal, Disjoint, EdgeId, Fractional, FractionalRoute, Graph, MAX_EDGES, MAX_VERTICES,
    Objective, ObjectiveValue, Packing, Variants, Vertex, Weights,
};
pub use solve::{
    Chain, Cycle, Division, Fork, Outcome, Piece, Progress, Reduction, Solution, Solver, StopHandle, Strategy,
};

/// What the command needs from the platform module. It is no part of the stable API.
/// cbindgen:ignore
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod for_command {
    pub use crate::platform::{IGNORES_CASE, catch_stops, file_id, is_special};
}

/// The version of this library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
