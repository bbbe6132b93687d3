//! The moves of the annealing.
//!
//! A move lifts up to three neighbouring cycles, and refills the hole with cheap cycles. It either
//! starts from a free vertex, which it forces in, or holds back one of the lifted vertices. Moves
//! are judged by the number of cycles less a share of the price they use, so that among packings
//! of one size the search drifts to those that leave the valuable vertices free.

use fastrand::Rng;

use super::layout::Layout;
use crate::cycles::cheapest::Cheapest;
use crate::graph::{Network, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// What a price of 1 costs, in cycles. Below 1, so that a cycle more nearly always wins.
pub(crate) const PRICE_SHARE: f32 = 0.6;
/// The price, noise included, from which a cycle takes the room of two and is not sought.
const DEAREST_CYCLE: f32 = 2.25;
/// Edges after which the search for one cycle gives up, so that a hub cannot stall a move.
const SEARCH_EFFORT: usize = 1 << 15;
/// One start in so many is any vertex, so that regions with no free vertex change too.
const RANDOM_START_ODDS: u32 = 64;
/// The price from which a free vertex always starts a move. Cheaper ones are seldom needed.
const SURE_START_PRICE: f32 = 0.25;
/// Steps of the walk for each cycle to be lifted. Cycles farther apart do not interact.
const HOPS_PER_CYCLE: usize = 6;
/// One move in so many puts untouched cycles back, which is cheap but lets nothing else shift.
const PUT_BACK_ODDS: u32 = 3;

/// The price of a good cycle.
pub(super) const UNIT: u32 = 1 << 16;

/// The cost that stands for `price` good cycles.
pub(super) const fn units(price: f32) -> u32 {
    (price * UNIT as f32) as u32
}

/// A packing, and what it takes to change it.
pub(super) struct Mover {
    pub(super) layout: Layout,
    /// Blocks the taken vertices, and holds `costs` with some noise.
    pub(super) search: Cheapest,
    pub(super) costs: List<u32>,
    pub(super) rng: Rng,
    /// Where the sweep over the free vertices stands.
    cursor: Vertex,
    lifted: Packing,
    placed: Packing,
    /// Free vertices that are blocked for the rest of the move.
    held: List<Vertex>,
}

impl Mover {
    /// Needs [`reset_search`](Self::reset_search) before the first move.
    pub(super) fn new(graph: &Network, costs: List<u32>, start: &Packing, seed: u64) -> Self {
        Self {
            layout: Layout::new(costs.len(), start),
            search: Cheapest::new(graph),
            costs,
            rng: Rng::with_seed(seed),
            cursor: 0,
            lifted: Packing::new(),
            placed: Packing::new(),
            held: List::new(),
        }
    }

    /// Brings the search in line with the costs, and blocks the taken vertices or none.
    pub(super) fn reset_search(&mut self, block_taken: bool) {
        self.search.open_all();
        for v in 0..self.costs.len() as Vertex {
            self.search.set_blocked(v, block_taken && !self.layout.is_free(v));
            self.shake(v);
        }
    }

    /// Draws new noise for the price of `v`.
    #[inline]
    pub(super) fn shake(&mut self, v: Vertex) {
        let cost = self.costs[v as usize];
        self.search.set_price(v, cost + ((u64::from(cost) * u64::from(self.rng.u32(..))) >> 33) as u32);
    }

    /// Tries one move. The packing is whole again even if the budget ends.
    pub(super) fn step(
        &mut self,
        graph: &Network,
        temperature: f32,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let start = self.pick_start(graph, ticker)?;
        let hops = self.lift_around(graph, start);
        self.placed.clear();
        let ending = ticker.tick(hops + 2 * self.lifted.vertices().len()).and_then(|()| {
            if self.layout.is_free(start) { self.force(graph, start, ticker) } else { self.bar(graph, start, ticker) }
        });
        self.release_held();
        if !self.placed.is_empty() && self.accepts(temperature) {
            self.lifted.iter().for_each(|cycle| self.layout.lift(cycle));
            self.placed.iter().for_each(|cycle| self.layout.place(cycle));
        } else {
            self.placed.vertices().iter().for_each(|&v| self.search.set_blocked(v, false));
            self.lifted.vertices().iter().for_each(|&v| self.search.set_blocked(v, true));
        }
        ending
    }

    fn accepts(&mut self, temperature: f32) -> bool {
        let worth = |cycles: &Packing| {
            let price: u64 = cycles.vertices().iter().map(|&v| u64::from(self.costs[v as usize])).sum();
            cycles.len() as f32 - price as f32 * (PRICE_SHARE / UNIT as f32)
        };
        let gain = worth(&self.placed) - worth(&self.lifted);
        gain >= 0.0 || self.rng.f32() < libm::expf(gain / temperature)
    }

    /// Mostly the next free vertex of some worth. Sweeping keeps the work in the cache.
    fn pick_start(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<Vertex, Interrupted> {
        while self.rng.u32(..RANDOM_START_ODDS) != 0 {
            ticker.tick(2)?;
            match self.layout.free_from(self.cursor) {
                Ok(v) => {
                    self.cursor = v + 1;
                    if self.rng.u32(..units(SURE_START_PRICE)) < self.costs[v as usize] {
                        return Ok(v);
                    }
                }
                Err(cursor) => self.cursor = cursor,
            }
        }
        Ok(self.rng.u32(graph.vertices()))
    }

    /// Opens the first few cycles that a random walk from `start` meets, and returns its length.
    fn lift_around(&mut self, graph: &Network, start: Vertex) -> usize {
        self.lifted.clear();
        let wanted = 1 + (self.rng.u32(..) & 3).count_ones() as usize;
        let (mut v, mut hops) = (start, 0);
        loop {
            hops += 1;
            if self.search.is_blocked(v) {
                let known = self.lifted.vertices().len();
                self.lifted.push_iter(self.layout.ring(v));
                for index in known..self.lifted.vertices().len() {
                    let u = self.lifted.vertices()[index];
                    self.search.set_blocked(u, false);
                    self.shake(u);
                }
                if self.rng.bool() {
                    v = start;
                }
            }
            let degree = graph.degree(v) as u32;
            if self.lifted.len() == wanted || hops > HOPS_PER_CYCLE * wanted || degree == 0 {
                return hops;
            }
            v = graph.neighbor(v, self.rng.u32(..degree) as usize);
        }
    }

    fn force(&mut self, graph: &Network, start: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        if !self.place_at(graph, start, ticker)? {
            return Ok(());
        }
        // Putting back what the new cycle did not touch is cheap, but lets nothing else shift.
        if self.rng.u32(..PUT_BACK_ODDS) == 0 {
            for cycle in self.lifted.iter() {
                if cycle.iter().all(|&v| !self.search.is_blocked(v)) {
                    self.placed.push(cycle);
                    cycle.iter().for_each(|&v| self.search.set_blocked(v, true));
                }
            }
        }
        self.refill(graph, ticker)
    }

    fn bar(&mut self, graph: &Network, start: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.hold(start);
        self.refill(graph, ticker)?;
        self.release_held();
        self.place_at(graph, start, ticker).map(drop)
    }

    fn refill(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let count = self.lifted.vertices().len();
        let first = self.rng.u32(..count.max(1) as u32) as usize;
        for step in first..first + count {
            let v = self.lifted.vertices()[if step < count { step } else { step - count }];
            // A vertex on no cheap cycle is of no use to the later searches either.
            if !self.search.is_blocked(v) && !self.place_at(graph, v, ticker)? {
                self.hold(v);
            }
        }
        Ok(())
    }

    fn hold(&mut self, v: Vertex) {
        self.search.set_blocked(v, true);
        self.held.push(v);
    }

    fn release_held(&mut self) {
        self.held.iter().for_each(|&v| self.search.set_blocked(v, false));
        self.held.clear();
    }

    /// Places the cheapest cycle at `root`, unless it is very dear.
    #[inline]
    fn place_at(&mut self, graph: &Network, root: Vertex, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let found = self.search.search(graph, root, units(DEAREST_CYCLE), SEARCH_EFFORT, ticker)?.is_some();
        if found {
            let known = self.placed.vertices().len();
            self.placed.push(self.search.cycle());
            self.placed.vertices()[known..].iter().for_each(|&v| self.search.set_blocked(v, true));
        }
        Ok(found)
    }
}
