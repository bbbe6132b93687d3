//! The simplex method on a dense inverse of the basis.
//!
//! A solve runs in *phases*. Each begins by computing the solution afresh from the inverse, which
//! shows whether that is still accurate. The dual method then makes the solution feasible, or the
//! primal one makes it optimal. Either first moves the zeros of the other side off by a tiny random
//! amount, since packing LPs are so degenerate that it would otherwise stall.

mod inverse;
mod lanes;
mod tableau;

use std::task::{Poll, ready};

use fastrand::Rng;

use self::inverse::Inverse;
use self::lanes::{Vector, highest};
use self::tableau::{Pivoter, Scratch, Step, Tableau, dot};
use super::engine::{Change, Engine, Point, Probe, Unsolved};
use super::program::{Program, renumbering};
use crate::lp::dense::tableau::LEAST_PIVOT;
use crate::lp::dense::tableau::TOLERANCE;
use crate::platform::widely;
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// Pivots that are applied to the inverse at once. Each one that waits slows the next.
const MOST_WAITING: usize = 16;
/// Multiplications in vector lanes that make a unit of work.
const PRODUCTS_PER_WORK: usize = 40;
/// By about how much the first phase moves the zeros. Later ones move them less.
const PERTURBATION: f64 = 5e-7;
/// The error, for each row, at which the inverse is built anew, and the pivots between two looks at it.
const MOST_ERROR: f64 = 1e-8;
const PIVOTS_PER_CHECK: usize = 1000;
/// Phases, and pivots for each row and column, after which a solve is left to Clp. Most take two
/// phases, and fewer pivots than there are rows.
const MOST_PHASES: u32 = 20;
const MOST_PIVOTS_PER_VARIABLE: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The inverse is being built, one column after the other.
    Inverting,
    /// The solution must be computed afresh.
    Checking,
    Dual,
    Primal,
    Solved,
}

pub(super) struct Dense {
    inverse: Inverse,
    tableau: Tableau,
    scratch: Scratch,
    /// The norms of the inverse without the pivots that wait.
    exact_norms: Vector,
    phase: Phase,
    /// While inverting: the columns still to come, and 1 for each position whose slack must go.
    wanted: (List<u32>, Vector),
    /// The phases that have ended, and the pivots, since the last change of the program.
    phases: u32,
    pivots: usize,
    pivot_work: usize,
    rng: Rng,
}

impl Dense {
    pub(super) fn new(program: &Program, point: &Point) -> Self {
        let rows = program.capacities().len();
        let mut columns: List<u32> = (0..).zip(&point.basic_columns).filter(|(_, is)| **is).map(|(c, _)| c).collect();
        // Short columns go first, which keeps the inverse sparse for longer.
        columns
            .sort_unstable_by_key(|&column| std::cmp::Reverse((program.columns().line(column as usize).len(), column)));
        let mut tight = Vector::filled(0.0, rows);
        tight.iter_mut().zip(&point.basic_rows).for_each(|(tight, &basic)| *tight = f64::from(!basic));
        Self {
            inverse: Inverse::identity(rows),
            tableau: Tableau { basic: (0..rows as u32).collect(), ..Tableau::default() },
            scratch: Scratch::new(rows, rows),
            exact_norms: Vector::filled(0.0, rows),
            phase: Phase::Inverting,
            pivot_work: Self::pivot_work_of(program, columns.len()),
            wanted: (columns, tight),
            phases: 0,
            pivots: 0,
            rng: Rng::with_seed(rows as u64),
        }
    }

    /// The work of a pivot in a basis with so many `columns`, with its share of updating the inverse.
    pub(super) fn pivot_work_of(program: &Program, columns: usize) -> usize {
        step_work(program, columns) + program.capacities().len() * columns / PRODUCTS_PER_WORK
    }

    fn pivoter<'a>(&'a mut self, program: &'a Program) -> Pivoter<'a> {
        Pivoter { program, tableau: &mut self.tableau, inverse: &mut self.inverse, scratch: &mut self.scratch }
    }

    /// Puts the next wanted column in the place of the slack that gives the largest pivot. It is left
    /// out if the columns so far make up for it.
    fn invert_step(&mut self, program: &Program) {
        let Self { inverse, tableau, scratch, wanted: (columns, tight), .. } = self;
        let Some(column) = columns.pop() else { return self.phase = Phase::Checking };
        widely(
            #[inline(always)]
            || {
                inverse.column(program.columns().line(column as usize), &mut scratch.column);
                let sizes = scratch.column.iter().zip(&**tight).map(|(entry, tight)| entry.abs() * tight);
                scratch.row.iter_mut().zip(sizes).for_each(|(score, size)| *score = size);
                if let Some((position, _)) = highest(&scratch.row).filter(|&(_, size)| size > LEAST_PIVOT) {
                    inverse.row(position, &mut scratch.multipliers);
                    inverse.pivot(position, &scratch.column, &scratch.multipliers);
                    (tableau.basic[position], tight[position]) = (tableau.basic.len() as u32 + column, 0.0);
                }
            },
        );
    }

    /// Applies the pivots that wait, and returns the work.
    fn apply(&mut self) -> usize {
        if self.inverse.waiting() == 0 {
            return 0;
        }
        let products = self.inverse.apply(&mut self.exact_norms);
        if matches!(self.phase, Phase::Dual | Phase::Primal) {
            self.tableau.norms.copy_from_slice(&self.exact_norms);
        }
        products / PRODUCTS_PER_WORK
    }

    /// Computes the solution from the inverse, and returns how far it is from solving the equations.
    fn refresh(&mut self, program: &Program) -> f64 {
        let (rows, columns, fixed) = (program.capacities().len(), program.columns(), program.fixed());
        let [mut capacities, mut costs, mut values, mut barred, mut norms] =
            [(); 5].map(|()| Vector::filled(0.0, rows));
        let [mut open, mut excess] = [(); 2].map(|()| Vector::filled(0.0, rows + columns.len()));
        capacities[..rows].copy_from_slice(program.capacities());
        open[..rows].fill(1.0);
        for (column, fixed) in fixed.iter().enumerate() {
            open[rows + column] = f64::from(fixed.is_none());
            if *fixed == Some(true) {
                columns.line(column).iter().for_each(|&row| capacities[row as usize] -= 1.0);
            }
        }
        let basic = std::mem::take(&mut self.tableau.basic);
        for (position, &variable) in basic.iter().enumerate() {
            costs[position] = (variable as usize).checked_sub(rows).map_or(0.0, |column| program.worth(column));
            barred[position] = 1.0 - open[variable as usize];
            open[variable as usize] = 0.0;
        }
        let (prices, of_columns) = excess.split_at_mut(rows);
        self.inverse.solve([&capacities, &costs], [&mut values, &mut norms], prices);
        for ((excess, rows), column) in of_columns.iter_mut().zip(columns.iter()).zip(0..) {
            *excess = dot(rows, prices) - program.worth(column);
        }
        let mut error = 0.0;
        for (&variable, value) in basic.iter().zip(&*values) {
            error += std::mem::take(&mut excess[variable as usize]).abs();
            match (variable as usize).checked_sub(rows) {
                Some(column) => columns.line(column).iter().for_each(|&row| capacities[row as usize] -= value),
                None => capacities[variable as usize] -= value,
            }
        }
        (self.exact_norms, self.scratch) = (norms.clone(), Scratch::new(rows, excess.len()));
        self.tableau = Tableau { basic, values, barred, norms, open, excess };
        (error + capacities.iter().map(|left| left.abs()).sum::<f64>()) / rows as f64
    }

    /// Chooses the next phase from a fresh solution.
    fn check(&mut self, program: &Program, point: &mut Point) {
        let error = self.refresh(program);
        if error.is_nan() || error > MOST_ERROR {
            self.write(program, point);
            return *self = Self {
                phases: self.phases + 1,
                pivots: self.pivots,
                rng: self.rng.fork(),
                ..Self::new(program, point)
            };
        }
        let Self { tableau: Tableau { values, barred, open, excess, basic, .. }, rng, .. } = self;
        let size = PERTURBATION / f64::from(1 + self.phases);
        let mut perturb = |number: &mut f64| *number = number.max(0.0) + size * (1.0 + rng.f64());
        self.phase = if values.iter().zip(&**barred).any(|(value, barred)| (-value).max(barred * value) > TOLERANCE) {
            excess.iter_mut().zip(&**open).filter(|(_, open)| **open > 0.0).for_each(|(excess, _)| perturb(excess));
            Phase::Dual
        } else if excess.iter().zip(&**open).any(|(excess, open)| excess * open < -TOLERANCE) {
            let free = values[..basic.len()].iter_mut().zip(&**barred).filter(|(_, barred)| **barred == 0.0);
            free.for_each(|(value, _)| perturb(value));
            Phase::Primal
        } else {
            Phase::Solved
        };
    }

    fn write(&self, program: &Program, point: &mut Point) {
        let (Tableau { basic, values, excess, .. }, rows) = (&self.tableau, point.prices.len());
        point
            .values
            .iter_mut()
            .zip(program.fixed())
            .for_each(|(value, fixed)| *value = f64::from(*fixed == Some(true)));
        point.prices.copy_from_slice(&excess[..rows]);
        point.basic_columns.fill(false);
        point.basic_rows.fill(false);
        for (&variable, &value) in basic.iter().zip(&**values) {
            match (variable as usize).checked_sub(rows) {
                Some(column) => {
                    (point.basic_columns[column], point.values[column]) = (true, point.values[column] + value)
                }
                None => point.basic_rows[variable as usize] = true,
            }
        }
    }

    /// Makes one step of the present phase, and says whether there is still hope.
    fn advance(&mut self, program: &Program, point: &mut Point, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let rows = program.capacities().len();
        match self.phase {
            Phase::Inverting => {
                self.invert_step(program);
                ticker.tick(20 + rows / 2)?;
            }
            Phase::Checking => {
                ticker
                    .tick(self.apply() + 500 + 4 * rows * rows / PRODUCTS_PER_WORK + program.columns().entries() / 2)?;
                self.check(program, point);
                let columns = self.tableau.basic.iter().filter(|&&variable| variable as usize >= rows).count();
                self.pivot_work = Self::pivot_work_of(program, columns);
            }
            Phase::Dual | Phase::Primal => {
                let (is_dual, mut pivoter) = (self.phase == Phase::Dual, self.pivoter(program));
                let step = widely(
                    #[inline(always)]
                    || if is_dual { pivoter.dual_step() } else { pivoter.primal_step() },
                );
                self.pivots += 1;
                ticker.tick(step_work(program, rows))?;
                self.phases += match step {
                    Step::Pivoted(_) => 0,
                    Step::Done => 1,
                    Step::Stuck => MOST_PHASES / 2,
                };
                if !matches!(step, Step::Pivoted(_)) || self.pivots.is_multiple_of(PIVOTS_PER_CHECK) {
                    self.phase = Phase::Checking;
                }
            }
            Phase::Solved => {}
        }
        if self.inverse.waiting() >= MOST_WAITING {
            ticker.tick(self.apply())?;
        }
        Ok(self.phases <= MOST_PHASES && self.pivots <= MOST_PIVOTS_PER_VARIABLE * (rows + program.columns().len()))
    }
}

/// The work of a pivot that waits, in a basis with so many `columns`.
fn step_work(program: &Program, columns: usize) -> usize {
    let (all, entries) = (program.columns().len(), program.columns().entries());
    let outside = all.saturating_sub(columns).max(all / 4);
    60 + program.capacities().len() + all / 2 + entries * outside / (6 * all.max(1))
}

impl Engine for Dense {
    fn follow(&mut self, change: Change<'_>, program: &Program) {
        debug_assert!(self.phase != Phase::Inverting, "the front end drops an engine that is not ready");
        (self.phase, self.phases, self.pivots) = (Phase::Checking, 0, 0);
        self.apply();
        let (basic, rows) = (&mut self.tableau.basic, program.capacities().len() as u32);
        let old = basic.len() as u32;
        match change {
            Change::AddedColumns(_) | Change::Fixed(_) => {}
            Change::AddedRows(added) => {
                let mut positions = list![None; program.columns().len()];
                for (variable, position) in basic.iter_mut().zip(0..).filter(|(variable, _)| **variable >= old) {
                    positions[(*variable - old) as usize] = Some(position);
                    *variable += rows - old;
                }
                basic.extend(old..rows);
                let in_basis = |row: &[u32]| row.iter().filter_map(|&column| positions[column as usize]).collect();
                self.inverse.grow(&added.iter().map(in_basis).collect::<List<_>>());
            }
            Change::KeptRows(keep) => {
                let (numbers, is_kept) =
                    (renumbering(keep), |variable: u32| variable >= old || keep[variable as usize]);
                self.inverse.retain(&basic.iter().map(|&variable| is_kept(variable)).collect::<List<_>>(), keep);
                basic.retain(|&variable| is_kept(variable));
                for variable in basic {
                    *variable = numbers.get(*variable as usize).copied().unwrap_or_else(|| *variable + rows - old);
                }
            }
            Change::KeptColumns(keep) => {
                let numbers = renumbering(keep);
                let columns = basic.iter_mut().filter(|variable| **variable >= rows);
                columns.for_each(|variable| *variable = rows + numbers[(*variable - rows) as usize]);
            }
        }
    }

    fn can_follow(&self) -> bool {
        self.phase != Phase::Inverting
    }

    fn solve(
        &mut self,
        program: &Program,
        point: &mut Point,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Result<(), Unsolved>> {
        while self.phase != Phase::Solved {
            if !self.advance(program, point, ticker)? {
                return Poll::Ready(Ok(Err(Unsolved)));
            }
            if matches!(self.phase, Phase::Dual | Phase::Primal) && ticker.pause_point().is_pending() {
                self.write(program, point);
                return Poll::Pending;
            }
            if self.phase == Phase::Inverting {
                ready!(ticker.pause_point());
            }
        }
        self.write(program, point);
        Poll::Ready(Ok(Ok(())))
    }

    fn probe(&mut self, program: &Program, probe: Probe<'_>, ticker: &mut Ticker<'_>) -> Result<f64, Interrupted> {
        if self.phase != Phase::Solved {
            self.refresh(program);
            self.phase = Phase::Solved;
        }
        let (mut trial, rows) = (self.tableau.clone(), self.tableau.basic.len());
        let mut is_barred = list![false; trial.open.len()];
        for variable in probe.columns.iter().map(|&column| rows + column as usize) {
            (is_barred[variable], trial.open[variable]) = (true, 0.0);
        }
        for (barred, &variable) in trial.barred.iter_mut().zip(&trial.basic) {
            *barred = barred.max(is_barred[variable as usize].into());
        }
        let (mut pivoter, mut fall, mut pivots) = (Pivoter { tableau: &mut trial, ..self.pivoter(program) }, 0.0, 0);
        while pivots < probe.pivots && fall < probe.enough {
            pivots += 1;
            match widely(
                #[inline(always)]
                || pivoter.dual_step(),
            ) {
                Step::Pivoted(change) => fall += change,
                Step::Done => break,
                Step::Stuck => fall = probe.enough,
            }
        }
        self.inverse.forget();
        ticker.tick((pivots + 1) * step_work(program, rows)).map(|()| fall)
    }

    fn pivot_work(&self) -> usize {
        self.pivot_work
    }
}
