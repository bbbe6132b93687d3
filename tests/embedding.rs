//! The quick strategy, the work and gap limits, and a start, for every kind of problem.

#[path = "support/pose.rs"]
mod pose;
mod support;

use std::time::Duration;

use cyclepack::verify::{check_certificate_under, check_packing_under};
use cyclepack::{Disjoint, Error, Graph, Outcome, Packing, Solution, Solver, Strategy};
use fastrand::Rng;
use pose::pose;
use support::generate;
use support::variants::{Variant, problems};

/// One of each kind, which takes a real search.
fn larger(n: u32) -> impl Iterator<Item = Variant> {
    (0..8).map(move |kind| {
        let (directed, sample) =
            (kind & 1 == 1, generate::regular(&mut Rng::with_seed(kind), n, 4 + 2 * (kind as u32 & 1)));
        let is_apart = |v: &u32| sample.edges.iter().all(|&(a, b)| a.max(b) != *v || a.min(b) % 9 != 0);
        let shared = (0..n).step_by(9).filter(|v| kind / 2 == 1 && is_apart(v)).collect();
        Variant { directed, cap: (kind / 2 == 2).then_some(7), shared, by_edges: kind / 2 == 3, sample }
    })
}

fn answer(solution: &Solution) -> (Outcome, u32, u64, Packing) {
    (solution.outcome(), solution.upper_bound(), solution.work(), solution.packing().clone())
}

/// That there is a certificate just if it `is_asked` for, and that it holds.
fn assert_certified(graph: &Graph, solver: &Solver, solution: &Solution, is_asked: bool) {
    let check = |own| check_certificate_under(graph, solver.constraints(), own, |v| v.to_string()).unwrap();
    assert_eq!(solution.certificate().map(check).is_some_and(|bound| bound >= solution.upper_bound()), is_asked);
}

#[test]
fn quick_is_honest_nearly_always_best_and_the_same_on_a_used_solver() {
    let (mut used, mut missed) = (Solver::new(), [0; 16]);
    for (index, variant) in problems(5, 8000, 10).enumerate() {
        let ((graph, mut solver), maximum) = (pose(&variant), variant.maximum());
        let solution = solver.set_strategy(Strategy::Quick).solve(&graph).unwrap();
        variant.assert_packing(solution.packing().iter());
        used.set_strategy(Strategy::Quick)
            .set_max_length(solver.constraints().max_length)
            .set_disjoint(solver.constraints().disjoint);
        assert_eq!(answer(&used.solve(&graph).unwrap()), answer(&solution));
        let Some(maximum) = maximum else {
            assert_eq!(solution.outcome(), Outcome::Unbounded);
            continue;
        };
        assert!(solution.upper_bound() >= maximum && (maximum == 0) == (solution.upper_bound() == 0), "{variant:?}");
        let expected = if solution.count() == solution.upper_bound() { Outcome::Optimal } else { Outcome::WorkLimit };
        assert_eq!(solution.outcome(), expected);
        missed[index % 16] += u32::from(solution.count() < maximum);
        let half = solver.set_target(Some(maximum / 3)).solve(&graph).unwrap();
        assert!(half.outcome() == Outcome::Found && half.work() <= solution.work(), "{variant:?}");
    }
    assert!(missed.iter().all(|&missed| missed <= 10), "{missed:?}");
}

#[test]
fn a_work_limit_repeats_and_more_work_is_never_worse() {
    for (index, variant) in larger(200).enumerate() {
        let (graph, mut solver) = pose(&variant);
        solver.set_certify(index % 3 == 2);
        let mut last = (1, u32::MAX);
        for limit in (0..26).map(|step| (1 << (step / 2)) * (2 + step % 2) * 1000) {
            let solution = solver.set_work_limit(Some(limit)).solve(&graph).unwrap();
            let now = (solution.count(), solution.upper_bound());
            assert_certified(&graph, &solver, &solution, index % 3 == 2);
            assert!(now.0 >= last.0 && now.1 <= last.1, "kind {index} at {limit}: {now:?} after {last:?}");
            assert!(
                solution.outcome() == Outcome::Optimal
                    || solution.outcome() == Outcome::WorkLimit && solution.work() >= limit
            );
            assert!(solution.work() < limit + 1_000_000, "{} for {limit}", solution.work());
            assert_eq!(answer(&solver.clone().solve(&graph).unwrap()), answer(&solution));
            last = now;
        }
    }
}

/// Takes a shortest cycle for as long as there is one.
fn plain_greedy(sample: &support::Sample) -> u32 {
    let (mut edges, mut count) = (sample.edges.clone(), 0);
    while let Some(cycle) =
        cyclepack::shortest_cycle(&Graph::from_edges(sample.n, edges.clone()).unwrap(), None).unwrap()
    {
        edges.retain(|(u, v)| !cycle.contains(u) && !cycle.contains(v));
        count += 1;
    }
    count
}

#[test]
fn the_smallest_limit_is_no_worse_than_greedy() {
    let mut rng = Rng::with_seed(1);
    let random = (0..40).map(|round| generate::regular(&mut rng, 30 + 8 * round, 3 + round % 4));
    for sample in random.chain([generate::grid(15, 20), generate::petersen(100, 7), generate::complete(40)]) {
        let (graph, greedy) = (Graph::from_edges(sample.n, sample.edges.clone()).unwrap(), plain_greedy(&sample));
        for solver in [Solver::new().set_work_limit(Some(0)), Solver::new().set_time_limit(Some(Duration::ZERO))] {
            assert!(solver.solve(&graph).unwrap().count() >= greedy, "{sample:?}");
        }
    }
}

#[test]
fn cycles_are_found_where_cheap_ones_take_long_to_rule_out() {
    let sides = |n: u32| Graph::from_edges(2 * n, (0..n * n).map(|pair| (pair / n, n + pair % n))).unwrap();
    let ring = Graph::from_edges(20_000, generate::cycle(20_000).edges).unwrap();
    for (graph, disjoint, least) in
        [(ring, Disjoint::Vertices, 1), (sides(170), Disjoint::Vertices, 85), (sides(40), Disjoint::Edges, 380)]
    {
        for solver in [Solver::new().set_strategy(Strategy::Quick), Solver::new().set_work_limit(Some(0))] {
            assert!(solver.set_disjoint(disjoint).solve(&graph).unwrap().count() >= least);
        }
    }
}

#[test]
fn a_target_out_of_reach_loses_neither_the_start_nor_what_less_work_gave() {
    let mut rng = Rng::with_seed(3);
    for round in 0..200 {
        let sample = generate::regular(&mut rng, 20 + round % 22 * 2, 3 + round % 3);
        let (graph, mut solver) = (Graph::from_edges(sample.n, sample.edges).unwrap(), Solver::new());
        let best = solver.solve(&graph).unwrap();
        solver.set_target(Some(best.count() + 1 + round % 4));
        let series =
            [0, 20_000, 500_000, 5_000_000].map(|limit| solver.set_work_limit(Some(limit)).solve(&graph).unwrap());
        assert!(series.is_sorted_by(|a, b| a.count() <= b.count() && a.upper_bound() >= b.upper_bound()), "{round}");
        solver.set_work_limit(None).set_start(Some(best.packing().clone()));
        assert_eq!(solver.solve(&graph).unwrap().count(), best.count());
    }
}

#[test]
fn quick_ends_early_at_a_gap_or_work_limit() {
    let (graph, mut solver) = pose(&larger(3000).next().unwrap());
    let all = solver.set_strategy(Strategy::Quick).solve(&graph).unwrap().work();
    assert!(solver.clone().set_work_limit(Some(0)).solve(&graph).unwrap().work() < all);
    assert!(solver.set_gap(1.0).unwrap().solve(&graph).unwrap().work() < all);
}

#[test]
fn a_gap_limit_ends_the_solve_once_it_is_met() {
    for (index, variant) in larger(600).enumerate() {
        let (graph, mut solver) = pose(&variant);
        for (gap, threads) in [(1.0, 1), (0.5, 1), (0.25, 2)] {
            let solution = solver
                .set_gap(gap)
                .unwrap()
                .set_threads(threads)
                .set_certify(index % 2 == threads % 2)
                .solve(&graph)
                .unwrap();
            assert!(f64::from(solution.count()) >= (1.0 - gap) * f64::from(solution.upper_bound()));
            assert!(solution.outcome() == Outcome::GapLimit || solution.count() == solution.upper_bound());
            assert_certified(&graph, &solver, &solution, index % 2 == threads % 2);
        }
    }
    assert!([-0.1, 1.1, f64::NAN].iter().all(|&gap| Solver::new().set_gap(gap).is_err()));
}

#[test]
fn a_start_is_checked_or_mended_and_never_lost() {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for (index, mut variant) in problems(6, 4000, 10).enumerate().filter(|(_, variant)| variant.maximum().is_some()) {
        let (graph, mut solver) = pose(&variant);
        let start = solver.solve(&graph).unwrap().packing().clone();
        let gone = rng.u32(..variant.sample.n);
        variant.sample.edges.retain(|&(u, v)| u != gone && v != gone);
        let (graph, whole) = (pose(&variant).0, start.iter().filter(|cycle| !cycle.contains(&gone)).count());
        let strategies = if index % 16 == 0 { Strategy::ALL } else { &[Strategy::Auto, Strategy::Quick] };
        solver.set_strategy(*rng.choice(strategies).unwrap()).set_start(Some(start.clone()));
        match solver.solve(&graph) {
            Err(Error::Verification(_)) if whole < start.len() => refused += 1,
            ending => assert!(ending.is_ok() && whole == start.len(), "{ending:?}"),
        }
        let solution = solver.set_drop_broken(true).solve(&graph).unwrap();
        assert!(
            solution.count() as usize >= whole && solution.upper_bound() >= variant.maximum().unwrap(),
            "{variant:?}"
        );
        // With no memory, the start is all that there is.
        assert!(solver.set_memory_limit(Some(0)).solve(&graph).unwrap().count() as usize >= whole);
    }
    assert!(refused > 1000, "{refused}");
}

#[test]
fn any_cycles_at_all_can_be_mended() {
    let mut rng = Rng::with_seed(2);
    for variant in problems(7, 4000, 5).filter(|variant| variant.maximum().is_some()) {
        let ((graph, mut solver), mut start, mut sound) = (pose(&variant), Packing::new(), Packing::new());
        for _ in 0..30 {
            let cycle: Vec<_> = (0..rng.u32(..4)).map(|_| rng.u32(..=variant.sample.n)).collect();
            let mut more = sound.clone();
            start.add_cycle(&cycle).and(more.add_cycle(&cycle)).unwrap();
            if check_packing_under(&graph, solver.constraints(), &more, |v| v.to_string()).is_ok() {
                sound = more;
            }
        }
        solver.set_start(Some(start)).set_drop_broken(true).set_memory_limit(Some(0));
        assert_eq!(solver.solve(&graph).unwrap().packing(), &sound, "{variant:?}");
    }
}

#[test]
fn the_search_goes_on_from_a_start() {
    let mut gains = 0;
    for variant in larger(3000) {
        let (graph, mut solver) = pose(&variant);
        let first = solver.set_work_limit(Some(20_000_000)).solve(&graph).unwrap();
        let second = solver.set_start(Some(first.packing().clone())).solve(&graph).unwrap();
        assert!(second.count() >= first.count());
        gains += u32::from(second.count() > first.count());
    }
    assert!(gains >= 3, "{gains}");
}
