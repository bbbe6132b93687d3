//! What every algorithm runs under: memory that may run out, time that may end, threads and switches.

#[macro_use]
mod list;
mod budget;
mod collections;
pub(crate) mod memory;
pub(crate) mod parallel;
mod switches;

pub(crate) use budget::{Budget, Interrupted, Resumable, Ticker, is_far_behind, unpaused};
pub(crate) use collections::{Heap, Table, mix};
pub(crate) use list::List;
pub(crate) use switches::{Switch, Switches};
