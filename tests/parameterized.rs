//! The `fpt` and `treewidth` strategies from outside: answers, limits, plugins, and the public steps.

mod support;

use std::ops::ControlFlow;
use std::time::Duration;

use cyclepack::stage::{Stage, StageKind, Verdict};
use cyclepack::{CyclesOrFeedbackSet, Error, Graph, Outcome, Solution, Solver, Strategy, erdos_posa, shortest_cycle};
use support::{Sample, brute_force, generate};

const STRATEGIES: [Strategy; 2] = [Strategy::Fpt, Strategy::Treewidth];

fn graph_of(sample: &Sample) -> Graph {
    Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap()
}

fn solver(strategy: Strategy, g: Option<u32>, c: f64) -> Solver {
    let mut solver = Solver::new();
    solver.set_strategy(strategy).set_girth_threshold(g).set_erdos_posa_constant(c).unwrap();
    solver
}

/// As [`solver`], with the paper's steps alone: choosing any stage turns the shortcuts off.
fn bare(strategy: Strategy, g: Option<u32>, c: f64) -> Solver {
    let mut solver = solver(strategy, g, c);
    solver.select_stage(StageKind::FeedbackSet, Some("erdos-posa")).unwrap();
    solver
}

/// `count` separate copies of `sample`.
fn copies(count: u32, sample: &Sample) -> Sample {
    let shifted = |copy| sample.edges.iter().map(move |&(u, v)| (u + copy * sample.n, v + copy * sample.n));
    Sample { n: count * sample.n, edges: (0..count).flat_map(shifted).collect() }
}

/// Checks the answers for the maximum, k = ν and k = ν + 1, and returns them.
fn assert_answers(solver: &mut Solver, sample: &Sample, maximum: u32) -> [Solution; 3] {
    let graph = graph_of(sample);
    [(None, Outcome::Optimal), (Some(maximum), Outcome::Found), (Some(maximum + 1), Outcome::Impossible)].map(
        |(k, outcome)| {
            let solution = solver.set_target(k).solve(&graph).unwrap();
            assert_eq!(solution.outcome(), outcome, "{solver:?} {sample:?}");
            assert!(
                solution.upper_bound() >= maximum && (k > Some(maximum) || solution.count() == maximum),
                "{sample:?}"
            );
            brute_force::assert_packing(sample, solution.packing().iter());
            solution
        },
    )
}

fn calls(solution: &Solution, kind: StageKind, name: &str) -> u64 {
    solution
        .stages()
        .iter()
        .filter(|stage| stage.kind() == kind && stage.name() == name)
        .map(|stage| stage.calls())
        .sum()
}

/// A Hamiltonian cubic graph from its LCF code.
fn lcf(n: u32, jumps: &[i32]) -> Sample {
    let chords = (0..n).zip(jumps.iter().cycle()).map(|(v, &jump)| (v, (v + n).wrapping_add_signed(jump) % n));
    Sample { n, edges: generate::cycle(n).edges.into_iter().chain(chords.filter(|(u, v)| u < v)).collect() }
}

#[test]
fn both_strategies_agree_with_brute_force() {
    let names = ["discarded_edges", "cubic_branches", "short_cycle_vertices", "core_vertices", "guesses"];
    let (mut reached, mut counted) = ([0; 5], 0);
    for (index, sample) in generate::multigraphs(20, 3000, 12).enumerate() {
        let (g, c) = (
            [None, Some(1), Some(2), Some(3), Some(7)][index % 5],
            [1597.0, 1.0, 0.25, 1597.0, 2.0, 1597.0][index % 6],
        );
        let maximum = brute_force::maximum(&sample);
        assert_answers(&mut solver(Strategy::Treewidth, g, c), &sample, maximum);
        assert_answers(&mut solver(Strategy::Fpt, g, c), &sample, maximum);
        let [_, yes, _] = assert_answers(&mut bare(Strategy::Fpt, g, c), &sample, maximum);
        counted += usize::from(maximum > 1 && calls(&yes, StageKind::Exact, "inclusion-exclusion") > 0);
        // At k = 1 the thresholds are 0, and reaching them shows nothing.
        let reaches = |name| maximum > 1 && yes.counter(name) > Some(0);
        reached.iter_mut().zip(names).for_each(|(count, name)| *count += usize::from(reaches(name)));
    }
    assert!(
        reached.iter().zip([3, 20, 20, 20, 20]).all(|(&count, least)| count >= least) && counted >= 20,
        "yes answers reach {names:?} {reached:?} times, and the count {counted} times"
    );
}

#[test]
fn the_strategies_agree_on_graphs_past_brute_force() {
    let mut rng = fastrand::Rng::with_seed(21);
    for index in 0..60 {
        let mut sample = if index % 2 == 0 { generate::regular(&mut rng, 26, 3) } else { generate::path(80) };
        if index % 2 == 1 {
            sample.edges.extend((0..14).map(|_| (80 + rng.u32(..4), rng.u32(..80))));
            sample.n += 4;
        }
        let maximum = solver(Strategy::Treewidth, None, 1597.0).solve(&graph_of(&sample)).unwrap().count();
        assert_answers(&mut solver(Strategy::Fpt, None, 1597.0), &sample, maximum);
        assert_answers(&mut bare(Strategy::Fpt, None, 1597.0), &sample, maximum);
    }
}

#[test]
fn a_no_from_the_graph_with_edges_discarded_is_not_trusted() {
    let mut late_cycles = generate::complete_bipartite(3, 12);
    late_cycles.edges.extend([(12, 13), (13, 14), (12, 14)]);
    let looped = Sample { n: 2, edges: vec![(0, 0), (0, 0), (0, 1), (0, 1), (1, 1)] };
    let repeated = Sample { n: 3, edges: [vec![(0, 1); 15], vec![(2, 2)]].concat() };
    for strategy in STRATEGIES {
        let [_, yes, _] = assert_answers(&mut solver(strategy, None, 0.25), &late_cycles, 2);
        assert!(yes.counter("discarded_edges") > Some(0));
        assert_answers(&mut solver(strategy, None, 0.25), &looped, 2);
        assert_answers(&mut solver(strategy, None, 1.0), &repeated, 2);
        assert_answers(&mut solver(strategy, None, 1.0), &generate::complete(4), 1);
    }
}

#[test]
fn a_cage_is_all_core_exactly_if_its_girth_is_above_g() {
    let (mcgee, tutte_coxeter) = (lcf(24, &[12, 7, -7]), lcf(30, &[-13, -9, 7, -7, 9, 13]));
    for (sample, g, core) in [(&mcgee, 6, 24), (&mcgee, 7, 0), (&tutte_coxeter, 7, 30)] {
        let mut solver = solver(Strategy::Fpt, Some(g), 1597.0);
        solver.select_stage(StageKind::Exact, Some("treewidth")).unwrap();
        let [maximum, ..] = assert_answers(&mut solver, sample, 3);
        assert_eq!(maximum.counter("core_vertices"), Some(core));
    }
}

#[test]
fn a_long_rim_costs_no_more_guesses_than_a_short_one() {
    let guesses = |rim| {
        let [.., no] = assert_answers(&mut bare(Strategy::Fpt, None, 1597.0), &generate::wheel(rim, 2), 2);
        no.counter("guesses").unwrap()
    };
    assert!(guesses(100) > 0);
    assert_eq!(guesses(100), guesses(5000));
}

#[test]
fn registered_stages_replace_the_built_in_ones() {
    let every_vertex = Stage::from_fn(StageKind::FeedbackSet, |task, report| {
        task.graph().vertices().try_for_each(|v| report.add_feedback_vertex(v)).map(|()| Verdict::Done)
    });
    // Reduced graphs have no leaves, so a walk that never turns back runs into itself.
    let any_cycle = Stage::from_fn(StageKind::ShortCycle, |task, report| {
        let (graph, mut walk) = (task.graph(), vec![0]);
        loop {
            let (v, from) = (walk[walk.len() - 1], walk.iter().rev().nth(1));
            let next = graph.neighbors(v).iter().rfind(|&u| Some(u) != from || graph.multiplicity(v, *u) == 2).unwrap();
            match walk.iter().position(|u| u == next) {
                Some(start) => return report.add_cycle(&walk[start..]).map(|()| Verdict::Done),
                None => walk.push(*next),
            }
        }
    });
    let delegate = Stage::from_fn(StageKind::Exact, |task, report| task.run_builtin(report));
    for (strategy, g) in [(Strategy::Fpt, None), (Strategy::Fpt, Some(3)), (Strategy::Treewidth, None)] {
        let mut solver = solver(strategy, g, 1597.0);
        for stage in [&every_vertex, &any_cycle, &delegate] {
            solver.register_stage("mine", stage.clone()).unwrap();
        }
        for sample in generate::multigraphs(22, 200, 10) {
            assert_answers(&mut solver, &sample, brute_force::maximum(&sample));
        }
        for sample in [generate::petersen(5, 2), generate::complete(7), generate::wheel(9, 2), generate::grid(4, 5)] {
            let [maximum, ..] = assert_answers(&mut solver, &sample, brute_force::maximum(&sample));
            assert!(
                calls(&maximum, StageKind::FeedbackSet, "mine") > 0 && calls(&maximum, StageKind::Exact, "mine") > 0
            );
            assert_eq!(calls(&maximum, StageKind::ShortCycle, "mine") > 0, strategy == Strategy::Fpt);
        }
    }
}

#[test]
fn the_built_in_stages_serve_every_exact_strategy() {
    for (&strategy, exact) in Strategy::ALL
        .iter()
        .filter(|&&strategy| strategy != Strategy::Quick)
        .flat_map(|strategy| [(strategy, "treewidth"), (strategy, "inclusion-exclusion")])
    {
        let mut solver = solver(strategy, None, 1.0);
        solver
            .select_stage(StageKind::FeedbackSet, Some("erdos-posa"))
            .unwrap()
            .select_stage(StageKind::Exact, Some(exact))
            .unwrap();
        for sample in generate::multigraphs(23, 60, 11) {
            assert_answers(&mut solver, &sample, brute_force::maximum(&sample));
        }
    }
}

#[test]
fn limits_end_the_solve_with_the_best_so_far() {
    let graph = graph_of(&generate::grid(20, 21));
    for strategy in STRATEGIES {
        let solver = solver(strategy, None, 1597.0);
        let timed = solver.clone().set_time_limit(Some(Duration::from_millis(200))).solve(&graph).unwrap();
        let stop_at_a_cycle =
            |now: cyclepack::Progress| if now.count > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let stopped = solver.clone().set_progress(stop_at_a_cycle).solve(&graph).unwrap();
        let starved = solver.clone().set_memory_limit(Some(60_000)).solve(&graph).unwrap();
        assert_eq!(
            [&timed, &stopped, &starved].map(Solution::outcome),
            [Outcome::TimeLimit, Outcome::Stopped, Outcome::MemoryLimit]
        );
        assert!(
            [&timed, &stopped, &starved].iter().all(|solution| solution.count() > 0 && solution.upper_bound() >= 100)
        );
        assert_eq!(starved.reason(), None);
    }
}

#[test]
fn a_graph_too_wide_for_any_table_still_gets_a_packing_and_a_bound() {
    let wide = graph_of(&generate::complete_bipartite(40, 40));
    let solution = solver(Strategy::Treewidth, None, 1597.0).solve(&wide).unwrap();
    assert_eq!((solution.outcome(), solution.count(), solution.upper_bound()), (Outcome::MemoryLimit, 20, 26));
    let reason = "the exact stage \"treewidth\" cannot handle a part of 80 vertices, as its tree decomposition is too wide; \
                  try the auto strategy";
    assert_eq!(solution.reason(), Some(reason));
}

#[test]
fn an_instance_too_large_to_count_leaves_the_best_so_far() {
    let graph = graph_of(&generate::petersen(50, 7));
    let solution = solver(Strategy::Fpt, Some(4), 1597.0).solve(&graph).unwrap();
    assert_eq!(solution.outcome(), Outcome::MemoryLimit);
    assert!(solution.count() > 0 && solution.upper_bound() < 50);
    let reason = solution.reason().unwrap();
    assert!(reason.ends_with("as it takes at most 64; try the auto strategy, or a higher girth threshold"), "{reason}");
}

#[test]
fn a_modest_target_does_not_wait_for_the_maximum_of_a_wide_component() {
    for (count, strategy) in [1, 2].into_iter().flat_map(|count| STRATEGIES.map(|strategy| (count, strategy))) {
        let graph = graph_of(&copies(count, &generate::grid(30, 31)));
        for make in [solver, bare] {
            let solution = make(strategy, None, 1597.0).set_target(Some(150)).solve(&graph).unwrap();
            assert_eq!(solution.outcome(), Outcome::Found);
            assert!(solution.stages().iter().all(|stage| stage.kind() == StageKind::FeedbackSet));
        }
    }
}

#[test]
fn a_hard_component_does_not_keep_the_others_waiting() {
    let mut sample = generate::regular(&mut fastrand::Rng::with_seed(24), 120, 3);
    sample.edges.extend(generate::complete(60).edges.iter().map(|&(u, v)| (120 + u, 120 + v)));
    let graph = graph_of(&Sample { n: 180, ..sample });
    for make in [solver, bare] {
        for (k, outcome) in [(30, Outcome::Found), (50, Outcome::Impossible)] {
            assert_eq!(make(Strategy::Fpt, None, 1597.0).set_target(Some(k)).solve(&graph).unwrap().outcome(), outcome);
        }
    }
}

#[test]
fn a_target_that_memory_does_not_reach_leaves_a_greedy_packing() {
    // The maximum is 49² = 2401, and no cheap bound comes near it.
    let graph = graph_of(&generate::grid(99, 99));
    for strategy in STRATEGIES {
        let mut solver = solver(strategy, None, 1597.0);
        let solution = solver.set_target(Some(2402)).set_memory_limit(Some(800_000)).solve(&graph).unwrap();
        assert_eq!(solution.outcome(), Outcome::MemoryLimit);
        assert!(solution.count() > 1000, "{strategy}: {}", solution.count());
    }
}

#[test]
fn components_are_solved_apart_and_added_up() {
    let (k33, petersen) = (generate::complete_bipartite(3, 3), generate::petersen(5, 2));
    let cases = [(17, generate::cycle(4), 1), (12, generate::complete(4), 1), (9, generate::complete(5), 1)];
    for (count, sample, each) in cases.into_iter().chain([(7, k33, 1), (6, petersen, 2)]) {
        for make in [solver, bare] {
            assert_answers(&mut make(Strategy::Fpt, None, 1597.0), &copies(count, &sample), count * each);
        }
    }
}

#[test]
fn a_counting_bound_that_is_met_leaves_nothing_to_guess() {
    for (few, many) in [(5, 20), (7, 40)] {
        let sample = generate::complete_bipartite(few, many);
        let [maximum, ..] = assert_answers(&mut solver(Strategy::Fpt, None, 1597.0), &sample, few / 2);
        assert_eq!(maximum.counter("guesses"), Some(0));
    }
    let [maximum, ..] = assert_answers(&mut bare(Strategy::Fpt, None, 1597.0), &generate::complete_bipartite(5, 20), 2);
    assert!(maximum.counter("guesses") > Some(0));
}

#[test]
fn the_public_steps_answer_and_check_their_input() {
    let sample = generate::petersen(5, 2);
    let graph = graph_of(&sample);
    let Ok(CyclesOrFeedbackSet::Cycles(one)) = erdos_posa(&graph, 1) else { panic!("the graph has a cycle") };
    assert_eq!(one.len(), 1);
    assert!(matches!(erdos_posa(&graph, 0), Ok(CyclesOrFeedbackSet::Cycles(none)) if none.is_empty()));
    let Ok(CyclesOrFeedbackSet::FeedbackSet(set)) = erdos_posa(&graph, 3) else { panic!("it has only two") };
    for set in [None, Some(&set[..])] {
        let cycle = shortest_cycle(&graph, set).unwrap().unwrap();
        assert_eq!(cycle.len(), 5);
        brute_force::assert_packing(&sample, [&cycle[..]]);
    }
    assert_eq!(shortest_cycle(&graph_of(&generate::path(4)), Some(&[])), Ok(None));
    for (set, cause) in [(&set[1..], "leaves a cycle"), (&[10], "out of range")] {
        assert!(matches!(shortest_cycle(&graph, Some(set)), Err(Error::InvalidArgument(text)) if text.contains(cause)));
    }
}

/// For k = 2 the feedback set may have 1597·2·log₂ 2 = 3194 vertices, so only larger graphs put that to the test.
#[test]
fn no_feedback_set_passes_the_bound_of_the_theorem() {
    // These have no two disjoint cycles, and half or all of their 10,000 other vertices can stand in for the hubs.
    for sample in [generate::wheel(10_000, 1), generate::complete_bipartite(3, 10_000)] {
        let graph = graph_of(&sample);
        let Ok(CyclesOrFeedbackSet::FeedbackSet(set)) = erdos_posa(&graph, 2) else { panic!("it has only one cycle") };
        assert!(set.len() <= 3194, "{}", set.len());
        assert!(shortest_cycle(&graph, Some(&set)).is_ok(), "the set leaves a cycle");
    }
    // These have 3600 and 3500 disjoint squares, so no feedback set is small enough.
    for sample in [generate::grid(120, 120), generate::grid(2, 7000)] {
        let Ok(CyclesOrFeedbackSet::Cycles(two)) = erdos_posa(&graph_of(&sample), 2) else {
            panic!("a set is too large")
        };
        assert_eq!(two.len(), 2);
        brute_force::assert_packing(&sample, two.iter());
    }
}
