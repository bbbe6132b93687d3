//! The search against brute force and known values.

use super::*;
use crate::runtime::Budget;
use crate::testing::{Sample, brute_force, compact, generate, with_pauses};

fn maximum(sample: &Sample) -> u32 {
    let graph = SmallGraph::from_compact(&compact(sample)).unwrap();
    let packing = super::maximum(&graph, &mut Budget::UNLIMITED.ticker()).unwrap();
    brute_force::assert_packing(sample, packing.iter());
    packing.len() as u32
}

#[test]
fn agrees_with_brute_force() {
    let mut rng = fastrand::Rng::with_seed(2);
    let regular: Vec<_> = (0..60).map(|i| generate::regular(&mut rng, 14 + i % 2 * 2, 3 + i % 4)).collect();
    for sample in generate::multigraphs(1, 3000, 11).chain(generate::multigraphs(2, 150, 17)).chain(regular) {
        assert_eq!(maximum(&sample), brute_force::maximum(&sample), "{sample:?}");
    }
}

/// Chains of blocks are large enough for splitting, the stronger bounds and the table of failures.
#[test]
fn blocks_joined_by_bridges_add_up() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..150 {
        let (mut whole, mut expected) = (Sample { n: 0, edges: Vec::new() }, 0);
        for _ in 0..4 {
            let density = rng.u32(30..55);
            let block = generate::simple(rng.u32(7..=10), |_, _| rng.u32(..100) < density);
            expected += brute_force::maximum(&block);
            whole.edges.extend(block.edges.iter().map(|&(u, v)| (whole.n + u, whole.n + v)));
            whole.edges.extend(whole.n.checked_sub(1).map(|last| (last, whole.n)));
            whole.n += block.n;
        }
        assert_eq!(maximum(&whole), expected, "{whole:?}");
    }
}

#[test]
fn known_values_up_to_the_capacity() {
    let known = [
        (generate::complete(64), 21),
        (generate::complete_bipartite(21, 43), 10),
        (generate::wheel(63, 1), 1),
        (generate::wheel(61, 3), 3),
        (generate::cycle(64), 1),
        (generate::path(64), 0),
        (generate::petersen(5, 2), 2),
        (generate::grid(8, 8), 16),
        (generate::grid(7, 7), 9),
        (Sample { n: 64, edges: (0..64).map(|v| (v, v)).collect() }, 64),
        (Sample { n: 0, edges: Vec::new() }, 0),
    ];
    for (sample, expected) in known {
        assert_eq!(maximum(&sample), expected, "{sample:?}");
    }
}

/// A search that skipped a cycle after a pause would come to another packing, or to none.
#[test]
fn pauses_change_nothing() {
    let (mut rng, mut pauses) = (fastrand::Rng::with_seed(4), 0);
    for round in 0..150 {
        let sample = generate::regular(&mut rng, 20 + round % 12 * 2, 3 + round % 3);
        let graph = SmallGraph::from_compact(&compact(&sample)).unwrap();
        let straight = super::maximum(&graph, &mut Budget::UNLIMITED.ticker()).unwrap();
        let (mut bookmark, mut best, mut bound) = (Bookmark::default(), Packing::new(), 0);
        let ending = with_pauses(&mut rng, 300, |ticker| {
            let wanted = best.len() + 1..=MOST_VERTICES;
            let mut keep = |sets: &[Set]| {
                if sets.len() > best.len() {
                    best = graph.packing_in(sets);
                }
            };
            let ending;
            (bound, ending) = solve(&graph, wanted, &mut bookmark, ticker, &mut keep);
            pauses += usize::from(ending.is_pending());
            ending
        });
        assert_eq!((ending, bound, &best), (Ok(()), straight.len(), &straight), "{sample:?}");
    }
    assert!(pauses > 1000, "{pauses}");
}
