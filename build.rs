//! Builds the LP shim and the C header.

fn main() {}
