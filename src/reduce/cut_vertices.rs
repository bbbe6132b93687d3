//! Solves a small side B of a cut vertex c, or a small component.
//!
//! If B packs more with c than without, c earns a cycle there, and no more than one anywhere else.
//! Otherwise B loses nothing by leaving c to the rest.

use super::minor::Minor;
use super::sides::Side;
use crate::runtime::Interrupted;

/// Removes `side`, whose separator has at most one vertex, unless it is hard to solve.
pub(super) fn apply(minor: &mut Minor<'_>, side: &Side) -> Result<bool, Interrupted> {
    let Some(mut best) = side.pack(0, minor) else { return Ok(false) };
    if side.separator != 0 {
        let Some(with) = side.pack(side.separator, minor) else { return Ok(false) };
        if with.len() > best.len() {
            best = with;
        }
    }
    side.settle(&best, minor).map(|()| true)
}
