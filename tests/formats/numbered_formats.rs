//! PACE, DIMACS, METIS and Matrix Market.

use cyclepack::io::{Format, Loops, ReadOptions, Repeats};

use crate::{assert_reads, assert_refuses, edges, options, read, read_with};

const BANNER: &str = "%%MatrixMarket matrix coordinate real general\n";

#[test]
fn pace_keeps_parallel_edges_and_loops() {
    let late = "c comment\n".repeat(70_000) + "p tw 2 1\n1 2\n";
    assert_reads(
        Format::Pace,
        &[
            ("p tw 0 0", ""),
            ("c\np cep 3 3\nc more\n1 2\n\n2 1\n3 3\nc end", "1-2 2-1 3-3"),
            ("c pasted\rtext\np tw 2 1\nc again\rtext\n01\t2\n", "1-2"),
            ("c old Mac\rp tw 2 2\rc\r1 2\r2 1\r", "1-2 2-1"),
            (&late, "1-2"),
        ],
    );
    assert_eq!(read(b"c caf\xe9 \x81\np tw 5 1\n1 2\n").graph().vertex_count(), 5);
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("p tw 3 3\n1 2\n2 3\n", "line 3: the file is truncated: it ends after 2 of the 3 edges"),
            ("p tw 3 2\n1 2\n2", "line 3: an edge needs two vertices"),
            ("p tw 3 1\n1 2\n2 3\nc padding to reach the fast path\n", "line 3: one edge more"),
            ("p tw 3 2\n1 2\n0 1\nc padding to reach the fast path\n", "line 3: vertex 0 is outside"),
            ("p tw 3 2\n1 2\n1 4\nc padding to reach the fast path\n", "line 3: vertex 4 is outside"),
            ("p tw 3 1\n1 x\n", "line 2: \"x\" is not a vertex number"),
            ("p tw 3\n1 2\n", "line 1: expected"),
            ("p cnf 3 1\n1 2 0\n", "formula"),
        ],
    );
}

#[test]
fn dimacs_merges_repeats_however_the_header_counts_them() {
    assert_reads(
        Format::Dimacs,
        &[
            ("c x\np edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "1-2 2-3"),
            ("p col 3 2\ne 1 2\ne 1 2\ne 2 3 7\ne 2 3 7\n", "1-2 2-3"),
            ("p edge 3 3\nn 1 2\nn 2 3\ne 1 1\ne 1 1\ne 1 3\n", "1-1 1-3"),
            ("p sp 2 2\na 1 2 9\na 2 1 9\n", "1-2"),
        ],
    );
    let kept = read_with(ReadOptions::new().set_repeats(Some(Repeats::Keep)), "p edge 2 2\ne 1 2\ne 2 1\n");
    assert_eq!(edges(&kept.unwrap()), "1-2 2-1");
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("p edge 3 3\ne 1 2\n", "truncated"),
            ("p edge 4 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "truncated"),
            ("p edge 3 1\ne 1 2\ne 2 3\n", "declares 1 edges, but the file has 2"),
            ("p edge 3 2\ne 1 2\nq 2 3\n", "line 3: expected"),
        ],
    );
}

#[test]
fn metis_pairs_entries_and_skips_weights() {
    assert_reads(
        Format::Metis,
        &[
            ("% x\n4 2\n4 2\n1\n% y\n\n1\n\n", "1-2 1-4"),
            ("4 3\n2 4\n1 4\n\n1 2\n", "1-2 1-4 2-4"),
            ("3 1\n2\n1\n", "1-2"),
            ("2 3\n2 2 1\n1 1\n", "1-1 1-2 1-2"),
            ("2 1 1\n2 0.5\n1 0.7\n", "1-2"),
            ("2 1 10\n9 2\n9 1\n", "1-2"),
            ("2 1 111 2\n1 5 5 2 7\n1 5 5 1 7\n", "1-2"),
            ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "1-2 1-3 1-4 2-3 2-4 3-4"),
        ],
    );
    assert_refuses(
        &options(Format::Metis),
        &[
            ("3 2\n2 3\n1\n\n", "vertex 1 lists 3, but vertex 3 does not list 1"),
            ("3 2\n2\n1\n2\n", "line 4: unpaired entry: vertex 3 lists 2"),
            ("3 2\n2 3\n\n1\n", "vertex 1 lists 2, but vertex 2 does not"),
            ("2 2\n2\n1\n", "declares 2 edges"),
            ("2 1\n2\n1\n1\n", "line 4: one line more"),
            ("2 1 1\n2\n1 1\n", "line 2: a weight is missing"),
        ],
    );
}

#[test]
fn metis_and_edge_lists_are_not_mistaken_for_each_other() {
    let both = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n";
    assert_refuses(
        &ReadOptions::new(),
        &[(both, "give --format metis or --format edgelist"), ("6 9\n4 5 6\n4 5 6\n4 5 6\n1 2 3\n", "truncated")],
    );
    assert_eq!(read_with(&options(Format::Metis), both).unwrap().graph().edge_count(), 5);
    assert_eq!(read_with(&options(Format::EdgeList), both).unwrap().graph().edge_count(), 6);
    assert_reads(
        Format::EdgeList,
        &[
            ("1 0\n", "1-0"),
            ("0 0\n", "0-0"),
            ("3 1\n1 2\n2 3\n3 2\n", "3-1 1-2 2-3 3-2"),
            ("2 1 1\n1 3 1\n3 2 1\n", "2-1 1-3 3-2"),
        ],
    );
}

#[test]
fn matrix_market_drops_the_diagonal_and_ignores_values() {
    let general = format!("{BANNER}% note\n\n3 3 4\n1 2 2\n2 1 .5\n3 3 1\n3 1 -1e3\n");
    let lax = "%matrixmarket matrix coordinate pattern symmetric \n2 2 1\n2 1\n";
    assert_reads(Format::MatrixMarket, &[(&general, "1-2 3-1"), (lax, "2-1")]);
    assert_eq!(edges(&read_with(ReadOptions::new().set_loops(Some(Loops::Keep)), &general).unwrap()), "1-2 3-3 3-1");
    assert_refuses(
        &ReadOptions::new(),
        &[
            (&format!("{BANNER}2 3 1\n1 3 1\n"), "not square (2 x 3)"),
            (&format!("{BANNER}2 2 2\n1 2 1\n"), "truncated"),
            ("%%MatrixMarket matrix array real general\n1 1\n5\n", "\"array\""),
        ],
    );
}
