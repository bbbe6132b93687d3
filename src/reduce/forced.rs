//! Takes a cycle that at most one cycle of a packing can meet.
//!
//! Put in the place of that one cycle, or added if there is none,
//! it leaves a packing that is no smaller.

use super::minor::Minor;
use super::star::Star;
use crate::graph::Vertex;
use crate::graph::small::{first, members};
use crate::runtime::Interrupted;

/// Takes a double edge at `v`, which has degree 3, if there is one: every cycle through `v` has its
/// far end. This case needs no star, and so runs with the degree rules.
#[inline]
pub(super) fn take_pendant_double(minor: &mut Minor<'_>, v: Vertex) -> Result<bool, Interrupted> {
    match *minor.links(v) {
        [a, b, c] if a.to == b.to || a.to == c.to => minor.take(&[a.to, v]).map(|()| true),
        [_, b, c] if b.to == c.to => minor.take(&[b.to, v]).map(|()| true),
        _ => Ok(false),
    }
}

/// Takes such a cycle through the centre of `star`, if there is one.
pub(super) fn apply(minor: &mut Minor<'_>, star: &Star) -> Result<bool, Interrupted> {
    // A double edge whose ends cannot lie on two cycles.
    for index in members(star.doubles) {
        if star.is_inseparable_from(index, minor)? {
            return minor.take(&[star.neighbor(index), star.center]).map(|()| true);
        }
    }
    // A triangle that three edges leave: two cycles would need four.
    if minor.degree(star.center) == 3 {
        let cubic = members(star.all).filter(|&index| minor.degree(star.neighbor(index)) == 3);
        let cubic = cubic.fold(0, |set, index| set | 1 << index);
        if let Some(index) = members(cubic).find(|&index| star.joined(index) & cubic != 0) {
            let triangle = [star.center, star.neighbor(index), star.neighbor(first(star.joined(index) & cubic))];
            return minor.take(&triangle).map(|()| true);
        }
    }
    Ok(false)
}
