//! Windows.

pub(super) mod files;
pub(super) mod plugins;
#[cfg(feature = "cli")]
pub(super) mod signals;
pub(super) mod streams;
