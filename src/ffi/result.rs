//! The result handle. Its strings are made when first asked for, so a tiny solve pays for none.

use std::ffi::CString;
use std::sync::OnceLock;

use libc::c_char;
use safer_ffi::prelude::repr_c;

use super::boundary::{Fallible, c_string, item, out_of_range, required, value};
use super::codes::{cp_outcome, cp_stage_kind, outcome_code, stage_kind_code};
use super::fractional_view::{FractionalView, cp_fractional};
use crate::{Chain, Cycle, Decimal, Solution};

/// A packing that was checked against the graph, an upper bound, and statistics. It never changes,
/// and outlives its graph and solver. Free it with cp_result_free; every pointer read from it is
/// valid until then.
pub struct cp_result {
    solution: Solution,
    details: OnceLock<Details>,
}

/// The value of a packing in one objective, and the bound on it. Both are on the scale of the weights
/// and keep their sign: a minimised cost of 22 is 22, not -22.
#[repr(C)]
pub struct cp_objective {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The digits after the point in `value_units` and `bound_units`: with 2, 250 units are 2.5.
    pub decimals: u32,
    /// "cycles", "edges" or the name of a column of weights, without a minus.
    pub name: *const c_char,
    /// The exact value of the packing, as a whole number of units.
    pub value_units: i64,
    /// The exact bound, in units: no packing that is best in the earlier objectives does better. 0 if
    /// `has_bound` is false.
    pub bound_units: i64,
    /// The double nearest to the value.
    pub value: f64,
    /// The double nearest to the bound. NaN if `has_bound` is false.
    pub bound: f64,
    /// Whether there is a bound. It can be missing only in a graph with shared vertices, or if a limit
    /// came before a score stage had scored every cycle and chain.
    pub has_bound: bool,
    /// Whether less is better, so that the bound is a lower one.
    pub minimized: bool,
    /// Whether its weights were rounded.
    pub rounded: bool,
    /// Whether a score stage gave the value, which then need not be a sum over the edges.
    pub scored: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 4],
}

/// The work of one stage in one solve.
#[repr(C)]
pub struct cp_stage_statistics {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The kind of the stage.
    pub kind: cp_stage_kind,
    /// Its name.
    pub name: *const c_char,
    /// How often it was called, declined calls included.
    pub calls: u64,
    /// The time in those calls, summed over threads.
    pub seconds: f64,
}

/// The work of one method of the built-in search in one solve, over all components and threads.
#[repr(C)]
pub struct cp_method_statistics {
    /// The size of this struct in the running library.
    pub size: u32,
    /// Its name, such as "annealing". Later versions may have other methods.
    pub name: *const c_char,
    /// How many turns it had. The methods of the search take turns at running.
    pub turns: u64,
    /// Its units of work. A unit is about one edge visited, and takes a few nanoseconds.
    pub work: u64,
    /// The time in its turns.
    pub seconds: f64,
    /// By how much it raised the count or, under other objectives, the value in units.
    pub cycles_gained: u64,
    /// By how much it lowered the bound on that count or value.
    pub bound_lowered: u64,
}

/// A statistic that the strategy keeps under a name, such as "guesses". Later versions may add names.
#[repr(C)]
pub struct cp_counter {
    /// The size of this struct in the running library.
    pub size: u32,
    /// What is counted.
    pub name: *const c_char,
    /// How many.
    pub value: u64,
}

/// A chosen stage that was not called, because it does not handle the problem.
#[repr(C)]
pub struct cp_skipped_stage {
    /// The size of this struct in the running library.
    pub size: u32,
    /// Its kind.
    pub kind: cp_stage_kind,
    /// Its name.
    pub name: *const c_char,
    /// A sentence for the user that says that it was skipped, and why.
    pub notice: *const c_char,
}

struct Details {
    objectives: Vec<cp_objective>,
    stages: Vec<cp_stage_statistics>,
    methods: Vec<cp_method_statistics>,
    counters: Vec<cp_counter>,
    trusted: Vec<*const c_char>,
    skipped: Vec<cp_skipped_stage>,
    reason: *const c_char,
    fractional: Option<FractionalView>,
    _strings: Strings,
}

/// Keeps strings alive for structs that point to them.
#[derive(Default)]
pub(super) struct Strings(Vec<CString>);

impl Strings {
    pub(super) fn keep(&mut self, text: &str) -> *const c_char {
        self.0.push_mut(c_string(text)).as_ptr()
    }
}

impl Details {
    fn of(solution: &Solution) -> Self {
        let mut strings = Strings::default();
        let reached = solution.objectives();
        let objectives = reached.iter().map(|own| cp_objective {
            size: size_of::<cp_objective>() as u32,
            decimals: own.value.decimals(),
            name: strings.keep(own.objective.name()),
            value_units: own.value.units(),
            bound_units: own.bound.map_or(0, Decimal::units),
            value: own.value.to_f64(),
            bound: own.bound.map_or(f64::NAN, Decimal::to_f64),
            has_bound: own.bound.is_some(),
            minimized: own.objective.is_minimized(),
            rounded: own.is_rounded,
            scored: own.is_scored,
            reserved: [0; 4],
        });
        let objectives = objectives.collect();
        let stages = solution.stages().iter().map(|stage| cp_stage_statistics {
            size: size_of::<cp_stage_statistics>() as u32,
            kind: stage_kind_code(stage.kind()),
            name: strings.keep(stage.name()),
            calls: stage.calls(),
            seconds: stage.time().as_secs_f64(),
        });
        let (stages, size) = (stages.collect(), size_of::<cp_counter>() as u32);
        let methods = solution.methods().iter().map(|method| cp_method_statistics {
            size: size_of::<cp_method_statistics>() as u32,
            name: strings.keep(method.name()),
            turns: method.turns(),
            work: method.work(),
            seconds: method.time().as_secs_f64(),
            cycles_gained: method.cycles_gained(),
            bound_lowered: method.bound_lowered(),
        });
        let methods = methods.collect();
        let counters =
            solution.counters().map(|(name, value)| cp_counter { size, name: strings.keep(name), value }).collect();
        let trusted = solution.trusted_stages().map(|name| strings.keep(name)).collect();
        let reason = solution.reason().map_or(std::ptr::null(), |reason| strings.keep(reason));
        let skipped = solution.skipped_stages().iter().map(|stage| cp_skipped_stage {
            size: size_of::<cp_skipped_stage>() as u32,
            kind: stage_kind_code(stage.kind),
            name: strings.keep(&stage.name),
            notice: strings.keep(&stage.to_string()),
        });
        let (skipped, fractional) = (skipped.collect(), solution.fractional().map(FractionalView::of));
        Self { objectives, stages, methods, counters, trusted, skipped, reason, fractional, _strings: strings }
    }
}

impl cp_result {
    #[inline]
    pub(super) fn boxed(solution: Solution) -> repr_c::Box<Self> {
        Box::new(Self { solution, details: OnceLock::new() }).into()
    }

    #[inline]
    pub(super) fn solution(result: Option<&Self>) -> Fallible<&Solution> {
        Ok(&required(result, "result")?.solution)
    }

    fn cycle(result: Option<&Self>, index: u32) -> Fallible<Cycle<'_>> {
        let solution = Self::solution(result)?;
        Ok(solution.cycle(index as usize).ok_or_else(|| out_of_range("cycle", index, solution.count() as usize))?)
    }

    fn chain(result: Option<&Self>, index: u32) -> Fallible<Chain<'_>> {
        let solution = Self::solution(result)?;
        Ok(solution.chain(index as usize).ok_or_else(|| out_of_range("chain", index, solution.chains().len()))?)
    }

    pub(super) fn fractional(result: Option<&Self>) -> Fallible<Option<&cp_fractional>> {
        Ok(Self::details(result)?.fractional.as_ref().map(|own| &own.view))
    }

    fn details(result: Option<&Self>) -> Fallible<&Details> {
        let result = required(result, "result")?;
        Ok(result.details.get_or_init(|| Details::of(&result.solution)))
    }
}

/// Frees a result.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_free(result: Option<repr_c::Box<cp_result>>) {
    drop(result);
}

/// Whether the question was answered, or what ended the solve.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_outcome(result: Option<&cp_result>) -> cp_outcome {
    value(|| Ok(outcome_code(cp_result::solution(result)?.outcome())))
}

/// A sentence that says what was too large, if that kept the solve from a proved answer; otherwise
/// NULL. That is either a part of the graph that a stage cannot handle, or the packing itself: when
/// many cycles pass one long path of shared vertices, listing them may exceed the time or memory limit.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_reason(result: Option<&cp_result>) -> *const c_char {
    value(|| Ok(cp_result::details(result)?.reason))
}

/// The number of cycles. They are numbered from 0.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.count()))
}

/// No packing has more cycles than this. CP_ABSENT if there is no bound, which can happen only in a
/// graph with shared vertices, or if a limit or a stop cut a score stage short. The bound may rely on a
/// registered stage; see cp_result_trusted_stage_count. Under objectives other than the most cycles it
/// is weak, and cp_result_objective has their bounds.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_upper_bound(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.upper_bound()))
}

/// The number of vertices of a cycle, which is also its number of edges.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_cycle_length(result: Option<&cp_result>, index: u32) -> u32 {
    value(|| Ok(cp_result::cycle(result, index)?.vertices.len() as u32))
}

/// The vertices of a cycle, in order.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_cycle_vertices(result: Option<&cp_result>, index: u32) -> *const u32 {
    value(|| Ok(cp_result::cycle(result, index)?.vertices.as_ptr()))
}

/// The edge ids of a cycle: edge i joins vertex i to the next, and the last one closes the cycle.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_cycle_edges(result: Option<&cp_result>, index: u32) -> *const u32 {
    value(|| Ok(cp_result::cycle(result, index)?.edges.as_ptr()))
}

/// The number of chains. They are numbered from 0.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_chain_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.chains().len() as u32))
}

/// The number of vertices of a chain, its source included. It has one edge fewer.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_chain_vertex_count(result: Option<&cp_result>, index: u32) -> u32 {
    value(|| Ok(cp_result::chain(result, index)?.vertices.len() as u32))
}

/// The vertices of a chain, from its source on.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_chain_vertices(result: Option<&cp_result>, index: u32) -> *const u32 {
    value(|| Ok(cp_result::chain(result, index)?.vertices.as_ptr()))
}

/// The edge ids of a chain: edge i leads from vertex i to the next.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_chain_edges(result: Option<&cp_result>, index: u32) -> *const u32 {
    value(|| Ok(cp_result::chain(result, index)?.edges.as_ptr()))
}

/// The number of objectives. If none was set, there is one: "cycles".
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_objective_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::details(result)?.objectives.len() as u32))
}

/// The value and the bound in one objective; index 0 is the most important. If the outcome is
/// CP_OUTCOME_OPTIMAL, each objective's value equals its bound.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_objective(result: Option<&cp_result>, index: u32) -> Option<&cp_objective> {
    value(|| Ok(Some(item(&cp_result::details(result)?.objectives, index, "objective")?)))
}

/// The wall-clock time of the solve.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_seconds(result: Option<&cp_result>) -> f64 {
    value(|| Ok(cp_result::solution(result)?.elapsed().as_secs_f64()))
}

/// The work of the solve, in the units of cp_solver_set_work_limit. The work of registered stages is
/// not counted, and the result of a cp_division has 0.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_work(result: Option<&cp_result>) -> u64 {
    value(|| Ok(cp_result::solution(result)?.work()))
}

/// The number of stages that ran.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_stage_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.stages().len() as u32))
}

/// The calls and the time of a stage that ran.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_stage(result: Option<&cp_result>, index: u32) -> Option<&cp_stage_statistics> {
    value(|| Ok(Some(item(&cp_result::details(result)?.stages, index, "stage")?)))
}

/// The number of methods of the built-in search that ran.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_method_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.methods().len() as u32))
}

/// The work and the gains of one of those methods.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_method(result: Option<&cp_result>, index: u32) -> Option<&cp_method_statistics> {
    value(|| Ok(Some(item(&cp_result::details(result)?.methods, index, "method")?)))
}

/// The number of counters that the solve kept.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_counter_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.counters().len() as u32))
}

/// One of those counters.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_counter(result: Option<&cp_result>, index: u32) -> Option<&cp_counter> {
    value(|| Ok(Some(item(&cp_result::details(result)?.counters, index, "counter")?)))
}

/// The number of registered stages whose bounds, which cannot be checked, the upper bound relies on. If
/// it is 0, cyclepack proved the bound by itself.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_trusted_stage_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.trusted_stages().len() as u32))
}

/// The name of one of those stages.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_trusted_stage(result: Option<&cp_result>, index: u32) -> *const c_char {
    value(|| Ok(*item(&cp_result::details(result)?.trusted, index, "trusted stage")?))
}

/// The number of chosen stages that were not called, because they do not handle the problem.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_skipped_stage_count(result: Option<&cp_result>) -> u32 {
    value(|| Ok(cp_result::solution(result)?.skipped_stages().len() as u32))
}

/// One of those stages.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_skipped_stage(result: Option<&cp_result>, index: u32) -> Option<&cp_skipped_stage> {
    value(|| Ok(Some(item(&cp_result::details(result)?.skipped, index, "skipped stage")?)))
}
