//! The guessing against brute force, from any S, and the promises of the lemmas behind it.

use super::instance::Instance;
use super::neighbors::Neighbors;
use super::notation::parse;
use super::orders::Orders;
use super::prices::ObjectPrices;
use super::skeleton::Skeleton;
use super::twins::earlier_twins;
use super::{Hubs, feedback_set, guess};
use crate::graph::{CompactGraph, NONE, Vertex};
use crate::reduce::leaves::reduce_leaves;
use crate::reduce::{Kernel, Rules, reduce};
use crate::runtime::{Budget, List};
use crate::stage::check;
use crate::testing::{Sample, brute_force, compact, generate, sample_of, with_task};

const UNLIMITED: &Budget<'static> = &Budget::UNLIMITED;

fn reduced_without(graph: &CompactGraph, short: &[Vertex]) -> Kernel {
    let edges: Vec<_> = graph.edges().filter(|ends| !ends.iter().any(|v| short.contains(v))).collect();
    reduce(&CompactGraph::from_edges(graph.vertex_count(), &edges), Rules::Paper, UNLIMITED).unwrap()
}

fn hubs_for(graph: &CompactGraph, short: &[Vertex]) -> Hubs {
    let rest = reduced_without(graph, short);
    let core: List<_> = rest.graph().vertices().map(|v| rest.origin(v)).collect();
    Hubs { short_cycle_vertices: List::from(short), core_vertices: core.clone(), core_feedback_set: core }
}

/// Checks that guessing from `short` finds `maximum` cycles, and proves that there are no more.
fn assert_guessed(sample: &Sample, short: &[Vertex], maximum: u32, threads: usize) {
    let graph = compact(sample);
    let (set, hubs) = (feedback_set(&graph, UNLIMITED).unwrap(), hubs_for(&graph, short));
    for target in [None, Some(maximum), Some(maximum + 1)] {
        with_task(&graph, target, |task| {
            let ending = guess(task.for_worker(&task.budget, threads).with_feedback_set(&set), &hubs, None, u64::MAX);
            brute_force::assert_packing(sample, task.board.packing().iter());
            assert!(task.board.is_settled() && task.board.upper() >= maximum, "{ending:?} {short:?} {sample:?}");
            assert!(target > Some(maximum) || task.board.lower() == maximum, "{short:?} {sample:?}");
        });
    }
}

/// Graphs in which the first few vertices are hubs over a tree with long paths and few other edges.
fn hubs_over_paths(seed: u64, count: usize) -> impl Iterator<Item = (Sample, Vec<Vertex>)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(move |_| {
        let (hubs, n) = (rng.u32(1..=4), rng.u32(8..=13));
        let mut edges: Vec<_> =
            (hubs + 1..n).map(|v| (if rng.u32(..5) > 0 { v - 1 } else { rng.u32(hubs..v) }, v)).collect();
        edges.extend((0..rng.u32(2 * hubs..=4 * hubs)).map(|_| (rng.u32(..hubs), rng.u32(..n))));
        edges.extend((0..rng.u32(..4).saturating_sub(1)).map(|_| (rng.u32(..n), rng.u32(..n))));
        (Sample { n, edges }, (0..hubs).collect())
    })
}

#[test]
fn guessing_agrees_with_brute_force_from_any_set() {
    let mut rng = fastrand::Rng::with_seed(13);
    let arbitrary = generate::multigraphs(13, 700, 10).map(|sample| {
        let short = (0..sample.n).filter(|_| rng.bool()).collect();
        (sample, short)
    });
    for (sample, short) in arbitrary.chain(hubs_over_paths(14, 1200)) {
        assert_guessed(&sample, &short, brute_force::maximum(&sample), 1);
    }
}

/// Graphs in which each vertex of a small one has become up to three twins, adjacent or not.
fn with_twins(seed: u64, count: usize) -> impl Iterator<Item = Sample> {
    let mut rng = fastrand::Rng::with_seed(seed);
    generate::multigraphs(seed, count, 5).map(move |small| {
        let owners: Vec<_> = (0..small.n).flat_map(|v| vec![v; rng.usize(1..=3)]).take(11).collect();
        let between_twins: Vec<_> = (0..small.n).map(|_| rng.usize(..5) / 2).collect();
        let times = |u, v| small.edges.iter().filter(|&&ends| ends == (u, v) || ends == (v, u)).count();
        let mut edges = Vec::new();
        for ((u, &a), (v, &b)) in (0..).zip(&owners).flat_map(|u| (0..=u.0).zip(&owners).map(move |v| (u, v))) {
            edges.extend(vec![(u, v); if a == b && u != v { between_twins[a as usize] } else { times(a, b) }]);
        }
        Sample { n: owners.len() as u32, edges }
    })
}

#[test]
fn taking_twins_in_order_loses_no_packing() {
    let mut rng = fastrand::Rng::with_seed(19);
    for (index, sample) in with_twins(19, 600).enumerate() {
        let short: Vec<_> = (0..sample.n).filter(|_| index % 3 == 0 || rng.bool()).collect();
        assert_guessed(&sample, &short, brute_force::maximum(&sample), 1);
    }
}

#[test]
fn more_twins_bring_no_more_guesses() {
    let guesses = |many, has_twins: bool| {
        let (graph, ticker) = (compact(&generate::complete_bipartite(3, many)), &mut UNLIMITED.ticker());
        let skeleton = Skeleton::new(&graph, &[0, 1, 2], &[], UNLIMITED).unwrap();
        let prices = ObjectPrices::new(&skeleton, [&[0, 1, 2]; 2], UNLIMITED).unwrap();
        let mut twins = earlier_twins(&skeleton, ticker).unwrap();
        twins.iter_mut().filter(|_| !has_twins).for_each(|twin| *twin = NONE);
        let mut neighbors = Neighbors::new(&skeleton, &prices, &twins, (0, 1));
        std::iter::from_fn(|| neighbors.advance(|_| 0, ticker).unwrap()).count()
    };
    assert_eq!(guesses(6, true), guesses(12, true));
    assert!(guesses(12, false) > 100 * guesses(12, true));
}

#[test]
fn threads_share_the_guesses() {
    let mut rng = fastrand::Rng::with_seed(15);
    for sample in (0..20).map(|_| generate::regular(&mut rng, 14, 4)) {
        assert_guessed(&sample, &(0..11).collect::<Vec<_>>(), brute_force::maximum(&sample), 2);
    }
}

/// The paper's guessing and leaf lemma, taken literally, lack these rules. Without one of them,
/// each graph below it gets a wrong answer.
#[test]
fn the_counterexamples_to_the_literal_text_are_answered() {
    let cases: [(&str, &[Vertex], u32); 13] = [
        // Vertices of S may choose each other, and that makes one edge, not two.
        ("01x2", &[0, 1], 1),
        ("01 02 12", &[0, 1], 1),
        ("03 04 05 13 14 15 23 24 25", &[0, 3, 1, 4], 1),
        ("03 04 05 14 15 16 24 25 34 36 56", &[0, 4, 5], 2),
        // Two vertices of S may pick the same pair, and one may pick its loop.
        ("02 03 12 13", &[0, 1], 1),
        ("00", &[0], 1),
        ("00 13x2 14x2 23 24x2", &[0, 1, 4], 3),
        // Two guessed edges may have to land on one vertex of a path, or must not.
        ("23 34 45 56 27x2 06x2 15x2", &[0, 1], 3),
        ("02 03 05 12 13 14 15 23 34 45", &[0, 1], 2),
        // The first edge on a path may end a used stretch.
        ("34 45 56 67 23 24 03 07x2", &[0, 2], 2),
        // The leaf lemma counts a double edge as a pair, keeps it in a merge, and removes no mark.
        ("01x2", &[0], 1),
        ("01 02 12", &[0], 1),
        ("01x2 02x2 03x2 14 25 36", &[0], 1),
    ];
    for (text, short, maximum) in cases {
        assert_eq!(brute_force::maximum(&parse(text)), maximum);
        assert_guessed(&parse(text), short, maximum, 1);
    }
}

#[test]
fn an_added_edge_can_bring_back_four_vertices() {
    let size = |text: &str| reduced_without(&compact(&parse(text)), &[]).graph().vertex_count();
    assert_eq!(["01x2 02 13 23", "01x2 02 13 23x2"].map(size), [1, 4]);
    assert_eq!(["02 03 04 12 13 14", "02 03 04 12 13 14 23"].map(size), [1, 4]);
    assert_eq!(["01x2 02 12 34x2 35 45", "01x2 02 12 34x2 35 45 25"].map(size), [2, 6]);
}

#[test]
fn every_instance_is_small_and_the_best_is_the_maximum() {
    let (mut placed, mut cores, ticker) = (0, 0, &mut UNLIMITED.ticker());
    for (sample, short) in hubs_over_paths(16, 400) {
        let graph = compact(&sample);
        let (hubs, rest) = (hubs_for(&graph, &short), reduced_without(&graph, &short));
        let is_simple = rest.graph().vertices().all(|v| rest.graph().compact().neighbors(v).is_sorted_by(|a, b| a < b));
        let limit = hubs.core_vertices.len() + short.len() * if is_simple { 2 } else { 4 };
        let skeleton = Skeleton::new(&graph, &short, &hubs.core_vertices, UNLIMITED).unwrap();
        let all: Vec<_> = graph.vertices().collect();
        let prices = ObjectPrices::new(&skeleton, [&all, &all], UNLIMITED).unwrap();
        let twins = earlier_twins(&skeleton, ticker).unwrap();
        let (mut neighbors, mut orders, mut best) =
            (Neighbors::new(&skeleton, &prices, &twins, (0, 1)), Orders::default(), 0);
        while neighbors.advance(|_| 0, ticker).unwrap().is_some() {
            orders.restart(&skeleton, &neighbors);
            while orders.advance(&skeleton, &neighbors, u32::MAX, ticker).unwrap() {
                let instance = Instance::new(&skeleton, &neighbors, &orders.placements, UNLIMITED).unwrap();
                assert!(instance.graph().vertex_count() <= limit, "{sample:?}");
                best = best.max(brute_force::maximum(&sample_of(instance.graph())));
                placed += usize::from(orders.placements.len() > 2);
            }
        }
        assert_eq!(best, brute_force::maximum(&sample), "{sample:?}");
        cores += usize::from(!hubs.core_vertices.is_empty());
    }
    assert!(placed > 500 && cores > 50, "{placed} {cores}");
}

#[test]
fn the_leaf_lemma_leaves_few_leaves_and_few_objects() {
    let mut rng = fastrand::Rng::with_seed(17);
    for count in (1..=3).cycle().take(30) {
        let mut edges: Vec<_> = (count + 1..1000).map(|v| (rng.u32(count..v), v)).collect();
        edges.extend((0..1500).map(|_| (rng.u32(..count), rng.u32(count..1000))));
        let hubs: Vec<_> = (0..count).collect();
        let kernel = reduce_leaves(&compact(&Sample { n: 1000, edges }), &hubs, UNLIMITED).unwrap();
        let graph = kernel.graph().compact();
        assert_eq!(check::feedback_set(graph, &hubs), Ok(()));
        let is_leaf = |&v: &Vertex| v >= count && graph.neighbors(v).iter().filter(|&&u| u >= count).count() <= 1;
        let leaves = graph.vertices().filter(is_leaf).count() as u32;
        assert!((1..=count * (count + 1) * (2 * count + 1) / 2).contains(&leaves));
        // Leaves and branch vertices, and between them paths that are one object or at most |S|.
        let objects = Skeleton::new(graph, &hubs, &[], UNLIMITED).unwrap().links.vertex_count() as u32;
        assert!(objects <= count + 2 * leaves * (1 + count));
    }
}
