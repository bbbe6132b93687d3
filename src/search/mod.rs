//! The built-in search: methods that can pause, and one loop that shares the work among them.
//!
//! The algorithms live in `heuristic/`, `bound/` and `exact/`. A file in [`methods`] wraps one of
//! them: it says what the algorithm needs and expects, and passes on what it learns.

mod account;
mod jobs;
mod knowledge;
mod method;
mod methods;
mod portfolio;
mod queue;
mod team;
#[cfg(test)]
mod tests;

pub(crate) use jobs::run_job;
pub(crate) use method::{Job, Subject};
pub(crate) use portfolio::Portfolio;
