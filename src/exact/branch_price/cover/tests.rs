//! The enumeration against brute force, with pauses throughout.

use fastrand::Rng;

use super::*;
use crate::bound::relaxation::Relaxation;
use crate::cycles::slow::{cyclic_sets, loop_free};
use crate::runtime::{Budget, unpaused};
use crate::testing::{Sample, brute_force, compact, generate, with_pauses};

/// Asks for `maximum` cycles and for one more, with symmetry sought at every level. Returns how
/// many of the two searches used it.
fn assert_exact(sample: &Sample, dual: &Dual, maximum: u32) -> usize {
    let (graph, mut rng) = (compact(sample), Rng::with_seed(sample.edges.len() as u64));
    let ask = |goal: u32| {
        let Phase::Listing(mut lister) = Enumeration::new(&graph, dual.clone(), goal.into(), usize::MAX).phase else {
            panic!()
        };
        assert_eq!(with_pauses(&mut rng, 100, |ticker| lister.run(&graph, ticker)), Ok(Listed::All));
        let mut cover = Cover::new(&graph, &lister, goal.into(), false);
        cover.patience = 0;
        let found = with_pauses(&mut rng, 100, |ticker| cover.search(Some(&graph), ticker)).unwrap();
        assert_eq!(found.as_ref().map(Packing::len), (goal == maximum).then_some(goal as usize), "{sample:?}");
        brute_force::assert_packing(sample, found.iter().flat_map(Packing::iter));
        usize::from(!cover.index.is_empty())
    };
    (maximum.max(1)..=maximum + 1).map(ask).sum()
}

fn transitive_graphs() -> impl Iterator<Item = Sample> {
    let circulant = |n: u32, steps: u32| generate::simple(n, move |u, v| steps >> (v - u).min(n + u - v) & 1 == 1);
    let steps = [0b110, 0b1010, 0b10010, 0b100010, 0b101010, 0b11000];
    let prisms = (5..=9).flat_map(|n| (1..=(n - 1) / 2).map(move |step| generate::petersen(n, step)));
    (8..=16).flat_map(move |n| steps.map(|steps| circulant(n, steps))).chain(prisms)
}

#[test]
fn symmetry_at_every_level_keeps_the_answer_and_is_used() {
    let check =
        |sample: Sample| assert_exact(&sample, &Dual::uniform(&compact(&sample)), brute_force::maximum(&sample));
    let used: usize = transitive_graphs().map(check).sum();
    assert!(used > 10, "{used}");
}

/// Cuts are not symmetric, so the images of a listed cycle may waste more or less than it does.
#[test]
fn symmetry_keeps_the_answer_under_prices_on_cuts() {
    let (mut rng, mut used) = (Rng::with_seed(1), 0);
    for sample in transitive_graphs() {
        let (graph, maximum, ticker) =
            (compact(&sample), brute_force::maximum(&sample), &mut Budget::UNLIMITED.ticker());
        let mut relaxation = Relaxation::new(&graph, 1);
        unpaused(relaxation.converge(&graph, 0, 0.0, ticker)).unwrap();
        relaxation.cut(&graph, 1, ticker).unwrap();
        unpaused(relaxation.converge(&graph, 0, 0.0, ticker)).unwrap();
        let mut dual = relaxation.dual().clone();
        // More price still holds for every cycle, and leaves a gap to search.
        let extra = dual.denominator * 3 / u64::from(sample.n);
        dual.prices.iter_mut().for_each(|price| *price += rng.u64(..extra));
        used += assert_exact(&sample, &dual, maximum) * usize::from(!dual.cuts.is_empty());
    }
    assert!(used > 10, "{used}");
}

/// Masks hold vertices modulo 256, so here disjoint cycles often seem to meet.
#[test]
fn vertices_that_share_a_mask_bit_are_told_apart() {
    let mut rng = Rng::with_seed(2);
    for small in generate::multigraphs(7, 400, 12).map(loop_free) {
        let mut names: Vec<u32> = (0..4).flat_map(|bit| (0..3).map(move |lap| 256 * lap + 70 * bit)).collect();
        rng.shuffle(&mut names);
        let edges = small.edges.iter().map(|&(u, v)| (names[u as usize], names[v as usize])).collect();
        let sample = Sample { n: 768, edges };
        let (graph, mut dual) = (compact(&sample), Dual::uniform(&compact(&sample)));
        graph.vertices().filter(|&v| graph.degree(v) == 0).for_each(|v| dual.prices[v as usize] = 0);
        assert_exact(&sample, &dual, brute_force::maximum(&small));
    }
}

/// This is what finishes a node whose LP has failed, which leaves a price of 1 on each vertex.
#[test]
fn any_list_is_searched_under_prices_that_say_nothing() {
    let mut rng = Rng::with_seed(3);
    for sample in generate::multigraphs(8, 200, 8).map(loop_free) {
        let (sets, maximum): (Vec<_>, _) = (cyclic_sets(&sample).collect(), brute_force::maximum(&sample));
        let dual = Dual::counting(2, list![1; sample.n as usize], list![]);
        for goal in maximum.max(1)..=maximum + 1 {
            let mut cover = Cover::of_some(&dual, sets.iter().map(|set| set[..].into()), goal.into(), false);
            let found = with_pauses(&mut rng, 100, |ticker| cover.search(None, ticker)).unwrap();
            assert_eq!(found.is_some(), goal == maximum, "{sample:?}");
        }
    }
}

#[test]
fn too_many_cycles_are_no_answer() {
    let graph = compact(&generate::complete(9));
    let ask = |most| {
        let mut enumeration = Enumeration::new(&graph, Dual::uniform(&graph), 3, most);
        unpaused(enumeration.run(&graph, &mut Budget::UNLIMITED.ticker())).unwrap()
    };
    assert_eq!(ask(83), Enumerated::TooManyCycles);
    assert!(matches!(ask(84), Enumerated::Answer(Some(packing)) if packing.len() == 3));
}
