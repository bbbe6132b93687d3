//! The parsers of solutions, as text, JSON and CSV. Nothing that passes may beat the maximum.
#![no_main]

use std::sync::LazyLock;

use cyclepack::io::{NamedGraph, read_packing_from};
use cyclepack::verify::check_packing;
use cyclepack_fuzz::{MAXIMUM, check_refusal, check_round_trip, small_graph};

static NAMED: LazyLock<NamedGraph> = LazyLock::new(small_graph);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(packing) = read_packing_from(data, "input", &NAMED).inspect_err(check_refusal)
        && check_packing(NAMED.graph(), &packing, |vertex| vertex.to_string()).is_ok()
    {
        assert!(packing.len() <= MAXIMUM as usize);
        check_round_trip(&NAMED, &packing);
    }
});
