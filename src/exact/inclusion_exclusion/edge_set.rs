//! Reads the cycles off a set of edges.

use crate::graph::{NONE, Packing, Vertex};

/// The components of `edges`, in which every degree is 0 or 2.
pub(super) fn cycles(vertex_count: usize, edges: &[[Vertex; 2]]) -> Packing {
    let mut links = list![[NONE; 2]; vertex_count];
    for (from, to) in edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)]) {
        debug_assert_eq!(links[from as usize][1], NONE);
        links[from as usize] = [to, links[from as usize][0]];
    }
    let mut packing = Packing::new();
    for start in 0..vertex_count {
        if links[start][0] == NONE {
            continue;
        }
        let (mut previous, mut current) = (NONE, start as Vertex);
        packing.push_iter(std::iter::from_fn(|| {
            let [a, b] = std::mem::replace(&mut links[current as usize], [NONE; 2]);
            let next = if a == previous { b } else { a };
            previous = std::mem::replace(&mut current, next);
            (a != NONE).then_some(previous)
        }));
    }
    packing
}
