//! What the links of a network earn, for a problem that does not just count cycles.
//!
//! A *route* is a cycle or a chain. One that begins at a source is a chain, since no link into a source is used. A packing of
//! such a network lists all nodes of each route, junctions too, and between two nodes takes the best link.
//!
//! A network may also [list its routes](super::listed_routes), each with values of its own.
//!
//! The search maximises the last of the ranked objectives. The earlier ones are at their best already, and a packing must
//! keep those values, the *floors*.

use std::sync::Arc;

use super::Vertex;
use crate::runtime::List;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    Source,
    /// It stands for an edge of the input, so no chain ends at it.
    Edge,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Values {
    /// For each objective, what each link earns, in the order of the outward lists. Of parallel links the better is first.
    pub(crate) links: Vec<List<i64>>,
    /// With directions, the place in that order of each entry of the inward lists.
    pub(super) twins: List<u32>,
    /// For each objective, what a cycle earns beside its links.
    pub(crate) of_cycle: Vec<i64>,
    pub(super) roles: List<Role>,
    /// The most links on a cycle and on a chain. The second is 0 if there is no source.
    pub(crate) cycle_cap: u32,
    pub(crate) chain_cap: u32,
    pub(crate) scale: Arc<Scale>,
    /// Whether the routes are listed. `links` then has the values of the junctions.
    pub(crate) is_listed: bool,
}

// No unit is ever NaN.
impl Eq for Values {}

/// How values become the numbers of an LP, and of its proof.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scale {
    /// For each objective, about what a route earns. The LP counts in these, so that its numbers are like those of cycles.
    pub(crate) units: Vec<f64>,
    /// The price that pays for a value of 1.
    pub(crate) denominator: u64,
    /// For each earlier objective: its floor, and the most that a proof can pay for a value of 1 in it.
    pub(crate) floors: Vec<i64>,
    pub(crate) most_multipliers: Vec<u64>,
}

impl Scale {
    /// That of the last objective.
    pub(crate) fn unit(&self) -> f64 {
        self.units[self.floors.len()]
    }
}

impl Values {
    #[inline]
    pub(crate) fn role(&self, node: Vertex) -> Role {
        self.roles[node as usize]
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = Vertex> {
        (0..self.roles.len() as Vertex).filter(|&node| self.role(node) == Role::Source)
    }

    /// The place among the outward links of the inward one at `slot`.
    #[inline]
    pub(crate) fn twin(&self, slot: usize) -> usize {
        self.twins.get(slot).map_or(slot, |&twin| twin as usize)
    }

    /// Whether `route` is within its cap.
    pub(crate) fn allows(&self, route: &[Vertex]) -> bool {
        match self.role(route[0]) {
            Role::Source => route.len() - 1 <= self.chain_cap as usize,
            _ => route.len() <= self.cycle_cap as usize,
        }
    }
}

/// Whether a route with these values makes a packing better. The search needs no other.
pub(crate) fn is_gain(values: &[i64]) -> bool {
    values.iter().find(|&&value| value != 0).is_some_and(|&value| value > 0)
}
