//! Options that cannot change the maximum, and so need a test of their own to show that they do anything.

mod support;

use std::collections::BTreeSet;

use cyclepack::stage::StageKind;
use cyclepack::{Graph, Outcome, Solver, Strategy};
use support::generate;

/// The cycles that `solver` finds from each of a few seeds are the same again, and not the same for all.
#[track_caller]
fn assert_follows_the_seed(solver: &mut Solver, graph: &Graph) {
    let cycles = |solver: &mut Solver| Vec::from_iter(solver.solve(graph).unwrap().packing().iter().map(<[_]>::to_vec));
    let by_default = cycles(solver);
    let [first, second] = [(); 2].map(|()| [0, 1, 2, 3].map(|seed| cycles(solver.set_seed(seed))));
    assert!(first == second && first[0] == by_default, "one seed gave two packings");
    assert!(BTreeSet::from(first).len() > 1, "all seeds gave one packing");
}

fn regular(vertices: u32, degree: u32) -> Graph {
    Graph::from_edges(vertices, generate::regular(&mut fastrand::Rng::with_seed(1), vertices, degree).edges).unwrap()
}

#[test]
fn the_seed_picks_one_of_many_maximum_packings() {
    assert_follows_the_seed(&mut Solver::new(), &regular(160, 3));
}

#[test]
fn the_seed_steers_the_search_in_a_directed_graph() {
    let mut graph = regular(150, 6);
    graph.set_directed(true);
    assert_follows_the_seed(&mut Solver::new(), &graph);
}

#[test]
fn the_seed_steers_the_quick_strategy() {
    assert_follows_the_seed(Solver::new().set_strategy(Strategy::Quick), &regular(1000, 4));
}

#[test]
fn a_cycle_is_short_up_to_the_girth_threshold() {
    let petersen = Graph::from_edges(10, generate::petersen(5, 2).edges).unwrap();
    let mut solver = Solver::new();
    // Choosing a stage turns off the shortcuts, which would settle so small a graph.
    solver.set_strategy(Strategy::Fpt).select_stage(StageKind::Exact, Some("treewidth")).unwrap();
    // The girth is 5, so below that no cycle is taken and every vertex stays in the core.
    for (threshold, core) in [(Some(5), 0), (Some(4), 10), (None, 0)] {
        let solution = solver.set_girth_threshold(threshold).solve(&petersen).unwrap();
        let seen = (solution.outcome(), solution.count(), solution.counter("core_vertices"));
        assert_eq!(seen, (Outcome::Optimal, 2, Some(core)), "{threshold:?}");
    }
}
