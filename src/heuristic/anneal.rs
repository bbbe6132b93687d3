//! Simulated annealing on packings, for a time that nobody knows in advance.
//!
//! After a greedy fill, the search runs in epochs that grow with the work done so far. Each cools
//! from a peak, and ends by merging its packing with that of the last, so that what it gained in
//! one region is kept whatever it lost in another. The peak rises while epochs recover from it, and
//! falls when they do not. After many epochs without a gain the search starts over.

use std::task::{Poll, ready};

use super::layout::Layout;
use super::merge::merge;
use super::moves::{Mover, UNIT, units};
use super::refill::Refill;
use crate::graph::{Network, Packing};
use crate::runtime::{Interrupted, Resumable, Ticker};
use crate::stage::{Board, Turn};

/// Temperatures, in cycles: at the end of an epoch, where a loss is all but never accepted; at
/// the start of the first; and the highest, at which the packing melts.
const COLD: f32 = 0.03;
const FIRST_PEAK: f32 = 0.06;
const HOT: f32 = 1.0;
/// Factors for the peak: after an epoch that recovered and gained, one that only recovered, and
/// one that did neither. They hold it where about one epoch in three recovers.
const WARMING: f32 = 1.1;
const IDLE_WARMING: f32 = 1.3;
const COOLING: f32 = 0.9;
/// Epochs without a gain after which the search is taken to be trapped, and starts over.
const PATIENCE: u32 = 100;
/// Work in the shortest epoch, which lets every vertex move a few times.
const EPOCH_PER_VERTEX: u64 = 200;
const EPOCH_PER_EDGE: u64 = 4;
/// An epoch is this part of the work so far, since slower cooling does better.
const EPOCHS_PER_DOUBLING: u64 = 16;
/// An epoch with more work than this ends with a fill, which is then a small part of it.
const FILL_PER_VERTEX: u64 = 1000;
/// Moves between two updates of the temperature, which cost about as much as a move.
const BATCH: usize = 16;
/// Work for each vertex between two posts, each of which copies the packing.
pub(crate) const POST_INTERVAL: u64 = 100;
/// Without an LP, a vertex costs its degree to this power, since it could serve many cycles.
const DEGREE_EXPONENT: f32 = 0.3;
/// The price that every vertex has on top of the LP's, or searches would wander.
const LEAST_PRICE: f32 = 1.0 / 128.0;
/// The first round of a fill takes only the best cycles: up to so many typical vertices, or up
/// to this price under the LP, noise included.
const FIRST_FILL_LENGTH: u32 = 3;
const FIRST_FILL_PRICE: f32 = 4.0 / 3.0;

/// Every call must be given the same graph.
pub(crate) struct LocalSearch {
    mover: Mover,
    phase: Phase,
    /// Whether the costs are a guess, which is scaled to the cycles once there are some.
    guessed: bool,
    /// The packing that the last epoch ended with.
    elite: Packing,
    /// The size of the board's packing when this search last wrote or read it.
    posted: u32,
    /// The work of all moves so far, and its values at which this epoch starts and ends.
    clock: u64,
    epoch: std::ops::Range<u64>,
    peak: f32,
    idle_epochs: u32,
}

enum Phase {
    Fresh,
    Filling(Refill),
    Annealing,
}

impl LocalSearch {
    pub(crate) fn new(graph: &Network, start: &Packing, seed: u64) -> Self {
        let guess = |v| (libm::powf(graph.degree(v) as f32, DEGREE_EXPONENT) * 1024.0) as u32 + 1;
        Self {
            mover: Mover::new(graph, graph.vertices().map(guess).collect(), start, seed),
            phase: Phase::Fresh,
            guessed: true,
            elite: Packing::new(),
            posted: 0,
            clock: 0,
            epoch: 0..0,
            peak: FIRST_PEAK,
            idle_epochs: 0,
        }
    }

    /// A search that does not take over the packing that `board` has now, even if it is larger.
    pub(crate) fn apart(graph: &Network, start: &Packing, board: &Board<'_>, seed: u64) -> Self {
        Self { posted: board.lower(), ..Self::new(graph, start, seed) }
    }

    /// Guides the search by the duals of the cycle LP, under which a good cycle costs about 1.
    pub(crate) fn set_prices(&mut self, prices: &[f64]) {
        self.guessed = false;
        for (v, &price) in (0..).zip(prices) {
            self.mover.costs[v as usize] = units(price.clamp(0.0, 1.0) as f32) + units(LEAST_PRICE);
            self.mover.shake(v);
        }
    }

    /// Goes on from `packing`, keeping the present cycles only where they are more.
    pub(crate) fn restart(&mut self, packing: &Packing, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let count = self.mover.costs.len();
        self.mover.layout = Layout::new(count, &merge(count, &self.current(), packing, ticker)?);
        self.phase = Phase::Fresh;
        ticker.tick(8 * count)
    }

    /// Whether the greedy fill since the last restart is complete.
    pub(crate) fn has_filled(&self) -> bool {
        matches!(self.phase, Phase::Annealing)
    }

    /// The packing that the search stands at, or that of the last epoch if it is larger.
    pub(crate) fn recent(&self) -> Packing {
        if self.elite.len() > self.mover.layout.count() as usize { self.elite.clone() } else { self.current() }
    }

    fn current(&self) -> Packing {
        self.mover.layout.current()
    }

    /// Searches until the turn ends, and posts the best packing whatever ends it. It is done only
    /// if the graph has no cycle.
    pub(crate) fn run(&mut self, turn: &mut Turn<'_>) -> Resumable<()> {
        let ending = self.fill_and_anneal(turn);
        self.post(turn);
        ending
    }

    fn fill_and_anneal(&mut self, turn: &mut Turn<'_>) -> Resumable<()> {
        loop {
            ready!(self.fill(turn))?;
            if self.mover.layout.count() == 0 {
                return Poll::Ready(Ok(()));
            } else if self.clock >= self.epoch.end {
                self.next_epoch(turn)?;
            }
            ready!(self.anneal(turn))?;
            // No move makes a very dear cycle, so some may be free.
            if self.epoch.end - self.epoch.start > FILL_PER_VERTEX * turn.graph.vertex_count() as u64 {
                self.phase = Phase::Fresh;
            }
        }
    }

    /// Goes on to the end of the epoch.
    fn anneal(&mut self, turn: &mut Turn<'_>) -> Resumable<()> {
        let mut next_post = 0;
        while self.clock < self.epoch.end {
            let left = (self.epoch.end - self.clock) as f32 / (self.epoch.end - self.epoch.start) as f32;
            let (temperature, began) = (COLD * libm::powf(self.peak / COLD, left), turn.ticker.spent());
            for _ in 0..BATCH {
                self.mover.step(turn.graph, temperature, &mut turn.ticker)?;
                self.mover.layout.record();
            }
            self.clock += turn.ticker.spent() - began;
            let best = self.mover.layout.best_count();
            if best > turn.board.lower() && (turn.ticker.spent() >= next_post || i64::from(best) >= turn.board.enough())
            {
                self.post(turn);
                turn.ticker.budget().check()?;
                next_post = turn.ticker.spent() + POST_INTERVAL * turn.graph.vertex_count() as u64;
            }
            ready!(turn.ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }

    fn post(&mut self, turn: &mut Turn<'_>) {
        let layout = &mut self.mover.layout;
        layout.record();
        if layout.best_count() > turn.board.lower() && turn.adopt(layout.best()) {
            self.posted = layout.best_count();
        }
    }

    /// Packs the free part of the graph greedily, unless that has been done.
    fn fill(&mut self, turn: &mut Turn<'_>) -> Resumable<()> {
        let (graph, mover) = (turn.graph, &mut self.mover);
        if matches!(self.phase, Phase::Fresh) {
            mover.reset_search(false);
            let total: u64 = mover.costs.iter().map(|&cost| u64::from(cost)).sum();
            let typical = (total / mover.costs.len().max(1) as u64) as u32;
            let limit = if self.guessed { typical * FIRST_FILL_LENGTH } else { units(FIRST_FILL_PRICE) };
            self.phase = Phase::Filling(Refill::new(graph, &mover.layout, limit));
        }
        let Phase::Filling(refill) = &mut self.phase else { return Poll::Ready(Ok(())) };
        ready!(refill.run(graph, &mut mover.search, &mut mover.layout, turn.board.enough() as u32, &mut turn.ticker))?;
        if self.guessed && mover.layout.count() > 0 {
            let taken = graph.vertices().filter(|&v| !mover.layout.is_free(v));
            let used: u64 = taken.map(|v| u64::from(mover.costs[v as usize])).sum();
            let scale = f64::from(UNIT) * f64::from(mover.layout.count()) / used as f64;
            mover.costs.iter_mut().for_each(|cost| *cost = ((f64::from(*cost) * scale) as u32).clamp(1, UNIT));
        }
        mover.reset_search(true);
        self.phase = Phase::Annealing;
        self.post(turn);
        Poll::Ready(turn.ticker.budget().check())
    }

    fn next_epoch(&mut self, turn: &mut Turn<'_>) -> Result<(), Interrupted> {
        let count = turn.graph.vertex_count();
        let (reached, before) = (self.mover.layout.count() as usize, self.elite.len());
        self.post(turn);
        let mut merged = merge(count, &self.elite, &self.current(), &mut turn.ticker)?;
        let gained = merged.len() > before;
        let factor = match (gained, reached >= before) {
            (true, true) => WARMING,
            (true, false) => 1.0,
            (false, true) => IDLE_WARMING,
            (false, false) => COOLING,
        };
        self.peak = (self.peak * factor).clamp(COLD, HOT);
        self.idle_epochs = if gained { 0 } else { self.idle_epochs + 1 };
        if turn.board.lower() > self.posted.max(before as u32) {
            merged = merge(count, &turn.board.packing(), &merged, &mut turn.ticker)?;
        }
        turn.offer(&merged);
        self.posted = turn.board.lower();
        turn.ticker.budget().check()?;
        if merged.len() > reached {
            self.mover.layout = Layout::new(count, &merged);
            self.mover.reset_search(true);
        }
        self.elite = merged;
        if self.idle_epochs >= PATIENCE {
            (self.idle_epochs, self.peak) = (0, HOT);
            self.elite.clear();
        }
        let least = EPOCH_PER_VERTEX * count as u64 + EPOCH_PER_EDGE * turn.graph.edge_count() as u64;
        self.epoch = self.clock..self.clock + least.max(self.clock / EPOCHS_PER_DOUBLING);
        turn.ticker.tick(8 * count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{brute_force, compact, generate};

    #[test]
    fn any_prices_and_any_restart_lead_to_the_maximum() {
        let mut rng = fastrand::Rng::with_seed(5);
        for sample in generate::multigraphs(5, 200, 12) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let board = Board::with_bound(maximum, None);
            let turn = |work| Turn::new(&graph, &board, board.within(&Budget::UNLIMITED).ticker().pausing_after(work));
            let mut search = LocalSearch::new(&graph, &Packing::new(), 1);
            let odd = [0.0, -1.0, 0.3, 0.5, 1e30, f64::NAN];
            search.set_prices(&graph.vertices().map(|_| odd[rng.usize(..odd.len())]).collect::<Vec<_>>());
            let _ = search.run(&mut turn(100));
            search.restart(&board.packing(), &mut Budget::UNLIMITED.ticker()).unwrap();
            search.set_prices(&vec![0.3; graph.vertex_count()]);
            let _ = search.run(&mut turn(1_000_000));
            brute_force::assert_packing(&sample, board.packing().iter());
            assert_eq!(board.lower(), maximum, "{sample:?}");
        }
    }
}
