//! A fractional packing and prices of the same value prove each other, so these tests need no LP solver of their own.

use std::collections::HashMap;

use cyclepack::{Fractional, Graph, Outcome, Solver, Strategy};
use fastrand::Rng;

use crate::scores::{arbitrary, capped, with_arbitrary_scores};
use crate::values::{Exchange, Route, every_kind};

/// Checks both against all routes, which `score` values with the sign of a cost turned. Says whether any amount is not whole.
fn check(problem: &Exchange, fractional: &Fractional, sign: f64, score: impl Fn(&Route) -> Option<i64>) -> bool {
    let elements = |route: &Route| {
        let used = problem.used(route);
        (0..128).filter(move |element| used >> element & 1 == 1)
    };
    let scored: Vec<_> =
        problem.routes().into_iter().filter_map(|route| Some((score(&route)? as f64, route))).collect();
    let (value, bound, prices) = (sign * fractional.value(), sign * fractional.bound(), fractional.prices());
    let slack = 1e-9 * bound.abs().min(1e20);
    for (worth, route) in scored.iter().filter(|_| !prices.is_empty()) {
        assert!(elements(route).map(|own| prices[own]).sum::<f64>() >= worth - slack, "{route:?} {problem:?}");
    }
    assert!(prices.is_empty() || (prices.iter().sum::<f64>() - bound).abs() <= slack, "{problem:?}");
    let (mut loads, mut total) = (HashMap::<_, f64>::new(), 0.0);
    for own in fractional.routes() {
        let turned = |route: &Route| {
            let shift =
                route.vertices.iter().position(|&v| v == own.vertices[0]).filter(|&at| at == 0 || route.is_cycle())?;
            let (mut vertices, mut edges) =
                (route.vertices.clone(), route.edges.iter().map(|&id| id as u32).collect::<Vec<_>>());
            vertices.rotate_left(shift);
            edges.rotate_left(shift);
            Some(vertices == own.vertices && (own.edges.is_empty() || edges == own.edges))
        };
        let matches = scored.iter().filter(|(_, route)| turned(route) == Some(true));
        let (worth, route) =
            matches.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_else(|| panic!("{own:?} {problem:?}"));
        elements(route).for_each(|element| *loads.entry(element).or_default() += own.amount);
        total += own.amount * worth;
    }
    assert!(loads.values().all(|&load| load <= 1.0 + 1e-9) && (total - value).abs() <= slack, "{problem:?}");
    assert!(value <= bound && (!fractional.is_solved() || bound - value <= 3e-6 * bound.max(1.0)), "{problem:?}");
    fractional.routes().any(|own| own.amount < 0.99)
}

#[test]
fn every_kind_has_a_packing_and_prices_of_one_value() {
    let (mut rng, mut with_fractions, mut open) = (Rng::with_seed(1), 0, 0);
    for problem in every_kind(1, 1000) {
        let (mut solver, limit) = (problem.solver(), (rng.u8(..4) == 0).then(|| rng.u64(..3000)));
        solver
            .set_fractional(true)
            .set_work_limit(limit)
            .set_strategy([Strategy::Auto, Strategy::Quick][rng.usize(..2)]);
        let solution = solver.solve(&problem.graph()).unwrap();
        let Some(fractional) = solution.fractional() else {
            assert!(solution.outcome() == Outcome::Unbounded || limit.is_some(), "{problem:?}");
            continue;
        };
        assert!(fractional.is_solved() || limit.is_some(), "{fractional:?} {problem:?}");
        let sign = if problem.objectives.starts_with('-') { -1.0 } else { 1.0 };
        with_fractions += usize::from(check(&problem, fractional, sign, |route| Some(problem.values(route)[0])));
        open += usize::from(!fractional.is_solved());
    }
    assert!(with_fractions > 300 && open > 30, "{with_fractions} {open}");
}

#[test]
fn so_do_scores() {
    let mut with_fractions = 0;
    for problem in capped(2, 400).filter(|problem| problem.best_by(3, arbitrary).is_some()) {
        let solution = with_arbitrary_scores(&problem).set_fractional(true).solve(&problem.graph()).unwrap();
        let fractional = solution.fractional().filter(|own| own.is_solved()).unwrap();
        with_fractions += usize::from(check(&problem, fractional, 1.0, |route| Some(arbitrary(route)?[0])));
    }
    assert!(with_fractions > 25, "{with_fractions}");
}

#[test]
fn a_large_component_has_a_range_at_a_limit_and_a_value_without() {
    // Each vertex is on three triangles.
    let graph = Graph::from_edges(1000, (0..1000).flat_map(|v| [(v, (v + 1) % 1000), (v, (v + 2) % 1000)])).unwrap();
    let mut solver = Solver::new();
    for (limit, is_solved) in [(Some(300_000), false), (None, true)] {
        let solution =
            solver.set_strategy(Strategy::Quick).set_fractional(true).set_work_limit(limit).solve(&graph).unwrap();
        let fractional = solution.fractional().unwrap();
        assert!(
            (300.0..=1000.0 / 3.0 + 1e-9).contains(&fractional.value()) && fractional.bound() >= 1000.0 / 3.0 - 1e-9
        );
        assert!(fractional.is_solved() || !is_solved);
    }
}
