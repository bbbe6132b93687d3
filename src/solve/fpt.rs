//! The `fpt` strategy: Erdős-Pósa, and then for each component short cycles and guessing, with the
//! exact stage on each guess.
//!
//! Shortcuts settle most components sooner: a good packing, the counting bounds, and the exact stage
//! on a small one as it is. They are left out once the caller has chosen a stage, which they would skip.

use std::collections::VecDeque;

use super::driver::Driver;
use crate::bound::counting::counting_bound;
use crate::error::{Error, Result};
use crate::fpt::{self, Improver};
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::reduce::Rules;
use crate::runtime::{List, Table};
use crate::stage::{Board, Context, Part, StageKind, Task};

/// Vertices in a feedback set from which the bare steps cannot be expected to end, so that even
/// they begin with the first packing.
const OUT_OF_REACH: usize = 256;
/// Vertices up to which counting over all subsets is as quick as setting up the guessing.
const DIRECT_VERTICES: usize = 12;
/// Work that the guessing gets on one of several components, and the factor for each further
/// try. It starts afresh each time, so a third of the work is repeated.
const FIRST_ALLOWANCE: u64 = 2_000_000;
const ALLOWANCE_GROWTH: u64 = 4;

pub(super) fn run(driver: &Driver<'_>, board: &Board<'_>, first: &Packing, context: &Context<'_>) -> Result<()> {
    let pipeline = context.pipeline;
    for counter in ["short_cycle_vertices", "core_vertices", "guesses"] {
        pipeline.record(counter, 0);
    }
    let has_shortcuts = !pipeline.has_choices();
    let is_far =
        |part: &Part<'_>| part.feedback_set().len() >= OUT_OF_REACH && pipeline.is_default(StageKind::ShortCycle);
    let seed = |parts: &[Part<'_>]| (has_shortcuts || parts.iter().any(is_far)).then_some(first);
    let prepare = |task: Task<'_>| {
        if has_shortcuts && !task.board.is_settled() {
            task.board.prove(counting_bound(task.graph, &task.budget)?);
            Improver::new().start(&task);
        }
        Ok(())
    };
    let mut begun = Table::new();
    by_components(driver, board, context, seed, prepare, |index, task, allowance| {
        if has_shortcuts && task.graph.vertex_count() <= DIRECT_VERTICES {
            return task.pipeline.improve(StageKind::Exact, task);
        }
        let (hubs, mut improver) = match begun.remove(&index) {
            Some(state) => state,
            None => {
                let Some(mut hubs) = fpt::find_hubs(task)? else { return Ok(()) };
                if has_shortcuts {
                    hubs.take_in_few_others(task.graph);
                }
                task.pipeline.count("short_cycle_vertices", hubs.short_cycle_vertices.len() as u64);
                task.pipeline.count("core_vertices", hubs.core_vertices.len() as u64);
                (hubs, has_shortcuts.then(Improver::new))
            }
        };
        fpt::guess(task, &hubs, improver.as_mut(), allowance)?;
        if !task.board.is_settled() {
            begun.insert(index, (hubs, improver));
        }
        Ok(())
    })
}

/// The frame of both parameterized strategies: finds a feedback set, reduces the graph, and calls
/// `prepare` on every component and then `settle` on each that is still open. Both get the
/// component's share of the set. Before that, `seed` may choose a packing to hand down to the components.
///
/// `settle` also gets the component's index, and the work after which it may give up. That grows
/// from round to round, so a component with many guesses, or one that is too large, does not keep
/// the others waiting.
pub(super) fn by_components<'a>(
    driver: &Driver<'_>,
    board: &Board<'_>,
    context: &Context<'_>,
    seed: impl Fn(&[Part<'_>]) -> Option<&'a Packing>,
    prepare: impl Fn(Task<'_>) -> Result<()>,
    mut settle: impl FnMut(usize, Task<'_>, u64) -> Result<()>,
) -> Result<()> {
    context.pipeline.record("feedback_set_size", 0);
    let Some(feedback_set) = feedback_set(context.task(driver.model.network.compact(), board))? else { return Ok(()) };
    driver.pass(Rules::Paper, board, context, |split, context| {
        let feedback_set = split.kernel.carry(&feedback_set);
        for part in &split.parts {
            let members = part.vertices.iter().zip(0..).filter(|(v, _)| feedback_set.binary_search(v).is_ok());
            part.board.prove(part.feedback_set.get_or_init(|| members.map(|(_, name)| name).collect()).len() as u32);
        }
        seed(&split.parts).map_or(Ok(()), |packing| driver.hand_down(packing, split, &context))?;
        for part in &split.parts {
            context.budget.check()?;
            prepare(task_of(part, context))?;
        }
        let (mut open, mut refusal): (VecDeque<_>, _) =
            ((0..split.parts.len()).map(|index| (index, FIRST_ALLOWANCE)).collect(), None);
        open.retain(|&(index, _)| !split.parts[index].board.is_settled());
        while let Some((index, allowance)) = open.pop_front() {
            context.budget.check()?;
            if open.is_empty() {
                split.aim(index);
            }
            let part = task_of(&split.parts[index], context);
            match settle(index, part, if open.is_empty() { u64::MAX } else { allowance }) {
                Err(error @ Error::TooLarge(_)) => refusal = Some(error),
                // Settling the component ends the budget of the search for it.
                Ok(()) | Err(Error::Interrupted) if part.board.is_settled() => {}
                Ok(()) if !open.is_empty() => open.push_back((index, allowance.saturating_mul(ALLOWANCE_GROWTH))),
                ending => ending?,
            }
        }
        refusal.map_or(Ok(()), Err)
    })
}

fn task_of<'a>(part: &'a Part<'a>, context: Context<'a>) -> Task<'a> {
    context.task(part.graph.compact(), &part.board).with_feedback_set(part.feedback_set())
}

/// Returns a feedback set, or `None` if the board is settled. Without a target, k doubles for as long
/// as the `fvs` stage answers with cycles; the set that ends this serves every larger k too.
fn feedback_set(task: Task<'_>) -> Result<Option<List<Vertex>>> {
    let ask = |graph: &CompactGraph, k| -> Result<_> {
        let board = Board::new(graph, Some(k));
        let set = task.pipeline.feedback_set(task.on(graph, &board))?;
        let upper = board.upper();
        task.board.adopt(board.into_packing());
        Ok((set, upper))
    };
    while !task.board.is_settled() {
        task.budget.check()?;
        let k = task.target().unwrap_or((2 * task.board.lower()).max(1));
        if let Some(sparse) = fpt::discard_edges(task.graph, k, task.settings.erdos_posa_constant, &task.budget)? {
            task.pipeline.record("discarded_edges", (task.graph.edge_count() - sparse.edge_count()) as u64);
            ask(&sparse, k)?;
            if task.board.lower() >= k {
                continue;
            }
        }
        let (set, upper) = ask(task.graph, k)?;
        task.board.prove(upper);
        if let Some(set) = set {
            task.pipeline.record("feedback_set_size", set.len() as u64);
            return Ok(Some(set).filter(|_| !task.board.is_settled()));
        }
    }
    Ok(None)
}
