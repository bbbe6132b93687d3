//! A packing LP: maximise what the columns are worth, with each row within its capacity.

use crate::graph::Incidence;
use crate::runtime::{List, memory};

/// Rows or columns. A line names an index as many times in a row as its entry there is large.
#[derive(Clone)]
pub(crate) struct SparseLines {
    starts: List<u32>,
    indices: List<u32>,
}

impl SparseLines {
    pub(crate) fn new() -> Self {
        Self { starts: list![0], indices: List::new() }
    }

    pub(crate) fn push(&mut self, indices: impl IntoIterator<Item = u32>) {
        self.indices.extend(indices);
        // Clp counts entries in a C `int`.
        self.starts.push(i32::try_from(self.indices.len()).unwrap_or_else(|_| memory::exhausted()) as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn entries(&self) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    pub(super) fn line(&self, index: usize) -> &[u32] {
        &self.indices[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    #[inline(always)]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|span| &self.indices[span[0] as usize..span[1] as usize])
    }
}

/// A row of another kind, with any entries: the columns must give it at least so much, or pay a penalty for what is lacking.
#[derive(Clone, Copy)]
pub(crate) struct Floor {
    pub(crate) least: f64,
    pub(crate) penalty: f64,
}

/// Every index in it is in range, which the calls of Clp rely on.
pub(super) struct Program {
    capacities: List<f64>,
    floors: Vec<Floor>,
    columns: SparseLines,
    /// For each column: its entry in each floor, and then its worth.
    earnings: List<f64>,
    /// For each column, whether it is fixed at 1 or at 0.
    fixed: List<Option<bool>>,
}

impl Program {
    pub(super) fn new(capacities: List<f64>, floors: Vec<Floor>) -> Self {
        Self { capacities, floors, columns: SparseLines::new(), earnings: List::new(), fixed: List::new() }
    }

    pub(super) fn floors(&self) -> &[Floor] {
        &self.floors
    }

    /// Those of the columns from `first` on.
    pub(super) fn earnings(&self, first: usize) -> std::slice::ChunksExact<'_, f64> {
        self.earnings[first * (self.floors.len() + 1)..].chunks_exact(self.floors.len() + 1)
    }

    #[inline(always)]
    pub(super) fn worth(&self, column: usize) -> f64 {
        self.earnings[(column + 1) * (self.floors.len() + 1) - 1]
    }

    /// What the columns are worth at these `values`, less the penalties.
    pub(super) fn objective(&self, values: &[f64]) -> f64 {
        let total = |own: usize| self.earnings(0).zip(values).map(|(earnings, x)| earnings[own] * x).sum::<f64>();
        let penalty = |(floor, own): (&Floor, usize)| floor.penalty * (floor.least - total(own)).max(0.0);
        total(self.floors.len()) - self.floors.iter().zip(0..).map(penalty).sum::<f64>()
    }

    #[inline(always)]
    pub(super) fn capacities(&self) -> &[f64] {
        &self.capacities
    }

    #[inline(always)]
    pub(super) fn columns(&self) -> &SparseLines {
        &self.columns
    }

    #[inline(always)]
    pub(super) fn fixed(&self) -> &[Option<bool>] {
        &self.fixed
    }

    pub(super) fn fix(&mut self, column: usize, value: Option<bool>) {
        self.fixed[column] = value;
    }

    pub(super) fn add_columns(&mut self, columns: &SparseLines, earnings: &[f64]) {
        assert_eq!(earnings.len(), columns.len() * (self.floors.len() + 1));
        self.earnings.extend_from_slice(earnings);
        assert!(columns.indices.iter().all(|&row| (row as usize) < self.capacities.len()), "a row is out of range");
        columns.iter().for_each(|column| self.columns.push(column.iter().copied()));
        self.fixed.resize(self.columns.len(), None);
    }

    pub(super) fn add_rows(&mut self, rows: &SparseLines, capacities: &[f64]) {
        assert_eq!(rows.len(), capacities.len());
        let (added, first) = (Incidence::of(self.columns.len(), || rows.iter()), self.capacities.len() as u32);
        let old = std::mem::replace(&mut self.columns, SparseLines::new());
        for (old, column) in old.iter().zip(0..) {
            self.columns.push(old.iter().copied().chain(added.at(column).iter().map(|row| first + row)));
        }
        self.capacities.extend_from_slice(capacities);
    }

    pub(super) fn retain_columns(&mut self, keep: &[bool]) {
        self.fixed.retain_flagged(keep);
        self.earnings =
            self.earnings(0).zip(keep).filter(|(_, kept)| **kept).flat_map(|(own, _)| own).copied().collect();
        let old = std::mem::replace(&mut self.columns, SparseLines::new());
        old.iter().zip(keep).filter(|(_, kept)| **kept).for_each(|(rows, _)| self.columns.push(rows.iter().copied()));
    }

    pub(super) fn retain_rows(&mut self, keep: &[bool]) {
        self.capacities.retain_flagged(keep);
        let (old, numbers) = (std::mem::replace(&mut self.columns, SparseLines::new()), renumbering(keep));
        for rows in old.iter() {
            self.columns.push(rows.iter().filter(|&&row| keep[row as usize]).map(|&row| numbers[row as usize]));
        }
    }
}

/// For each flag, how many before it are set.
pub(super) fn renumbering(keep: &[bool]) -> List<u32> {
    keep.iter().scan(0, |count, &kept| Some(std::mem::replace(count, *count + u32::from(kept)))).collect()
}
