//! One basic solution, and the steps of the primal and the dual simplex method from it.
//!
//! Variable i is the slack of row i, and the columns follow the slacks. A fixed column is *barred*:
//! it must be 0, once the capacities have been lowered by those that are fixed at 1. The dual method
//! chooses by the steepest edge and the primal one by Devex, and both use the ratio test of Harris.

use super::inverse::Inverse;
use super::lanes::{Vector, highest, larger, subtract};
use crate::lp::program::Program;
use crate::runtime::List;

/// By how much a value or a price may be on the wrong side in an optimum, and by how much a step
/// may put one there for the sake of a larger pivot.
pub(crate) const TOLERANCE: f64 = 1e-7;
const SLIP: f64 = 1e-9;
/// A smaller entry is taken for a rounding error, and never for a pivot.
pub(crate) const LEAST_PIVOT: f64 = 1e-6;

/// What a step did.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    /// The objective moved by this much.
    Pivoted(f64),
    /// Nothing was left to do for this method.
    Done,
    /// No variable can make room: the LP is infeasible, or the numbers have gone wrong.
    Stuck,
}

#[derive(Clone, Default)]
pub(super) struct Tableau {
    /// For each position: its variable, the value of that, and 1 if it is barred.
    pub(super) basic: List<u32>,
    pub(super) values: Vector,
    pub(super) barred: Vector,
    /// The square of the length of each row of the inverse, estimated while pivots wait.
    pub(super) norms: Vector,
    /// For each variable: 1 if it may enter the basis, and then what it costs above its worth.
    pub(super) open: Vector,
    pub(super) excess: Vector,
}

/// The working space of the steps.
#[derive(Default)]
pub(super) struct Scratch {
    /// Over the positions: the entering column, and how fast each value nears its bound.
    pub(super) column: Vector,
    rates: Vector,
    /// Over the variables: the leaving row, and the Devex prices.
    pub(super) row: Vector,
    pub(super) devex: Vector,
    /// A row of the inverse.
    pub(super) multipliers: Vector,
    scores: Vector,
}

impl Scratch {
    pub(super) fn new(rows: usize, variables: usize) -> Self {
        let [column, rates, multipliers] = [(); 3].map(|()| Vector::filled(0.0, rows));
        let [row, devex, scores] = [0.0, 1.0, 0.0].map(|value| Vector::filled(value, variables));
        Self { column, rates, row, devex, multipliers, scores }
    }
}

/// All that a step works on.
pub(super) struct Pivoter<'a> {
    pub(super) program: &'a Program,
    pub(super) tableau: &'a mut Tableau,
    pub(super) inverse: &'a mut Inverse,
    pub(super) scratch: &'a mut Scratch,
}

impl Pivoter<'_> {
    /// Takes out a variable that is beyond its bounds.
    #[inline(always)]
    pub(super) fn dual_step(&mut self) -> Step {
        let Tableau { values, barred, norms, .. } = &*self.tableau;
        let scores = &mut self.scratch.scores[..values.len()];
        for (((score, value), barred), norm) in scores.iter_mut().zip(&**values).zip(&**barred).zip(&**norms) {
            let beyond = larger(-value, barred * value);
            *score = if beyond > TOLERANCE { beyond * beyond } else { 0.0 } / larger(*norm, SLIP);
        }
        let Some((position, _)) = highest(scores) else { return Step::Done };
        self.find_row(position);
        let (Scratch { row, scores, .. }, sign) = (&mut *self.scratch, self.tableau.values[position].signum());
        let Some(entering) = first_to_block(&self.tableau.excess, row, sign, scores) else { return Step::Stuck };
        self.find_column(entering);
        self.tableau.excess[entering] = larger(self.tableau.excess[entering], 0.0);
        self.pivot(position, entering)
    }

    /// Brings in a variable that costs less than its worth.
    #[inline(always)]
    pub(super) fn primal_step(&mut self) -> Step {
        let (Tableau { open, excess, .. }, Scratch { scores, devex, .. }) = (&*self.tableau, &mut *self.scratch);
        for (((score, excess), open), price) in scores.iter_mut().zip(&**excess).zip(&**open).zip(&**devex) {
            *score = if open * excess < -TOLERANCE { excess * excess } else { 0.0 } / price;
        }
        let Some((entering, _)) = highest(scores) else { return Step::Done };
        self.find_column(entering);
        let (Tableau { values, barred, .. }, Scratch { column, rates, scores, .. }) =
            (&*self.tableau, &mut *self.scratch);
        for ((rate, &entry), barred) in rates.iter_mut().zip(&**column).zip(&**barred) {
            *rate = larger(entry, -barred * entry);
        }
        let Some(position) = first_to_block(values, rates, 1.0, scores) else { return Step::Stuck };
        let value = &mut self.tableau.values[position];
        *value = if self.tableau.barred[position] > 0.0 { 0.0 } else { larger(*value, 0.0) };
        self.find_row(position);
        let Scratch { row, devex, column, .. } = &mut *self.scratch;
        let factor = devex[entering] / (column[position] * column[position]);
        devex.iter_mut().zip(&**row).for_each(|(price, entry)| *price = larger(factor * entry * entry, *price));
        devex[self.tableau.basic[position] as usize] = larger(factor, 1.0);
        self.pivot(position, entering)
    }

    #[inline(always)]
    pub(super) fn find_column(&mut self, variable: usize) {
        match variable.checked_sub(self.tableau.basic.len()) {
            Some(column) => self.inverse.column(self.program.columns().line(column), &mut self.scratch.column),
            None => self.inverse.column(&[variable as u32], &mut self.scratch.column),
        }
    }

    /// Its entries are 0 for the variables that are not open.
    #[inline(always)]
    fn find_row(&mut self, position: usize) {
        let Scratch { row, multipliers, .. } = &mut *self.scratch;
        self.inverse.row(position, multipliers);
        let (multipliers, open) = (&multipliers[..self.tableau.basic.len()], &self.tableau.open[..]);
        let (of_slacks, of_columns) = row.split_at_mut(multipliers.len());
        of_slacks
            .iter_mut()
            .zip(multipliers)
            .zip(open)
            .for_each(|((entry, multiplier), open)| *entry = multiplier * open);
        let columns = self.program.columns().iter().zip(&open[multipliers.len()..]);
        for (entry, (rows, &open)) in of_columns.iter_mut().zip(columns) {
            *entry = if open > 0.0 { dot(rows, multipliers) } else { 0.0 };
        }
    }

    /// Exchanges two variables, whose row and column have been found.
    #[inline(always)]
    fn pivot(&mut self, position: usize, entering: usize) -> Step {
        let Tableau { basic, values, barred, norms, open, excess } = &mut *self.tableau;
        let Scratch { column, row, multipliers, .. } = &*self.scratch;
        let (leaving, factor) =
            (std::mem::replace(&mut basic[position], entering as u32) as usize, 1.0 / column[position]);
        let (value, price) = (values[position] * factor, excess[entering] * factor);
        let change = excess[entering] * value;
        subtract(values, value, column);
        subtract(excess, price, row);
        (values[position], excess[entering], excess[leaving]) = (value, 0.0, -price);
        (open[entering], open[leaving], barred[position]) = (0.0, 1.0 - barred[position], 0.0);
        let norm = squared_length(multipliers) * factor * factor;
        // The rows of the inverse are taken to be at right angles, until the pivots are applied.
        norms.iter_mut().zip(&**column).for_each(|(own, entry)| *own += norm * entry * entry);
        norms[position] = norm;
        self.inverse.pivot(position, column, multipliers);
        Step::Pivoted(change.abs())
    }
}

/// The sum of `numbers` at `indices`.
#[inline(always)]
pub(super) fn dot(indices: &[u32], numbers: &[f64]) -> f64 {
    let (pairs, last) = indices.as_chunks::<2>();
    let mut sums = [last.first().map_or(0.0, |&index| numbers[index as usize]), 0.0];
    pairs.iter().for_each(|pair| sums = [sums[0] + numbers[pair[0] as usize], sums[1] + numbers[pair[1] as usize]]);
    sums[0] + sums[1]
}

#[inline(always)]
fn squared_length(vector: &Vector) -> f64 {
    let mut sums = [0.0; 8];
    vector.lanes().iter().for_each(|line| sums = std::array::from_fn(|lane| sums[lane] + line[lane] * line[lane]));
    sums.iter().sum()
}

/// Each of `room` shrinks at `sign` times its rate. Of those that run out about first, returns the one
/// with the highest rate, since a large pivot keeps errors small.
#[inline(always)]
fn first_to_block(room: &[f64], rates: &[f64], sign: f64, scores: &mut [f64]) -> Option<usize> {
    let scores = &mut scores[..room.len()];
    for ((score, &room), rate) in scores.iter_mut().zip(room).zip(rates) {
        *score = if sign * rate > LEAST_PIVOT { sign * rate } else { 0.0 } / (larger(room, 0.0) + SLIP);
    }
    let (_, speed) = highest(scores)?;
    for ((score, &room), rate) in scores.iter_mut().zip(room).zip(rates) {
        *score = if sign * rate >= speed * room { sign * rate } else { 0.0 };
    }
    highest(scores).map(|(index, _)| index)
}
