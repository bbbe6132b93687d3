//! The solver, its one driver, its strategies, and what it returns.

mod answer;
mod auto;
mod branch;
pub(crate) mod builtins;
mod certify;
mod division;
mod driver;
mod fork;
mod fpt;
mod fractional;
mod opening;
mod options;
mod progress;
mod ranks;
mod reduction;
mod room;
mod run;
mod solution;
mod solver;
pub(crate) mod stages;
mod strategy;
mod tiny;
mod treewidth;

pub use division::{Division, Piece};
pub use fork::Fork;
pub use options::Progress;
pub use reduction::Reduction;
pub use solution::{Chain, Cycle, Outcome, Solution};
pub use solver::{Solver, StopHandle};
pub use strategy::Strategy;
