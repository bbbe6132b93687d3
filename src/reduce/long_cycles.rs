//! Links that lie on no cycle within the cap.
//!
//! Each node in turn, hubs first, marks the links of its cycles and is then left out. Under a high cap that takes too
//! long, and the links between the nodes that are left all stay.

use std::cmp::Reverse;

use super::minor::Minor;
use crate::cycles::vicinity::Vicinity;
use crate::graph::{Direction, Vertex};
use crate::runtime::{Interrupted, List, Ticker, is_far_behind};

/// Work, and work for each link, that the searches get. It is enough for a cap of 4 on most graphs.
const LEAST_WORK: u64 = 1_000_000;
const WORK_PER_LINK: u64 = 200;

pub(super) fn apply(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    let doomed = minor.read(unused_links)?;
    minor.delete_all(&doomed)
}

fn unused_links(minor: &Minor<'_>, ticker: &mut Ticker<'_>) -> Result<List<(Vertex, u32)>, Interrupted> {
    let cap = minor.cap().expect("the rule needs a cap");
    let mut vicinity = Vicinity::new(minor.node_count(), minor.is_directed(), cap);
    let (mut is_used, mut is_done) = (list![false; minor.slot_count()], list![false; minor.node_count()]);
    let leaving = |v| minor.steps(v, Direction::Out).zip(minor.first_slot(minor.list(v, Direction::Out))..);
    let mut roots: List<_> =
        minor.nodes().map(|v| (minor.node_degree(v), v)).filter(|&(degree, _)| degree > 0).collect();
    roots.sort_unstable_by_key(|&root| Reverse(root));
    // Progress is counted in links, each at the first of its ends to be done.
    let (allowance, began, mut done) = (LEAST_WORK + WORK_PER_LINK * minor.edge_count() as u64, ticker.spent(), 0);
    for &(_, root) in &roots {
        if is_far_behind(ticker.spent() - began, allowance, done, minor.edge_count()) {
            break;
        }
        done += minor
            .directions()
            .iter()
            .flat_map(|&direction| minor.steps(root, direction))
            .filter(|&(v, _)| !is_done[v as usize])
            .count();
        is_done[root as usize] = true;
        vicinity.explore(root, |v, direction| minor.steps(v, direction), |v| !is_done[v as usize], ticker)?;
        leaving(root).for_each(|((v, _), slot)| is_used[slot] |= vicinity.is_on_cycle(v));
        for u in vicinity.nodes() {
            ticker.tick(4 + minor.node_degree(u))?;
            leaving(u).for_each(|((v, length), slot)| is_used[slot] |= v == root || vicinity.has_link([u, v], length));
        }
    }
    let mut doomed = List::new();
    for u in minor.nodes() {
        ticker.tick(1 + minor.node_degree(u))?;
        for (((v, _), slot), place) in leaving(u).zip(0..) {
            if !is_used[slot] && (is_done[u as usize] || is_done[v as usize]) {
                doomed.push((minor.list(u, Direction::Out), place));
            }
        }
    }
    Ok(doomed)
}
