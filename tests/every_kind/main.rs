//! Stages on the kernel, scores, the LP, single steps and divisions, on every kind of problem and against a brute force.

mod division;
mod fractional;
mod kernel_stages;
mod scores;
mod steps;
#[path = "../support/values.rs"]
mod values;
