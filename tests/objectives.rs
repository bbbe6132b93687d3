//! Weights, ranked objectives and chains, against a brute force.

#[path = "support/values.rs"]
mod values;

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use cyclepack::stage::{Stage, StageKind, Verdict};
use cyclepack::{Decimal, Error, Graph, Objective, Outcome, Packing, Solver, Strategy, Weights};
use fastrand::Rng;
use values::{Exchange, crowded, exchanges};

/// Solves with the switches that are `off`, and returns on how many problems each method ran and each counter rose.
fn agree(problems: impl Iterator<Item = Exchange>, off: &[&str], threads: usize) -> HashMap<String, usize> {
    let mut runs = HashMap::new();
    for problem in problems {
        let mut solver = problem.solver();
        off.iter().for_each(|name| _ = solver.set_switch(name, 0).unwrap());
        let solution = solver.set_threads(threads).set_work_limit(Some(1 << 32)).solve(&problem.graph());
        let solution = solution.unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        problem.assert_best(&solution);
        let methods = solution.methods().iter().map(|method| method.name());
        let counters = solution.counters().filter(|&(_, count)| count > 0).map(|(name, _)| name);
        methods.chain(counters).for_each(|name| *runs.entry(name.to_owned()).or_default() += 1);
    }
    runs
}

#[track_caller]
fn assert_ran(runs: &HashMap<String, usize>, least: &[(&str, usize)]) {
    assert!(least.iter().all(|(name, least)| runs.get(*name) >= Some(least)), "{runs:?}");
}

#[test]
fn every_mix_agrees_with_brute_force() {
    let runs = agree(exchanges(1, 3000).chain(crowded(1, 500)), &[], 1);
    assert_ran(
        &runs,
        &[("kernel_edges", 1500), ("flow", 500), ("matching", 200), ("rebuilding", 200), ("simplex", 500)],
    );
}

#[test]
fn the_tree_alone_finds_and_proves_the_best() {
    let off =
        ["first-packing", "flow", "matching", "rebuilding", "first-order", "cuts", "sweeping", "tree-cuts", "unlisted"];
    assert_ran(
        &agree(exchanges(2, 2000).chain(crowded(2, 500)), &off, 1),
        &[("branching", 200), ("listed_nodes", 100)],
    );
    assert_ran(
        &agree(exchanges(3, 2000).chain(crowded(3, 500)), &[&off[..], &["tree-listing", "unreached"]].concat(), 1),
        &[("branch_nodes", 100)],
    );
}

#[test]
fn sweeps_alone_find_and_prove_the_best() {
    let off = ["first-packing", "flow", "matching", "rebuilding", "rounding", "first-order", "cuts", "branching"];
    // A sweep needs all ranked values in one number.
    let fits = |own: &Exchange| own.edges.iter().all(|edge| edge.2[0].abs() < 1 << 30);
    assert_ran(&agree(exchanges(11, 2000).chain(crowded(11, 300)).filter(fits), &off, 1), &[("sweeping", 150)]);
}

#[test]
fn cuts_keep_the_best() {
    assert_ran(
        &agree(exchanges(4, 1500).chain(crowded(4, 300)), &["flow", "matching", "rebuilding"], 1),
        &[("cuts", 100)],
    );
}

/// Complete graphs, on which the first-order method prices a few of the links alone for most of the time.
#[test]
fn rounding_and_the_first_order_method_come_close_by_themselves() {
    let (mut rng, mut gains, mut solved) = (Rng::with_seed(10), [0; 2], 0);
    for problem in exchanges(10, 600).filter(|own| own.objectives == "a" && !own.is_by_edges) {
        let pairs = (0..12).flat_map(|u| (0..12).map(move |v| (u, v)));
        let pairs = pairs.filter(|&(u, v)| u < v || u > v && problem.is_directed);
        let edges = pairs.map(|(u, v)| (u, v, [rng.i64(-10..100), 0])).collect();
        let problem = Exchange { n: 12, edges, shared: Vec::new(), max_length: Some(3), max_chain: Some(2), ..problem };
        let (mut solver, best) = (problem.solver(), problem.best().unwrap());
        ["flow", "matching", "rebuilding", "simplex", "sweeping"]
            .iter()
            .for_each(|name| _ = solver.set_switch(name, 0).unwrap());
        let solution = solver.set_work_limit(Some(1_000_000)).solve(&problem.graph()).unwrap();
        let (values, bounds) = problem.check(&solution);
        assert!(bounds[0] >= Some(best[0]), "{problem:?}");
        solved += usize::from(values == best);
        for (gain, name) in gains.iter_mut().zip(["first-order", "rounding"]) {
            let method = solution.methods().iter().find(|method| method.name() == name);
            *gain += usize::from(method.is_some_and(|own| own.cycles_gained() + own.bound_lowered() > 0));
        }
    }
    assert!(solved >= 80 && gains.iter().all(|&gain| gain >= 80), "{solved} {gains:?}");
}

#[test]
fn threads_agree() {
    assert_ran(&agree(exchanges(5, 300).chain(crowded(5, 200)), &["flow", "matching"], 3), &[("simplex", 100)]);
}

#[test]
fn without_caps_a_flow_or_a_matching_is_enough() {
    let is_polynomial =
        |own: &Exchange| !own.objectives.contains("cycles") && (own.is_directed || own.shared.len() < 2);
    let uncapped = exchanges(6, 3000).map(|mut own| {
        own.sources.truncate(if own.is_directed { 2 } else { 0 });
        own.shared.truncate(if own.is_directed { 2 } else { 1 });
        Exchange { max_length: None, max_chain: own.max_chain.filter(|&cap| cap == 0), ..own }
    });
    let runs = agree(uncapped.filter(is_polynomial), &["simplex", "first-order", "rebuilding", "first-packing"], 1);
    assert_ran(&runs, &[("flow", 500), ("matching", 500)]);
}

#[test]
fn a_solve_that_is_cut_short_has_a_packing_and_bounds() {
    let (mut rng, mut open) = (Rng::with_seed(7), 0);
    for problem in exchanges(7, 1500) {
        let (mut solver, Some(best)) = (problem.solver(), problem.best()) else { continue };
        match rng.u8(..4) {
            0 => solver.set_strategy(Strategy::Quick),
            1 => solver.set_gap(0.3).unwrap(),
            2 => solver.set_memory_limit(Some(rng.usize(..20_000))),
            _ => solver.set_work_limit(Some(rng.u64(..10_000))),
        };
        let solution = solver.solve(&problem.graph()).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        let (values, bounds) = problem.check(&solution);
        assert!(
            values <= best && best.iter().zip(&bounds).all(|(&best, bound)| bound.is_none_or(|own| own >= best)),
            "{problem:?}"
        );
        let are_met = values.iter().zip(&bounds).all(|(&value, &bound)| bound == Some(value));
        assert_eq!(solution.outcome() == Outcome::Optimal, are_met, "{problem:?}");
        open += usize::from(!are_met && values[0] > 0);
    }
    assert!(open > 300, "{open}");
}

#[test]
fn a_coarse_objective_is_proved_behind_one_of_nine_digits() {
    let mut rng = Rng::with_seed(11);
    for objectives in ["a,cycles", "a,-edges", "a,b"].repeat(5) {
        let edges =
            (0..160).map(|_| (rng.u32(..20), rng.u32(..20), [rng.i64(0..1_000_000_000), rng.i64(0..5)])).collect();
        let (shared, sources, max_length) = (Vec::new(), Vec::new(), Some(4));
        let problem = Exchange {
            n: 20,
            edges,
            is_directed: true,
            is_by_edges: false,
            shared,
            sources,
            max_length,
            max_chain: None,
            objectives,
        };
        let solution = problem.solver().set_work_limit(Some(100_000_000)).solve(&problem.graph()).unwrap();
        let (values, bounds) = problem.check(&solution);
        assert_eq!(Some(values[1]), bounds[1], "{problem:?}");
    }
}

#[test]
fn a_start_is_never_lost() {
    for problem in exchanges(8, 300).filter(|problem| problem.best().is_some()) {
        let (graph, mut solver) = (problem.graph(), problem.solver());
        let best = solver.solve(&graph).unwrap();
        let resumed = solver.set_start(Some(best.packing().clone())).set_work_limit(Some(0)).solve(&graph).unwrap();
        assert_eq!(problem.check(&resumed).0, problem.check(&best).0, "{problem:?}");
    }
}

#[test]
fn a_cutoff_is_reached_or_refuted() {
    for (problem, above) in exchanges(12, 600).chain(crowded(12, 200)).zip([0, 1, -3, 4].into_iter().cycle()) {
        let Some(best) = problem.best().filter(|_| problem.objectives != "cycles") else { continue };
        let sign = if problem.objectives.starts_with('-') { -1 } else { 1 };
        let solution = problem.solver().set_cutoff(Some(sign * (best[0] + above))).solve(&problem.graph()).unwrap();
        if above > 0 {
            assert_eq!(solution.outcome(), Outcome::Impossible, "{problem:?}");
            assert!((Some(best[0])..Some(best[0] + above)).contains(&problem.check(&solution).1[0]), "{problem:?}");
        } else {
            problem.assert_best(&solution);
        }
    }
}

#[test]
fn progress_rises_to_the_answer() {
    for problem in exchanges(9, 300).filter(|problem| problem.best().is_some()) {
        let (heard, mut solver) = (Arc::new(Mutex::new(Vec::new())), problem.solver());
        let own = heard.clone();
        solver.set_progress(move |now| {
            own.lock().unwrap().push(now);
            ControlFlow::Continue(())
        });
        let (solution, heard) = (solver.solve(&problem.graph()).unwrap(), heard.lock().unwrap());
        for now in heard.iter() {
            let last = &solution.objectives()[now.objective as usize];
            let signed = |number: Decimal| if last.objective.is_minimized() { -number.units() } else { number.units() };
            assert!(signed(now.value) <= signed(last.value), "{heard:?} {problem:?}");
            assert!(now.bound.is_none_or(|bound| signed(bound) >= signed(last.value)), "{heard:?} {problem:?}");
        }
        let last = heard.last().unwrap();
        assert_eq!((last.value, last.count), (solution.objectives().last().unwrap().value, solution.count()));
    }
}

fn triangle() -> (Graph, Solver) {
    let (mut graph, mut solver) = (Graph::from_edges(4, [(0, 1), (1, 2), (2, 0), (3, 0)]).unwrap(), Solver::new());
    graph.set_weights(Weights::from_floats("km", &[0.1, 0.2, 0.4, 0.75]).unwrap()).unwrap();
    solver.set_objectives(Objective::list("weight").unwrap());
    (graph, solver)
}

#[test]
fn values_are_in_the_units_of_the_weights() {
    let (mut graph, mut solver) = triangle();
    assert_eq!(solver.solve(&graph).unwrap().objectives()[0].value.to_string(), "0.7");
    graph.set_source(3, true).unwrap();
    let solution = solver.solve(&graph).unwrap();
    let chain = solution.chain(0).unwrap();
    assert_eq!((chain.vertices, chain.edges, solution.count()), (&[3, 0, 2, 1][..], &[3, 2, 1][..], 0));
    assert_eq!(solution.objectives()[0].bound.unwrap().to_string(), "1.35");
}

#[test]
fn what_makes_no_sense_is_refused() {
    let (mut graph, solver) = triangle();
    let refusal = |solver: &mut Solver, graph: &Graph| solver.solve(graph).unwrap_err().to_string();
    assert!(refusal(solver.clone().set_target(Some(1)), &graph).contains("target"));
    assert!(refusal(solver.clone().set_strategy(Strategy::Fpt), &graph).contains("does not handle objectives"));
    assert!(refusal(solver.clone().set_objectives(Objective::list("cost").unwrap()), &graph).contains("it has \"km\""));
    assert!(matches!(solver.clone().set_target(Some(1)).divide(&graph), Err(Error::InvalidArgument(_))));
    let mut start = Packing::new();
    start.add_chain(&[3, 0]).unwrap();
    assert!(refusal(solver.clone().set_start(Some(start)), &graph).contains("chain 1 begins at 3, which is no source"));
    graph.add_edge(3, 1).unwrap();
    assert!(refusal(&mut solver.clone(), &graph).contains("4 weights called \"weight\", but 5 edges"));
}

#[test]
fn a_stage_that_counts_is_not_handed_weights() {
    let (graph, mut solver) = triangle();
    let stage = Stage::from_fn(StageKind::Exact, |_, _| -> cyclepack::Result<Verdict> { panic!("it was called") });
    let solution = solver.register_stage("counter", stage).unwrap().solve(&graph).unwrap();
    assert_eq!((solution.outcome(), solution.skipped_stages().len()), (Outcome::Optimal, 1));
}
