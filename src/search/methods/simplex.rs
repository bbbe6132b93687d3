//! The cycle LP by column generation on the simplex method. Cuts, enumeration and branching
//! all start from its solution.

use std::sync::Arc;
use std::task::{Poll, ready};

use crate::bound::relaxation::CLOSE_ENOUGH;
use crate::bound::relaxation::Relaxation;
use crate::bound::warm::Warm;
use crate::graph::{Columns, Network};
use crate::runtime::Resumable;
use crate::runtime::parallel::lock;
use crate::search::knowledge::{Estimate, Knowledge, SolvedLp};
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// Pivots that column generation is expected to take for each vertex that the packing uses.
const PIVOTS_PER_VERTEX: u64 = 10;
/// Work for each vertex that a pivot is expected to take, before one has been measured.
const FIRST_PIVOT_WORK: u64 = 5;
/// The factor by which it overstates its work. That lets the first-order method get ahead, whose
/// columns and prices then save most of the pivots.
const RESTRAINT: f64 = 20.0;
/// That factor once a fractional packing is within a cycle and this part of the bound.
const LATE_RESTRAINT: f64 = 1.3;
const NEARLY_SOLVED: f64 = 0.001;
/// That factor where all else waits for the LP.
const LEAST_RESTRAINT: f64 = 0.3;
/// The first turn counts as n² divided by this: nothing at a thousand vertices, and minutes at
/// a hundred thousand, where Clp would hold up a stop.
const SETUP_DIVISOR: u64 = 8;
/// The part of the bound that a fractional packing must come within before the prices guide
/// the heuristics. Earlier prices mislead them.
pub(crate) const GUIDING_GAP: f64 = 0.1;

struct ColumnGeneration {
    seed: u64,
    relaxation: Option<Relaxation>,
    /// The last estimate whose columns it has taken over.
    estimate: Option<Arc<Estimate>>,
    work: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    Box::new(ColumnGeneration { seed: setup.seed, relaxation: None, estimate: None, work: 0 })
}

/// Clp cannot be stopped while it sets up a model, so on a large graph the first turn has to wait
/// until that is a small part of the search.
pub(super) fn first_turn(graph: &Network) -> u64 {
    (graph.vertex_count() as u64).pow(2) / SETUP_DIVISOR
}

impl Method for ColumnGeneration {
    /// The pivots go with the vertices that cycles compete for, which the best packing shows.
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let pivots = PIVOTS_PER_VERTEX * subject.board.with_packing(|packing| packing.vertices().len()) as u64;
        let measured = self.relaxation.as_ref().map_or(0, |relaxation| relaxation.master.pivot_work());
        let pivot_work = if measured > 0 { measured } else { FIRST_PIVOT_WORK * subject.graph.vertex_count() as u64 };
        // Once the LP's value is known, only the methods that follow gain, and seldom much.
        let estimate = knowledge.estimate.get();
        let unknown = estimate.as_ref().map_or(f64::MAX, |estimate| subject.upper() - estimate.value);
        let restraint = match unknown < 1.0 + NEARLY_SOLVED * subject.upper() {
            _ if subject.suits_the_lp() => LEAST_RESTRAINT,
            true => LATE_RESTRAINT,
            false => RESTRAINT,
        };
        Outlook::Expects {
            cycles: unknown.max(subject.gap().sqrt()),
            work: restraint * pivots.saturating_mul(pivot_work).max(self.work) as f64,
        }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let relaxation = self.relaxation.get_or_insert_with(|| {
            turn.counters.add("lp_runs", 1);
            let mut relaxation = Relaxation::new(turn.graph, self.seed);
            relaxation.master.add_columns(Columns::of(turn.graph, &turn.board.packing()).columns());
            relaxation
        });
        if let Some(estimate) = knowledge.estimate.newer_than(&self.estimate) {
            relaxation.master.add_columns(self.estimate.insert(estimate).pool.used());
        }
        knowledge.proof.get().inspect(|proof| relaxation.learn(proof));
        let ending = converge(relaxation, turn, knowledge);
        self.work += turn.ticker.spent();
        ready!(ending)?;
        publish(relaxation, self.work, knowledge);
        *lock(&knowledge.relaxation) = self.relaxation.take();
        Poll::Ready(Ok(Exhausted))
    }
}

/// Generates columns until more of them would not change the bound, and passes on what the LP
/// proves and finds, however that ends.
pub(super) fn converge(relaxation: &mut Relaxation, turn: &mut Turn<'_>, knowledge: &Knowledge) -> Resumable<()> {
    loop {
        let ending = relaxation.converge(turn.graph, turn.board.least_gain(), CLOSE_ENOUGH, &mut turn.ticker);
        knowledge.offer_proof(relaxation.dual());
        turn.prove(relaxation.bound());
        let bound = relaxation.dual().value();
        if relaxation.master.objective() > bound - GUIDING_GAP * bound.abs() {
            knowledge.offer_guide(bound, || relaxation.vertex_prices());
        }
        ready!(ending)?;
        if !turn.adopt(relaxation.master.round()) {
            return Poll::Ready(Ok(()));
        }
    }
}

/// Hands the solution of an LP that has converged to the methods that start from it.
pub(super) fn publish(relaxation: &Relaxation, work: u64, knowledge: &Knowledge) {
    knowledge.solved.set(SolvedLp { warm: Warm::of(relaxation), objective: relaxation.master.objective(), work });
}
