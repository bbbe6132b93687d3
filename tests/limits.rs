//! Limits hold from the first packing to the last cycle of the answer, for every kind of problem.

#[path = "support/pose.rs"]
mod pose;
mod support;

use std::ops::ControlFlow;
use std::time::Duration;

use cyclepack::{Graph, Outcome, Solution, Solver, Strategy};
use fastrand::Rng;
use pose::pose;
use support::variants::Variant;
use support::{Sample, generate};

/// Every combination of directions, a cap, shared vertices and disjoint edges on `sample`.
fn kinds(sample: &Sample) -> impl Iterator<Item = Variant> {
    let is_apart = |v: &u32| sample.edges.iter().all(|&(a, b)| a.max(b) != *v || a.min(b) % 50 != 0);
    let shared: Vec<_> = (0..sample.n.min(500)).step_by(50).filter(is_apart).collect();
    (0..12).map(move |kind| Variant {
        sample: sample.clone(),
        directed: kind & 1 == 1,
        cap: (kind & 2 == 2).then_some(9),
        shared: if kind / 4 == 1 { shared.clone() } else { Vec::new() },
        by_edges: kind / 4 == 2,
    })
}

fn shuffled(mut sample: Sample, rng: &mut Rng) -> Sample {
    let mut names: Vec<_> = (0..sample.n).collect();
    rng.shuffle(&mut names);
    rng.shuffle(&mut sample.edges);
    let turn = |&(u, v): &(u32, u32)| if rng.bool() { (u, v) } else { (v, u) };
    sample.edges = sample.edges.iter().map(turn).map(|(u, v)| (names[u as usize], names[v as usize])).collect();
    sample
}

#[test]
fn a_limit_that_is_never_reached_changes_nothing() {
    let sample = shuffled(generate::grid(9, 9), &mut Rng::with_seed(1));
    for (variant, strategy) in kinds(&sample).flat_map(|kind| [(kind.clone(), Strategy::Auto), (kind, Strategy::Quick)])
    {
        let (graph, mut solver) = pose(&variant);
        let answer = |solver: &mut Solver| {
            let solution = solver.set_strategy(strategy).solve(&graph).unwrap();
            (solution.packing().clone(), solution.upper_bound(), solution.work())
        };
        let free = answer(&mut solver);
        assert!(!free.0.is_empty());
        assert_eq!(answer(solver.clone().set_work_limit(Some(1 << 50))), free);
        assert_eq!(answer(solver.clone().set_time_limit(Some(Duration::from_secs(3600)))), free);
        assert_eq!(answer(solver.clone().set_memory_limit(Some(1 << 40))), free);
    }
}

#[test]
fn each_kind_of_limit_gets_the_same_first_packing_under_every_strategy() {
    let graph = pose(&kinds(&generate::regular(&mut Rng::with_seed(2), 600, 4)).next().unwrap()).0;
    for &strategy in Strategy::ALL {
        let solver = || Solver::new().set_strategy(strategy).clone();
        let [by_work, by_time] = [solver().set_work_limit(Some(0)), solver().set_time_limit(Some(Duration::ZERO))]
            .map(|solver| solver.solve(&graph).unwrap().count());
        assert!(
            by_work > 60 && by_time == by_work || strategy == Strategy::Quick && by_work.min(by_time) > 60,
            "{strategy}: {by_work} and {by_time}"
        );
    }
}

fn first_answer(variant: &Variant) -> Solution {
    let (graph, mut solver) = pose(variant);
    solver.set_work_limit(Some(0)).solve(&graph).unwrap()
}

#[test]
fn the_first_answer_takes_linear_work_and_its_bound_is_at_most_what_counting_gives() {
    let mut rng = Rng::with_seed(3);
    let mut hubs = generate::complete_bipartite(3, 4000);
    hubs.edges.extend((3..4002).map(|v| (v, v + 1)));
    for sample in [generate::grid(70, 70), generate::complete(150), hubs] {
        for variant in kinds(&shuffled(sample, &mut rng)) {
            let (first, Sample { n, edges }) = (first_answer(&variant), &variant.sample);
            let counting =
                if variant.by_edges { edges.len() as u32 / 3 } else { n / (3 - variant.shared.len().min(1) as u32) };
            assert!(first.count() > 0 && first.upper_bound() <= counting, "{} of {counting}", first.upper_bound());
            assert!(first.work() < 600 * edges.len() as u64, "{} for {} edges", first.work(), edges.len());
        }
    }
}

#[test]
fn the_first_packing_tiles_a_lattice_in_any_order_and_nearly_covers_a_dense_graph() {
    let mut rng = Rng::with_seed(4);
    let counts = |sample, rng: &mut Rng| {
        let kinds: Vec<_> = kinds(&shuffled(sample, rng)).collect();
        [0, 8, 9].map(|kind| first_answer(&kinds[kind]).count())
    };
    assert_eq!(counts(generate::grid(60, 60), &mut rng)[..2], [900, 59 * 59 / 2 + 1]);
    let [by_vertices, by_edges, by_arcs] = counts(generate::complete(301), &mut rng);
    assert!(by_vertices == 100 && by_edges > 14_800 && by_arcs > 13_000, "{by_vertices} {by_edges} {by_arcs}");
}

const LONG: u32 = 3000;

/// A path of shared vertices, and as many others that each lead from its end to its start.
fn long_shared_path(is_directed: bool) -> Graph {
    let returns = (LONG..2 * LONG).flat_map(|v| [(LONG - 1, v), (v, 0)]);
    let mut graph = Graph::from_edges(2 * LONG, (1..LONG).map(|v| (v - 1, v)).chain(returns)).unwrap();
    graph.set_directed(is_directed);
    (0..LONG).for_each(|v| graph.set_shared(v, true).unwrap());
    graph
}

/// That some cycles are there, with at most so many `vertices`, that the bound is kept, and that it says why.
fn assert_cut_short(solution: &Solution, outcome: Outcome, vertices: usize) {
    let (count, bound) = (solution.count(), solution.upper_bound());
    let length: usize = solution.packing().iter().map(<[u32]>::len).sum();
    assert!(count > 0 && length < vertices && bound == LONG, "{count} of {bound}, with {length} vertices");
    assert_eq!(solution.outcome(), outcome);
}

#[test]
fn an_answer_that_outgrows_the_graph_is_held_to_the_limits() {
    for (is_directed, strategy) in [(true, Strategy::Auto), (false, Strategy::Auto), (true, Strategy::Quick)] {
        let (graph, solver) = (long_shared_path(is_directed), || Solver::new().set_strategy(strategy).clone());
        let starved = solver().set_memory_limit(Some(12 << 20)).solve(&graph).unwrap();
        assert_cut_short(&starved, Outcome::MemoryLimit, 1_200_000);
        assert!(starved.reason().unwrap().contains(&format!("only {} of them", starved.count())));
        assert_cut_short(
            &solver().set_time_limit(Some(Duration::ZERO)).solve(&graph).unwrap(),
            Outcome::TimeLimit,
            100_000,
        );
    }
}

#[test]
fn such_an_answer_is_whole_without_a_limit_and_ends_at_a_stop_or_a_target() {
    let (graph, mut solver) = (long_shared_path(true), Solver::new());
    let whole = solver.solve(&graph).unwrap();
    assert_eq!((whole.outcome(), whole.count(), whole.reason()), (Outcome::Optimal, LONG, None));
    let few = solver.clone().set_target(Some(600)).set_memory_limit(Some(30 << 20)).solve(&graph).unwrap();
    assert_eq!((few.outcome(), few.count()), (Outcome::Found, 600));
    solver.set_progress(|now| if now.count == LONG { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
    assert_cut_short(&solver.solve(&graph).unwrap(), Outcome::Stopped, 5_000_000);
}

#[test]
fn long_shared_cycles_leave_room_for_short_ones() {
    let pairs = (LONG..2 * LONG).flat_map(|v| [(2 * v, 2 * v + 1), (2 * v + 1, 2 * v)]);
    let returns = (LONG..2 * LONG).flat_map(|v| [(LONG - 1, v), (v, 0)]);
    let mut graph = Graph::from_edges(4 * LONG, (1..LONG).map(|v| (v - 1, v)).chain(returns).chain(pairs)).unwrap();
    graph.set_directed(true);
    (0..LONG).for_each(|v| graph.set_shared(v, true).unwrap());
    let solution = Solver::new().set_strategy(Strategy::Quick).set_memory_limit(Some(4 << 20)).solve(&graph).unwrap();
    assert_eq!((solution.outcome(), solution.upper_bound()), (Outcome::MemoryLimit, 2 * LONG));
    assert!(solution.count() > LONG, "{}", solution.count());
}
