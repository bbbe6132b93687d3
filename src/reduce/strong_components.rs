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
    let (labels, mut doomed) = (minor.read(|minor, ticker| labels(minor, used, ticker))?, List::new());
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

/// The strong component of each node, by Tarjan's algorithm.
fn labels(graph: &Minor<'_>, used: impl Fn(usize) -> bool, ticker: &mut Ticker<'_>) -> Result<List<u32>, Interrupted> {
    // Until a node has its label, `lows` has the lowest place on the stack that it is known to reach.
    let (mut labels, mut lows) = (list![NONE; graph.node_count()], list![NONE; graph.node_count()]);
    let (mut stack, mut path): (List<Vertex>, List<(Vertex, u32, usize)>) = (List::new(), List::new());
    for root in graph.nodes() {
        let mut next = (lows[root as usize] == NONE).then_some(root);
        loop {
            if let Some(v) = next.take() {
                ticker.tick(6 + graph.node_degree(v))?;
                lows[v as usize] = stack.len() as u32;
                path.push((v, stack.len() as u32, 0));
                stack.push(v);
            }
            let Some(&mut (v, place, ref mut slot)) = path.last_mut() else { break };
            let list = graph.list(v, Direction::Out);
            let (links, first) = (graph.links(list), graph.first_slot(list));
            while let Some(u) = links.get(*slot).map(|link| graph.node(link.to)) {
                if used(first + *slot) && labels[u as usize] == NONE {
                    if lows[u as usize] == NONE {
                        next = Some(u);
                        break;
                    }
                    lows[v as usize] = lows[v as usize].min(lows[u as usize]);
                }
                *slot += 1;
            }
            if next.is_none() {
                path.pop();
                if lows[v as usize] == place {
                    stack.drain(place as usize..).for_each(|u| labels[u as usize] = v);
                }
            }
        }
    }
    Ok(labels)
}
