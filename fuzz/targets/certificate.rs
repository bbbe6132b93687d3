//! The parser and the checker of certificates. Nothing that passes may prove a false bound.
#![no_main]

use std::sync::LazyLock;

use cyclepack::io::{NamedGraph, read_certificate_from, write_certificate};
use cyclepack::verify::check_certificate;
use cyclepack_fuzz::{MAXIMUM, check_refusal, small_graph};

static NAMED: LazyLock<NamedGraph> = LazyLock::new(small_graph);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(certificate) = read_certificate_from(data, "input", &NAMED).inspect_err(check_refusal) else { return };
    if let Ok(bound) = check_certificate(NAMED.graph(), &certificate, |vertex| vertex.to_string()) {
        assert!(bound >= MAXIMUM);
    }
    let mut text = Vec::new();
    write_certificate(&mut text, &NAMED, &certificate).unwrap();
    assert_eq!(read_certificate_from(&text[..], "input", &NAMED), Ok(certificate));
});
