//! The restricted master problem: the cycle LP over the cycles and cuts found so far.
//!
//! Row `v` holds vertex `v` to one cycle, and the cuts follow. Columns and cuts that stay idle
//! for several solves are dropped, since the simplex method pays for each of them.

use std::sync::Arc;
use std::task::{Poll, ready};

use fastrand::Rng;

use super::separation::separate;
use crate::cycles::column_fingerprint;
use crate::cycles::dual::{Cut, Dual, Memberships};
use crate::graph::{Column, Columns, Incidence, Packing, Scale, Vertex};
use crate::lp::{Density, Floor, Simplex, SparseLines, Unsolved};
use crate::runtime::{Interrupted, List, Resumable, Table, Ticker};

/// A column is idle if it costs this much more than its worth, and may go after so many idle solves, once
/// there are as many such columns as vertices and at least so many. Clp pays for each column.
const IDLE_EXCESS: f64 = 0.08;
const COLUMN_AGE: u8 = 3;
const LEAST_IDLE_COLUMNS: usize = 200;

/// Values closer than this to 0 or 1 count as whole.
pub(crate) const WHOLE: f64 = 1e-6;

/// The integer that stands for price 1.
pub(super) const SCALE: f64 = (1u64 << 30) as f64;

/// What a cycle must cost. It lies below `SCALE` by more than the LP solver's tolerance.
pub(super) const ENOUGH: u64 = (1 << 30) - (1 << 9);

/// The most that the LP pays for lacking what a route gives to a floor. More would upset its arithmetic.
const MOST_PENALTY: f64 = 1e4;

/// The part of a typical route that is about as hard to refute as a whole cycle is where only cycles count.
const VALUED_GRAIN: f64 = 0.2;

/// The part of a cycle or a route that a search is hard put to refute.
pub(crate) fn grain(has_values: bool) -> f64 {
    if has_values { VALUED_GRAIN } else { 1.0 }
}

pub(crate) struct Master {
    simplex: Simplex,
    vertex_count: usize,
    /// `None` where only cycles count.
    scale: Option<Arc<Scale>>,
    columns: Columns,
    column_ages: List<u8>,
    /// The fingerprints of the columns. A collision only keeps a column out.
    known: Table<u64, ()>,
    cuts: List<Cut>,
    memberships: Memberships,
}

impl Master {
    pub(crate) fn new(vertex_count: usize, scale: Option<Arc<Scale>>) -> Self {
        Self {
            simplex: Simplex::new(vertex_count, scale.as_deref().map_or(Vec::new(), floors)),
            vertex_count,
            scale,
            columns: Columns::default(),
            column_ages: List::new(),
            known: Table::new(),
            cuts: List::new(),
            memberships: Memberships::new(vertex_count, [].iter()),
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    pub(super) fn scale(&self) -> Option<&Arc<Scale>> {
        self.scale.as_ref()
    }

    /// A `value` as the LP counts it.
    pub(crate) fn counted(&self, value: i64) -> f64 {
        value as f64 / self.scale().map_or(1.0, |scale| scale.unit())
    }

    pub(crate) fn grain(&self) -> f64 {
        grain(self.scale.is_some())
    }

    pub(crate) fn multipliers(&self) -> &[f64] {
        self.simplex.multipliers()
    }

    pub(crate) fn columns(&self) -> &Columns {
        &self.columns
    }

    pub(crate) fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    pub(crate) fn values(&self) -> &[f64] {
        self.simplex.values()
    }

    /// The dual value of each vertex, then of each cut.
    pub(crate) fn prices(&self) -> &[f64] {
        self.simplex.prices()
    }

    /// Whether each column, and each row, is basic.
    pub(crate) fn basis(&self) -> (&[bool], &[bool]) {
        self.simplex.basis()
    }

    /// Whether the column was close to entering in the last few solves.
    fn is_promising(&self, column: usize) -> bool {
        self.column_ages[column] < COLUMN_AGE
    }

    /// Whether the column is outside the basis, and worth keeping all the same.
    pub(super) fn may_enter(&self, column: usize) -> bool {
        !self.basis().0[column] && self.is_promising(column) && !self.is_fixed(column)
    }

    pub(crate) fn density(&self) -> Density {
        self.simplex.density()
    }

    pub(crate) fn pivot_work(&self) -> u64 {
        self.simplex.pivot_work()
    }

    pub(crate) fn objective(&self) -> f64 {
        self.simplex.objective()
    }

    /// The cycles that the solution uses in part, with their values.
    pub(crate) fn fractional(&self) -> impl Iterator<Item = (&[Vertex], f64)> {
        self.columns.iter().zip(self.values().iter().copied()).filter(|&(_, x)| x > WHOLE && x < 1.0 - WHOLE)
    }

    /// Cuts that the solution violates. See [`separate`].
    pub(crate) fn separate(
        &self,
        effort: u32,
        rng: &mut Rng,
        ticker: &mut Ticker<'_>,
    ) -> Result<List<Cut>, Interrupted> {
        separate(self.fractional(), &self.prices()[..self.vertex_count], effort, rng, ticker)
    }

    /// Whether the solution scores more in `cut` than it allows.
    pub(crate) fn violates(&self, cut: &Cut) -> bool {
        let count = |cycle: &[Vertex]| cycle.iter().filter(|v| cut.members.binary_search(v).is_ok()).count() as u32;
        let used = self.columns.iter().zip(self.values()).filter(|&(_, &x)| x > WHOLE);
        used.map(|(cycle, x)| x * f64::from(cut.score(count(cycle)))).sum::<f64>() > f64::from(cut.capacity) + WHOLE
    }

    /// Adds the cycles that are new, and returns how many.
    pub(crate) fn add_columns<'a>(&mut self, cycles: impl IntoIterator<Item = Column<'a>>) -> usize {
        let (mut lines, mut earnings, mut counts) = (SparseLines::new(), List::new(), List::new());
        for column @ Column { vertices: cycle, values, .. } in cycles {
            if self.known.insert(column_fingerprint(column), ()).is_some() {
                continue;
            }
            match &self.scale {
                Some(scale) => {
                    earnings.extend(values.iter().zip(&scale.units).map(|(&value, unit)| value as f64 / unit))
                }
                None => earnings.push(1.0),
            }
            self.memberships.meet(cycle, &mut counts);
            let scores = scores(&counts, &self.cuts).map(|cut| self.vertex_count as u32 + cut);
            lines.push(cycle.iter().copied().chain(scores));
            self.columns.push(column);
            self.column_ages.push(0);
        }
        if lines.len() > 0 {
            self.simplex.add_columns(&lines, &earnings);
        }
        lines.len()
    }

    pub(crate) fn add_cuts(&mut self, cuts: List<Cut>) {
        if cuts.is_empty() {
            return;
        }
        let memberships = Memberships::new(self.vertex_count, cuts.iter());
        let (mut lines, mut counts) = (SparseLines::new(), List::new());
        for cycle in self.columns.iter() {
            memberships.meet(cycle, &mut counts);
            lines.push(scores(&counts, &cuts));
        }
        let capacities: List<f64> = cuts.iter().map(|cut| f64::from(cut.capacity)).collect();
        let (columns, mut rows) = (Incidence::of(cuts.len(), || lines.iter()), SparseLines::new());
        (0..cuts.len() as u32).for_each(|cut| rows.push(columns.at(cut).iter().copied()));
        self.simplex.add_rows(&rows, &capacities);
        self.cuts.extend(cuts);
        self.memberships = Memberships::new(self.vertex_count, self.cuts.iter());
    }

    /// Keeps the cuts whose flag is set. The others must be basic.
    pub(crate) fn retain_cuts(&mut self, keep: &[bool]) {
        let mut rows = list![true; self.vertex_count];
        rows.extend_from_slice(keep);
        self.simplex.retain_rows(&rows);
        self.cuts.retain_flagged(keep);
        self.memberships = Memberships::new(self.vertex_count, self.cuts.iter());
    }

    /// Drops idle columns, if there are many. This renumbers the rest.
    pub(crate) fn drop_idle_columns(&mut self) {
        let is_kept = |column: usize| self.is_promising(column) || self.basis().0[column];
        let keep: List<bool> = (0..self.columns.len()).map(is_kept).collect();
        if keep.iter().filter(|&&kept| !kept).count() >= self.vertex_count.max(LEAST_IDLE_COLUMNS) {
            self.retain_columns(&keep);
        }
    }

    /// Leaves the solved LP only the `allowed` cycles, and drops the columns and cuts that are idle. Unlike a
    /// [snapshot](super::snapshot), it keeps the inverse of the basis, which costs more than the next solve.
    pub(crate) fn narrow(&mut self, allowed: impl Fn(&[Vertex]) -> bool) {
        let (basic, rows) = self.basis();
        let is_wanted = |column| self.may_enter(column) && allowed(self.columns.cycle(column));
        let columns: List<bool> = (0..basic.len()).map(|column| basic[column] || is_wanted(column)).collect();
        let cuts: List<bool> = rows[self.vertex_count..].iter().map(|&basic| !basic).collect();
        self.retain_columns(&columns);
        if cuts.contains(&false) {
            self.retain_cuts(&cuts);
        }
        for column in 0..self.columns.len() {
            if !allowed(self.columns.cycle(column)) {
                self.fix(column, Some(false));
            }
        }
    }

    /// Keeps the columns whose flag is set. The others must not be basic.
    fn retain_columns(&mut self, keep: &[bool]) {
        let old = std::mem::take(&mut self.columns);
        for (column, &kept) in old.columns().zip(keep) {
            if kept {
                self.columns.push(column);
            } else {
                self.known.remove(&column_fingerprint(column));
            }
        }
        self.column_ages.retain_flagged(keep);
        self.simplex.retain_columns(keep);
    }

    /// Fixes a column at 1 or 0, or frees it.
    pub(crate) fn fix(&mut self, column: usize, value: Option<bool>) {
        self.simplex.fix(column, value);
    }

    pub(crate) fn is_fixed(&self, column: usize) -> bool {
        self.simplex.is_fixed(column)
    }

    /// See [`Simplex::probe`].
    pub(crate) fn probe(
        &mut self,
        columns: &[u32],
        pivots: usize,
        enough: f64,
        ticker: &mut Ticker<'_>,
    ) -> Result<f64, Interrupted> {
        self.simplex.probe(columns, pivots, enough, ticker)
    }

    /// `point`, which has a price for each vertex and each cut, and the `multipliers` in integers. They are not yet known to
    /// hold for every cycle.
    pub(crate) fn integers(&self, point: &[f64], multipliers: &[f64]) -> Dual {
        let (vertices, cuts) = point.split_at(self.vertex_count);
        let cuts = self.cuts.iter().zip(cuts).filter(|&(_, &price)| price > 0.0).map(|(cut, &price)| (cut, price));
        if let Some(scale) = &self.scale {
            return Dual::near(scale, vertices.iter().copied(), cuts, multipliers);
        }
        let integer = |price: f64| (price.min(1.0) * SCALE).ceil() as u64;
        // One unit more breaks ties towards short cycles.
        let prices = vertices.iter().map(|&price| integer(price) + 1).collect();
        Dual::counting(ENOUGH, prices, cuts.map(|(cut, price)| (cut.clone(), integer(price))).collect())
    }

    /// See [`Simplex::set_basis`].
    pub(crate) fn set_basis(&mut self, columns: &[bool], rows: &[bool], density: Density) {
        self.simplex.set_basis(columns, rows, density);
    }

    /// See [`Simplex::solve`].
    pub(crate) fn solve(&mut self, ticker: &mut Ticker<'_>) -> Resumable<Result<(), Unsolved>> {
        let is_new = !self.simplex.is_current();
        let ending = ready!(self.simplex.solve(ticker))?;
        if is_new && ending.is_ok() {
            let ages = self.column_ages.iter_mut().zip(self.simplex.basis().0);
            for ((age, &basic), excess) in ages.zip(self.simplex.excesses()) {
                *age = if basic || excess < IDLE_EXCESS { 0 } else { age.saturating_add(1) };
            }
        }
        Poll::Ready(Ok(ending))
    }

    /// Takes the columns greedily, by falling value.
    pub(crate) fn round(&self) -> Packing {
        let values = self.values();
        let mut order: List<usize> = (0..values.len()).collect();
        order.sort_unstable_by_key(|&column| {
            (std::cmp::Reverse((values[column] * 1e4) as u32), self.columns.cycle(column).len(), column)
        });
        let (mut used, mut packing) = (list![false; self.vertex_count], Packing::new());
        for Column { vertices, route, .. } in order.iter().map(|&column| self.columns.column(column)) {
            if vertices.iter().all(|&v| !used[v as usize]) {
                vertices.iter().for_each(|&v| used[v as usize] = true);
                packing.push(route);
            }
        }
        packing
    }
}

fn floors(scale: &Scale) -> Vec<Floor> {
    let floor = |own: usize| {
        let affordable =
            scale.most_multipliers[own] as f64 / scale.denominator as f64 * scale.units[own] / scale.unit();
        Floor { least: scale.floors[own] as f64 / scale.units[own], penalty: affordable.min(MOST_PENALTY) }
    };
    (0..scale.floors.len()).map(floor).collect()
}

/// Each cut as often as a cycle scores in it, from the `counts` of [`Memberships::meet`].
fn scores(counts: &[(u32, u32)], cuts: &[Cut]) -> impl Iterator<Item = u32> {
    counts.iter().flat_map(|&(cut, count)| std::iter::repeat_n(cut, cuts[cut as usize].score(count) as usize))
}
