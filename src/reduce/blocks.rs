//! A cycle stays within one *block*: a part that no single node disconnects. So each block gets its own copy of a
//! junction, which lets them be solved apart.

use super::minor::Minor;
use crate::graph::{NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

pub(super) fn apply(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    let (mut times, mut blocks) = minor.read(blocks)?;
    // A block hangs from one node, so it needs one copy at most.
    let mut copies = list![NONE; blocks.len()];
    for w in minor.junctions().collect::<List<_>>() {
        // The block that keeps the junction itself.
        let mut holder = Some(blocks[w as usize]).filter(|&block| block != NONE);
        for list in minor.lists(w) {
            minor.tick(1 + 2 * minor.degree(list))?;
            for place in (0..minor.degree(list)).rev() {
                let u = minor.node(minor.links(list)[place].to);
                let block = blocks[if times[u as usize] > times[w as usize] { u } else { w } as usize];
                if block == *holder.get_or_insert(block) {
                    continue;
                }
                if copies[block as usize] == NONE {
                    copies[block as usize] = minor.copy_junction(w);
                    times.push(times[w as usize]);
                    blocks.push(block);
                }
                minor.move_to_copy(list, place, copies[block as usize]);
            }
        }
    }
    Ok(())
}

/// When a depth-first search reaches each node, and the block of the link that it comes by. A block is
/// named for its first such node.
fn blocks(graph: &Minor<'_>, ticker: &mut Ticker<'_>) -> Result<(List<u32>, List<Vertex>), Interrupted> {
    let count = graph.node_count();
    let (mut times, mut lows, mut blocks) = (list![NONE; count], list![NONE; count], list![NONE; count]);
    let (mut clock, mut stack, mut path) = (0, List::new(), List::new());
    for root in graph.nodes() {
        path.extend((times[root as usize] == NONE).then_some((root, 0)));
        while let Some(&mut (v, ref mut index)) = path.last_mut() {
            if times[v as usize] == NONE {
                ticker.tick(6 + 2 * graph.node_degree(v))?;
                (times[v as usize], clock) = (clock, clock + 1);
                stack.push(v);
            }
            if let Some(link) = graph.lists(v).flat_map(|list| graph.links(list)).nth(*index) {
                let u = graph.node(link.to);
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
