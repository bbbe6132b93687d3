//! An LP with its last solution, and the choice of the engine.
//!
//! A dense pivot costs a pass over a square matrix, in vector lanes, and a solve goes on from the last
//! one at once. Clp's pivots follow the size of sparse factors, but each call factors the basis anew.
//! So a small LP is dense from the start, and a larger one becomes so if its factors fill in.

use std::task::{Poll, ready};

use super::clp::Clp;
use super::dense::Dense;
use super::engine::{Change, Engine, Point, Probe, Unsolved};
use super::program::{Floor, Program, SparseLines};
use crate::runtime::{Interrupted, Resumable, Ticker};

/// Rows up to which an LP begins on the dense inverse, and the most for which it ever has one, 32 MB.
const SMALL_ROWS: usize = 300;
const MOST_DENSE_ROWS: usize = 2000;

/// Which engine suits an LP. One that is like it should start with the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Density {
    Dense,
    Sparse,
}

pub(crate) struct Simplex {
    program: Program,
    point: Point,
    density: Density,
    /// It is made when it is first needed, from the basis of `point`.
    engine: Option<Box<dyn Engine>>,
    /// How the last solve ended, unless the program has changed since.
    ending: Option<Result<(), Unsolved>>,
    /// Whether an engine has failed since the last optimum.
    has_failed: bool,
}

impl Simplex {
    /// An LP with `rows` rows of capacity 1, at least one, and no columns. Only Clp takes `floors`.
    pub(crate) fn new(rows: usize, floors: Vec<Floor>) -> Self {
        assert!(rows > 0);
        let multipliers = vec![0.0; floors.len()];
        Self {
            program: Program::new(list![1.0; rows], floors),
            point: Point { prices: list![0.0; rows], multipliers, basic_rows: list![true; rows], ..Point::default() },
            density: if rows <= SMALL_ROWS { Density::Dense } else { Density::Sparse },
            engine: None,
            ending: Some(Ok(())),
            has_failed: false,
        }
    }

    /// The value of each column.
    pub(crate) fn values(&self) -> &[f64] {
        &self.point.values
    }

    /// The dual value of each row, never negative.
    pub(crate) fn prices(&self) -> &[f64] {
        &self.point.prices
    }

    /// Whether each column, and each row, is basic.
    pub(crate) fn basis(&self) -> (&[bool], &[bool]) {
        (&self.point.basic_columns, &self.point.basic_rows)
    }

    /// The dual value of each floor, never negative.
    pub(crate) fn multipliers(&self) -> &[f64] {
        &self.point.multipliers
    }

    pub(crate) fn objective(&self) -> f64 {
        self.program.objective(self.values())
    }

    /// What each column costs above its worth.
    pub(crate) fn excesses(&self) -> impl Iterator<Item = f64> {
        self.program.columns().iter().zip(self.program.earnings(0)).map(|(rows, earnings)| {
            let worth: f64 = earnings.iter().zip(self.multipliers().iter().chain(&[1.0])).map(|(a, b)| a * b).sum();
            rows.iter().map(|&row| self.point.prices[row as usize]).sum::<f64>() - worth
        })
    }

    pub(crate) fn is_fixed(&self, column: usize) -> bool {
        self.program.fixed()[column].is_some()
    }

    /// Whether nothing has changed since the last solve ended.
    pub(crate) fn is_current(&self) -> bool {
        self.ending.is_some()
    }

    pub(crate) fn density(&self) -> Density {
        self.density
    }

    /// The work of one pivot in the last solve.
    pub(crate) fn pivot_work(&self) -> u64 {
        self.engine.as_ref().map_or(0, |engine| engine.pivot_work() as u64)
    }

    fn tell(&mut self, change: Change<'_>) {
        self.engine.take_if(|engine| !engine.can_follow());
        if let Some(engine) = &mut self.engine {
            engine.follow(change, &self.program);
        }
    }

    pub(crate) fn add_rows(&mut self, rows: &SparseLines, capacities: &[f64]) {
        self.program.add_rows(rows, capacities);
        let count = self.program.capacities().len();
        self.point.prices.resize(count, 0.0);
        self.point.basic_rows.resize(count, true);
        self.tell(Change::AddedRows(rows));
        self.ending = None;
    }

    /// `earnings` has for each column its entry in each floor, and then its worth.
    pub(crate) fn add_columns(&mut self, columns: &SparseLines, earnings: &[f64]) {
        self.program.add_columns(columns, earnings);
        let count = self.program.columns().len();
        self.point.values.resize(count, 0.0);
        self.point.basic_columns.resize(count, false);
        self.tell(Change::AddedColumns(columns));
        self.ending = None;
    }

    /// Keeps the columns whose flag is set. The others must not be basic.
    pub(crate) fn retain_columns(&mut self, keep: &[bool]) {
        assert!(keep.iter().zip(&self.point.basic_columns).all(|(&kept, &basic)| kept || !basic));
        self.program.retain_columns(keep);
        self.point.values.retain_flagged(keep);
        self.point.basic_columns.retain_flagged(keep);
        self.tell(Change::KeptColumns(keep));
    }

    /// Keeps the rows whose flag is set. The others must be basic.
    pub(crate) fn retain_rows(&mut self, keep: &[bool]) {
        assert!(keep.iter().zip(&self.point.basic_rows).all(|(&kept, &basic)| kept || basic));
        self.program.retain_rows(keep);
        self.point.prices.retain_flagged(keep);
        self.point.basic_rows.retain_flagged(keep);
        self.tell(Change::KeptRows(keep));
    }

    /// Fixes a column at 1 or 0, or frees it.
    pub(crate) fn fix(&mut self, column: usize, value: Option<bool>) {
        self.program.fix(column, value);
        self.tell(Change::Fixed(column));
        self.ending = None;
    }

    /// Suggests where the next solve starts, and on which engine. Any flags will do.
    pub(crate) fn set_basis(&mut self, columns: &[bool], rows: &[bool], density: Density) {
        self.point.basic_columns.copy_from_slice(columns);
        self.point.basic_rows.copy_from_slice(rows);
        (self.density, self.engine, self.ending) = (density, None, None);
    }

    /// About how far the solved LP would fall without the free `columns`: after up to `pivots` steps
    /// of the dual method, or once that is `enough`. The LP stays as it is.
    pub(crate) fn probe(
        &mut self,
        columns: &[u32],
        pivots: usize,
        enough: f64,
        ticker: &mut Ticker<'_>,
    ) -> Result<f64, Interrupted> {
        assert!(columns.iter().all(|&column| !self.is_fixed(column as usize)));
        let probe = Probe { columns, pivots, objective: self.objective(), enough };
        match &mut self.engine {
            Some(engine) if self.ending == Some(Ok(())) => engine.probe(&self.program, probe, ticker),
            _ => Ok(0.0),
        }
    }

    /// Brings values and prices up to date, and pauses between two pivots. However it ends, none is
    /// negative. If the engine fails, Clp gets one more try from the slack basis. If that fails
    /// too they are all 0, and the next change to the LP gives it another chance.
    pub(crate) fn solve(&mut self, ticker: &mut Ticker<'_>) -> Resumable<Result<(), Unsolved>> {
        loop {
            if let Some(ending) = self.ending {
                return Poll::Ready(Ok(ending));
            }
            if ready!(self.run_engine(ticker))?.is_ok() {
                (self.ending, self.has_failed) = (Some(Ok(())), false);
                continue;
            }
            self.point.values.iter_mut().chain(&mut self.point.prices).for_each(|number| *number = 0.0);
            self.point.basic_columns.fill(false);
            self.point.basic_rows.fill(true);
            (self.density, self.engine) = (Density::Sparse, None);
            self.ending = std::mem::replace(&mut self.has_failed, true).then_some(Err(Unsolved));
        }
    }

    fn run_engine(&mut self, ticker: &mut Ticker<'_>) -> Resumable<Result<(), Unsolved>> {
        if self.point.values.is_empty() {
            self.point.prices.fill(0.0);
            self.point.basic_rows.fill(true);
            self.engine = None;
            return Poll::Ready(Ok(Ok(())));
        }
        self.choose_engine();
        let Self { program, point, density, engine, .. } = self;
        let engine = engine.get_or_insert_with(|| match density {
            Density::Dense => Box::new(Dense::new(program, point)),
            Density::Sparse => Box::new(Clp::new(program, point)),
        });
        let ending = engine.solve(program, point, ticker);
        for number in point.values.iter_mut().chain(&mut point.prices).chain(&mut point.multipliers) {
            *number = if *number > 1e-9 && number.is_finite() { *number } else { 0.0 };
        }
        point.values.iter_mut().for_each(|value| *value = value.min(1.0));
        ending
    }

    fn choose_engine(&mut self) {
        let rows = &self.point.basic_rows;
        let dense_work = || Dense::pivot_work_of(&self.program, rows.iter().filter(|&&basic| !basic).count());
        let best = match self.density {
            _ if rows.len() > MOST_DENSE_ROWS || self.has_failed || !self.program.floors().is_empty() => {
                Density::Sparse
            }
            Density::Sparse if self.pivot_work() <= dense_work() as u64 => Density::Sparse,
            _ => Density::Dense,
        };
        if best != self.density {
            (self.density, self.engine) = (best, None);
        }
    }
}
