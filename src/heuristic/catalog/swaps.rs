//! Annealing with the simplest move: put in a listed cycle through a free vertex, and take out the
//! cycles that it meets. As in the annealing on the graph, a cycle is worth 1 less a share of its
//! price. Most moves are refused after a look at two or three vertices.
//!
//! A free vertex also gathers *pressure* with each move that starts from it, which makes its cycles worth more for a while.
//! So a hole cannot stay where it is comfortable, and soon meets others.

use std::task::{Poll, ready};

use fastrand::Rng;

use super::{Candidates, Walk};
use crate::graph::{NONE, Packing, Vertex};
use crate::heuristic::catalog::LEAST_PRICE;
use crate::heuristic::moves::PRICE_SHARE;
use crate::runtime::{List, Resumable, Switch};
use crate::stage::Turn;

/// It expects to gain within so many times its work so far.
const SWAPS_WORK_PER_GAIN: f64 = 4.0;
/// The temperature at which the first walk of swaps begins, in cycles, and the range for later ones.
/// Random graphs do best just below 0.06, where packings melt, and meshes near 0.03.
const FIRST_TEMPERATURE: f32 = 0.05;
const TEMPERATURE_RANGE: (f32, f32) = (0.025, 0.07);
/// Factors for it after a walk that came back to its first count and kept this part of its first
/// cycles, and after any other.
const FROZEN_SHARE: f64 = 0.5;
const WARMER: f32 = 1.08;
const COLDER: f32 = 0.92;
/// The part of its first temperature at which a walk ends. Each draws one.
const COOLINGS: [f32; 2] = [0.85, 0.6];

/// Each walk draws the share of the price from this range. A low one lets holes pass through longer cycles, which
/// suits tilings, and a high one keeps to the cycles that the cuts allow.
const PRICE_SHARES: (f32, f32) = (0.35, 0.8);
/// The temperatures are for the annealing's share. The more of its price a cycle pays, the less it is worth, so they fall
/// in a line that would reach 0 at this share.
const MELTING_SHARE: f32 = 1.15;
/// The pressure that a move adds, as a part of the vertex's price. The average over all vertices settles at a level that
/// each walk draws.
const PRESSURE_STEP: f32 = 4e-4;
const PRESSURE_LEVELS: [f32; 3] = [0.005, 0.02, 0.07];
/// The part of the pressure that is left each time it fades.
const FADING: f32 = 0.9;

/// A move that meets more cycles is all but never accepted.
const MOST_RIVALS: usize = 3;

pub(crate) struct Swaps {
    candidates: Candidates,
    /// The number of the cycle on each vertex, or `NONE`.
    owners: List<u32>,
    /// What that cycle is worth, with the pressure on its vertices.
    held: List<f32>,
    pressures: List<f32>,
    /// The moves between two fadings, and since the last.
    fading_period: usize,
    moves: usize,
    price_share: f32,
    count: u32,
    /// The free vertices that moves start from, and the place of each in that list.
    free: List<Vertex>,
    places: List<u32>,
    /// Quantiles of the exponential distribution: the loss that is accepted, in temperatures.
    losses: [f32; 256],
    /// At the start of the walk, and at its end.
    temperatures: (f32, f32),
    /// The highest count in the second half of the walk.
    late_count: u32,
    rng: Rng,
    work: u64,
    length: u64,
}

impl Walk for Swaps {
    const WORK_PER_GAIN: f64 = SWAPS_WORK_PER_GAIN;

    fn new(candidates: Candidates, last: Option<&Self>, length: u64, seed: u64) -> Self {
        let n = candidates.vertex_prices.len();
        let (owners, places, mut rng) = (list![NONE; n], list![NONE; n], Rng::with_seed(seed));
        let losses = std::array::from_fn(|index| -libm::logf((index as f32 + 0.5) / 256.0));
        let hot = last.map_or(FIRST_TEMPERATURE, Self::next_temperature);
        let temperatures = (hot, hot * COOLINGS[rng.usize(..COOLINGS.len())]);
        let level = PRESSURE_LEVELS[rng.usize(..PRESSURE_LEVELS.len())];
        let price_share = PRICE_SHARES.0 + (PRICE_SHARES.1 - PRICE_SHARES.0) * rng.f32();
        let mut swaps = Self {
            candidates,
            owners,
            held: list![0.0; n],
            pressures: list![0.0; n],
            fading_period: (level * (1.0 - FADING) / PRESSURE_STEP * n as f32) as usize,
            moves: 0,
            price_share,
            count: 0,
            late_count: 0,
            free: List::new(),
            places,
            losses,
            temperatures,
            rng,
            work: 0,
            length,
        };
        (0..n as Vertex).for_each(|v| swaps.release(v));
        swaps.candidates.starting_cycles().for_each(|number| swaps.put_in(number));
        swaps
    }

    fn run(&mut self, turn: &mut Turn<'_>) -> Resumable<Packing> {
        let batch = turn.ticker.switches().number(Switch::SwapBatch);
        let pressure_step = if turn.ticker.switches().is_on(Switch::Pressure) { PRESSURE_STEP } else { 0.0 };
        let ((hot, cold), cycles) = (self.temperatures, &self.candidates.catalog.cycles);
        let scale = (MELTING_SHARE - self.price_share) / (MELTING_SHARE - PRICE_SHARE);
        // A try reads three places of the catalog, which cost the more the less of it the cache holds.
        let try_work = 5 + cycles.vertices().len() / (2 * cycles.len().max(1)) + cycles.vertices().len() / 200_000;
        while self.work < self.length && !self.candidates.catalog.cycles.is_empty() {
            let temperature = scale * hot * libm::powf(cold / hot, self.work as f32 / self.length as f32);
            let mut work = try_work * batch;
            for _ in 0..batch {
                if let Some(length) = self.try_move(temperature, pressure_step) {
                    work += 10 + 5 * length;
                    if self.candidates.is_news(self.count, self.work, turn) {
                        turn.adopt(self.packing());
                    }
                }
            }
            self.moves += batch;
            if self.moves >= self.fading_period {
                work += self.fade();
            }
            self.late_count = if 2 * self.work < self.length { self.count } else { self.late_count.max(self.count) };
            self.work += work as u64;
            turn.ticker.tick(work)?;
            ready!(turn.ticker.pause_point());
        }
        Poll::Ready(Ok(self.packing()))
    }
}

impl Swaps {
    /// Higher if this walk was too cold to get anywhere: it has come back to the count that it started
    /// from, and has kept most of those cycles. Otherwise lower.
    fn next_temperature(&self) -> f32 {
        let (start, owner) = (&self.candidates.start, |v: &Vertex| self.owners[*v as usize]);
        let kept = start.iter().filter(|cycle| cycle.iter().all(|v| owner(v) != NONE && owner(v) == owner(&cycle[0])));
        let is_frozen =
            self.late_count as usize >= start.len() && kept.count() as f64 > FROZEN_SHARE * start.len() as f64;
        let factor = if is_frozen { WARMER } else { COLDER };
        (self.temperatures.0 * factor).clamp(TEMPERATURE_RANGE.0, TEMPERATURE_RANGE.1)
    }

    /// The length of the cycle that was put in, if the move was accepted.
    #[inline]
    fn try_move(&mut self, temperature: f32, pressure_step: f32) -> Option<usize> {
        let (Candidates { catalog, vertex_prices, .. }, bits) = (&self.candidates, self.rng.u64(..));
        let below = |bits: u64, count: usize| (((bits & 0xfff_ffff) * count as u64) >> 28) as usize;
        let free = self.free.get(below(bits, self.free.len())).copied();
        free.inspect(|&v| self.pressures[v as usize] += pressure_step * vertex_prices[v as usize] as f32);
        let choices = catalog.through.at(free.unwrap_or(below(bits, self.owners.len()) as Vertex));
        let number = *choices.get(below(bits >> 28, choices.len()))?;
        // The last quantile stands for the whole tail, which is how rare losses come about.
        let mut loss = self.losses[(bits >> 56) as usize];
        if bits >> 56 == 0 {
            loss = libm::logf(256.0 / self.rng.f32());
        }
        let (cycle, mut room) = (catalog.cycles.cycle(number as usize), self.worth(number) + temperature * loss);
        let (mut rivals, mut count) = ([NONE; MOST_RIVALS], 0);
        for &v in cycle {
            let owner = self.owners[v as usize];
            if owner != NONE && !rivals.contains(&owner) {
                room -= self.held[v as usize];
                if room < 0.0 || count == MOST_RIVALS {
                    return None;
                }
                (rivals[count], count) = (owner, count + 1);
            }
        }
        let length = cycle.len();
        rivals[..count].iter().for_each(|&rival| self.take_out(rival));
        self.put_in(number);
        Some(length)
    }

    #[inline]
    fn worth(&self, number: u32) -> f32 {
        let pressure: f32 = self.candidates.cycle(number).iter().map(|&v| self.pressures[v as usize]).sum();
        1.0 - self.price_share * self.candidates.prices[number as usize] + pressure
    }

    /// Returns the work. No pressure falls to where arithmetic is slow.
    fn fade(&mut self) -> usize {
        self.moves = 0;
        for ((pressure, held), &owner) in self.pressures.iter_mut().zip(&mut self.held).zip(&self.owners) {
            let base = self.candidates.prices.get(owner as usize).map_or(0.0, |price| 1.0 - self.price_share * price);
            (*pressure, *held) = (FADING * *pressure + f32::EPSILON, base + FADING * (*held - base));
        }
        self.owners.len()
    }

    fn put_in(&mut self, number: u32) {
        let worth = self.worth(number);
        for &v in self.candidates.cycle(number) {
            (self.owners[v as usize], self.held[v as usize]) = (number, worth);
            let place = std::mem::replace(&mut self.places[v as usize], NONE);
            if place != NONE {
                self.free.swap_remove(place as usize);
                self.free.get(place as usize).inspect(|&&moved| self.places[moved as usize] = place);
            }
        }
        self.count += 1;
    }

    fn take_out(&mut self, number: u32) {
        for index in 0..self.candidates.cycle(number).len() {
            self.release(self.candidates.cycle(number)[index]);
        }
        self.count -= 1;
    }

    /// Frees `v`. Moves start from it unless the LP has no use for it.
    #[inline]
    fn release(&mut self, v: Vertex) {
        self.owners[v as usize] = NONE;
        if self.candidates.vertex_prices[v as usize] > LEAST_PRICE {
            self.places[v as usize] = self.free.len() as u32;
            self.free.push(v);
        }
    }

    fn packing(&self) -> Packing {
        let owned = self.owners.iter().zip(0..).filter(|&(&owner, _)| owner != NONE);
        self.candidates
            .packing(owned.filter(|&(&owner, v)| self.candidates.cycle(owner)[0] == v).map(|(&owner, _)| owner))
    }
}
