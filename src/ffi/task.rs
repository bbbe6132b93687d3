//! One call of a C stage: the `cp_task` that it sees, and the functions behind its pointers.
//!
//! Nothing unwinds through the callback. A function that fails remembers why, and that error ends
//! the call whatever verdict the callback returns, since its report is then incomplete.

use std::sync::{Arc, Mutex};

use libc::c_void;

use super::aliases::{RawVerdict, Text};
use super::boundary::{self, array, contain, required, status};
use super::codes::{cp_stage_kind, stage_kind_code, variant_flags};
use super::findings::{Findings, cp_findings};
use super::routes::is_chain;
use super::status::cp_status;
use super::version::CP_ABSENT;
use crate::error::{Error, Result};
use crate::graph::{Graph, Variants, Vertex};
use crate::runtime::List;
use crate::runtime::memory::{self, Meter};
use crate::runtime::parallel::lock;
use crate::stage::{Batch, Report, StageKind, Task, Verdict};

/// How a stage ended. No verdict has the value 0, so a callback that returns 0 by accident is an error.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum cp_verdict {
    /// The stage reported all that its cp_stage_kind asks for.
    CP_DONE = 1,
    /// Its report is thrown away, and the strategy's built-in stage runs instead.
    CP_DECLINED = 2,
    /// It reported a partial result, or none. If the solve is not ending, the built-in stage goes
    /// on from there.
    CP_STOPPED = 3,
    /// The solve fails with CP_ERROR_STAGE, and the message given to `fail`.
    CP_FAILED = 4,
}

/// One call of a stage: a graph, what is known of it, and functions to answer with. It is all that a
/// stage needs, so a plugin links to nothing. Pass the task to each of its functions, from any thread.
/// The task and its const arrays are read-only, and valid until the callback returns.
///
/// For the plain problem (see cp_stage_flag), and for a stage with CP_STAGE_KERNEL, the graph has
/// vertex numbers of its own. Under the auto strategy it is a component of the kernel; under fpt and
/// treewidth it comes from the input by deletions and contractions, if any. For any other stage, and
/// always for a score stage, it is the input.
///
/// Reported cycles and feedback sets are checked when the callback returns. A wrong one fails the
/// solve, and so does any failed call of a report function.
#[repr(C)]
pub struct cp_task {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The stage that is being called.
    pub kind: cp_stage_kind,
    /// For the library's own use.
    pub internal: *const c_void,
    /// The vertices are 0 to vertex_count - 1.
    pub vertex_count: u32,
    /// The number of edges; a loop counts once and a double edge twice.
    pub edge_count: u32,
    /// The neighbours of v are `neighbors[offsets[v]]` up to, not including, `neighbors[offsets[v + 1]]`.
    pub offsets: *const u32,
    /// The lists of neighbours, each sorted. A double edge is listed twice at both ends, and a loop
    /// twice at its vertex, so the length of a list is the degree. No vertex is in one list more than
    /// twice.
    pub neighbors: *const u32,
    /// The number of cycles that would be enough, or CP_ABSENT when the maximum is wanted.
    pub target: u32,
    /// The size of the best packing known when the call began.
    pub lower_bound: u32,
    /// The best bound known when the call began.
    pub upper_bound: u32,
    /// The number of vertices in `feedback_set`.
    pub feedback_set_size: u32,
    /// Vertices that meet every cycle, in each stage that comes after CP_STAGE_FVS. There are none in
    /// that stage itself, in a forest, under CP_STAGE_OBJECTIVES, or when the graph is the whole input
    /// of a variant.
    pub feedback_set: *const u32,
    /// The seed for any random choices.
    pub seed: u64,
    /// Reports a cycle by its vertices in order: one vertex is a loop, and two are a double edge.
    /// The cycles of one call are one packing, so they must be disjoint.
    pub report_cycle: unsafe extern "C" fn(task: *const cp_task, vertices: *const u32, length: u32) -> cp_status,
    /// Reports a vertex of the feedback set.
    pub report_vertex: unsafe extern "C" fn(task: *const cp_task, vertex: u32) -> cp_status,
    /// Claims that no packing has more than `bound` cycles; the lowest claim stands. It is refused if a
    /// known packing contradicts it, and otherwise trusted: see cp_result_trusted_stage.
    pub report_bound: unsafe extern "C" fn(task: *const cp_task, bound: u32) -> cp_status,
    /// Whether to return now, with CP_STOPPED. Ask at least every few milliseconds.
    pub should_stop: unsafe extern "C" fn(task: *const cp_task) -> bool,
    /// Copies `message` as the cause of a failure, and returns CP_FAILED for the callback to return.
    pub fail: unsafe extern "C" fn(task: *const cp_task, message: Text<'_>) -> cp_verdict,
    /// Runs the strategy's built-in stage on this task, and returns its verdict. The packing and bound
    /// that it finds are kept, and `known` shows them. A feedback set or short cycle that it finds
    /// becomes the callback's answer, unless the callback reports one of its own.
    pub run_builtin: unsafe extern "C" fn(task: *const cp_task) -> cp_verdict,
    /// The best packing, bound and feedback set known now, leaving out what this callback has reported.
    /// After run_builtin in an fvs or short-cycle stage, it has the feedback set or the cycle that was
    /// found. Valid until the next call of this function. NULL if memory ran out.
    pub known: unsafe extern "C" fn(task: *const cp_task) -> *const cp_findings,
    /// 0 for the plain problem, or else the sum of the cp_stage_flag values of the variants that apply
    /// to this graph. Unless it is 0, read the graph from `input_edges` and the fields after it, since
    /// `neighbors` shows no directions and no third parallel edge.
    ///
    /// Except for a score stage, the stage has all of these flags. If it lacks CP_STAGE_KERNEL, it is
    /// called just once for a variant, on the whole input, and may not report a feedback set.
    pub variants: u64,
    /// The length cap, or CP_ABSENT. It limits the sum of `lengths` over a cycle's edges, or if that is
    /// NULL, the number of its vertices.
    pub max_length: u32,
    /// The number of edges in `input_edges`.
    pub input_edge_count: u32,
    /// The ends of all edges of the task's graph: those of edge e are at 2e and 2e + 1. NULL only if
    /// `variants` is 0 and the stage neither has CP_STAGE_KERNEL nor is a score stage.
    pub input_edges: *const u32,
    /// With CP_STAGE_SHARED in `variants`, whether each vertex is shared; otherwise NULL.
    pub shared: *const bool,
    /// The length of each of the `input_edges`, since an edge of the kernel may stand for a path. NULL
    /// unless the stage has CP_STAGE_KERNEL and there is a length cap.
    pub lengths: *const u32,
    /// With CP_STAGE_CHAINS in `variants`, whether each vertex is a source; otherwise NULL. To report a
    /// chain, pass its vertices to report_cycle, source first.
    pub sources: *const bool,
    /// The most edges on a chain, or CP_ABSENT.
    pub max_chain: u32,
    /// With CP_STAGE_OBJECTIVES in `variants`, the number of objectives; otherwise 0. The task is to
    /// maximise the last one. The known packing is already optimal in the earlier ones, and a packing
    /// that is worse in any of those is ignored.
    pub objective_count: u32,
    /// What edge e earns in objective i is at `i * input_edge_count + e`. More is better, so a cost is
    /// negative.
    pub edge_values: *const i64,
    /// For each objective, what a cycle earns beside its edges: 1 if the objective maximises the number
    /// of cycles, -1 if it minimises that, and otherwise 0.
    pub cycle_values: *const i64,
    /// The value in the last objective of the best packing known when the call began, or its size if
    /// `objective_count` is 0. Otherwise use this and `value_bound` in place of `lower_bound` and
    /// `upper_bound`, which are then 0 and CP_ABSENT.
    pub value: i64,
    /// The best bound on `value` known when the call began.
    pub value_bound: i64,
    /// As report_bound, for a bound on `value`. Unless `objective_count` is 0, a stage may report a
    /// bound only through this function.
    pub report_value_bound: unsafe extern "C" fn(task: *const cp_task, bound: i64) -> cp_status,
    /// For a score stage, the cycles or chains to score; otherwise NULL.
    pub batch: *const cp_batch,
}

/// Cycles or chains of the input that all have one length, for a score stage to give values to. In an
/// undirected graph each cycle comes once, not once each way round.
#[repr(C)]
pub struct cp_batch {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The number of cycles or chains.
    pub count: u32,
    /// The number of vertices on each.
    pub length: u32,
    /// The number of edges on each: `length` for cycles, and one fewer for chains.
    pub edge_count: u32,
    /// The vertices in order, `length` for each. A chain begins at its source.
    pub vertices: *const u32,
    /// The id of the edge from each vertex to the next, `edge_count` for each.
    pub edges: *const u32,
    /// The stage sets `values[i * objective_count + j]` to the value of cycle or chain i in objective
    /// j, as a whole number of units (see cp_objective.decimals). A cost stays positive, unlike in
    /// cp_task.edge_values. At first the values are the sums over the edges, or 0 if the stage has
    /// objectives of its own.
    pub values: *mut i64,
    /// One for each cycle or chain, true at first. The stage sets it to false to keep that one out of
    /// every packing.
    pub allowed: *mut bool,
    /// The number of objectives.
    pub objective_count: u32,
    /// Whether they are chains.
    pub is_chain: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 3],
}

impl cp_batch {
    fn of(batch: &mut Batch) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            count: batch.len() as u32,
            length: batch.length() as u32,
            edge_count: (batch.length() - usize::from(batch.is_chain())) as u32,
            vertices: batch.vertices.as_ptr(),
            edges: batch.edges.as_ptr(),
            values: batch.values.as_mut_ptr(),
            allowed: batch.allowed.as_mut_ptr(),
            objective_count: batch.objective_count() as u32,
            is_chain: batch.is_chain(),
            reserved: [0; 3],
        }
    }
}

fn or_null<T>(items: &[T]) -> *const T {
    if items.is_empty() { std::ptr::null() } else { items.as_ptr() }
}

/// What `cp_task::internal` points to.
struct Call<'a> {
    task: &'a Task<'a>,
    meter: Option<Arc<Meter>>,
    state: Mutex<TaskState>,
}

#[derive(Default)]
struct TaskState {
    own: Report,
    builtin: Option<(Report, Verdict)>,
    known: Option<Box<Findings>>,
    error: Option<Error>,
}

/// Shows `task` to `callback`, and moves what that reports to `report`.
pub(super) fn present(
    task: &Task<'_>,
    report: &mut Report,
    callback: &dyn Fn(&cp_task) -> RawVerdict,
) -> Result<Verdict> {
    let call = Call { task, meter: memory::current_meter(), state: Mutex::default() };
    let (graph, input) = (task.graph(), task.input());
    let flags = |variant: Variants, has: fn(&Graph, Vertex) -> bool| -> List<bool> {
        let input = input.filter(|_| task.variants().contains(variant));
        input.map_or(List::new(), |input| graph.vertices().map(|v| has(input, v)).collect())
    };
    let (shared, sources) = (flags(Variants::SHARED, Graph::is_shared), flags(Variants::CHAINS, Graph::is_source));
    let batch = (task.kind() == StageKind::Score).then(|| cp_batch::of(report.batch()));
    let view = cp_task {
        size: size_of::<cp_task>() as u32,
        kind: stage_kind_code(task.kind()),
        internal: (&raw const call).cast(),
        vertex_count: graph.vertex_count() as u32,
        edge_count: graph.edge_count() as u32,
        offsets: graph.offsets().as_ptr(),
        neighbors: graph.targets().as_ptr(),
        target: task.target().unwrap_or(CP_ABSENT),
        lower_bound: task.lower_bound(),
        upper_bound: task.upper_bound(),
        feedback_set_size: task.feedback_set().len() as u32,
        feedback_set: task.feedback_set().as_ptr(),
        seed: task.seed(),
        report_cycle,
        report_vertex,
        report_bound,
        should_stop,
        fail,
        run_builtin,
        known,
        variants: variant_flags(task.variants()),
        max_length: task.constraints().max_length.map_or(CP_ABSENT, u32::from),
        input_edge_count: input.map_or(0, Graph::edge_count),
        input_edges: input.map_or(std::ptr::null(), |input| input.edges().as_ptr().cast()),
        shared: or_null(&shared),
        lengths: or_null(task.lengths()),
        sources: or_null(&sources),
        max_chain: task.constraints().chain_cap(),
        objective_count: task.objective_count() as u32,
        edge_values: or_null(task.view.map_or(&[], |view| &view.edge_values)),
        cycle_values: or_null(task.cycle_values()),
        value: task.value(),
        value_bound: task.value_bound(),
        report_value_bound,
        batch: batch.as_ref().map_or(std::ptr::null(), std::ptr::from_ref),
    };
    // The graphs that a callback builds for itself owe this solve's memory limit nothing.
    let code = memory::metered(None, || callback(&view));
    let TaskState { own, builtin, error, .. } = std::mem::take(&mut *lock(&call.state));
    error.map_or(Ok(()), Err)?;
    *report = Report { batch: std::mem::take(&mut report.batch), ..own };
    if let Some((builtin, _)) = builtin.filter(|_| report.cycles.is_empty() && report.feedback_set.is_empty()) {
        (report.cycles, report.feedback_set) = (builtin.cycles, builtin.feedback_set);
    }
    match VERDICTS.iter().find(|&&(_, known)| known as RawVerdict == code) {
        Some(&(verdict, _)) => Ok(verdict),
        None if code == cp_verdict::CP_FAILED as RawVerdict => Err(Error::Stage(boundary::message(None))),
        None => Err(Error::Stage(format!("it returned {code}, which is no value of cp_verdict"))),
    }
}

const VERDICTS: [(Verdict, cp_verdict); 3] = [
    (Verdict::Done, cp_verdict::CP_DONE),
    (Verdict::Declined, cp_verdict::CP_DECLINED),
    (Verdict::Stopped, cp_verdict::CP_STOPPED),
];

/// # Safety
/// `task` is NULL, or a task, or a copy of one, whose callback has not returned.
unsafe fn call_of<'a>(task: *const cp_task) -> Option<&'a Call<'a>> {
    // SAFETY: the caller's promise; `present` keeps the call alive until the callback returns.
    unsafe { task.as_ref()?.internal.cast::<Call<'a>>().as_ref() }
}

/// Runs `action` under the solve's memory limit, and remembers its failure.
fn serve(call: Option<&Call<'_>>, action: impl FnOnce(&Call<'_>) -> Result<()>) -> cp_status {
    status(|| {
        let call = required(call, "task")?;
        let ending = contain(|| memory::metered(call.meter.clone(), || action(call))).flatten();
        Ok(ending.inspect_err(|error| _ = lock(&call.state).error.get_or_insert_with(|| error.clone()))?)
    })
}

unsafe extern "C" fn report_cycle(task: *const cp_task, vertices: *const u32, length: u32) -> cp_status {
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |call| {
        let count = call.task.graph().vertex_count();
        if length as usize > count {
            return Err(Error::InvalidArgument(format!("a cycle of {length} vertices does not fit in {count}")));
        }
        // SAFETY: the callback passes `length` vertices.
        let cycle = unsafe { array(vertices, length as usize, "the cycle given to report_cycle") }?;
        let (own, input) = (&mut lock(&call.state).own, call.task.input());
        if input.is_some_and(|input| is_chain(input, cycle)) { own.add_chain(cycle) } else { own.add_cycle(cycle) }
    })
}

unsafe extern "C" fn report_vertex(task: *const cp_task, vertex: u32) -> cp_status {
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |call| lock(&call.state).own.add_feedback_vertex(vertex))
}

unsafe extern "C" fn report_bound(task: *const cp_task, bound: u32) -> cp_status {
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |call| {
        lock(&call.state).own.set_upper_bound(bound);
        Ok(())
    })
}

unsafe extern "C" fn report_value_bound(task: *const cp_task, bound: i64) -> cp_status {
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |call| {
        lock(&call.state).own.set_value_bound(bound);
        Ok(())
    })
}

unsafe extern "C" fn should_stop(task: *const cp_task) -> bool {
    // SAFETY: the callback passes its task.
    unsafe { call_of(task) }.is_none_or(|call| call.task.should_stop() || lock(&call.state).error.is_some())
}

unsafe extern "C" fn fail(task: *const cp_task, message: Text<'_>) -> cp_verdict {
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |_| Err(Error::Stage(boundary::message(message))));
    cp_verdict::CP_FAILED
}

unsafe extern "C" fn run_builtin(task: *const cp_task) -> cp_verdict {
    let mut code = cp_verdict::CP_FAILED;
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |call| {
        // No lock is held meanwhile: the built-in stage may call back into C.
        let mut report = Report::default();
        let verdict = call.task.run_builtin(&mut report)?;
        lock(&call.state).builtin = Some((report, verdict));
        code = VERDICTS.iter().find(|&&(known, _)| known == verdict).expect("the table lists every verdict").1;
        Ok(())
    });
    code
}

unsafe extern "C" fn known(task: *const cp_task) -> *const cp_findings {
    let mut view = std::ptr::null();
    // SAFETY: the callback passes its task.
    serve(unsafe { call_of(task) }, |Call { task, state, .. }| {
        let mut state = lock(state);
        let finished = state.builtin.as_ref().filter(|(_, verdict)| *verdict == Verdict::Done);
        let given = || Some(task.feedback_set()).filter(|set| !set.is_empty()).map(List::from);
        let (cycles, feedback_set) = match (task.kind(), finished) {
            (StageKind::ShortCycle, Some((report, _))) => (report.cycles.clone(), given()),
            (StageKind::FeedbackSet, Some((report, _))) if !task.is_reached_by(&report.cycles) => {
                (task.best_packing()?, Some(List::from(report.feedback_set())))
            }
            _ => (task.best_packing()?, given()),
        };
        let findings = state.known.insert(Findings::new(cycles, feedback_set, task.upper_bound()));
        findings.view.value_bound = task.value_bound();
        view = &raw const findings.view;
        Ok(())
    });
    view
}
