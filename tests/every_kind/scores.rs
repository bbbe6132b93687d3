use std::num::NonZeroU32;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cyclepack::stage::{Batch, Stage, StageKind, Verdict};
use cyclepack::{Error, Graph, Objective, Outcome, Packing, Solver, Strategy, io};
use fastrand::Rng;

use crate::values::{Exchange, Route, crowded, exchanges};

pub fn capped(seed: u64, count: usize) -> impl Iterator<Item = Exchange> {
    let all = exchanges(seed, count).chain(crowded(seed, count / 4));
    all.map(|own| Exchange { max_length: own.max_length.or(Some(6)), ..own })
}

/// Values that follow from the edges of a route by no rule, or `None` for a quarter of them. The second is a cost.
pub fn arbitrary(route: &Route) -> Option<Vec<i64>> {
    let edges =
        route.edges.iter().fold(u64::from(route.is_cycle()), |sum, &id| sum ^ Rng::with_seed(id as u64).u64(..));
    let mut rng = Rng::with_seed(edges);
    (rng.u8(..4) > 0).then(|| vec![rng.i64(-1..3), rng.i64(-2..3), rng.i64(-50..1000)])
}

fn route_at(batch: &Batch, index: usize) -> Route {
    Route { vertices: batch.vertices(index).into(), edges: batch.edges(index).iter().map(|&id| id as usize).collect() }
}

pub fn with_arbitrary_scores(problem: &Exchange) -> Solver {
    let stage = Stage::from_fn(StageKind::Score, |_, report| {
        let batch = report.batch();
        for index in 0..batch.len() {
            match arbitrary(&route_at(batch, index)).as_deref() {
                Some(&[first, cost, last]) => batch.values_mut(index).copy_from_slice(&[first, -cost, last]),
                _ => batch.forbid(index),
            }
        }
        Ok(Verdict::Done)
    });
    let objectives = Objective::list("first,-cost,last").unwrap().into_iter().zip([0, 0, 2]).collect();
    let mut solver = problem.solver();
    solver.set_objectives(Vec::new()).register_stage("arbitrary", stage.with_objectives(objectives)).unwrap();
    solver
}

#[test]
fn any_scores_agree_with_brute_force() {
    let (mut searched, mut swept) = (0, 0);
    for (problem, round) in capped(1, 2500).zip(0..) {
        let mut solver = with_arbitrary_scores(&problem);
        solver.set_threads(1 + usize::from(round % 7 == 0)).set_switch("tree-listing", round % 2).unwrap();
        solver.set_switch(if round % 3 == 0 { "branching" } else { "sweeping" }, 0).unwrap();
        let solution = solver.solve(&problem.graph()).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        let (values, _) = problem.check_by(&solution, |route| arbitrary(route).unwrap());
        match problem.best_by(3, arbitrary) {
            Some((best, _)) => assert_eq!((solution.outcome(), values), (Outcome::Optimal, best), "{problem:?}"),
            None => assert_eq!(solution.outcome(), Outcome::Unbounded, "{problem:?}"),
        }
        searched += usize::from(solution.methods().iter().any(|method| method.name() == "branching"));
        swept += usize::from(solution.methods().iter().any(|method| method.name() == "sweeping"));
    }
    assert!(searched > 50 && swept > 10, "{searched} {swept}");
}

#[test]
fn a_stage_without_objectives_sees_each_route_once_with_its_sums() {
    for problem in capped(2, 600).filter(|problem| problem.best().is_some()) {
        let (seen, own) = (Arc::new(AtomicUsize::new(0)), problem.clone());
        let (counter, mut solver) = (seen.clone(), problem.solver());
        let stage = Stage::from_fn(StageKind::Score, move |_, report| {
            let batch = report.batch();
            for index in 0..batch.len() {
                let signs = own.objectives.split(',').map(|name| if name.starts_with('-') { -1 } else { 1 });
                let given: Vec<i64> = batch.values(index).iter().zip(signs).map(|(value, sign)| value * sign).collect();
                assert_eq!(given, own.values(&route_at(batch, index)));
            }
            counter.fetch_add(batch.len(), Ordering::Relaxed);
            Ok(Verdict::Done)
        });
        problem.assert_best(&solver.register_stage("sums", stage).unwrap().solve(&problem.graph()).unwrap());
        let halves =
            |route: &Route| if problem.is_directed || !route.is_cycle() || route.edges.len() == 1 { 2 } else { 1 };
        assert_eq!(2 * seen.load(Ordering::Relaxed), problem.routes().iter().map(halves).sum::<usize>(), "{problem:?}");
    }
}

#[test]
fn a_solve_that_is_cut_short_is_valid_and_keeps_its_start() {
    let mut rng = Rng::with_seed(3);
    for problem in capped(3, 500) {
        let (mut solver, graph) = (with_arbitrary_scores(&problem), problem.graph());
        let Some((best, _)) = problem.best_by(3, arbitrary) else { continue };
        let has_parallels = |&(u, v, _): &(u32, u32, _)| {
            problem.edges.iter().filter(|own| [(u, v), (v, u)].contains(&(own.0, own.1))).count() > 1
        };
        let starts = rng.bool() && !problem.edges.iter().any(has_parallels);
        if starts {
            let start = solver.solve(&graph).unwrap().packing().clone();
            solver.set_start(Some(start));
        }
        match rng.u8(..3) {
            0 => solver.set_strategy(Strategy::Quick),
            1 => solver.set_memory_limit(Some(rng.usize(..40_000))),
            _ => solver.set_work_limit(Some(rng.u64(..20_000))),
        };
        let solution = solver.solve(&graph).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        let (values, bounds) = problem.check_by(&solution, |route| arbitrary(route).unwrap());
        assert!(values <= best && (!starts || values == best), "{problem:?}");
        assert!(best.iter().zip(bounds).all(|(&best, bound)| bound.is_none_or(|own| own >= best)), "{problem:?}");
    }
}

fn complete(n: u32) -> Graph {
    Graph::from_edges(n, (0..n).flat_map(|u| (0..u).map(move |v| (u, v)))).unwrap()
}

#[test]
fn a_stage_that_goes_wrong_gives_an_error_and_the_solver_goes_on() {
    let (mode, graph, mut solver) = (Arc::new(AtomicUsize::new(0)), complete(7), Solver::new());
    let (own, stop) = (mode.clone(), solver.stop_handle());
    let stage = Stage::from_fn(StageKind::Score, move |_, report| match own.load(Ordering::Relaxed) {
        0 => Err(Error::Io("no database".into())),
        1 => Ok(Verdict::Declined),
        2 => Ok(Verdict::Stopped),
        3 => Ok((report.batch().values_mut(0)[0] = i64::MAX, Verdict::Done).1),
        4 => Ok((*report.batch() = Batch::default(), Verdict::Done).1),
        5 => Ok((stop.stop(), Verdict::Stopped).1),
        6 => Ok(((0..report.batch().len()).for_each(|index| report.batch().forbid(index)), Verdict::Done).1),
        _ => Ok(Verdict::Done),
    });
    let refusal = |solver: &mut Solver| solver.solve(&graph).unwrap_err().to_string();
    assert!(refusal(solver.register_stage("moody", stage).unwrap()).contains("needs a length cap"));
    solver.set_max_length(NonZeroU32::new(3));
    for cause in ["no database", "declined", "stopped, though", "too large", "took its batch"] {
        assert!(refusal(&mut solver).contains(cause), "{cause}");
        mode.fetch_add(1, Ordering::Relaxed);
    }
    let stopped = solver.solve(&graph).unwrap();
    assert_eq!((stopped.outcome(), stopped.objectives()[0].bound), (Outcome::Stopped, None));
    mode.store(6, Ordering::Relaxed);
    let mut start = Packing::new();
    start.add_cycle(&[0, 1, 2]).unwrap();
    assert!(refusal(solver.clone().set_start(Some(start))).contains("forbids"));
    assert!(refusal(solver.clone().set_target(Some(1))).contains("a target does not go with a score stage"));
    assert!(refusal(solver.clone().set_strategy(Strategy::Fpt)).contains("does not go with a score stage"));
    assert!(solver.divide(&graph).unwrap_err().to_string().contains("score stage"));
    mode.store(7, Ordering::Relaxed);
    let solution = solver.solve(&graph).unwrap();
    assert_eq!((solution.count(), solution.upper_bound(), solution.outcome()), (2, 2, Outcome::Optimal));
    let error = solver.set_max_length(NonZeroU32::new(9)).solve(&complete(30)).unwrap_err().to_string();
    assert!(error.contains("too many cycles to score under the length cap 9"), "{error}");
}

#[test]
fn a_saved_answer_states_no_value_that_a_checker_would_add_up() {
    let named = io::ReadOptions::new().open_reader(&b"a b\nb c\nc a\n"[..], "text").unwrap().only().unwrap();
    let stage = Stage::from_fn(StageKind::Score, |_, report| {
        report.batch().values_mut(0)[0] = 7;
        Ok(Verdict::Done)
    });
    let mut solver = Solver::new();
    let solution =
        solver.set_max_length(NonZeroU32::new(3)).register_stage("seven", stage).unwrap().solve(named.graph());
    let (solution, mut text, mut json) = (solution.unwrap(), Vec::new(), Vec::new());
    io::write_solution(&mut text, &named, &solution).unwrap();
    io::write_json(&mut json, &named, &solution).unwrap();
    assert_eq!(text, b"1\na b c\n# score cycles 7\n");
    for saved in [text, json] {
        let answer = io::read_answer_from(&saved[..], "saved", &named).unwrap();
        assert_eq!((answer.packing.len(), answer.objectives().count()), (1, 0));
    }
}
