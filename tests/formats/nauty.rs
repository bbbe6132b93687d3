//! graph6 and sparse6.

use cyclepack::io::{Format, NamedGraph, ReadOptions};

use crate::{assert_reads, assert_refuses, edges, options, read};

fn all(text: &str) -> Vec<String> {
    ReadOptions::new().open_reader(text.as_bytes(), "file").unwrap().map(|named| edges(&named.unwrap())).collect()
}

/// The graph6 line of a graph, straight from the definition.
fn encode(n: u32, has: impl Fn(u32, u32) -> bool) -> String {
    let size = if n < 63 { vec![n] } else { vec![63, n >> 12, n >> 6 & 63, n & 63] };
    let bits: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| (u, v))).map(|(u, v)| has(u, v)).collect();
    let groups = bits.chunks(6).map(|group| (0..).zip(group).map(|(at, &bit)| u32::from(bit) << (5 - at)).sum());
    size.into_iter().chain(groups).map(|group| char::from(group as u8 + 63)).collect()
}

#[test]
fn graph6_of_every_size_is_detected_even_where_it_starts_with_c_e_or_p() {
    for n in 0..70 {
        let has = |u: u32, v: u32| (u * 7 + v * v + n) % 5 < 2;
        let named = read(encode(n, has));
        let expected: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).filter(|&[u, v]| has(u, v)).collect();
        assert_eq!((named.format(), named.graph().vertex_count()), (Some(Format::Graph6), n));
        assert_eq!(named.graph().edges(), expected);
    }
}

#[test]
fn sparse6_has_loops_parallel_edges_and_padding() {
    assert_reads(
        Format::Sparse6,
        &[
            (":Fa@x^\n", "0-1 0-2 1-2 5-6"),
            (":CoJ", "0-2 1-2"),
            (":CoN", "0-2 1-2 3-3"),
            (">>sparse6<<:Ab\r\n", "0-1 0-1"),
            (":@", ""),
            (":@^", "0-0"),
        ],
    );
}

#[test]
fn a_file_holds_many_graphs() {
    assert_eq!(all(">>graph6<<A_\n\nBw\n:Ab\n"), ["0-1", "0-1 0-2 1-2", "0-1 0-1"]);
    assert_eq!(all(":CoJ\n;oN\n;oN\n"), ["0-2 1-2", "3-3", "0-2 1-2"]);
    assert_eq!(all(">>graph6<<"), [""; 0]);
}

#[test]
fn a_bad_line_ends_the_file_after_the_graphs_before_it() {
    let (mut graphs, mut named) =
        (ReadOptions::new().open_reader(&b"Bw\nD?\nBw\n"[..], "file").unwrap(), NamedGraph::default());
    assert_eq!((graphs.read_into(&mut named), named.graph().edge_count(), graphs.is_ready()), (Ok(true), 3, true));
    assert!(graphs.read_into(&mut named).unwrap_err().to_string().contains("line 2: a graph6 graph of 5 vertices"));
    assert_eq!((graphs.read_into(&mut named), named.graph().edge_count()), (Ok(false), 0));
    assert_refuses(
        &options(Format::Sparse6),
        &[
            ("Bw\nBw\n", "several graphs"),
            ("", "no graph"),
            (";oN\n", "needs an undirected graph before it"),
            (":Ab\n;b\n", "parallel edges"),
            (":C1\n", "'1' is not a character"),
            ("B~\n", "past its last edge"),
            (":~?\n", "within the number of vertices"),
            ("&Bw\n", "digraph6"),
        ],
    );
}
