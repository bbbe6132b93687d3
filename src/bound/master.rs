//! The restricted master problem: the cycle LP over the cycles and cuts found so far.
//!
//! Row `v` holds vertex `v` to one cycle, and the cuts follow. Columns and cuts that stay idle
//! for several solves are dropped, since the simplex method pays for each of them.

use crate::cycles::fingerprint;
use crate::cycles::weights::{Cut, Memberships};
use crate::graph::{Packing, Vertex};
use crate::lp::{Method, Simplex, SparseLines};
use crate::runtime::{Interrupted, List, Table, Ticker};

/// Values closer than this to 0 or 1 count as whole.
pub(crate) const WHOLE: f64 = 1e-6;

/// The idle solves after which a column may go.
const COLUMN_AGE: u8 = 3;

pub(crate) struct Master {
    simplex: Simplex,
    vertex_count: usize,
    columns: Packing,
    column_ages: List<u8>,
    /// The fingerprints of the columns. A collision only keeps a column out.
    known: Table<u64, ()>,
    cuts: List<Cut>,
    memberships: Memberships,
    /// How to solve next, if anything has changed.
    pending: Option<Method>,
}

impl Master {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self {
            simplex: Simplex::new(vertex_count),
            vertex_count,
            columns: Packing::new(),
            column_ages: List::new(),
            known: Table::new(),
            cuts: List::new(),
            memberships: Memberships::new(vertex_count, [].iter()),
            pending: None,
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The cycles, which may overlap.
    pub(crate) fn columns(&self) -> &Packing {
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
            self.pending.get_or_insert(Method::Primal);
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
        self.pending = Some(Method::Dual);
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
        let keep: List<bool> = (0..self.columns.len()).map(|column| self.is_promising(column)).collect();
        if keep.iter().filter(|&&kept| !kept).count() < self.vertex_count.max(200) {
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
        self.pending = Some(Method::Dual);
    }

    /// Suggests where the next solve starts.
    pub(crate) fn set_basis(&mut self, columns: &[bool], rows: &[bool], method: Method) {
        self.simplex.set_basis(columns, rows);
        self.pending = Some(method);
    }

    pub(crate) fn solve(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let Some(method) = self.pending else { return Ok(()) };
        self.simplex.solve(method, ticker)?;
        self.pending = None;
        let prices = self.simplex.prices();
        for ((age, cycle), &basic) in self.column_ages.iter_mut().zip(self.columns.iter()).zip(self.simplex.basis().0) {
            let mut weight: f64 = cycle.iter().map(|&v| prices[v as usize]).sum();
            if !self.cuts.is_empty() && !basic && weight < 1.0 + 0.01 {
                let mut counts = List::new();
                self.memberships.meet(cycle, &mut counts);
                weight += counts
                    .iter()
                    .map(|&(cut, count)| {
                        f64::from(count / self.cuts[cut as usize].divisor) * prices[self.vertex_count + cut as usize]
                    })
                    .sum::<f64>();
            }
            *age = if basic || weight < 1.0 + 0.01 { 0 } else { age.saturating_add(1) };
        }
        Ok(())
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
