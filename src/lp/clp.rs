//! The engine that calls COIN-OR Clp, which keeps sparse factors of the basis.
#![allow(unsafe_code, reason = "calls the C++ shim")]

use std::ffi::{c_int, c_void};
use std::ptr::NonNull;
use std::task::Poll;

use clp_src as _;

use super::engine::{Change, Engine, Point, Probe, Unsolved};
use super::footprint::Footprint;
use super::program::{Program, SparseLines};
use crate::runtime::memory::OutOfMemory;
use crate::runtime::{Interrupted, List, Resumable, Switch, Ticker, memory};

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
    fn cyclepack_lp_add_floor(model: *mut Model, least: f64, penalty: f64) -> c_int;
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
        earnings: *const f64,
    ) -> c_int;
    fn cyclepack_lp_delete(model: *mut Model, rows: bool, count: c_int, which: *const c_int) -> c_int;
    fn cyclepack_lp_set_bounds(model: *mut Model, column: c_int, lower: f64, upper: f64) -> c_int;
    fn cyclepack_lp_set_basis(model: *mut Model, basic_columns: *const bool, basic_rows: *const bool) -> c_int;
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
        multipliers: *mut f64,
        basic_columns: *mut bool,
        basic_rows: *mut bool,
    ) -> c_int;
}

/// Which simplex method to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pivoting {
    /// After columns were added.
    Primal,
    /// After rows were added or columns fixed.
    Dual,
}

/// Rows or columns as Clp takes them.
struct Packed {
    starts: List<c_int>,
    indices: List<c_int>,
    values: List<f64>,
}

impl Packed {
    fn of<'a>(lines: impl Iterator<Item = &'a [u32]>) -> Self {
        let mut packed = Self { starts: list![0], indices: List::new(), values: List::new() };
        for line in lines {
            for run in line.chunk_by(|a, b| a == b) {
                packed.indices.push(run[0] as c_int);
                packed.values.push(run.len() as f64);
            }
            packed.starts.push(packed.indices.len() as c_int);
        }
        packed
    }

    fn len(&self) -> c_int {
        self.starts.len() as c_int - 1
    }
}

pub(super) struct Clp {
    model: NonNull<Model>,
    footprint: Footprint,
    pivoting: Pivoting,
    /// How often the solve in progress has paused.
    pauses: usize,
    pivot_work: usize,
}

// SAFETY: a Clp model owns all of its state, and `&mut self` guards every call.
unsafe impl Send for Clp {}
// SAFETY: no method that takes `&self` touches the model.
unsafe impl Sync for Clp {}

impl Clp {
    pub(super) fn new(program: &Program, point: &Point) -> Self {
        // SAFETY: no arguments.
        let model = NonNull::new(unsafe { cyclepack_lp_new() }).unwrap_or_else(|| memory::exhausted());
        let is_warm = point.basic_columns.contains(&true);
        let pivoting = if is_warm { Pivoting::Dual } else { Pivoting::Primal };
        let mut clp = Self { model, footprint: Footprint::default(), pivoting, pauses: 0, pivot_work: 0 };
        clp.fit(program);
        for floor in program.floors() {
            // SAFETY: the model has no other rows or columns yet.
            checked(unsafe { cyclepack_lp_add_floor(model.as_ptr(), floor.least, floor.penalty) });
        }
        clp.add_rows(&Packed::of(program.capacities().iter().map(|_| &[][..])), program.capacities());
        clp.add_columns(program.columns(), program);
        (0..program.fixed().len())
            .filter(|&column| program.fixed()[column].is_some())
            .for_each(|c| clp.fix(c, program));
        assert_fits(point, program);
        // SAFETY: there is one flag for each column and row.
        checked(unsafe {
            cyclepack_lp_set_basis(model.as_ptr(), point.basic_columns.as_ptr(), point.basic_rows.as_ptr())
        });
        clp
    }

    fn fit(&mut self, program: &Program) {
        self.footprint.fit_matrix(program.capacities().len(), program.columns().len(), program.columns().entries());
    }

    fn add_rows(&mut self, rows: &Packed, capacities: &[f64]) {
        assert_eq!(rows.len() as usize, capacities.len());
        let (model, Packed { starts, indices, values }) = (self.model.as_ptr(), rows);
        // SAFETY: the arrays describe that many rows, and the program has checked their columns.
        checked(unsafe {
            cyclepack_lp_add_rows(
                model,
                rows.len(),
                capacities.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        });
    }

    /// They are the last of `program`.
    fn add_columns(&mut self, columns: &SparseLines, program: &Program) {
        let earnings: List<f64> =
            program.earnings(program.columns().len() - columns.len()).flatten().copied().collect();
        let (model, columns) = (self.model.as_ptr(), Packed::of(columns.iter()));
        let Packed { starts, indices, values } = &columns;
        // SAFETY: the arrays describe that many columns, and the program has checked their rows.
        checked(unsafe {
            cyclepack_lp_add_columns(
                model,
                columns.len(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
                earnings.as_ptr(),
            )
        });
    }

    fn delete(&mut self, rows: bool, keep: &[bool]) {
        let which: List<c_int> = (0..).zip(keep).filter(|&(_, &kept)| !kept).map(|(index, _)| index).collect();
        // SAFETY: the program has checked that there was one flag for each row or column.
        checked(unsafe { cyclepack_lp_delete(self.model.as_ptr(), rows, which.len() as c_int, which.as_ptr()) });
    }

    fn fix(&mut self, column: usize, program: &Program) {
        let (lower, upper) = program.fixed()[column].map_or((0.0, 2.0), |taken| (f64::from(taken), f64::from(taken)));
        // SAFETY: the column exists.
        checked(unsafe { cyclepack_lp_set_bounds(self.model.as_ptr(), column as c_int, lower, upper) });
    }

    /// Counts the work of a call of Clp before its first pivot, and makes a watch that neither pauses
    /// nor counts down. It has the footprint until [`end_watch`](Self::end_watch).
    fn watch<'a, 'b>(
        &mut self,
        program: &Program,
        pivoting: Pivoting,
        ticker: &'a mut Ticker<'b>,
    ) -> Result<Watch<'a, 'b>, Interrupted> {
        let (rows, entries, pivot_work) = (program.capacities().len(), program.columns().entries(), self.pivot_work);
        ticker.tick(20_000 + 8 * (entries + rows))?;
        let (footprint, pivots_owed, pivots_left) = (Ok(std::mem::take(&mut self.footprint)), usize::MAX, usize::MAX);
        Ok(Watch { ticker, pivoting, rows, entries, pivot_work, footprint, pivots_owed, pivots_left })
    }

    fn end_watch(&mut self, watch: Watch<'_, '_>) {
        self.footprint = watch.footprint.unwrap_or_else(|_| memory::exhausted());
    }
}

fn assert_fits(point: &Point, program: &Program) {
    assert_eq!([point.values.len(), point.basic_columns.len()], [program.columns().len(); 2]);
    assert_eq!([point.prices.len(), point.basic_rows.len()], [program.capacities().len(); 2]);
    assert_eq!(point.multipliers.len(), program.floors().len());
}

impl Engine for Clp {
    fn follow(&mut self, change: Change<'_>, program: &Program) {
        self.fit(program);
        match change {
            Change::AddedRows(rows) => {
                let capacities = &program.capacities()[program.capacities().len() - rows.len()..];
                self.add_rows(&Packed::of(rows.iter()), capacities);
            }
            Change::AddedColumns(columns) => self.add_columns(columns, program),
            Change::KeptRows(keep) => self.delete(true, keep),
            Change::KeptColumns(keep) => self.delete(false, keep),
            Change::Fixed(column) => self.fix(column, program),
        }
        if matches!(change, Change::AddedRows(_) | Change::Fixed(_)) {
            self.pivoting = Pivoting::Dual;
        }
    }

    fn solve(
        &mut self,
        program: &Program,
        point: &mut Point,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Result<(), Unsolved>> {
        // Each call starts with a new factorization, so one that keeps pausing gets longer calls.
        let pivots_owed = ticker.switches().number(Switch::ClpPivots) * (1 + self.pauses);
        let mut watch = Watch { pivots_owed, ..self.watch(program, self.pivoting, ticker)? };
        assert_fits(point, program);
        // SAFETY: the arrays have one entry for each column, row or floor.
        let status = checked(unsafe {
            cyclepack_lp_solve(
                self.model.as_ptr(),
                self.pivoting == Pivoting::Dual,
                after_pivot,
                (&raw mut watch).cast(),
                point.values.as_mut_ptr(),
                point.prices.as_mut_ptr(),
                point.multipliers.as_mut_ptr(),
                point.basic_columns.as_mut_ptr(),
                point.basic_rows.as_mut_ptr(),
            )
        });
        self.pivot_work = watch.pivot_work;
        self.end_watch(watch);
        ticker.tick(0)?;
        if status == STOPPED {
            self.pauses += 1;
            return Poll::Pending;
        }
        (self.pauses, self.pivoting) = (0, Pivoting::Primal);
        Poll::Ready(Ok(if status == OK { Ok(()) } else { Err(Unsolved) }))
    }

    fn probe(&mut self, program: &Program, probe: Probe<'_>, ticker: &mut Ticker<'_>) -> Result<f64, Interrupted> {
        let Probe { columns, pivots, objective, enough } = probe;
        assert!(columns.iter().all(|&column| (column as usize) < program.columns().len()));
        let mut watch = Watch { pivots_left: pivots, ..self.watch(program, Pivoting::Dual, ticker)? };
        let (mut value, cutoff) = (objective, objective - enough);
        // SAFETY: the columns exist, and an index that fits is the same as a `c_int`.
        checked(unsafe {
            let (model, count, context) = (self.model.as_ptr(), columns.len() as c_int, (&raw mut watch).cast());
            cyclepack_lp_probe(model, count, columns.as_ptr().cast(), cutoff, after_pivot, context, &raw mut value)
        });
        self.end_watch(watch);
        ticker.tick(0).map(|()| objective - value)
    }

    /// It grows as the factors of the basis fill in.
    fn pivot_work(&self) -> usize {
        self.pivot_work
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
    // SAFETY: `context` is the `Watch` of `Clp::solve`, which outlives the call of Clp.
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

impl Drop for Clp {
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
