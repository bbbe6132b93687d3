//! Scoped threads. None outlives the call, so the host never finds a pool left behind.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::budget::{Budget, Interrupted};
use super::memory;

/// What the host sees our threads called.
pub(crate) const WORKER_NAME: &str = "cyclepack";

/// Locks `mutex`. Poison is ignored: running out of memory unwinds, and guarded data is replaced
/// whole or not at all.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `work(i, budget)` for each `i` below `count`, in order of starting, on up to `threads`
/// threads, the caller's among them. The first error or unwinding ends the others' budget and is
/// passed on. A thread that cannot start leaves its share to the rest, so no call may wait for
/// another.
pub(crate) fn for_each<E: Send>(
    threads: usize,
    count: usize,
    budget: &Budget<'_>,
    work: impl Fn(usize, &Budget<'_>) -> Result<(), E> + Sync,
) -> Result<(), E> {
    if threads.min(count) <= 1 {
        return (0..count).try_for_each(|index| work(index, budget));
    }
    let (next, failed, failure) = (AtomicUsize::new(0), AtomicBool::new(false), Mutex::new(None));
    let budget = budget.until(&failed, Interrupted::Stopped);
    let worker = || {
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
        let mut indices = std::iter::from_fn(claim).take_while(|_| !failed.load(Ordering::Relaxed));
        let ending = catch_unwind(AssertUnwindSafe(|| indices.try_for_each(|index| work(index, &budget))));
        if !matches!(ending, Ok(Ok(()))) {
            lock(&failure).get_or_insert(ending);
            failed.store(true, Ordering::Relaxed);
        }
    };
    let meter = memory::current_meter();
    thread::scope(|scope| {
        for _ in 1..threads.min(count) {
            // An explicit size keeps the standard library from reading the environment.
            let builder = thread::Builder::new().name(WORKER_NAME.into()).stack_size(2 << 20);
            if builder.spawn_scoped(scope, || memory::metered(meter.clone(), worker)).is_err() {
                break;
            }
        }
        worker();
    });
    let failure = lock(&failure).take();
    failure.map_or(Ok(()), |ending| ending.unwrap_or_else(|payload| resume_unwind(payload)))
}
