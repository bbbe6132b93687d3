//! Branch and cut on a list that holds every cycle that a large enough packing can use.
//!
//! The graph is no longer needed. Pricing weighs the cycles that are still *live*, a branch only
//! rules some of them out, and so does each node's own gap. So the list shrinks with depth, and a
//! node costs a few pivots and a pass or two over what is left. As everywhere, a node is refuted
//! by integer weights that were tried on every live cycle, and not on the word of the LP solver.

mod pairs;

use std::sync::Arc;
use std::task::{Poll, ready};

use fastrand::Rng;

use self::pairs::{Choice, Decision, PseudoCosts};
use super::cover::Cover;
use crate::bound::master::Master;
use crate::bound::separation::separate;
use crate::bound::snapshot::Snapshot;
use crate::cycles::weights::{Dual, Scales};
use crate::graph::{CycleList, Packing};
use crate::runtime::{Interrupted, List, Resumable, Ticker};
use crate::stage::Turn;
use crate::tuning::listed::*;

/// A node that has branched.
struct Parent {
    live: List<u32>,
    snapshot: Snapshot,
    /// The part of the whole tree that each of its children stands for.
    share: f64,
}

/// A node that is being evaluated.
struct Visit {
    master: Master,
    live: List<u32>,
    share: f64,
    /// The decision that led here and the parent's LP value, until the fall has been recorded.
    origin: Option<(Decision, f64)>,
    phase: Phase,
}

enum Phase {
    /// `previous` is the LP's value before the last round of cuts.
    Bounding {
        previous: f64,
    },
    Choosing {
        dual: Dual,
        choice: Choice,
    },
    /// The LP gave no pair to branch on, so the search without an LP has to finish the node.
    Covering(Box<Cover>),
}

pub(crate) struct ListedTree {
    cycles: CycleList,
    goal: u32,
    /// The children that have not been visited, the next one last.
    open: List<(Arc<Parent>, Decision)>,
    visit: Option<Visit>,
    costs: PseudoCosts,
    has_cuts: bool,
    rng: Rng,
    /// The part of the tree that is done, as if both children of a node were of one size.
    progress: f64,
}

impl ListedTree {
    /// Asks for `goal` of the `cycles`, at least one, starting from a solved LP.
    pub(crate) fn new(cycles: CycleList, goal: u32, start: &Snapshot, has_cuts: bool, seed: u64) -> Self {
        let (master, live) = (start.restore(|_| true), (0..cycles.len() as u32).collect());
        let root = Visit { master, live, share: 1.0, origin: None, phase: Phase::Bounding { previous: f64::INFINITY } };
        let (costs, rng) = (PseudoCosts::default(), Rng::with_seed(seed));
        Self { cycles, goal, open: List::new(), visit: Some(root), costs, has_cuts, rng, progress: 0.0 }
    }

    pub(crate) fn progress(&self) -> f64 {
        self.progress
    }

    /// A packing of at least `goal` cycles, or `None` if there is none.
    pub(crate) fn search(&mut self, turn: &mut Turn<'_>) -> Resumable<Option<Packing>> {
        loop {
            let mut visit = match self.visit.take() {
                Some(visit) => visit,
                None => match self.open.pop() {
                    Some((parent, decision)) => self.child(&parent, decision, turn)?,
                    None => return Poll::Ready(Ok(None)),
                },
            };
            match self.evaluate(&mut visit, turn)? {
                Poll::Pending => self.visit = Some(visit),
                Poll::Ready(Some(packing)) => return Poll::Ready(Ok(Some(packing))),
                Poll::Ready(None) => {}
            }
            ready!(turn.ticker.pause_point());
        }
    }

    fn child(&self, parent: &Parent, decision: Decision, turn: &mut Turn<'_>) -> Result<Visit, Interrupted> {
        turn.counters.add("listed_nodes", 1);
        let live =
            parent.live.iter().copied().filter(|&cycle| decision.allows(self.cycles.cycle(cycle as usize))).collect();
        let master = parent.snapshot.restore(|cycle| decision.allows(cycle));
        turn.ticker.tick(4 * parent.live.len() + 10 * master.columns().vertices().len())?;
        let (origin, phase) =
            (Some((decision, parent.snapshot.objective())), Phase::Bounding { previous: f64::INFINITY });
        Ok(Visit { master, live, share: parent.share, origin, phase })
    }

    /// Ends with a packing, or with the node refuted or replaced by its children.
    fn evaluate(&mut self, visit: &mut Visit, turn: &mut Turn<'_>) -> Resumable<Option<Packing>> {
        loop {
            let gap = visit.master.objective() - f64::from(self.goal);
            match &mut visit.phase {
                &mut Phase::Bounding { previous } => {
                    let dual = ready!(self.converge(visit, &mut turn.ticker))?;
                    let (reached, rounded) = (visit.master.objective(), visit.master.round());
                    if let Some((decision, before)) = visit.origin.take() {
                        self.costs.record(decision, before - reached.max(f64::from(self.goal)));
                    }
                    if rounded.len() >= self.goal as usize {
                        return Poll::Ready(Ok(Some(rounded)));
                    }
                    let Some(dual) = dual else { break };
                    // Cutting goes on while a few more rounds like the last would close the node.
                    let promising = previous - reached > CUT_GAIN * (reached - f64::from(self.goal)) + LEAST_CUT_GAIN;
                    let cuts = if self.has_cuts && promising {
                        separate(&visit.master, 0, &mut self.rng, &mut turn.ticker)?
                    } else {
                        List::new()
                    };
                    visit.phase = if cuts.is_empty() {
                        Phase::Choosing {
                            choice: Choice::new(&visit.master, &dual.vertex_weights(), &self.costs),
                            dual,
                        }
                    } else {
                        turn.counters.add("cuts", cuts.len() as u64);
                        visit.master.add_cuts(cuts);
                        Phase::Bounding { previous: reached }
                    };
                }
                Phase::Choosing { dual, choice } => {
                    let gap = gap.max(0.0) + LEAST_CUT_GAIN;
                    let Some(decisions) =
                        ready!(choice.run(&mut visit.master, gap, &mut self.costs, &mut turn.ticker))?
                    else {
                        let live = visit.live.iter().map(|&cycle| self.cycles.cycle(cycle as usize));
                        visit.phase = Phase::Covering(Box::new(Cover::of_some(dual, live, self.goal)));
                        continue;
                    };
                    let (mut scales, limit) = (Scales::new(dual), dual.heaviest_useful(self.goal));
                    let snapshot = Snapshot::of(&visit.master, |cycle| scales.weigh(cycle, limit) <= limit);
                    let parent =
                        Arc::new(Parent { live: std::mem::take(&mut visit.live), snapshot, share: visit.share / 2.0 });
                    self.open.extend(decisions.map(|decision| (parent.clone(), decision)));
                    return Poll::Ready(Ok(None));
                }
                Phase::Covering(cover) => match ready!(cover.search(None, &mut turn.ticker))? {
                    None => break,
                    packing => return Poll::Ready(Ok(packing)),
                },
            }
        }
        self.progress += visit.share;
        Poll::Ready(Ok(None))
    }

    /// Adds live cycles to the LP until none is too light, and rules out those that the gap has no
    /// room for. Returns weights that hold for all live cycles, or `None` if they refute the node.
    fn converge(&self, visit: &mut Visit, ticker: &mut Ticker<'_>) -> Resumable<Option<Dual>> {
        let Visit { master, live, .. } = visit;
        loop {
            // If Clp fails, the prices are 0. They hold for every cycle too, by the unit that is added.
            let is_solved = ready!(master.solve(ticker))?.is_ok();
            let mut dual = master.integers(master.prices());
            let (mut scales, limit) = (Scales::new(&dual), dual.heaviest_useful(self.goal).max(dual.denominator));
            let weights: List<u64> =
                live.iter().map(|&cycle| scales.weigh(self.cycles.cycle(cycle as usize), limit)).collect();
            ticker.tick(
                live.len() * scales.work_per_vertex() * self.cycles.vertices().len() / self.cycles.len().max(1),
            )?;
            drop(scales);
            let mut light: List<(u64, u32)> = weights
                .iter()
                .copied()
                .zip(live.iter().copied())
                .filter(|&(weight, _)| weight < dual.denominator)
                .collect();
            light.sort_unstable();
            dual.denominator = light.first().map_or(dual.denominator, |&(lightest, _)| lightest);
            if dual.bound() < self.goal {
                return Poll::Ready(Ok(None));
            }
            let limit = dual.heaviest_useful(self.goal);
            live.retain_flagged(&weights.iter().map(|&weight| weight <= limit).collect::<List<_>>());
            let best = light.iter().take(LEAST_NEW_COLUMNS + master.vertex_count() / NEW_COLUMNS_DIVISOR);
            if !is_solved || master.add_columns(best.map(|&(_, cycle)| self.cycles.cycle(cycle as usize))) == 0 {
                return Poll::Ready(Ok(Some(dual)));
            }
            ready!(ticker.pause_point());
        }
    }
}
