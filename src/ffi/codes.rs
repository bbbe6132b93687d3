//! Outcomes, strategies and kinds of stage, in C and in Rust. The numbers never change.

use std::ffi::CStr;

use libc::c_char;

use super::aliases::{RawDisjoint, RawOutcome, RawStageKind, RawStrategy};
use super::boundary::value;
use crate::error::{Error, Result};
use crate::graph::{Disjoint, Variants};
use crate::stage::StageKind;
use crate::{Outcome, Strategy};

/// What a solve found. The packing and the bound hold whatever the outcome.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub enum cp_outcome {
    /// There is no result: the argument was NULL.
    #[default]
    CP_OUTCOME_NONE = 0,
    /// With no target: the count meets the bound.
    CP_OUTCOME_OPTIMAL = 1,
    /// With a target: the result has exactly that many cycles.
    CP_OUTCOME_FOUND = 2,
    /// With a target or a cutoff: the bound falls short of it.
    CP_OUTCOME_IMPOSSIBLE = 3,
    /// Time ran out first.
    CP_OUTCOME_TIME_LIMIT = 4,
    /// Memory ran out first: the solver's limit, the system's, or the room that the exact stage of
    /// the fpt or treewidth strategy has for one part of the graph.
    CP_OUTCOME_MEMORY_LIMIT = 5,
    /// The caller stopped the solve first.
    CP_OUTCOME_STOPPED = 6,
    /// Shared vertices alone make a cycle, which can be taken without end. The result has that cycle
    /// once, and the bound CP_ABSENT.
    CP_OUTCOME_UNBOUNDED = 7,
    /// The work limit was reached first, or the quick strategy has done what it does.
    CP_OUTCOME_WORK_LIMIT = 8,
    /// The count is as close to the bound as cp_solver_set_gap asks.
    CP_OUTCOME_GAP_LIMIT = 9,
}

/// Which algorithm drives the stages.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_strategy {
    /// Reduce, split, pack, bound, then search what is still open. The fastest in practice.
    CP_STRATEGY_AUTO = 0,
    /// The algorithm of Lokshtanov, Mouawad, Saurabh and Zehavi: deterministic, in polynomial
    /// space, and linear in the graph for fixed k.
    CP_STRATEGY_FPT = 1,
    /// The Erdos-Posa theorem, then dynamic programming over a tree decomposition.
    CP_STRATEGY_TREEWIDTH = 2,
    /// A good packing in next to no time, and a weak bound. It calls no stage but a score stage, starts
    /// no thread, and a solver uses the same memory for it from call to call.
    CP_STRATEGY_QUICK = 3,
}

/// What two cycles of a packing may not share.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_disjoint {
    /// No vertex, unless it is shared.
    CP_DISJOINT_VERTICES = 0,
    /// No edge. Every vertex is then as good as shared, though no cycle passes one twice.
    CP_DISJOINT_EDGES = 1,
}

/// The bits of cp_stage.flags. All but the first and the last are the variants of the problem. A stage is
/// called only if it has the flag of each that applies; see cp_task.variants and cp_result_skipped_stage.
/// An fvs stage gets a variant only on the kernel and where cycles are counted, and a short-cycle stage never.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_stage_flag {
    /// Several threads may be in the callback at once. Without it, a solver's stages take turns.
    CP_STAGE_CONCURRENT = 1,
    /// It handles directed graphs.
    CP_STAGE_DIRECTED = 2,
    /// It handles a length cap.
    CP_STAGE_MAX_LENGTH = 4,
    /// It handles shared vertices.
    CP_STAGE_SHARED = 8,
    /// It handles edge-disjoint cycles.
    CP_STAGE_EDGE_DISJOINT = 16,
    /// It handles other objectives than the most cycles. That takes CP_STAGE_KERNEL.
    CP_STAGE_OBJECTIVES = 32,
    /// It handles chains, and their cap. That takes CP_STAGE_KERNEL.
    CP_STAGE_CHAINS = 64,
    /// It is called for each component of the kernel whose variants it handles. Without this flag, it gets
    /// the whole input of any problem but the plain one.
    CP_STAGE_KERNEL = 128,
}

/// A place in the pipeline, and what a stage that fills it reports before it returns CP_DONE.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_stage_kind {
    /// Vertices that meet every cycle or, if there is a target, that many disjoint cycles.
    CP_STAGE_FVS = 1,
    /// One cycle, or none in a forest. One that is not shortest costs time, never correctness.
    CP_STAGE_SHORT_CYCLE = 2,
    /// One or more disjoint cycles.
    CP_STAGE_HEURISTIC = 3,
    /// An upper bound.
    CP_STAGE_BOUND = 4,
    /// Disjoint cycles, a bound or both, so that with the bounds known before, the count meets the
    /// bound or reaches the target, or the bound is below the target. Cycles alone never claim
    /// that there are no more.
    CP_STAGE_EXACT = 5,
    /// Values for the cycles or chains in cp_task.batch. It is called for every kind of problem, whatever
    /// its flags, and needs a length cap. It may not decline.
    CP_STAGE_SCORE = 6,
}

/// One value in Rust, in C, and by name.
type Row<Rust, C> = (Rust, C, &'static CStr);

const OUTCOMES: [Row<Outcome, cp_outcome>; 9] = [
    (Outcome::Optimal, cp_outcome::CP_OUTCOME_OPTIMAL, c"optimal"),
    (Outcome::Found, cp_outcome::CP_OUTCOME_FOUND, c"found"),
    (Outcome::Impossible, cp_outcome::CP_OUTCOME_IMPOSSIBLE, c"impossible"),
    (Outcome::TimeLimit, cp_outcome::CP_OUTCOME_TIME_LIMIT, c"time_limit"),
    (Outcome::MemoryLimit, cp_outcome::CP_OUTCOME_MEMORY_LIMIT, c"memory_limit"),
    (Outcome::Stopped, cp_outcome::CP_OUTCOME_STOPPED, c"stopped"),
    (Outcome::Unbounded, cp_outcome::CP_OUTCOME_UNBOUNDED, c"unbounded"),
    (Outcome::WorkLimit, cp_outcome::CP_OUTCOME_WORK_LIMIT, c"work_limit"),
    (Outcome::GapLimit, cp_outcome::CP_OUTCOME_GAP_LIMIT, c"gap_limit"),
];

const STRATEGIES: [Row<Strategy, cp_strategy>; Strategy::ALL.len()] = [
    (Strategy::Auto, cp_strategy::CP_STRATEGY_AUTO, c"auto"),
    (Strategy::Fpt, cp_strategy::CP_STRATEGY_FPT, c"fpt"),
    (Strategy::Treewidth, cp_strategy::CP_STRATEGY_TREEWIDTH, c"treewidth"),
    (Strategy::Quick, cp_strategy::CP_STRATEGY_QUICK, c"quick"),
];

const STAGE_KINDS: [Row<StageKind, cp_stage_kind>; StageKind::COUNT] = [
    (StageKind::FeedbackSet, cp_stage_kind::CP_STAGE_FVS, c"fvs"),
    (StageKind::ShortCycle, cp_stage_kind::CP_STAGE_SHORT_CYCLE, c"short-cycle"),
    (StageKind::Heuristic, cp_stage_kind::CP_STAGE_HEURISTIC, c"heuristic"),
    (StageKind::Bound, cp_stage_kind::CP_STAGE_BOUND, c"bound"),
    (StageKind::Exact, cp_stage_kind::CP_STAGE_EXACT, c"exact"),
    (StageKind::Score, cp_stage_kind::CP_STAGE_SCORE, c"score"),
];

const DISJOINTS: [(Disjoint, cp_disjoint); 2] =
    [(Disjoint::Vertices, cp_disjoint::CP_DISJOINT_VERTICES), (Disjoint::Edges, cp_disjoint::CP_DISJOINT_EDGES)];

const VARIANTS: [(Variants, cp_stage_flag); 6] = [
    (Variants::DIRECTED, cp_stage_flag::CP_STAGE_DIRECTED),
    (Variants::MAX_LENGTH, cp_stage_flag::CP_STAGE_MAX_LENGTH),
    (Variants::SHARED, cp_stage_flag::CP_STAGE_SHARED),
    (Variants::EDGE_DISJOINT, cp_stage_flag::CP_STAGE_EDGE_DISJOINT),
    (Variants::OBJECTIVES, cp_stage_flag::CP_STAGE_OBJECTIVES),
    (Variants::CHAINS, cp_stage_flag::CP_STAGE_CHAINS),
];

pub(super) fn variant_flags(variants: Variants) -> u64 {
    VARIANTS.iter().filter(|row| variants.contains(row.0)).map(|row| row.1 as u64).sum()
}

/// Those among `flags`.
pub(super) fn variants(flags: u64) -> Variants {
    VARIANTS.iter().filter(|row| flags & row.1 as u64 != 0).fold(Variants::PLAIN, |all, row| all | row.0)
}

fn to_c<Rust: PartialEq, C: Copy>(table: &[Row<Rust, C>], value: Rust) -> C {
    table.iter().find(|row| row.0 == value).expect("the table lists every value").1
}

/// The row of `$table` whose C value is `$code`.
macro_rules! from_c {
    ($table:ident, $code:ident, $type:literal) => {
        $table
            .into_iter()
            .find(|row| row.1 as i32 == $code)
            .ok_or_else(|| Error::InvalidArgument(format!("{} is no value of {}", $code, $type)))
    };
}

pub(super) fn outcome_code(outcome: Outcome) -> cp_outcome {
    to_c(&OUTCOMES, outcome)
}

pub(super) fn stage_kind_code(kind: StageKind) -> cp_stage_kind {
    to_c(&STAGE_KINDS, kind)
}

pub(super) fn strategy(code: RawStrategy) -> Result<Strategy> {
    Ok(from_c!(STRATEGIES, code, "cp_strategy")?.0)
}

pub(super) fn disjoint(code: RawDisjoint) -> Result<Disjoint> {
    Ok(from_c!(DISJOINTS, code, "cp_disjoint")?.0)
}

pub(super) fn disjoint_code(disjoint: Disjoint) -> cp_disjoint {
    DISJOINTS.iter().find(|row| row.0 == disjoint).expect("the table lists every value").1
}

pub(super) fn stage_kind(code: RawStageKind) -> Result<StageKind> {
    Ok(from_c!(STAGE_KINDS, code, "cp_stage_kind")?.0)
}

/// The name of an outcome as the command prints it, such as "optimal" or "time_limit".
#[unsafe(no_mangle)]
pub extern "C" fn cp_outcome_name(outcome: RawOutcome) -> *const c_char {
    value(|| Ok(from_c!(OUTCOMES, outcome, "cp_outcome")?.2.as_ptr()))
}

/// The name of a strategy: "auto", "fpt" or "treewidth".
#[unsafe(no_mangle)]
pub extern "C" fn cp_strategy_name(strategy: RawStrategy) -> *const c_char {
    value(|| Ok(from_c!(STRATEGIES, strategy, "cp_strategy")?.2.as_ptr()))
}

/// The name of a kind of stage: "fvs", "short-cycle", "heuristic", "bound", "exact" or "score".
#[unsafe(no_mangle)]
pub extern "C" fn cp_stage_kind_name(kind: RawStageKind) -> *const c_char {
    value(|| Ok(from_c!(STAGE_KINDS, kind, "cp_stage_kind")?.2.as_ptr()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_those_of_the_rust_api() {
        OUTCOMES.iter().for_each(|row| assert_eq!(Ok(row.0.name()), row.2.to_str()));
        STRATEGIES.iter().for_each(|row| assert_eq!(Ok(row.0.name()), row.2.to_str()));
        STAGE_KINDS.iter().for_each(|row| assert_eq!(Ok(row.0.name()), row.2.to_str()));
    }
}
