//! An exact search for graphs of up to 64 vertices, with no LP and next to no allocation.
//!
//! It packs greedily, and then asks for one cycle more until the answer is no.

mod bounds;
mod branching;
mod failures;
mod state;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::task::Poll;

pub(crate) use self::branching::Bookmark;
use self::branching::{Break, Search};
use self::state::State;
use crate::graph::Packing;
use crate::graph::small::{Set, SmallGraph};
use crate::runtime::{Resumable, Ticker};

/// The most vertices that the search accepts.
pub(crate) const MOST_VERTICES: usize = SmallGraph::CAPACITY;

/// A maximum packing, unless `ticker` fails or pauses first.
pub(crate) fn maximum(graph: &SmallGraph, ticker: &mut Ticker<'_>) -> Option<Packing> {
    let (mut best, bookmark) = (Packing::new(), &mut Bookmark::default());
    let (bound, _) = solve(graph, 0..=MOST_VERTICES, bookmark, ticker, &mut |sets| best = graph.packing_in(sets));
    (best.len() == bound).then_some(best)
}

/// Passes ever larger packings to `found`, and returns an upper bound however it ends. Once it is
/// done, the last packing meets the bound or reaches the end of `wanted`, or the bound is below its
/// start. To go on after a pause, `wanted` starts above the largest packing found.
#[inline]
pub(crate) fn solve(
    graph: &SmallGraph,
    wanted: RangeInclusive<usize>,
    bookmark: &mut Bookmark,
    ticker: &mut Ticker<'_>,
    found: &mut dyn FnMut(&[Set]),
) -> (usize, Resumable<()>) {
    if graph.vertices >> 16 == 0 {
        climb(graph, wanted, Search::<16>::new(graph, bookmark, ticker), found)
    } else {
        climb(graph, wanted, Search::<MOST_VERTICES>::new(graph, bookmark, ticker), found)
    }
}

#[inline]
fn climb<const N: usize>(
    graph: &SmallGraph,
    wanted: RangeInclusive<usize>,
    mut search: Search<'_, '_, N>,
    found: &mut dyn FnMut(&[Set]),
) -> (usize, Resumable<()>) {
    let root = State::new(graph, &mut search.packed);
    let forced = search.packed.len();
    let bound = forced + bounds::by_counting(&root);
    search.pack_greedily(&root);
    loop {
        found(&search.packed);
        let goal = (search.packed.len() + 1).max(*wanted.start());
        if goal > bound.min(*wanted.end()) {
            return (bound, Poll::Ready(Ok(())));
        }
        search.packed.truncate(forced);
        match search.resume(&root, goal) {
            Ok(true) => {}
            Ok(false) => return (goal - 1, Poll::Ready(Ok(()))),
            Err(Break::Paused) => return (bound, Poll::Pending),
            Err(Break::Interrupted(reason)) => return (bound, Poll::Ready(Err(reason))),
        }
    }
}
