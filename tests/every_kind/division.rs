use std::collections::HashMap;
use std::time::Duration;

use cyclepack::{Division, Error, Fork, Graph, Outcome, Packing, Solver};
use fastrand::Rng;

use crate::values::{Exchange, every_kind};

/// Splits, solves and half solves open pieces until there are none, and returns the number of splits.
fn drive(division: &mut Division, problem: &Exchange, rng: &mut Rng) -> usize {
    let (mut splits, best) = (0, problem.best());
    loop {
        let pieces = (0..division.piece_count()).map(|index| (index, division.piece(index).unwrap()));
        let open: Vec<_> = pieces.filter(|(_, piece)| piece.is_open && !piece.is_split).collect();
        let Some((index, piece)) = rng.choice(open) else { return splits };
        let (values, bounds) = problem.check(&division.solution().unwrap());
        assert!(
            Some(&values) <= best.as_ref()
                && bounds.iter().zip(best.iter().flatten()).all(|(own, &best)| *own >= Some(best))
        );
        let (graph, mut solver) = (division.graph(index).unwrap(), Solver::new());
        solver.set_piece(&piece);
        if piece.can_split && splits < 6 {
            let any = Fork { edge: graph.edges()[rng.usize(..graph.edges().len())], share: 0.5 };
            if rng.bool() || division.split(index, &any).is_err() {
                division.split(index, &solver.choose_fork(&graph).unwrap()).unwrap();
            }
            splits += 1;
        } else {
            let solution = solver.set_work_limit((rng.u8(..3) == 0).then_some(2000)).solve(&graph).unwrap();
            division.report_solution(index, &solution).unwrap();
        }
    }
}

#[test]
fn any_order_of_work_gives_the_best_packing() {
    let (mut rng, mut splits) = (Rng::with_seed(1), HashMap::<_, usize>::new());
    for problem in every_kind(1, 700) {
        let mut division = problem.solver().divide(&problem.graph()).unwrap();
        let kind = (
            problem.objectives == "cycles",
            problem.is_directed,
            problem.is_by_edges && problem.objectives != "cycles",
        );
        *splits.entry(kind).or_default() += drive(&mut division, &problem, &mut rng);
        let solution = division.solution().unwrap();
        problem.assert_best(&solution);
        assert_eq!(division.count(), solution.count());
    }
    assert!(splits.len() == 6 && splits.values().all(|&count| count > 100), "{splits:?}");
}

#[test]
fn a_bound_below_a_known_value_is_refused() {
    let problem = every_kind(2, 99).find(|own| own.objectives == "a" && own.best() > Some(vec![100])).unwrap();
    let mut division = problem.solver().divide(&problem.graph()).unwrap();
    let index = division.piece_count() - 1;
    let solution =
        Solver::new().set_piece(&division.piece(index).unwrap()).solve(&division.graph(index).unwrap()).unwrap();
    assert!(matches!(division.report_values(index, solution.packing(), &[1]), Err(Error::Verification(_))));
    assert!(matches!(division.report_values(index, &Packing::new(), &[1, 1]), Err(Error::InvalidArgument(_))));
    assert_eq!(division.piece(index).unwrap().value, 0);
}

#[test]
fn limits_hold_only_where_they_are_asked_for() {
    let graph =
        Graph::from_edges(20_000, (0..20_000).flat_map(|v| [1, 7].map(|step| (v, (v + step) % 20_000)))).unwrap();
    let mut solver = Solver::new();
    solver.set_time_limit(Some(Duration::ZERO));
    assert!(matches!(solver.divide_limited(&graph), Err(Error::Interrupted)));
    assert!(matches!(solver.reduce(&graph), Err(Error::Interrupted)));
    assert_eq!(solver.divide(&graph).unwrap().solution().unwrap().outcome(), Outcome::Stopped);
}
