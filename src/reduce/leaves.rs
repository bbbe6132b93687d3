//! The paper's leaf lemma: for any set X of hubs, few vertices need be leaves of G - X.
//!
//! A cycle enters and leaves a leaf by a pair of hubs, or else by its other edge. Cycles through X
//! hold at most 2|X| leaves in that way, so of 2|X| + 1 kept for a pair, one can always stand in.

use super::Kernel;
use super::minor::Minor;
use crate::graph::{CompactGraph, Vertex};
use crate::runtime::{Budget, Interrupted, List, Table};

/// Vertices of highest degree that the rule on leaves tries as hubs. With more, leaves are rarely alike.
const MOST_HUBS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Open,
    Hub,
    Kept,
}

/// The lemma alone, for distinct `hubs`. No cycle is taken, no hub is merged with another vertex,
/// and at most |X|(|X| + 1)(2|X| + 1)/2 other vertices have degree below 2 in the kernel less X.
/// Takes time O(|X|²n + m).
pub(crate) fn reduce_leaves(graph: &CompactGraph, hubs: &[Vertex], budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    let mut minor = Minor::new(graph, budget)?;
    apply(&mut minor, hubs)?;
    Kernel::of(minor)
}

/// A few vertices whose degree is far above both their number and the average, and high enough to
/// be worth a pass over the graph.
pub(super) fn pick_hubs(minor: &mut Minor<'_>) -> Result<List<Vertex>, Interrupted> {
    minor.tick(minor.node_count())?;
    let alive = minor.nodes().filter(|&v| minor.degree(v) > 0).count();
    let least = (4 * minor.edge_count() / alive.max(1)).max(alive / 256).max(8);
    let mut hubs: List<Vertex> = minor.nodes().filter(|&v| minor.degree(v) >= least).collect();
    let by_degree = |&v: &Vertex| (std::cmp::Reverse(minor.degree(v)), v);
    if hubs.len() > MOST_HUBS {
        hubs.select_nth_unstable_by_key(MOST_HUBS, by_degree);
        hubs.truncate(MOST_HUBS);
    }
    hubs.sort_unstable_by_key(by_degree);
    let count = hubs.iter().zip(1..).take_while(|&(&v, count)| minor.degree(v) > 2 * count * count).count();
    hubs.truncate(count);
    Ok(hubs)
}

pub(super) fn apply(minor: &mut Minor<'_>, hubs: &[Vertex]) -> Result<(), Interrupted> {
    let mut roles = list![Role::Open; minor.node_count()];
    let mut degrees: List<u32> = minor.nodes().map(|v| minor.degree(v) as u32).collect();
    for &hub in hubs {
        minor.tick(minor.degree(hub))?;
        roles[hub as usize] = Role::Hub;
        minor.neighbors(hub).for_each(|v| degrees[v as usize] -= 1);
    }
    let mut leaves: List<Vertex> = minor.nodes().rev().filter(|&v| degrees[v as usize] <= 1).collect();
    let (quota, mut kept) = (2 * hubs.len() + 1, Table::<[Vertex; 2], usize>::new());
    // The hubs of the last leaf that was not kept: quotas stay full, so the same hubs need no count.
    let (mut ends, mut full) = (List::new(), List::new());
    while let Some(leaf) = leaves.pop() {
        if roles[leaf as usize] != Role::Open || minor.degree(leaf) == 0 {
            continue;
        }
        minor.limit_copies(leaf, usize::MAX)?;
        ends.clear();
        ends.extend(minor.neighbors(leaf).filter(|&v| roles[v as usize] == Role::Hub));
        ends.sort_unstable();
        minor.tick(4 + ends.len() * ends.len())?;
        if ends != full {
            if pairs(&ends).any(|pair| kept.get(&pair).is_none_or(|&count| count < quota)) {
                pairs(&ends).for_each(|pair| *kept.entry(pair).or_insert(0) += 1);
                roles[leaf as usize] = Role::Kept;
                continue;
            }
            full.clone_from(&ends);
        }
        let stem = minor.neighbors(leaf).enumerate().find(|&(_, v)| roles[v as usize] != Role::Hub);
        let Some((place, parent)) = stem else {
            minor.delete_node(leaf)?;
            continue;
        };
        minor.contract(leaf, place);
        degrees[parent as usize] -= 1;
        if degrees[parent as usize] <= 1 {
            leaves.push(parent);
        }
    }
    Ok(())
}

/// Each pair of the sorted `ends` once; a hub that stands twice is a pair with itself.
fn pairs(ends: &[Vertex]) -> impl Iterator<Item = [Vertex; 2]> {
    let is_first = |from: usize, index: usize| index == from || ends[index - 1] != ends[index];
    (0..ends.len())
        .filter(move |&i| is_first(0, i))
        .flat_map(move |i| (i + 1..ends.len()).filter(move |&j| is_first(i + 1, j)).map(move |j| [ends[i], ends[j]]))
}
