//! Stages written in Rust. The checks on what they report are tested from C, in `tests/c`.

mod support;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use cyclepack::stage::{
    BoundStage, ExactStage, FeedbackSetStage, HeuristicStage, Report, ShortCycleStage, Stage, StageKind, Task, Verdict,
};
use cyclepack::{Error, Graph, Result, Solver, Strategy};

fn petersen() -> Graph {
    Graph::from_edges(10, support::generate::petersen(5, 2).edges).unwrap()
}

/// A stage that takes the strategy's own for its work, or fails.
#[derive(Clone, Copy)]
struct Wrapper {
    works: bool,
}

macro_rules! wrap {
    ($($stage:ident: $method:ident),*) => {$(
        impl $stage for Wrapper {
            fn $method(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
                if self.works { task.run_builtin(report) } else { Err(Error::Stage("no licence".into())) }
            }
        }
    )*};
}

wrap!(FeedbackSetStage: find_feedback_set, ShortCycleStage: find_short_cycle, HeuristicStage: pack, BoundStage: bound, ExactStage: solve);

#[test]
fn each_trait_fills_its_place() {
    for works in [true, false] {
        let wrapper = Wrapper { works };
        let places = [
            (Strategy::Auto, Stage::feedback_set(wrapper)),
            (Strategy::Fpt, Stage::short_cycle(wrapper)),
            (Strategy::Auto, Stage::heuristic(wrapper)),
            (Strategy::Auto, Stage::bound(wrapper)),
            (Strategy::Treewidth, Stage::exact(wrapper)),
        ];
        for ((strategy, stage), &kind) in places.into_iter().zip(StageKind::ALL) {
            let ending = Solver::new().set_strategy(strategy).register_stage("mine", stage).unwrap().solve(&petersen());
            if works {
                let solution = ending.unwrap();
                assert_eq!((solution.count(), solution.upper_bound(), solution.trusted_stages().len()), (2, 2, 0));
                assert!(solution.stages().iter().any(|stage| stage.kind() == kind && stage.name() == "mine"));
            } else {
                assert_eq!(ending.unwrap_err(), Error::Stage(format!("the {kind} stage \"mine\" failed: no licence")));
            }
        }
    }
}

#[test]
fn the_stages_of_a_solver_and_its_clones_share_one_turn() {
    let (mut solver, occupied) = (Solver::new(), Arc::new(AtomicBool::new(false)));
    for kind in [StageKind::FeedbackSet, StageKind::Heuristic, StageKind::Bound] {
        let occupied = occupied.clone();
        let stage = Stage::from_fn(kind, move |_, _| {
            assert!(!occupied.swap(true, SeqCst), "two stages ran at once");
            thread::sleep(Duration::from_millis(5));
            occupied.store(false, SeqCst);
            Ok(Verdict::Declined)
        });
        solver.register_stage("mine", stage).unwrap();
    }
    thread::scope(|scope| {
        for mut clone in vec![solver; 4] {
            scope.spawn(move || assert_eq!(clone.solve(&petersen()).unwrap().count(), 2));
        }
    });
}
