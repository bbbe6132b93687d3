//! A problem of the oracle as the public API takes it.

use std::num::NonZero;

use cyclepack::{Disjoint, Graph, Solver};

use crate::support::variants::Variant;

pub fn pose(variant: &Variant) -> (Graph, Solver) {
    let mut graph = Graph::from_edges(variant.sample.n, variant.sample.edges.iter().copied()).unwrap();
    graph.set_directed(variant.directed);
    variant.shared.iter().for_each(|&v| graph.set_shared(v, true).unwrap());
    let mut solver = Solver::new();
    solver.set_max_length(variant.cap.and_then(NonZero::new));
    solver.set_disjoint(if variant.by_edges { Disjoint::Edges } else { Disjoint::Vertices });
    (graph, solver)
}
