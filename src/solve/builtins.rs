//! The table of built-in stages.

use std::sync::LazyLock;

use super::stages;
use crate::graph::Variants;
use crate::stage::{Entry, Stage, StageKind, Verdict};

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
                Stage::from_fn(StageKind::Heuristic, stages::local_search).handling(Variants::ALL).on_kernel(),
            ),
            // Bounds.
            Entry::builtin(
                "lp",
                "counting, then the cycle LP by simplex or a first-order method",
                Stage::from_fn(StageKind::Bound, stages::lp).handling(Variants::ALL).on_kernel(),
            ),
            // Exact solvers.
            Entry::builtin(
                "auto",
                "shares the work among all search methods, by what each achieves",
                Stage::from_fn(StageKind::Exact, stages::auto).handling(Variants::ALL).on_kernel(),
            ),
            Entry::builtin(
                "bitset",
                "branching on chordless cycles, for up to 64 vertices",
                Stage::from_fn(StageKind::Exact, stages::bitset),
            ),
            Entry::builtin(
                "branch-price",
                "branch, cut and price on the cycle LP",
                Stage::from_fn(StageKind::Exact, stages::branch_price).handling(Variants::ALL).on_kernel(),
            ),
            Entry::builtin(
                "no-heuristics",
                "the complete searches without the heuristics, for a packing that is unlikely to exist",
                Stage::from_fn(StageKind::Exact, stages::no_heuristics).handling(Variants::ALL).on_kernel(),
            ),
            // Exact solvers of the parameterized strategies.
            Entry::builtin(
                "treewidth",
                "dynamic programming over a tree decomposition",
                Stage::from_fn(StageKind::Exact, stages::treewidth),
            ),
            Entry::builtin(
                "inclusion-exclusion",
                "counts closed walks over vertex subsets, in polynomial space",
                Stage::exact(crate::exact::inclusion_exclusion::InclusionExclusion),
            ),
            // Scores.
            Entry::builtin(
                "sum",
                "a cycle or chain is worth the sum over its edges",
                Stage::from_fn(StageKind::Score, |_, _| Ok(Verdict::Done)),
            ),
        ]
    });
    &ENTRIES
}
