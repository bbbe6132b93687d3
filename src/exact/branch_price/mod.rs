//! What turns the cycle LP into an answer: diving, enumeration and branching.

mod case;
pub(crate) mod cover;
pub(crate) mod dive;
mod frontier;
mod listed;
mod node;
pub(crate) mod pairs;
pub(crate) mod tree;
