//! The reader of digraph6.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cyclepack_fuzz::check_reader(cyclepack::io::Format::Digraph6, data));
