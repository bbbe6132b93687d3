//! Types that cbindgen must not look into. `cbindgen.toml` gives each its name in C.
//!
//! `GraphHandle`, `ReaderHandle` and `SolverHandle` are of this kind too, but stand beside the types
//! that they point to. C sees them without `const`. Rust must see shared references, since a callback
//! or another thread may hold the same handle; the lock inside decides who may change it.

use safer_ffi::prelude::char_p;

/// A C string, not yet known to be UTF-8.
pub type Text<'a> = Option<char_p::Ref<'a>>;
/// A C string that the library made and C gives back.
pub type OwnedText = Option<char_p::Box>;

// C can put any integer in an enum, which Rust cannot, so values from C arrive as integers.
pub type RawBool = u8;
pub type RawDisjoint = i32;
pub type RawOutcome = i32;
pub type RawReply = i32;
pub type RawStageKind = i32;
pub type RawStatus = i32;
pub type RawStrategy = i32;
pub type RawVerdict = i32;
