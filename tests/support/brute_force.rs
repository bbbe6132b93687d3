//! The maximum by trying every set of vertices.

use super::Sample;

/// The most vertex-disjoint cycles in a graph of at most 24 vertices.
pub fn maximum(sample: &Sample) -> u32 {
    let n = sample.n as usize;
    assert!(n <= 24, "too large for brute force");
    // The vertices joined to each by at least one edge end, and by at least two.
    let (mut once, mut twice) = (vec![0usize; n], vec![0usize; n]);
    for (from, to) in sample.edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]) {
        twice[from as usize] |= once[from as usize] & 1 << to;
        once[from as usize] |= 1 << to;
    }
    // A set holds a cycle if it does without a vertex of degree below 2, or has no such vertex.
    let mut cyclic = vec![false; 1 << n];
    let mut minimal_by_lowest = vec![Vec::new(); n];
    for set in 1usize..1 << n {
        let members = || (0..n).filter(move |v| set >> v & 1 == 1);
        let leaf = members().find(|&v| (once[v] & set).count_ones() + (twice[v] & set).count_ones() < 2);
        cyclic[set] = leaf.is_none_or(|v| cyclic[set ^ 1 << v]);
        if leaf.is_none() && members().all(|v| !cyclic[set ^ 1 << v]) {
            minimal_by_lowest[set.trailing_zeros() as usize].push(set);
        }
    }
    best((1 << n) - 1, &minimal_by_lowest, &mut vec![u8::MAX; 1 << n]).into()
}

fn best(set: usize, minimal_by_lowest: &[Vec<usize>], known: &mut [u8]) -> u8 {
    if set == 0 {
        return 0;
    }
    if known[set] == u8::MAX {
        let mut most = best(set & (set - 1), minimal_by_lowest, known);
        for &cycle in minimal_by_lowest[set.trailing_zeros() as usize].iter().filter(|&&cycle| cycle & !set == 0) {
            most = most.max(1 + best(set ^ cycle, minimal_by_lowest, known));
        }
        known[set] = most;
    }
    known[set]
}

/// Panics unless `cycles` are vertex-disjoint cycles of the graph.
pub fn assert_packing<'a>(sample: &Sample, cycles: impl IntoIterator<Item = &'a [u32]>) {
    let mut left = std::collections::HashMap::new();
    sample.edges.iter().for_each(|&(u, v)| *left.entry((u.min(v), u.max(v))).or_insert(0) += 1);
    let mut used = std::collections::HashSet::new();
    for cycle in cycles {
        assert!(!cycle.is_empty(), "an empty cycle in {sample:?}");
        for (&u, &v) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            assert!(used.insert(u), "vertex {u} is used twice in {sample:?}");
            let copies = left.entry((u.min(v), u.max(v))).or_insert(0);
            assert!(*copies > 0, "{cycle:?} is no cycle of {sample:?}");
            *copies -= 1;
        }
    }
}
