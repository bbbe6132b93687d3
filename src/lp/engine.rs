//! What the simplex method asks of an engine.

use super::program::{Program, SparseLines};
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// The engine ended without an optimum: it lost its way numerically, or called the LP infeasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unsolved;

/// Where the simplex method stands.
#[derive(Default)]
pub(super) struct Point {
    /// One for each column, and one for each row.
    pub(super) values: List<f64>,
    pub(super) prices: List<f64>,
    /// The dual value of each floor.
    pub(super) multipliers: Vec<f64>,
    /// Whether each column is basic, and the slack of each row.
    pub(super) basic_columns: List<bool>,
    pub(super) basic_rows: List<bool>,
}

/// What has just been done to the program. Only columns outside the basis are ever dropped, and only
/// rows whose slack is in it.
#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    AddedRows(&'a SparseLines),
    AddedColumns(&'a SparseLines),
    KeptRows(&'a [bool]),
    KeptColumns(&'a [bool]),
    Fixed(usize),
}

/// It is made from a program with at least one column and from any flags for a basis. Every call is
/// given that program, and it is told of every change.
pub(super) trait Engine: Send + Sync {
    /// If not, a change makes it useless, and another is made.
    fn can_follow(&self) -> bool {
        true
    }

    fn follow(&mut self, change: Change<'_>, program: &Program);

    /// Pivots until the optimum, or until a pause, and writes where it stands to `point`.
    fn solve(
        &mut self,
        program: &Program,
        point: &mut Point,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Result<(), Unsolved>>;

    /// See [`Simplex::probe`](super::Simplex::probe). The last call has solved the program.
    fn probe(&mut self, program: &Program, probe: Probe<'_>, ticker: &mut Ticker<'_>) -> Result<f64, Interrupted>;

    /// The work of one pivot, as last measured.
    fn pivot_work(&self) -> usize;
}

/// A trial of the dual method without some columns.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub(super) columns: &'a [u32],
    pub(super) pivots: usize,
    /// The value of the LP, and the fall from it after which the trial ends.
    pub(super) objective: f64,
    pub(super) enough: f64,
}
