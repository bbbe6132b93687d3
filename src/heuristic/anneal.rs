//! Simulated annealing on packings.
//!
//! A move lifts one or two neighbouring cycles, and refills the hole with light cycles. It either
//! starts from a free vertex, which it forces in, or holds back one of the lifted vertices. Moves
//! are judged by the number of cycles less a share of the weight they use, so that among packings
//! of one size the search drifts to those that leave the valuable vertices free.

use fastrand::Rng;

use super::greedy::Greedy;
use super::layout::Layout;
use crate::cycles::lightest::Lightest;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::Task;

/// The weight of a good cycle.
const UNIT: u32 = 1 << 16;

/// A search that can be left and resumed. Every call must be given the same graph.
pub(crate) struct LocalSearch {
    layout: Layout,
    /// Blocks the taken vertices, and holds `costs` with some noise.
    search: Lightest,
    costs: List<u32>,
    phase: Phase,
    /// Whether `costs` are a guess, which is scaled to the cycles once there are some.
    guessed: bool,
    rng: Rng,
    /// Where the sweep over the free vertices stands.
    cursor: Vertex,
    /// The work of all moves so far.
    clock: u64,
    lifted: Packing,
    placed: Packing,
    /// Free vertices that are blocked for the rest of the move.
    held: List<Vertex>,
}

enum Phase {
    Fresh,
    Filling(Greedy),
    Annealing,
}

impl LocalSearch {
    pub(crate) fn new(graph: &CompactGraph, start: &Packing, seed: u64) -> Self {
        let count = graph.vertex_count();
        let mut search = Self {
            layout: Layout::new(count),
            search: Lightest::new(count),
            costs: graph.vertices().map(|v| ((graph.degree(v) as f32).powf(0.3) * 1024.0) as u32 + 1).collect(),
            phase: Phase::Fresh,
            guessed: true,
            rng: Rng::with_seed(seed),
            cursor: 0,
            clock: 0,
            lifted: Packing::new(),
            placed: Packing::new(),
            held: List::new(),
        };
        start.iter().for_each(|cycle| search.layout.place(cycle));
        search
    }

    /// Guides the search by the duals of the cycle LP, under which a good cycle weighs about 1.
    pub(crate) fn set_weights(&mut self, weights: &[f64]) {
        self.guessed = false;
        for (v, &weight) in (0..).zip(weights) {
            // A vertex of no worth still costs a little, or searches would wander.
            self.costs[v as usize] = (weight.clamp(0.0, 1.0) * f64::from(UNIT)) as u32 + UNIT / 128;
            self.shake(v);
        }
    }

    /// Goes on from `packing`, even if it is worse than the present one.
    pub(crate) fn restart(&mut self, packing: &Packing) {
        self.layout = Layout::new(self.costs.len());
        packing.iter().for_each(|cycle| self.layout.place(cycle));
        self.phase = Phase::Fresh;
    }

    /// Searches for about `work` steps, and posts the best packing to the board. Filling the free
    /// part of the graph comes first, and may take linear time on top.
    pub(crate) fn run(&mut self, task: &Task<'_>, work: u64) {
        let budget = task.board.within(&task.budget);
        let size = (task.graph.vertex_count() + task.graph.edge_count()) as u64;
        let allowance = work.saturating_add(32 * size + (1 << 20));
        if self.fill(task, &mut budget.ticker().limited(allowance)).is_ok() && self.layout.count() > 0 {
            let mut ticker = budget.ticker();
            let mut next_post = 0;
            while ticker.spent() < work && self.step(task.graph, &mut ticker).is_ok() {
                if self.layout.record() && (ticker.spent() >= next_post || self.layout.count() >= enough(task)) {
                    self.post(task);
                    next_post = ticker.spent() + 64 * self.costs.len() as u64;
                }
            }
        }
        self.post(task);
    }

    fn post(&mut self, task: &Task<'_>) {
        self.layout.record();
        if self.layout.best_count() > task.board.lower() {
            task.board.adopt(self.layout.best());
        }
    }

    fn fill(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let graph = task.graph;
        if matches!(self.phase, Phase::Fresh) {
            task.budget.check()?;
            self.reset_search(graph, false);
            let typical = self.costs.iter().map(|&cost| u64::from(cost)).sum::<u64>() / self.costs.len().max(1) as u64;
            let limit = if self.guessed { typical as u32 * 5 / 2 } else { UNIT + UNIT / 8 };
            self.phase = Phase::Filling(Greedy::new(graph, &self.layout, limit));
        }
        if let Phase::Filling(greedy) = &mut self.phase {
            greedy.run(graph, &mut self.search, &mut self.layout, enough(task), ticker)?;
            self.post(task);
            ticker.tick(graph.vertex_count())?;
            if self.guessed && self.layout.count() > 0 {
                let taken = graph.vertices().filter(|&v| !self.layout.is_free(v));
                let used: u64 = taken.map(|v| u64::from(self.costs[v as usize])).sum();
                let scale = f64::from(UNIT) * f64::from(self.layout.count()) / used as f64;
                self.costs.iter_mut().for_each(|cost| *cost = ((f64::from(*cost) * scale) as u32).clamp(1, UNIT));
            }
            self.reset_search(graph, true);
            self.phase = Phase::Annealing;
        }
        Ok(())
    }

    fn reset_search(&mut self, graph: &CompactGraph, block_taken: bool) {
        for v in graph.vertices() {
            self.search.set_blocked(v, block_taken && !self.layout.is_free(v));
            self.shake(v);
        }
    }

    /// Draws new noise for the weight of `v`.
    #[inline]
    fn shake(&mut self, v: Vertex) {
        let cost = self.costs[v as usize];
        self.search.set_weight(v, cost + self.rng.u32(..=cost / 4));
    }

    fn cost(&self, cycles: &Packing) -> f32 {
        cycles.vertices().iter().map(|&v| self.costs[v as usize] as f32).sum::<f32>() / UNIT as f32
    }

    /// Tries one move. The packing is whole again even if the budget ends.
    fn step(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let began = ticker.spent();
        ticker.tick(8)?;
        let Some(start) = self.pick_start(graph) else { return Ok(()) };
        let forced = self.layout.is_free(start);
        self.lift_around(graph, start);
        let ending = self.refill(graph, start, forced, ticker);
        self.held.drain(..).for_each(|v| self.search.set_blocked(v, false));
        self.clock += ticker.spent() - began;
        let gained = self.placed.len() as f32 - self.lifted.len() as f32;
        let gain = gained - 0.5 * (self.cost(&self.placed) - self.cost(&self.lifted));
        if !self.placed.is_empty() && (gain >= 0.0 || self.rng.f32() < (gain / 0.06).exp()) {
            self.lifted.iter().for_each(|cycle| self.layout.lift(cycle));
            self.placed.iter().for_each(|cycle| self.layout.place(cycle));
        } else {
            self.placed.vertices().iter().for_each(|&v| self.search.set_blocked(v, false));
            self.lifted.vertices().iter().for_each(|&v| self.search.set_blocked(v, true));
        }
        ending
    }

    /// Mostly the next free vertex of some worth. Sweeping keeps the work in the cache.
    fn pick_start(&mut self, graph: &CompactGraph) -> Option<Vertex> {
        if self.rng.u32(..32) == 0 {
            return Some(self.rng.u32(graph.vertices()));
        }
        match self.layout.free_from(self.cursor) {
            Ok(v) => {
                self.cursor = v + 1;
                (self.rng.u32(..UNIT / 4) < self.costs[v as usize]).then_some(v)
            }
            Err(cursor) => {
                self.cursor = cursor;
                None
            }
        }
    }

    /// Opens the first one or two cycles that a random walk from `start` meets.
    fn lift_around(&mut self, graph: &CompactGraph, start: Vertex) {
        self.lifted.clear();
        let wanted = 1 + usize::from(self.rng.bool());
        let mut v = start;
        for _ in 0..12 {
            if self.search.is_blocked(v) {
                self.lifted.push_iter(self.layout.ring(v));
                for index in self.lifted.span(self.lifted.len() - 1) {
                    let u = self.lifted.vertices()[index];
                    self.search.set_blocked(u, false);
                    self.shake(u);
                }
                if self.rng.bool() {
                    v = start;
                }
            }
            if self.lifted.len() == wanted || graph.degree(v) == 0 {
                break;
            }
            v = graph.neighbors(v)[self.rng.usize(..graph.degree(v))];
        }
    }

    fn refill(
        &mut self,
        graph: &CompactGraph,
        start: Vertex,
        forced: bool,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.placed.clear();
        let mut barred = NONE;
        if forced {
            if !self.place_at(graph, start, ticker)? {
                return Ok(());
            }
        } else {
            barred = start;
            self.search.set_blocked(barred, true);
        }
        let count = self.lifted.vertices().len();
        let first = self.rng.usize(..count.max(1));
        let ending = (first..count).chain(0..first).try_for_each(|index| {
            let v = self.lifted.vertices()[index];
            if !self.search.is_blocked(v) && !self.place_at(graph, v, ticker)? {
                self.search.set_blocked(v, true);
                self.held.push(v);
            }
            Ok(())
        });
        if barred != NONE {
            self.search.set_blocked(barred, false);
            self.held.drain(..).for_each(|v| self.search.set_blocked(v, false));
            self.place_at(graph, barred, ticker)?;
        }
        ending
    }

    /// Places the lightest cycle at `root`, unless it is very heavy.
    fn place_at(&mut self, graph: &CompactGraph, root: Vertex, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let found = self.search.search(graph, root, UNIT * 5 / 2, 1 << 14, ticker)?.is_some();
        if found {
            self.placed.push(self.search.cycle());
            self.placed.cycle(self.placed.len() - 1).iter().for_each(|&v| self.search.set_blocked(v, true));
        }
        Ok(found)
    }
}

/// The count that would settle the board.
fn enough(task: &Task<'_>) -> u32 {
    task.board.upper().min(task.target().unwrap_or(u32::MAX))
}
