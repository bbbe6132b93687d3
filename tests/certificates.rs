//! The certificates that solves return: they hold, whatever the strategy, the stages and the limits.

mod support;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use cyclepack::stage::{Stage, StageKind, Verdict};
use cyclepack::verify::check_certificate;
use cyclepack::{Graph, Outcome, Solution, Solver, Strategy, io};
use fastrand::Rng;
use support::{Sample, brute_force, generate};

/// The solution, and the bound that the checker accepts.
fn certified(solver: &mut Solver, sample: &Sample) -> (Solution, u32) {
    let graph = Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap();
    let solution = solver.set_certify(true).solve(&graph).unwrap();
    let checked = check_certificate(&graph, solution.certificate().unwrap(), |v| v.to_string());
    let bound = checked.unwrap_or_else(|fault| panic!("{fault} in {sample:?}"));
    assert!(solution.upper_bound() <= bound, "{sample:?}");
    (solution, bound)
}

/// How many lines of the solution's certificate begin with `keyword`.
fn lines(solution: &Solution, sample: &Sample, keyword: &str) -> usize {
    let mut text = Vec::new();
    io::write_certificate(&mut text, &Graph::new(sample.n).unwrap().into(), solution.certificate().unwrap()).unwrap();
    String::from_utf8(text).unwrap().lines().filter(|line| line.starts_with(keyword)).count()
}

/// The samples in a chain of bridges, with some edges subdivided and some leaves added.
fn chain(rng: &mut Rng, samples: &[Sample]) -> Sample {
    let mut whole = Sample { n: 0, edges: Vec::new() };
    for sample in samples {
        let first = whole.n;
        whole.n += sample.n;
        whole.edges.extend((first > 0).then(|| (rng.u32(..first), rng.u32(first..whole.n))));
        for (u, v) in sample.edges.iter().map(|&(u, v)| (first + u, first + v)) {
            match rng.u32(..8) {
                0 => whole.edges.extend([(u, whole.n), (whole.n, v)]),
                1 => whole.edges.extend([(u, v), (whole.n, v)]),
                _ => whole.edges.push((u, v)),
            }
            whole.n += 1;
        }
    }
    let mut names: Vec<u32> = (0..whole.n).collect();
    rng.shuffle(&mut names);
    whole.edges.iter_mut().for_each(|(u, v)| (*u, *v) = (names[*u as usize], names[*v as usize]));
    whole
}

/// A ring of three odd clusters, whose fractions add up to a cycle that only sets rule out.
fn ring_of_clusters(rng: &mut Rng) -> Sample {
    let mut ring = Sample { n: 0, edges: Vec::new() };
    let mut ports = Vec::new();
    for size in [3, 3, 5] {
        let cluster = [generate::cycle(size).edges, generate::complete(size).edges].concat();
        ring.edges.extend(cluster.iter().filter(|_| rng.u32(..12) > 0).map(|&(u, v)| (ring.n + u, ring.n + v)));
        ports.push([ring.n + rng.u32(..size), ring.n + rng.u32(..size)]);
        ring.n += size;
    }
    ring.edges.extend((0..3).map(|index| (ports[index][1], ports[(index + 1) % 3][0])));
    ring
}

#[test]
fn certificates_prove_the_maximum() {
    let mut samples: Vec<Sample> = generate::multigraphs(11, 3000, 12).collect();
    let (mut rng, mut with_sets, mut with_parts) = (Rng::with_seed(11), 0, 0);
    samples.extend((0..1000).map(|_| ring_of_clusters(&mut rng)));
    for (index, group) in samples.chunks(4).flat_map(|four| [&four[..1], &four[1..2], &four[2..]]).enumerate() {
        let (sample, maximum) = (chain(&mut rng, group), group.iter().map(brute_force::maximum).sum::<u32>());
        let (solution, bound) = certified(Solver::new().set_threads(1 + usize::from(index % 50 == 2)), &sample);
        assert!(solution.count() == maximum && bound == maximum, "{sample:?}");
        with_sets += usize::from(lines(&solution, &sample, "set") > 0);
        with_parts += usize::from(lines(&solution, &sample, "part") > 2);
    }
    assert!(with_sets > 10 && with_parts > 10, "{with_sets} {with_parts}");
}

#[test]
fn every_strategy_and_every_target_gets_one() {
    let mut proved_impossible = 0;
    for (sample, &strategy) in generate::multigraphs(12, 300, 8).zip(Strategy::ALL.iter().cycle()) {
        let maximum = brute_force::maximum(&sample);
        for target in [None, Some(0), Some(maximum), Some(maximum + 1), Some(u32::MAX)] {
            let (solution, bound) = certified(Solver::new().set_strategy(strategy).set_target(target), &sample);
            assert!(solution.outcome().is_proved() && bound >= maximum, "{sample:?}");
            proved_impossible += usize::from(target == Some(maximum + 1) && bound == maximum);
        }
    }
    assert!(proved_impossible > 290, "{proved_impossible}");
}

#[test]
fn components_are_rounded_down_apart() {
    let sample = chain(&mut Rng::with_seed(1), &vec![generate::complete(5); 30]);
    assert_eq!(certified(&mut Solver::new(), &sample).1, 30);
}

#[test]
fn the_quick_strategy_ends_without_a_limit_where_cuts_cannot_close_the_gap() {
    let mut with_cuts = 0;
    for sample in (26..32).flat_map(|n| [5, 6].map(|step| generate::petersen(n, step))) {
        let (solution, bound) = certified(Solver::new().set_strategy(Strategy::Quick), &sample);
        let cuts = solution.methods().iter().find(|method| method.name() == "cuts");
        assert!(cuts.is_none_or(|cuts| cuts.turns() < 300), "{cuts:?}");
        with_cuts += usize::from(bound > certified(&mut Solver::new(), &sample).1 && cuts.is_some());
    }
    assert!(with_cuts > 0, "no gap was left after cuts had been tried");
}

/// A graph whose certificate improves step by step, and its maximum.
fn three_blocks() -> (Sample, u32) {
    let blocks = [generate::grid(9, 9), generate::complete(8), generate::grid(99, 2)];
    (chain(&mut Rng::with_seed(2), &blocks), 16 + 2 + 49)
}

#[test]
fn a_limit_leaves_a_weaker_certificate() {
    let (sample, best) = three_blocks();
    assert_eq!(certified(&mut Solver::new(), &sample).1, best);
    let bounds: Vec<u32> =
        (4..22).map(|power| certified(Solver::new().set_memory_limit(Some(1 << power)), &sample).1).collect();
    assert!(bounds[0] > best && bounds.last() == Some(&best), "{bounds:?}");
    for (solver, outcome) in [
        (Solver::new().set_time_limit(Some(Duration::ZERO)), Outcome::TimeLimit),
        (Solver::new().set_work_limit(Some(0)), Outcome::WorkLimit),
    ] {
        let (solution, bound) = certified(solver, &sample);
        assert_eq!(solution.outcome(), outcome);
        assert!(solution.count() > 0 && bound > best, "{outcome}: {} and {bound}", solution.count());
    }
}

#[test]
fn a_stop_leaves_the_cycles_that_progress_showed_and_a_weaker_certificate() {
    let (sample, best) = three_blocks();
    let stopped_after = |patience: usize| {
        let (mut solver, shown) = (Solver::new(), Arc::new(Mutex::new(Vec::new())));
        let log = shown.clone();
        solver.set_progress(move |progress| {
            let mut counts = log.lock().unwrap();
            counts.extend((progress.count > 0).then_some(progress.count));
            if counts.len() > patience { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let (solution, bound) = certified(&mut solver, &sample);
        assert_eq!(shown.lock().unwrap().last(), Some(&solution.count()));
        let is_proved = solution.count() == solution.upper_bound();
        assert_eq!(solution.outcome(), if is_proved { Outcome::Optimal } else { Outcome::Stopped });
        (solution.outcome(), bound)
    };
    let endings: Vec<_> = (0..8).map(stopped_after).collect();
    assert!(endings[0].0 == Outcome::Stopped && endings[0].1 > endings[7].1 && endings[7].1 >= best, "{endings:?}");
}

#[test]
fn a_registered_stage_runs_and_its_word_is_not_taken() {
    let solve = |bound: u32| {
        let (mut solver, calls) = (Solver::new(), Arc::new(AtomicU32::new(0)));
        let counter = calls.clone();
        let one = Stage::from_fn(StageKind::Heuristic, move |_, report| {
            report.add_cycle(&[0, 20, 1, 21]).map(|()| Verdict::Done)
        });
        let claim = Stage::from_fn(StageKind::Bound, move |_, report| {
            counter.fetch_add(1, Ordering::Relaxed);
            report.set_upper_bound(bound);
            Ok(Verdict::Done)
        });
        solver.register_stage("one", one).unwrap().register_stage("claim", claim).unwrap();
        let solution =
            solver.set_certify(true).solve(&Graph::from_edges(40, generate::complete_bipartite(20, 20).edges).unwrap());
        assert_eq!(calls.load(Ordering::Relaxed), 1);
        solution
    };
    let honest = solve(10).unwrap();
    assert_eq!((honest.certificate().unwrap().upper_bound(), honest.trusted_stages().len()), (10, 0));
    let fault = solve(1).unwrap_err().to_string();
    assert!(fault.contains("contradicts the bound 1") && fault.contains("\"claim\""), "{fault}");
}

#[test]
fn none_is_made_unless_asked_for() {
    assert!(Solver::new().solve(&Graph::new(1).unwrap()).unwrap().certificate().is_none());
}

#[test]
fn a_kernel_too_large_for_the_simplex_method_gets_prices_too() {
    // The maximum is 24², far below both a third of the vertices and any feedback set.
    let (solution, bound) = certified(Solver::new().set_target(Some(600)), &generate::grid(49, 49));
    assert!((576..600).contains(&bound), "{bound}");
    assert_eq!((solution.outcome(), solution.counter("lp_runs")), (Outcome::Impossible, None));
}
