//! Checks on what a stage returns. Each error is the end of a sentence that starts with its name.

use crate::cycles::dual::Dual;
use crate::cycles::oracle::pricing;
use crate::graph::{CompactGraph, Network, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List, unpaused};

pub(crate) fn in_range(graph: &Network, vertices: &[Vertex]) -> Result<(), String> {
    let count = graph.node_count();
    match vertices.iter().find(|&&v| v as usize >= count) {
        Some(v) => Err(format!("reported vertex {v}, which is out of range: the graph has {count} vertices")),
        None => Ok(()),
    }
}

/// That `packing` consists of disjoint cycles of `graph`.
pub(crate) fn packing(graph: &CompactGraph, packing: &Packing) -> Result<(), String> {
    if packing.is_empty() {
        return Ok(());
    }
    in_range(graph, packing.vertices())?;
    let mut used = list![false; graph.vertex_count()];
    for (number, cycle) in (1..).zip(packing.iter()) {
        if cycle.is_empty() {
            return Err(format!("reported an empty cycle (number {number})"));
        }
        let needed = if cycle.len() == 2 { 2 } else { 1 };
        for (&u, &v) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            if std::mem::replace(&mut used[u as usize], true) {
                return Err(format!("reported cycles that overlap: vertex {u} is used twice"));
            }
            if graph.multiplicity(u, v) < needed {
                let edge = if needed == 2 { "double edge" } else { "edge" };
                return Err(format!(
                    "reported something that is not a cycle (number {number}): there is no {edge} between {u} and {v}"
                ));
            }
        }
    }
    Ok(())
}

/// That no cycle of `graph` avoids `set`.
pub(crate) fn feedback_set(graph: &CompactGraph, set: &[Vertex]) -> Result<(), String> {
    in_range(graph, set)?;
    feedback_set_within(graph, set, &Budget::UNLIMITED).expect("the budget is unlimited")
}

/// That no cycle of `graph` avoids `set`, whose vertices are in range.
pub(crate) fn feedback_set_within(
    graph: &CompactGraph,
    set: &[Vertex],
    budget: &Budget<'_>,
) -> Result<Result<(), String>, Interrupted> {
    let mut removed = list![false; graph.vertex_count()];
    set.iter().for_each(|&v| removed[v as usize] = true);
    let mut parent: List<Vertex> = graph.vertices().collect();
    let mut closes_cycle = |u: Vertex, v: Vertex| {
        let [u, v] = [u, v].map(|mut w| {
            while parent[w as usize] != w {
                parent[w as usize] = parent[parent[w as usize] as usize];
                w = parent[w as usize];
            }
            w
        });
        parent[u.max(v) as usize] = u.min(v);
        u == v
    };
    let mut ticker = budget.ticker();
    for [u, v] in graph.edges() {
        ticker.tick(1)?;
        if !removed[u as usize] && !removed[v as usize] && closes_cycle(u, v) {
            return Ok(Err(format!(
                "reported a feedback set that leaves a cycle, through the edge between {u} and {v}"
            )));
        }
    }
    Ok(Ok(()))
}

/// The same for any network in which only cycles count. Only a cycle within its cap must be met, and not at a junction.
pub(super) fn feedback_set_of_network(
    graph: &Network,
    set: &[Vertex],
    budget: &Budget<'_>,
) -> Result<Result<(), String>, Interrupted> {
    if let Some(compact) = graph.as_compact() {
        return feedback_set_within(compact, set, budget);
    } else if let Some(v) = set.iter().find(|&&v| !graph.is_vertex(v)) {
        return Ok(Err(format!("reported a feedback set with the shared vertex {v}, which bounds nothing")));
    }
    let mut dual = Dual::counting(1, list![0; graph.vertex_count()], List::new());
    set.iter().for_each(|&v| dual.prices[v as usize] = 1);
    let mut pricer = pricing(graph, &dual);
    pricer.begin(graph, dual, graph.vertices().collect());
    let (free, _) = unpaused(pricer.price(graph, &mut budget.ticker()))?;
    let fault = |v| format!("reported a feedback set that leaves a cycle, through vertex {v}");
    Ok(free.vertices().first().map(fault).map_or(Ok(()), Err))
}
