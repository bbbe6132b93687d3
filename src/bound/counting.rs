//! Bounds that need no LP. Each gives the vertices prices under which every cycle costs at
//! least 1, so that no packing has more cycles than the prices add up to.
//!
//! Some maximum packing takes every loop, so a vertex with a loop costs 1 and is left out of the
//! arguments. On dense and on very regular graphs one of these bounds is often the optimum.

use super::girth::{girth_bound, measure_cycles};
use crate::graph::{CompactGraph, Network, Properties, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

type Argument = fn(&Network, &Budget<'_>) -> Result<u32, Interrupted>;

/// Each with what it needs. One that needs more is never weaker, and comes first.
const ARGUMENTS: &[(Properties, Argument)] = &[
    (Properties::COMPACT, |graph, budget| by_structure(graph.compact(), budget)),
    (Properties::COUNTING, girth_bound),
];

/// The least of the counting bounds, in linear time.
pub(crate) fn counting_bound(graph: &Network, budget: &Budget<'_>) -> Result<i64, Interrupted> {
    let mut arguments = ARGUMENTS.iter().filter(|&&(needs, _)| graph.properties().meet(needs));
    arguments.next().map_or(Ok(i64::MAX), |(_, argument)| argument(graph, budget).map(i64::from))
}

/// By girth, and by independent sets and the two sides of a bipartite graph.
fn by_structure(graph: &CompactGraph, budget: &Budget<'_>) -> Result<u32, Interrupted> {
    let mut ticker = budget.ticker();
    // For each vertex, a length that no cycle through it falls short of.
    let mut lengths = List::with_capacity(graph.vertex_count());
    for v in graph.vertices() {
        ticker.tick(1 + graph.degree(v))?;
        lengths.push(graph.doubled_neighbors(v).map(|u| if u == v { 1 } else { 2 }).min().unwrap_or(3));
    }
    let loops = lengths.iter().filter(|&&length| length == 1).count();
    let plain = graph.vertex_count() - loops;
    let sides = two_coloring(graph, &lengths, &mut ticker)?;
    let mut best = (plain + double_edge_cover(graph, &lengths, &mut ticker)?) / 3;
    best = best.min((plain - independent_set(graph, &lengths, &mut ticker)?) / 2);
    if let Some(sides) = &sides {
        // A cycle has one vertex on each side if it is a double edge, and otherwise two or more.
        for side in [false, true] {
            let members = sides.iter().zip(&lengths).filter(|&(&other, &length)| other == side && length > 1);
            best = best.min(members.map(|(_, &length)| if length == 2 { 2 } else { 1 }).sum::<usize>() / 2);
        }
        lengths.iter_mut().filter(|length| **length == 3).for_each(|length| *length = 4);
    }
    measure_cycles(graph, &mut lengths, budget)?;
    Ok(((loops + best) as u32).min(sum_of_reciprocals(&lengths)))
}

/// The size of a set that meets every double edge. With 2/3 on it and 1/3 elsewhere, every cycle
/// costs 1.
fn double_edge_cover(graph: &CompactGraph, lengths: &[u8], ticker: &mut Ticker<'_>) -> Result<usize, Interrupted> {
    let mut order: List<Vertex> = graph.vertices().filter(|&v| lengths[v as usize] == 2).collect();
    let spared = spread(graph, &mut order, |v| graph.doubled_neighbors(v), ticker)?;
    Ok(order.len() - spared)
}

/// The size of an independent set that touches no double edge. Every cycle has two vertices
/// outside it.
fn independent_set(graph: &CompactGraph, lengths: &[u8], ticker: &mut Ticker<'_>) -> Result<usize, Interrupted> {
    let mut order: List<Vertex> = graph.vertices().filter(|&v| lengths[v as usize] > 2).collect();
    spread(graph, &mut order, |v| graph.neighbors(v).iter().copied(), ticker)
}

/// How many of `candidates` can be picked, those of low degree first, so that none is a rival of
/// another.
fn spread<Rivals: Iterator<Item = Vertex>>(
    graph: &CompactGraph,
    candidates: &mut List<Vertex>,
    rivals: impl Fn(Vertex) -> Rivals,
    ticker: &mut Ticker<'_>,
) -> Result<usize, Interrupted> {
    *candidates = graph.by_degree(candidates);
    let (mut excluded, mut picked) = (list![false; graph.vertex_count()], 0);
    for &v in candidates.iter() {
        if !excluded[v as usize] {
            ticker.tick(1 + graph.degree(v))?;
            rivals(v).for_each(|u| excluded[u as usize] = true);
            picked += 1;
        }
    }
    Ok(picked)
}

/// The side of each vertex, if the graph without its looped vertices is bipartite.
fn two_coloring(
    graph: &CompactGraph,
    lengths: &[u8],
    ticker: &mut Ticker<'_>,
) -> Result<Option<List<bool>>, Interrupted> {
    let (mut sides, mut stack) = (list![None; graph.vertex_count()], List::new());
    for start in graph.vertices() {
        if sides[start as usize].is_none() && lengths[start as usize] > 1 {
            sides[start as usize] = Some(true);
            stack.push((start, true));
        }
        while let Some((v, side)) = stack.pop() {
            ticker.tick(1 + graph.degree(v))?;
            for &u in graph.neighbors(v).iter().filter(|&&u| lengths[u as usize] > 1) {
                match sides[u as usize].replace(!side) {
                    None => stack.push((u, !side)),
                    Some(known) if known == side => return Ok(None),
                    Some(_) => {}
                }
            }
        }
    }
    Ok(Some(sides.iter().map(|&side| side == Some(true)).collect()))
}

/// Σ 1/length, rounded down. Each term is rounded up first, so the bound is safe.
fn sum_of_reciprocals(lengths: &[u8]) -> u32 {
    const ONE: u128 = 1 << 64;
    let mut counts = [0u32; 256];
    lengths.iter().for_each(|&length| counts[usize::from(length)] += 1);
    ((1..).zip(&counts[1..]).map(|(length, &count)| ONE.div_ceil(length) * u128::from(count)).sum::<u128>() / ONE)
        as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Sample, brute_force, compact, generate, networks};

    fn bound(sample: &Sample) -> u32 {
        counting_bound(&compact(sample), &Budget::UNLIMITED).unwrap() as u32
    }

    #[test]
    fn no_packing_exceeds_the_bound() {
        for mut sample in generate::multigraphs(3, 1500, 11) {
            assert!(bound(&sample) >= brute_force::maximum(&sample), "{sample:?}");
            sample.edges.retain(|&(u, v)| u == v || (u + v) % 2 == 1);
            assert!(bound(&sample) >= brute_force::maximum(&sample), "{sample:?}");
        }
    }

    #[test]
    fn no_packing_of_any_kind_exceeds_the_bound() {
        for (graph, maximum) in networks(6, 4000, 9) {
            assert!(counting_bound(&graph, &Budget::UNLIMITED).unwrap() >= maximum.into(), "{graph:?}");
        }
    }

    #[test]
    fn each_argument_is_tight_somewhere() {
        assert_eq!(bound(&generate::complete(14)), 4);
        assert_eq!(bound(&generate::complete_bipartite(7, 20)), 3);
        assert_eq!(bound(&generate::petersen(10, 2)), 4);
        let split = generate::simple(30, |u, _| u < 6);
        assert_eq!(bound(&split), 3);
        let mut doubled_star = generate::complete(11);
        doubled_star.edges.extend((1..11).map(|v| (0, v)));
        assert_eq!(bound(&doubled_star), 4);
    }
}
