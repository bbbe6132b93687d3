//! Hill climbing on triangles. It suits dense graphs whose cycles share no edge, which triangles nearly use up.

use std::task::Poll;

use crate::heuristic::Climber;
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// Work for each element in which every edge moves a few times, and the part of the gap that the first such pass is expected to close.
const PASS_WORK_PER_ELEMENT: f64 = 40.0;
const EXPECTED_GAIN: f64 = 0.2;
/// The most vertices on an average cycle of a packing that it can improve.
const LONGEST_MEAN: usize = 4;

struct Climbing {
    seed: u64,
    climber: Option<Climber>,
    /// The count of the board when it last read or raised it.
    known: u32,
    /// The most cycles that it has handed on.
    posted: usize,
    /// The work since it last raised it, and all moves so far.
    idle: u64,
    moves: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(Climbing { seed: setup.seed, climber: None, known: 0, posted: 0, idle: 0, moves: 0 })
}

impl Method for Climbing {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let pass = PASS_WORK_PER_ELEMENT * subject.graph.size() as f64;
        if LONGEST_MEAN * (subject.board.lower() as usize) < subject.graph.vertex_count() * 3 / 4 {
            return Outlook::Waiting;
        }
        let failures = self.idle as f64 / pass;
        Outlook::Expects { cycles: (EXPECTED_GAIN * subject.gap()).max(1.0), work: pass * (1.0 + failures).powi(2) }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let graph = turn.graph;
        let climber = match &mut self.climber {
            Some(climber) => climber,
            none => none.insert(Climber::new(graph, self.seed, &mut turn.ticker)?),
        };
        // It begins with fewer cycles than the board has, so it takes those anew only once it has stalled.
        let has_stalled = self.idle as f64 > PASS_WORK_PER_ELEMENT * graph.size() as f64;
        if self.known == 0 || has_stalled && self.known < turn.board.lower() {
            climber.restart(graph, &turn.board.packing());
            self.known = turn.board.lower();
            turn.ticker.tick(2 * graph.vertex_count())?;
        }
        // Its triangles and what they leave may beat a board that has as many cycles, so it hands those on once.
        let (began, lower) = (turn.ticker.spent(), turn.board.lower() as usize);
        let spare = self.posted.max(lower.saturating_sub(1));
        let ending = climber.climb(graph, [spare, turn.board.enough() as usize], &mut turn.ticker);
        self.idle += turn.ticker.spent() - began;
        if climber.count() > spare {
            let packing = climber.packing();
            (self.idle, self.known, self.posted) = (0, packing.len() as u32, packing.len());
            turn.offer(&packing);
            knowledge.hint(graph, packing);
        }
        self.moves += ending?;
        // It has no move at all in a graph without triangles, or with hardly a free edge.
        let is_stuck = turn.ticker.pause_point().is_ready() || self.moves == 0 && self.idle > graph.size();
        if is_stuck { Poll::Ready(Ok(Exhausted)) } else { Poll::Pending }
    }
}
