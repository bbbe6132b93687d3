//! Solvers that settle the question.

pub(crate) mod anytime;
pub(crate) mod bitset;
pub(crate) mod branch_price;
pub(crate) mod choice;
mod edge_set;
pub(crate) mod inclusion_exclusion;
mod neighborhoods;
pub(crate) mod treewidth;
