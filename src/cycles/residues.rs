//! What a path still owes the cuts: |P ∩ S| mod d, for each cut S where that is not 0.
//!
//! A path keeps its residues as a list. The one that is being extended has them in a [`ResidueTable`] too,
//! so that comparing it with another path takes one pass over that path's list.

use crate::runtime::List;

/// A cut and a count.
pub(super) type Residue = (u32, u32);

#[derive(Clone, Copy)]
struct Entry {
    price: u64,
    divisor: u32,
    count: u32,
    /// The count of the empty path.
    offset: u32,
}

/// The residues of one path, by cut.
#[derive(Default)]
pub(super) struct ResidueTable(List<Entry>);

impl ResidueTable {
    /// That of the empty path, for cuts with these divisors, offsets and prices.
    pub(super) fn new(cuts: impl Iterator<Item = (u32, u32, u64)>) -> Self {
        Self(cuts.map(|(divisor, offset, price)| Entry { price, divisor, count: offset, offset }).collect())
    }

    /// The price that would fall due if `residues` were added.
    #[inline]
    pub(super) fn due(&self, residues: &[Residue]) -> u64 {
        let due = |&(cut, count): &Residue| {
            let entry = &self.0[cut as usize];
            u64::from(entry.count + count >= entry.divisor) * entry.price
        };
        residues.iter().map(due).sum()
    }

    #[inline]
    pub(super) fn add(&mut self, residues: &[Residue]) {
        for &(cut, count) in residues {
            let entry = &mut self.0[cut as usize];
            entry.count += count;
            entry.count -= if entry.count >= entry.divisor { entry.divisor } else { 0 };
        }
    }

    /// Adds `residues`, and returns the price that falls due.
    #[inline]
    pub(super) fn charge(&mut self, residues: &[Residue]) -> u64 {
        let charge = |&(cut, count): &Residue| {
            let entry = &mut self.0[cut as usize];
            let is_due = entry.count + count >= entry.divisor;
            entry.count = entry.count + count - u32::from(is_due) * entry.divisor;
            u64::from(is_due) * entry.price
        };
        residues.iter().map(charge).sum()
    }

    /// Sets the counts of the cuts among `residues` back to those of the empty path.
    #[inline]
    pub(super) fn clear(&mut self, residues: &[Residue]) {
        residues.iter().for_each(|&(cut, _)| self.0[cut as usize].count = self.0[cut as usize].offset);
    }

    /// Takes back an [`add`](Self::add).
    #[inline]
    pub(super) fn remove(&mut self, residues: &[Residue]) {
        for &(cut, count) in residues {
            let entry = &mut self.0[cut as usize];
            entry.count += if entry.count < count { entry.divisor } else { 0 };
            entry.count -= count;
        }
    }

    /// Appends its residues to `arena`. They are the sum of those at `old` and those that were `added`.
    #[inline]
    pub(super) fn list(&self, old: std::ops::Range<usize>, added: &[Residue], arena: &mut List<Residue>) {
        for index in old {
            let cut = arena[index].0;
            arena.extend(Some((cut, self.0[cut as usize].count)).filter(|&(_, count)| count > 0));
        }
        // A cut whose count is just what was added had none before.
        arena.extend(added.iter().copied().filter(|&(cut, count)| self.0[cut as usize].count == count));
    }

    /// The price of the cuts among `old` and `added` that have a residue; see [`list`](Self::list).
    #[inline]
    pub(super) fn stake(&self, old: &[Residue], added: &[Residue]) -> u64 {
        let entry = |cut: u32| &self.0[cut as usize];
        let of_old = old.iter().map(|&(cut, _)| u64::from(entry(cut).count > 0) * entry(cut).price);
        of_old.chain(added.iter().map(|&(cut, count)| u64::from(entry(cut).count == count) * entry(cut).price)).sum()
    }

    /// The most that any way to go on costs the path with `residues` above this one.
    #[inline]
    pub(super) fn risk_of(&self, residues: &[Residue]) -> u64 {
        let risk = |&(cut, count): &Residue| u64::from(count > self.0[cut as usize].count) * self.0[cut as usize].price;
        residues.iter().map(risk).sum()
    }

    /// The part of its [`stake`](Self::stake) that the path with `residues` risks as well.
    #[inline]
    pub(super) fn shared_with(&self, residues: &[Residue]) -> u64 {
        let shared = |&(cut, count): &Residue| {
            let entry = &self.0[cut as usize];
            u64::from((1..=count).contains(&entry.count)) * entry.price
        };
        residues.iter().map(shared).sum()
    }
}
