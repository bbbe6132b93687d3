//! The solver, its strategies, and what it returns.

mod attainment;
mod auto;
pub(crate) mod builtins;
mod certify;
mod division;
mod fork;
mod fpt;
pub(crate) mod kernel;
mod opening;
mod options;
mod progress;
mod reduction;
mod run;
mod solution;
mod solver;
mod strategy;
mod tiny;
mod treewidth;
mod variants;

pub use division::{Division, Piece};
pub use fork::Fork;
pub use progress::Progress;
pub use reduction::Reduction;
pub use solution::{Cycle, Outcome, Solution};
pub use solver::{Solver, StopHandle};
pub use strategy::Strategy;
