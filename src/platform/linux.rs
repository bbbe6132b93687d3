//! What only Linux offers or needs: advice about memory, and files without a name.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{io, thread};

use rustix::fs::{AtFlags, CWD, FallocateFlags, fallocate, linkat};
use rustix::io::Errno;

/// Whether two names that differ only in case may be one file.
#[cfg(feature = "cli")]
pub const IGNORES_CASE: bool = false;

/// Smaller arrays would hold one huge page at most.
const LEAST_HUGE_BYTES: usize = 4 << 20;

/// Makes the allocator hand the pages of freed blocks back, which glibc would keep resident.
pub(crate) fn return_free_pages() {
    // SAFETY: it takes the allocator's locks, and touches no block that is in use.
    #[cfg(target_env = "gnu")]
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Asks for huge pages under a large array, as NumPy does. Graph algorithms read their arrays
/// at random, so with small pages they mostly wait for the page tables; mapping and freeing those
/// pages is also most of what a stopped solve still has to do.
///
/// Only advice: it changes no contents, and a kernel that cannot follow it ignores it.
pub(crate) fn prefer_huge_pages<T>(buffer: &mut Vec<T>) {
    let bytes = buffer.capacity() * size_of::<T>();
    if bytes >= LEAST_HUGE_BYTES {
        // SAFETY: `sysconf` reads no memory of ours.
        let Ok(page @ 1..) = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }) else { return };
        // Whole pages, so that the allocator's mapping stays in one piece and can still be moved.
        let start = buffer.as_mut_ptr().cast::<u8>();
        let offset = start.addr() % page;
        // SAFETY: each page of the range holds a part of the buffer, and this advice leaves all data as it is.
        unsafe { libc::madvise(start.wrapping_sub(offset).cast(), offset + bytes, libc::MADV_HUGEPAGE) };
    }
}

/// The standard library never frees its handle of the main thread, and keeps only a pointer into
/// the middle of it, which the host's leak checker would report.
#[cold]
pub(crate) fn hold_main_thread() {
    static MAIN: OnceLock<thread::Thread> = OnceLock::new();
    // SAFETY: neither call takes an argument or can fail.
    if unsafe { libc::syscall(libc::SYS_gettid) == libc::c_long::from(libc::getpid()) } {
        std::hint::black_box(MAIN.get_or_init(thread::current));
    }
}

/// A new file on the disk of `folder` that vanishes unless it is [given a name](give_name), if the file system has such.
pub(crate) fn unnamed_file(folder: &Path) -> Option<File> {
    let file = File::options().read(true).write(true).custom_flags(libc::O_TMPFILE).open(folder).ok()?;
    link_to(&file).exists().then_some(file)
}

pub(crate) fn give_name(file: &File, name: &Path) -> io::Result<()> {
    Ok(linkat(CWD, link_to(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

fn link_to(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// Fails, with `file` as it was, if the disk has no room for it to grow to `length`.
pub(crate) fn reserve(file: &File, length: u64) -> io::Result<()> {
    match fallocate(file, FallocateFlags::KEEP_SIZE, 0, length) {
        Err(full @ (Errno::NOSPC | Errno::DQUOT)) => Err(full.into()),
        _ => Ok(()),
    }
}
