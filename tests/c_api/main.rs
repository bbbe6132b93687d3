//! The C API as C sees it: the header, the ABI, the examples, and the C tests in `tests/c`.

mod abi;
mod cpp;
mod feedback_set;
mod header;
mod programs;
mod toolchain;
