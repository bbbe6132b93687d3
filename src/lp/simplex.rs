//! A packing LP: maximise the sum of the columns, with each row within its capacity.
#![allow(unsafe_code, reason = "calls the C++ shim")]

use std::ffi::{c_int, c_void};
use std::ptr::NonNull;
use std::task::Poll;

use clp_src as _;

use super::footprint::Footprint;
use crate::runtime::memory::OutOfMemory;
use crate::runtime::{Interrupted, List, Resumable, Ticker, memory};
use crate::tuning::simplex::LEAST_PIVOTS;

#[repr(C)]
struct Model {
    _opaque: [u8; 0],
}

const OK: c_int = 0;
const STOPPED: c_int = 1;
const NO_MEMORY: c_int = 2;

unsafe extern "C" {
    fn cyclepack_lp_new() -> *mut Model;
    fn cyclepack_lp_free(model: *mut Model);
    fn cyclepack_lp_add_rows(
        model: *mut Model,
        count: c_int,
        capacities: *const f64,
        starts: *const c_int,
        columns: *const c_int,
        values: *const f64,
    ) -> c_int;
    fn cyclepack_lp_add_columns(
        model: *mut Model,
        count: c_int,
        starts: *const c_int,
        rows: *const c_int,
        values: *const f64,
    ) -> c_int;
    fn cyclepack_lp_delete(model: *mut Model, rows: bool, count: c_int, which: *const c_int) -> c_int;
    fn cyclepack_lp_set_bounds(model: *mut Model, column: c_int, lower: f64, upper: f64) -> c_int;
    fn cyclepack_lp_set_basis(model: *mut Model, basic: *const bool) -> c_int;
    fn cyclepack_lp_probe(
        model: *mut Model,
        count: c_int,
        columns: *const c_int,
        cutoff: f64,
        should_stop: extern "C" fn(*mut c_void, usize) -> bool,
        context: *mut c_void,
        value: *mut f64,
    ) -> c_int;
    fn cyclepack_lp_solve(
        model: *mut Model,
        dual: bool,
        should_stop: extern "C" fn(*mut c_void, usize) -> bool,
        context: *mut c_void,
        values: *mut f64,
        prices: *mut f64,
        basic: *mut bool,
    ) -> c_int;
}

/// Which simplex method to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pivoting {
    /// After columns were added or freed.
    Primal,
    /// After rows were added or columns fixed.
    Dual,
}

/// Clp ended without an optimum: it lost its way numerically, or called the LP infeasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unsolved;

/// Rows or columns to add.
pub(crate) struct SparseLines {
    starts: List<c_int>,
    indices: List<c_int>,
    values: List<f64>,
}

impl SparseLines {
    pub(crate) fn new() -> Self {
        Self { starts: list![0], indices: List::new(), values: List::new() }
    }

    /// Adds a line from its entries, whose indices are distinct.
    pub(crate) fn push(&mut self, entries: impl IntoIterator<Item = (u32, u32)>) {
        for (index, value) in entries {
            self.indices.push(index as c_int);
            self.values.push(value.into());
        }
        self.starts.push(c_int::try_from(self.indices.len()).unwrap_or_else(|_| memory::exhausted()));
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn assert_below(&self, count: usize) {
        assert!(self.indices.iter().all(|&index| (index as usize) < count), "an LP index is out of range");
    }
}

/// The LP and its last solution.
pub(crate) struct Simplex {
    model: NonNull<Model>,
    values: List<f64>,
    prices: List<f64>,
    /// Columns, then rows.
    basic: List<bool>,
    entries: usize,
    footprint: Footprint,
    /// How often the solve in progress has paused.
    pauses: usize,
    /// The work of a pivot, as last measured.
    pivot_work: usize,
}

// SAFETY: a Clp model owns all of its state, and `&mut self` guards every call.
unsafe impl Send for Simplex {}
// SAFETY: no method that takes `&self` touches the model.
unsafe impl Sync for Simplex {}

impl Simplex {
    /// An LP with `rows` rows of capacity 1, at least one, and no columns.
    pub(crate) fn new(rows: usize) -> Self {
        assert!(rows > 0);
        // SAFETY: no arguments.
        let model = NonNull::new(unsafe { cyclepack_lp_new() }).unwrap_or_else(|| memory::exhausted());
        let mut simplex = Self {
            model,
            values: List::new(),
            prices: List::new(),
            basic: List::new(),
            entries: 0,
            footprint: Footprint::default(),
            pauses: 0,
            pivot_work: 0,
        };
        let mut empty = SparseLines::new();
        (0..rows).for_each(|_| empty.push([]));
        simplex.add_rows(&empty, &list![1.0; rows]);
        simplex
    }

    /// The value of each column.
    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The dual value of each row, never negative.
    pub(crate) fn prices(&self) -> &[f64] {
        &self.prices
    }

    /// Whether each column, and each row, is basic.
    pub(crate) fn basis(&self) -> (&[bool], &[bool]) {
        self.basic.split_at(self.values.len())
    }

    pub(crate) fn add_rows(&mut self, rows: &SparseLines, capacities: &[f64]) {
        assert_eq!(rows.len(), capacities.len());
        rows.assert_below(self.values.len());
        self.prices.resize(self.prices.len() + rows.len(), 0.0);
        self.basic.resize(self.basic.len() + rows.len(), true);
        self.grow(rows.indices.len());
        let SparseLines { starts, indices, values } = rows;
        // SAFETY: the arrays describe `rows.len()` rows over existing columns.
        checked(unsafe {
            cyclepack_lp_add_rows(
                self.model.as_ptr(),
                rows.len() as c_int,
                capacities.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        });
    }

    pub(crate) fn add_columns(&mut self, columns: &SparseLines) {
        columns.assert_below(self.prices.len());
        let before = self.values.len();
        self.values.resize(before + columns.len(), 0.0);
        self.basic.resize(self.basic.len() + columns.len(), false);
        self.basic[before..].rotate_right(columns.len());
        self.grow(columns.indices.len());
        let SparseLines { starts, indices, values } = columns;
        // SAFETY: the arrays describe `columns.len()` columns over existing rows.
        checked(unsafe {
            cyclepack_lp_add_columns(
                self.model.as_ptr(),
                columns.len() as c_int,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        });
    }

    fn grow(&mut self, entries: usize) {
        self.entries += entries;
        self.footprint.fit_matrix(self.prices.len(), self.values.len(), self.entries);
    }

    /// Keeps the columns whose flag is set.
    pub(crate) fn retain_columns(&mut self, keep: &[bool]) {
        let before = self.values.len();
        self.values.retain_flagged(keep);
        self.entries = self.entries * self.values.len() / before.max(1);
        self.delete(false, keep, 0);
    }

    /// Keeps the rows whose flag is set.
    pub(crate) fn retain_rows(&mut self, keep: &[bool]) {
        self.prices.retain_flagged(keep);
        self.delete(true, keep, self.values.len());
    }

    fn delete(&mut self, rows: bool, keep: &[bool], offset: usize) {
        let mut flags = list![true; self.basic.len()];
        flags[offset..offset + keep.len()].copy_from_slice(keep);
        self.basic.retain_flagged(&flags);
        let which: List<c_int> = (0..).zip(keep).filter(|&(_, &kept)| !kept).map(|(index, _)| index).collect();
        // SAFETY: `retain_flagged` checked that there was one flag for each row or column.
        checked(unsafe { cyclepack_lp_delete(self.model.as_ptr(), rows, which.len() as c_int, which.as_ptr()) });
    }

    /// Fixes a column at 1 or 0, or frees it.
    pub(crate) fn fix(&mut self, column: usize, value: Option<bool>) {
        assert!(column < self.values.len());
        let (lower, upper) = value.map_or((0.0, 2.0), |taken| (f64::from(taken), f64::from(taken)));
        // SAFETY: the column exists.
        checked(unsafe { cyclepack_lp_set_bounds(self.model.as_ptr(), column as c_int, lower, upper) });
    }

    /// Suggests where the next solve starts. Any flags will do.
    pub(crate) fn set_basis(&mut self, columns: &[bool], rows: &[bool]) {
        let (own_columns, own_rows) = self.basic.split_at_mut(self.values.len());
        own_columns.copy_from_slice(columns);
        own_rows.copy_from_slice(rows);
        // SAFETY: there is one flag for each column and row.
        checked(unsafe { cyclepack_lp_set_basis(self.model.as_ptr(), self.basic.as_ptr()) });
    }

    /// The work of one pivot in the last solve, which grows as the factors of the basis fill in.
    pub(crate) fn pivot_work(&self) -> u64 {
        self.pivot_work as u64
    }

    /// A watch that neither pauses nor counts down. It has the footprint until [`end_watch`](Self::end_watch).
    fn watch<'a, 'b>(&mut self, pivoting: Pivoting, ticker: &'a mut Ticker<'b>) -> Watch<'a, 'b> {
        let (rows, entries, pivot_work) = (self.prices.len(), self.entries, self.pivot_work);
        let (footprint, pivots_owed, pivots_left) = (Ok(std::mem::take(&mut self.footprint)), usize::MAX, usize::MAX);
        Watch { ticker, pivoting, rows, entries, pivot_work, footprint, pivots_owed, pivots_left }
    }

    fn end_watch(&mut self, watch: Watch<'_, '_>) {
        self.footprint = watch.footprint.unwrap_or_else(|_| memory::exhausted());
    }

    /// The work of a call of Clp before its first pivot.
    fn call_work(&self) -> usize {
        20_000 + 8 * (self.entries + self.prices.len())
    }

    /// About what the solved LP would be worth without the free `columns`: its value after up to
    /// `pivots` steps of the dual method, or once that is below `cutoff`. The LP stays as it is.
    pub(crate) fn probe(
        &mut self,
        columns: &[u32],
        pivots: usize,
        cutoff: f64,
        ticker: &mut Ticker<'_>,
    ) -> Result<f64, Interrupted> {
        assert!(columns.iter().all(|&column| (column as usize) < self.values.len()));
        ticker.tick(self.call_work())?;
        let mut watch = Watch { pivots_left: pivots, ..self.watch(Pivoting::Dual, ticker) };
        let mut value = self.values.iter().sum();
        // SAFETY: the columns exist, and an index that fits is the same as a `c_int`.
        checked(unsafe {
            let (model, count, context) = (self.model.as_ptr(), columns.len() as c_int, (&raw mut watch).cast());
            cyclepack_lp_probe(model, count, columns.as_ptr().cast(), cutoff, after_pivot, context, &raw mut value)
        });
        self.end_watch(watch);
        ticker.tick(0).map(|()| value)
    }

    /// Runs the simplex method, which pauses between two pivots. However it ends, values and prices
    /// lie between 0 and 1; they are all 0 if the LP is unsolved.
    pub(crate) fn solve(&mut self, pivoting: Pivoting, ticker: &mut Ticker<'_>) -> Resumable<Result<(), Unsolved>> {
        if self.values.is_empty() {
            self.prices.fill(0.0);
            return Poll::Ready(Ok(Ok(())));
        }
        ticker.tick(self.call_work())?;
        // Each call starts with a new factorization, so one that keeps pausing gets longer calls.
        let pivots_owed = LEAST_PIVOTS * (1 + self.pauses);
        let mut watch = Watch { pivots_owed, ..self.watch(pivoting, ticker) };
        // SAFETY: the three arrays have one entry for each column, row, and either.
        let status = checked(unsafe {
            cyclepack_lp_solve(
                self.model.as_ptr(),
                pivoting == Pivoting::Dual,
                after_pivot,
                (&raw mut watch).cast(),
                self.values.as_mut_ptr(),
                self.prices.as_mut_ptr(),
                self.basic.as_mut_ptr(),
            )
        });
        self.pivot_work = watch.pivot_work;
        self.end_watch(watch);
        let is_usable = status == OK || status == STOPPED;
        for number in self.values.iter_mut().chain(&mut self.prices) {
            *number = if is_usable && *number > 1e-9 { number.min(1.0) } else { 0.0 };
        }
        ticker.tick(0)?;
        self.pauses = if status == STOPPED { self.pauses + 1 } else { 0 };
        match status {
            STOPPED => Poll::Pending,
            OK => Poll::Ready(Ok(Ok(()))),
            _ => Poll::Ready(Ok(Err(Unsolved))),
        }
    }
}

/// Counts the pivots of one call of Clp.
struct Watch<'a, 'b> {
    ticker: &'a mut Ticker<'b>,
    pivoting: Pivoting,
    rows: usize,
    entries: usize,
    pivot_work: usize,
    /// Running out of memory must not unwind through Clp, so it waits here.
    footprint: Result<Footprint, OutOfMemory>,
    /// The pivots still to make before a pause is taken.
    pivots_owed: usize,
    /// The pivots after which the call ends in any case.
    pivots_left: usize,
}

/// Says whether Clp should return.
extern "C" fn after_pivot(context: *mut c_void, factor_entries: usize) -> bool {
    // SAFETY: `context` is the `Watch` of `Simplex::solve`, which outlives the call of Clp.
    let watch = unsafe { &mut *context.cast::<Watch<'_, '_>>() };
    // Sparse factors are touched only in part, and lead to sparse rows of the tableau.
    let touched = |entries: usize| entries * factor_entries / (factor_entries + 3 * watch.rows);
    watch.pivot_work = 500
        + match watch.pivoting {
            Pivoting::Primal => touched(touched(3 * factor_entries + 2 * watch.entries)),
            Pivoting::Dual => touched(3 * factor_entries + watch.entries / 6),
        };
    watch.pivots_left = watch.pivots_left.saturating_sub(1);
    watch.pivots_owed = watch.pivots_owed.saturating_sub(1);
    if let Ok(footprint) = &mut watch.footprint
        && let Err(refusal) = memory::guard(|| footprint.fit_factors(factor_entries))
    {
        watch.footprint = Err(refusal);
    }
    watch.ticker.tick(watch.pivot_work).is_err()
        || watch.footprint.is_err()
        || watch.pivots_left == 0
        || watch.pivots_owed == 0 && watch.ticker.pause_point().is_pending()
}

impl Drop for Simplex {
    fn drop(&mut self) {
        // SAFETY: the model came from `cyclepack_lp_new` and is not used again.
        unsafe { cyclepack_lp_free(self.model.as_ptr()) }
    }
}

/// Passes on the status of a call. After an exception other than for memory, the model ignores all
/// calls, and every solve ends as [`Unsolved`].
fn checked(status: c_int) -> c_int {
    if status == NO_MEMORY {
        memory::exhausted();
    }
    status
}
