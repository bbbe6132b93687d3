//! The only code that knows the LP solver.
