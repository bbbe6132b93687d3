//! Takes a set of links apart into routes.

use crate::graph::{Incidence, NONE, Packing, Vertex};
use crate::runtime::List;

/// The chains and cycles of `links` on `count` nodes. Each node has as many of them in as out, but for the `starts` and the
/// ends of chains, and a node stands among the `starts` once for each chain.
pub(super) fn unwind(count: usize, mut links: List<[Vertex; 2]>, starts: &[Vertex]) -> Packing {
    links.sort_unstable();
    let mut next = list![links.len(); count];
    links.iter().enumerate().rev().for_each(|(place, &[tail, _])| next[tail as usize] = place);
    let (mut routes, mut path, mut places) = (Packing::new(), List::new(), list![NONE; count]);
    for start in starts.iter().copied().chain(0..count as Vertex) {
        let mut node = start;
        loop {
            let place = places[node as usize];
            if place != NONE {
                routes.push(&path[place as usize..]);
                path.drain(place as usize..).for_each(|v| places[v as usize] = NONE);
            }
            places[node as usize] = path.len() as u32;
            path.push(node);
            let Some(&[_, head]) = links.get(next[node as usize]).filter(|link| link[0] == node) else { break };
            next[node as usize] += 1;
            node = head;
        }
        if path.len() > 1 {
            routes.push(&path);
        }
        path.drain(..).for_each(|v| places[v as usize] = NONE);
    }
    routes
}

/// The cycles of `edges` without directions, of which each node has an even number.
pub(super) fn unwind_edges(count: usize, mut edges: List<[Vertex; 2]>) -> Packing {
    let (at, mut is_turned) = (Incidence::of(count, || edges.iter().map(|ends| &ends[..])), list![false; edges.len()]);
    let mut passed = list![0; count];
    for mut node in 0..count as Vertex {
        // A walk along new edges can only end where it began.
        while let Some(&index) = at.at(node).get(passed[node as usize]) {
            passed[node as usize] += 1;
            if !std::mem::replace(&mut is_turned[index as usize], true) {
                let [u, v] = edges[index as usize];
                edges[index as usize] = [node, u ^ v ^ node];
                node ^= u ^ v;
            }
        }
    }
    unwind(count, edges, &[])
}
