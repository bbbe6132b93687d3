//! An objective on one graph.

use super::objective::MOST_OBJECTIVES;
use super::{Decimal, EdgeId, Graph, MOST_UNITS, Objective, ObjectiveValue, Problem, Weights};
use crate::error::{Error, Result};

/// An objective with its weights looked up. Its values are whole, and more is better.
#[derive(Clone, Copy)]
pub(crate) struct Measure<'a> {
    name: &'a str,
    sign: i64,
    basis: Basis<'a>,
}

/// What is added up.
#[derive(Clone, Copy)]
enum Basis<'a> {
    Cycles,
    Edges,
    Weights(&'a Weights),
    /// What a score stage says, with so many decimals.
    Scores(u32),
}

impl<'a> Measure<'a> {
    pub(crate) const CYCLES: Self = Self { name: "cycles", sign: 1, basis: Basis::Cycles };

    /// Those of `objectives`, or else of the graph's own, or else the number of cycles.
    pub(crate) fn ranked(graph: &'a Graph, objectives: &'a [Objective]) -> Result<Vec<Self>> {
        match if objectives.is_empty() { graph.objectives() } else { objectives } {
            [] => Ok(vec![Self::CYCLES]),
            all if all.len() <= MOST_OBJECTIVES => all.iter().map(|objective| Self::of(graph, objective)).collect(),
            _ => Err(Error::InvalidArgument(format!("there may be at most {MOST_OBJECTIVES} objectives"))),
        }
    }

    fn of(graph: &'a Graph, objective: &'a Objective) -> Result<Self> {
        let basis = match objective.name() {
            "cycles" => Basis::Cycles,
            "edges" => Basis::Edges,
            name => Basis::Weights(column(graph, name)?),
        };
        Ok(Self { basis, ..Self::scored(objective, 0) })
    }

    /// An objective of a score stage's own. Edges and cycles earn nothing in it by themselves.
    pub(crate) fn scored(objective: &'a Objective, decimals: u32) -> Self {
        let sign = if objective.is_minimized() { -1 } else { 1 };
        Self { name: objective.name(), sign, basis: Basis::Scores(decimals) }
    }

    /// Whether it asks for the most cycles.
    pub(crate) fn is_count(self) -> bool {
        self.of_cycle() > 0
    }

    /// Whether `measures` ask for that and nothing else.
    pub(crate) fn only_count(measures: &[Self]) -> bool {
        matches!(measures, [only] if only.is_count())
    }

    /// What a cycle earns beside its edges. A chain does not.
    pub(crate) fn of_cycle(self) -> i64 {
        if matches!(self.basis, Basis::Cycles) { self.sign } else { 0 }
    }

    #[inline]
    pub(crate) fn of_edge(self, edge: EdgeId) -> i64 {
        match self.basis {
            Basis::Weights(weights) => self.sign * weights.units()[edge as usize],
            Basis::Edges => self.sign,
            Basis::Cycles | Basis::Scores(_) => 0,
        }
    }

    /// Turns a value into the caller's sign, or back.
    pub(crate) fn signed(self, value: i64) -> i64 {
        self.sign.saturating_mul(value)
    }

    /// Its column for other edges, which earn these `values`. Cycles and edges are counted without one.
    pub(crate) fn column_of(self, values: impl Iterator<Item = i64>) -> Option<Weights> {
        let Basis::Weights(weights) = self.basis else { return None };
        Some(weights.with_units(self.name, values.map(|value| self.signed(value)).collect()))
    }

    pub(crate) fn objective(self) -> Objective {
        if self.sign < 0 { Objective::minimize(self.name) } else { Objective::maximize(self.name) }
    }

    /// The value of so many `cycles`, which have these `edges` together with the chains.
    pub(crate) fn total(self, cycles: usize, edges: &[EdgeId]) -> Result<i64> {
        let sum =
            edges.iter().try_fold(self.of_cycle() * cycles as i64, |sum, &edge| sum.checked_add(self.of_edge(edge)));
        sum.filter(|&sum| sum > i64::MIN).ok_or_else(|| self.too_large())
    }

    /// What all edges that gain add up to, which bounds the LP too. Fails if sums could overflow, since many routes may
    /// share an edge.
    pub(crate) fn most(self, problem: Problem<'_>) -> Result<i64> {
        let (graph, mut bound, mut range) = (problem.graph, 0i128, 0i128);
        let routes = i128::from(problem.trivial_bound());
        for (&ends, id) in graph.edges().iter().zip(0..) {
            let is_shared = !problem.is_by_edges() && ends.iter().all(|&v| graph.is_shared(v));
            let value = i128::from(self.of_edge(id)) * if is_shared { 2 * routes } else { 1 };
            (bound, range) = (bound + value.max(0), range + value.abs());
        }
        if range >= MOST_UNITS.into() {
            return Err(self.too_large());
        }
        Ok((bound + routes * i128::from(self.of_cycle().max(0))) as i64)
    }

    fn too_large(self) -> Error {
        Error::TooLarge(format!("the weights {:?} are too large for edges that many cycles may share", self.name))
    }

    /// `value` as the caller knows it.
    pub(crate) fn shown(self, value: i64) -> Decimal {
        let decimals = match self.basis {
            Basis::Weights(weights) => weights.decimals(),
            Basis::Scores(decimals) => decimals,
            Basis::Cycles | Basis::Edges => 0,
        };
        Decimal::new(self.signed(value), decimals)
    }

    pub(crate) fn reached(self, value: i64, bound: Option<i64>) -> ObjectiveValue {
        ObjectiveValue {
            objective: self.objective(),
            value: self.shown(value),
            bound: bound.map(|bound| self.shown(bound)),
            is_rounded: matches!(self.basis, Basis::Weights(weights) if weights.is_rounded()),
            is_scored: false,
        }
    }
}

fn column<'a>(graph: &'a Graph, name: &str) -> Result<&'a Weights> {
    let all = graph.weights();
    let only = all.first().filter(|_| name == "weight" && all.len() == 1);
    let Some(weights) = all.iter().find(|weights| weights.name() == name).or(only) else {
        let names: Vec<_> = all.iter().map(|weights| format!("{:?}", weights.name())).collect();
        let known = if all.is_empty() { "none".into() } else { names.join(", ") };
        return Err(Error::InvalidArgument(format!("the graph has no weights called {name:?}; it has {known}")));
    };
    match (weights.units().len(), graph.edges().len()) {
        (own, edges) if own == edges => Ok(weights),
        (own, edges) => {
            Err(Error::InvalidArgument(format!("there are {own} weights called {name:?}, but {edges} edges")))
        }
    }
}
