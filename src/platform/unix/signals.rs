//! Turns signals into a cancel flag, and a second Ctrl-C into the end of the process.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::low_level::{emulate_default_handler, register};

/// Signals this close together are one: `timeout` sends its own to the process and to its group.
const ECHO_MICROSECONDS: u64 = 25_000;

/// When the first signal came, in microseconds since they were caught.
static FIRST: AtomicU64 = AtomicU64::new(u64::MAX);

/// A flag that SIGTERM, SIGINT and SIGHUP set. A process calls this once.
pub fn catch_stops() -> io::Result<Arc<AtomicBool>> {
    let flag = Arc::<AtomicBool>::default();
    // With SIGXFSZ caught, a file past its size limit is a failed write like any other.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    let began = Instant::now();
    for signal in [SIGTERM, SIGINT].into_iter().chain((!is_under_nohup()).then_some(SIGHUP)) {
        let flag = Arc::clone(&flag);
        let handler = move || {
            flag.store(true, Ordering::Relaxed);
            let now = began.elapsed().as_micros() as u64;
            let first = FIRST.fetch_min(now, Ordering::Relaxed);
            if signal == SIGINT && now.saturating_sub(first) > ECHO_MICROSECONDS {
                let _ = emulate_default_handler(SIGINT);
            }
        };
        // SAFETY: the handler uses atomics, the monotonic clock and `raise`, all safe in a signal handler.
        unsafe { register(signal, handler) }?;
    }
    Ok(flag)
}

fn is_under_nohup() -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut old: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGHUP, std::ptr::null(), &raw mut old) == 0 && old.sa_sigaction == libc::SIG_IGN
    }
}
