//! The cycle LP over a pool of cycles, by the method of multipliers with coordinate steps.
//!
//! Each cycle has a value x ≥ 0, and the load of a vertex is the sum of the values through it. The
//! weight of a vertex is max(0, anchor + stiffness·(load − 1)). A sweep moves each value in turn so
//! that its cycle weighs 1, or to 0 if the cycle is too heavy; after a few sweeps the anchors move
//! to the weights. A step costs the length of one cycle and does not shrink with the number of
//! cycles at a hub, as the steps of gradient methods do.

use crate::graph::{Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};
use crate::tuning::first_order::{ANCHOR_STEP, FIRST_WEIGHT, OVER_RELAXATION};

#[derive(Clone, Copy)]
struct Column {
    value: f32,
    length: u32,
}

#[derive(Clone)]
pub(crate) struct Pool {
    columns: List<Column>,
    /// The vertices of the columns, one cycle after the other.
    members: List<Vertex>,
    /// The weights before they are cut off at 0.
    levels: List<f32>,
    anchors: List<f32>,
    stiffness: f32,
}

impl Pool {
    /// Starts from the cycles of `packing`, and one weight for all vertices.
    pub(super) fn new(vertex_count: usize, packing: &Packing) -> Self {
        let typical =
            if packing.is_empty() { FIRST_WEIGHT } else { packing.len() as f32 / packing.vertices().len() as f32 };
        let stiffness = typical;
        let mut pool = Self {
            columns: List::new(),
            members: List::new(),
            levels: list![typical - stiffness; vertex_count],
            anchors: list![typical; vertex_count],
            stiffness,
        };
        packing.iter().for_each(|cycle| pool.add(cycle, 1.0));
        pool
    }

    pub(super) fn add(&mut self, cycle: &[Vertex], value: f32) {
        self.members.extend_from_slice(cycle);
        self.columns.push(Column { value, length: cycle.len() as u32 });
        cycle.iter().for_each(|&v| self.levels[v as usize] += self.stiffness * value);
    }

    pub(crate) fn weights(&self) -> impl ExactSizeIterator<Item = f32> {
        self.levels.iter().map(|level| level.max(0.0))
    }

    /// The work of one sweep.
    pub(crate) fn size(&self) -> usize {
        2 * self.members.len() + self.levels.len() / 2
    }

    /// The cycles with their values.
    pub(crate) fn cycles(&self) -> impl Iterator<Item = (&[Vertex], f32)> {
        let mut rest = &self.members[..];
        self.columns.iter().map(move |column| (rest.split_off(..column.length as usize).unwrap_or(&[]), column.value))
    }

    /// One step for every cycle. A cycle is worth `1 + reward * value`.
    pub(super) fn sweep(&mut self, reward: f32, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (levels, mut rest) = (&mut self.levels[..], &self.members[..]);
        let reach = OVER_RELAXATION / self.stiffness;
        for chunk in self.columns.chunks_mut(256) {
            let before = rest.len();
            for column in chunk {
                let cycle;
                (cycle, rest) = rest.split_at(column.length as usize);
                let weight = weigh(levels, cycle);
                let value =
                    positive(column.value + (1.0 + reward * column.value - weight) * (reach / column.length as f32));
                if value != column.value {
                    let change = self.stiffness * (value - column.value);
                    cycle.iter().for_each(|&v| levels[v as usize] += change);
                    column.value = value;
                }
            }
            ticker.tick(2 * (before - rest.len()))?;
        }
        Ok(())
    }

    /// Moves the anchors most of the way to the weights.
    pub(super) fn advance(&mut self) {
        for (level, anchor) in self.levels.iter_mut().zip(&mut self.anchors) {
            let change = ANCHOR_STEP * (positive(*level) - *anchor);
            *anchor += change;
            *level += change;
        }
    }

    /// Drops the cycles that have no value and weigh more than `limit`.
    pub(super) fn prune(&mut self, limit: f32, mut dropped: impl FnMut(&[Vertex])) {
        let (mut start, mut kept) = (0, 0);
        self.columns.retain(|column| {
            let span = start..start + column.length as usize;
            start = span.end;
            let cycle = &self.members[span.clone()];
            let keep = column.value > 0.0 || weigh(&self.levels, cycle) <= limit;
            if keep {
                self.members.copy_within(span, kept);
                kept += column.length as usize;
            } else {
                dropped(cycle);
            }
            keep
        });
        self.members.truncate(kept);
    }

    /// The size of a fractional packing: the values, each scaled down by its worst overload.
    pub(super) fn feasible_value(&self, ticker: &mut Ticker<'_>) -> Result<f64, Interrupted> {
        let mut total = 0.0;
        for (cycle, value) in self.cycles() {
            ticker.tick(cycle.len())?;
            let excess = cycle.iter().map(|&v| self.levels[v as usize] - self.anchors[v as usize]).fold(0.0, f32::max);
            total += f64::from(value / (1.0 + excess / self.stiffness));
        }
        Ok(total)
    }

    /// A lower stiffness steadies the weights, and slows the values.
    pub(super) fn scale_stiffness(&mut self, factor: f32) {
        self.stiffness *= factor;
        for (level, anchor) in self.levels.iter_mut().zip(&self.anchors) {
            *level = anchor + factor * (*level - anchor);
        }
    }
}

#[inline]
fn weigh(levels: &[f32], cycle: &[Vertex]) -> f32 {
    cycle.iter().map(|&v| positive(levels[v as usize])).sum()
}

/// `max(0, value)` in one instruction.
#[inline]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
