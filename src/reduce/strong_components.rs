//! With directions, a cycle stays within one strong component, so the links between them go.

use super::minor::Minor;
use crate::graph::{Direction, NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

pub(super) fn apply(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    delete_between(minor, |_| true, |_| false)
}

/// Deletes the links between the strong components of those that are `used`, unless they are `spared`. Both are asked
/// about the [slot](Minor::first_slot) at the tail.
pub(super) fn delete_between(
    minor: &mut Minor<'_>,
    used: impl Fn(usize) -> bool,
    spared: impl Fn(usize) -> bool,
) -> Result<(), Interrupted> {
    let labels = minor.read(|minor, ticker| {
        let heads = |v| {
            let steps = minor.steps(v, Direction::Out).zip(minor.first_slot(minor.list(v, Direction::Out))..);
            steps.filter(|&(_, slot)| used(slot)).map(|((u, _), _)| u)
        };
        labels(minor.node_count(), heads, ticker)
    })?;
    let mut doomed = List::new();
    for v in minor.nodes() {
        let list = minor.list(v, Direction::Out);
        minor.tick(1 + minor.degree(list))?;
        for ((u, _), place) in minor.steps(v, Direction::Out).zip(0..) {
            if labels[u as usize] != labels[v as usize] && !spared(minor.first_slot(list) + place as usize) {
                doomed.push((list, place));
            }
        }
    }
    minor.delete_all(&doomed)
}

/// The strong component of each of `count` nodes, by Tarjan's algorithm. `heads` has the far ends of the links that leave a node.
pub(crate) fn labels<I: Iterator<Item = Vertex>>(
    count: usize,
    heads: impl Fn(Vertex) -> I,
    ticker: &mut Ticker<'_>,
) -> Result<List<u32>, Interrupted> {
    // Until a node has its label, `lows` has the lowest place on the stack that it is known to reach.
    let (mut labels, mut lows) = (list![NONE; count], list![NONE; count]);
    let (mut stack, mut path): (List<Vertex>, List<(Vertex, u32, I)>) = (List::new(), List::new());
    for root in 0..count as Vertex {
        let mut next = (lows[root as usize] == NONE).then_some(root);
        loop {
            if let Some(v) = next.take() {
                let heads = heads(v);
                ticker.tick(6 + 2 * heads.size_hint().1.unwrap_or(0))?;
                lows[v as usize] = stack.len() as u32;
                path.push((v, stack.len() as u32, heads));
                stack.push(v);
            }
            let Some(&mut (v, place, ref mut heads)) = path.last_mut() else { break };
            for u in heads.filter(|&u| labels[u as usize] == NONE) {
                if lows[u as usize] == NONE {
                    next = Some(u);
                    break;
                }
                lows[v as usize] = lows[v as usize].min(lows[u as usize]);
            }
            if next.is_none() {
                path.pop();
                if lows[v as usize] == place {
                    stack.drain(place as usize..).for_each(|u| labels[u as usize] = v);
                } else if let Some(&(parent, ..)) = path.last() {
                    lows[parent as usize] = lows[parent as usize].min(lows[v as usize]);
                }
            }
        }
    }
    Ok(labels)
}
