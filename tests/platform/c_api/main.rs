//! The C API as C sees it: the header, the ABI, the examples, and the C tests in `tests/c`.
//!
//! They need the tools and the C library of Linux. `.ci/platforms` runs C programs for the other systems.
#![cfg(target_os = "linux")]

mod abi;
mod cpp;
#[path = "../../support/deadline.rs"]
mod deadline;
mod feedback_set;
mod header;
mod programs;
mod toolchain;
