//! Why a piece is refused.

use super::super::net::Node;
use crate::runtime::{Interrupted, List};

/// The nodes of a route have the piece's own numbers, unless they are `of_input`.
pub(super) enum Fault {
    Interrupted(Interrupted),
    Rule(&'static str),
    Route { kind: &'static str, nodes: List<Node>, of_input: bool, fault: &'static str },
}

impl From<Interrupted> for Fault {
    fn from(reason: Interrupted) -> Self {
        Self::Interrupted(reason)
    }
}

pub(super) fn require(holds: bool, rule: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Rule(rule)) }
}
