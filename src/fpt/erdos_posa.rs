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

    /// `hubs` vertices, each joined to all of `rim` more. Those have so many leaves that their degree is the higher, so
    /// that choosing by degree gives a minimal feedback set of `rim - 1` vertices.
    fn hubs_behind_decoys(hubs: u32, rim: u32) -> Sample {
        let Sample { n, mut edges } = generate::complete_bipartite(hubs, rim);
        edges.extend((0..rim * rim).map(|leaf| (hubs + leaf % rim, n + leaf)));
        Sample { n: n + rim * rim, edges }
    }

    /// A cubic multigraph with 4k(log k + log log k + 4) vertices has k disjoint cycles. So in a graph without them, H
    /// has fewer vertices of degree 3, and the set has those and fewer than k more. That is far below c·k·log k.
    #[test]
    fn without_k_cycles_the_set_is_as_small_as_the_subgraph_makes_it() {
        let mut rng = fastrand::Rng::with_seed(8);
        for hubs in 2..=7 {
            // Each cycle needs two hubs in the first graph, and in the second one hub or the whole rim.
            for (sample, k) in [(hubs_behind_decoys(hubs, 150), hubs / 2 + 1), (generate::wheel(1000, hubs), hubs + 1)]
            {
                let mut names: Vec<_> = (0..sample.n).collect();
                rng.shuffle(&mut names);
                let edges = sample.edges.iter().map(|&(u, v)| (names[u as usize], names[v as usize])).collect();
                let set = checked(&Sample { n: sample.n, edges }, k, PAPER).feedback_set.unwrap();
                let log = libm::log2(k.into());
                let bound = f64::from(k) * (4.0 * (log + libm::log2(log) + 4.0) + 1.0);
                assert!((set.len() as f64) < bound, "{} vertices for k = {k}", set.len());
            }
        }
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
