//! The problem that a certificate is for, but for the edges of its graph and their weights.

use std::fmt;

use crate::graph::{Constraints, Decimal, Disjoint, Measure, Objective, Problem, Vertex};
use crate::runtime::List;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) is_directed: bool,
    /// It has a `max_chain` only if chains count and have a cap.
    pub(crate) constraints: Constraints,
    /// Ascending. There are none where cycles share no edge.
    pub(crate) shared: List<Vertex>,
    /// Ascending.
    pub(crate) sources: List<Vertex>,
    /// Each with the decimals of its values. There are none where only cycles count.
    pub(crate) objectives: Vec<(Objective, u32)>,
}

impl Claim {
    pub(crate) fn of(problem: Problem<'_>, measures: &[Measure<'_>]) -> Self {
        let Problem { graph, constraints } = problem;
        let measures = if Measure::only_count(measures) { &[] } else { measures };
        let has_chains = graph.has_sources() && !measures.is_empty();
        Self {
            is_directed: graph.is_directed(),
            constraints: constraints
                .with_max_chain(Some(constraints.chain_cap()).filter(|&cap| has_chains && cap < u32::MAX)),
            shared: graph.shared_vertices().filter(|_| !problem.is_by_edges()).collect(),
            sources: graph.sources().collect(),
            objectives: measures.iter().map(|measure| (measure.objective(), measure.shown(0).decimals())).collect(),
        }
    }

    pub(crate) fn is_by_edges(&self) -> bool {
        self.constraints.disjoint == Disjoint::Edges
    }

    /// The `bounds` of its first objectives, each in its own sign and units.
    pub(super) fn shown(&self, bounds: &[i64]) -> Vec<Decimal> {
        let shown = |(rank, &bound): (usize, &i64)| match self.objectives.get(rank) {
            Some((objective, decimals)) if objective.is_minimized() => Decimal::new(bound.saturating_neg(), *decimals),
            Some(&(_, decimals)) => Decimal::new(bound, decimals),
            None => Decimal::new(bound, 0),
        };
        bounds.iter().enumerate().map(shown).collect()
    }

    /// Why a certificate with this claim is none for the problem that is `asked` about.
    pub(super) fn mismatch(&self, asked: &Self) -> Option<String> {
        let (own, words) = (self.to_string(), asked.to_string());
        let other = if own != words {
            &words
        } else if self.shared != asked.shared {
            "these shared vertices"
        } else if self.sources != asked.sources {
            "these sources"
        } else {
            "weights with these decimals"
        };
        (self != asked).then(|| format!("the certificate is for {own}, and not for {other}"))
    }
}

/// As in "edge-disjoint directed cycles of at most 3 vertices".
impl fmt::Display for Claim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.objectives.is_empty() {
            let names: Vec<_> = self.objectives.iter().map(|(objective, _)| objective.to_string()).collect();
            write!(formatter, "the most {:?} in ", names.join(","))?;
        }
        let element = if self.is_by_edges() { "edge" } else { "vertex" };
        write!(formatter, "{element}-disjoint {}directed cycles", if self.is_directed { "" } else { "un" })?;
        self.constraints.max_length.map_or(Ok(()), |cap| write!(formatter, " of at most {cap} vertices"))?;
        self.constraints.max_chain.map_or(Ok(()), |cap| write!(formatter, " and chains of at most {cap} edges"))?;
        for (count, one, many) in
            [(self.shared.len(), "shared vertex", "shared vertices"), (self.sources.len(), "source", "sources")]
        {
            if count > 0 {
                write!(formatter, " with {count} {}", if count == 1 { one } else { many })?;
            }
        }
        Ok(())
    }
}
