//! What every call from C goes through: errors become a status and a message, nothing unwinds
//! into C, and pointers are checked as far as they can be.

use std::cell::RefCell;
use std::ffi::CString;
use std::mem::MaybeUninit;
use std::ops::Deref;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{TryLockError, TryLockResult};
use std::time::Duration;
use std::{ptr, slice};

use libc::c_char;

use super::aliases::Text;
use super::host;
use super::status::cp_status;
use crate::error::{Error, Result};
use crate::platform;
use crate::runtime::memory;

/// A larger size field is garbage, not a newer version.
const MAX_STRUCT_BYTES: usize = 1024;

/// Why a call from C failed.
pub(super) enum CallFailure {
    Error(Error),
    /// The named handle is in use. Rust's borrow checker leaves no room for this.
    Busy(&'static str),
}

impl From<Error> for CallFailure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub(super) type Fallible<T = ()> = Result<T, CallFailure>;

thread_local! {
    static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// Runs the body of a function that returns a status.
#[inline]
pub(super) fn status(body: impl FnOnce() -> Fallible) -> cp_status {
    match contain(body).unwrap_or_else(|error| Err(error.into())) {
        Ok(()) => cp_status::CP_OK,
        Err(failure) => publish(failure),
    }
}

/// Runs the body of a function that returns a value, which is 0 or NULL on failure.
#[inline]
pub(super) fn value<T: Default>(body: impl FnOnce() -> Fallible<T>) -> T {
    let mut output = T::default();
    status(|| body().map(|value| output = value));
    output
}

/// Runs `body`, and turns its running out of memory, or a panic, into an error.
#[inline]
pub(super) fn contain<T>(body: impl FnOnce() -> T) -> Result<T> {
    let ending = host::inside_call(|| panic::catch_unwind(AssertUnwindSafe(|| memory::guard(body))));
    Ok(ending.map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Error::Internal(text.unwrap_or("a panic").to_owned())
    })??)
}

/// Makes `failure` this thread's last error.
#[cold]
fn publish(failure: CallFailure) -> cp_status {
    let (status, message) = match failure {
        CallFailure::Error(error) => (cp_status::of(&error), error.to_string()),
        CallFailure::Busy(what) => {
            (cp_status::CP_ERROR_BUSY, format!("the {what} is in use by a call that has not ended"))
        }
    };
    // This fails only while the thread is exiting.
    let _ = LAST_ERROR.try_with(|last| last.replace(Some(c_string(&message))));
    status
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|text| text.as_ptr())).ok().flatten().unwrap_or(c"".as_ptr())
}

/// `text` for C, with any NUL spelled out.
pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// The guard of a lock that was free. A failed call changes nothing, so poison means nothing.
#[inline]
pub(super) fn unless_busy<Guard>(attempt: TryLockResult<Guard>, what: &'static str) -> Fallible<Guard> {
    attempt.or_else(|error| match error {
        TryLockError::Poisoned(poisoned) => Ok(poisoned.into_inner()),
        TryLockError::WouldBlock => Err(CallFailure::Busy(what)),
    })
}

/// Frees `handle`, unless `probe` finds it in use.
pub(super) fn free_if_idle<Handle: Deref>(
    handle: Option<Handle>,
    probe: impl FnOnce(&Handle::Target) -> Fallible,
) -> cp_status {
    let status = status(|| handle.as_deref().map_or(Ok(()), probe));
    if status != cp_status::CP_OK {
        std::mem::forget(handle);
    }
    status
}

#[inline]
pub(super) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::InvalidArgument(format!("{name} is NULL")))
}

/// Fills an output argument with what `make` returns, or leaves it alone.
#[inline]
pub(super) fn fill<T>(output: Option<&mut MaybeUninit<T>>, name: &str, make: impl FnOnce() -> Fallible<T>) -> Fallible {
    required(output, name)?.write(make()?);
    Ok(())
}

pub(super) fn optional_text<'a>(text: Text<'a>, name: &str) -> Result<Option<&'a str>> {
    let decoded = text.map(|text| str::from_utf8(text.to_bytes())).transpose();
    decoded.map_err(|_| Error::InvalidArgument(format!("{name} is not UTF-8")))
}

pub(super) fn text<'a>(text: Text<'a>, name: &str) -> Result<&'a str> {
    required(optional_text(text, name)?, name)
}

/// A message from a callback, which is better garbled than lost.
pub(super) fn message(text: Text<'_>) -> String {
    text.map_or("it gave no reason".into(), |text| String::from_utf8_lossy(text.to_bytes()).into_owned())
}

pub(super) fn path<'a>(path: Text<'a>) -> Result<&'a Path> {
    let path = platform::path_of(required(path, "path")?.to_bytes());
    path.ok_or_else(|| Error::InvalidArgument("path is not UTF-8, which it must be on this system".into()))
}

/// A limit too long to represent is none.
pub(super) fn time_limit(seconds: f64) -> Result<Option<Duration>> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(Error::InvalidArgument(format!("the time limit must be 0 or more seconds, not {seconds}")));
    }
    Ok(Duration::try_from_secs_f64(seconds.abs()).ok())
}

pub(super) fn out_of_range(what: &str, index: u32, count: usize) -> Error {
    Error::InvalidArgument(format!("{what} {index} is out of range: there are {count}, with indices from 0"))
}

pub(super) fn item<'a, T>(items: &'a [T], index: u32, what: &str) -> Result<&'a T> {
    items.get(index as usize).ok_or_else(|| out_of_range(what, index, items.len()))
}

/// # Safety
/// `first` is NULL, or points to `len` values that nothing changes during `'a`.
pub(super) unsafe fn array<'a, T>(first: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    required((!first.is_null()).then_some(()), name)?;
    if !first.is_aligned() || len > isize::MAX as usize / size_of::<T>() {
        return Err(Error::InvalidArgument(format!("{name} is misaligned, or cannot have {len} items")));
    }
    // SAFETY: the caller's promise, and the checks above.
    Ok(unsafe { slice::from_raw_parts(first, len) })
}

/// Copies a struct that C filled in, whose first field is its size. Fields that an older caller
/// lacks read as zero. Also says whether all fields that a newer one adds are zero.
///
/// # Safety
/// `source` is NULL, or points to as many bytes as it says. `T` starts with a `u32`, and is valid
/// for all bit patterns.
pub(super) unsafe fn read_sized<T>(source: *const T, least: usize, name: &str) -> Result<(T, bool)> {
    // SAFETY: every version of the struct has the size field.
    let size = unsafe { array(source.cast::<u32>(), 1, name) }?[0] as usize;
    if !(least..=MAX_STRUCT_BYTES).contains(&size) || !size.is_multiple_of(size_of::<usize>()) {
        return Err(Error::InvalidArgument(format!(
            "{name}->size is {size}, which cannot be right: set it with sizeof"
        )));
    }
    // SAFETY: the caller's promise.
    let bytes = unsafe { array(source.cast::<u8>(), size, name) }?;
    let (known, unknown) = bytes.split_at(bytes.len().min(size_of::<T>()));
    let mut copy = MaybeUninit::<T>::zeroed();
    // SAFETY: `known` is no longer than a `T`, for which any bits are valid.
    unsafe {
        ptr::copy_nonoverlapping(known.as_ptr(), copy.as_mut_ptr().cast(), known.len());
        Ok((copy.assume_init(), unknown.iter().all(|&byte| byte == 0)))
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    fn ending(body: impl FnOnce() -> Fallible) -> (cp_status, String) {
        let status = status(body);
        // SAFETY: the message lives until the next failure on this thread.
        (status, unsafe { CStr::from_ptr(last_error()) }.to_string_lossy().into_owned())
    }

    #[test]
    fn unwinding_becomes_a_status() {
        assert_eq!(ending(|| panic!("a {}", "bug")), (cp_status::CP_ERROR_INTERNAL, "internal error: a bug".into()));
        assert_eq!(ending(|| memory::exhausted()), (cp_status::CP_ERROR_OUT_OF_MEMORY, "out of memory".into()));
    }

    #[test]
    fn a_nul_does_not_cut_a_message_short() {
        assert_eq!(ending(|| Err(Error::Parse("a\0b".into()).into())).1, "a\\0b");
    }
}
