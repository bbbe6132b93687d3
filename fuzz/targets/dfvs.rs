//! The reader of PACE 2022.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cyclepack_fuzz::check_reader(cyclepack::io::Format::Dfvs, data));
