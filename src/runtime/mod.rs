//! What every algorithm runs under: memory that may run out, time that may end, threads and switches.

#[macro_use]
mod list;
mod budget;
mod collections;
pub(crate) mod memory;
mod pages;
pub(crate) mod parallel;
mod switches;

pub(crate) use budget::{Budget, Interrupted, Resumable, Ticker, is_far_behind, unpaused};
pub(crate) use collections::{Heap, Table, mix};
pub(crate) use list::List;
pub(crate) use pages::prefetch;
pub(crate) use switches::{Switch, Switches};

pub(crate) fn tn(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_owned(), v.parse().ok()?))).collect()
    });
    ALL.iter().find(|own| own.0 == name).map_or(default, |own| own.1)
}
