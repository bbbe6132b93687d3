//! Which library this is, and what it last refused.

use libc::c_char;

use super::boundary;

/// The revision of the interface that this header describes. It goes up when something is added.
pub const CP_ABI_VERSION: u32 = 3;

/// Stands for "none" in place of a number: no target, cap or bound, or an option left at its default.
pub const CP_ABSENT: u32 = u32::MAX;

/// The version of the library that is running, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn cp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The CP_ABI_VERSION of the library that is running. It serves every program and plugin that was
/// built with that number or a lower one.
#[unsafe(no_mangle)]
pub extern "C" fn cp_abi_version() -> u32 {
    CP_ABI_VERSION
}

/// A sentence that names the cause of the last failure on the calling thread, or "" if there was
/// none. A call that succeeds leaves it alone. Valid until the next failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn cp_last_error() -> *const c_char {
    boundary::last_error()
}

pub(super) fn unless_none(number: u32) -> Option<u32> {
    (number != CP_ABSENT).then_some(number)
}
