//! The pointer that C gives with a callback, and its life.

use libc::c_void;

/// Frees the user data of a stage. It must not use the solver.
pub type cp_destructor = Option<unsafe extern "C" fn(data: *mut c_void)>;

/// The pointer that C gave with a callback, and its destructor.
pub(super) struct UserData {
    pointer: *mut c_void,
    destroy: cp_destructor,
}

// SAFETY: the header says that callbacks may run on any thread, and when they run at once.
unsafe impl Send for UserData {}
// SAFETY: as for `Send`.
unsafe impl Sync for UserData {}

impl UserData {
    /// # Safety
    /// `destroy` may be called once with `pointer`.
    pub(super) unsafe fn owned(pointer: *mut c_void, destroy: cp_destructor) -> Self {
        Self { pointer, destroy }
    }

    pub(super) fn borrowed(pointer: *mut c_void) -> Self {
        Self { pointer, destroy: None }
    }

    pub(super) fn pointer(&self) -> *mut c_void {
        self.pointer
    }
}

impl Drop for UserData {
    fn drop(&mut self) {
        if let Some(destroy) = self.destroy {
            // SAFETY: C gave the two together.
            unsafe { destroy(self.pointer) }
        }
    }
}
