//! Turns the events of the console into a cancel flag, and a second Ctrl-C into the end of the process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::{io, thread};

use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::core::BOOL;

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// A flag that Ctrl-C, Ctrl-Break and the closing of the console set. A process calls this once.
pub fn catch_stops() -> io::Result<Arc<AtomicBool>> {
    let flag = FLAG.get_or_init(Arc::default).clone();
    // SAFETY: the handler has the right type, and lives as long as the process.
    match unsafe { SetConsoleCtrlHandler(Some(handle), true.into()) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(flag),
    }
}

/// Runs on a thread of its own. If it returns false, Windows ends the process.
extern "system" fn handle(event: u32) -> BOOL {
    let is_first = FLAG.get().is_some_and(|flag| !flag.swap(true, Ordering::Relaxed));
    if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        return is_first.into();
    }
    // After any other event the process ends when this returns, or some seconds later. The answer may use that time.
    loop {
        thread::park();
    }
}
