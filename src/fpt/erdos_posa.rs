//! The Erdős-Pósa theorem as an algorithm: k disjoint cycles, or a feedback vertex set of at most
//! c·k·log k vertices, in linear time for fixed k.

use super::cubic;
use super::subcubic::Subcubic;
use crate::bound::feedback_set::without_needless;
use crate::error::Result;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List};
use crate::stage::{FeedbackSetStage, Report, Task, Verdict};

/// The theorem's bound c·k·log k on the feedback set of a graph without `k` disjoint cycles.
pub(super) fn feedback_set_bound(k: u32, c: f64) -> f64 {
    c * f64::from(k) * libm::log2(k.max(1).into())
}

pub(super) struct Dichotomy {
    pub(super) cycles: Packing,
    /// `None` if there are enough cycles.
    pub(super) feedback_set: Option<List<Vertex>>,
    /// Whether the cycles are those of the cubic branch.
    pub(super) from_cubic_graph: bool,
}

/// Finds `k` cycles, or else fewer and a minimal feedback set. With `c` too small for the theorem,
/// the set may exceed its bound.
pub(super) fn dichotomy(graph: &CompactGraph, k: u32, c: f64, budget: &Budget<'_>) -> Result<Dichotomy, Interrupted> {
    let ticker = &mut budget.ticker();
    let is_large = |cycles: usize, branches: usize| (cycles + branches) as f64 > feedback_set_bound(k, c);
    // Only the feedback set needs H to be maximal.
    let mut subgraph =
        Subcubic::grow(graph, |cycles, branches| cycles >= k as usize || is_large(cycles, branches), ticker)?;
    if subgraph.cycles.len() < k as usize && is_large(subgraph.cycles.len(), subgraph.branch_vertices().count()) {
        let cycles = cubic::pack(subgraph, k, feedback_set_bound(k, c - 1.0) as usize + 2, budget)?;
        if cycles.len() == k as usize {
            return Ok(Dichotomy { cycles, feedback_set: None, from_cubic_graph: true });
        }
        subgraph = Subcubic::maximal(graph, ticker)?;
    }
    let (mut cycles, from_cubic_graph) = (std::mem::take(&mut subgraph.cycles), false);
    if cycles.len() >= k as usize {
        cycles.truncate(k as usize);
        return Ok(Dichotomy { cycles, feedback_set: None, from_cubic_graph });
    }
    let mut set: List<Vertex> = subgraph.branch_vertices().chain(cycles.iter().map(|cycle| cycle[0])).collect();
    // The vertices of least degree are the first to be offered back to the forest.
    set.sort_unstable_by_key(|&v| std::cmp::Reverse(graph.degree(v)));
    Ok(Dichotomy { cycles, feedback_set: Some(without_needless(graph, &set, ticker)?), from_cubic_graph })
}

/// A feedback set of O(ν log ν) vertices, where ν is the size of a maximum packing.
pub(crate) fn feedback_set(graph: &CompactGraph, budget: &Budget<'_>) -> Result<List<Vertex>, Interrupted> {
    Ok(dichotomy(graph, u32::MAX, 1.0, budget)?.feedback_set.expect("no graph has that many cycles"))
}

/// The `erdos-posa` stage.
pub(crate) struct ErdosPosa;

impl FeedbackSetStage for ErdosPosa {
    fn find_feedback_set(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        let k = task.target().unwrap_or(u32::MAX);
        let found = dichotomy(task.graph, k, task.settings.erdos_posa_constant, &task.budget)?;
        if found.from_cubic_graph {
            task.pipeline.count("cubic_branches", 1);
        }
        (report.cycles, report.feedback_set) = (found.cycles, found.feedback_set.unwrap_or_default());
        Ok(Verdict::Done)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fpt::notation::parse;
    use crate::stage::{Settings, check};
    use crate::testing::{Sample, brute_force, compact, generate};

    const PAPER: f64 = Settings::DEFAULT.erdos_posa_constant;

    fn checked(sample: &Sample, k: u32, c: f64) -> Dichotomy {
        let graph = compact(sample);
        let found = dichotomy(&graph, k, c, &Budget::UNLIMITED).unwrap();
        brute_force::assert_packing(sample, found.cycles.iter());
        match &found.feedback_set {
            Some(set) => {
                assert_eq!(check::feedback_set(&graph, set), Ok(()), "{sample:?}");
                assert!(c < PAPER || set.len() as f64 <= feedback_set_bound(k, c));
            }
            None => assert_eq!(found.cycles.len(), k as usize),
        }
        found
    }

    #[test]
    fn there_are_k_cycles_or_the_set_leaves_a_forest() {
        let mut reached = [0; 3];
        for sample in generate::multigraphs(7, 1000, 24) {
            for (k, c) in [(0, PAPER), (1, PAPER), (2, PAPER), (2, 1.0), (3, 0.1), (3, 3.0), (4, 2.0)] {
                let found = checked(&sample, k, c);
                reached[if found.feedback_set.is_some() { 0 } else { 1 + usize::from(found.from_cubic_graph) }] += 1;
            }
        }
        assert!(reached.iter().all(|&count| count > 200), "{reached:?}");
    }

    #[test]
    fn plain_cycles_loops_and_double_edges_outside_the_subgraph_are_met() {
        for text in ["00", "01 02 12", "01x2 02 12 22", "01x2 02 12 23x2"] {
            assert!(checked(&parse(text), 3, PAPER).feedback_set.is_some());
        }
    }

    #[test]
    fn a_constant_too_small_for_the_theorem_gives_the_set() {
        assert_eq!(checked(&generate::complete(4), 2, 1.0).feedback_set.map(|set| set.len()), Some(2));
    }

    #[test]
    fn a_large_cubic_graph_takes_the_cubic_branch_at_the_papers_constant() {
        let found = checked(&generate::petersen(2500, 7), 2, PAPER);
        assert!(found.from_cubic_graph && found.feedback_set.is_none());
    }
}
