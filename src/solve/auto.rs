//! The `auto` strategy: reduce, split, pack, bound, then search what is still open.
//!
//! Each stage runs on every component before the next one starts, smallest component first, so a
//! limit that ends a hard search still finds the others packed and bounded. While several are
//! open, the built-in search takes turns among them.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::kernel::kernelize;
use super::progress::Tally;
use crate::bound::feedback_set::hubs_meet_every_cycle;
use crate::bound::stage::post_counting_bound;
use crate::cycles::shortest::quick_packing;
use crate::error::Result;
use crate::graph::{Component, Packing};
use crate::heuristic::first_cycles;
use crate::reduce::{Rules, reduce};
use crate::runtime::parallel::{self, lock};
use crate::runtime::{List, memory};
use crate::stage::{Board, StageKind, Task};

/// Threads are started for the cheap stages only if the kernel has this many edges.
const WORTH_THREADS: usize = 2_000;

/// From this many edges on, each stage takes a while, so whatever is quickest to show goes first.
const LARGE: usize = 100_000;

/// For a larger k, it is not worth asking whether fewer vertices meet every cycle.
const MOST_HUBS: u32 = 64;

/// The work for each edge in the first turn of the search. A small component counts as larger than
/// it is, since a little more work is likely to settle it.
const FIRST_TURN: u64 = 200;
const LEAST_TURN_EDGES: usize = 2_000;

pub(super) fn run(task: Task<'_>, tally: &Tally<'_>) -> Result<()> {
    let all_default = StageKind::ALL.iter().all(|&kind| task.pipeline.is_default(kind));
    // A few hubs or a few cycles of a large graph are found sooner than the graph is reduced.
    let few = task.target().filter(|&k| all_default && k <= MOST_HUBS && task.graph.edge_count() >= LARGE);
    if let Some(k) = few
        && hubs_meet_every_cycle(task.graph, k.saturating_sub(1) as usize, &task.budget)?
    {
        task.board.prove(k.saturating_sub(1));
        return Ok(());
    }
    if all_default && let Some(packing) = first_cycles(&task)? {
        task.board.adopt(packing);
        return Ok(());
    }
    // The rules that search small parts themselves would skip a stage that the caller chose.
    let reduced = memory::guard(|| {
        if all_default { kernelize(task.graph, &task.budget) } else { reduce(task.graph, Rules::ALL, &task.budget) }
    });
    // Where there is no room to reduce the graph, there may still be room to pack it.
    let kernel =
        reduced.inspect_err(|_| _ = task.board.adopt(quick_packing(task.graph, task.target(), &task.budget)))??;
    task.pipeline.record("kernel_vertices", kernel.graph().vertex_count() as u64);
    task.pipeline.record("kernel_edges", kernel.graph().edge_count() as u64);
    // A kernel has no loops, so each of its cycles takes two vertices.
    let mut upper = kernel.taken() + kernel.graph().vertex_count() as u32 / 2;
    let mut packing = Packing::new();
    let ending = memory::guard(|| {
        let mut components = kernel.graph().components(&task.budget)?;
        components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
        solve_components(task, &components, kernel.taken(), tally, &mut packing, &mut upper)
    });
    task.board.prove(upper);
    // The answer is not held to the memory limit.
    memory::metered(None, || task.board.adopt(kernel.lift(&packing)));
    ending?
}

/// Leaves the best packing of the kernel in `packing` and the bound of the graph in `upper`,
/// however it ends.
fn solve_components(
    task: Task<'_>,
    components: &[Component],
    taken: u32,
    tally: &Tally<'_>,
    packing: &mut Packing,
    upper: &mut u32,
) -> Result<()> {
    let half = |component: &Component| component.graph.vertex_count() as u32 / 2;
    let (totals, answered) =
        (Mutex::new((taken, taken + components.iter().map(half).sum::<u32>())), AtomicBool::new(false));
    let listener = |gain: u32, drop: u32| {
        let mut totals = lock(&totals);
        *totals = (totals.0 + gain, totals.1 - drop);
        if task.target().is_some_and(|k| totals.0 >= k || totals.1 < k) {
            answered.store(true, Ordering::Relaxed);
        }
        tally.update(totals.0, totals.1);
    };
    listener(0, 0);
    // The only component can ask the question about k itself, which prunes more.
    let target = task.target().filter(|_| components.len() == 1).map(|k| k.saturating_sub(taken));
    let boards: List<Board<'_>> =
        components.iter().map(|component| Board::with_bound(half(component), target).heard_by(&listener)).collect();
    let budget = task.budget.until(&answered);
    let ending = memory::guard(|| run_stages(task.for_worker(&budget, task.settings.threads), components, &boards));
    *upper = lock(&totals).1;
    memory::metered(None, || {
        components
            .iter()
            .zip(boards)
            .for_each(|(component, board)| packing.append_renamed(&board.into_packing(), &component.vertices))
    });
    ending?
}

fn run_stages(task: Task<'_>, components: &[Component], boards: &[Board<'_>]) -> Result<()> {
    let mut kinds = [StageKind::FeedbackSet, StageKind::Heuristic, StageKind::Bound];
    let edges: usize = components.iter().map(|component| component.graph.edge_count()).sum();
    if edges >= LARGE && kinds.iter().all(|&kind| task.pipeline.is_default(kind)) {
        for (component, board) in components.iter().zip(boards) {
            task.budget.check()?;
            post_counting_bound(&task.on(&component.graph, board))?;
        }
        kinds.swap(0, 1);
    }
    for kind in kinds {
        run_stage(task, kind, None, components, boards)?;
    }
    let mut turn = FIRST_TURN;
    while task.pipeline.is_default(StageKind::Exact) && boards.iter().filter(|board| !board.is_settled()).count() > 1 {
        run_stage(task, StageKind::Exact, Some(turn), components, boards)?;
        turn = turn.saturating_mul(2);
    }
    run_stage(task, StageKind::Exact, None, components, boards)
}

/// Calls a stage on each open component, for `turn` units of work for each edge or to the end.
fn run_stage(
    task: Task<'_>,
    kind: StageKind,
    turn: Option<u64>,
    components: &[Component],
    boards: &[Board<'_>],
) -> Result<()> {
    let open: List<usize> = (0..boards.len()).filter(|&index| !boards[index].is_settled()).collect();
    let edges = |&index: &usize| components[index].graph.edge_count();
    let total: usize = open.iter().map(edges).sum();
    let threads = if kind == StageKind::Exact || total >= WORTH_THREADS { task.settings.threads } else { 1 };
    parallel::for_each(threads, open.len(), &task.budget, |place, budget| {
        budget.check()?;
        let index = open[place];
        let share = (threads * edges(&index) + total / 2) / total;
        let mut task = task.on(&components[index].graph, &boards[index]).for_worker(budget, share);
        task.settings.turn = turn.map(|turn| turn.saturating_mul(edges(&index).max(LEAST_TURN_EDGES) as u64));
        match kind {
            StageKind::FeedbackSet => task.pipeline.feedback_set(task).map(drop),
            _ => task.pipeline.improve(kind, task),
        }
    })
}
