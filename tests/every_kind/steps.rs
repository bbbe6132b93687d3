use cyclepack::verify::check_value;
use cyclepack::{Error, Objective, Solver, shortest_cycle};

use crate::values::{Exchange, Route, every_kind, exchanges};

#[test]
fn the_best_packing_of_a_kernel_lifts_to_the_best() {
    let mut left = 0;
    for problem in every_kind(1, 1500) {
        let (graph, mut solver) = (problem.graph(), problem.solver());
        let (reduction, Some(best)) = (solver.reduce(&graph), problem.best()) else {
            assert!(
                matches!(solver.reduce(&graph), Err(Error::InvalidArgument(cause)) if cause.contains("without end"))
            );
            continue;
        };
        let reduction = reduction.unwrap();
        let solution = Solver::new().set_constraints(reduction.constraints()).solve(reduction.kernel()).unwrap();
        let (lifted, objectives) =
            (reduction.lift(solution.packing()).unwrap(), Objective::list(problem.objectives).unwrap());
        let values = check_value(&graph, solver.constraints(), &objectives, &lifted, None, |v| v.to_string());
        let values = values.unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        let signed =
            values.iter().map(|own| if own.objective.is_minimized() { -own.value.units() } else { own.value.units() });
        assert_eq!(signed.collect::<Vec<_>>(), best, "{problem:?}");
        let stated = solution.objectives()[0].value.units() + i64::from(reduction.taken());
        assert_eq!(stated, values[0].value.units(), "{problem:?}");
        left += usize::from(reduction.kernel().edge_count() > 0 && problem.objectives == "cycles");
    }
    assert!(left > 400, "{left}");
}

#[test]
fn a_shortest_cycle_follows_the_arcs_and_passes_no_source() {
    for problem in exchanges(2, 2000) {
        let edges = problem.edges.iter().copied().filter(|(u, v, _)| u != v || u % 4 == 0).collect();
        let problem = Exchange { edges, max_length: None, max_chain: Some(0), ..problem };
        let (graph, routes) = (problem.graph(), problem.routes());
        let Some(mut cycle) = shortest_cycle(&graph, None).unwrap() else {
            assert!(routes.is_empty(), "{problem:?}");
            continue;
        };
        assert_eq!(Some(cycle.len()), routes.iter().map(|route| route.edges.len()).min(), "{problem:?}");
        let smallest = (0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap();
        cycle.rotate_left(smallest);
        assert!(routes.iter().any(|route| route.vertices == cycle), "{problem:?}");
        let set: Vec<u32> = (0..problem.n).filter(|v| v % 3 > 0).collect();
        let meets = |route: &Route| route.vertices.iter().any(|v| set.contains(v));
        let length = shortest_cycle(&graph, Some(&set)).ok().map(|cycle| cycle.unwrap().len());
        assert_eq!(length, routes.iter().all(meets).then_some(cycle.len()), "{problem:?}");
    }
}
