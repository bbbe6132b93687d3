//! Links that lie on no cycle, and parts that meet only in a junction.

use super::reducer::Reducer;
use crate::graph::{Link, NONE, Network, Side, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// With directions, a cycle stays within one strong component.
pub(super) fn between_components(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let labels = strong_components(&reducer.graph, |_| true, ticker)?;
    reducer.retain(ticker, |_, Link { ends: [u, v], .. }| labels[u as usize] == labels[v as usize])
}

/// The strong component of each node, by Tarjan's algorithm. Only the links count whose positions among
/// [all](Network::all_links) are `used`.
pub(super) fn strong_components(
    graph: &Network,
    used: impl Fn(usize) -> bool,
    ticker: &mut Ticker<'_>,
) -> Result<List<u32>, Interrupted> {
    // Until a node has its label, `lows` has the lowest place on the stack that it is known to reach.
    let (mut labels, mut lows) = (list![NONE; graph.node_count()], list![NONE; graph.node_count()]);
    let (mut stack, mut path): (List<Vertex>, List<(Vertex, u32, usize)>) = (List::new(), List::new());
    for root in graph.nodes() {
        let mut next = (lows[root as usize] == NONE).then_some(root);
        loop {
            if let Some(v) = next.take() {
                ticker.tick(6 + graph.degree(v))?;
                lows[v as usize] = stack.len() as u32;
                path.push((v, stack.len() as u32, 0));
                stack.push(v);
            }
            let Some(&mut (v, place, ref mut slot)) = path.last_mut() else { break };
            let (ends, first) = (graph.links(v, Side::Out).ends, graph.first_link(v));
            while let Some(&u) = ends.get(*slot) {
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

/// A cycle stays within one block: a part that no single node disconnects. So a block of one link goes, and
/// each block gets its own copy of a junction, which lets them be solved apart.
pub(super) fn between_blocks(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let (times, blocks) = blocks(&reducer.graph, ticker)?;
    let block_of =
        |&Link { ends: [u, v], .. }: &Link| blocks[if times[u as usize] > times[v as usize] { u } else { v } as usize];
    let mut links: List<Link> = reducer.graph.all_links().collect();
    let mut sizes = list![0u32; blocks.len()];
    links.iter().for_each(|link| sizes[block_of(link) as usize] += 1);
    links.retain(|link| sizes[block_of(link) as usize] > 1);
    ticker.tick(4 * links.len())?;
    // The first block to ask for a junction gets the junction itself.
    let (mut holders, mut copies) = (blocks.clone(), list![NONE; blocks.len()]);
    let first_junction = reducer.graph.junctions().start;
    for link in &mut links {
        let block = block_of(link);
        for end in link.ends.iter_mut().filter(|end| **end >= first_junction) {
            let holder = &mut holders[*end as usize];
            *holder = if *holder == NONE { block } else { *holder };
            if *holder != block {
                if copies[block as usize] == NONE {
                    copies[block as usize] = reducer.copy_of(*end);
                }
                *end = copies[block as usize];
            }
        }
    }
    let has_changed = links.len() < reducer.graph.edge_count() || reducer.tags.len() > blocks.len();
    if has_changed { reducer.rebuild(links, ticker).map(|()| true) } else { Ok(false) }
}

/// When a depth-first search reaches each node, and the block of the link that it comes by. A block is
/// named for its first such node.
fn blocks(graph: &Network, ticker: &mut Ticker<'_>) -> Result<(List<u32>, List<Vertex>), Interrupted> {
    let count = graph.node_count();
    let (mut times, mut lows, mut blocks) = (list![NONE; count], list![NONE; count], list![NONE; count]);
    let (mut clock, mut stack, mut path) = (0, List::new(), List::new());
    for root in graph.nodes() {
        path.extend((times[root as usize] == NONE).then_some((root, 0)));
        while let Some(&mut (v, ref mut index)) = path.last_mut() {
            if times[v as usize] == NONE {
                ticker.tick(6 + 2 * graph.degree(v))?;
                (times[v as usize], clock) = (clock, clock + 1);
                stack.push(v);
            }
            if *index < graph.degree(v) {
                let u = graph.neighbor(v, *index);
                *index += 1;
                lows[v as usize] = lows[v as usize].min(times[u as usize]);
                path.extend((times[u as usize] == NONE).then_some((u, 0)));
                continue;
            }
            path.pop();
            let Some(&(parent, _)) = path.last() else { break };
            lows[parent as usize] = lows[parent as usize].min(lows[v as usize]);
            while lows[v as usize] >= times[parent as usize] && blocks[v as usize] == NONE {
                blocks[stack.pop().expect("the node is on the stack") as usize] = v;
            }
        }
        stack.clear();
    }
    Ok((times, blocks))
}
