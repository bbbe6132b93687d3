//! What turns the cycle LP into an answer: diving, enumeration and branching.

pub(crate) mod cover;
pub(crate) mod dive;
mod frontier;
mod listed;
mod minor;
pub(crate) mod node;
pub(crate) mod pairs;
pub(crate) mod tree;
