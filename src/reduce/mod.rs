//! Reduction rules, one family a file. Each keeps the maximum, less the cycles that it takes. All work in place on one
//! [`Minor`](minor::Minor), whatever the kind of problem.

mod blocks;
mod bridges;
mod chords;
mod contraction;
mod cut_vertices;
mod degree;
mod dominated;
mod fans;
mod forced;
mod idle_links;
mod junctions;
mod kernel;
pub(crate) mod leaves;
mod long_cycles;
mod minor;
#[cfg(test)]
mod network_tests;
mod rules;
mod schedule;
mod separators;
mod sides;
mod star;
pub(crate) mod strong_components;
#[cfg(test)]
mod tests;
mod trail;
mod twins;

pub(crate) use kernel::Kernel;
pub(crate) use rules::Rules;
pub(crate) use schedule::{reduce, reduce_with};
