//! The cycle LP over a pool of cycles, by the method of multipliers with coordinate steps.
//!
//! Each cycle has a value x ≥ 0, and the load of a vertex is the sum of the values through it. The
//! price of a vertex is max(0, anchor + stiffness·(load − 1)). A sweep moves each value in turn so
//! that its cycle costs 1, or to 0 if the cycle is too dear; after a few sweeps the anchors move
//! to the prices. A step costs the length of one cycle and does not shrink with the number of
//! cycles at a hub, as the steps of gradient methods do.
//!
//! A cut is one more row after the vertices, whose load may reach its capacity.

use std::sync::Arc;

use super::core::Core;
use crate::cycles::dual::{Cut, Dual, Memberships};
use crate::graph::{Column, Columns, Network, Packing, Properties, Scale, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// The price of each vertex when there is no packing to go by: that of a lattice of squares.
const FIRST_PRICE: f32 = 0.25;
/// The first stiffness with values, whose differences are a small part of a route.
const VALUED_STIFFNESS: f32 = 0.1;
/// A factor on each step. Going past the best value speeds up coordinate descent.
const OVER_RELAXATION: f32 = 1.3;
/// The part of the way that the anchors move. The whole way makes them swing.
const ANCHOR_STEP: f32 = 0.9;

#[derive(Clone, Copy)]
struct Entry {
    value: f32,
    length: u32,
    /// The inverse of the sum of its squared coefficients.
    ease: f32,
    worth: f32,
}

#[derive(Clone)]
pub(crate) struct Pool {
    columns: List<Entry>,
    /// With values, the same columns as the rest of the search knows them, and their scale.
    routes: Columns,
    scale: Option<Arc<Scale>>,
    pub(super) core: Core,
    /// The most that a pass of pricing has cost without cuts, and whether one with cuts has been given up.
    pub(super) pass_work: u64,
    pub(super) is_overcut: bool,
    /// The rows of the columns, one after the other: its vertices, then each cut once for each point.
    members: List<Vertex>,
    /// The prices before they are cut off at 0.
    levels: List<f32>,
    anchors: List<f32>,
    stiffness: f32,
    cuts: List<Cut>,
    memberships: Memberships,
    /// Scratch space for the cuts that a cycle meets.
    meetings: List<(u32, u32)>,
}

impl Pool {
    /// Starts from the cycles of `packing`. With values it takes the prices of `known`, and otherwise one for all vertices.
    pub(super) fn new(graph: &Network, packing: &Packing, known: &Dual) -> Self {
        let (vertex_count, scale) = (graph.vertex_count(), known.scale.clone());
        let typical =
            if packing.is_empty() { FIRST_PRICE } else { packing.len() as f32 / packing.vertices().len() as f32 };
        let (stiffness, anchors) = match scale {
            Some(_) => (VALUED_STIFFNESS, known.vertex_prices().iter().map(|&price| price as f32).collect()),
            None => (typical, list![typical; vertex_count]),
        };
        let mut pool = Self {
            columns: List::new(),
            routes: Columns::default(),
            scale,
            core: Core::default(),
            pass_work: 0,
            is_overcut: false,
            members: List::new(),
            levels: anchors.iter().map(|anchor| anchor - stiffness).collect(),
            anchors,
            stiffness,
            cuts: List::new(),
            memberships: Memberships::new(vertex_count, [].iter()),
            meetings: List::new(),
        };
        Columns::of(graph, packing).columns().for_each(|column| pool.add(column, 1.0));
        pool
    }

    pub(super) fn scale(&self) -> Option<&Arc<Scale>> {
        self.scale.as_ref()
    }

    /// See [`Core::grow`].
    pub(super) fn grow_core(&mut self, graph: &Network, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        if graph.properties().meet(Properties::VALUED) {
            self.core.grow(graph, &self.routes, work, ticker)
        } else {
            Ok(())
        }
    }

    pub(super) fn add(&mut self, column: Column<'_>, value: f32) {
        let mut worth = 1.0;
        if let Some(scale) = &self.scale {
            worth = (column.value() as f64 / scale.unit()) as f32;
            self.routes.push(column);
        }
        self.add_rows(column.vertices, value, worth);
    }

    fn add_rows(&mut self, cycle: &[Vertex], value: f32, worth: f32) {
        let (start, mut curvature) = (self.members.len(), cycle.len() as u32);
        self.members.extend_from_slice(cycle);
        if !self.cuts.is_empty() {
            self.memberships.meet(cycle, &mut self.meetings);
            for &(cut, count) in &self.meetings {
                let (row, score) = (self.vertex_count() as u32 + cut, count / self.cuts[cut as usize].divisor);
                self.members.extend(std::iter::repeat_n(row, score as usize));
                curvature += score * score;
            }
        }
        let rows = &self.members[start..];
        self.columns.push(Entry { value, length: rows.len() as u32, ease: 1.0 / curvature as f32, worth });
        rows.iter().for_each(|&row| self.levels[row as usize] += self.stiffness * value);
    }

    /// Adds the cuts that are new, and returns how many.
    pub(super) fn add_cuts(&mut self, mut cuts: List<Cut>) -> usize {
        let mut known: List<&Cut> = self.cuts.iter().collect();
        known.sort_unstable();
        cuts.retain(|cut| known.binary_search(&cut).is_err());
        drop(known);
        cuts.sort_unstable();
        cuts.dedup();
        let (n, added) = (self.vertex_count(), cuts.len());
        if added > 0 {
            let (columns, members) = (std::mem::take(&mut self.columns), std::mem::take(&mut self.members));
            self.cuts.extend(cuts);
            self.memberships = Memberships::new(n, self.cuts.iter());
            self.anchors.resize(n + self.cuts.len(), 0.0);
            self.levels.resize(self.anchors.len(), 0.0);
            (0..self.levels.len())
                .for_each(|row| self.levels[row] = self.anchors[row] - self.stiffness * self.capacity(row));
            rows_of(&columns, &members)
                .for_each(|(rows, own)| self.add_rows(vertices_of(rows, n), own.value, own.worth));
        }
        added
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.levels.len() - self.cuts.len()
    }

    fn capacity(&self, row: usize) -> f32 {
        row.checked_sub(self.vertex_count()).map_or(1.0, |cut| self.cuts[cut].capacity as f32)
    }

    /// The price of each vertex, without that of the cuts.
    pub(super) fn prices(&self) -> impl Iterator<Item = f32> + Clone {
        self.levels[..self.vertex_count()].iter().map(|&level| positive(level))
    }

    /// The cuts that have a price, with it.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = (&Cut, f32)> + Clone {
        self.cuts.iter().zip(self.levels[self.vertex_count()..].iter().copied()).filter(|&(_, level)| level > 0.0)
    }

    /// The prices with each cut spread over its vertices, to guide a heuristic.
    pub(crate) fn vertex_prices(&self) -> List<f64> {
        let mut prices: List<f64> = self.prices().map(f64::from).collect();
        self.cuts().for_each(|(cut, price)| cut.spread(price.into(), &mut prices));
        prices
    }

    /// The work of one sweep.
    pub(crate) fn size(&self) -> usize {
        2 * self.members.len() + self.levels.len() / 2
    }

    /// The cycles with their values.
    pub(crate) fn cycles(&self) -> impl Iterator<Item = (&[Vertex], f32)> {
        rows_of(&self.columns, &self.members).map(|(rows, own)| (vertices_of(rows, self.vertex_count()), own.value))
    }

    /// The same, with what they earn.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (Column<'_>, f32)> {
        let column = |index, cycle| if self.scale.is_some() { self.routes.column(index) } else { Column::from(cycle) };
        self.cycles().enumerate().map(move |(index, (cycle, value))| (column(index, cycle), value))
    }

    /// The columns that have a value.
    pub(crate) fn used(&self) -> impl Iterator<Item = Column<'_>> {
        self.columns().filter(|&(_, value)| value > 0.0).map(|(column, _)| column)
    }

    /// One step for every cycle. A cycle is worth `reward * value` more.
    pub(super) fn sweep(&mut self, reward: f32, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (levels, mut rest) = (&mut self.levels[..], &self.members[..]);
        let reach = OVER_RELAXATION / self.stiffness;
        for chunk in self.columns.chunks_mut(256) {
            let before = rest.len();
            for column in chunk {
                let cycle;
                (cycle, rest) = rest.split_at(column.length as usize);
                let price = price_of(levels, cycle);
                let value =
                    positive(column.value + (column.worth + reward * column.value - price) * (reach * column.ease));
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

    /// Moves the anchors most of the way to the prices.
    pub(super) fn advance(&mut self) {
        for (level, anchor) in self.levels.iter_mut().zip(&mut self.anchors) {
            let change = ANCHOR_STEP * (positive(*level) - *anchor);
            *anchor += change;
            *level += change;
        }
    }

    /// Drops the cycles that have no value and cost more than `excess` above their worth.
    pub(super) fn prune(&mut self, excess: f32, mut dropped: impl FnMut(Column<'_>)) {
        let (mut start, mut kept, n) = (0, 0, self.vertex_count());
        let old = std::mem::take(&mut self.routes);
        let mut routes = old.columns();
        self.columns.retain(|column| {
            let span = start..start + column.length as usize;
            start = span.end;
            let cycle = &self.members[span.clone()];
            let keep = column.value > 0.0 || price_of(&self.levels, cycle) <= column.worth + excess;
            let route = routes.next();
            if keep {
                route.into_iter().for_each(|route| self.routes.push(route));
                self.members.copy_within(span, kept);
                kept += column.length as usize;
            } else {
                dropped(route.unwrap_or_else(|| vertices_of(cycle, n).into()));
            }
            keep
        });
        self.members.truncate(kept);
    }

    /// The worth of a fractional packing: the values, each scaled down by its worst overload.
    pub(super) fn feasible_value(&self, ticker: &mut Ticker<'_>) -> Result<f64, Interrupted> {
        let mut total = 0.0;
        let excess =
            |&row: &u32| (self.levels[row as usize] - self.anchors[row as usize]) / self.capacity(row as usize);
        for (rows, Entry { value, worth, .. }) in rows_of(&self.columns, &self.members) {
            ticker.tick(rows.len())?;
            let excess = rows.iter().map(excess).fold(0.0, f32::max);
            total += f64::from(worth * value / (1.0 + excess / self.stiffness));
        }
        Ok(total)
    }

    pub(super) fn set_stiffness(&mut self, stiffness: f32) {
        self.scale_stiffness(stiffness / self.stiffness);
    }

    /// A lower stiffness steadies the prices, and slows the values.
    pub(super) fn scale_stiffness(&mut self, factor: f32) {
        self.stiffness *= factor;
        for (level, anchor) in self.levels.iter_mut().zip(&self.anchors) {
            *level = anchor + factor * (*level - anchor);
        }
    }
}

/// Each column with its rows.
fn rows_of<'a>(columns: &'a [Entry], mut members: &'a [u32]) -> impl Iterator<Item = (&'a [u32], Entry)> {
    columns.iter().map(move |column| (members.split_off(..column.length as usize).unwrap_or(&[]), *column))
}

#[inline]
fn vertices_of(rows: &[u32], vertex_count: usize) -> &[Vertex] {
    &rows[..rows.len() - rows.iter().rev().take_while(|&&row| row as usize >= vertex_count).count()]
}

#[inline]
fn price_of(levels: &[f32], cycle: &[Vertex]) -> f32 {
    cycle.iter().map(|&v| positive(levels[v as usize])).sum()
}

/// `max(0, value)` in one instruction.
#[inline]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
