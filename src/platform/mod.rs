//! All that differs between systems and between processors. No other folder asks which one it is built for.
//!
//! `unix/` and `windows/` offer the same items under the same names, and so do `linux.rs` and `not_linux.rs`.
#![allow(unsafe_code, reason = "calls the system where the standard library has no such call")]

mod processor;

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod not_linux;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(target_os = "linux")]
use self::linux as extras;
#[cfg(not(target_os = "linux"))]
use self::not_linux as extras;
#[cfg(unix)]
use self::unix as system;
#[cfg(windows)]
use self::windows as system;

#[cfg(feature = "cli")]
pub use self::extras::IGNORES_CASE;
pub(crate) use self::extras::{
    give_name, hold_main_thread, prefer_huge_pages, reserve, return_free_pages, unnamed_file,
};
pub(crate) use self::processor::{prefetch, widely};
pub use self::system::files::{file_id, is_special};
pub(crate) use self::system::files::{hidden_file, link_target, path_of, sync, take_after};
pub(crate) use self::system::plugins::open_library;
#[cfg(feature = "cli")]
pub use self::system::signals::catch_stops;
pub(crate) use self::system::streams::{Sink, Source, is_open_elsewhere, shared_stream};
