//! Tests that only some systems can run. As in `src/`, no other folder asks which system it is built for.

#[path = "../support/command.rs"]
mod command;
#[path = "../support/mod.rs"]
mod support;

#[cfg(target_os = "linux")]
mod linux;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;
