//! Reduction and the short way for tiny graphs, through the public API.

mod support;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use cyclepack::stage::StageKind;
use cyclepack::{Error, Graph, Outcome, Packing, Reduction, Solution, Solver};
use support::{Sample, brute_force, generate};

fn graph_of(sample: &Sample) -> Graph {
    Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap()
}

fn took_the_short_way(solution: &Solution) -> bool {
    matches!(solution.stages(), [stage] if (stage.kind(), stage.name()) == (StageKind::Exact, "bitset"))
}

#[test]
fn a_maximum_of_the_kernel_lifts_to_a_maximum() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut kernels = 0;
    for _ in 0..100 {
        let n = rng.u32(40..=64);
        let sample = Sample { n, edges: (0..2 * n).map(|_| (rng.u32(..n), rng.u32(..n))).collect() };
        let (graph, mut solver) = (graph_of(&sample), Solver::new());
        let reduction = Reduction::new(&graph).unwrap();
        kernels += usize::from(reduction.kernel().vertex_count() > 0);
        let lifted = reduction.lift(solver.solve(reduction.kernel()).unwrap().packing()).unwrap();
        brute_force::assert_packing(&sample, lifted.iter());
        assert_eq!(lifted.len() as u32, solver.solve(&graph).unwrap().count());
        assert_eq!(reduction.lift(&Packing::new()).unwrap().len() as u32, reduction.taken());
    }
    assert!(kernels > 10);
}

#[test]
fn lifting_refuses_what_is_no_packing_of_the_kernel() {
    let reduction = Reduction::new(&graph_of(&generate::petersen(50, 7))).unwrap();
    assert_eq!(reduction.kernel().vertex_count(), 100);
    for cycle in [&[0, 1, 2][..], &[0, 1], &[0], &[], &[100]] {
        let mut packing = Packing::new();
        packing.add_cycle(cycle).unwrap();
        assert!(matches!(reduction.lift(&packing), Err(Error::Verification(_))), "{cycle:?}");
    }
}

#[test]
fn the_empty_graph_reduces_to_itself() {
    let reduction = Reduction::new(&Graph::default()).unwrap();
    assert_eq!((reduction.kernel(), reduction.taken()), (&Graph::default(), 0));
    assert_eq!(reduction.lift(&Packing::new()), Ok(Packing::new()));
}

fn solve_on_a_small_stack(sample: &Sample, mut solver: Solver) -> (Outcome, u32) {
    let graph = graph_of(sample);
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || solver.solve(&graph).unwrap());
    let solution = thread.unwrap().join().unwrap();
    (solution.outcome(), solution.count())
}

#[test]
fn a_path_and_a_cycle_of_ten_million_vertices_need_no_stack() {
    assert_eq!(solve_on_a_small_stack(&generate::path(10_000_000), Solver::new()), (Outcome::Optimal, 0));
    assert_eq!(solve_on_a_small_stack(&generate::cycle(10_000_000), Solver::new()), (Outcome::Optimal, 1));
}

#[test]
fn tiny_graphs_take_the_short_way_with_and_without_a_target() {
    let mut solver = Solver::new();
    for sample in generate::multigraphs(2, 1000, 11) {
        let (graph, maximum) = (graph_of(&sample), brute_force::maximum(&sample));
        let questions = [(None, Outcome::Optimal), (Some(maximum + 1), Outcome::Impossible)];
        for (target, outcome) in questions.into_iter().chain((0..=maximum).map(|k| (Some(k), Outcome::Found))) {
            let solution = solver.set_target(target).solve(&graph).unwrap();
            assert!(took_the_short_way(&solution) && solution.upper_bound() >= maximum, "{sample:?}");
            assert_eq!(solution.outcome(), outcome, "{sample:?}");
            assert!(outcome == Outcome::Impossible || solution.count() == target.unwrap_or(maximum), "{sample:?}");
            brute_force::assert_packing(&sample, solution.packing().iter());
        }
    }
}

#[test]
fn the_short_way_reports_progress_and_yields_to_limits_and_choices() {
    let graph = graph_of(&generate::petersen(5, 2));
    let heard = Arc::new(Mutex::new(Vec::new()));
    let (log, mut solver) = (heard.clone(), Solver::new());
    solver.set_progress(move |progress| {
        log.lock().unwrap().push((progress.count, progress.upper_bound));
        ControlFlow::Continue(())
    });
    assert!(took_the_short_way(&solver.solve(&graph).unwrap()));
    assert_eq!(*heard.lock().unwrap(), [(2, 2)]);

    let hurried = Solver::new().set_time_limit(Some(Duration::ZERO)).solve(&graph).unwrap();
    assert!(!took_the_short_way(&hurried) && hurried.count() > 0);
    assert!(!took_the_short_way(&Solver::new().set_cancel_flag(Some(Arc::new(true.into()))).solve(&graph).unwrap()));
    let chosen = Solver::new().select_stage(StageKind::Exact, Some("branch-price")).unwrap().solve(&graph).unwrap();
    assert!(!took_the_short_way(&chosen) && chosen.count() == 2);
}

#[test]
fn a_hard_small_graph_goes_on_to_the_pipeline() {
    let solution = Solver::new().solve(&graph_of(&generate::petersen(32, 7))).unwrap();
    assert!(!took_the_short_way(&solution) && solution.outcome() == Outcome::Optimal);
}
