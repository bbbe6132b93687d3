//! The table of built-in stages.

use std::sync::LazyLock;

use crate::stage::{Entry, Stage, StageKind};

pub(crate) fn all() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        vec![
            // Feedback vertex sets.
            Entry::builtin(
                "greedy",
                "removes vertices of high degree, reducing between steps",
                Stage::from_fn(StageKind::FeedbackSet, crate::bound::feedback_set::stage),
            ),
            // The paper's first step.
            Entry::builtin(
                "erdos-posa",
                "k cycles or a feedback set of size O(k log k), in linear time",
                Stage::feedback_set(crate::fpt::ErdosPosa),
            ),
            // Shortest cycles.
            Entry::builtin(
                "breadth-first",
                "a breadth-first search from each vertex of the feedback set",
                Stage::short_cycle(crate::fpt::BreadthFirst),
            ),
            // Heuristics.
            Entry::builtin(
                "local-search",
                "shortest cycles first, then annealing",
                Stage::from_fn(StageKind::Heuristic, crate::heuristic::stage),
            ),
            // Bounds.
            Entry::builtin(
                "lp",
                "counting, then the cycle LP by simplex or a first-order method",
                Stage::from_fn(StageKind::Bound, crate::bound::stage::stage),
            ),
            // Exact solvers.
            Entry::builtin(
                "auto",
                "picks among the other exact stages by size and width",
                Stage::from_fn(StageKind::Exact, crate::exact::choice::stage),
            ),
            Entry::builtin(
                "bitset",
                "branching on chordless cycles, for up to 64 vertices",
                Stage::from_fn(StageKind::Exact, crate::exact::bitset::stage),
            ),
            Entry::builtin(
                "branch-price",
                "branch, cut and price on the cycle LP",
                Stage::from_fn(StageKind::Exact, crate::exact::choice::branch_price_stage),
            ),
            // Exact solvers of the parameterized strategies.
            Entry::builtin(
                "treewidth",
                "dynamic programming over a tree decomposition",
                Stage::exact(crate::exact::treewidth::Treewidth),
            ),
            Entry::builtin(
                "inclusion-exclusion",
                "counts closed walks over vertex subsets, in polynomial space",
                Stage::exact(crate::exact::inclusion_exclusion::InclusionExclusion),
            ),
        ]
    });
    &ENTRIES
}
