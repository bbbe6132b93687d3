//! Branching on chordless cycles, for up to 64 vertices. It settles most such graphs sooner than an
//! LP is set up.

use std::task::Poll;

use crate::exact::bitset::{self, Bookmark};
use crate::graph::small::SmallGraph;
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The work expected on a graph of no vertices, and the vertices that double it: a tenth of a
/// millisecond at 30, and tens of milliseconds at 64.
const LEAST_WORK: f64 = 100.0;
const DOUBLING_VERTICES: f64 = 4.0;
/// A search that has outlasted that expects this many times its work so far.
const OVERRUN: f64 = 4.0;

#[derive(Default)]
struct BitsetSearch {
    bookmark: Bookmark,
    work: u64,
}

pub(in crate::search) fn start(_: Setup) -> Box<dyn Method> {
    Box::new(BitsetSearch::default())
}

impl Method for BitsetSearch {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let n = subject.graph.vertex_count();
        if n > bitset::MOST_VERTICES {
            return Outlook::Waiting;
        }
        let typical = LEAST_WORK * libm::exp2(n as f64 / DOUBLING_VERTICES);
        Outlook::Expects { cycles: subject.gap(), work: typical.max(OVERRUN * self.work as f64) }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, _: &Knowledge) -> Resumable<Exhausted> {
        let (Some(graph), board) = (SmallGraph::from_compact(turn.graph.compact()), turn.board) else {
            return Poll::Ready(Ok(Exhausted));
        };
        let (wanted, mut gained) = (board.goal() as usize..=board.target().unwrap_or(board.upper()) as usize, 0);
        let (bound, ending) = bitset::solve(&graph, wanted, &mut self.bookmark, &mut turn.ticker, &mut |sets| {
            if sets.len() > board.lower() as usize {
                gained += board.adopt(graph.packing_in(sets));
            }
        });
        turn.cycles_gained += u64::from(gained);
        turn.claim(bound as u32);
        self.work += turn.ticker.spent();
        ending.map_ok(|()| Exhausted)
    }
}
