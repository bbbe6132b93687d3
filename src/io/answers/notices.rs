//! What a user should hear about a problem, since it may not be the one that they meant.

use crate::graph::{Constraints, Disjoint, Measure, Objective};
use crate::io::{Format, NamedGraph};

/// A sentence on each thing that is surprising in solving `named` under `constraints`, for the `objectives` or else its own.
/// They name the command's options.
pub fn problem_notices(named: &NamedGraph, constraints: Constraints, objectives: &[Objective]) -> Vec<String> {
    let (graph, mut notices) = (named.graph(), Vec::new());
    let objectives = if objectives.is_empty() { graph.objectives() } else { objectives };
    if named.is_kidney_pool() && constraints.max_length.is_none() {
        notices.push(
            "this is a kidney pool, but its cycles may have any length (--max-length sets a cap, usually 2 or 3)"
                .into(),
        );
    }
    if (named.is_kidney_pool() || named.format() == Some(Format::Wants)) && constraints.disjoint == Disjoint::Edges {
        notices.push("with --disjoint edges one party may give and receive many times, so the answer is no plan for this exchange".into());
    }
    if !graph.has_sources() && constraints.max_chain.is_some_and(|cap| cap > 0) {
        notices.push("--max-chain has no effect, since no vertex is a source of chains (--sources names them)".into());
    }
    if graph.has_sources() && constraints.chain_cap() > 0 && objectives.iter().all(|own| own.name() == "cycles") {
        notices
            .push("only cycles are counted; chains count only for edges or weights (--maximize changes that)".into());
    }
    // Reading has told of the weights that it rounded.
    if !objectives.is_empty() && named.format().is_none() {
        let reached =
            Measure::ranked(graph, objectives).unwrap_or_default().into_iter().map(|own| own.reached(0, None));
        notices.extend(reached.filter(|own| own.is_rounded).map(|own| {
            let (name, decimals) = (own.objective.name(), own.value.decimals());
            format!("the weights {name:?} have too many digits to be exact, and were rounded to {decimals} decimals")
        }));
    }
    notices
}
