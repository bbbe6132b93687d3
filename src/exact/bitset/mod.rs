//! An exact search for graphs of up to 64 vertices, with no LP and next to no allocation.
//!
//! It packs greedily, and then asks for one cycle more until the answer is no.

mod bounds;
mod branching;
mod state;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use self::branching::Search;
use self::state::State;
use crate::error::Result;
use crate::graph::Packing;
use crate::graph::small::{Set, SmallGraph};
use crate::runtime::Ticker;
use crate::stage::{Report, Task, Verdict};

/// The most vertices that the search accepts.
pub(crate) const MOST_VERTICES: usize = SmallGraph::CAPACITY;

/// The `bitset` stage.
pub(crate) fn stage(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    if task.graph.vertex_count() > MOST_VERTICES {
        return Ok(Verdict::Declined);
    }
    search(task, u64::MAX);
    Ok(task.verdict())
}

/// Works on the task's board until it is settled, the budget ends or `work` is spent, at a few ns
/// a unit. Does nothing if the graph is too large.
pub(crate) fn search(task: &Task<'_>, work: u64) {
    let (Some(graph), board) = (SmallGraph::from_compact(task.graph), task.board) else { return };
    if board.is_settled() {
        return;
    }
    let wanted = board.goal() as usize..=board.target().unwrap_or(board.upper()) as usize;
    let bound = solve(&graph, wanted, &mut task.budget.ticker().limited(work), &mut |sets| {
        if sets.len() > board.lower() as usize {
            board.adopt(graph.packing_in(sets));
        }
    });
    board.prove(bound as u32);
}

/// A maximum packing, unless `ticker` fails first.
pub(crate) fn maximum(graph: &SmallGraph, ticker: &mut Ticker<'_>) -> Option<Packing> {
    let mut best = Packing::new();
    let bound = solve(graph, 0..=MOST_VERTICES, ticker, &mut |sets| best = graph.packing_in(sets));
    (best.len() == bound).then_some(best)
}

/// Passes ever larger packings to `found`, and returns an upper bound. Unless `ticker` fails, the
/// last packing meets the bound or reaches the end of `wanted`, or the bound is below its start.
#[inline]
pub(crate) fn solve(
    graph: &SmallGraph,
    wanted: RangeInclusive<usize>,
    ticker: &mut Ticker<'_>,
    found: &mut dyn FnMut(&[Set]),
) -> usize {
    if graph.vertices >> 16 == 0 {
        climb::<16>(graph, wanted, ticker, found)
    } else {
        climb::<MOST_VERTICES>(graph, wanted, ticker, found)
    }
}

fn climb<const N: usize>(
    graph: &SmallGraph,
    wanted: RangeInclusive<usize>,
    ticker: &mut Ticker<'_>,
    found: &mut dyn FnMut(&[Set]),
) -> usize {
    let mut search = Search::<N>::new(graph, ticker);
    let root = State::new(graph, &mut search.packed);
    let forced = search.packed.len();
    let bound = forced + bounds::by_counting(&root);
    search.pack_greedily(&root);
    loop {
        found(&search.packed);
        let goal = (search.packed.len() + 1).max(*wanted.start());
        if goal > bound.min(*wanted.end()) {
            return bound;
        }
        search.packed.truncate(forced);
        match search.reach(&mut root.clone(), goal) {
            Ok(true) => {}
            Ok(false) => return goal - 1,
            Err(_) => return bound,
        }
    }
}
