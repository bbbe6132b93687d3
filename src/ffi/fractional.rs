//! The solution of the cycle LP.

use super::aliases::RawBool;
use super::boundary::value;
use super::fractional_view::cp_fractional;
use super::result::cp_result;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;

/// Asks for the solution of the cycle LP, without cuts, with each result. That takes up to half of the
/// time limit, or most of it under the quick strategy, which is the one to choose for the LP alone.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_fractional(solver: SolverHandle<'_>, fractional: RawBool) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_fractional(fractional != 0))
}

/// That solution. NULL if it was not asked for, or if shared vertices leave the problem without a bound.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_fractional(result: Option<&cp_result>) -> Option<&cp_fractional> {
    value(|| cp_result::fractional(result))
}
