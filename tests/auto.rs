//! The `auto` strategy through the public API: against brute force, known values, and its limits.

mod support;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use cyclepack::stage::{Stage, StageKind, Verdict};
use cyclepack::{Graph, Outcome, Solution, Solver};
use fastrand::Rng;
use support::{Sample, brute_force, generate};

/// Solves, and checks the cycles as vertices and as edges.
fn solve(solver: &mut Solver, sample: &Sample) -> Solution {
    let solution = solver.solve(&Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap()).unwrap();
    brute_force::assert_packing(sample, solution.packing().iter());
    for cycle in solution.cycles() {
        let steps = cycle.vertices.iter().zip(cycle.vertices.iter().cycle().skip(1));
        assert!(
            steps.zip(cycle.edges).all(|((&u, &v), &edge)| [(u, v), (v, u)].contains(&sample.edges[edge as usize]))
        );
        assert!(cycle.edges.len() != 2 || cycle.edges[0] != cycle.edges[1]);
    }
    solution
}

fn maximum(sample: &Sample) -> u32 {
    let solution = solve(&mut Solver::new(), sample);
    assert_eq!((solution.outcome(), solution.upper_bound()), (Outcome::Optimal, solution.count()));
    solution.count()
}

/// Asks for the maximum, for that many cycles, and for one more. Returns the calls of exact stages.
fn assert_exact(solver: &mut Solver, sample: &Sample, expected: u32) -> u64 {
    let questions =
        [(None, Outcome::Optimal), (Some(expected), Outcome::Found), (Some(expected + 1), Outcome::Impossible)];
    let ask = |(k, outcome)| {
        let solution = solve(solver.set_target(k), sample);
        assert_eq!(solution.outcome(), outcome, "{sample:?}");
        assert!(outcome == Outcome::Impossible || solution.count() == expected, "{sample:?}");
        assert!(outcome == Outcome::Found || solution.upper_bound() == expected, "{sample:?}");
        solution
            .stages()
            .iter()
            .filter(|stage| stage.kind() == StageKind::Exact)
            .map(|stage| stage.calls())
            .sum::<u64>()
    };
    questions.into_iter().map(ask).sum()
}

/// A solver whose other stages are of no help, so that `exact` has to do everything.
fn forcing(exact: &str) -> Solver {
    let mut solver = Solver::new();
    let everything = Stage::from_fn(StageKind::FeedbackSet, |task, report| {
        task.graph().vertices().try_for_each(|v| report.add_feedback_vertex(v)).map(|()| Verdict::Done)
    });
    let one_cycle = Stage::from_fn(StageKind::Heuristic, |task, report| {
        let edges = task.graph().edges().map(|[u, v]| (u, v));
        let graph = Graph::from_edges(task.graph().vertex_count() as u32, edges)?;
        report.add_cycle(&cyclepack::shortest_cycle(&graph, None)?.unwrap()).map(|()| Verdict::Done)
    });
    let no_bound = Stage::from_fn(StageKind::Bound, |_, report| {
        report.set_upper_bound(u32::MAX);
        Ok(Verdict::Done)
    });
    for stage in [everything, one_cycle, no_bound] {
        solver.register_stage("weak", stage).unwrap();
    }
    solver.select_stage(StageKind::Exact, Some(exact)).unwrap().set_switch("first-packing", 0).unwrap();
    solver
}

fn side_by_side(parts: &[Sample]) -> Sample {
    let mut whole = Sample { n: 0, edges: Vec::new() };
    for part in parts {
        whole.edges.extend(part.edges.iter().map(|&(u, v)| (u + whole.n, v + whole.n)));
        whole.n += part.n;
    }
    whole
}

#[test]
fn random_multigraphs_agree_with_brute_force() {
    for sample in generate::multigraphs(1, 3000, 13) {
        let expected = brute_force::maximum(&sample);
        assert_exact(&mut Solver::new(), &sample, expected);
        // Isolated vertices keep the graph off the short way for tiny ones.
        assert_exact(&mut Solver::new(), &Sample { n: 100, ..sample }, expected);
    }
}

#[test]
fn each_exact_stage_agrees_with_brute_force() {
    for exact in ["auto", "bitset", "treewidth", "branch-price", "no-heuristics", "inclusion-exclusion"] {
        let mut solver = forcing(exact);
        let ask = |sample: Sample| assert_exact(&mut solver, &sample, brute_force::maximum(&sample));
        let calls: u64 = generate::multigraphs(2, 2000, 11).map(ask).sum();
        assert!(calls > 500, "{exact} was called {calls} times");
    }
}

/// Beyond brute force, methods that share no search code check each other.
#[test]
fn the_exact_stages_agree_on_larger_graphs() {
    let mut rng = Rng::with_seed(3);
    for round in 0..40 {
        let sample = generate::regular(&mut rng, 30 + round % 5 * 4, 3 + round % 2);
        let expected = solve(&mut forcing("bitset"), &sample).count();
        assert_exact(&mut forcing("branch-price"), &sample, expected);
        assert_exact(Solver::new().set_threads(3), &Sample { n: 100, ..sample }, expected);
    }
}

#[test]
fn components_add_up_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(4);
    let parts: Vec<_> =
        (0..12).map(|_| generate::regular(&mut rng, 90, 3)).chain([generate::petersen(40, 7)]).collect();
    let expected = parts.iter().map(maximum).sum();
    for threads in [1, 4] {
        assert!(assert_exact(Solver::new().set_threads(threads), &side_by_side(&parts), expected) > 0);
    }
}

#[test]
fn families_have_their_known_values() {
    for n in (0..20).chain([65, 100]) {
        assert_eq!(maximum(&generate::complete(n)), n / 3);
    }
    for (a, b) in (0..9).flat_map(|a| (0..9).map(move |b| (a, b))).chain([(31, 70), (5, 300)]) {
        assert_eq!(maximum(&generate::complete_bipartite(a, b)), a.min(b) / 2);
    }
    for rim in [3, 4, 10, 63, 500] {
        assert_eq!(maximum(&generate::wheel(rim, 1)), 1);
    }
    assert_eq!(maximum(&generate::petersen(5, 2)), 2);
    assert_eq!(maximum(&generate::grid(12, 15)), 42);
}

/// Corrádi and Hajnal: a simple graph with at least 3k vertices and minimum degree 2k has k.
#[test]
fn minimum_degree_twice_k_gives_k() {
    let mut rng = Rng::with_seed(5);
    for k in (1..=25).flat_map(|k| [k; 4]) {
        let mut sample = generate::complete(3 * k + rng.u32(..4));
        let mut degrees = vec![sample.n - 1; sample.n as usize];
        rng.shuffle(&mut sample.edges);
        sample.edges.retain(|&(u, v)| {
            let needed = [u, v].iter().any(|&end| degrees[end as usize] == 2 * k);
            [u, v].iter().for_each(|&end| degrees[end as usize] -= u32::from(!needed));
            needed
        });
        let solution = solve(Solver::new().set_target(Some(k)), &sample);
        assert_eq!((solution.outcome(), solution.count()), (Outcome::Found, k));
    }
}

#[test]
fn empty_graphs_forests_and_k_zero_are_ordinary() {
    for sample in [generate::path(0), generate::path(1), generate::path(200), generate::complete_bipartite(1, 99)] {
        assert_exact(&mut Solver::new(), &sample, 0);
    }
    let solution = solve(Solver::new().set_target(Some(0)), &generate::complete(70));
    assert_eq!((solution.outcome(), solution.count()), (Outcome::Found, 0));
    assert!(solution.upper_bound() >= 23);
}

#[test]
fn a_seed_fixes_the_result() {
    let sample = generate::regular(&mut Rng::with_seed(6), 160, 3);
    let [first, second] = [(); 2].map(|()| solve(Solver::new().set_seed(9), &sample));
    assert_eq!(first.packing(), second.packing());
    assert!(first.counters().eq(second.counters()));
}

#[test]
fn every_memory_limit_leaves_a_packing_and_a_bound() {
    let sample = generate::regular(&mut Rng::with_seed(7), 200, 3);
    let (expected, mut with_cycles) = (maximum(&sample), 0);
    for limit in (0..40).map(|step| 1.4f64.powi(step) as usize * 10) {
        let solution = solve(Solver::new().set_memory_limit(Some(limit)), &sample);
        assert!(solution.count() <= expected && expected <= solution.upper_bound());
        let proved = solution.count() == solution.upper_bound();
        assert_eq!(solution.outcome(), if proved { Outcome::Optimal } else { Outcome::MemoryLimit });
        with_cycles += u32::from(!proved && solution.count() > 0);
    }
    assert!(with_cycles > 0);
}

#[test]
fn many_components_take_turns_with_the_memory() {
    let mut rng = Rng::with_seed(1);
    let parts: Vec<_> = (0..60).map(|_| generate::regular(&mut rng, 70, 3)).collect();
    let solution = solve(Solver::new().set_memory_limit(Some(4 << 20)), &side_by_side(&parts));
    assert_eq!((solution.outcome(), solution.count()), (Outcome::Optimal, parts.iter().map(maximum).sum()));
}

#[test]
fn a_stop_keeps_what_progress_reported_and_does_not_leak() {
    let hard = generate::regular(&mut Rng::with_seed(8), 1500, 3);
    let (seen, mut solver) = (Arc::new(Mutex::new(Vec::new())), Solver::new());
    let log = seen.clone();
    solver.set_progress(move |progress| {
        log.lock().unwrap().push((progress.count, progress.upper_bound));
        if progress.count > 50 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let solution = solve(&mut solver, &hard);
    assert_eq!(solution.outcome(), Outcome::Stopped);
    let seen = seen.lock().unwrap().clone();
    assert!(seen.is_sorted_by(|a, b| a.0 <= b.0 && a.1 >= b.1));
    assert_eq!(seen.last(), Some(&(solution.count(), solution.upper_bound())));
    assert_eq!(solve(&mut solver, &generate::grid(10, 10)).outcome(), Outcome::Optimal);
    // Even no time is enough for over 50 cycles, which would stop it.
    solver.set_progress(|_| ControlFlow::Continue(()));
    let hasty = solve(solver.set_time_limit(Some(Duration::ZERO)), &hard);
    assert!(hasty.outcome() == Outcome::TimeLimit && hasty.count() > 50, "{}", hasty.count());
}

#[test]
fn a_search_runs_on_a_small_stack() {
    let sample = generate::petersen(60, 13);
    let work = move || (solve(&mut forcing("branch-price"), &sample).count(), maximum(&sample));
    let (forced, free) = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(forced, free);
}

#[test]
fn a_tiny_graph_with_many_cycles_needs_no_larger_stack() {
    let edges = (0..32).map(|v| (v, (v + 1) % 32)).chain((0..8).map(|v| (v, v + 16)));
    let mut graph = Graph::from_edges(32, edges.flat_map(|(u, v)| [(u, v), (v, u)])).unwrap();
    graph.set_directed(true);
    let work = move || Solver::new().set_disjoint(cyclepack::Disjoint::Edges).solve(&graph).unwrap().count();
    assert_eq!(std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap(), 40);
}

#[test]
fn a_graph_with_no_room_to_be_reduced_is_still_packed() {
    let sample = generate::complete_bipartite(280, 280);
    let graph = Graph::from_edges(sample.n, sample.edges).unwrap();
    let solution = Solver::new().set_memory_limit(Some(1_200_000)).solve(&graph).unwrap();
    assert_eq!(
        (solution.outcome(), solution.count(), solution.counter("kernel_edges")),
        (Outcome::MemoryLimit, 140, None)
    );
}

#[test]
fn a_few_hubs_over_a_large_forest_say_no_only_to_a_k_above_the_maximum() {
    let graph = Graph::from_edges(
        60_002,
        (2..60_002).flat_map(|v| [(0, v), (1, v), (v, (v + 1).min(60_001))]).filter(|(u, v)| u != v),
    )
    .unwrap();
    let outcomes = [1, 2, 3].map(|k| Solver::new().set_target(Some(k)).solve(&graph).unwrap());
    assert_eq!(
        outcomes.each_ref().map(|solution| solution.outcome()),
        [Outcome::Found, Outcome::Found, Outcome::Impossible]
    );
    assert_eq!((outcomes[2].upper_bound(), outcomes[2].counter("kernel_edges")), (2, None));
}
