//! Keeps Rust's runtime from showing in a host that is not written in Rust.

use std::cell::Cell;
use std::sync::Once;
use std::{panic, thread};

use crate::platform;
use crate::runtime::parallel::WORKER_NAME;

thread_local! {
    /// Whether this thread is in a call from C; `None` before its first.
    static INSIDE: Cell<Option<bool>> = const { Cell::new(None) };
}

/// Runs a call from C, which does not unwind.
#[inline]
pub(super) fn inside_call<T>(call: impl FnOnce() -> T) -> T {
    let outer = INSIDE.replace(Some(true));
    if outer.is_none() {
        silence_panics();
        platform::hold_main_thread();
    }
    let value = call();
    INSIDE.set(outer.or(Some(false)));
    value
}

/// Keeps a panic under a call from C off standard error. A Rust host that shares our standard
/// library still hears of its own.
#[cold]
fn silence_panics() {
    static INSTALL: Once = Once::new();
    if !thread::panicking() {
        INSTALL.call_once(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if INSIDE.get() != Some(true) && thread::current().name() != Some(WORKER_NAME) {
                    previous(info);
                }
            }));
        });
    }
}
