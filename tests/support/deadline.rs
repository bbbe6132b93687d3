//! Keeps a test that waits, for a process, a pipe or another thread, from waiting for ever.

use std::io::{Write, stderr};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{process, thread};

/// Far more than any test takes, even under an emulator.
const PATIENCE: Duration = Duration::from_secs(300);

/// Fails the whole program unless it is dropped in time, since a thread that is blocked cannot be made to panic.
pub struct Deadline {
    _alive: Sender<()>,
}

impl Deadline {
    pub fn start() -> Self {
        let (_alive, dropped) = mpsc::channel();
        let test = thread::current();
        thread::spawn(move || {
            if dropped.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                // The harness would hold back what `eprintln!` writes.
                let _ = writeln!(stderr(), "{} is still waiting after {PATIENCE:?}", test.name().unwrap_or("a test"));
                process::exit(101);
            }
        });
        Self { _alive }
    }
}
