//! What a path still owes the cuts: |P ∩ S| mod d, for each cut S where that is not 0.
//!
//! A list of residues is sorted by cut, and lives in an arena shared by the labels of one search.

use super::weights::Dual;
use crate::runtime::List;

/// A cut and a count.
pub(super) type Residue = (u32, u32);

/// The divisor and weight of each cut.
pub(super) struct Tariff(List<(u32, u64)>);

impl Tariff {
    pub(super) fn new(dual: &Dual) -> Self {
        Self(dual.cuts.iter().map(|(cut, weight)| (cut.divisor, *weight)).collect())
    }

    /// Sets `sum` to the residues of two paths together, and returns the weight that falls due.
    #[inline]
    pub(super) fn add(&self, first: &[Residue], second: &[Residue], sum: &mut List<Residue>) -> u64 {
        sum.clear();
        let (mut i, mut j, mut due) = (0, 0, 0);
        while i < first.len() && j < second.len() {
            let (a, b) = (first[i], second[j]);
            (i, j) = (i + usize::from(a.0 <= b.0), j + usize::from(b.0 <= a.0));
            if a.0 != b.0 {
                sum.push(a.min(b));
                continue;
            }
            let (divisor, weight) = self.0[a.0 as usize];
            let mut count = a.1 + b.1;
            if count >= divisor {
                (count, due) = (count - divisor, due + weight);
            }
            if count > 0 {
                sum.push((a.0, count));
            }
        }
        sum.extend_from_slice(&first[i..]);
        sum.extend_from_slice(&second[j..]);
        due
    }

    /// Whether every way to go on costs `first` at most `allowance` more than it costs `second`.
    #[inline]
    pub(super) fn within(&self, first: &[Residue], second: &[Residue], mut allowance: u64) -> bool {
        let mut j = 0;
        for &(cut, count) in first {
            while j < second.len() && second[j].0 < cut {
                j += 1;
            }
            if j == second.len() || second[j].0 != cut || second[j].1 < count {
                let Some(left) = allowance.checked_sub(self.0[cut as usize].1) else { return false };
                allowance = left;
            }
        }
        true
    }
}
