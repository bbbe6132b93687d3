//! Cycles that some maximum packing has. Each rule turns them into loops, which the rebuilding takes.

use super::reducer::Reducer;
use crate::graph::{Link, Network, Side, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// A vertex that makes a cycle with one junction needs nothing else, so any cycle through it can make way.
pub(super) fn lone_vertices(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let graph = &reducer.graph;
    ticker.tick(graph.size() as usize)?;
    let is_lone = |&v: &Vertex| graph.link(v, v).is_some() || graph.partners(v).any(|w| !graph.is_vertex(w));
    take(reducer, graph.vertices().filter(is_lone).map(|v| [v, v]).collect(), ticker)
}

/// Without a cap, take two vertices that only lead from one junction to another and back, as parallel edges do
/// where cycles share no edge. If two cycles use one each, what is left of them holds a cycle too.
pub(super) fn twin_passages(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let graph = &reducer.graph;
    if graph.cap().is_some() || graph.junctions().is_empty() {
        return Ok(false);
    }
    ticker.tick(20 * graph.vertex_count())?;
    let mut passages: List<_> = graph.vertices().filter_map(|v| Some((junctions_at(graph, v)?, v))).collect();
    let key = |&([a, b], _): &([Vertex; 2], Vertex)| [a.min(b), a.max(b)];
    passages.sort_unstable_by_key(|passage| (key(passage), *passage));
    let mut pairs = List::new();
    for run in passages.chunk_by(|a, b| key(a) == key(b)) {
        let middle = if graph.is_directed() { run.partition_point(|([a, b], _)| a < b) } else { run.len() / 2 };
        pairs.extend(run[..middle].iter().zip(&run[middle..]).map(|(there, back)| [there.1, back.1]));
    }
    take(reducer, pairs, ticker)
}

/// The junction before `v` and the one after it, if it has no other link. Without directions the first may have
/// no link to a junction, or the two cycles could both go back by junctions alone, and leave nothing.
fn junctions_at(graph: &Network, v: Vertex) -> Option<[Vertex; 2]> {
    let (&before, &after) = (graph.links(v, Side::In).ends.first()?, graph.links(v, Side::Out).ends.last()?);
    let is_apart = || graph.links(before, Side::Out).ends.last().is_some_and(|&last| graph.is_vertex(last));
    let is_passage = graph.degree(v) == 2 && before != after && !graph.is_vertex(before.min(after));
    (is_passage && (graph.is_directed() || is_apart())).then_some([before, after])
}

/// Takes a cycle for each pair of vertices, which may be one vertex twice.
fn take(reducer: &mut Reducer, pairs: List<[Vertex; 2]>, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    if pairs.is_empty() {
        return Ok(false);
    }
    let mut is_gone = list![false; reducer.graph.node_count()];
    pairs.as_flattened().iter().for_each(|&v| is_gone[v as usize] = true);
    let mut links: List<Link> =
        reducer.graph.all_links().filter(|link| link.ends.iter().all(|&v| !is_gone[v as usize])).collect();
    for &[owner, other] in &pairs {
        if other != owner {
            reducer.give(other, owner);
        }
        links.push(Link { ends: [owner; 2], length: 1 });
    }
    reducer.rebuild(links, ticker).map(|()| true)
}
