//! The C API as C sees it: the header, the ABI, the examples, and the C tests in `tests/c`.

mod abi;
mod cpp;
mod header;
mod programs;
mod toolchain;
