//! Counts what Clp allocates towards the memory limit.

use crate::runtime::memory::Charge;

/// Bytes that Clp takes: in any case, and for each row, column, entry of the matrix, and entry of
/// the factors of the basis. The last have copies by row and by column, and room to grow.
const FIXED: usize = 200 << 10;
const PER_ROW: usize = 1000;
const PER_COLUMN: usize = 250;
const PER_ENTRY: usize = 80;
const PER_FACTOR_ENTRY: usize = 64;

#[derive(Default)]
pub(super) struct Footprint {
    charge: Charge,
    matrix_bytes: usize,
    /// Clp keeps its arrays at the largest size that they have had.
    factor_entries: usize,
}

impl Footprint {
    /// Unwinds if there is no room for a matrix of this size.
    pub(super) fn fit_matrix(&mut self, rows: usize, columns: usize, entries: usize) {
        self.matrix_bytes = FIXED + PER_ROW * rows + PER_COLUMN * columns + PER_ENTRY * entries;
        self.fit_factors(0);
    }

    /// Unwinds if there is no room for factors of this size, which on an expander far exceeds the matrix.
    pub(super) fn fit_factors(&mut self, entries: usize) {
        self.factor_entries = self.factor_entries.max(entries);
        let bytes = self.matrix_bytes + PER_FACTOR_ENTRY * self.factor_entries;
        if bytes > self.charge.bytes() {
            // Clp does not survive every failed allocation, so the system is asked for that much first.
            let is_granted = || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok();
            self.charge.raise(bytes + bytes / 4, is_granted);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::lp::{Density, Simplex, SparseLines};
    use crate::testing::STRAINED;

    use crate::runtime::memory::{self, Meter, OutOfMemory};

    #[test]
    fn factors_that_fill_in_count_towards_the_limit() {
        // The bytes left once the model is made, and after the solve.
        let solve = |limit| {
            memory::metered(Some(Meter::new(limit)), || {
                let (mut simplex, mut columns, mut rng) =
                    (Simplex::new(400, Vec::new()), SparseLines::new(), fastrand::Rng::with_seed(1));
                (0..1200).for_each(|_| columns.push(rng.choose_multiple(0..400, 10)));
                simplex.add_columns(&columns, &[1.0; 1200]);
                simplex.set_basis(&[false; 1200], &[true; 400], Density::Sparse);
                assert!(simplex.solve(&mut STRAINED.ticker().pausing_after(0)).is_pending());
                let before = memory::remaining().unwrap();
                let ending = memory::guard(|| simplex.solve(&mut STRAINED.ticker()));
                (before, ending.map(|_| memory::remaining().unwrap()))
            })
        };
        let (before, after) = solve(1 << 30);
        assert!(before - after.unwrap() > 1 << 20);
        assert_eq!(solve((1 << 30) - before + (1 << 19)).1, Err(OutOfMemory));
    }
}
