//! What turns the cycle LP into an answer: diving, enumeration and branching.

mod branch;
pub(crate) mod cover;
pub(crate) mod dive;
pub(crate) mod tree;
