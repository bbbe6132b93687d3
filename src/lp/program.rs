//! A packing LP: maximise the sum of the columns, with each row within its capacity.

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

/// Every index in it is in range, which the calls of Clp rely on.
pub(super) struct Program {
    capacities: List<f64>,
    columns: SparseLines,
    /// For each column, whether it is fixed at 1 or at 0.
    fixed: List<Option<bool>>,
}

impl Program {
    pub(super) fn new(capacities: List<f64>) -> Self {
        Self { capacities, columns: SparseLines::new(), fixed: List::new() }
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

    pub(super) fn add_columns(&mut self, columns: &SparseLines) {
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
