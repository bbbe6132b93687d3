//! The cycle LP of a solve, in the caller's vertices and units.

use super::options::Options;
use super::{Solution, Strategy};
use crate::bound::fractional::{Relaxed, relax};
use crate::graph::{CycleList, EdgeId, Fractional, Graph, Measure, Model, Problem, Vertex};
use crate::runtime::{Budget, Interrupted, List, memory};

/// The part of the time limit that it may take if a search follows, and if not.
const TIME_SHARES: [f64; 2] = [0.5, 0.8];

/// That of a problem which has a bound, in the objective of `measure`.
pub(super) fn of_graph(
    options: &Options,
    problem: Problem<'_>,
    measure: Measure<'_>,
    budget: &Budget<'_>,
) -> Box<Fractional> {
    let model = |budget: &Budget<'_>| match measure.is_count() {
        true => Model::of(problem, budget),
        false => Model::valued(problem, &[measure], budget),
    };
    let add = |fractional: &mut Fractional, model: &Model, nodes: &[Vertex]| {
        fractional.vertices.push_iter(model.cycle(nodes));
        fractional.edges.push_iter(model.edges(nodes));
    };
    let trivial = measure.most(problem).map_or(f64::INFINITY, |bound| bound as f64);
    of_model(options, (problem, measure, trivial), model, add, budget)
}

/// That of any `model`, whose routes `add` turns into the input's. `trivial` is a bound for when a limit leaves no other.
pub(super) fn of_model(
    options: &Options,
    (problem, measure, trivial): (Problem<'_>, Measure<'_>, f64),
    model: impl FnOnce(&Budget<'_>) -> Result<Model, Interrupted>,
    add: impl Fn(&mut Fractional, &Model, &[Vertex]),
    budget: &Budget<'_>,
) -> Box<Fractional> {
    let search = budget.share(TIME_SHARES[usize::from(options.strategy == Strategy::Quick)]);
    let in_units = |value: f64| value / libm::exp10(measure.shown(0).decimals().into());
    // Adding 0 keeps a zero from turning negative.
    let shown = |value: f64| in_units(value) * measure.signed(1) as f64 + 0.0;
    let solve = || {
        let model = model(&search)?;
        let Relaxed { value, bound, is_solved, routes, amounts, prices } =
            relax(&model.network, options.settings.seed, &search, &budget.without_work_limit())?;
        let (value, bound) = (shown(value), shown(bound.max(value)));
        let mut fractional = Fractional { value, bound, is_solved, amounts, ..Fractional::default() };
        routes.iter().for_each(|nodes| add(&mut fractional, &model, nodes));
        let graph = problem.graph;
        fractional
            .prices
            .resize(if problem.is_by_edges() { graph.edge_count() } else { graph.vertex_count() } as usize, 0.0);
        for (&price, node) in prices.iter().zip(0..) {
            fractional.prices[model.element(node) as usize] = in_units(price);
        }
        Ok::<_, Interrupted>(fractional)
    };
    let found = memory::guard(solve).ok().and_then(Result::ok);
    Box::new(found.unwrap_or_else(|| Fractional { bound: shown(trivial), ..Fractional::default() }))
}

/// If a limit or rounding has left the fractional packing of `solution` worse than its whole one, that takes its place.
pub(super) fn raise_to_packing(solution: &mut Solution, problem: Problem<'_>) {
    let Some(mut fractional) = solution.fractional.take() else { return };
    let first = &solution.objectives()[0];
    let (value, has_edges) = (first.value.to_f64(), first.is_scored || problem.is_by_edges());
    let better = if first.objective.is_minimized() { f64::min } else { f64::max };
    if better(value, fractional.value) != fractional.value {
        let (mut vertices, mut edges) = (CycleList::new(), CycleList::new());
        let cycles = solution.cycles().map(|cycle| (cycle.vertices, cycle.edges));
        for (own, ids) in cycles.chain(solution.chains().map(|chain| (chain.vertices, chain.edges))) {
            vertices.push(own);
            edges.push(if has_edges { ids } else { &[] });
        }
        let amounts = list![1.0; vertices.len()];
        *fractional =
            Fractional { value, bound: better(value, fractional.bound), vertices, edges, amounts, ..*fractional };
    }
    solution.fractional = Some(fractional);
}

/// Turns the edges and their prices into those of `graph`, if they are those of it [without sources](Graph::without_sources).
pub(super) fn restore_edges(fractional: &mut Fractional, graph: &Graph) {
    let is_kept = |&id: &EdgeId| !graph.edges()[id as usize].iter().any(|&v| graph.is_source(v));
    let (ids, mut edges): (List<_>, _) = ((0..graph.edge_count()).filter(is_kept).collect(), CycleList::new());
    fractional.edges.iter().for_each(|own| edges.push_iter(own.iter().map(|&id| ids[id as usize])));
    let mut prices =
        list![0.0; if fractional.is_solved || !fractional.prices.is_empty() { graph.edges().len() } else { 0 }];
    ids.iter().zip(&fractional.prices).for_each(|(&id, &price)| prices[id as usize] = price);
    (fractional.edges, fractional.prices) = (edges, prices);
}
