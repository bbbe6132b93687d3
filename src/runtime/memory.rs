//! Fallible allocation and the memory limit.
//!
//! The crate's containers charge their capacity to the current thread's [`Meter`]. When the meter
//! or the system refuses, they unwind to the nearest [`guard`] without running the panic hook. So
//! an algorithm needs no error path for memory: it only keeps its best answer outside the guard.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicIsize, Ordering};
use std::sync::{Arc, Mutex};

use crate::error::Error;
use crate::platform;

/// The memory limit was reached, or the system refused an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfMemory;

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Error::OutOfMemory
    }
}

/// By how much the allocator may keep freed memory resident past the limit.
const SLACK_BYTES: isize = 8 << 20;

/// Smaller blocks are reused too well to matter for that.
const LARGE_BLOCK_BYTES: isize = 16 << 10;

/// The memory limit of one solve, shared by its threads.
#[derive(Debug)]
pub(crate) struct Meter {
    /// The bytes that may still be allocated.
    left: AtomicIsize,
    /// The bytes that may be allocated even if none of those freed meanwhile is reused.
    until_trim: AtomicIsize,
}

impl Meter {
    pub(crate) fn new(limit: usize) -> Arc<Self> {
        let limit = limit.min(isize::MAX as usize / 2) as isize;
        Arc::new(Self { left: AtomicIsize::new(limit), until_trim: AtomicIsize::new(limit + SLACK_BYTES) })
    }

    /// Whether there is room for `bytes`, which are then charged.
    fn spend(&self, bytes: isize) -> bool {
        let spend = |left: isize| (left >= bytes).then(|| left - bytes);
        let Ok(left) = self.left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend) else { return false };
        if bytes >= LARGE_BLOCK_BYTES && self.until_trim.fetch_sub(bytes, Ordering::Relaxed) < bytes {
            self.until_trim.store(left - bytes + SLACK_BYTES, Ordering::Relaxed);
            platform::return_free_pages();
        }
        true
    }
}

thread_local! {
    /// Empty outside [`metered`], so it needs no destructor, and works in the host's exit handlers.
    static METER: ManuallyDrop<RefCell<Option<Arc<Meter>>>> = const { ManuallyDrop::new(RefCell::new(None)) };
    /// The bytes that this thread has acquired, less those that it has released.
    static BALANCE: Cell<usize> = const { Cell::new(0) };
}

/// Unwinding allocates a little itself, so this much is held back and released just before.
const RESERVE_BYTES: usize = 96 << 10;
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

fn with_meter<T>(action: impl FnOnce(&Meter) -> T) -> Option<T> {
    METER.with(|meter| meter.borrow().as_deref().map(action))
}

/// The meter of this thread, to hand to a worker.
pub(crate) fn current_meter() -> Option<Arc<Meter>> {
    METER.with(|meter| meter.borrow().clone())
}

/// Runs `work` under `meter`; `None` lifts the limit.
pub(crate) fn metered<T>(meter: Option<Arc<Meter>>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Arc<Meter>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            METER.with(|current| current.replace(self.0.take()));
        }
    }
    let _restore = Restore(METER.with(|current| current.replace(meter)));
    work()
}

/// The bytes left under the memory limit, if there is one.
pub(crate) fn remaining() -> Option<usize> {
    with_meter(|meter| meter.left.load(Ordering::Relaxed).max(0) as usize)
}

/// Runs `work`, and changes `held` by the bytes that it acquires and releases on this thread.
pub(crate) fn counted<T>(held: &mut usize, work: impl FnOnce() -> T) -> T {
    let before = BALANCE.get();
    let result = work();
    *held = held.saturating_add_signed(BALANCE.get().wrapping_sub(before).cast_signed());
    result
}

/// Runs `work`, and catches its running out of memory. Panics pass through.
pub(crate) fn guard<T>(work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
        Ok(exhausted) => *exhausted,
        Err(panic) => resume_unwind(panic),
    })
}

/// Unwinds to the nearest [`guard`].
#[cold]
pub(crate) fn exhausted() -> ! {
    if let Ok(mut reserve) = RESERVE.try_lock() {
        *reserve = Vec::new();
    }
    resume_unwind(Box::new(OutOfMemory))
}

/// Charges `bytes`, then runs `allocate`. Unwinds, with nothing charged, if either is refused.
pub(crate) fn acquire(bytes: usize, allocate: impl FnOnce() -> bool) {
    let Ok(charge) = isize::try_from(bytes) else { exhausted() };
    if with_meter(|meter| meter.spend(charge)) == Some(false) {
        exhausted();
    }
    BALANCE.set(BALANCE.get().wrapping_add(bytes));
    if !allocate() {
        release(bytes);
        exhausted();
    }
    if bytes >= 1 << 20
        && let Ok(mut reserve) = RESERVE.try_lock()
    {
        // Without the reserve, only a failure in the last few bytes of memory goes unreported.
        let _ = reserve.try_reserve_exact(RESERVE_BYTES);
    }
}

/// Returns `bytes` to the meter.
pub(crate) fn release(bytes: usize) {
    if bytes > 0 {
        BALANCE.set(BALANCE.get().wrapping_sub(bytes));
        with_meter(|meter| meter.left.fetch_add(bytes as isize, Ordering::Relaxed));
    }
}

/// Bytes charged to the meter for as long as this lives, for memory that others allocate.
#[derive(Debug, Default)]
pub(crate) struct Charge(usize);

impl Charge {
    pub(crate) fn bytes(&self) -> usize {
        self.0
    }

    /// Raises the charge to `bytes` and runs `allocate`, as [`acquire`] does.
    pub(crate) fn raise(&mut self, bytes: usize, allocate: impl FnOnce() -> bool) {
        acquire(bytes.saturating_sub(self.0), allocate);
        self.0 = self.0.max(bytes);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        release(self.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_unwinds_and_dropping_refunds() {
        metered(Some(Meter::new(1000)), || {
            let held = list![0u8; 600];
            assert_eq!(remaining(), Some(400));
            assert_eq!(guard(|| list![0u8; 600].len()), Err(OutOfMemory));
            drop(held);
            assert_eq!(guard(|| list![0u8; 600].len()), Ok(600));
            assert_eq!(remaining(), Some(1000));
        });
        assert_eq!(remaining(), None);
    }

    #[test]
    fn a_refusal_by_the_system_unwinds() {
        assert_eq!(guard(|| list![0u8; 1 << 60]).err(), Some(OutOfMemory));
    }
}
