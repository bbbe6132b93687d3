//! What turns the cycle LP into an answer: diving, enumeration and branching.

mod branch;
pub(crate) mod cover;
pub(crate) mod dive;
mod listed;
pub(crate) mod tree;
