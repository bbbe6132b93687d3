use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cyclepack::stage::{Report, Stage, StageKind, Task, Verdict};
use cyclepack::{Disjoint, Error, Graph, Outcome, Result, Solution, Solver, Variants};

use crate::values::{Exchange, Route, crowded, every_kind};

fn all_variants() -> Variants {
    let of_counting = Variants::DIRECTED | Variants::MAX_LENGTH | Variants::SHARED | Variants::EDGE_DISJOINT;
    of_counting | Variants::OBJECTIVES | Variants::CHAINS
}

fn problem_of(task: &Task<'_>) -> Exchange {
    let (graph, constraints) = (task.input().unwrap(), task.constraints());
    Exchange {
        n: graph.vertex_count(),
        edges: graph.edges().iter().map(|&[u, v]| (u, v, [0; 2])).collect(),
        is_directed: graph.is_directed(),
        is_by_edges: constraints.disjoint == Disjoint::Edges,
        shared: graph.shared_vertices().collect(),
        sources: graph.sources().collect(),
        max_length: constraints.max_length.map(u32::from),
        max_chain: constraints.max_chain,
        objectives: "cycles",
    }
}

fn fits(task: &Task<'_>, route: &Route) -> bool {
    let length = || route.edges.iter().map(|&id| task.lengths()[id]).sum::<u32>();
    !route.is_cycle() || task.constraints().max_length.is_none_or(|cap| length() <= cap.get())
}

/// The best value in the last objective, and a packing with it, from what the task says alone.
fn brute_force(task: &Task<'_>) -> (i64, Vec<Route>) {
    let value = |route: &Route, rank: usize| {
        let of_edges: i64 = route.edges.iter().map(|&id| task.edge_values(rank)[id]).sum();
        of_edges + task.cycle_values()[rank] * i64::from(route.is_cycle())
    };
    let score = |route: &Route| match task.objective_count() {
        _ if !fits(task, route) => None,
        0 => Some(vec![1]),
        count => Some((0..count).map(|rank| value(route, rank)).collect()),
    };
    let (values, routes) = problem_of(task).best_by(task.objective_count().max(1), score).unwrap();
    (values[values.len() - 1], routes)
}

fn report_routes(report: &mut Report, routes: &[Route]) -> Result<()> {
    routes.iter().try_for_each(|own| {
        if own.is_cycle() { report.add_cycle(&own.vertices) } else { report.add_chain(&own.vertices) }
    })
}

type Body = fn(&Task<'_>, &mut Report) -> Result<Verdict>;

fn solve_with(problem: &Exchange, kind: StageKind, body: Body, off: &[&str]) -> Result<Solution> {
    let mut solver = problem.solver();
    off.iter().for_each(|name| _ = solver.set_switch(name, 0).unwrap());
    solver
        .register_stage("own", Stage::from_fn(kind, body).handling(all_variants()).on_kernel())?
        .solve(&problem.graph())
}

/// Solves problems of every kind with a stage, and returns for how many it was called.
fn agree(seed: u64, kind: StageKind, body: Body, off: &[&str]) -> usize {
    let is_called = |problem: &Exchange| {
        let solution = solve_with(problem, kind, body, off).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        problem.assert_best(&solution);
        solution.stages().iter().any(|stage| stage.name() == "own")
    };
    every_kind(seed, 500).filter(is_called).count()
}

#[test]
fn an_exact_stage_alone_solves_every_kind() {
    let exact: Body = |task, report| {
        let (value, routes) = brute_force(task);
        assert!((task.value()..=task.value_bound()).contains(&value));
        report.set_value_bound(value);
        report_routes(report, &routes).map(|()| Verdict::Done)
    };
    assert!(agree(1, StageKind::Exact, exact, &["simplex", "first-order", "annealing", "first-packing"]) > 500);
}

#[test]
fn what_a_heuristic_reports_seeds_the_search() {
    let heuristic: Body = |task, report| report_routes(report, &brute_force(task).1).map(|()| Verdict::Done);
    assert!(agree(2, StageKind::Heuristic, heuristic, &[]) > 500);
    for problem in crowded(2, 100).filter(|problem| problem.best().is_some()) {
        let solution = solve_with(&problem, StageKind::Heuristic, heuristic, &[]).unwrap();
        assert!(solution.methods().iter().all(|method| method.cycles_gained() == 0), "{problem:?}");
    }
}

#[test]
fn a_stage_can_pass_on_what_the_built_in_one_finds() {
    let wrapper: Body = |task, report| {
        let verdict = task.run_builtin(report)?;
        let known = task.best_packing()?;
        known.iter().try_for_each(|cycle| report.add_cycle(cycle))?;
        known.chains().try_for_each(|chain| report.add_chain(chain))?;
        report.set_value_bound(task.value_bound());
        Ok(verdict)
    };
    for kind in [StageKind::FeedbackSet, StageKind::Heuristic, StageKind::Bound, StageKind::Exact] {
        let calls = [agree(3, kind, wrapper, &[]), agree(4, kind, |_, _| Ok(Verdict::Declined), &[])];
        assert!(calls.iter().all(|&calls| calls > 50), "{kind}: {calls:?}");
    }
}

#[test]
fn a_feedback_set_bounds_every_kind_of_count() {
    let greedy: Body = |task, report| {
        let (problem, mut taken) = (problem_of(task), 0u128);
        for route in problem.routes().iter().filter(|route| fits(task, route)) {
            if problem.used(route) & taken == 0 {
                let v = problem.used(route).trailing_zeros();
                taken |= 1 << v;
                report.add_feedback_vertex(v)?;
            }
        }
        Ok(Verdict::Done)
    };
    assert!(agree(5, StageKind::FeedbackSet, greedy, &[]) > 150);
    let uses_the_set: Body = |task, _| {
        let meets = |route: &Route| route.vertices.iter().any(|v| task.feedback_set().contains(v));
        assert!(
            task.objective_count() > 0 || problem_of(task).routes().iter().all(|own| !fits(task, own) || meets(own))
        );
        Ok(Verdict::Declined)
    };
    assert!(agree(6, StageKind::Bound, uses_the_set, &[]) > 300);
}

#[test]
fn wrong_reports_are_refused_and_bounds_are_named() {
    let digraph = |objectives| {
        let (is_directed, shared, sources) = (true, Vec::new(), Vec::new());
        let edges =
            (0..13).flat_map(|v| [1, 3, 9].map(|step| (v, (v + step) % 13, [i64::from(v + step), 0]))).collect();
        Exchange { n: 13, edges, is_directed, shared, sources, objectives, ..crowded(7, 9).next().unwrap() }
    };
    let faults: [(&str, StageKind, Body, &str); 6] = [
        (
            "cycles",
            StageKind::FeedbackSet,
            |_, report| report.add_feedback_vertex(0).map(|()| Verdict::Done),
            "leaves a cycle",
        ),
        ("cycles", StageKind::Heuristic, |_, report| report.add_chain(&[0, 1]).map(|()| Verdict::Done), "no source"),
        ("a", StageKind::Exact, |_, report| report.add_cycle(&[0, 1]).map(|()| Verdict::Done), "not a packing"),
        ("a", StageKind::Bound, |_, report| Ok((report.set_upper_bound(9), Verdict::Done).1), "one on the value"),
        ("a", StageKind::Bound, |_, report| Ok((report.set_value_bound(-1), Verdict::Done).1), "packing of value"),
        ("a", StageKind::Exact, |_, _| Ok(Verdict::Done), "reported nothing"),
    ];
    for (objectives, kind, body, cause) in faults {
        let ending = solve_with(&digraph(objectives), kind, body, &[]);
        assert!(matches!(&ending, Err(Error::Stage(message)) if message.contains(cause)), "{ending:?}");
    }
    let claims: Body = |task, report| Ok((report.set_value_bound(task.value()), Verdict::Done).1);
    let solution = solve_with(&digraph("a"), StageKind::Exact, claims, &[]).unwrap();
    assert_eq!((solution.outcome(), solution.trusted_stages().collect()), (Outcome::Optimal, vec!["own"]));
}

#[test]
fn a_stage_gets_only_the_components_that_it_handles() {
    // Two complete graphs, of which one has a shared vertex.
    let pairs = (0..16).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|(u, v)| u / 8 == v / 8);
    let mut graph = Graph::from_edges(16, pairs).unwrap();
    graph.set_shared(0, true).unwrap();
    graph.set_directed(false);
    let calls = Arc::new(AtomicUsize::new(0));
    let own = calls.clone();
    let stage = Stage::from_fn(StageKind::FeedbackSet, move |task, _| {
        assert_eq!(task.variants(), Variants::PLAIN);
        own.fetch_add(1, Ordering::Relaxed);
        Ok(Verdict::Declined)
    });
    let solution = Solver::new().register_stage("plain", stage.on_kernel()).unwrap().solve(&graph).unwrap();
    assert_eq!((solution.count(), solution.outcome(), calls.load(Ordering::Relaxed)), (5, Outcome::Optimal, 1));
    assert_eq!(solution.skipped_stages().iter().map(|own| own.unhandled).collect::<Vec<_>>(), [Variants::SHARED]);
}

#[test]
fn the_built_in_stages_take_every_kind() {
    for (problem, name) in every_kind(8, 300).zip(["branch-price", "branch-price", "no-heuristics"].iter().cycle()) {
        let solution =
            problem.solver().select_stage(StageKind::Exact, Some(name)).unwrap().solve(&problem.graph()).unwrap();
        problem.assert_best(&solution);
        assert_eq!(solution.skipped_stages(), []);
    }
}
