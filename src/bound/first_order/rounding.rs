//! Turns the fractional packing of the first-order method into a packing, all of it at once.
//!
//! The sweeps go on, on a stiffer copy of the pool, while a growing reward makes a cycle worth more
//! the higher its value is. Values drift to 0 or 1, and the rest of the LP has time to adapt, as in
//! a dive. On a large graph a few dozen sweeps get as far as seconds of annealing.

use std::task::{Poll, ready};

use super::pool::Pool;
use crate::graph::Packing;
use crate::runtime::{Resumable, Ticker};
use crate::tuning::rounding::{FIRST_REWARD, LAST_REWARD, STEPS, STIFFENING, THRESHOLDS};

/// A rounding in progress.
pub(crate) struct Rounding {
    pool: Pool,
    steps: u32,
}

impl Rounding {
    pub(crate) fn new(mut pool: Pool) -> Self {
        pool.scale_stiffness(STIFFENING);
        Self { pool, steps: 0 }
    }

    /// What a rounding of `pool` costs in all.
    pub(crate) fn work(pool: &Pool) -> u64 {
        2 * u64::from(STEPS) * pool.size() as u64
    }

    /// A packing close to the fractional one. It may leave room for more cycles.
    pub(crate) fn run(&mut self, ticker: &mut Ticker<'_>) -> Resumable<Packing> {
        while self.steps < STEPS {
            let reward = FIRST_REWARD * (LAST_REWARD / FIRST_REWARD).powf(self.steps as f32 / STEPS as f32);
            self.pool.sweep(reward, ticker)?;
            self.pool.sweep(reward, ticker)?;
            self.pool.advance();
            self.steps += 1;
            ready!(ticker.pause_point());
        }
        let (mut packing, mut taken) = (Packing::new(), list![false; self.pool.weights().len()]);
        for least in THRESHOLDS {
            for (cycle, value) in self.pool.cycles() {
                ticker.tick(1)?;
                if value >= least && cycle.iter().all(|&v| !taken[v as usize]) {
                    cycle.iter().for_each(|&v| taken[v as usize] = true);
                    packing.push(cycle);
                }
            }
        }
        Poll::Ready(Ok(packing))
    }
}
