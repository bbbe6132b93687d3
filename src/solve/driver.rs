//! The one way from a problem to its parts and back: reduce, split, search, lift.
//!
//! Every kind of problem, every strategy and every certificate goes this way. They differ in the rules that they
//! allow, and in the search that they run on the parts.

use super::room::{Room, free_vertices};
use crate::error::{Error, Result};
use crate::exact::bitset;
use crate::graph::{Measure, Model, Packing, Problem, Vertex};
use crate::reduce::{Rules, reduce_with};
use crate::runtime::{Interrupted, memory};
use crate::stage::{Board, Context, Split, Watcher};
use crate::verify;

/// The work of lifting that no limit cuts short, for each vertex that an answer may always have.
const FREE_WORK_PER_VERTEX: u64 = 200;

/// A problem on its way through one or more passes.
pub(super) struct Driver<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) model: Model,
    /// Those of the model's values, if it has any.
    pub(super) measures: &'a [Measure<'a>],
    /// It hears of better packings before they are lifted.
    watcher: Watcher<'a>,
}

impl<'a> Driver<'a> {
    pub(super) fn new(problem: Problem<'a>, watcher: Watcher<'a>, context: &Context<'_>) -> Result<Self> {
        Ok(Self { problem, model: Model::of(problem, &context.budget)?, measures: &[], watcher })
    }

    /// One for the last of the ranked `measures`, which `model` has.
    pub(super) fn valued(
        problem: Problem<'a>,
        model: Model,
        measures: &'a [Measure<'a>],
        watcher: Watcher<'a>,
    ) -> Self {
        Self { problem, model, measures, watcher }
    }

    /// Lets `search` work on the parts of what `rules` leave, under a budget that ends once the question of `board` is
    /// answered. However that ends, posts the bound and the lifted packing to `board`, which is about the input.
    pub(super) fn pass<T>(
        &self,
        rules: Rules,
        board: &Board<'_>,
        context: &Context<'_>,
        search: impl FnOnce(&mut Split<'_>, Context<'_>) -> Result<T>,
    ) -> Result<T> {
        // The rules that search small sides themselves would skip a stage that the caller chose.
        let solver = (!context.pipeline.has_choices()).then_some(bitset::maximum as _);
        let kernel = reduce_with(&self.model.network, rules, solver, &context.budget)?;
        let watcher = |value, bound| {
            board.prove(bound);
            (self.watcher)(value, bound);
        };
        let mut split = Split::undivided(kernel, board.target(), Some(&watcher));
        let (answered, open) = (split.answered(), board.within(&context.budget));
        let ending = memory::guard(|| {
            split.divide(&context.budget)?;
            search(&mut split, context.within(&open.until(&answered, Interrupted::Settled)))
        });
        board.prove(split.bound());
        let lifting = if split.value() > board.value() { self.lift(&split, board, context) } else { Ok(()) };
        let found = ending??;
        lifting.map(|()| found)
    }

    /// Gives the parts what the kernel still has of a `packing` of the input.
    pub(super) fn hand_down(&self, packing: &Packing, split: &Split<'_>, context: &Context<'_>) -> Result<()> {
        if !packing.is_empty() && split.parts.iter().any(|part| !part.board.is_settled()) {
            context.budget.check()?;
            split.offer(split.kernel.carry_packing(&self.nodes_of(packing), &mut context.budget.ticker())?);
        }
        Ok(())
    }

    /// A `packing` of the input in the model, on the edges that are best in its measures.
    pub(super) fn nodes_of(&self, packing: &Packing) -> Packing {
        let edges = || {
            verify::best_edges_of(self.problem, self.measures, packing, &|v| v.to_string()).expect("it is a packing")
        };
        self.model.nodes_of(packing, edges)
    }

    /// Posts the cycles of the input for those of the parts, as far as there is room for them.
    fn lift(&self, split: &Split<'_>, board: &Board<'_>, context: &Context<'_>) -> Result<()> {
        let (room, enough) = (Room::now(self.problem, context.settings.finish_by), board.target().unwrap_or(u32::MAX));
        let budget = context.budget.without_work_limit().with_deadline(context.settings.finish_by).only_stops();
        let ticker = &mut budget.ticker().unwatched_for(FREE_WORK_PER_VERTEX * free_vertices(self.problem) as u64);
        // With values, the routes of the parts have all their nodes already.
        let (mut packing, is_counting) = (Packing::new(), self.model.network.values().is_none());
        let keep = |nodes: &[Vertex]| {
            if packing.len() as u32 >= enough || packing.vertices().len() >= room.vertices && is_counting {
                return Err(Interrupted::OverAllowance);
            }
            self.model.add_to(&mut packing, nodes);
            Ok(())
        };
        // The room stands in for the memory limit.
        let ending = memory::metered(None, || split.kernel.lift_each(&split.packing(), keep, ticker));
        let (kept, is_whole) = (packing.len(), ending.is_ok() || packing.len() as u32 >= enough);
        memory::metered(None, || board.post(if is_counting { kept as i64 } else { split.value() }, packing));
        if is_whole {
            return Ok(());
        }
        let room = if ending == Err(Interrupted::OverAllowance) { room } else { room.of_time() };
        context.pipeline.statistics().shortfall = Some(room.shortfall(kept.max(board.lower() as usize)));
        Err(Error::Interrupted)
    }
}
