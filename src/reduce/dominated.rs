//! Deletes edges that a double edge nearby makes needless.

use super::minor::Minor;
use super::star::Star;
use crate::graph::small::{bit, members};

/// Deletes such edges at or around the centre of `star`, and says whether there were any.
pub(super) fn apply(minor: &mut Minor<'_>, star: &Star) -> bool {
    // A single edge that is in no wedge lies on no chordless cycle:
    // any cycle over it has both ends of a double edge, and can shrink to that.
    if let Some(index) = members(star.all & !star.doubles).find(|&index| star.partners(index) == 0) {
        minor.disconnect(star.center, star.neighbor(index));
        return true;
    }
    // If the centre is doubly joined to a, and each of its wedges has a or b, then a cycle over an
    // edge ab leaves the centre no other cycle, and the double edge can take its place.
    for a in members(star.doubles) {
        if let Some(b) = members(star.joined(a)).find(|&b| !star.has_wedge_avoiding(bit(a) | bit(b))) {
            minor.disconnect(star.neighbor(a), star.neighbor(b));
            return true;
        }
    }
    false
}
