//! A shortest cycle of a directed graph, by a breadth-first search from each root. A root is deleted after its turn, with
//! all that then lies on no cycle, and no search goes deeper than the best cycle so far.

use super::peel::Peeler;
use crate::graph::{Direction, NONE, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// A shortest of the cycles through `roots`, and whether those are all cycles of `graph`.
pub(crate) fn shortest_cycle(
    graph: &Network,
    roots: &[Vertex],
    ticker: &mut Ticker<'_>,
) -> Result<(Option<List<Vertex>>, bool), Interrupted> {
    let (mut peeler, mut is_deleted) = (Peeler::new(graph), list![false; graph.node_count()]);
    // The queue has each vertex with its depth.
    let (mut parents, mut queue, mut best) = (list![NONE; graph.node_count()], List::new(), None::<List<Vertex>>);
    peeler.peel(graph, ticker, |v| is_deleted[v as usize] = true)?;
    for &root in roots {
        queue.extend((!is_deleted[root as usize]).then_some((root, 1)));
        let (shortest, mut done) = (best.as_ref().map_or(usize::MAX, |cycle| cycle.len()), 0);
        while let Some(&(v, length)) = queue.get(done).filter(|&&(_, length)| length < shortest) {
            if graph.link(v, root).is_some() {
                let back = std::iter::successors(Some(v), |&u| (u != root).then(|| parents[u as usize]));
                best.insert(back.collect()).reverse();
                break;
            }
            let heads = if length + 1 < shortest { graph.links(v, Direction::Out).ends } else { &[] };
            ticker.tick(4 + heads.len())?;
            for &u in heads {
                if parents[u as usize] == NONE && !is_deleted[u as usize] {
                    parents[u as usize] = v;
                    queue.push((u, length + 1));
                }
            }
            done += 1;
        }
        queue.drain(..).for_each(|(v, _)| parents[v as usize] = NONE);
        peeler.delete(&[root]);
        peeler.peel(graph, ticker, |v| is_deleted[v as usize] = true)?;
    }
    Ok((best, !is_deleted.contains(&false)))
}
