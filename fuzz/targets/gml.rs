//! The reader of GML.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cyclepack_fuzz::check_reader(cyclepack::io::Format::Gml, data));
