//! Reduction rules, one family a file. Each keeps the maximum, less the cycles that it takes.

mod bridges;
mod degree;
pub(crate) mod leaves;
mod rules;
mod schedule;
#[cfg(test)]
mod tests;

pub(crate) use crate::graph::Kernel;
pub(crate) use rules::Rules;
pub(crate) use schedule::reduce;
