//! The choices behind the states of a dynamic program. States share them, so that old tables need not be kept.

use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Ticker};

/// How a state came about: the index of its last entry, or `NONE` if there is none.
pub(super) type Trace = u32;

pub(super) trait Entry: Copy {
    /// The traces that it continues.
    fn earlier(&mut self) -> &mut [Trace];
}

pub(super) struct Log<E> {
    entries: List<E>,
    /// How many the last collection has left.
    kept: usize,
}

impl<E: Entry> Log<E> {
    pub(super) fn new() -> Self {
        Self { entries: List::new(), kept: 0 }
    }

    pub(super) fn push(&mut self, entry: E) -> Trace {
        if self.entries.len() == NONE as usize {
            crate::runtime::memory::exhausted();
        }
        self.entries.push(entry);
        self.entries.len() as u32 - 1
    }

    /// The entries of the `pending` traces, which have none in common. Each comes right after those that it continues,
    /// and of two such the first is the later.
    pub(super) fn entries(&self, mut pending: List<Trace>) -> List<E> {
        let mut entries = List::new();
        while let Some(trace) = pending.pop() {
            if let Some(mut entry) = self.entries.get(trace as usize).copied() {
                pending.extend(entry.earlier().iter().rev().copied());
                entries.push(entry);
            }
        }
        entries.reverse();
        entries
    }

    /// Whether enough has been added since the last [`collect`](Self::collect) to pay for another.
    pub(super) fn is_due(&self, spare: usize) -> bool {
        self.entries.len() > 3 * self.kept + spare
    }

    /// Drops the entries that no root reaches, and returns what renames a root. If it is interrupted, nothing has changed.
    pub(super) fn collect(
        &mut self,
        roots: impl Iterator<Item = Trace>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Names, Interrupted> {
        let mut names = Names(list![NONE; self.entries.len()]);
        roots.for_each(|root| names.keep(root));
        for (index, mut entry) in self.entries.iter().copied().enumerate().rev() {
            ticker.tick(1)?;
            if names.0[index] != NONE {
                entry.earlier().iter().for_each(|&trace| names.keep(trace));
            }
        }
        let mut entries = List::new();
        for (index, mut entry) in self.entries.iter().copied().enumerate() {
            if names.0[index] != NONE {
                ticker.tick(1)?;
                entry.earlier().iter_mut().for_each(|trace| names.rename(trace));
                names.0[index] = entries.len() as u32;
                entries.push(entry);
            }
        }
        (self.kept, self.entries) = (entries.len(), entries);
        Ok(names)
    }
}

/// For each old entry its new index, or `NONE` if it is dropped.
pub(super) struct Names(List<Trace>);

impl Names {
    fn keep(&mut self, trace: Trace) {
        if trace != NONE {
            self.0[trace as usize] = 0;
        }
    }

    pub(super) fn rename(&self, trace: &mut Trace) {
        if *trace != NONE {
            *trace = self.0[*trace as usize];
        }
    }
}
