//! Turns the fractional packing of the first-order method into a packing, all of it at once.
//!
//! The sweeps go on, on a stiffer copy of the pool, while a growing reward makes a cycle worth more
//! the higher its value is. Values drift to 0 or 1, and the rest of the LP has time to adapt, as in
//! a dive. On a large graph a few dozen sweeps get as far as seconds of annealing.

use super::FirstOrder;
use crate::graph::Packing;
use crate::runtime::{Interrupted, Ticker};

const STEPS: u32 = 30;
const FIRST_REWARD: f32 = 0.05;
const LAST_REWARD: f32 = 2.0;

impl FirstOrder {
    /// A packing close to the fractional one. It may leave room for more cycles.
    pub(crate) fn round(&self, ticker: &mut Ticker<'_>) -> Result<Packing, Interrupted> {
        let mut pool = self.pool.clone();
        pool.scale_stiffness(4.0);
        for step in 0..STEPS {
            let reward = FIRST_REWARD * (LAST_REWARD / FIRST_REWARD).powf(step as f32 / STEPS as f32);
            pool.sweep(reward, ticker)?;
            pool.sweep(reward, ticker)?;
            pool.advance();
        }
        let (mut packing, mut taken) = (Packing::new(), list![false; self.weights.len()]);
        for least in [0.9, 0.7, 0.5, 0.35, 0.2, 0.05] {
            for (cycle, value) in pool.cycles() {
                ticker.tick(1)?;
                if value >= least && cycle.iter().all(|&v| !taken[v as usize]) {
                    cycle.iter().for_each(|&v| taken[v as usize] = true);
                    packing.push(cycle);
                }
            }
        }
        Ok(packing)
    }
}
