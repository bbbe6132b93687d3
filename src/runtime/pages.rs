//! Advice to the system about pages of memory and the cache.

/// Makes the allocator hand the pages of freed blocks back, which glibc would keep resident.
#[allow(unsafe_code, reason = "Rust's allocator has no such call")]
pub(super) fn return_free() {
    // SAFETY: it takes the allocator's locks, and touches no block that is in use.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Smaller arrays would hold one huge page at most.
const LEAST_BYTES: usize = 4 << 20;

/// Asks Linux for huge pages under a large array, as NumPy does. Graph algorithms read their arrays
/// at random, so with small pages they mostly wait for the page tables; mapping and freeing those
/// pages is also most of what a stopped solve still has to do.
///
/// Only advice: it changes no contents, and a kernel that cannot follow it ignores it.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
#[allow(unsafe_code, reason = "docs/performance.md has the gain")]
pub(super) fn prefer_huge<T>(buffer: &mut Vec<T>) {
    let bytes = buffer.capacity() * size_of::<T>();
    #[cfg(target_os = "linux")]
    if bytes >= LEAST_BYTES {
        // SAFETY: `sysconf` reads no memory of ours.
        let Ok(page @ 1..) = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }) else { return };
        // Whole pages, so that the allocator's mapping stays in one piece and can still be moved.
        let start = buffer.as_mut_ptr().cast::<u8>();
        let offset = start.addr() % page;
        // SAFETY: each page of the range holds a part of the buffer, and this advice leaves all data as it is.
        unsafe { libc::madvise(start.wrapping_sub(offset).cast(), offset + bytes, libc::MADV_HUGEPAGE) };
    }
}

/// Starts to fetch `items[index]` into the cache, if there is such an item, and does not wait for it.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
#[allow(unsafe_code, reason = "the standard library has no stable hint for this")]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(item) = items.get(index) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it changes no memory.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) }
    }
}
