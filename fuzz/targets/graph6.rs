//! The reader of graph6 and sparse6.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cyclepack_fuzz::check_reader(cyclepack::io::Format::Graph6, data));
