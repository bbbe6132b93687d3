//! Which files are directed, and the two formats that always are.

use cyclepack::io::{Format, ReadOptions, Repeats, read_names_from};

use crate::{assert_reads, assert_refuses, directed, edges, options, read, read_with};

#[test]
fn an_empty_line_of_pace_2022_is_a_vertex() {
    assert_reads(
        Format::Dfvs,
        &[
            ("4 4 0\n2 4\n\n1\n3\n", "1-2 1-4 3-1 4-3"),
            ("% a comment\n3 2 0\n\n% another\n3\n2\n", "2-3 3-2"),
            ("3 3 0\r\n2\r\n1 2\r\n", "1-2 2-1 2-2"),
            ("3 6 0\n2 3\n1 3\n1 2\n", "1-2 1-3 2-1 2-3 3-1 3-2"),
            ("3 9 0\n1 2 3\n1 2 3\n1 2 3\n", "1-1 1-2 1-3 2-1 2-2 2-3 3-1 3-2 3-3"),
        ],
    );
    let named = ReadOptions::new().open_reader(&b"5 1 0\n2"[..], "g.dfvs").unwrap().only().unwrap();
    assert_eq!((named.graph().vertex_count(), named.graph().is_directed(), &*edges(&named)), (5, true, "1-2"));
    assert_refuses(
        &options(Format::Dfvs),
        &[
            ("3 4 0\n2\n3\n1\n", "truncated"),
            ("2 1 0\n2\n1\n", "line 3: one arc more"),
            ("2 2 0\n2\n\n1\n", "line 4: one line more"),
            ("2 1 0\n3\n", "line 2"),
            ("2 1 1\n2 7\n", "VERTICES ARCS 0"),
            ("", "VERTICES ARCS 0"),
        ],
    );
}

#[test]
fn metis_with_the_same_header_stays_undirected() {
    assert_reads(Format::Metis, &[("4 3 0\n2 3\n1 3\n1 2\n\n", "1-2 1-3 2-3"), ("2 2 0\n1\n2\n", "1-1 2-2")]);
    assert!(!read("4 3 0\n2 3\n1 3\n1 2\n\n").graph().is_directed());
}

#[test]
fn digraph6_has_the_whole_matrix() {
    // The first is the example of nauty's own description.
    assert_reads(Format::Digraph6, &[("&DI?AO?\n", "0-2 0-4 3-1 3-4"), (">>digraph6<<&Aw", "0-0 0-1 1-0"), ("&?", "")]);
    let mut graphs = ReadOptions::new().open_reader(&b"&AW\nA_\n&AW\n"[..], "file").unwrap();
    assert_eq!(
        graphs.by_ref().map(|named| named.unwrap().graph().is_directed()).collect::<Vec<_>>(),
        [true, false, true]
    );
    assert_eq!(graphs.notices().len(), 1);
    assert_refuses(&ReadOptions::new(), &[("&Bw\n", "3 vertices has 2 characters"), ("&A~", "past its last arc")]);
    assert_refuses(&options(Format::Digraph6), &[("&AW\n;b\n", "needs an undirected graph before it")]);
}

#[test]
fn a_file_is_solved_as_it_declares() {
    let declared = [
        "digraph { a -> b; b -> a }",
        "graph [ directed 1 edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]",
        "*Vertices 2\n*Arcs\n1 2\n2 1\n",
        "<graphml><graph edgedefault='directed'><edge source='a' target='b'/><edge source='b' target='a'/></graph></graphml>",
        "<gexf><graph defaultedgetype='directed'><edge source='a' target='b'/><edge source='b' target='a'/></graph></gexf>",
        r#"{"directed": true, "multigraph": false, "links": [{"source": 1, "target": 2}, {"source": 2, "target": 1}]}"#,
        "2 2 0\n2\n1\n",
        "&AW",
    ];
    for text in declared {
        let (named, ignored) = (read(text), read_with(&directed(false), text).unwrap());
        let notice = named.notice().unwrap();
        assert!(
            named.graph().is_directed() && notice.contains("--undirected") && !notice.contains("repeated"),
            "{text}"
        );
        assert!(!ignored.graph().is_directed() && ignored.notice().unwrap().contains("ignored"), "{text}");
        assert_eq!((named.graph().edge_count(), ignored.graph().edge_count()), (2, 2), "{text}");
    }
    let mixed = "*Vertices 2\n*Arcs\n1 2\n*Edges\n1 2\n";
    assert_refuses(&ReadOptions::new(), &[(mixed, "both arcs and undirected edges; give --undirected")]);
    assert_eq!(edges(&read_with(&directed(false), mixed).unwrap()), "1-2 1-2");
    assert_eq!(edges(&read_with(&directed(true), mixed).unwrap()), "1-2 1-2 2-1");
}

#[test]
fn an_edge_may_have_a_direction_of_its_own() {
    let gexf = "<gexf><graph defaultedgetype='directed'><edge source='a' target='b' type='mutual'/></graph></gexf>";
    let cases = [
        ("digraph { a -> b; a -> c [dir=back]; b -> c [dir=both] }", true, "a-b c-a b-c c-b"),
        ("digraph { node [dir=none]; { edge [dir=back]; { a -> b } } b -> c }", true, "b-a b-c"),
        ("digraph { edge [dir=none]; a -> b -> c }", false, "a-b b-c"),
        ("graph { a -- b [dir=forward] }", true, "a-b"),
        (gexf, true, "a-b b-a"),
        (&gexf.replace("directed", "undirected"), false, "a-b"),
    ];
    for (text, is_directed, expected) in cases {
        assert_eq!((read(text).graph().is_directed(), &*edges(&read(text))), (is_directed, expected), "{text}");
    }
    assert_eq!(edges(&read_with(&directed(false), gexf).unwrap()), "a-b");
}

#[test]
fn a_guess_for_or_against_dfvs_is_told() {
    assert!(read("4 9 0\n1 2 1\n2 3 1\n3 1 2\n").notice().unwrap().contains("read as dfvs"));
    let named = |text: &'static str| ReadOptions::new().open_reader(text.as_bytes(), "g.dfvs")?.only();
    assert!(named("3 2\n2\n1\n\n").unwrap_err().to_string().contains("does not begin as dfvs does"));
    assert!(named("a b\n").unwrap().notice().unwrap().contains("does not begin as dfvs does"));
}

#[test]
fn any_list_of_pairs_can_be_arcs_and_no_opposite_pair_is_merged() {
    let cases = [
        ("a b\nb a\n", "a-b b-a", ""),
        ("a b\nb a\na b\n", "a-b b-a a-b", "1 repeated edge kept"),
        ("from,to\na,b\nb,a\n", "a-b b-a", ""),
        ("a: b, c\nb: a\nc:\n", "a-b a-c b-a", ""),
        (",a,b,c\na,0,1,1\nb,1,0,0\nc,0,0,0\n", "a-b a-c b-a", ""),
        ("p tw 2 2\n2 1\n1 2\n", "2-1 1-2", ""),
        ("p sp 2 3\na 1 2 5\na 2 1 5\na 1 2 7\n", "1-2 2-1", "1 repeated edge merged"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n2 1\n1 2\n", "2-1 1-2", ""),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "2-1 1-2", "two opposite arcs"),
        ("3 1\n2\n1\n\n", "1-2 2-1", "two opposite arcs"),
        ("A_", "0-1 1-0", "two opposite arcs"),
        ("*Vertices 2\n*Matrix\n0 1\n1 0\n", "1-2 2-1", ""),
        ("graph { b -- a }", "b-a", "from its first end"),
    ];
    for (text, expected, notice) in cases {
        let named = read_with(&directed(true), text).unwrap();
        assert_eq!(
            (named.graph().is_directed(), &*edges(&named), read(text).graph().is_directed()),
            (true, expected, false)
        );
        assert!(
            named.notice().map_or(notice.is_empty(), |own| !notice.is_empty() && own.contains(notice)),
            "{text}: {:?}",
            named.notice()
        );
    }
    let merged = read_with(directed(true).set_repeats(Some(Repeats::Merge)), "a b\nb a\na b\nb a\n").unwrap();
    assert_eq!(edges(&merged), "a-b b-a");
}

#[test]
fn shared_vertices_go_by_name() {
    let names = read_names_from("\u{feff}New York\r\n\n# a comment\n  \"#1\" \n".as_bytes(), "list").unwrap();
    assert_eq!(names, ["New York", "#1"]);
    let mut options = ReadOptions::new();
    let named = read_with(options.set_shared(names), "from,to\nOslo,New York\nOslo,#1\n").unwrap();
    assert_eq!(named.graph().shared_vertices().collect::<Vec<_>>(), [1, 2]);
    assert_refuses(&options, &[("a b\n", "no vertex \"New York\" to be shared")]);
    assert!(read_names_from(&b"\"a\" b\n"[..], "list").unwrap_err().to_string().contains("line 1: expected one name"));
}
