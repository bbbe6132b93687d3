//! Local search on a *catalog*: a list of the cycles that are cheapest under the LP's prices.
//!
//! A large packing consists mostly of such cycles. Looking one up takes a few nanoseconds where a
//! search of the graph takes microseconds, so the two searches here make many more moves than the
//! annealing does, though simpler ones.

mod overlaps;
mod swaps;

use std::sync::Arc;
use std::task::{Poll, ready};

pub(crate) use overlaps::Overlaps;
pub(crate) use swaps::Swaps;

use crate::cycles::dual::{Dual, PriceCalculator};
use crate::cycles::listing::{Listed, Lister};
use crate::graph::{CycleList, Incidence, Network, Packing, Vertex};
use crate::heuristic::anneal::POST_INTERVAL;
use crate::runtime::{Interrupted, List, Resumable, Ticker};
use crate::stage::Turn;

/// Cycles for each vertex that are enough, and the most, which leaves room for a large class of
/// equal price. Dearer cycles are seldom used, and slow the moves.
const CYCLES_PER_VERTEX: usize = 8;
const MOST_CYCLES_PER_VERTEX: usize = 150;
/// The vertices of all cycles, if they are as long as those of the packing. Indexing more would
/// hold up a stop.
const MOST_ENTRIES: usize = 3_000_000;
/// What listed cycles may cost above 1: at first, and at most. It grows by a part of itself, and
/// by no more than a step that about doubles the list.
const FIRST_EXCESS: f64 = 0.05;
const MOST_EXCESS: f64 = 0.95;
const EXCESS_GROWTH: f64 = 0.7;
const MOST_EXCESS_STEP: f64 = 0.12;
/// The price that every vertex has on top of the LP's, or long cycles would fill the list.
pub(crate) const LEAST_PRICE: f64 = 1.0 / 128.0;

pub(crate) struct Catalog {
    cycles: CycleList,
    prices: List<f32>,
    through: Incidence,
    dual: Arc<Dual>,
}

impl Catalog {
    pub(crate) fn len(&self) -> usize {
        self.cycles.len()
    }

    pub(crate) fn cycles(&self) -> impl Iterator<Item = &[Vertex]> {
        self.cycles.iter()
    }

    /// The bound of the prices that chose its cycles.
    pub(crate) fn value(&self) -> f64 {
        self.dual.value()
    }
}

/// Lists cycles up to a rising price, until there are enough. Every call must be given the same
/// loop-free graph.
pub(crate) struct Compiler {
    dual: Arc<Dual>,
    /// What the cycles of the present listing may cost above 1.
    excess: f64,
    most: usize,
    lister: Option<Lister>,
    /// The last listing that was complete, or a part of the next if that one was far too short.
    listed: CycleList,
}

impl Compiler {
    /// `packing` shows how long the cycles will be.
    pub(crate) fn new(graph: &Network, dual: Arc<Dual>, packing: &Packing) -> Self {
        let length = (packing.vertices().len() + 1).div_ceil(packing.len().max(1));
        let most = (MOST_CYCLES_PER_VERTEX * graph.vertex_count()).min(MOST_ENTRIES / length);
        Self { dual, excess: FIRST_EXCESS, most, lister: None, listed: CycleList::new() }
    }

    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Catalog> {
        let wanted = (CYCLES_PER_VERTEX * graph.vertex_count()).min(self.most / 2);
        loop {
            if self.lister.is_none() {
                ticker.tick(30 * graph.vertex_count())?;
            }
            let lister = self.lister.get_or_insert_with(|| lister(graph, &self.dual, self.excess, self.most));
            let ending = ready!(lister.run(graph, ticker))?;
            if ending == Listed::All || self.listed.len() < wanted / CYCLES_PER_VERTEX {
                self.listed = std::mem::take(&mut lister.cycles);
            }
            self.lister = None;
            self.excess += (EXCESS_GROWTH * self.excess).min(MOST_EXCESS_STEP);
            if ending == Listed::TooMany || self.listed.len() >= wanted || self.excess > MOST_EXCESS {
                break;
            }
            ready!(ticker.pause_point());
        }
        let cycles = std::mem::take(&mut self.listed);
        let prices = prices_of(cycles.iter(), &self.dual, ticker)?;
        let through = Incidence::of(graph.vertex_count(), || cycles.iter());
        ticker.tick(2 * cycles.vertices().len())?;
        Poll::Ready(Ok(Catalog { cycles, prices, through, dual: self.dual.clone() }))
    }
}

fn lister(graph: &Network, dual: &Dual, excess: f64, most: usize) -> Lister {
    let (mut dual, unit) = (dual.clone(), dual.denominator as f64);
    dual.prices.iter_mut().for_each(|price| *price += (LEAST_PRICE * unit) as u64);
    Lister::new(graph, dual, ((1.0 + excess) * unit) as u64, most)
}

fn prices_of<'a>(
    cycles: impl Iterator<Item = &'a [Vertex]>,
    dual: &Dual,
    ticker: &mut Ticker<'_>,
) -> Result<List<f32>, Interrupted> {
    let (mut calculator, mut prices) = (PriceCalculator::new(dual), List::new());
    for cycle in cycles {
        ticker.tick(cycle.len() * (2 + calculator.work_per_vertex()))?;
        prices.push(calculator.price_of(cycle, u64::MAX) as f32 / dual.denominator as f32);
    }
    Ok(prices)
}

/// The cycles that one search can use, by number: those of the catalog, and then those of the
/// packing that it starts from.
pub(crate) struct Candidates {
    catalog: Arc<Catalog>,
    start: Packing,
    prices: List<f32>,
    /// The price of each vertex, with its share of the cuts.
    vertex_prices: List<f64>,
    /// The work after which a better packing is worth copying to the board again.
    next_post: u64,
}

impl Candidates {
    pub(crate) fn new(catalog: Arc<Catalog>, start: Packing, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let (mut prices, vertex_prices) = (catalog.prices.clone(), catalog.dual.vertex_prices());
        prices.extend_from_slice(&prices_of(start.iter(), &catalog.dual, ticker)?);
        ticker.tick(prices.len() + 8 * vertex_prices.len())?;
        Ok(Self { catalog, start, prices, vertex_prices, next_post: 0 })
    }

    fn starting_cycles(&self) -> std::ops::Range<u32> {
        self.catalog.cycles.len() as u32..self.prices.len() as u32
    }

    #[inline]
    fn cycle(&self, number: u32) -> &[Vertex] {
        match (number as usize).checked_sub(self.catalog.cycles.len()) {
            None => self.catalog.cycles.cycle(number as usize),
            Some(index) => self.start.cycle(index),
        }
    }

    fn packing(&self, numbers: impl Iterator<Item = u32>) -> Packing {
        let mut packing = Packing::new();
        numbers.for_each(|number| packing.push(self.cycle(number)));
        packing
    }

    /// Whether a packing of `count` cycles, found after `work`, should go to the board now.
    #[inline]
    fn is_news(&mut self, count: u32, work: u64, turn: &Turn<'_>) -> bool {
        let is_news = count > turn.board.lower() && (work >= self.next_post || i64::from(count) >= turn.board.enough());
        if is_news {
            self.next_post = work + POST_INTERVAL * self.vertex_prices.len() as u64;
        }
        is_news
    }
}

/// A search of a given length on a candidates.
pub(crate) trait Walk: Send + Sync + 'static {
    /// It expects to gain within so many times its work so far.
    const WORK_PER_GAIN: f64;

    /// It may learn from the `last` walk, which has ended.
    fn new(candidates: Candidates, last: Option<&Self>, length: u64, seed: u64) -> Self;

    /// Posts better packings on its way, and returns the one that it ends with.
    fn run(&mut self, turn: &mut Turn<'_>) -> Resumable<Packing>;
}
