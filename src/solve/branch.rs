//! The two cases of an edge, each a problem that any solver can take. The best packing is the better of theirs.
//!
//! The first case lacks the edge. The second has every packing that uses the edge, and no packing that is worth more there
//! than it is in the graph. How that is done depends on the problem.

use crate::error::Result;
use crate::graph::{CompactGraph, EdgeId, Graph, MOST_UNITS, Measure, Objective, Packing, Problem, Vertex, Weights};
use crate::runtime::List;

#[derive(Clone, Copy)]
pub(super) enum Branch {
    Without(EdgeId),
    /// With directions: no other arc leaves its tail or enters its head, unless that end is shared.
    Only(EdgeId),
    /// Where undirected cycles are counted: its second end is merged into the first. Under a cap, each other edge of the
    /// first end gets one longer, which makes up for it on a cycle through both.
    Contracted(EdgeId),
    /// With values: it earns a bonus in the objective of `rank`, which is then taken off the whole case.
    Rewarded {
        edge: EdgeId,
        rank: usize,
        bonus: i64,
    },
}

/// How the second case of an edge is made.
#[derive(Clone, Copy)]
enum Way {
    Only,
    Contracted,
    Rewarded(usize),
}

fn way(problem: Problem<'_>, measures: &[Measure<'_>], [u, v]: [Vertex; 2]) -> Option<Way> {
    let shared = [u, v].iter().filter(|&&end| problem.shares(end)).count();
    match shared {
        0 | 1 if problem.graph.is_directed() && u != v => Some(Way::Only),
        0 if Measure::only_count(measures) && u != v => Some(Way::Contracted),
        2 if !problem.is_by_edges() => None,
        _ => measures.iter().position(|measure| measure.of_cycle() == 0).map(Way::Rewarded),
    }
}

impl Branch {
    /// Whether an edge with these `ends` has a second case.
    pub(super) fn is_possible(problem: Problem<'_>, measures: &[Measure<'_>], ends: [Vertex; 2]) -> bool {
        way(problem, measures, ends).is_some()
    }

    /// The two cases of `edge`, if it has them.
    pub(super) fn pair(problem: Problem<'_>, measures: &[Measure<'_>], edge: EdgeId) -> Option<[Self; 2]> {
        let second = match way(problem, measures, problem.graph.edges()[edge as usize])? {
            Way::Only => Self::Only(edge),
            Way::Contracted => Self::Contracted(edge),
            Way::Rewarded(rank) => {
                // Any bonus gives the right answer. One of about a route makes the LP take the edge.
                let count = problem.graph.edge_count();
                let total: i64 = (0..count).map(|id| measures[rank].of_edge(id).abs()).sum();
                let bonus = (1 + 3 * total / i64::from(count)).min((MOST_UNITS as i64 - total) / 4);
                Self::Rewarded { edge, rank, bonus }
            }
        };
        Some([Self::Without(edge), second])
    }

    /// The graph of this case, which keeps the constraints.
    pub(super) fn apply(self, problem: Problem<'_>) -> Result<Graph> {
        let (graph, edges) = (problem.graph, problem.graph.edges());
        match self {
            Self::Without(edge) => Ok(graph.with_edges(|id| id != edge as usize, true)),
            Self::Only(edge) => {
                let ends = edges[edge as usize];
                let is_rival = |id: usize| (0..2).any(|end| edges[id][end] == ends[end] && !problem.shares(ends[end]));
                Ok(graph.with_edges(|id| id == edge as usize || !is_rival(id), true))
            }
            Self::Contracted(edge) => contracted(problem, edge),
            Self::Rewarded { edge, rank, bonus } => rewarded(graph, edge, rank, bonus),
        }
    }

    /// The packing of `graph` for one of this case.
    pub(super) fn lift(self, graph: &Graph, packing: Packing) -> Packing {
        let Self::Contracted(edge) = self else { return packing };
        let ([u, v], count) = (graph.edges()[edge as usize], graph.vertex_count());
        let (compact, mut lifted) = (CompactGraph::from_edges(count as usize, graph.edges()), Packing::new());
        for cycle in packing.iter() {
            let cycle: List<Vertex> = cycle.iter().copied().filter(|&w| w < count).collect();
            let Some(place) = cycle.iter().position(|&w| w == u) else {
                lifted.push(&cycle);
                continue;
            };
            let spliced = |middle: &[Vertex]| {
                [&cycle[..place], middle, &cycle[place + 1..]].into_iter().flatten().copied().collect::<List<_>>()
            };
            let middles: [&[Vertex]; 4] = [&[u], &[v], &[u, v], &[v, u]];
            let way = middles.into_iter().map(spliced).find(|way| compact.is_cycle(way));
            lifted.push(&way.expect("each edge of the merged vertex belongs to one end"));
        }
        lifted
    }
}

fn contracted(problem: Problem<'_>, edge: EdgeId) -> Result<Graph> {
    let (graph, [u, v]) = (problem.graph, problem.graph.edges()[edge as usize]);
    let mut case = graph.with_edges(|_| false, true);
    for (&ends, _) in graph.edges().iter().zip(0..).filter(|&(_, id)| id != edge) {
        let [mut first, second] = ends.map(|end| if end == v { u } else { end });
        if ends.contains(&u) && problem.constraints.max_length.is_some() {
            let middle = case.add_vertices(1)?;
            case.add_edge(std::mem::replace(&mut first, middle), middle)?;
        }
        case.add_edge(first, second)?;
    }
    Ok(case)
}

fn rewarded(graph: &Graph, edge: EdgeId, rank: usize, bonus: i64) -> Result<Graph> {
    let (measure, mut objectives) = (Measure::ranked(graph, &[])?[rank], graph.objectives().to_vec());
    // Another objective may need the column as it is.
    let mut name = format!("{}+", objectives[rank].name());
    while graph.weights().iter().any(|weights| weights.name() == name) {
        name.push('+');
    }
    let earned = |id| measure.signed(measure.of_edge(id) + if id == edge { bonus } else { 0 });
    let (units, mut case): (List<i64>, _) = ((0..graph.edge_count()).map(earned).collect(), graph.try_clone()?);
    case.set_weights(Weights::from_units(&name, &units, measure.shown(0).decimals())?)?;
    objectives[rank] =
        if objectives[rank].is_minimized() { Objective::minimize(&name) } else { Objective::maximize(&name) };
    case.set_objectives(objectives);
    Ok(case)
}
