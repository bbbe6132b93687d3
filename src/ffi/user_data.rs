//! The pointer that C gives with a callback, and its life.

use std::sync::Arc;

use libc::c_void;
use libloading::Library;

/// Frees the user data of a stage. It must not use the solver.
pub type cp_destructor = Option<unsafe extern "C" fn(data: *mut c_void)>;

/// The pointer that C gave with a callback, and whatever must outlive it.
pub(super) struct UserData {
    pointer: *mut c_void,
    destroy: cp_destructor,
    /// The code of the callback and of the destructor. Fields drop after `drop` has run.
    _library: Option<Arc<Library>>,
}

// SAFETY: the header says that callbacks may run on any thread, and when they run at once.
unsafe impl Send for UserData {}
// SAFETY: as for `Send`.
unsafe impl Sync for UserData {}

impl UserData {
    /// # Safety
    /// `destroy` may be called once with `pointer`. Its code lives in `library`, if not for ever.
    pub(super) unsafe fn owned(pointer: *mut c_void, destroy: cp_destructor, library: Option<Arc<Library>>) -> Self {
        Self { pointer, destroy, _library: library }
    }

    pub(super) fn borrowed(pointer: *mut c_void) -> Self {
        Self { pointer, destroy: None, _library: None }
    }

    pub(super) fn pointer(&self) -> *mut c_void {
        self.pointer
    }
}

impl Drop for UserData {
    fn drop(&mut self) {
        if let Some(destroy) = self.destroy {
            // SAFETY: C gave the two together, and its library is still loaded.
            unsafe { destroy(self.pointer) }
        }
    }
}
