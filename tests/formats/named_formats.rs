//! Edge lists, CSV and TSV.

use std::collections::HashSet;
use std::fmt::Write;

use cyclepack::io::{Format, Loops, ReadOptions, Repeats};

use crate::{assert_reads, assert_refuses, edges, options, read, read_with};

#[test]
fn edge_lists_take_any_name_and_ignore_what_follows() {
    assert_reads(
        Format::EdgeList,
        &[
            ("", ""),
            ("7 007\n007 7.5", "7-007 007-7.5"),
            ("c p\np e\ne c\n", "c-p p-e e-c"),
            ("p q 1 2\nq r 1 3\n", "p-q q-r"),
            ("# a b\n% c d\n\n  a   #b  \n", "a-#b"),
            ("a b {'weight': 3, 'kind': 'x'}\nb c {}\n", "a-b b-c"),
            ("a b 1,5\nb c 2,5\n", "a-b b-c"),
            ("\"New York\" Boston\n5\" \"x\n", "New York-Boston 5\"-\"x"),
            ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
            ("# From\tTo\n0\t1\n1\t2\n", "0-1 1-2"),
            ("1 2\t0.5\n2 3\t0.5\n", "1-2 2-3"),
            ("a\t\tb\nb\t\tc\nc d\n", "a-b b-c c-d"),
            ("% bip unweighted\n% 2 1 2\n1 1\n1 2\n", "L1-R1 L1-R2"),
            ("%%MatrixMarket matrix coordinate real symmetric\n%3 3 2\n2 1 1\n3 1 1\n", "2-1 3-1"),
            ("weight source target\n1 a b\n2 b c\n", "a-b b-c"),
            ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a-b b-c"),
            ("source target\nsource a\na target\n", "source-target source-a a-target"),
            ("protein1 protein2 score\na b 9\nb a 9\nb c 8\nc b 8\n", "a-b b-c"),
            ("gene1 gene2 0.5\ngene3 gene4 0.5\n", "gene1-gene2 gene3-gene4"),
            ("user friend\n1 2\n2 3\n", "1-2 2-3"),
            ("id user friend\n1 a b\n2 b c\n", "a-b b-c"),
            ("a b\n1 2\n2 3\n3 a\n", "a-b 1-2 2-3 3-a"),
            ("u v\nu v\n", "u-v u-v"),
            ("v1 v2\nv3 v4\n", "v1-v2 v3-v4"),
        ],
    );
}

#[test]
fn tables_find_their_ends() {
    let cases = [
        "a,b\nb,c\n",
        "a , b\n b,c \n",
        "a;b;1,5\nb;c;2,5\n",
        "a|b\nb|c\n",
        "a,\tb\nb,\tc\n",
        "city1,city2\na,b\nb,c\n",
        "from,to\na,b,0.5\nb,c,\n",
        "sep=;\na;b\nb;c\n",
        "Weight,TARGET,Source\n1,b,a\n2,c,b\n",
        "\"From Node\",\"To Node\"\n\"a\", \"b\"\n\" b\",\"c\" \n",
        ",V1,V2\r\n1,a,b\r\n2,b,c\r\n",
        ",0,1\n0,a,b\n1,b,c\n",
        "\"x\",\"y\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
        "id,person,friend,weight\n1,a,b,3\n2,b,c,4\n",
        "Roads, as of May\n\n,,\nfrom,to,km\na,b,1\n,,\n\nb,c,2\n",
        "Von;Nach;Gewicht\na;b;1,5\nb;c;2\n",
        "Year,Gene A,Gene B,Score\n1999,a,b,0.5\n2001,b,c,1\n",
        "My roads,,\na,b,1\nb,c,2\n",
        "# exported today\n# source, target\na,b\n# more, below\nb,c\n",
        "source,target\na,b\n\u{feff}source,target\nb,c\n",
        "source,target,note\na,b,\"two\nlines, \"\"quoted\"\"\"\nb,c,\n",
    ];
    assert_reads(Format::Csv, &cases.map(|text| (text, "a-b b-c")));
    assert_reads(
        Format::Csv,
        &[
            ("source,target\n", ""),
            ("value,price,1\nfoo,bar,2\n", "value-price foo-bar"),
            ("left,right\n1,2\n2,3\n", "1-2 2-3"),
            ("city1,city2\ncity3,city4\n", "city1-city2 city3-city4"),
            ("v1,v2\nv2,v3\n", "v1-v2 v2-v3"),
            ("#rust,#c\n#c,#go\n", "#rust-#c #c-#go"),
            ("New York,Los Angeles\nSan Jose,New York\n", "New York-Los Angeles San Jose-New York"),
            ("\"Doe, J.\",\"say \"\"hi\"\"\"\n", "Doe, J.-say \"hi\""),
            ("Doe, J.;Roe, R.\nRoe, R.;Poe, E.\n", "Doe, J.-Roe, R. Roe, R.-Poe, E."),
        ],
    );
    assert_reads(
        Format::Tsv,
        &[
            ("New York\tDoe, J.\nDoe, J.\tRoute 66\n", "New York-Doe, J. Doe, J.-Route 66"),
            ("\tto\tfrom\n0\tb\ta\n", "a-b"),
        ],
    );
}

#[test]
fn doubtful_headings_are_an_edge_if_they_touch_the_graph_however_late() {
    let filler = (0..200).fold(String::new(), |text, index| text + &format!("a{index},b{index}\n"));
    assert_eq!(read(format!("v1,v2\n{filler}")).graph().edge_count(), 200);
    assert_eq!(read(format!("v1,v2\n{filler}v1,x\nx,v2\n")).graph().edge_count(), 203);
}

#[test]
fn options_settle_columns_and_headings() {
    let with = |columns, header, text| {
        edges(&read_with(ReadOptions::new().set_columns(columns).set_header(header), text).unwrap())
    };
    assert_eq!(with(Some(["Z", "x"]), None, "title\nx,y,z\na,b,c\n"), "c-a");
    assert_eq!(with(Some(["2", "3"]), None, "0,a,b\n1,b,c\n"), "a-b b-c");
    assert_eq!(with(Some(["1", "3"]), None, "a pp b\nb pp c\nc pp a\n"), "a-b b-c c-a");
    assert_eq!(with(None, Some(true), "x,y\na,b\n"), "a-b");
    assert_eq!(with(None, Some(true), "3 2\n1 2 9\n2 3 9\n"), "1-2 2-3");
    assert_eq!(with(None, Some(false), "from,to\na,b\n"), "from-to a-b");
    assert_refuses(ReadOptions::new().set_columns(Some(["x", "w"])), &[("x,y\na,b\n", "--columns names \"w\"")]);
    assert_eq!(edges(&read_with(&options(Format::EdgeList), "0,0 0,1\n").unwrap()), "0,0-0,1");
}

#[test]
fn malformed_and_ambiguous_files_name_the_cause() {
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("a b\n\nc\n", "line 3: an edge needs two names"),
            ("a,b\nb,\n", "line 2: an edge needs two names"),
            (",2\n2,3\n3,1\n", "line 1: an edge needs two names"),
            ("a,b\n\"b,c\nc,d\n", "line 2: a quote opens here"),
            ("x,y,z\n1,2,3\n", "give --columns"),
            ("source,weight\na,1\n", "give --columns"),
            ("from,to,source,target\na,b,c,d\n", "give --columns"),
            ("0,a,b\n1,b,c\n", "--columns 2,3"),
            ("0,0 0,1\n0,1 1,1\n", "--format edgelist or --format csv"),
            ("0 1 1\n1 0 1\n1 1 0\n", "adjacency matrix"),
            ("0,2,3,1\n2,0,5,1\n3,5,0,1\n1,1,1,0\n", "adjacency matrix"),
            ("[1, 2]\n[2, 3]\n", "JSON arrays"),
            ("source,target\na,b\nSmith, John,b\n", "line 3: \"b\" stands past the last heading"),
            ("FILE: x.col\np edge 2 1\ne 1 2\n", "stray line"),
            ("exported today\np tw 2 1\n1 2\n", "stray line"),
            ("exported today\n%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", "stray line"),
            ("e 1 2\ne 2 3\n", "without its \"p\" line"),
            ("c written by hand\nc and cut short", "without its \"p\" line"),
        ],
    );
}

#[test]
fn notices_say_what_was_decided() {
    let cases = [
        ("a b\nb c\n", None),
        ("a b\nb a\nb c\nc b\nc c\n", Some("2 repeated edges merged, as each edge is listed in both directions")),
        ("a b\nb a\nb c\n", Some("1 repeated edge kept as parallel (--repeats merge")),
        ("who whom\na b\nb a\nb c\nc b\n", Some("--header would skip")),
        ("user friend\n1 2\n2 3\n", Some("--no-header changes that")),
        ("source target\nNew York Boston\n", Some("on line 2, \"Boston\" stands past the last heading")),
        ("a a\n", Some("1 loop kept (--loops drop")),
        ("4 3\n3 2\n2 1\n1 4\n", Some("--header skips it")),
        ("1,2.0\n2,3.0\n", Some("\"2\" and \"2.0\" look alike")),
        ("K\u{f6}ln a\nKo\u{308}ln b\n", Some("look alike")),
        ("a b,c\nc,a\u{a0}b\n", Some("look alike")),
        ("source,target\n", Some("no edges")),
        ("id,who,whom\n1,a,b\n", Some("\"who\" and \"whom\" were taken")),
    ];
    for (text, expected) in cases {
        let notice = read(text).notice();
        assert_eq!(notice.is_some(), expected.is_some(), "{text:?}: {notice:?}");
        assert!(notice.unwrap_or_default().contains(expected.unwrap_or_default()), "{text:?}");
    }
}

/// Names are small numbers, huge numbers and words, so that every way of finding one is taken.
#[test]
fn repeats_and_loops_follow_a_plain_model() {
    let (mut rng, mut mirrored_files) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..2000 {
        let name = |vertex: u32| {
            [format!("{vertex}"), format!("{}", 99_999_990 + vertex), format!("n{vertex}")][vertex as usize % 3].clone()
        };
        let mut listed: Vec<_> = (0..rng.usize(1..9)).map(|_| (rng.u32(..12), rng.u32(..12))).collect();
        if rng.bool() {
            listed.extend(listed.clone().into_iter().filter(|(u, v)| u != v).map(|(u, v)| (v, u)));
        }
        let (repeats, loops) =
            ([None, Some(Repeats::Keep), Some(Repeats::Merge)][rng.usize(..3)], rng.bool().then_some(Loops::Drop));
        let times = |edge| listed.iter().filter(|&&other| other == edge).count();
        let mirrored = listed.iter().all(|&(u, v)| u == v || (times((u, v)), times((v, u))) == (1, 1));
        mirrored_files += usize::from(mirrored && repeats.is_none());
        let mut seen = HashSet::new();
        let kept = listed.iter().filter(|&&(u, v)| {
            let merged = repeats == Some(Repeats::Merge) || repeats.is_none() && mirrored && u != v;
            (seen.insert((u.min(v), u.max(v))) || !merged) && (u != v || loops.is_none())
        });
        let expected: Vec<_> = kept.map(|&(u, v)| format!("{}-{}", name(u), name(v))).collect();
        let mut text = String::new();
        listed.iter().for_each(|&(u, v)| writeln!(text, "{} {}", name(u), name(v)).unwrap());
        let named = read_with(options(Format::EdgeList).set_repeats(repeats).set_loops(loops), &text).unwrap();
        assert_eq!(edges(&named), expected.join(" "), "{text:?} {repeats:?} {loops:?}");
    }
    assert!(mirrored_files > 100);
}

#[test]
fn a_large_number_is_one_vertex_before_and_after_the_small_ones_catch_up() {
    let path = (1..60_000).fold(String::from("50000 x\n"), |text, vertex| text + &format!("{} {vertex}\n", vertex - 1));
    let named = read(path);
    assert_eq!((named.graph().vertex_count(), named.vertex("50000"), named.vertex("050000")), (60_001, Some(0), None));
}
