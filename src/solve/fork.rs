//! The edge to split a piece of a [`Division`](super::Division) on. Of the edges that the LP uses in part, it is the one whose
//! two [cases](super::branch) take most off the LP in a trial of some pivots.

use super::branch::Branch;
use super::options::Options;
use super::reduction::{model_of, refuse_endless};
use crate::bound::master::{Master, WHOLE};
use crate::bound::relaxation::{CLOSE_ENOUGH, Relaxation};
use crate::cycles::routes::Router;
use crate::error::{Error, Result};
use crate::exact::branch_price::pairs::{larger_part, score};
use crate::graph::{CycleList, Measure, Model, Problem, Vertex};
use crate::runtime::{Budget, Interrupted, List, Table, Ticker, memory, unpaused};

/// Rounds of cuts before an edge is chosen for a caller, whose LP has none yet.
const CUT_ROUNDS: u32 = 2;
/// The edges that get a trial, and the pivots of each. A good fork saves far more than that.
const TRIALS: usize = 80;
const PIVOTS: usize = 30;

/// An edge that splits a graph into two cases: one without it, and one for the packings that use it. The
/// best packing of the graph is the better of theirs. Any edge that has such cases gives the right answer, and
/// [`Solver::choose_fork`](crate::Solver::choose_fork) finds one whose cases are both much easier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fork {
    /// The two ends of the edge, an arc's tail first.
    pub edge: [Vertex; 2],
    /// The part of the work, from 0 to 1, that the case without the edge is expected to take.
    pub share: f64,
}

/// At a limit, or if the LP is below what is asked, it is any edge that has two cases.
pub(super) fn choose(options: &Options, problem: Problem<'_>, budget: &Budget<'_>) -> Result<Fork> {
    let (edges, measures) = (problem.graph.edges(), Measure::ranked(problem.graph, &options.objectives)?);
    let has_loop = edges.iter().any(|[u, v]| u == v);
    if edges.is_empty() || has_loop && Measure::only_count(&measures) {
        return Err(Error::InvalidArgument("a fork needs a graph with an edge and no loop, as a piece is".into()));
    }
    let Some(&edge) = edges.iter().find(|&&ends| Branch::is_possible(problem, &measures, ends)) else {
        return Err(Error::InvalidArgument("this graph cannot be split: each of its edges has a shared end".into()));
    };
    let (mut fork, goal) = (Fork { edge, share: 0.5 }, options.cutoff.map(|cutoff| measures[0].signed(cutoff)));
    // The LP of a count takes no loop.
    let first = if measures[0].is_count() && has_loop { return Ok(fork) } else { &measures[..1] };
    let ending = memory::guard(|| {
        refuse_endless(problem, &measures, "a fork", budget)?;
        let (model, goal) = (model_of(problem, first, budget)?, goal.or(options.target.map(i64::from)));
        let ticker = &mut budget.ticker();
        if let Some(mut master) = solved_lp(&model, goal, options.settings.seed, ticker)? {
            let gap = goal.map_or(master.grain(), |goal| master.objective() - master.counted(goal));
            Trials::of(problem, &model, &master, ticker)?.run(&mut fork, &measures, (&mut master, gap), ticker)?;
        }
        Ok(())
    });
    match ending {
        Ok(Err(error @ (Error::InvalidArgument(_) | Error::TooLarge(_)))) => Err(error),
        _ => Ok(fork),
    }
}

/// `None` if it is below `goal`, or has no rows.
fn solved_lp(
    model: &Model,
    goal: Option<i64>,
    seed: u64,
    ticker: &mut Ticker<'_>,
) -> Result<Option<Master>, Interrupted> {
    let graph = &model.network;
    if graph.vertex_count() == 0 {
        return Ok(None);
    }
    let mut relaxation = Relaxation::new(graph, seed);
    for round in 0..=CUT_ROUNDS {
        if round > 0 {
            relaxation.cut(graph, 0, ticker)?;
        }
        unpaused(relaxation.converge(graph, goal.unwrap_or(0), goal.map_or(0.0, |_| CLOSE_ENOUGH), ticker))?;
        if goal.is_some_and(|goal| relaxation.bound() < goal) {
            return Ok(None);
        }
    }
    Ok(Some(relaxation.master))
}

/// The columns of a solved LP, as routes of the input.
struct Trials<'a> {
    problem: Problem<'a>,
    routes: CycleList,
}

impl<'a> Trials<'a> {
    fn of(problem: Problem<'a>, model: &Model, master: &Master, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let (graph, mut routes) = (&model.network, CycleList::new());
        let mut router = graph.values().is_none().then(|| Router::new(graph));
        for column in master.columns().columns() {
            let nodes = router.as_mut().map(|router| router.route(graph, column.route, ticker)).transpose()?;
            routes.push_iter(model.cycle(nodes.flatten().unwrap_or(column.route)));
        }
        Ok(Self { problem, routes })
    }

    /// The ends of each edge of a route. Without directions the smaller is first.
    fn steps(&self, route: &'a [Vertex]) -> impl Iterator<Item = [Vertex; 2]> + use<'a> {
        let (graph, is_directed) = (self.problem.graph, self.problem.graph.is_directed());
        let closing = route.first().filter(|&&first| !graph.is_source(first));
        let steps = route.iter().zip(route.iter().skip(1).chain(closing));
        steps.map(move |(&u, &v)| if is_directed { [u, v] } else { [u.min(v), u.max(v)] })
    }

    /// The edges that the LP uses in part, those nearest to a half first.
    fn candidates(&'a self, master: &Master) -> List<[Vertex; 2]> {
        let mut flows: Table<[Vertex; 2], f64> = Table::new();
        for (route, &amount) in self.routes.iter().zip(master.values()).filter(|&(_, &amount)| amount > WHOLE) {
            self.steps(route).for_each(|ends| *flows.entry(ends).or_default() += amount);
        }
        let mut ranked: List<_> = flows.iter().map(|(&ends, flow)| ((flow - 0.5).abs(), ends)).collect();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        ranked.iter().filter(|own| own.0 < 0.5 - WHOLE).map(|own| own.1).collect()
    }

    /// Leaves the best edge so far in `fork`. A case is closed if the LP falls by `gap`.
    fn run(
        &'a self,
        fork: &mut Fork,
        measures: &[Measure<'_>],
        (master, gap): (&mut Master, f64),
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let (candidates, mut best) = (self.candidates(master), 0.0);
        for &edge in candidates.iter().filter(|&&ends| Branch::is_possible(self.problem, measures, ends)).take(TRIALS) {
            // Each case rules out some columns: those with the edge, or those that take an end without it.
            let mut barred = [List::new(), List::new()];
            for (route, column) in self.routes.iter().zip(0..) {
                if self.steps(route).any(|ends| ends == edge) {
                    barred[0].push(column);
                } else if edge.iter().any(|end| route.contains(end) && !self.problem.shares(*end)) {
                    barred[1].push(column);
                }
            }
            ticker.tick(self.routes.vertices().len())?;
            let mut falls = [0.0; 2];
            for (fall, columns) in falls.iter_mut().zip(&barred) {
                *fall = master.probe(columns, PIVOTS, gap.max(WHOLE), ticker)?.min(gap);
            }
            if score(falls) > best {
                let share = if falls[0] < falls[1] { larger_part(falls) } else { 1.0 - larger_part(falls) };
                (*fork, best) = (Fork { edge, share }, score(falls));
            }
        }
        Ok(())
    }
}
