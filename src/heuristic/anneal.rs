//! Simulated annealing on packings, for a time that nobody knows in advance.
//!
//! After a greedy fill, the search runs in epochs that grow with the work done so far. Each cools
//! from a peak, and ends by merging its packing with that of the last, so that what it gained in
//! one region is kept whatever it lost in another. The peak rises while epochs recover from it, and
//! falls when they do not. After many epochs without a gain the search starts over.

use super::chains::augment;
use super::greedy::Greedy;
use super::layout::Layout;
use super::merge::merge;
use super::moves::{Mover, UNIT};
use crate::graph::{CompactGraph, Packing};
use crate::runtime::{Interrupted, Ticker};
use crate::stage::Task;

/// The temperature at which an epoch ends, and the highest at which one starts.
const COLD: f32 = 0.03;
const HOT: f32 = 1.0;

/// The epochs without a gain after which the search starts over.
const PATIENCE: u32 = 100;

/// The moves between two updates of the temperature.
const BATCH: usize = 16;

/// A search that can be left and resumed. Every call must be given the same graph.
pub(crate) struct LocalSearch {
    mover: Mover,
    phase: Phase,
    /// Whether the costs are a guess, which is scaled to the cycles once there are some.
    guessed: bool,
    /// The packing that the last epoch ended with.
    elite: Packing,
    /// A packing from outside, to be merged in at the next run.
    incoming: Option<Packing>,
    /// The size of the board's packing when this search last wrote or read it.
    posted: u32,
    /// The work of all moves so far, and its values at which this epoch starts and ends.
    clock: u64,
    epoch: std::ops::Range<u64>,
    peak: f32,
    idle_epochs: u32,
    /// The work that chains of exchanges may still take, and the share of their recent passes that gained.
    chain_credit: i64,
    chain_success: f32,
}

enum Phase {
    Fresh,
    Filling(Greedy),
    Annealing,
}

impl LocalSearch {
    pub(crate) fn new(graph: &CompactGraph, start: &Packing, seed: u64) -> Self {
        // A vertex of high degree could serve many cycles, and so is worth more.
        let costs = graph.vertices().map(|v| ((graph.degree(v) as f32).powf(0.3) * 1024.0) as u32 + 1).collect();
        Self {
            mover: Mover::new(costs, start, seed),
            phase: Phase::Fresh,
            guessed: true,
            elite: Packing::new(),
            incoming: None,
            posted: 0,
            clock: 0,
            epoch: 0..0,
            peak: 2.0 * COLD,
            idle_epochs: 0,
            chain_credit: 0,
            chain_success: 0.5,
        }
    }

    /// Guides the search by the duals of the cycle LP, under which a good cycle weighs about 1.
    pub(crate) fn set_weights(&mut self, weights: &[f64]) {
        self.guessed = false;
        for (v, &weight) in (0..).zip(weights) {
            // A vertex of no worth still costs a little, or searches would wander.
            self.mover.costs[v as usize] = (weight.clamp(0.0, 1.0) * f64::from(UNIT)) as u32 + UNIT / 128;
            self.mover.shake(v);
        }
    }

    /// Goes on from `packing`, keeping the present cycles only where they are more.
    pub(crate) fn restart(&mut self, packing: &Packing) {
        self.incoming = Some(packing.clone());
    }

    /// Searches for about `work` steps, and posts the best packing to the board. Filling the free
    /// part of the graph comes first, and may take linear time on top.
    pub(crate) fn run(&mut self, task: &Task<'_>, work: u64) {
        let budget = task.board.within(&task.budget);
        // Whatever ends the work, the best packing is posted.
        let _ = self.advance(&task.for_worker(&budget, 1), work);
        self.post(task);
    }

    fn advance(&mut self, task: &Task<'_>, work: u64) -> Result<(), Interrupted> {
        let (graph, mut ticker) = (task.graph, task.budget.ticker());
        task.budget.check()?;
        if let Some(packing) = self.incoming.take() {
            let merged = merge(graph.vertex_count(), &self.mover.layout.current(), &packing, &mut ticker)?;
            self.mover.layout = Layout::new(graph.vertex_count(), &merged);
            self.phase = Phase::Fresh;
        }
        let size = (graph.vertex_count() + graph.edge_count()) as u64;
        let allowance = |steps: u64| task.budget.ticker().limited(work.saturating_add(steps * size + (1 << 20)));
        // A long fill shows its cycles now and then.
        for steps in [1, 3, 12] {
            if self.fill(task, &mut allowance(steps)).is_err() {
                self.post(task);
                task.budget.check()?;
            }
        }
        self.fill(task, &mut allowance(32))?;
        let mut next_post = 0;
        while ticker.spent() < work && self.mover.layout.count() > 0 {
            if self.clock >= self.epoch.end {
                self.next_epoch(task, &mut ticker)?;
            }
            let left = (self.epoch.end - self.clock) as f32 / (self.epoch.end - self.epoch.start) as f32;
            let (temperature, began) = (COLD * (self.peak / COLD).powf(left), ticker.spent());
            for _ in 0..BATCH {
                self.mover.step(graph, temperature, &mut ticker)?;
                self.mover.layout.record();
            }
            self.clock += ticker.spent() - began;
            let best = self.mover.layout.best_count();
            if best > task.board.lower() && (ticker.spent() >= next_post || best >= enough(task)) {
                self.post(task);
                task.budget.check()?;
                next_post = ticker.spent() + 100 * graph.vertex_count() as u64;
            }
        }
        Ok(())
    }

    fn post(&mut self, task: &Task<'_>) {
        let layout = &mut self.mover.layout;
        layout.record();
        if layout.best_count() > task.board.lower() && task.board.adopt(layout.best()) {
            self.posted = layout.best_count();
        }
    }

    fn fill(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (graph, mover) = (task.graph, &mut self.mover);
        if matches!(self.phase, Phase::Fresh) {
            task.budget.check()?;
            mover.reset_search(false);
            let total: u64 = mover.costs.iter().map(|&cost| u64::from(cost)).sum();
            let typical = (total / mover.costs.len().max(1) as u64) as u32;
            let limit = if self.guessed { typical * 3 } else { UNIT * 4 / 3 };
            self.phase = Phase::Filling(Greedy::new(graph, &mover.layout, limit));
        }
        let Phase::Filling(greedy) = &mut self.phase else { return Ok(()) };
        greedy.run(graph, &mut mover.search, &mut mover.layout, enough(task), ticker)?;
        task.budget.check()?;
        if self.guessed && mover.layout.count() > 0 {
            let taken = graph.vertices().filter(|&v| !mover.layout.is_free(v));
            let used: u64 = taken.map(|v| u64::from(mover.costs[v as usize])).sum();
            let scale = f64::from(UNIT) * f64::from(mover.layout.count()) / used as f64;
            mover.costs.iter_mut().for_each(|cost| *cost = ((f64::from(*cost) * scale) as u32).clamp(1, UNIT));
        }
        mover.reset_search(true);
        self.phase = Phase::Annealing;
        self.post(task);
        task.budget.check()
    }

    /// Passes that gain much are free. The others get a share of the work that follows their success.
    fn follow_chains(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let mover = &mut self.mover;
        self.chain_credit += ((self.epoch.end - self.epoch.start) as f32 * (0.02 + 0.5 * self.chain_success)) as i64;
        while self.chain_credit >= 0 && mover.layout.count() < enough(task) {
            let (began, before) = (ticker.spent(), mover.layout.count());
            let ending = augment(task.graph, &mut mover.layout, &mut mover.rng, ticker);
            let gain = mover.layout.count() - before;
            // An interrupted pass keeps its gains too, and the search may be resumed.
            if gain > 0 {
                mover.reset_search(true);
            }
            ending?;
            self.chain_success += 0.2 * (f32::from(gain > 0) - self.chain_success);
            if gain <= mover.layout.count() / 256 {
                self.chain_credit -= (ticker.spent() - began) as i64;
            }
        }
        Ok(())
    }

    fn next_epoch(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let count = task.graph.vertex_count();
        self.follow_chains(task, ticker)?;
        let (reached, before) = (self.mover.layout.count() as usize, self.elite.len());
        self.post(task);
        task.budget.check()?;
        let mut merged = merge(count, &self.elite, &self.mover.layout.current(), ticker)?;
        let gained = merged.len() > before;
        let factor = match (gained, reached >= before) {
            (true, true) => 1.1,
            (true, false) => 1.0,
            (false, true) => 1.3,
            (false, false) => 0.9,
        };
        self.peak = (self.peak * factor).clamp(COLD, HOT);
        self.idle_epochs = if gained { 0 } else { self.idle_epochs + 1 };
        if task.board.lower() > self.posted.max(before as u32) {
            merged = merge(count, &task.board.packing(), &merged, ticker)?;
        }
        task.board.offer(&merged);
        self.posted = task.board.lower();
        task.budget.check()?;
        if merged.len() > reached {
            self.mover.layout = Layout::new(count, &merged);
            self.mover.reset_search(true);
        }
        self.elite = merged;
        if self.idle_epochs >= PATIENCE {
            (self.idle_epochs, self.peak) = (0, HOT);
            self.elite.clear();
        }
        let length = (200 * count as u64 + 4 * task.graph.edge_count() as u64).max(self.clock / 16);
        self.epoch = self.clock..self.clock + length;
        ticker.tick(8 * count)?;
        task.budget.check()
    }
}

/// The count that would settle the board.
fn enough(task: &Task<'_>) -> u32 {
    task.board.upper().min(task.target().unwrap_or(u32::MAX))
}
