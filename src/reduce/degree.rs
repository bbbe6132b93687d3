//! The paper's three rules, and loops. They look at one vertex, in constant amortized time.

use super::{Rules, forced};
use crate::graph::{Minor, Vertex};
use crate::runtime::Interrupted;

/// Applies the rules at `v`, and says whether it is still there.
#[inline]
pub(super) fn apply(minor: &mut Minor<'_>, v: Vertex, rules: Rules) -> Result<bool, Interrupted> {
    if minor.has_loop(v) {
        if !rules.has(Rules::LOOPS) {
            return Ok(true);
        }
        // At most one cycle of a packing passes through v,
        // and the loop in its place needs no other vertex.
        minor.take(&[v])?;
        return Ok(false);
    }
    // A cycle uses at most two edges between two vertices, and any two serve. Here it only matters
    // whether v has one neighbour; the kernel caps all other edges.
    if minor.degree(v) > 2 && minor.links(v)[..3].iter().all(|link| link.to == minor.links(v)[0].to) {
        minor.cap(v, 2)?;
    }
    match minor.degree(v) {
        0 => {}
        // No cycle passes through v.
        1 => minor.delete_edge(v, 0),
        // A cycle through v uses both its edges, so they may as well be one.
        // If both lead to the same neighbour, that gets a loop.
        2 => minor.contract(v, 0),
        3 if rules.has(Rules::FORCED) => return forced::take_pendant_double(minor, v).map(|taken| !taken),
        _ => return Ok(true),
    }
    Ok(false)
}
