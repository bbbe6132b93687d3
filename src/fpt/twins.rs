//! Twins: two vertices that can trade places, since they have the same edges to all others.
//!
//! Whatever packing uses the later of two twins and not the earlier one has a mirror image that does
//! the opposite. So the guessing takes twins in order, and K₅,₂₀ is not guessed in 20! ways.

use super::skeleton::{Object, Skeleton};
use crate::graph::{CompactGraph, NONE, Vertex};
use crate::runtime::{Interrupted, List, Table, Ticker, mix};

/// For each object, the last twin before it, or `NONE`. Both are in S, or both are single vertices outside.
pub(super) fn earlier_twins(skeleton: &Skeleton<'_>, ticker: &mut Ticker<'_>) -> Result<List<Object>, Interrupted> {
    let (graph, mut twins) = (skeleton.graph, list![NONE; skeleton.links.vertex_count()]);
    let mut last_with = Table::new();
    for (&v, object) in skeleton.vertices.iter().zip(0..) {
        ticker.tick(16 + 4 * graph.degree(v))?;
        let hash = |u: Vertex| mix(u64::from(u) + 1);
        let around = graph.neighbors(v).iter().map(|&u| hash(u)).fold(0, u64::wrapping_add);
        // Twins that are adjacent have the same neighbours once each counts as its own.
        for key in [around, around.wrapping_add(hash(v))] {
            let other = last_with.insert((key, object < skeleton.short_count), object);
            if let Some(other) = other.filter(|&other| can_trade(graph, skeleton.vertices[other as usize], v)) {
                twins[object as usize] = other;
            }
        }
    }
    Ok(twins)
}

fn can_trade(graph: &CompactGraph, u: Vertex, v: Vertex) -> bool {
    let others = |w| graph.neighbors(w).iter().filter(move |&&other| other != u && other != v);
    graph.multiplicity(u, u) == graph.multiplicity(v, v) && others(u).eq(others(v))
}
