//! A bound on the cycles that a partial guess can still lead to.
//!
//! If every cycle costs at least 1, a packing has no more cycles than the total price, less what
//! it wastes: the price of unused vertices, and what a cycle has above 1. Three lists of prices run side
//! by side: S with a feedback set of the rest, the feedback set F, and 1 over the local girth.

use super::skeleton::{Object, Skeleton};
use crate::cycles::shortest::local_girths;
use crate::graph::{NONE, Vertex};
use crate::runtime::{Budget, Interrupted, List};

/// With more vertices than this for each in S, counting by girth is too weak to be worth finding.
const COUNTING_RATIO: usize = 16;

/// The price 1. Lengths up to 16 divide it, and others round up.
const UNIT: u32 = 720_720;

pub(super) struct ObjectPrices {
    by_object: List<[u32; 3]>,
    pub(super) untouched: Allowance,
}

/// What is left of the prices.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    left: [u64; 3],
    /// The price so far, up to 1, of the cycle that is being guessed.
    carried: [u32; 3],
}

impl ObjectPrices {
    /// Each of `feedback_sets` meets every cycle, and the first contains S.
    pub(super) fn new(
        skeleton: &Skeleton<'_>,
        feedback_sets: [&[Vertex]; 2],
        budget: &Budget<'_>,
    ) -> Result<Self, Interrupted> {
        let (mut by_object, mut left) = (list![[0; 3]; skeleton.vertices.len()], [0; 3]);
        let mut add = |price_list: usize, v: Vertex, price: u32| {
            left[price_list] += u64::from(price);
            if let Some(prices) = by_object.get_mut(skeleton.object_of[v as usize] as usize) {
                prices[price_list] = price;
            }
        };
        for (price_list, set) in feedback_sets.iter().enumerate() {
            set.iter().for_each(|&v| add(price_list, v, UNIT));
        }
        if skeleton.graph.vertex_count() <= COUNTING_RATIO * skeleton.short_count as usize {
            let girths = local_girths(skeleton.graph, &mut budget.ticker())?;
            girths
                .iter()
                .zip(0..)
                .filter(|&(&girth, _)| girth != NONE)
                .for_each(|(&girth, v)| add(2, v, UNIT.div_ceil(girth)));
        } else {
            left[2] = u64::MAX;
        }
        Ok(Self { by_object, untouched: Allowance { left, carried: [0; 3] } })
    }
}

impl Allowance {
    /// No packing that agrees with the guess has more cycles.
    pub(super) fn bound(&self) -> u32 {
        (self.left[0].min(self.left[1]).min(self.left[2]) / u64::from(UNIT)) as u32
    }

    /// The bound from the first list of prices, in which each piece of a cycle through S counts 1.
    pub(super) fn bound_by_pieces(&self) -> u32 {
        (self.left[0] / u64::from(UNIT)) as u32
    }

    pub(super) fn begin_cycle(&mut self) {
        self.carried = [0; 3];
    }

    /// Puts the vertex `object`, for the first time, on the cycle that is being guessed.
    pub(super) fn spend(&mut self, prices: &ObjectPrices, object: Object) {
        for ((left, carried), price) in
            self.left.iter_mut().zip(&mut self.carried).zip(prices.by_object[object as usize])
        {
            *left -= u64::from((*carried + price).saturating_sub(UNIT));
            *carried = (*carried + price).min(UNIT);
        }
    }

    /// Leaves the vertex `object` unused.
    pub(super) fn waste(&mut self, prices: &ObjectPrices, object: Object) {
        self.carried = [UNIT; 3];
        self.spend(prices, object);
    }
}
