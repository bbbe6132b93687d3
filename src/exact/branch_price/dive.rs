//! Diving: fix the cycles that the LP likes best, price again, and repeat until it is whole.

use crate::bound::master::WHOLE;
use crate::bound::relaxation::Relaxation;
use crate::graph::{CompactGraph, Packing};
use crate::runtime::{Interrupted, List, Ticker};

/// Rounds of pricing after each step. The dive needs good columns, not a proof.
const PRICING_ROUNDS: u32 = 4;

/// A step fixes one in so many of the fractional columns: at first, and once work runs short.
const CAREFUL: usize = 16;
const HASTY: usize = 6;

struct Dive<'a> {
    graph: &'a CompactGraph,
    relaxation: &'a mut Relaxation,
    free: List<bool>,
    /// The columns fixed so far, and to what.
    trail: List<(usize, bool)>,
}

/// A packing near the LP's solution, with `goal` cycles if all goes well. For the first half of
/// `work`, a step that drops the LP below `goal` is taken back. The relaxation keeps the columns found.
pub(super) fn dive(
    graph: &CompactGraph,
    relaxation: &mut Relaxation,
    goal: u32,
    work: u64,
    ticker: &mut Ticker<'_>,
) -> Result<Packing, Interrupted> {
    let (saved, patience) = (relaxation.checkpoint(), ticker.spent() + work / 2);
    let mut dive = Dive { graph, relaxation, free: list![true; graph.vertex_count()], trail: List::new() };
    let ending = ticker.at_most(2 * work, |ticker| dive.descend(f64::from(goal) - 1e-4, patience, ticker));
    let packing = dive.relaxation.master.round();
    dive.undo(0);
    relaxation.restore(saved);
    ending.map(|_| packing)
}

impl Dive<'_> {
    fn descend(&mut self, goal: f64, patience: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.relaxation.master.solve(ticker)?;
        let (mut caution, mut retries) = (0u32, 8);
        loop {
            let (mark, hopeful) = (self.trail.len(), self.relaxation.master.objective() >= goal);
            let haste = ticker.spent() > patience;
            let ratio = if haste {
                HASTY
            } else if hopeful {
                CAREFUL << caution.min(20)
            } else {
                2 * HASTY
            };
            if !self.step(ratio) {
                return Ok(());
            }
            if self.settle(goal, hopeful && !haste, ticker)? || !hopeful || retries == 0 || haste {
                caution = caution.saturating_sub(1);
                continue;
            }
            let (first, alone) = (self.trail[mark].0, self.trail.len() == mark + 1);
            self.undo(mark);
            if alone {
                self.relaxation.master.fix(first, Some(false));
                self.trail.push((first, false));
                retries -= 1;
            }
            caution += 3;
            self.settle(goal, true, ticker)?;
        }
    }

    /// Fixes up to one in `ratio` of the fractional columns. Says if there were any.
    fn step(&mut self, ratio: usize) -> bool {
        let Relaxation { master, rng, .. } = &mut *self.relaxation;
        let fractional = master.values().iter().enumerate().filter(|&(_, &x)| x > WHOLE && x < 1.0 - WHOLE);
        let mut ranked: List<(f64, usize)> = fractional.map(|(column, x)| (x + 0.15 * rng.f64(), column)).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mark, wanted) = (self.trail.len(), 1 + ranked.len() / ratio);
        for &(score, column) in &ranked {
            let cycle = master.columns().cycle(column);
            if self.trail.len() == mark + wanted || (self.trail.len() > mark && score < 0.55 && ratio > HASTY) {
                break;
            }
            if cycle.iter().all(|&v| self.free[v as usize]) {
                cycle.iter().for_each(|&v| self.free[v as usize] = false);
                master.fix(column, Some(true));
                self.trail.push((column, true));
            }
        }
        self.trail.len() > mark
    }

    /// Solves the LP, prices while it is below `goal`, and says whether it got there.
    fn settle(&mut self, goal: f64, hopeful: bool, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        self.relaxation.master.solve(ticker)?;
        for round in 0..if hopeful { PRICING_ROUNDS } else { 1 } {
            if round > 0 && self.relaxation.master.objective() >= goal {
                break;
            }
            let cycles = self.relaxation.price_near(self.graph, &self.free, ticker)?;
            if self.relaxation.master.add_columns(cycles.iter()) == 0 {
                break;
            }
            self.relaxation.master.solve(ticker)?;
        }
        Ok(self.relaxation.master.objective() >= goal)
    }

    fn undo(&mut self, mark: usize) {
        let master = &mut self.relaxation.master;
        for (column, taken) in self.trail.drain(mark..) {
            master.fix(column, None);
            if taken {
                master.columns().cycle(column).iter().for_each(|&v| self.free[v as usize] = true);
            }
        }
    }
}
