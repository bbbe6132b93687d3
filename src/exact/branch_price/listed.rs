//! Branch and cut on a list that holds every cycle that a large enough packing can use.
//!
//! The graph is no longer needed. Pricing goes over the cycles that are still *live*, a branch only
//! rules some of them out, and so does each node's own gap. So the list shrinks with depth, and a
//! node costs a few pivots and a pass or two over what is left. As everywhere, a node is refuted
//! by integer prices that were tried on every live cycle, and not on the word of the LP solver.

use std::sync::Arc;
use std::task::{Poll, ready};

use fastrand::Rng;

use super::cover::Cover;
use super::pairs::{Choice, Decision, PseudoCosts, Side};
use super::reasons::{Recorder, Sequel};
use crate::bound::master::Master;
use crate::bound::snapshot::Snapshot;
use crate::cycles::dual::{Dual, PriceCalculator};
use crate::cycles::profit::LEAST_GAIN;
use crate::graph::{Column, Columns, Vertex};
use crate::runtime::{Interrupted, List, Resumable, Switch, Ticker, mix};
use crate::stage::Turn;

/// Cycles. A round of cuts that gains less has gained nothing.
pub(super) const LEAST_CUT_GAIN: f64 = 1e-3;
/// A node gets cuts if a round is expected to gain this many cycles, about what two levels of branching
/// do. Each level since the last round is taken to add what that gained, and this much more.
const CUT_HOPE: f64 = 0.2;
const LEAST_CUT_HOPE: f64 = 0.01;
/// It gets more while a round closes this part of its gap.
const CUT_GAIN: f64 = 0.4;
/// Columns that one round of pricing adds at most: these, and one for so many vertices.
const LEAST_NEW_COLUMNS: usize = 20;
const NEW_COLUMNS_DIVISOR: usize = 2;

/// The part by which rounding the prices of a certificate may widen a gap.
const ROUNDING_SHARE: f64 = 0.02;

/// What the nodes on one list share.
struct Listing {
    cycles: Columns,
    costs: PseudoCosts,
}

/// A node that has branched.
pub(super) struct Parent {
    pub(super) bound: i64,
    listing: Arc<Listing>,
    live: List<u32>,
    snapshot: Snapshot,
    seed: u64,
    cutting: Cutting,
}

/// When to look for cuts. Where they gain little, they are not worth their rows at every level.
#[derive(Clone, Copy)]
struct Cutting {
    /// What the best round of the last cutting on the way from the root took off the LP, and the levels since.
    gain: f64,
    levels: u32,
}

impl Cutting {
    fn is_due(self, grain: f64) -> bool {
        (self.gain / grain + LEAST_CUT_HOPE) * f64::from(self.levels) >= CUT_HOPE
    }
}

/// A node that is being evaluated.
pub(super) struct Visit {
    listing: Arc<Listing>,
    master: Master,
    live: List<u32>,
    /// The decision that led here and the parent's LP value, until the fall has been recorded.
    origin: Option<(Decision, f64)>,
    phase: Phase,
    rng: Rng,
    cutting: Cutting,
}

enum Phase {
    /// `previous` is the LP's value before the last round of cuts.
    Bounding {
        previous: Option<f64>,
    },
    Choosing {
        dual: Dual,
        choice: Box<Choice>,
    },
    /// The LP gave no pair to branch on, so the search without an LP has to finish the node.
    Covering(Box<Cover>),
}

/// How the evaluation of a node ended.
pub(super) enum Evaluated {
    Refuted,
    /// The last side is to be tried first.
    Branched(Arc<Parent>, [Side; 2]),
}

const BOUNDING: Phase = Phase::Bounding { previous: None };

impl Listing {
    #[inline]
    fn cycle(&self, number: u32) -> &[Vertex] {
        self.cycles.cycle(number as usize)
    }
}

impl Visit {
    /// Chooses among the `cycles`, starting from a solved LP.
    pub(super) fn root(cycles: Columns, master: Master, seed: u64) -> Self {
        let live = (0..cycles.len() as u32).collect();
        let listing = Arc::new(Listing { cycles, costs: PseudoCosts::default() });
        let cutting = Cutting { gain: CUT_HOPE, levels: 1 };
        Self { listing, master, live, origin: None, phase: BOUNDING, rng: Rng::with_seed(seed), cutting }
    }

    pub(super) fn child(parent: &Parent, decision: Decision, turn: &mut Turn<'_>) -> Result<Self, Interrupted> {
        Self::below(parent, decision, parent.snapshot.restore(|cycle| decision.allows(cycle)), turn)
    }

    /// Turns the node that has just become `parent` into its child.
    pub(super) fn descend(
        mut self,
        parent: &Parent,
        decision: Decision,
        turn: &mut Turn<'_>,
    ) -> Result<Self, Interrupted> {
        self.master.narrow(|cycle| decision.allows(cycle));
        Self::below(parent, decision, self.master, turn)
    }

    fn below(parent: &Parent, decision: Decision, master: Master, turn: &mut Turn<'_>) -> Result<Self, Interrupted> {
        turn.counters.add("listed_nodes", 1);
        let Parent { listing, live, snapshot, seed, cutting, .. } = parent;
        turn.ticker.tick(4 * live.len() + 10 * master.columns().vertices().len())?;
        Ok(Self {
            listing: listing.clone(),
            master,
            live: live.iter().copied().filter(|&number| decision.allows(listing.cycle(number))).collect(),
            origin: Some((decision, snapshot.objective())),
            phase: BOUNDING,
            rng: Rng::with_seed(mix(seed ^ u64::from(decision.together))),
            cutting: Cutting { levels: cutting.levels + 1, ..*cutting },
        })
    }

    /// It seeks the value `least` or more.
    pub(super) fn evaluate(&mut self, least: i64, recorder: Recorder<'_>, turn: &mut Turn<'_>) -> Resumable<Evaluated> {
        let listing = self.listing.clone();
        while !turn.board.is_settled() {
            let (costs, goal) = (&listing.costs, turn.goal_from(least));
            let counted_goal = self.master.counted(goal);
            match &mut self.phase {
                &mut Phase::Bounding { previous } => {
                    let mut dual = ready!(self.converge(goal, !recorder.is_on(), &mut turn.ticker))?;
                    let reached = self.master.objective();
                    if let Some((decision, before)) = self.origin.take() {
                        costs.record(decision, before - reached.max(counted_goal));
                    }
                    if dual.bound() < goal {
                        recorder.note(&dual, goal);
                        return Poll::Ready(Ok(Evaluated::Refuted));
                    }
                    if turn.adopt(self.master.round()) && turn.board.value() >= goal {
                        continue;
                    }
                    // Cutting goes on while a few more rounds like the last would close the node.
                    let is_promising = previous.map_or(self.cutting.is_due(self.master.grain()), |previous| {
                        self.cutting.gain = self.cutting.gain.max(previous - reached);
                        previous - reached > CUT_GAIN * (reached - counted_goal) + LEAST_CUT_GAIN
                    });
                    let cuts = if turn.ticker.switches().is_on(Switch::TreeCuts) && is_promising {
                        self.cutting = Cutting { gain: previous.map_or(0.0, |_| self.cutting.gain), levels: 0 };
                        self.master.separate(0, &mut self.rng, &mut turn.ticker)?
                    } else {
                        List::new()
                    };
                    self.phase = if cuts.is_empty() {
                        if recorder.is_on() {
                            dual = self.narrow_once(&dual, goal, &mut turn.ticker)?;
                            recorder.note(&dual, goal);
                        }
                        turn.ticker.tick(30 * self.master.columns().vertices().len())?;
                        let choice =
                            Choice::new(&self.master, &dual.vertex_prices(), goal, costs, |_| true, self.rng.u64(..));
                        Phase::Choosing { dual, choice: Box::new(choice) }
                    } else {
                        turn.counters.add("cuts", cuts.len() as u64);
                        self.master.add_cuts(cuts);
                        Phase::Bounding { previous: Some(reached) }
                    };
                }
                Phase::Choosing { dual, choice } => {
                    let Some(sides) = ready!(choice.run(&mut self.master, costs, &mut turn.ticker))? else {
                        let live = self.live.iter().map(|&number| listing.cycles.column(number as usize));
                        self.phase = Phase::Covering(Box::new(Cover::of_some(dual, live, goal, recorder.is_on())));
                        continue;
                    };
                    let (mut calculator, limit) = (PriceCalculator::new(dual), dual.waste_limit(goal));
                    let fits = |own: Column<'_>| calculator.waste_of(own.vertices, own.values, limit) <= limit;
                    let snapshot = Snapshot::of(&self.master, fits);
                    let (live, seed) = (std::mem::take(&mut self.live), self.rng.u64(..));
                    let parent = Parent {
                        bound: dual.bound(),
                        listing: listing.clone(),
                        live,
                        snapshot,
                        seed,
                        cutting: self.cutting,
                    };
                    return Poll::Ready(Ok(Evaluated::Branched(Arc::new(parent), sides)));
                }
                Phase::Covering(cover) => {
                    cover.raise_goal(goal);
                    let Some(packing) = ready!(cover.search(None, &mut turn.ticker))? else {
                        recorder.go_on(Sequel::Cover(cover.take_moves()));
                        return Poll::Ready(Ok(Evaluated::Refuted));
                    };
                    turn.adopt(packing);
                }
            }
        }
        Poll::Pending
    }

    /// A certificate has one set of prices for each node, in small numbers. So only those may rule out cycles.
    fn narrow_once(&mut self, dual: &Dual, goal: i64, ticker: &mut Ticker<'_>) -> Result<Dual, Interrupted> {
        let slack = dual.allowed_waste(goal) as f64 / dual.denominator as f64;
        let dual = dual.coarse(ROUNDING_SHARE * slack);
        let limit = dual.waste_limit(goal);
        let (wastes, work) = wastes(&dual, &self.listing.cycles, &self.live, limit);
        self.live.retain_flagged(&wastes.iter().map(|&waste| waste <= limit).collect::<List<_>>());
        ticker.tick(work).map(|()| dual)
    }

    /// Adds live cycles to the LP until none is too cheap, or the node is refuted. If it `narrows`, it rules out those that
    /// the gap has no room for. Returns prices that hold for all live cycles.
    fn converge(&mut self, goal: i64, narrows: bool, ticker: &mut Ticker<'_>) -> Resumable<Dual> {
        let Self { listing, master, live, .. } = self;
        let cycles = &listing.cycles;
        loop {
            // If the LP is unsolved, the prices are 0, and are mended like any others.
            let is_solved = ready!(master.solve(ticker))?.is_ok();
            let mut dual = master.integers(master.prices(), master.multipliers());
            let (mut wastes, work) = wastes(&dual, cycles, live, dual.waste_limit(goal).max(0));
            ticker.tick(work)?;
            let mut cheap: List<(i64, u32)> =
                wastes.iter().copied().zip(live.iter().copied()).filter(|&(waste, _)| waste < 0).collect();
            cheap.sort_unstable();
            let is_worth_adding = |waste: i64| dual.scale.is_none() || -waste as f64 > LEAST_GAIN * dual.unit();
            let most = LEAST_NEW_COLUMNS + master.vertex_count() / NEW_COLUMNS_DIVISOR;
            let new = cheap.partition_point(|&(waste, _)| is_worth_adding(waste)).min(most);
            mend(&mut dual, &cheap, listing, &mut wastes);
            if dual.bound() < goal {
                return Poll::Ready(Ok(dual));
            }
            let limit = if narrows { dual.waste_limit(goal) } else { i64::MAX };
            live.retain_flagged(&wastes.iter().map(|&waste| waste <= limit).collect::<List<_>>());
            if !is_solved
                || master.add_columns(cheap[..new].iter().map(|&(_, cycle)| cycles.column(cycle as usize))) == 0
            {
                return Poll::Ready(Ok(dual));
            }
            ready!(ticker.pause_point());
        }
    }
}

/// What each of the `live` cycles costs above its worth, as far as that is within `limit`, and the work.
fn wastes(dual: &Dual, cycles: &Columns, live: &[u32], limit: i64) -> (List<i64>, usize) {
    let mut calculator = PriceCalculator::new(dual);
    let waste =
        |&number: &u32| calculator.waste_of(cycles.cycle(number as usize), cycles.values(number as usize), limit);
    let wastes = live.iter().map(waste).collect();
    (wastes, live.len() * calculator.work_per_vertex() * cycles.vertices().len() / cycles.len().max(1))
}

/// Makes `dual` hold for the `cheap` cycles, of which the cheapest is first. No true waste is then below those in `wastes`.
fn mend(dual: &mut Dual, cheap: &[(i64, u32)], listing: &Listing, wastes: &mut [i64]) {
    let Some(&(least, _)) = cheap.first() else { return };
    if dual.scale.is_none() {
        dual.denominator -= least.unsigned_abs();
        return wastes.iter_mut().for_each(|waste| *waste -= least);
    }
    let mut raises = list![0; dual.prices.len()];
    for &(waste, number) in cheap {
        let cycle = listing.cycle(number);
        let raised: u64 = cycle.iter().map(|&v| raises[v as usize]).sum();
        raises[cycle[0] as usize] += waste.unsigned_abs().saturating_sub(raised);
    }
    dual.prices.iter_mut().zip(&raises).for_each(|(price, raise)| *price += raise);
}
