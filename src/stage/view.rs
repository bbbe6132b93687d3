//! A component of the kernel, as a stage [on the kernel](super::Stage::on_kernel) sees it.

use super::Excerpt;
use crate::error::Result;
use crate::graph::{CompactGraph, Measure, Network};
use crate::runtime::{Budget, List};

pub(crate) struct View<'a> {
    pub(crate) network: &'a Network,
    pub(crate) excerpt: Excerpt,
    /// The same edges without directions.
    pub(crate) shadow: CompactGraph,
    /// What each edge earns, one objective after the other, and what a cycle earns in each.
    pub(crate) edge_values: List<i64>,
    pub(crate) cycle_values: Vec<i64>,
}

impl<'a> View<'a> {
    pub(crate) fn of(network: &'a Network, measures: &[Measure<'_>], budget: &Budget<'_>) -> Result<Self> {
        let excerpt = Excerpt::of(network, measures)?;
        let graph = &excerpt.graph;
        let shadow = CompactGraph::build(graph.vertex_count() as usize, graph.edges(), budget)?;
        let measures = if network.values().is_some() { Measure::ranked(graph, &[])? } else { Vec::new() };
        let edge_values = measures.iter().flat_map(|own| (0..graph.edge_count()).map(|id| own.of_edge(id))).collect();
        let cycle_values = measures.iter().map(|measure| measure.of_cycle()).collect();
        Ok(Self { network, excerpt, shadow, edge_values, cycle_values })
    }
}
