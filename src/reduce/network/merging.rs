//! Nodes that can be merged into a neighbour.
//!
//! If every cycle through a vertex also passes a certain other vertex, the first constrains nothing, and
//! might as well be a junction. And a junction with one way in, one way out or two links is a mere stretch of
//! some paths.

use super::reducer::Reducer;
use crate::graph::{Link, NONE, Network, Side, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// A node to merge into, or `NONE`, and the length of the link to it.
type Parent = (Vertex, u32);

/// The first of the `count` links of `v` on `side` by which it may be merged, if it has just so many.
fn parent(graph: &Network, v: Vertex, side: Side, count: usize) -> Parent {
    let links = graph.links(v, side);
    let first = (links.ends.len() == count).then(|| (links.ends[0], links.length(0)));
    first.filter(|&(u, _)| graph.is_vertex(u) || !graph.is_vertex(v)).unwrap_or((NONE, 0))
}

/// With directions, the nodes that one link enters.
pub(super) fn single_entries(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    merge(reducer, reducer.graph.nodes().map(|v| parent(&reducer.graph, v, Side::In, 1)).collect(), Side::In, ticker)
}

/// With directions, the nodes that one link leaves.
pub(super) fn single_exits(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    merge(reducer, reducer.graph.nodes().map(|v| parent(&reducer.graph, v, Side::Out, 1)).collect(), Side::Out, ticker)
}

/// Without directions, the nodes with two links.
pub(super) fn passages(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    merge(reducer, reducer.graph.nodes().map(|v| parent(&reducer.graph, v, Side::Out, 2)).collect(), Side::Out, ticker)
}

/// Without directions or a cap, each tree of junctions is as good as one junction.
pub(super) fn junction_trees(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let graph = &reducer.graph;
    if graph.cap().is_some() {
        return Ok(false);
    }
    let (mut parents, mut stack) = (list![(NONE, 0); graph.node_count()], List::new());
    for root in graph.junctions() {
        stack.extend((parents[root as usize].0 == NONE).then_some(root));
        while let Some(v) = stack.pop() {
            let (ends, own) = (graph.links(v, Side::Out).from(graph.junctions().start).ends, parents[v as usize].0);
            ticker.tick(8 + ends.len())?;
            for &u in ends.iter().filter(|&&u| u != own) {
                parents[u as usize].0 = v;
                stack.push(u);
            }
        }
    }
    merge(reducer, parents, Side::Out, ticker)
}

/// Without directions, only one cycle fits through a junction with three links to vertices, so it may as well
/// be a vertex. That pays if two of them can then be merged into it.
pub(super) fn forks(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let (graph, mut has_changed) = (&reducer.graph, false);
    for w in graph.junctions().filter(|&w| graph.degree(w) == 3) {
        if graph.around(w).all(|v| graph.is_vertex(v)) && graph.around(w).filter(|&v| graph.degree(v) == 2).count() > 1
        {
            (reducer.is_vertex[w as usize], has_changed) = (true, true);
        }
    }
    if has_changed {
        reducer.rebuild(graph.all_links().collect(), ticker)?;
        passages(reducer, ticker)?;
    }
    Ok(has_changed)
}

/// Contracts the link from each node to its parent, which is on `side` of it.
fn merge(
    reducer: &mut Reducer,
    mut parents: List<Parent>,
    side: Side,
    ticker: &mut Ticker<'_>,
) -> Result<bool, Interrupted> {
    ticker.tick(2 * parents.len())?;
    if parents.iter().all(|&(parent, _)| parent == NONE) {
        return Ok(false);
    }
    let roots = roots(&mut parents);
    let (graph, mut links) = (&reducer.graph, List::with_capacity(reducer.graph.edge_count()));
    let children: &[usize] = if graph.is_directed() { &[side as usize] } else { &[0, 1] };
    for Link { ends, length } in graph.all_links() {
        ticker.tick(3)?;
        match children.iter().find(|&&child| parents[ends[child] as usize].0 == ends[1 - child]) {
            // Of two parallel links only the first is contracted.
            Some(&child) => parents[ends[child] as usize].0 = NONE,
            None => {
                let [(u, before), (v, after)] = ends.map(|end| roots[end as usize]);
                links.push(Link { ends: [u, v], length: length.saturating_add(before).saturating_add(after) });
            }
        }
    }
    for v in graph.vertices().filter(|&v| roots[v as usize].0 != v) {
        reducer.give(v, roots[v as usize].0);
    }
    reducer.rebuild(links, ticker).map(|()| true)
}

/// Where the parents lead from each node, and how far that is. Where they go round, one node loses its parent.
fn roots(parents: &mut [Parent]) -> List<Parent> {
    let (mut roots, mut chain) = (list![(NONE, 0u32); parents.len()], List::new());
    for mut v in 0..parents.len() {
        // A node on the chain is its own root for now.
        while roots[v].0 == NONE {
            roots[v].0 = v as Vertex;
            chain.push(v);
            v = if parents[v].0 == NONE { v } else { parents[v].0 as usize };
        }
        if let Some(&last) = chain.last().filter(|_| roots[v].0 as usize == v && parents[v].0 != NONE) {
            parents[last].0 = NONE;
        }
        for v in chain.drain(..).rev().filter(|&v| parents[v].0 != NONE) {
            let (root, distance) = roots[parents[v].0 as usize];
            roots[v] = (root, distance.saturating_add(parents[v].1));
        }
    }
    roots
}
