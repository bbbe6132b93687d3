//! An allocator that runs out on request. It refuses only large blocks: what grows with the input
//! must be fallible, and small blocks of a fixed size need not be.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};

static LARGE: AtomicUsize = AtomicUsize::new(usize::MAX);
static SEEN: AtomicUsize = AtomicUsize::new(0);
static GRANTED: AtomicUsize = AtomicUsize::new(0);
static LASTING: AtomicBool = AtomicBool::new(false);

/// Memory runs out after `granted` blocks of `large` bytes or more, once or for good.
#[derive(Clone, Copy, Debug)]
pub struct Shortage {
    pub large: usize,
    pub granted: usize,
    pub lasting: bool,
}

impl Shortage {
    /// Runs `call`, and says whether it was refused a block.
    pub fn during<T>(self, call: impl FnOnce() -> T) -> (T, bool) {
        SEEN.store(0, SeqCst);
        GRANTED.store(self.granted, SeqCst);
        LASTING.store(self.lasting, SeqCst);
        LARGE.store(self.large, SeqCst);
        let value = call();
        LARGE.store(usize::MAX, SeqCst);
        (value, SEEN.load(SeqCst) > self.granted)
    }
}

/// A shortage hits every thread, so the tests of this program take turns.
pub fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn refuses(bytes: usize) -> bool {
    bytes >= LARGE.load(SeqCst) && {
        let (seen, granted) = (SEEN.fetch_add(1, SeqCst), GRANTED.load(SeqCst));
        seen == granted || (seen > granted && LASTING.load(SeqCst))
    }
}

struct Failing;

// SAFETY: every block comes from `System` and goes back to it, and null is a valid refusal.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if refuses(layout.size()) { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let refused = size > layout.size() && refuses(size);
        if refused { std::ptr::null_mut() } else { unsafe { System.realloc(block, layout, size) } }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Failing = Failing;
