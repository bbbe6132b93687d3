//! Prices for any network that need no LP: a vertex costs 1/k if every cycle through it has k vertices.

use super::stars::star;
use crate::cycles::cheapest::Cheapest;
use crate::cycles::dual::{Cut, Dual};
use crate::graph::Network;
use crate::runtime::{Budget, Interrupted, List, is_far_behind};

/// Work for each pair of vertices, and in all, for measuring the shortest cycle through each
/// vertex. A small graph may be a cage, for which that bound is as good as the LP's.
const GIRTH_WORK_PER_PAIR: usize = 16;
const MOST_GIRTH_WORK: usize = 1 << 17;
/// Work for each link where there are junctions. Without the searches next to nothing is known there.
const JUNCTION_PASSES: usize = 500;

/// Twice a multiple of every number up to 16.
const DENOMINATOR: u64 = 1_441_440;

/// Raises `lengths`, which have such a k for each vertex, by a search from each, if a linear allowance
/// will last. A vertex with a loop is left out of the searches.
pub(super) fn measure_cycles(graph: &Network, lengths: &mut [u8], budget: &Budget<'_>) -> Result<(), Interrupted> {
    let extra = graph.vertex_count().saturating_pow(2).saturating_mul(GIRTH_WORK_PER_PAIR).min(MOST_GIRTH_WORK);
    let has_junctions = !graph.junctions().is_empty();
    let passes = if has_junctions { JUNCTION_PASSES } else { 2 };
    let allowance = (passes * graph.edge_count()) as u64;
    let mut ticker = budget.ticker().limited(allowance + extra as u64);
    let mut search = Cheapest::new(graph);
    graph.vertices().for_each(|v| search.set_blocked(v, lengths[v as usize] == 1 && !has_junctions));
    for (v, length) in graph.vertices().zip(lengths).filter(|(_, length)| **length > 2 || has_junctions) {
        let Ok(found) = search.search(graph, v, u8::MAX.into(), usize::MAX, &mut ticker) else { break };
        *length = found.map_or(u8::MAX, |found| found as u8).max(*length);
        if is_far_behind(ticker.spent(), allowance + extra as u64, v as usize, graph.vertex_count()) {
            break;
        }
    }
    budget.check()
}

/// Those prices, in about linear time. `graph` has no loop.
pub(crate) fn girth_prices(graph: &Network, budget: &Budget<'_>) -> Result<Dual, Interrupted> {
    let mut lengths: List<u8> = graph.vertices().map(|v| graph.fewest_vertices(v)).collect();
    measure_cycles(graph, &mut lengths, budget)?;
    let half = |v: u32| (DENOMINATOR / 2).div_ceil(lengths[v as usize].into());
    let (mut prices, mut cuts): (List<u64>, _) = (graph.vertices().map(|v| 2 * half(v)).collect(), List::new());
    // A vertex with two links has a half for each. A cut at the far end collects those, and is rounded down.
    let mut members = List::new();
    for junction in graph.junctions().filter(|_| !graph.is_directed()) {
        if star(graph, junction, &mut members).is_some()
            && members.len() == graph.degree(junction)
            && members.iter().all(|&v| graph.degree(v) == 2)
        {
            let share = members.iter().map(|&v| half(v)).min().unwrap_or(0);
            members.iter().for_each(|&v| prices[v as usize] -= share);
            cuts.push((Cut::new(members.clone(), 2), 2 * share));
        }
    }
    Ok(Dual::counting(DENOMINATOR, prices, cuts))
}
