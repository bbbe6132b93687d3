//! The restricted master problem: the cycle LP over the cycles and cuts found so far.
//!
//! Row `v` holds vertex `v` to one cycle, and the cuts follow. Columns and cuts that stay idle
//! for several solves are dropped, since the simplex method pays for each of them.

use std::task::{Poll, ready};

use crate::cycles::fingerprint;
use crate::cycles::weights::{Cut, Dual, Memberships};
use crate::graph::{CycleList, Packing, Vertex};
use crate::lp::{Pivoting, Simplex, SparseLines, Unsolved};
use crate::runtime::{Interrupted, List, Resumable, Table, Ticker};
use crate::tuning::simplex::{COLUMN_AGE, IDLE_WEIGHT, LEAST_IDLE_COLUMNS};

/// Values closer than this to 0 or 1 count as whole.
pub(crate) const WHOLE: f64 = 1e-6;

/// The integer that stands for weight 1.
pub(super) const SCALE: f64 = (1u64 << 30) as f64;

/// What a cycle must weigh. It lies below `SCALE` by more than the LP solver's tolerance.
pub(super) const ENOUGH: u64 = (1 << 30) - (1 << 9);

pub(crate) struct Master {
    simplex: Simplex,
    vertex_count: usize,
    columns: CycleList,
    column_ages: List<u8>,
    /// The fingerprints of the columns. A collision only keeps a column out.
    known: Table<u64, ()>,
    cuts: List<Cut>,
    memberships: Memberships,
    /// How to solve next, if anything has changed.
    pending: Option<Pivoting>,
    /// The columns that are fixed, and to what.
    fixed: Table<usize, bool>,
    /// The solves in a row that Clp has ended without an optimum.
    failures: u32,
}

impl Master {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self {
            simplex: Simplex::new(vertex_count),
            vertex_count,
            columns: CycleList::new(),
            column_ages: List::new(),
            known: Table::new(),
            cuts: List::new(),
            memberships: Memberships::new(vertex_count, [].iter()),
            pending: None,
            fixed: Table::new(),
            failures: 0,
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    pub(crate) fn columns(&self) -> &CycleList {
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
    pub(crate) fn is_promising(&self, column: usize) -> bool {
        self.column_ages[column] < COLUMN_AGE
    }

    pub(crate) fn pivot_work(&self) -> u64 {
        self.simplex.pivot_work()
    }

    pub(crate) fn objective(&self) -> f64 {
        self.values().iter().sum()
    }

    /// The cycles that the solution uses in part, with their values.
    pub(crate) fn fractional(&self) -> impl Iterator<Item = (&[Vertex], f64)> {
        self.columns.iter().zip(self.values().iter().copied()).filter(|&(_, x)| x > WHOLE && x < 1.0 - WHOLE)
    }

    /// Adds the cycles that are new, and returns how many.
    pub(crate) fn add_columns<'a>(&mut self, cycles: impl IntoIterator<Item = &'a [Vertex]>) -> usize {
        let (mut lines, mut counts) = (SparseLines::new(), List::new());
        for cycle in cycles {
            if self.known.insert(fingerprint(cycle), ()).is_some() {
                continue;
            }
            self.memberships.meet(cycle, &mut counts);
            let scores = counts
                .iter()
                .map(|&(cut, count)| (self.vertex_count as u32 + cut, count / self.cuts[cut as usize].divisor));
            lines.push(cycle.iter().map(|&v| (v, 1)).chain(scores.filter(|&(_, score)| score > 0)));
            self.columns.push(cycle);
            self.column_ages.push(0);
        }
        if lines.len() > 0 {
            self.simplex.add_columns(&lines);
            self.pending.get_or_insert(Pivoting::Primal);
        }
        lines.len()
    }

    pub(crate) fn add_cuts(&mut self, cuts: List<Cut>) {
        if cuts.is_empty() {
            return;
        }
        let memberships = Memberships::new(self.vertex_count, cuts.iter());
        let (mut rows, mut counts) = (list![List::new(); cuts.len()], List::new());
        for (cycle, column) in self.columns.iter().zip(0..) {
            memberships.meet(cycle, &mut counts);
            let scores = counts.iter().map(|&(cut, count)| (cut as usize, count / cuts[cut as usize].divisor));
            scores.filter(|&(_, score)| score > 0).for_each(|(cut, score)| rows[cut].push((column, score)));
        }
        let mut lines = SparseLines::new();
        rows.into_iter().for_each(|row| lines.push(row));
        self.simplex.add_rows(&lines, &cuts.iter().map(|cut| f64::from(cut.capacity())).collect::<List<_>>());
        self.cuts.extend(cuts);
        self.memberships = Memberships::new(self.vertex_count, self.cuts.iter());
        self.pending = Some(Pivoting::Dual);
    }

    /// Keeps the cuts whose flag is set. The others must be basic.
    pub(crate) fn retain_cuts(&mut self, keep: &[bool]) {
        let mut rows = list![true; self.vertex_count];
        rows.extend_from_slice(keep);
        self.simplex.retain_rows(&rows);
        self.cuts.retain_flagged(keep);
        self.memberships = Memberships::new(self.vertex_count, self.cuts.iter());
    }

    /// Drops idle columns, if there are many. This renumbers the rest, so none may be fixed.
    pub(crate) fn drop_idle_columns(&mut self) {
        let keep: List<bool> = (0..self.columns.len()).map(|column| self.is_promising(column)).collect();
        if keep.iter().filter(|&&kept| !kept).count() < self.vertex_count.max(LEAST_IDLE_COLUMNS) {
            return;
        }
        let old = std::mem::take(&mut self.columns);
        for (cycle, &kept) in old.iter().zip(&keep) {
            if kept {
                self.columns.push(cycle);
            } else {
                self.known.remove(&fingerprint(cycle));
            }
        }
        self.column_ages.retain_flagged(&keep);
        self.simplex.retain_columns(&keep);
    }

    /// Fixes a column at 1 or 0, or frees it.
    pub(crate) fn fix(&mut self, column: usize, value: Option<bool>) {
        self.simplex.fix(column, value);
        _ = match value {
            Some(value) => self.fixed.insert(column, value),
            None => self.fixed.remove(&column),
        };
        self.pending = Some(Pivoting::Dual);
    }

    pub(crate) fn is_fixed(&self, column: usize) -> bool {
        self.fixed.contains_key(&column)
    }

    /// See [`Simplex::probe`].
    pub(crate) fn probe(
        &mut self,
        columns: &[u32],
        pivots: usize,
        cutoff: f64,
        ticker: &mut Ticker<'_>,
    ) -> Result<f64, Interrupted> {
        self.simplex.probe(columns, pivots, cutoff, ticker)
    }

    /// `point`, which has a weight for each vertex and each cut, rounded up. It is not yet known to
    /// hold for every cycle.
    pub(crate) fn integers(&self, point: &[f64]) -> Dual {
        let (vertices, cuts) = point.split_at(self.vertex_count);
        let integer = |weight: f64| (weight.min(1.0) * SCALE).ceil() as u64;
        let cuts = self.cuts.iter().zip(cuts).filter(|&(_, &weight)| weight > 0.0);
        Dual {
            denominator: ENOUGH,
            // One unit more breaks ties towards short cycles.
            weights: vertices.iter().map(|&weight| integer(weight) + 1).collect(),
            cuts: cuts.map(|(cut, &weight)| (cut.clone(), integer(weight))).collect(),
        }
    }

    /// Suggests where the next solve starts.
    pub(crate) fn set_basis(&mut self, columns: &[bool], rows: &[bool], pivoting: Pivoting) {
        self.simplex.set_basis(columns, rows);
        self.pending = Some(pivoting);
    }

    /// Brings values and prices up to date. If Clp fails, it gets a new model and one more try. If
    /// it fails again they are all 0, and the next change to the LP gives it another chance.
    pub(crate) fn solve(&mut self, ticker: &mut Ticker<'_>) -> Resumable<Result<(), Unsolved>> {
        while let Some(pivoting) = self.pending {
            if ready!(self.simplex.solve(pivoting, ticker))?.is_ok() {
                (self.pending, self.failures) = (None, 0);
                self.age_columns();
            } else {
                self.failures += 1;
                self.rebuild();
                self.pending = (self.failures == 1).then_some(Pivoting::Primal);
            }
        }
        Poll::Ready(Ok(if self.failures == 0 { Ok(()) } else { Err(Unsolved) }))
    }

    /// Puts the same LP into a new model, which starts from the slack basis.
    fn rebuild(&mut self) {
        let old = std::mem::replace(self, Self { failures: self.failures, ..Self::new(self.vertex_count) });
        self.add_cuts(old.cuts);
        self.add_columns(old.columns.iter());
        old.fixed.iter().for_each(|(&column, &value)| self.fix(column, Some(value)));
    }

    fn age_columns(&mut self) {
        let prices = self.simplex.prices();
        for ((age, cycle), &basic) in self.column_ages.iter_mut().zip(self.columns.iter()).zip(self.simplex.basis().0) {
            let mut weight: f64 = cycle.iter().map(|&v| prices[v as usize]).sum();
            if !self.cuts.is_empty() && !basic && weight < IDLE_WEIGHT {
                let mut counts = List::new();
                self.memberships.meet(cycle, &mut counts);
                weight += counts
                    .iter()
                    .map(|&(cut, count)| {
                        f64::from(count / self.cuts[cut as usize].divisor) * prices[self.vertex_count + cut as usize]
                    })
                    .sum::<f64>();
            }
            *age = if basic || weight < IDLE_WEIGHT { 0 } else { age.saturating_add(1) };
        }
    }

    /// Takes the columns greedily, by falling value.
    pub(crate) fn round(&self) -> Packing {
        let values = self.values();
        let mut order: List<usize> = (0..values.len()).collect();
        order.sort_unstable_by_key(|&column| {
            (std::cmp::Reverse((values[column] * 1e4) as u32), self.columns.cycle(column).len(), column)
        });
        let (mut used, mut packing) = (list![false; self.vertex_count], Packing::new());
        for cycle in order.iter().map(|&column| self.columns.cycle(column)) {
            if cycle.iter().all(|&v| !used[v as usize]) {
                cycle.iter().for_each(|&v| used[v as usize] = true);
                packing.push(cycle);
            }
        }
        packing
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::with_pauses;

    #[test]
    fn an_lp_that_clp_cannot_solve_is_reported_and_can_recover() {
        let (mut master, mut rng) = (Master::new(5), fastrand::Rng::with_seed(1));
        let mut solve = |master: &mut Master| {
            let status = with_pauses(&mut rng, 100, |ticker| master.solve(ticker)).unwrap();
            (status, (master.objective() * 100.0).round() as u32)
        };
        master.add_columns([&[0, 1][..], &[1, 2], &[2, 0], &[3, 4]]);
        assert_eq!(solve(&mut master), (Ok(()), 250));
        master.add_cuts(list![Cut { members: list![0, 1, 2], divisor: 2 }]);
        // Two cycles that overlap cannot both be taken.
        [0, 1].into_iter().for_each(|column| master.fix(column, Some(true)));
        assert_eq!([solve(&mut master), solve(&mut master)], [(Err(Unsolved), 0); 2]);
        assert!(master.prices().iter().all(|&price| price == 0.0));
        // The new model still has the cut, and the other fixed column.
        master.fix(0, None);
        assert_eq!(solve(&mut master), (Ok(()), 200));
        assert_eq!(master.values(), [0.0, 1.0, 0.0, 1.0]);
    }
}
