//! Replaces a small side of a separator {a, b} by the least graph that behaves like it.
//!
//! The rest sees only how many more cycles the side packs with a, with b and with both, and whether
//! a path from a to b is free. A path that costs a cycle, or forgoes one, is never worth having.

use super::minor::Minor;
use super::sides::Side;
use crate::graph::Packing;
use crate::graph::small::{bit, first, without_first};
use crate::runtime::Interrupted;

/// What a side is worth beyond its own maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gadget {
    Nothing,
    Edge,
    DoubleEdge,
    OneLoop,
    TwoLoops,
    /// One vertex doubly joined to both ends.
    Either,
}

/// Replaces `side`, unless it is hard to solve. Loops are taken at once.
pub(super) fn apply(minor: &mut Minor<'_>, side: &mut Side) -> Result<Option<Gadget>, Interrupted> {
    let (a, b) = (first(side.separator), first(without_first(side.separator)));
    let (Some(alone), Some(both)) = (side.pack(0, minor), side.pack(side.separator, minor)) else { return Ok(None) };
    match both.len() - alone.len() {
        0 => keep_free_path(minor, side, [a, b], &alone),
        1 => offer_one_cycle(minor, side, [a, b], [&alone, &both]),
        _ => side.settle(&both, minor).map(|()| Some(Gadget::TwoLoops)),
    }
}

fn keep_free_path(
    minor: &mut Minor<'_>,
    side: &mut Side,
    [a, b]: [usize; 2],
    alone: &Packing,
) -> Result<Option<Gadget>, Interrupted> {
    side.graph.add_edge(a, b);
    let Some(closed) = side.pack(side.separator, minor) else { return Ok(None) };
    if closed.len() == alone.len() {
        return side.settle(alone, minor).map(|()| Some(Gadget::Nothing));
    }
    // The extra cycle runs over the added edge. The rest of it stays, to be suppressed.
    let mut path: &[_] = &[];
    for cycle in closed.iter() {
        if cycle.contains(&side.name(a)) {
            path = cycle;
        } else {
            minor.take(cycle)?;
        }
    }
    side.inner().filter(|v| !path.contains(v)).try_for_each(|v| minor.delete_node(v))?;
    Ok(Some(Gadget::Edge))
}

fn offer_one_cycle(
    minor: &mut Minor<'_>,
    side: &Side,
    [a, b]: [usize; 2],
    [alone, both]: [&Packing; 2],
) -> Result<Option<Gadget>, Interrupted> {
    let (Some(with_a), Some(with_b)) = (side.pack(bit(a), minor), side.pack(bit(b), minor)) else { return Ok(None) };
    let [a, b] = [a, b].map(|end| side.name(end));
    Ok(Some(match (with_a.len() > alone.len(), with_b.len() > alone.len()) {
        (false, false) => {
            let [marker, _] = minor.record_choice([alone, both, &Packing::new()], a);
            side.delete(minor)?;
            minor.add_gadget_edges(a, marker, b);
            Gadget::DoubleEdge
        }
        (true, true) => {
            let middle = side.inner().next().expect("a side is not empty");
            let markers = minor.record_choice([alone, &with_a, &with_b], middle);
            side.delete(minor)?;
            minor.add_gadget_edges(middle, markers[0], a);
            minor.add_gadget_edges(middle, markers[1], b);
            Gadget::Either
        }
        (at_a, _) => {
            side.settle(if at_a { &with_a } else { &with_b }, minor)?;
            Gadget::OneLoop
        }
    }))
}
