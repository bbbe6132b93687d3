//! The inverse of the basis, as a dense matrix less the products of its last few pivots.
//!
//! It has a row for each *position* of the basis, and a column for each row of the LP. A pivot takes
//! the product of two vectors off it. Those wait in a list and are applied together, which reads the
//! matrix once for all of them; the pivots of a trial are never applied at all.

use super::lanes::{LANES, Lanes, Vector, subtract};
use crate::platform::widely;
use crate::runtime::List;

/// Smaller numbers are rounding errors. As zeros they save work.
const NOISE: f64 = 1e-11;

/// Columns that are updated together, as many as the registers hold.
const GROUP: usize = 4;

pub(super) struct Inverse {
    size: usize,
    /// For each group of [`LANES`] positions, their entries in one column after the other.
    tiles: Vector,
    /// The pivots that wait: each a vector over the positions, and one over the rows of the LP. Those
    /// from `waiting` on are only kept for their memory.
    pivots: List<[Vector; 2]>,
    waiting: usize,
    /// The columns that those pivots change.
    is_touched: List<bool>,
}

impl Inverse {
    pub(super) fn identity(size: usize) -> Self {
        let mut inverse = Self::zero(size);
        (0..size).for_each(|index| inverse.set(index, index, 1.0));
        inverse
    }

    fn zero(size: usize) -> Self {
        let tiles = Vector::filled(0.0, size.next_multiple_of(LANES) * size);
        Self { size, tiles, pivots: List::new(), waiting: 0, is_touched: list![false; size] }
    }

    #[inline(always)]
    fn set(&mut self, position: usize, row: usize, value: f64) {
        self.tiles.lanes_mut()[position / LANES * self.size + row][position % LANES] = value;
    }

    /// The entries at `position`, without the pivots that wait.
    #[inline(always)]
    fn stored(&self, position: usize) -> impl Iterator<Item = f64> {
        self.tiles.lanes()[position / LANES * self.size..][..self.size].iter().map(move |tile| tile[position % LANES])
    }

    /// How many pivots wait.
    #[inline(always)]
    pub(super) fn waiting(&self) -> usize {
        self.waiting
    }

    /// Sets `result` to the inverse times the column of the LP that has these `rows`.
    #[inline(always)]
    pub(super) fn column(&self, rows: &[u32], result: &mut Vector) {
        for (line, tiles) in result.lanes_mut().iter_mut().zip(self.tiles.lanes().chunks_exact(self.size)) {
            let mut sum = [0.0; LANES];
            for &row in rows {
                let tile = &tiles[row as usize];
                (0..LANES).for_each(|lane| sum[lane] += tile[lane]);
            }
            *line = sum;
        }
        for [over_positions, over_rows] in &self.pivots[..self.waiting] {
            let over_rows = &over_rows[..];
            let factor: f64 = rows.iter().map(|&row| over_rows[row as usize]).sum();
            if factor != 0.0 {
                subtract(result, factor, over_positions);
            }
        }
        clean(result);
    }

    /// Sets `result` to the row of the inverse at `position`.
    #[inline(always)]
    pub(super) fn row(&self, position: usize, result: &mut [f64]) {
        result.iter_mut().zip(self.stored(position)).for_each(|(result, entry)| *result = entry);
        let result = &mut result[..self.size];
        for [over_positions, over_rows] in &self.pivots[..self.waiting] {
            if over_positions[position] != 0.0 {
                subtract(result, over_positions[position], over_rows);
            }
        }
        clean(result);
    }

    /// Puts a new variable at `position`. `column` and `row` are what the functions of these names gave.
    #[inline(always)]
    pub(super) fn pivot(&mut self, position: usize, column: &[f64], row: &[f64]) {
        if self.waiting == self.pivots.len() {
            self.pivots.push([(); 2].map(|()| Vector::filled(0.0, self.size)));
        }
        let ([over_positions, over_rows], factor) = (&mut self.pivots[self.waiting], 1.0 / column[position]);
        over_positions.copy_from_slice(column);
        over_positions[position] -= 1.0;
        over_rows.iter_mut().zip(&row[..self.size]).for_each(|(scaled, entry)| *scaled = factor * entry);
        self.is_touched.iter_mut().zip(row).for_each(|(is_touched, &entry)| *is_touched |= entry != 0.0);
        self.waiting += 1;
    }

    /// Takes back the pivots that wait.
    pub(super) fn forget(&mut self) {
        self.waiting = 0;
        self.is_touched.fill(false);
    }

    /// Applies the pivots that wait, and adds to `norms` by how much the square of the length of each
    /// row of the inverse grows. Returns the number of multiplications.
    pub(super) fn apply(&mut self, norms: &mut Vector) -> usize {
        let touched: List<usize> = (0..self.size).filter(|&row| self.is_touched[row]).collect();
        let (pivots, (groups, rest)) = (&self.pivots[..self.waiting], touched.as_chunks::<GROUP>());
        let factors = |rows: &[usize]| -> List<f64> {
            let mut factors = List::with_capacity(rows.len() * pivots.len());
            for group in rows.chunks(if rows.len() < GROUP { 1 } else { GROUP }) {
                pivots.iter().for_each(|[_, over_rows]| factors.extend(group.iter().map(|&row| over_rows[row])));
            }
            factors
        };
        let (of_groups, of_rest) = (factors(groups.as_flattened()), factors(rest));
        let (mut lines, mut count) = (Vector::filled(0.0, LANES * pivots.len()), 0);
        for (block, tiles) in self.tiles.lanes_mut().chunks_exact_mut(self.size).enumerate() {
            lines.lanes_mut().iter_mut().zip(pivots).for_each(|(line, pivot)| *line = pivot[0].lanes()[block]);
            if lines.iter().any(|&entry| entry != 0.0) {
                let (norms, lines) = (&mut norms.lanes_mut()[block], lines.lanes());
                widely(
                    #[inline(always)]
                    || {
                        update(tiles, groups, of_groups.as_chunks().0, lines, norms);
                        update::<1>(tiles, rest.as_chunks().0, of_rest.as_chunks().0, lines, norms);
                    },
                );
                count += LANES * touched.len() * (pivots.len() + 4);
            }
        }
        self.forget();
        count
    }

    /// Sets `values` to the inverse times `capacities`, `prices` to `costs` times the inverse, and
    /// `norms` to the square of the length of each of its rows. No pivot may wait.
    pub(super) fn solve(
        &self,
        [capacities, costs]: [&Vector; 2],
        [values, norms]: [&mut Vector; 2],
        prices: &mut [f64],
    ) {
        debug_assert_eq!(self.waiting, 0);
        let mut parts = Vector::filled(0.0, LANES * self.size);
        widely(
            #[inline(always)]
            || {
                for (block, tiles) in self.tiles.lanes().chunks_exact(self.size).enumerate() {
                    let (mut value, mut norm, cost) = ([0.0; LANES], [0.0; LANES], costs.lanes()[block]);
                    for ((&tile, part), &capacity) in tiles.iter().zip(parts.lanes_mut()).zip(capacities.iter()) {
                        value = std::array::from_fn(|lane| value[lane] + tile[lane] * capacity);
                        norm = std::array::from_fn(|lane| norm[lane] + tile[lane] * tile[lane]);
                        *part = std::array::from_fn(|lane| part[lane] + tile[lane] * cost[lane]);
                    }
                    (values.lanes_mut()[block], norms.lanes_mut()[block]) = (value, norm);
                }
            },
        );
        prices.iter_mut().zip(parts.lanes()).for_each(|(price, part)| *price = part.iter().sum());
    }

    /// Adds rows to the LP, with their slacks at new positions. Each of `added` names the positions
    /// of the basic columns in one row, as often as their entries are large. No pivot may wait.
    pub(super) fn grow(&mut self, added: &[List<u32>]) {
        let mut grown = Self::zero(self.size + added.len());
        let blocks = grown.tiles.lanes_mut().chunks_exact_mut(grown.size);
        for (new, old) in blocks.zip(self.tiles.lanes().chunks_exact(self.size)) {
            new[..self.size].copy_from_slice(old);
        }
        let mut sum = list![0.0; self.size];
        for (positions, new) in added.iter().zip(self.size..) {
            sum.fill(0.0);
            for &position in positions {
                sum.iter_mut().zip(self.stored(position as usize)).for_each(|(sum, entry)| *sum -= entry);
            }
            sum.iter().enumerate().for_each(|(row, &entry)| grown.set(new, row, entry));
            grown.set(new, new, 1.0);
        }
        *self = grown;
    }

    /// Keeps the flagged positions and rows. The others are slacks and their rows. No pivot may wait.
    pub(super) fn retain(&mut self, positions: &[bool], rows: &[bool]) {
        let mut kept = Self::zero(rows.iter().filter(|&&kept| kept).count());
        for (new, old) in (0..self.size).filter(|&position| positions[position]).enumerate() {
            let entries = self.stored(old).zip(rows).filter(|(_, kept)| **kept);
            entries.enumerate().for_each(|(row, (entry, _))| kept.set(new, row, entry));
        }
        *self = kept;
    }
}

#[inline(always)]
fn clean(numbers: &mut [f64]) {
    numbers.iter_mut().for_each(|number| *number = if number.abs() > NOISE { *number } else { 0.0 });
}

/// Takes the products of all pivots off the `groups` of `tiles`. `factors` has one entry for each
/// group and pivot, and `lines` one for each pivot.
#[inline(always)]
fn update<const WIDTH: usize>(
    tiles: &mut [Lanes],
    groups: &[[usize; WIDTH]],
    factors: &[[f64; WIDTH]],
    lines: &[Lanes],
    norms: &mut Lanes,
) {
    let mut growth = [0.0; LANES];
    for (rows, factors) in groups.iter().zip(factors.chunks_exact(lines.len())) {
        let mut sums = [[0.0; LANES]; WIDTH];
        for (line, factors) in lines.iter().zip(factors) {
            for index in 0..WIDTH {
                (0..LANES).for_each(|lane| sums[index][lane] += factors[index] * line[lane]);
            }
        }
        for index in 0..WIDTH {
            let old = tiles[rows[index]];
            let new: Lanes = std::array::from_fn(|lane| old[lane] - sums[index][lane]);
            (0..LANES).for_each(|lane| growth[lane] -= sums[index][lane] * (old[lane] + new[lane]));
            tiles[rows[index]] = new;
        }
    }
    (0..LANES).for_each(|lane| norms[lane] += growth[lane]);
}
