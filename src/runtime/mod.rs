//! What every algorithm runs under: memory that may run out, time that may end, and threads.

#[macro_use]
mod list;
mod budget;
mod collections;
pub(crate) mod memory;
mod pages;
pub(crate) mod parallel;

pub(crate) use budget::{Budget, Interrupted, Resumable, Ticker, unpaused};
pub(crate) use collections::{Heap, Table, mix};
pub(crate) use list::List;
pub(crate) use pages::prefetch;
