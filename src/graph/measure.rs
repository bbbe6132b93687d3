//! An objective on one graph.

use super::objective::MOST_OBJECTIVES;
use super::{Decimal, EdgeId, Graph, Objective, ObjectiveValue, Weights};
use crate::error::{Error, Result};

/// An objective with its weights looked up. Its values are whole, and more is better.
#[derive(Clone, Copy)]
pub(crate) struct Measure<'a> {
    name: &'a str,
    sign: i64,
    weights: Option<&'a Weights>,
}

impl<'a> Measure<'a> {
    pub(crate) const CYCLES: Self = Self { name: "cycles", sign: 1, weights: None };

    /// Those of `objectives`, or else of the graph's own, or else the number of cycles.
    pub(crate) fn ranked(graph: &'a Graph, objectives: &'a [Objective]) -> Result<Vec<Self>> {
        match if objectives.is_empty() { graph.objectives() } else { objectives } {
            [] => Ok(vec![Self::CYCLES]),
            all if all.len() <= MOST_OBJECTIVES => all.iter().map(|objective| Self::of(graph, objective)).collect(),
            _ => Err(Error::InvalidArgument(format!("there may be at most {MOST_OBJECTIVES} objectives"))),
        }
    }

    fn of(graph: &'a Graph, objective: &'a Objective) -> Result<Self> {
        let weights = objective.column().map(|name| column(graph, name)).transpose()?;
        Ok(Self { name: objective.name(), sign: if objective.is_minimized() { -1 } else { 1 }, weights })
    }

    /// Whether it asks for the most cycles.
    pub(crate) fn is_count(self) -> bool {
        self.of_cycle() > 0
    }

    /// What a cycle earns beside its edges. A chain does not.
    pub(crate) fn of_cycle(self) -> i64 {
        if self.name == "cycles" { self.sign } else { 0 }
    }

    #[inline]
    pub(crate) fn of_edge(self, edge: EdgeId) -> i64 {
        self.sign
            * self.weights.map_or_else(|| i64::from(self.name == "edges"), |weights| weights.units()[edge as usize])
    }

    /// The value of so many `cycles`, which have these `edges` together with the chains.
    pub(crate) fn total(self, cycles: usize, edges: &[EdgeId]) -> Result<i64> {
        let sum =
            edges.iter().try_fold(self.of_cycle() * cycles as i64, |sum, &edge| sum.checked_add(self.of_edge(edge)));
        sum.filter(|&sum| sum > i64::MIN).ok_or_else(|| self.too_large())
    }

    pub(crate) fn too_large(self) -> Error {
        Error::TooLarge(format!("the weights {:?} are too large for edges that many cycles may share", self.name))
    }

    /// `value` as the caller knows it.
    pub(crate) fn shown(self, value: i64) -> Decimal {
        Decimal::new(self.sign * value, self.weights.map_or(0, Weights::decimals))
    }

    pub(crate) fn reached(self, value: i64, bound: Option<i64>) -> ObjectiveValue {
        ObjectiveValue {
            objective: if self.sign < 0 { Objective::minimize(self.name) } else { Objective::maximize(self.name) },
            value: self.shown(value),
            bound: bound.map(|bound| self.shown(bound)),
            is_rounded: self.weights.is_some_and(Weights::is_rounded),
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
