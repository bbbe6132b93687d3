//! Diving: fix the cycles that the LP likes best, price again, and repeat until it is whole.

use std::task::{Poll, ready};

use crate::bound::master::WHOLE;
use crate::bound::relaxation::Relaxation;
use crate::graph::{Network, Packing};
use crate::runtime::{List, Resumable, Ticker};

/// Rounds of pricing after a careful step. The dive needs good columns, not a proof.
const PRICING_ROUNDS: u32 = 4;
/// A step fixes one in so many of the fractional columns: while the goal is in reach, once it
/// is not, and once work runs short.
const CAREFUL: usize = 16;
const HOPELESS: usize = 12;
const HASTY: usize = 6;
/// Halvings of the step after one was taken back, so that the culprit is soon alone.
const CAUTION_STEP: u32 = 3;
/// Single columns that may be ruled out. After that an earlier step is to blame.
const RETRIES: u32 = 8;
/// The most that is added at random to a column's value, so that dives differ, and the sum
/// below which a column is too doubtful to be fixed along with others.
const NOISE: f64 = 0.15;
const LEAST_SCORE: f64 = 0.55;

/// A dive in progress, on an LP of its own. Every call must be given the same graph.
pub(crate) struct Dive {
    relaxation: Relaxation,
    goal: f64,
    free: List<bool>,
    /// The columns fixed so far, and to what.
    trail: List<(usize, bool)>,
    /// The length of the trail before the last step, if that step may be taken back.
    mark: Option<usize>,
    /// The rounds of pricing done since the last step, and the most that it gets.
    rounds: (u32, u32),
    /// Each point halves the next step.
    caution: u32,
    retries: u32,
    /// The work left before the dive stops taking steps back.
    patience: u64,
}

impl Dive {
    /// For the first `patience` units of work, a step that drops the LP below `goal` is taken back.
    pub(crate) fn new(relaxation: Relaxation, goal: u32, patience: u64) -> Self {
        Self {
            free: list![true; relaxation.master.vertex_count()],
            relaxation,
            goal: f64::from(goal) - 100.0 * WHOLE,
            trail: List::new(),
            mark: None,
            rounds: (0, 0),
            caution: 0,
            retries: RETRIES,
            patience,
        }
    }

    /// A packing near the LP's solution, with `goal` cycles if all goes well.
    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Packing> {
        loop {
            let began = ticker.spent();
            let settled = self.settle(graph, ticker);
            self.patience = self.patience.saturating_sub(ticker.spent() - began);
            let hopeful = ready!(settled)?;
            match self.mark.take() {
                Some(mark) if !hopeful => self.take_back(mark),
                _ if self.step(hopeful) => {}
                _ => return Poll::Ready(Ok(self.relaxation.master.round())),
            }
            ready!(ticker.pause_point());
        }
    }

    /// Solves the LP, prices while it is below the goal, and says whether it got there.
    fn settle(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<bool> {
        loop {
            let solved = ready!(self.relaxation.master.solve(ticker))?.is_ok();
            let ((done, most), reached) = (self.rounds, self.relaxation.master.objective() >= self.goal);
            if !solved || done >= most || done > 0 && reached {
                return Poll::Ready(Ok(reached));
            }
            let cycles = ready!(self.relaxation.price_near(graph, &self.free, ticker))?;
            self.rounds.0 = if self.relaxation.master.add_columns(cycles.iter()) == 0 { most } else { done + 1 };
        }
    }

    /// Fixes some of the fractional columns. Says if there were any.
    fn step(&mut self, hopeful: bool) -> bool {
        let (mark, careful) = (self.trail.len(), hopeful && self.patience > 0);
        let ratio = match (self.patience, hopeful) {
            (0, _) => HASTY,
            (_, true) => CAREFUL << self.caution.min(20),
            (_, false) => HOPELESS,
        };
        self.caution = self.caution.saturating_sub(1);
        self.mark = (careful && self.retries > 0).then_some(mark);
        self.rounds = (0, if careful { PRICING_ROUNDS } else { 1 });
        self.fix_best(ratio);
        self.trail.len() > mark
    }

    /// Fixes up to one in `ratio` of the fractional columns.
    fn fix_best(&mut self, ratio: usize) {
        let Relaxation { master, rng, .. } = &mut self.relaxation;
        let fractional = master.values().iter().enumerate().filter(|&(_, &x)| x > WHOLE && x < 1.0 - WHOLE);
        let mut ranked: List<(f64, usize)> = fractional.map(|(column, x)| (x + NOISE * rng.f64(), column)).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mark, wanted) = (self.trail.len(), 1 + ranked.len() / ratio);
        for &(score, column) in &ranked {
            let cycle = master.columns().cycle(column);
            if self.trail.len() == mark + wanted || (self.trail.len() > mark && score < LEAST_SCORE && ratio > HASTY) {
                break;
            }
            if cycle.iter().all(|&v| self.free[v as usize]) {
                cycle.iter().for_each(|&v| self.free[v as usize] = false);
                master.fix(column, Some(true));
                self.trail.push((column, true));
            }
        }
    }

    /// Frees the columns of the last step. If that was a single one, it is ruled out.
    fn take_back(&mut self, mark: usize) {
        let master = &mut self.relaxation.master;
        let (first, alone) = (self.trail[mark].0, self.trail.len() == mark + 1);
        for (column, _) in self.trail.drain(mark..) {
            master.fix(column, None);
            master.columns().cycle(column).iter().for_each(|&v| self.free[v as usize] = true);
        }
        if alone {
            master.fix(first, Some(false));
            self.trail.push((first, false));
            self.retries -= 1;
        }
        (self.caution, self.rounds) = (self.caution + CAUTION_STEP, (0, PRICING_ROUNDS));
    }
}
