//! Turns the fractional packing of the first-order method into a packing, all of it at once.
//!
//! The sweeps go on, on a stiffer copy of the pool, while a growing reward makes a cycle worth more
//! the higher its value is. Values drift to 0 or 1, and the rest of the LP has time to adapt.
//! Pricing goes on too, and finds the cycles that fit the holes. On a large graph this gets
//! further than annealing does in ten times the work.

use std::task::{Poll, ready};

use super::pool::Pool;
use super::pricing::Pass;
use crate::cycles::column_fingerprint;
use crate::graph::{Column, Network, Packing};
use crate::runtime::{Resumable, Table, Ticker};

/// The reward grows from hardly felt to decisive, in cycles for a value of 1.
const FIRST_REWARD: f32 = 0.2;
const LAST_REWARD: f32 = 1.5;
/// The stiffness, in prices of a typical vertex. It keeps the loads near 1 against the reward.
const STIFFNESS: f32 = 3.3;
/// The part by which that is lowered at most, at random, once roundings fail. Soft ones are worse
/// on average, but more often best on small graphs.
const STIFFNESS_SPREAD: f32 = 0.6;
/// The factor on both with values, whose differences are a small part of a route.
const VALUED_STRENGTH: f32 = 0.24;
/// Pricing waits for one in so many of the steps, in which the prices settle.
const SETTLING_DIVISOR: u32 = 8;
/// The part of the average price that pricing takes every vertex to have at least.
const FLOOR_SHARE: f32 = 0.2;
/// The price above its worth up to which a cycle without value stays in the pool. Prices swing widely here.
const KEEP_EXCESS: f32 = 1.0;
/// Values from which cycles are taken, in turn. It sorts them well enough in linear time.
const THRESHOLDS: [f32; 6] = [0.9, 0.7, 0.5, 0.35, 0.2, 0.05];

/// A rounding in progress. Every call must be given the same graph.
pub(crate) struct Rounding {
    pool: Pool,
    /// The fingerprints of the cycles in the pool.
    known: Table<u64, ()>,
    step: u32,
    steps: u32,
    /// A factor on the reward and the stiffness.
    strength: f32,
    /// The least price that pricing takes a vertex to have.
    floor: f32,
    pass: Option<Pass>,
    /// The work of sweeps less that of pricing, which goes on whenever this is positive.
    credit: i64,
}

impl Rounding {
    /// More `steps` give a better packing. A `softness` of up to 1 gives another.
    pub(crate) fn new(mut pool: Pool, steps: u32, softness: f32) -> Self {
        let (cycles, loads) =
            pool.cycles().fold((0.0, 0.0), |sums, (cycle, x)| (sums.0 + x, sums.1 + x * cycle.len() as f32));
        let softening = 1.0 - STIFFNESS_SPREAD * softness;
        // With values, a stiffness that is low beside the reward lets the loads run away, so both are softened.
        let (strength, softening) =
            if pool.scale().is_some() { (VALUED_STRENGTH * softening.sqrt(), 1.0) } else { (1.0, softening) };
        pool.set_stiffness(strength * STIFFNESS * softening * (cycles + 1.0) / (loads + 1.0));
        let (mut known, floor) = (Table::new(), FLOOR_SHARE * cycles / pool.vertex_count() as f32);
        pool.columns().for_each(|(cycle, _)| _ = known.insert(column_fingerprint(cycle), ()));
        Self { pool, known, step: 0, steps, strength, floor, pass: None, credit: 0 }
    }

    /// About what a rounding of `pool` costs in all.
    pub(crate) fn work(pool: &Pool, steps: u32) -> u64 {
        4 * u64::from(steps) * pool.size() as u64
    }

    /// A packing close to the fractional one. It may leave room for more cycles.
    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Packing> {
        let Self { pool, known, .. } = self;
        while self.step < self.steps {
            let began = ticker.spent();
            if let Some(pass) = &mut self.pass {
                let ending = pass.run(graph, (pool, known), ticker);
                self.credit -= (ticker.spent() - began) as i64;
                ready!(ending)?;
                self.pass = None;
            } else {
                let reward = self.strength
                    * FIRST_REWARD
                    * libm::powf(LAST_REWARD / FIRST_REWARD, self.step as f32 / self.steps as f32);
                pool.sweep(reward, ticker)?;
                pool.sweep(reward, ticker)?;
                pool.advance();
                (self.step, self.credit) = (self.step + 1, self.credit + (ticker.spent() - began) as i64);
                if self.credit > 0 && !pool.is_overcut && self.step > self.steps / SETTLING_DIVISOR {
                    pool.prune(self.strength * KEEP_EXCESS, |cycle| _ = known.remove(&column_fingerprint(cycle)));
                    ticker.tick(pool.size() + 4 * graph.vertex_count())?;
                    self.pass = Some(Pass::new(graph, pool, self.floor));
                }
            }
            ready!(ticker.pause_point());
        }
        let (mut packing, mut taken) = (Packing::new(), list![false; pool.vertex_count()]);
        for least in THRESHOLDS {
            for (Column { vertices: cycle, route, .. }, value) in pool.columns() {
                ticker.tick(1)?;
                if value >= least && cycle.iter().all(|&v| !taken[v as usize]) {
                    cycle.iter().for_each(|&v| taken[v as usize] = true);
                    packing.push(route);
                }
            }
        }
        Poll::Ready(Ok(packing))
    }
}
