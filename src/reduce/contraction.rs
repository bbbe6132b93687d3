//! Contracts an edge whose ends cannot lie on two different cycles of a packing, such as an edge of
//! a triangle whose ends both have degree 3.
//!
//! A minor never has more disjoint cycles than its graph,
//! and a packing in which one cycle at most meets the edge survives the contraction.

use super::minor::Minor;
use super::star::Star;
use crate::graph::small::members;
use crate::runtime::Interrupted;

/// Contracts such an edge at the centre of `star`, if there is one.
pub(super) fn apply(minor: &mut Minor<'_>, star: &Star) -> Result<bool, Interrupted> {
    for index in members(star.all & !star.doubles) {
        if star.is_inseparable_from(index, minor)? {
            let place = minor.between(star.center, star.neighbor(index)).next();
            minor.contract(star.center, place.expect("a neighbour has an edge"));
            return Ok(true);
        }
    }
    Ok(false)
}
