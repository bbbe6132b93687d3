//! Chooses one cycle more than the best packing has, and works the overlaps away.
//!
//! Each vertex has a penalty for being on two chosen cycles. A move drops the cycle that pays the
//! most, and takes the listed cycle that would pay the least. Penalties rise where overlaps stay, so
//! the search cannot settle. It suits graphs whose packings must fit exactly, with no vertex to spare.

use std::task::{Poll, ready};

use fastrand::Rng;

use super::{Candidates, Walk};
use crate::graph::{Packing, Vertex};
use crate::runtime::{List, Resumable, Switch};
use crate::stage::Turn;

/// It expects to gain within so many times its work so far. Overlaps are worked away soon or never.
const OVERLAPS_WORK_PER_GAIN: f64 = 30.0;
/// The penalty of a vertex, in prices: this, and a share of its own price. It rises by a step
/// for each move that leaves the vertex crowded. The search is not sensitive to these.
const LEAST_PENALTY: f32 = 0.3;
const PENALTY_SHARE: f32 = 0.5;
const PENALTY_STEP: f32 = 0.03;
/// After so many moves, this part of each rise is left.
const FADING_PERIOD: u64 = 300;
const FADING: f32 = 0.95;
/// The random price that breaks ties.
const COST_NOISE: f32 = 1e-3;

/// Costs that are compared at once, in vector lanes.
const BLOCK: usize = 64;

pub(crate) struct Overlaps {
    candidates: Candidates,
    /// The numbers of the chosen cycles on each vertex.
    holders: List<List<u32>>,
    /// The vertices with two or more.
    crowded: List<Vertex>,
    count: u32,
    penalties: List<f32>,
    /// The vertices whose penalty is above its base.
    raised: List<Vertex>,
    /// What each listed cycle would pay.
    costs: List<f32>,
    /// The step up to which a cycle stays as it is, so that a move is not undone at once.
    frozen: List<u64>,
    is_chosen: List<bool>,
    steps: u64,
    best: Packing,
    rng: Rng,
    work: u64,
    /// The costs that one move reads at most.
    most_scanned: usize,
    length: u64,
}

impl Walk for Overlaps {
    const WORK_PER_GAIN: f64 = OVERLAPS_WORK_PER_GAIN;

    fn new(candidates: Candidates, _: Option<&Self>, length: u64, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            holders: list![List::new(); candidates.vertex_prices.len()],
            crowded: List::new(),
            count: 0,
            penalties: candidates.vertex_prices.iter().map(|&price| base_penalty(price)).collect(),
            raised: List::new(),
            costs: candidates.catalog.prices.iter().map(|price| price + COST_NOISE * rng.f32()).collect(),
            frozen: list![0; candidates.prices.len()],
            is_chosen: list![false; candidates.prices.len()],
            steps: 0,
            best: candidates.start.clone(),
            candidates,
            rng,
            work: 0,
            most_scanned: usize::MAX,
            length,
        }
    }

    fn run(&mut self, turn: &mut Turn<'_>) -> Resumable<Packing> {
        self.most_scanned = turn.ticker.switches().number(Switch::ScannedCosts);
        while self.work < self.length {
            let before = self.work;
            match self.candidates.starting_cycles().nth(self.steps as usize) {
                Some(number) => self.take(number),
                None if self.crowded.is_empty() => {
                    if self.count as usize > self.best.len() {
                        self.best = self.packing();
                        self.work += 2 * self.holders.len() as u64;
                        turn.offer(&self.best);
                    }
                    self.take_cheapest(None);
                }
                None => self.step(),
            }
            (self.steps, self.work) = (self.steps + 1, self.work + 20);
            turn.ticker.tick((self.work - before) as usize)?;
            ready!(turn.ticker.pause_point());
        }
        Poll::Ready(Ok(std::mem::take(&mut self.best)))
    }
}

fn base_penalty(price: f64) -> f32 {
    LEAST_PENALTY + PENALTY_SHARE * price as f32
}

impl Overlaps {
    fn step(&mut self) {
        let mut dearest = (f32::MIN, 0);
        for &number in self.crowded.iter().flat_map(|&v| &self.holders[v as usize]) {
            let cycle = self.candidates.cycle(number);
            let shared = cycle.iter().filter(|&&v| self.holders[v as usize].len() > 1);
            let pays =
                shared.map(|&v| self.penalties[v as usize]).sum::<f32>() + self.candidates.prices[number as usize];
            let pays = if self.frozen[number as usize] < self.steps { pays + COST_NOISE * self.rng.f32() } else { 0.0 };
            dearest = if pays > dearest.0 { (pays, number) } else { dearest };
            self.work += 4 + cycle.len() as u64;
        }
        self.drop(dearest.1);
        self.take_cheapest(Some(dearest.1));
        for index in 0..self.crowded.len() {
            let v = self.crowded[index];
            if self.penalties[v as usize] == base_penalty(self.candidates.vertex_prices[v as usize]) {
                self.raised.push(v);
            }
            self.set_penalty(v, self.penalties[v as usize] + PENALTY_STEP);
        }
        if self.steps.is_multiple_of(FADING_PERIOD) {
            self.fade();
        }
    }

    /// Lets all penalties fall towards their bases, so that old overlaps are forgotten.
    fn fade(&mut self) {
        for v in std::mem::take(&mut self.raised) {
            let base = base_penalty(self.candidates.vertex_prices[v as usize]);
            let left = FADING * (self.penalties[v as usize] - base);
            self.set_penalty(v, if left > COST_NOISE { base + left } else { base });
            self.raised.extend((left > COST_NOISE).then_some(v));
        }
    }

    fn set_penalty(&mut self, v: Vertex, penalty: f32) {
        let old = std::mem::replace(&mut self.penalties[v as usize], penalty);
        if !self.holders[v as usize].is_empty() {
            self.charge(v, penalty - old);
        }
    }

    /// Adds `amount` to the cost of each listed cycle through `v`.
    #[inline]
    fn charge(&mut self, v: Vertex, amount: f32) {
        let numbers = self.candidates.catalog.through.at(v);
        numbers.iter().for_each(|&number| self.costs[number as usize] += amount);
        self.work += 2 + numbers.len() as u64 / 5;
    }

    /// Takes the cheapest cycle of a stretch of the list, and of those that meet the `dropped` one.
    fn take_cheapest(&mut self, dropped: Option<u32>) {
        let (costs, frozen, steps, mut best) = (&self.costs[..], &self.frozen[..], self.steps, (f32::MAX, None));
        let consider = |best: &mut (f32, Option<u32>), number: usize| {
            if costs[number] < best.0 && frozen[number] < steps && !self.is_chosen[number] {
                *best = (costs[number], Some(number as u32));
            }
        };
        if costs.len() > self.most_scanned {
            for &v in dropped.map_or(&[][..], |number| self.candidates.cycle(number)) {
                let numbers = self.candidates.catalog.through.at(v);
                numbers.iter().for_each(|&number| consider(&mut best, number as usize));
                self.work += numbers.len() as u64 / 5;
            }
        }
        let first = self.rng.usize(..=costs.len().saturating_sub(self.most_scanned));
        let stretch = &costs[first..costs.len().min(first + self.most_scanned)];
        for (block, start) in stretch.chunks(BLOCK).zip((first..).step_by(BLOCK)) {
            if block.iter().fold(false, |any, &cost| any | (cost < best.0)) {
                (start..start + block.len()).for_each(|number| consider(&mut best, number));
            }
        }
        self.work += stretch.len() as u64 / 32;
        best.1.inspect(|&number| self.take(number));
    }

    fn take(&mut self, number: u32) {
        for index in 0..self.candidates.cycle(number).len() {
            let v = self.candidates.cycle(number)[index];
            self.holders[v as usize].push(number);
            match self.holders[v as usize].len() {
                1 => self.charge(v, self.penalties[v as usize]),
                2 => self.crowded.push(v),
                _ => {}
            }
        }
        (self.is_chosen[number as usize], self.frozen[number as usize]) = (true, self.steps + 1);
        self.count += 1;
    }

    fn drop(&mut self, number: u32) {
        for index in 0..self.candidates.cycle(number).len() {
            let v = self.candidates.cycle(number)[index];
            self.holders[v as usize].retain(|&other| other != number);
            match self.holders[v as usize].len() {
                0 => self.charge(v, -self.penalties[v as usize]),
                1 => self.crowded.retain(|&other| other != v),
                _ => {}
            }
        }
        (self.is_chosen[number as usize], self.frozen[number as usize]) = (false, self.steps + self.rng.u64(..=1));
        self.count -= 1;
    }

    /// The chosen cycles, which must not overlap.
    fn packing(&self) -> Packing {
        let held = self.holders.iter().zip(0..).filter_map(|(numbers, v)| Some((*numbers.first()?, v)));
        self.candidates
            .packing(held.filter(|&(number, v)| self.candidates.cycle(number)[0] == v).map(|(number, _)| number))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::cycles::dual::Dual;
    use crate::cycles::slow::loop_free;
    use crate::heuristic::catalog::Compiler;
    use crate::runtime::unpaused;
    use crate::stage::Board;
    use crate::testing::STRAINED;
    use crate::testing::{brute_force, compact, generate};

    #[test]
    fn the_books_are_right_after_every_move_even_with_few_cycles() {
        let mut sizes = [0; 4];
        for sample in generate::multigraphs(4, 200, 8).map(loop_free) {
            let (graph, ticker) = (compact(&sample), &mut STRAINED.ticker());
            let mut compiler = Compiler::new(&graph, Arc::new(Dual::uniform(&graph)), &Packing::new());
            let catalog = Arc::new(unpaused(compiler.run(&graph, ticker)).unwrap());
            sizes[catalog.len().min(3)] += 1;
            let mut start = Packing::new();
            catalog.cycles.iter().take(1).for_each(|cycle| start.push(cycle));
            let mut search = Overlaps::new(Candidates::new(catalog, start, ticker).unwrap(), None, 5000, 1);
            let board = Board::new(&graph, None);
            while search.run(&mut Turn::new(&graph, &board, STRAINED.ticker().pausing_after(0))).is_pending() {
                let chosen: Vec<_> = (0..).zip(&search.is_chosen).filter(|(_, is)| **is).map(|(n, _)| n).collect();
                assert_eq!(chosen.len(), search.count as usize);
                for v in graph.vertices() {
                    let load = chosen.iter().filter(|&&number| search.candidates.cycle(number).contains(&v)).count();
                    assert_eq!((search.holders[v as usize].len(), search.crowded.contains(&v)), (load, load > 1));
                }
            }
            brute_force::assert_packing(&sample, board.packing().iter());
        }
        assert!(sizes.iter().all(|&count| count > 0), "{sizes:?}");
    }
}
