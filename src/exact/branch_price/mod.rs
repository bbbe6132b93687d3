//! What turns the cycle LP into an answer: enumeration and branching.

mod case;
pub(crate) mod cover;
mod frontier;
mod listed;
mod node;
pub(crate) mod pairs;
pub(crate) mod reasons;
pub(crate) mod tree;
