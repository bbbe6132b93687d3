//! Solvers that settle the question.
