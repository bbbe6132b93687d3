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
    /// With no target (see cp_solver_set_target): the number of cycles, or the value in each objective,
    /// equals its bound.
    CP_OUTCOME_OPTIMAL = 1,
    /// With a target: the result has exactly that many cycles.
    CP_OUTCOME_FOUND = 2,
    /// With a target or a cutoff: the bound proves that no packing reaches it.
    CP_OUTCOME_IMPOSSIBLE = 3,
    /// Time ran out first.
    CP_OUTCOME_TIME_LIMIT = 4,
    /// Memory ran out first: the solver's limit, or the system's. The fpt and treewidth strategies also
    /// end so if a part of the graph is too large for their exact stage; see cp_result_reason.
    CP_OUTCOME_MEMORY_LIMIT = 5,
    /// The caller stopped the solve first.
    CP_OUTCOME_STOPPED = 6,
    /// There is no best packing: shared vertices alone make a cycle or chain that adds to the count or
    /// value, and a packing can repeat it any number of times. The result has it once, and its upper
    /// bound is CP_ABSENT.
    CP_OUTCOME_UNBOUNDED = 7,
    /// The work limit was reached first, or the quick strategy ended without a proof.
    CP_OUTCOME_WORK_LIMIT = 8,
    /// The count or value is as close to the bound as cp_solver_set_gap asks.
    CP_OUTCOME_GAP_LIMIT = 9,
}

/// The overall algorithm. It decides which stages are called, and on which graphs.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_strategy {
    /// Shrinks the graph by reduction rules, finds a packing and a bound for each component that is
    /// left, and searches until they meet. The fastest in practice.
    CP_STRATEGY_AUTO = 0,
    /// The algorithm of Lokshtanov, Mouawad, Saurabh and Zehavi: deterministic, in polynomial space,
    /// and in time linear in the graph for a fixed number of cycles k.
    CP_STRATEGY_FPT = 1,
    /// The Erdos-Posa theorem, then dynamic programming over a tree decomposition.
    CP_STRATEGY_TREEWIDTH = 2,
    /// A good packing in next to no time, and a weak bound. It calls no stage but a score stage, and
    /// starts no thread. The solver reuses its working memory from one such solve to the next.
    CP_STRATEGY_QUICK = 3,
}

/// What two cycles of a packing may not share.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_disjoint {
    /// Cycles share no vertex, except those marked by cp_graph_set_shared.
    CP_DISJOINT_VERTICES = 0,
    /// Cycles share no edge. They may meet at any vertex, though no cycle passes one twice.
    CP_DISJOINT_EDGES = 1,
}

/// The bits of cp_stage.flags. The plain problem asks for the most vertex-disjoint cycles, of any
/// length, in an undirected graph. The flags from CP_STAGE_DIRECTED to CP_STAGE_CHAINS name its
/// variants. A stage is called only if it has the flag of every variant that applies; see
/// cp_task.variants and cp_result_skipped_stage.
///
/// An fvs stage gets a variant only if it has CP_STAGE_KERNEL and the objective is the number of
/// cycles. A short-cycle stage gets only the plain problem.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_stage_flag {
    /// Several threads may be in the callback at once. A solver's stages that lack this flag run one at
    /// a time.
    CP_STAGE_CONCURRENT = 1,
    /// It handles directed graphs.
    CP_STAGE_DIRECTED = 2,
    /// It handles a length cap.
    CP_STAGE_MAX_LENGTH = 4,
    /// It handles shared vertices.
    CP_STAGE_SHARED = 8,
    /// It handles edge-disjoint cycles.
    CP_STAGE_EDGE_DISJOINT = 16,
    /// It handles objectives other than the most cycles. The stage must have CP_STAGE_KERNEL too.
    CP_STAGE_OBJECTIVES = 32,
    /// It handles chains, and the cap on their length. The stage must have CP_STAGE_KERNEL too.
    CP_STAGE_CHAINS = 64,
    /// It is called for each component of the kernel (the graph that the reduction rules leave) whose
    /// variants it handles. Without this flag, a stage gets the whole, unreduced input whenever a
    /// variant applies.
    CP_STAGE_KERNEL = 128,
}

/// A stage is a step of a solve that a callback can replace. Each kind below says what the stage must
/// report before it returns CP_DONE.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_stage_kind {
    /// A feedback vertex set: vertices that meet every cycle. If the task has a target, that many
    /// disjoint cycles will do instead.
    CP_STAGE_FVS = 1,
    /// One cycle, or none in a forest. If it is not a shortest one, the solve is slower but still right.
    CP_STAGE_SHORT_CYCLE = 2,
    /// One or more disjoint cycles.
    CP_STAGE_HEURISTIC = 3,
    /// An upper bound.
    CP_STAGE_BOUND = 4,
    /// Disjoint cycles, a bound or both. Together with what was known before, they must settle the
    /// task: the count meets the bound or reaches the target, or the bound is below the target. To
    /// claim that its cycles are the most possible, the stage must report that bound too.
    CP_STAGE_EXACT = 5,
    /// Values for the cycles or chains in cp_task.batch. A score stage is called for every kind of
    /// problem, whatever its flags, and may not return CP_DECLINED. The solver must have a length cap.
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

/// The name of a strategy: "auto", "fpt", "treewidth" or "quick".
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
