//! The oracle and the graph generators of the tests. Nothing here uses the library.
#![allow(dead_code, reason = "each test binary uses a part")]

pub mod brute_force;
pub mod deadline;
pub mod generate;
pub mod variants;

/// The switches of all methods of the search.
#[rustfmt::skip]
pub const METHODS: &[&str] = &[
    "bitset", "annealing", "triangles", "climbing", "pockets", "simplex", "first-order", "rounding", "enumeration", "cuts",
    "branching", "treewidth", "cataloging", "swaps", "overlaps", "sweeping",
];

/// A multigraph as plain data.
#[derive(Clone, Debug)]
pub struct Sample {
    pub n: u32,
    pub edges: Vec<(u32, u32)>,
}
