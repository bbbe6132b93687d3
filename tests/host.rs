//! The library as a guest: stops that are taken back, and stages that use up the time.

mod support;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use cyclepack::stage::{Stage, StageKind, Verdict};
use cyclepack::verify::check_certificate;
use cyclepack::{Graph, Outcome, Solver, Strategy};
use support::generate;

fn regular(vertices: u32) -> Graph {
    Graph::from_edges(vertices, generate::regular(&mut fastrand::Rng::with_seed(1), vertices as _, 4).edges).unwrap()
}

/// Each stage, with each strategy that calls it.
fn places() -> impl Iterator<Item = (Strategy, StageKind)> {
    let pairs = Strategy::ALL.iter().flat_map(|&strategy| StageKind::ALL.iter().map(move |&kind| (strategy, kind)));
    pairs.filter(|&(strategy, kind)| strategy.calls(kind))
}

/// It packs 2 cycles, but no cheap bound shows that, so that every stage is reached.
fn petersen() -> Graph {
    Graph::from_edges(10, generate::petersen(5, 2).edges).unwrap()
}

/// A solver on which no stage before `stage` settles the question.
fn solver_with(strategy: Strategy, stage: Stage) -> Solver {
    let mut solver = Solver::new();
    let everything = Stage::from_fn(StageKind::FeedbackSet, |task, report| {
        (0..task.graph().vertex_count() as u32).try_for_each(|vertex| report.add_feedback_vertex(vertex))?;
        Ok(Verdict::Done)
    });
    let trivial = Stage::from_fn(StageKind::Bound, |task, report| {
        report.set_upper_bound(task.upper_bound());
        Ok(Verdict::Done)
    });
    solver.set_strategy(strategy).register_stage("weak", everything).unwrap().register_stage("weak", trivial).unwrap();
    solver.register_stage("mine", stage).unwrap();
    solver
}

#[test]
fn a_solve_that_has_seen_a_cancel_stays_stopped_and_has_cycles() {
    for (strategy, kind) in places() {
        let flag = Arc::new(AtomicBool::new(false));
        let pulse = flag.clone();
        let stage = Stage::from_fn(kind, move |task, _| {
            pulse.store(true, SeqCst);
            assert!(task.should_stop());
            pulse.store(false, SeqCst);
            assert!(task.should_stop());
            Ok(Verdict::Stopped)
        });
        let mut solver = solver_with(strategy, stage);
        let solution = solver.set_cancel_flag(Some(flag)).solve(&petersen()).unwrap();
        // `fpt` has the bound 2 in hand before it asks the exact stage, and posts it even after a stop.
        let expected =
            if (strategy, kind) == (Strategy::Fpt, StageKind::Exact) { Outcome::Optimal } else { Outcome::Stopped };
        let calls: u64 =
            solution.stages().iter().filter(|stage| stage.name() == "mine").map(|stage| stage.calls()).sum();
        assert_eq!((solution.outcome(), solution.count(), calls), (expected, 2, 1), "{strategy} {kind}");
        let next = solver.select_stage(kind, None).unwrap().solve(&petersen()).unwrap();
        assert_eq!(next.outcome(), Outcome::Optimal);
    }
}

#[test]
fn a_strategy_calls_the_stages_that_it_says_and_later_ones_see_the_feedback_set() {
    for &strategy in Strategy::ALL {
        for &kind in StageKind::ALL {
            let sets = Arc::new(Mutex::new(Vec::new()));
            let seen = sets.clone();
            let stage = Stage::from_fn(kind, move |task, _| {
                seen.lock()
                    .unwrap()
                    .push((task.feedback_set().len(), task.graph().edge_count() >= task.graph().vertex_count()));
                Ok(Verdict::Declined)
            });
            solver_with(strategy, stage).solve(&petersen()).unwrap();
            let sets = sets.lock().unwrap();
            assert_eq!(!sets.is_empty(), strategy.calls(kind), "{strategy} {kind}");
            assert_eq!(sets.iter().any(|&(_, is_cyclic)| is_cyclic), strategy.calls(kind), "{strategy} {kind}");
            let is_right =
                |&(size, is_cyclic): &(usize, bool)| !is_cyclic || (size > 0) == (kind != StageKind::FeedbackSet);
            assert!(sets.iter().all(is_right), "{strategy} {kind}: {sets:?}");
        }
    }
}

#[test]
fn a_large_graph_has_cycles_before_it_is_reduced() {
    let graph = regular(60_000);
    for certify in [false, true] {
        let mut solver = Solver::new();
        let solution = solver.set_certify(certify).set_progress(|_| ControlFlow::Break(())).solve(&graph).unwrap();
        assert!(solution.outcome() == Outcome::Stopped && solution.count() > 1000, "{}", solution.count());
        let proved = solution.certificate().map(|proof| check_certificate(&graph, proof, |v| v.to_string()).unwrap());
        assert_eq!(proved.map(|bound| bound >= solution.upper_bound()), certify.then_some(true));
    }
}
