//! What each call must do, kept beside the real handles.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::ffi::CString;
use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::{slice, thread};

use crate::allocator::Shortage;
use crate::api::{self, Handle, NONE, outcome, status};
use crate::callbacks::{Probe, destroy_probe, reply, run_probe};
use crate::steps::{Habit, SLOTS, Setting, Step};
use crate::support::deadline::Deadline;
use crate::support::{Sample, brute_force};

type Check = Result<(), String>;

macro_rules! ensure {
    ($condition:expr) => {
        if !$condition {
            return Err(format!("line {}: {}; last error: {}", line!(), stringify!($condition), api::last_error()));
        }
    };
}

/// Disjoint small graphs, of which only the last still changes.
#[derive(Clone)]
pub struct GraphModel {
    pub handle: Handle,
    vertex_count: u32,
    edges: Vec<[u32; 2]>,
    maximum_before_last: u32,
    last: Sample,
}

impl GraphModel {
    fn new(handle: Handle) -> Self {
        let last = Sample { n: 0, edges: Vec::new() };
        Self { handle, vertex_count: 0, edges: Vec::new(), maximum_before_last: 0, last }
    }

    fn maximum(&self) -> u32 {
        self.maximum_before_last + brute_force::maximum(&self.last)
    }

    fn add_copies(
        &mut self,
        sample: &Sample,
        copies: u32,
        spoiled: bool,
        shortage: Option<Shortage>,
    ) -> Result<i32, String> {
        let (first, added) = (self.vertex_count, sample.n * copies);
        let copy = |copy| sample.edges.iter().map(move |&(u, v)| [u, v].map(|end| first + copy * sample.n + end));
        let edges: Vec<_> = (0..copies).flat_map(copy).chain(spoiled.then_some([0, first + added])).collect();
        let grown = unsafe { api::cp_add_vertices(self.handle, added) };
        ensure!(grown == expected(!self.handle.is_null()));
        let (code, refused) =
            short_of(shortage, || unsafe { api::cp_add_edges(self.handle, edges.as_ptr(), edges.len()) });
        ensure!(code == if refused { status::OUT_OF_MEMORY } else { expected(grown == status::OK && !spoiled) });
        if grown == status::OK {
            (self.maximum_before_last, self.vertex_count) = (self.maximum(), first + added);
            self.last = Sample { n: sample.n, edges: Vec::new() };
        }
        if code == status::OK {
            self.maximum_before_last += (copies - 1) * brute_force::maximum(sample);
            self.last = sample.clone();
            self.edges.extend(edges);
        }
        Ok(code)
    }

    fn add_edge(&mut self, [u, v]: [u32; 2]) -> Check {
        let ends = [u, v].map(|end| self.vertex_count - self.last.n + end);
        let valid = u.max(v) < self.last.n;
        ensure!(unsafe { api::cp_add_edge(self.handle, ends[0], ends[1]) } == expected(valid));
        self.edges.extend(valid.then_some(ends));
        self.last.edges.extend(valid.then_some((u, v)));
        Ok(())
    }

    fn check(&self) -> Check {
        ensure!(unsafe { api::cp_graph_vertex_count(self.handle) } == self.vertex_count);
        let count = unsafe { api::cp_graph_edge_count(self.handle) } as usize;
        ensure!(count == self.edges.len());
        ensure!(count == 0 || unsafe { slice::from_raw_parts(api::cp_graph_edges(self.handle), count) } == self.edges);
        Ok(())
    }
}

/// That `result` holds disjoint cycles of a graph with these edges, and that `maximum` lies between
/// its count and its bound. Returns those two.
pub fn check_result(result: Handle, edges: &[[u32; 2]], maximum: u32) -> Result<(u32, u32), String> {
    let (count, bound) = unsafe { (api::cp_result_count(result), api::cp_result_upper_bound(result)) };
    ensure!(count <= maximum && maximum <= bound);
    let (mut used_vertices, mut used_edges) = (HashSet::new(), HashSet::new());
    for index in 0..count {
        let length = unsafe { api::cp_result_cycle_length(result, index) } as usize;
        ensure!(length > 0);
        let [vertices, ids] = [api::cp_result_cycle_vertices, api::cp_result_cycle_edges]
            .map(|read| unsafe { slice::from_raw_parts(read(result, index), length) });
        for (place, (&u, &id)) in vertices.iter().zip(ids).enumerate() {
            let v = vertices[(place + 1) % length];
            ensure!(used_vertices.insert(u) && used_edges.insert(id));
            ensure!(edges.get(id as usize).is_some_and(|&ends| ends == [u, v] || ends == [v, u]));
        }
    }
    ensure!(unsafe { api::cp_result_cycle_edges(result, count) }.is_null());
    Ok((count, bound))
}

/// That `result` has a certificate which holds for `graph`. Returns its bound.
pub fn check_certificate(result: Handle, graph: Handle) -> Result<u32, String> {
    let (mut certificate, mut bound) = (null_mut(), 0);
    ensure!(unsafe { api::cp_result_certificate(result, &mut certificate) } == status::OK);
    let code = unsafe { api::cp_verify_certificate(graph, certificate, &mut bound) };
    unsafe { api::cp_certificate_free(certificate) };
    ensure!(code == status::OK && bound >= unsafe { api::cp_result_upper_bound(result) });
    Ok(bound)
}

#[derive(Default)]
struct SolverModel {
    handle: Handle,
    target: Option<u32>,
    strategy: i32,
    counted: bool,
    gap: f64,
    timed: bool,
    metered: bool,
    certifies: bool,
    cancelled: bool,
    progress_stops: bool,
    stages: Vec<Arc<Probe>>,
    /// The name chosen for each kind.
    selected: [Option<u8>; 6],
}

impl SolverModel {
    fn knows(&self, kind: i32, name: u8) -> bool {
        self.stages.iter().any(|stage| (stage.kind, stage.name) == (kind, name))
    }

    fn set(&mut self, setting: &Setting) -> Check {
        let (solver, text) = (self.handle, |name: u8| CString::new(name.to_string()).unwrap());
        let mut probe = None;
        let (code, valid) = unsafe {
            match *setting {
                Setting::Target(k) => (api::cp_solver_set_target(solver, k), true),
                Setting::Strategy(code) => (api::cp_solver_set_strategy(solver, code), (0..4).contains(&code)),
                Setting::WorkLimit(work) => (api::cp_solver_set_work_limit(solver, work), true),
                Setting::Gap(gap) => (api::cp_solver_set_gap(solver, gap), (0.0..=1.0).contains(&gap)),
                Setting::Start(ref cycles) => {
                    let lengths: Vec<_> = cycles.iter().map(|cycle| cycle.len() as u32).collect();
                    api::cp_solver_set_drop_broken(solver, true);
                    (
                        api::cp_solver_set_start(solver, cycles.len() as _, lengths.as_ptr(), cycles.concat().as_ptr()),
                        true,
                    )
                }
                Setting::TimeLimit(seconds) => (api::cp_solver_set_time_limit(solver, seconds), seconds >= 0.0),
                Setting::MemoryLimit(bytes) => (api::cp_solver_set_memory_limit(solver, bytes), true),
                Setting::Seed(seed) => (api::cp_solver_set_seed(solver, seed), true),
                Setting::Threads(threads) => (api::cp_solver_set_threads(solver, threads), true),
                Setting::Certify(certify) => (api::cp_solver_set_certify(solver, certify), true),
                Setting::Progress(code) => {
                    let data = code.unwrap_or(0) as usize as Handle;
                    (api::cp_solver_set_progress(solver, code.and(Some(reply)), data), true)
                }
                Setting::Cancelled(on) => {
                    (api::cp_solver_set_cancelled(solver, on), (expected(!solver.is_null()), true)).1
                }
                Setting::Stop => (api::cp_solver_stop(solver), (expected(!solver.is_null()), true)).1,
                Setting::Select(kind, name) => {
                    let chosen = name.map(text);
                    let chosen = chosen.as_deref().map_or(std::ptr::null(), |name| name.as_ptr());
                    (
                        api::cp_solver_select_stage(solver, kind, chosen),
                        kind > 0 && name.is_none_or(|n| self.knows(kind, n)),
                    )
                }
                Setting::Register(kind, name, habit) => {
                    let (calls, destructions) = Default::default();
                    let made = Probe { kind, name, habit, solver: solver as usize, calls, destructions };
                    let (data, text) = (Arc::as_ptr(probe.insert(Arc::new(made))) as Handle, text(name));
                    let (size, flags) = (size_of::<api::Stage>() as u32, u64::from(name % 2));
                    let stage = api::Stage {
                        size,
                        kind,
                        name: text.as_ptr(),
                        run: run_probe,
                        data,
                        destroy: destroy_probe,
                        flags,
                    };
                    (api::cp_solver_register_stage(solver, &stage), kind > 0 && !self.knows(kind, name))
                }
            }
        };
        let valid = valid && !solver.is_null();
        ensure!(code == expected(valid));
        ensure!(probe.as_ref().is_none_or(|probe| probe.destructions.load(SeqCst) == u32::from(!valid)));
        match *setting {
            _ if !valid => {}
            Setting::Target(k) => self.target = (k != NONE).then_some(k),
            Setting::Strategy(code) => self.strategy = code,
            Setting::WorkLimit(work) => self.counted = work < u64::MAX,
            Setting::Gap(gap) => self.gap = gap,
            Setting::TimeLimit(seconds) => self.timed = seconds.is_finite(),
            Setting::MemoryLimit(bytes) => self.metered = bytes < u64::MAX,
            Setting::Certify(certify) => self.certifies = certify,
            Setting::Cancelled(on) => self.cancelled = on,
            Setting::Progress(code) => self.progress_stops = code == Some(0),
            Setting::Select(kind, name) => self.selected[kind as usize] = name,
            Setting::Register(kind, name, _) => {
                self.selected[kind as usize] = Some(name);
                self.stages.extend(probe);
            }
            Setting::Seed(_) | Setting::Threads(_) | Setting::Start(_) | Setting::Stop => {}
        }
        Ok(())
    }

    fn free(&mut self) -> Check {
        let Self { handle, stages, .. } = std::mem::take(self);
        let destroyed = |times| stages.iter().all(|stage| stage.destructions.load(SeqCst) == times);
        ensure!(destroyed(0) && unsafe { api::cp_solver_free(handle) } == status::OK && destroyed(1));
        Ok(())
    }

    /// The habits of the stages that ran since this was last asked.
    fn habits_shown(&self) -> Result<Vec<Habit>, String> {
        let ran: Vec<_> = self.stages.iter().filter(|stage| stage.calls.swap(0, SeqCst) > 0).collect();
        ensure!(ran.iter().all(|stage| self.selected[stage.kind as usize] == Some(stage.name)));
        Ok(ran.iter().map(|stage| stage.habit).collect())
    }
}

fn expected(valid: bool) -> i32 {
    if valid { status::OK } else { status::INVALID_ARGUMENT }
}

fn short_of<T>(shortage: Option<Shortage>, call: impl FnOnce() -> T) -> (T, bool) {
    match shortage {
        Some(shortage) => shortage.during(call),
        None => (call(), false),
    }
}

/// Runs `call` while another thread keeps stopping `solver`.
fn while_stopping<T>(solver: Handle, call: impl FnOnce() -> T) -> T {
    let (solver, began, ended) = (solver as usize, AtomicBool::new(false), AtomicBool::new(false));
    let _deadline = Deadline::start();
    thread::scope(|scope| {
        scope.spawn(|| {
            while !ended.load(SeqCst) {
                unsafe { api::cp_solver_stop(solver as Handle) };
                began.store(true, SeqCst);
                thread::sleep(std::time::Duration::from_micros(20));
            }
        });
        while !began.load(SeqCst) {
            thread::yield_now();
        }
        (call(), ended.store(true, SeqCst)).0
    })
}

/// The handles of one sequence.
pub struct World<'a> {
    graphs: [GraphModel; SLOTS],
    solvers: [SolverModel; SLOTS],
    results: VecDeque<(Handle, GraphModel)>,
    /// The endings that calls have had.
    seen: &'a mut BTreeSet<String>,
}

impl World<'_> {
    pub fn run(steps: &[Step], seen: &mut BTreeSet<String>) -> Check {
        let graphs = std::array::from_fn(|_| GraphModel::new(null_mut()));
        let mut world = World { graphs, solvers: Default::default(), results: VecDeque::new(), seen };
        steps.iter().try_for_each(|step| world.take(step))?;
        for slot in 0..SLOTS {
            world.take(&Step::Graph { slot, renew: false })?;
            world.take(&Step::Solver { slot, renew: false })?;
        }
        (0..world.results.len()).try_for_each(|_| world.take(&Step::Recheck))
    }

    fn take(&mut self, step: &Step) -> Check {
        match *step {
            Step::Graph { slot, renew } => unsafe {
                api::cp_graph_free(self.graphs[slot].handle);
                self.graphs[slot] = GraphModel::new(if renew { api::cp_graph_new(0) } else { null_mut() });
            },
            Step::Solver { slot, renew } => {
                self.solvers[slot].free()?;
                self.solvers[slot].handle = if renew { unsafe { api::cp_solver_new() } } else { null_mut() };
            }
            Step::Copies { slot, ref sample, copies, spoiled, shortage } => {
                let code = self.graphs[slot].add_copies(sample, copies, spoiled, shortage)?;
                self.seen.insert(format!("edges: status {code}"));
            }
            Step::Edge { slot, ends } => self.graphs[slot].add_edge(ends)?,
            Step::TooManyVertices { slot } => {
                let graph = self.graphs[slot].handle;
                let code = unsafe { api::cp_add_vertices(graph, u32::MAX) };
                ensure!(code == if graph.is_null() { status::INVALID_ARGUMENT } else { status::TOO_LARGE });
            }
            Step::Set { slot, ref setting } => self.solvers[slot].set(setting)?,
            Step::Solve { graph, solver, stop_from_outside, shortage } => {
                self.solve(graph, solver, stop_from_outside, shortage)?;
            }
            Step::Recheck => {
                if let Some((result, graph)) = self.results.pop_front() {
                    check_result(result, &graph.edges, graph.maximum())?;
                    unsafe { api::cp_result_free(result) };
                }
            }
        }
        self.graphs.iter().try_for_each(GraphModel::check)
    }

    fn solve(&mut self, graph: usize, solver: usize, stop_from_outside: bool, shortage: Option<Shortage>) -> Check {
        let (graph, solver) = (&self.graphs[graph], &self.solvers[solver]);
        // The parameterized strategies may take for ever where there are many cycles.
        let stop_from_outside = stop_from_outside || (matches!(solver.strategy, 1 | 2) && graph.vertex_count > 10);
        let mut result = null_mut();
        let mut call = || short_of(shortage, || unsafe { api::cp_solve(graph.handle, solver.handle, &mut result) });
        let (code, refused) = if stop_from_outside { while_stopping(solver.handle, call) } else { call() };
        let habits = solver.habits_shown()?;
        let broke = habits.iter().any(|habit| matches!(habit, Habit::Fail | Habit::ReturnZero | Habit::ReportNonsense));
        ensure!(result.is_null() == (code != status::OK));
        self.seen.insert(format!("solve: status {code}"));
        match code {
            _ if graph.handle.is_null() => ensure!(code == status::INVALID_ARGUMENT),
            status::STAGE => ensure!(broke && api::last_error().contains(" stage \"")),
            status::OUT_OF_MEMORY => ensure!(refused),
            // Memory may run out before a report is checked.
            _ => ensure!(code == status::OK && (!broke || refused || solver.metered)),
        }
        if code != status::OK {
            return Ok(());
        }
        let (count, bound) = check_result(result, &graph.edges, graph.maximum())?;
        let ending = unsafe { api::cp_result_outcome(result) };
        let stopped = stop_from_outside || solver.cancelled || solver.progress_stops;
        match solver.target {
            None if count == bound => ensure!(ending == outcome::OPTIMAL),
            Some(k) if count >= k => ensure!(ending == outcome::FOUND && count == k),
            Some(k) if bound < k => ensure!(ending == outcome::IMPOSSIBLE),
            _ if ending == outcome::TIME_LIMIT => ensure!(solver.timed),
            _ if ending == outcome::WORK_LIMIT => ensure!(solver.counted || solver.strategy == 3),
            _ if ending == outcome::GAP_LIMIT => ensure!(bound - count <= (solver.gap * f64::from(bound)) as u32),
            _ if ending == outcome::MEMORY_LIMIT => ensure!(solver.metered || refused),
            _ => ensure!(ending == outcome::STOPPED && (stopped || habits.contains(&Habit::StopTheSolve))),
        }
        // The strategies `auto` and `quick` make a first packing however low these limits are.
        if matches!(ending, outcome::TIME_LIMIT | outcome::WORK_LIMIT) && matches!(solver.strategy, 0 | 3) {
            ensure!(count > 0 || graph.maximum() == 0 || stopped || solver.metered || refused);
        }
        if solver.certifies {
            check_certificate(result, graph.handle)?;
            self.seen.insert("solve: a certificate".into());
        }
        self.seen.insert(format!("solve: outcome {ending}"));
        self.results.push_back((result, graph.clone()));
        Ok(())
    }
}
