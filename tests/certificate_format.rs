//! The certificate format: what every release must read, and what it says of damaged files.

use cyclepack::io::{self, NamedGraph, ReadOptions};
use cyclepack::verify::{Certificate, check_certificate};
use cyclepack::{Error, Graph, Result, Solver};

/// Written by the first release. It must never change.
const VERSION_1: &str = include_str!("data/version-1.certificate");

/// A hub over a complete graph on five vertices and a triangle of double edges.
fn graph_with(extra: &str) -> NamedGraph {
    let text = "hub a\nhub b\nhub x\nhub y\n\
        a b\na c\na d\na é\nb c\nb d\nb é\nc d\nc é\nd é\n\
        x y\ny m\nm x\ny z\"z\nz\"z n\nn y\nx z\"z\nz\"z o\no x\n";
    ReadOptions::new().open_reader(format!("{text}{extra}").as_bytes(), "graph").unwrap().only().unwrap()
}

fn read(text: impl AsRef<[u8]>) -> Result<Certificate> {
    io::read_certificate_from(text.as_ref(), "proof", &graph_with(""))
}

fn check(named: &NamedGraph, certificate: &Certificate) -> Result<u32> {
    check_certificate(named.graph(), certificate, |v| named.name(v).unwrap().into())
}

fn written(named: &NamedGraph, certificate: &Certificate) -> std::io::Result<String> {
    let mut text = Vec::new();
    io::write_certificate(&mut text, named, certificate).map(|()| String::from_utf8(text).unwrap())
}

#[test]
fn version_1_is_read_checked_and_written_back() {
    let (named, path) = (graph_with(""), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version-1.certificate"));
    let certificate = io::read_certificate(path, &named).unwrap();
    assert_eq!(check(&named, &certificate), Ok(3));
    assert_eq!(written(&named, &certificate).unwrap(), VERSION_1);
}

#[test]
fn another_graph_fails_with_the_cycle_in_its_own_names() {
    let fault = check(&graph_with("c p\np q\nq c\n"), &read(VERSION_1).unwrap()).unwrap_err().to_string();
    let with = |cycle| {
        format!("the certificate does not hold: the cycle {cycle} costs 1 in part 2, less than its denominator 3")
    };
    assert!(fault == with("c p q") || fault == with("c q p"), "{fault}");
}

#[test]
fn what_editors_do_to_a_file_changes_nothing() {
    let utf_16: Vec<u8> = format!("\u{feff}{VERSION_1}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin_1: Vec<u8> = VERSION_1.chars().map(|letter| letter as u8).collect();
    let variants = [
        format!("\u{feff}{VERSION_1}"),
        VERSION_1.replace('\n', "\r\n"),
        VERSION_1.replace('\n', "  \n\n# a remark\n"),
        VERSION_1.replace(' ', " \t"),
        VERSION_1.replace("vertex a", "vertex \"a\""),
        VERSION_1.trim_end().into(),
    ];
    for variant in variants.map(String::into_bytes).into_iter().chain([utf_16, latin_1]) {
        assert_eq!(read(&variant), read(VERSION_1), "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let after_version = VERSION_1.find('\n').unwrap();
    for length in 0..VERSION_1.trim_end().len() {
        let Err(Error::Parse(fault)) = read(&VERSION_1.as_bytes()[..length]) else { panic!("{length} bytes passed") };
        assert!(length < after_version || fault.contains("the file is truncated"), "{fault}");
    }
}

#[test]
fn each_fault_names_its_line_and_cause() {
    let faults = [
        ("certificate 1", "certificate 4 with news", "line 1: the certificate has version 4, and this cyclepack reads"),
        ("certificate 1", "certificate one", "line 1: the version must be a whole number"),
        ("cyclepack certificate 1", "3", "line 1: this is not a certificate"),
        ("bound 3\n", "", "line 2: the version must be followed by \"bound\""),
        ("bound 3", "bound 4294967296", "line 2: the bound must be a whole number from 0 to 4294967295"),
        ("part 1\n", "", "line 3: the bound must be followed by \"part\""),
        ("part 3", "part 0", "line 5: the denominator must be a whole number from 1 to"),
        ("a 1", "a -1", "line 6: the price must be a whole number from 0 to"),
        ("a 1", "a 0.5", "line 6: the price must be a whole number"),
        ("a 1", "a 18446744073709551616", "line 6: the price must be a whole number"),
        ("a 1", "a", "line 6: a price is needed"),
        ("a 1", "a 1 1", "line 6: \"vertex\" takes fewer words"),
        ("vertex a", "vertex nobody", "line 6: the graph has no vertex \"nobody\""),
        ("vertex a", "vertex \"a", "line 6: \"\\\"a 1\" is not a well-formed name"),
        ("vertex a", "edge a", "line 6: a line must begin with"),
        ("set 3 0 x x y", "set 1 0 x", "line 14: the divisor must be a whole number from 2"),
        ("set 3 0 x x y", "set 3 0", "line 14: a vertex is needed"),
        ("end", "end 1", "line 15: \"end\" takes fewer words"),
        ("end", "end\npart 1", "line 16: nothing may follow \"end\""),
    ];
    for (good, bad, expected) in faults {
        let fault = read(VERSION_1.replacen(good, bad, 1)).unwrap_err().to_string();
        assert!(fault.starts_with(&format!("proof: {expected}")), "{fault}");
    }
}

#[test]
fn a_graph_without_names_uses_numbers_and_a_foreign_certificate_is_not_written() {
    let named = NamedGraph::from(Graph::from_edges(3, [(2, 2)]).unwrap());
    let solution = Solver::new().set_certify(true).solve(named.graph()).unwrap();
    let certificate = solution.certificate().unwrap();
    assert_eq!(written(&named, certificate).unwrap(), "cyclepack certificate 1\nbound 1\npart 1\nvertex 2 1\nend\n");
    assert!(written(&Graph::new(2).unwrap().into(), certificate).is_err());
}

#[test]
fn the_examples_in_the_manual_hold() {
    let pairs = "a b\na c\nb c\nx y\nx z\ny z\n";
    let (edges, mut options) = (format!("{pairs}{pairs}a x\nb p\np y\n"), ReadOptions::new());
    let named =
        options.set_repeats(Some(io::Repeats::Keep)).open_reader(edges.as_bytes(), "graph").unwrap().only().unwrap();
    let examples =
        include_str!("../docs/certificates.md").split("```text").skip(1).filter_map(|rest| rest.split("```").next());
    let read = |example: &str| io::read_certificate_from(example.as_bytes(), "example", &named).unwrap();
    assert_eq!(examples.map(|example| check(&named, &read(example))).collect::<Vec<_>>(), [Ok(2), Ok(2)]);
}
