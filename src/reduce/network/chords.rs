//! Directed links that lie on no chordless cycle. Some maximum packing has no other cycles; see
//! [`listing`](crate::cycles::listing).
//! A link that has an opposite one always stays, since the two are such a cycle.

use super::acyclic::strong_components;
use super::reducer::Reducer;
use crate::cycles::listing::is_chord;
use crate::graph::{Link, Network, Side, Vertex};
use crate::reduce::star::MOST_READ;
use crate::runtime::{Interrupted, List, Ticker};

/// For each link, the length of the opposite one.
fn opposites(graph: &Network, ticker: &mut Ticker<'_>) -> Result<List<Option<u32>>, Interrupted> {
    let mut lengths = List::with_capacity(graph.edge_count());
    for v in graph.nodes() {
        ticker.tick(2 + graph.degree(v))?;
        let mut back = graph.links(v, Side::In).iter().peekable();
        for &u in graph.links(v, Side::Out).ends {
            while back.next_if(|&(tail, _)| tail < u).is_some() {}
            lengths.push(back.peek().filter(|&&(tail, _)| tail == u).map(|&(_, length)| length));
        }
    }
    Ok(lengths)
}

/// A chordless cycle of three nodes or more has no link whose opposite is a chord. So it stays within a strong
/// component of the other links.
pub(super) fn beside_pairs(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let opposites = opposites(&reducer.graph, ticker)?;
    if opposites.iter().all(Option::is_some) || opposites.iter().all(Option::is_none) {
        return Ok(false);
    }
    let labels = strong_components(&reducer.graph, |link| !opposites[link].is_some_and(is_chord), ticker)?;
    let mut mutual = opposites.iter().map(Option::is_some);
    reducer.retain(ticker, |_, Link { ends: [u, v], .. }| {
        mutual.next() == Some(true) || labels[u as usize] == labels[v as usize]
    })
}

/// A link from u to v is of no use if each node that can come before u has a chord to v, or u has a chord to
/// each node that can come after v.
pub(super) fn bypassed(reducer: &mut Reducer, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
    let (graph, opposites) = (&reducer.graph, opposites(&reducer.graph, ticker)?);
    let has_chord = |v: Vertex, side: Side, end: Vertex| graph.links(v, side).to(end).next().is_some_and(is_chord);
    // For each side, the nodes that can be next to each node on a longer chordless cycle: the first few.
    let mut lists = [(); 2].map(|()| (list![0], List::new()));
    for (v, side) in graph.nodes().flat_map(|v| [(v, Side::Out), (v, Side::In)]) {
        let ((starts, ends), own) = (&mut lists[side as usize], graph.links(v, side).ends);
        ticker.tick(2 + 4 * own.len())?;
        ends.extend(own.iter().copied().filter(|&u| !has_chord(v, side.opposite(), u)).take(MOST_READ + 1));
        starts.push(ends.len());
    }
    let is_bypassed = |near: Vertex, side: Side, far: Vertex| {
        let (starts, ends) = &lists[side as usize];
        let next = &ends[starts[near as usize]..starts[near as usize + 1]];
        next.len() <= MOST_READ && next.iter().all(|&other| has_chord(far, side, other))
    };
    let mut kept = List::with_capacity(opposites.len());
    for (Link { ends: [u, v], .. }, opposite) in graph.all_links().zip(&opposites) {
        ticker.tick(if opposite.is_some() { 1 } else { 12 })?;
        kept.push(opposite.is_some() || !is_bypassed(u, Side::In, v) && !is_bypassed(v, Side::Out, u));
    }
    let mut kept = kept.into_iter();
    reducer.retain(ticker, |_, _| kept.next() == Some(true))
}
