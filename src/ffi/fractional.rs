//! The solution of the cycle LP.

use super::aliases::RawBool;
use super::boundary::value;
use super::fractional_view::cp_fractional;
use super::result::cp_result;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;

/// Asks for a solution of the cycle LP (see cp_fractional) with each result; false by default. The LP
/// has none of the cutting planes that the search adds. It takes up to half of the time limit, or four
/// fifths under the quick strategy. Choose that strategy if you want only the LP.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_fractional(solver: SolverHandle<'_>, fractional: RawBool) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_fractional(fractional != 0))
}

/// The solution of the cycle LP. NULL if cp_solver_set_fractional did not ask for it, or if shared
/// vertices leave the problem without a bound.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_fractional(result: Option<&cp_result>) -> Option<&cp_fractional> {
    value(|| cp_result::fractional(result))
}
