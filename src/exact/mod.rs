//! Solvers that settle the question.

pub(crate) mod bitset;
pub(crate) mod branch_price;
pub(crate) mod inclusion_exclusion;
mod log;
pub(crate) mod sweep;
pub(crate) mod tiny;
pub(crate) mod treewidth;
pub(crate) mod uncapped;
