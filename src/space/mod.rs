//! What the search needs of a problem besides its cycles: reducing it, and splitting it into cases.
//!
//! Pricing, listing and local moves work on any [`Network`](crate::graph::Network). For the rest there is the trait
//! [`Space`], with one implementation for plain graphs and one for all other networks.

mod branch;
mod network;
mod plain;
#[cfg(test)]
mod tests;

pub(crate) use branch::{Branch, Space, Usage};

use crate::graph::Network;

/// The implementation that suits `graph`.
pub(crate) fn space(graph: &Network) -> &dyn Space {
    graph.plain().map_or(graph, |plain| plain)
}
