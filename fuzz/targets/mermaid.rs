//! The reader of Mermaid's flowcharts.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cyclepack_fuzz::check_reader(cyclepack::io::Format::Mermaid, data));
