//! Prices for any network that need no LP: a vertex costs 1/k if every cycle through it has k vertices.

use super::parity::{even_bound, least_lengths, odd_stars};
use crate::cycles::cheapest::Cheapest;
use crate::cycles::directed;
use crate::cycles::dual::Dual;
use crate::graph::{Direction, Network, Vertex};
use crate::runtime::{Budget, Interrupted, List, Switch, is_far_behind};

/// Work for each pair of vertices, and in all, for measuring the shortest cycle through each
/// vertex. A small graph may be a cage, for which that bound is as good as the LP's.
const GIRTH_WORK_PER_PAIR: usize = 16;
const MOST_GIRTH_WORK: usize = 1 << 17;
/// Work for each link where there are junctions. Without the searches next to nothing is known there.
const JUNCTION_PASSES: usize = 500;
/// The most searches that measure a ring, and the most work for each of its nodes and links.
const RING_ROOTS: usize = 64;
const RING_PASSES: u64 = 64;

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
    Ok(prices_and_girth(graph, budget)?.0)
}

/// What they prove, or less where parity helps.
pub(super) fn girth_bound(graph: &Network, budget: &Budget<'_>) -> Result<u32, Interrupted> {
    let (dual, girth) = prices_and_girth(graph, budget)?;
    let by_parity = even_bound(graph, girth).filter(|_| budget.switches.is_on(Switch::Parity));
    Ok((dual.bound() as u32).min(by_parity.unwrap_or(u32::MAX)))
}

/// The girth is a number of vertices that no cycle falls short of.
fn prices_and_girth(graph: &Network, budget: &Budget<'_>) -> Result<(Dual, u32), Interrupted> {
    let fewest = || graph.vertices().map(|v| graph.fewest_vertices(v)).collect();
    let mut lengths: List<u8> = least_lengths(graph, &mut budget.ticker())?.unwrap_or_else(fewest);
    measure_cycles(graph, &mut lengths, budget)?;
    if lengths.first() == Some(&u8::MAX)
        && let Some(girth) = long_girth(graph, budget)?
    {
        return Ok((Dual::counting(girth.into(), list![1; lengths.len()], List::new()), girth));
    }
    let mut prices = lengths.iter().map(|&length| 2 * (DENOMINATOR / 2).div_ceil(length.into())).collect();
    let cuts = if budget.switches.is_on(Switch::Parity) { odd_stars(graph, &mut prices) } else { List::new() };
    Ok((Dual::counting(DENOMINATOR, prices, cuts), lengths.iter().min().map_or(1, |&least| least.into())))
}

/// The girth of a digraph whose cycles are all long, and all pass near its first vertex, as they do around a thin ring.
fn long_girth(graph: &Network, budget: &Budget<'_>) -> Result<Option<u32>, Interrupted> {
    if !graph.is_directed() || !graph.junctions().is_empty() {
        return Ok(None);
    }
    let (mut roots, mut done): (List<Vertex>, _) = (list![0], 0);
    while let Some(&v) = roots.get(done) {
        for &next in graph.links(v, Direction::Out).ends.iter().take(RING_ROOTS) {
            if roots.len() < RING_ROOTS && !roots.contains(&next) {
                roots.push(next);
            }
        }
        done += 1;
    }
    let found = directed::shortest_cycle(graph, &roots, &mut budget.ticker().limited(RING_PASSES * graph.size()));
    budget.check()?;
    let girth = found.ok().filter(|&(_, is_all)| is_all).and_then(|(cycle, _)| Some(cycle?.len() as u32));
    Ok(girth.filter(|&girth| girth >= u8::MAX.into()))
}
