//! The paper's three rules, and loops, for every kind of network. They look at one list, in constant amortized time.

use super::minor::Minor;
use super::rules::Active;
use super::{forced, junctions};
use crate::graph::Vertex;
use crate::runtime::{Interrupted, Switch};

/// With directions, merging a node moves its links. More than these are moved only to a list that they make much longer,
/// or a long chain of merges would take quadratic time.
const FEW_LINKS: usize = 64;
const MOST_GROWTH: usize = 4;

/// Applies the rules at `list`, and says whether its node is still there.
#[inline]
pub(super) fn apply(minor: &mut Minor<'_>, list: Vertex, active: Active) -> Result<bool, Interrupted> {
    let v = minor.node(list);
    if minor.lists(v).any(|list| minor.has_loop(list)) {
        if !active.takes_loops {
            return Ok(true);
        }
        // At most one cycle of a packing passes through v,
        // and the loop in its place needs no other vertex.
        minor.take(&[v])?;
        return Ok(false);
    }
    // The links of this list that a cycle through v takes.
    let taken = if minor.is_directed() { 1 } else { 2 };
    drop_surplus(minor, list, taken)?;
    match minor.degree(list) {
        // No cycle passes through v.
        degree if degree < taken => minor.delete_node(v)?,
        // Every cycle through v passes each of these neighbours, so v may as well be part of one.
        // If it has another link to that neighbour, that gets a loop.
        degree if degree == taken => match (0..taken).find(|&place| may_merge(minor, list, place)) {
            Some(place) => {
                minor.tick(minor.node_degree(v))?;
                minor.contract(list, place);
            }
            None => return Ok(true),
        },
        3 if active.has(Switch::Forced) => return forced::take_pendant_double(minor, v).map(|taken| !taken),
        3 if active.has(Switch::Forks) => {
            junctions::narrow_fork(minor, v);
            return Ok(true);
        }
        _ => return Ok(true),
    }
    Ok(false)
}

/// A cycle takes at most `taken` links between two nodes, and the shortest serve best. Here it only matters whether the
/// list has one neighbour; the kernel leaves out all other surplus links.
#[inline]
fn drop_surplus(minor: &mut Minor<'_>, list: Vertex, taken: usize) -> Result<(), Interrupted> {
    while let Some(first) = minor.links(list).get(..=taken)
        && first.iter().all(|link| link.to == first[0].to)
    {
        let longest = (0..=taken).max_by_key(|&place| first[place].length).unwrap_or(0);
        minor.delete_edge(list, longest);
        minor.tick(2)?;
    }
    Ok(())
}

/// A vertex holds its cycles to one, so only another vertex can stand in for it.
#[inline]
fn may_merge(minor: &Minor<'_>, list: Vertex, place: usize) -> bool {
    let (v, into) = (minor.node(list), minor.links(list)[place].to);
    let is_cheap = !minor.is_directed() || minor.node_degree(v) <= FEW_LINKS + MOST_GROWTH * minor.degree(into);
    is_cheap && (minor.is_junction(v) || !minor.is_junction(minor.node(into)))
}
