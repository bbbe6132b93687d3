//! Reduction rules, one family a file. Each keeps the maximum, less the cycles that it takes.

mod bridges;
mod contraction;
mod cut_vertices;
mod degree;
mod dominated;
mod fans;
mod forced;
pub(crate) mod leaves;
pub(crate) mod network;
mod rules;
mod schedule;
mod separators;
mod sides;
mod star;
#[cfg(test)]
mod tests;
mod twins;

pub(crate) use crate::graph::Kernel;
pub(crate) use rules::Rules;
pub(crate) use schedule::{reduce, reduce_with};
