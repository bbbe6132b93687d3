//! GraphML, GEXF, GML, DOT, Pajek and JSON.

use cyclepack::Error;
use cyclepack::io::{Direction, Format, MAX_DEPTH, ReadOptions};

use crate::exports::assert_gives;
use crate::{assert_refuses, edges, options, read, read_with};

fn graphml(body: &str) -> String {
    format!("<?xml version='1.0'?>\n<graphml><key id='k' for='node' attr.name='name'/><graph>{body}</graph></graphml>")
}

fn gexf(body: &str) -> String {
    format!("<gexf><meta><creator>Gephi</creator></meta><graph>{body}</graph></gexf>")
}

#[test]
fn graphml_and_gexf() {
    let named = |names: [&str; 2]| {
        let nodes = format!(
            "<node id='n0'><data key='k'>{}</data></node><node id='n1'><data key='k'>{}</data></node>",
            names[0], names[1]
        );
        graphml(&(nodes + "<edge source='n0' target='n1'/>"))
    };
    assert_gives(&[
        (&graphml("<edge source='b' target='&#97;'/><node id='a'/><node id='b'/><node id='c'/>"), 3, "b-a", ""),
        (
            &graphml(
                "<node id='a'><graph><node id='b'><port name='p'/></node><edge source='a' target='b' targetport='p'/></graph></node>",
            ),
            2,
            "a-b",
            "",
        ),
        (
            &graphml("<node id='a'><data key='x'><node id='no'/></data></node><!-- <edge source='a' target='a'/> -->"),
            1,
            "",
            "no edges",
        ),
        (&graphml("<node id='a'/><edge source='a' target='b'/>"), 2, "a-b", "no node declares"),
        (&named(["R &amp; D", "<![CDATA[<b>]]>"]), 2, "R & D-<b>", ""),
        (&named(["same", "same"]), 2, "n0-n1", "named by their ids"),
        (
            "<!DOCTYPE graphml SYSTEM 'absent.dtd'><graphml><graph><node id='a'/><edge source='a' target='a'/></graph></graphml>",
            1,
            "a-a",
            "1 loop",
        ),
        (
            &gexf(
                "<nodes><node id='0' label='Ada'><nodes><node id='1' label='Ben'/></nodes></node></nodes><edges><edge source='0' target='1'/><edge source='1' target='0'/></edges>",
            ),
            2,
            "Ada-Ben Ben-Ada",
            "kept as parallel",
        ),
        (
            &gexf(
                "<nodes><node id='a' label='x'/><node id='b' label='y'/></nodes><edges><edge source='a' target='b' start='1'/></edges>",
            ),
            2,
            "a-b",
            "over time",
        ),
    ]);
    let latin = b"<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><edge source='K\xf6ln' target='&#246;'/></graph></graphml>";
    assert_eq!(edges(&read(latin)), "K\u{f6}ln-\u{f6}");
}

#[test]
fn gml() {
    assert_gives(&[
        (
            "Creator \"x [ y\"\n# a ] comment\ngraph[node[id 1]node[id 2]node[id 3]edge[source 1 target 2 graphics[source 3]]]",
            3,
            "1-2",
            "",
        ),
        (
            "graph\n[\nnode [ id 0 label \"K&#246;ln &amp; AT&T\" ]\nnode [ id 1 label \"b\" ]\nedge [ target 1 source 0 ]\n]\n",
            2,
            "K\u{f6}ln & AT&T-b",
            "",
        ),
        (
            "graph [ multigraph 0 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]",
            2,
            "0-1",
            "merged",
        ),
    ]);
}

#[test]
fn dot() {
    assert_gives(&[
        (
            "/* a */ graph \"G\" { // b\n# 1\n rankdir=LR; node [shape=box] a -- b:p:n -- c [color=red, w=1] [x=y]; d }",
            4,
            "a-b b-c",
            "",
        ),
        ("GRAPH { a -- { b c b } -- subgraph s { d } }", 4, "a-b a-c b-d c-d", ""),
        ("graph { subgraph s { a -- b } c -- subgraph s { d } }", 4, "a-b c-a c-b c-d", ""),
        (
            "graph { a, b -- \"x\\\"\" + \"y\\\nz\"; <<b>h</b>> -- -1.5; \"a\" -- \"node\" }",
            6,
            "a-x\"yz b-x\"yz <b>h</b>--1.5 a-node",
            "",
        ),
        ("strict graph { a -- b; b -- a; a -- a }", 2, "a-b a-a", "merged"),
        ("strict digraph { a -> b; b -> a; a -> b }", 2, "a-b b-a", "directed"),
        ("graph { a -- b [key=0]; b -- a [key=0]; a -- b [key=1] }", 2, "a-b a-b", "kept as parallel"),
        ("graph {\n 0 [name=Ada]; 1 [name=Ben];\n 0 -- 1 }", 2, "Ada-Ben", ""),
        ("graph theory {}\ntheory proof {}\n", 3, "graph-theory theory-proof", ""),
    ]);
}

#[test]
fn pajek() {
    assert_gives(&[
        (
            "% note\n*Network x\n*Vertices 3\n1 \"New York\" 0.1 0.2\n2 b\n*Arcs\n*Edges\n1 2 0.5 c Red\n2 3\n",
            3,
            "New York-b b-3",
            "",
        ),
        ("*vertices 4\n*Edgeslist\n1 2 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n", 4, "1-2 1-3", ""),
        ("*Vertices 3\n*Matrix\n0 1 1\n1 0\n0\n1 0 0\n", 3, "1-2 1-3", "--directed"),
        ("*Vertices 3 1\n*Matrix\n1 1\n", 3, "1-2 1-3", ""),
        ("*Vertices 2\n1 x\n2 x\n*Arcs :1 \"likes\"\n1 2\n2 1\n", 2, "1-2 2-1", "named by their ids"),
    ]);
}

#[test]
fn json() {
    assert_gives(&[
        (
            r#"{"links": [{"source": "b", "target": "a", "w": NaN}], "graph": {"edges": [1]}, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c", "x": -Infinity}]}"#,
            3,
            "b-a",
            "",
        ),
        (r#"{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "edges": [{"source": 0, "target": 2}]}"#, 3, "0-2", ""),
        (r#"{"nodes": [{"name": "Ada"}, {"name": "Ben"}], "links": [{"source": 1, "target": 0}]}"#, 2, "Ben-Ada", ""),
        (r#"{"nodes": [{"id": "Ada"}, {"id": "Ben"}], "links": [{"source": 1, "target": 0}]}"#, 2, "Ben-Ada", ""),
        (
            r#"{"nodes": [{"name": "Ada"}, {"name": "Ben"}], "links": [{"source": {"name": "Ben"}, "target": "Ada"}]}"#,
            2,
            "Ben-Ada",
            "",
        ),
        (r#"{"nodes": [{"id": 7}, {"id": 8}], "links": [{"source": 0, "target": 1}]}"#, 2, "7-8", "positions"),
        (
            r#"{"nodes": [{"id": [0, 1]}, {"id": [1, 1]}], "links": [{"source": [0, 1], "target": [1, 1]}]}"#,
            2,
            "(0, 1)-(1, 1)",
            "",
        ),
        (
            r#"{"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "e", "source": "a", "target": "b"}}]}"#,
            2,
            "a-b",
            "",
        ),
        (
            r#"{"options": {"type": "undirected"}, "nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"key": "0", "source": "a", "target": "b"}]}"#,
            2,
            "a-b",
            "",
        ),
        (
            r#"{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}"#,
            2,
            "a-b",
            "--directed",
        ),
        (r#"[{"from": "a", "to": "b"}]"#, 2, "a-b", ""),
        (r#"{"edges": [["a", "b", "c"]]}"#, 2, "a-b", "more than two names"),
    ]);
}

#[test]
fn the_declared_direction_is_kept() {
    let cases = [
        ("a b\n", None),
        ("graph { a -- b }", Some(Direction::Undirected)),
        ("digraph { }", Some(Direction::Directed)),
        ("graph [ edge [ source 1 target 2 ] directed 1 ]", Some(Direction::Directed)),
        ("*Vertices 2\n*Arcs\n1 2\n*Edges\n1 2\n", Some(Direction::Mixed)),
        ("*Vertices 2\n*Matrix\n0 1\n0 0\n", Some(Direction::Directed)),
        (&graphml("<edge source='a' target='b' directed='true'/>"), Some(Direction::Directed)),
        (
            "<gexf><graph defaultedgetype='directed'><edge source='a' target='b' type='mutual'/></graph></gexf>",
            Some(Direction::Directed),
        ),
        (r#"{"links": [{"source": 1, "target": 2}], "directed": true}"#, Some(Direction::Directed)),
    ];
    for (text, direction) in cases {
        assert_eq!(
            read_with(ReadOptions::new().set_directed(Some(false)), text).unwrap().declared_direction(),
            direction,
            "{text}"
        );
    }
}

#[test]
fn faults_are_named() {
    let laughs = "<!DOCTYPE graphml [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]><graphml><graph>";
    assert_refuses(
        &ReadOptions::new(),
        &[
            (&graphml("<hyperedge/>"), "hypergraph"),
            (&graphml("</graph><graph>"), "second graph"),
            (&graphml("\n<edge source='a'/>"), "line 3: a <edge> has no target"),
            (&format!("{laughs}&b;</graph></graphml>"), "not expanded"),
            (&format!("{laughs}<node id='&b;'/></graph></graphml>"), "not expanded"),
            ("<?xml version='1.0'?><svg/>", "\"svg\""),
            ("graph [ node [ label \"a\" ] ]", "no id"),
            ("graph { a -> b }", "not ->"),
            ("graph { 1a -- b }", "needs quotes"),
            ("graph { a } graph { b }", "second graph"),
            ("*Vertices 2\n*Edges\n0 1\n", "range 1 to 2"),
            ("*Vertices 2\n*Matrix\n0 1 1\n", "truncated"),
            (r#"{"nodes": [], "adjacency": []}"#, "no list"),
            (r#"{"nodes": [{"id": 1}, {"id": "1"}], "links": []}"#, "two nodes have the id"),
            (r#"{"nodes": [{}, {}], "links": [{"source": 1, "target": 2}]}"#, "neither"),
            (r#"{"links": [{"source": NaN, "target": 2}]}"#, "lacks a source"),
            (r#"{"links": [{"source": "\u0000", "target": 2}]}"#, "zero byte"),
        ],
    );
}

#[test]
fn no_file_is_read_when_cut_short() {
    let files = [
        (Format::GraphMl, graphml("<edge source='a' target='b'/>")),
        (Format::Gexf, gexf("<edges><edge source='a' target='b'/></edges>")),
        (Format::Gml, "graph [ edge [ source \"a\" target 2 ] ]".into()),
        (Format::Dot, "graph { a -- \"b\" /* c */ [d=<e>] }".into()),
        (Format::NodeLink, r#"{"links": [{"source": "a", "target": 2}]}"#.into()),
    ];
    for (format, text) in files {
        assert_eq!(read(&text).format(), Some(format));
        (0..text.len()).for_each(|end| assert!(read_with(&options(format), &text[..end]).is_err(), "{}", &text[..end]));
    }
}

#[test]
fn deep_nesting_is_refused_on_a_small_stack() {
    let files = [
        ("<graphml>", "<a>"),
        ("graph [", " a ["),
        ("graph {", "{"),
        ("{\"a\":", "["),
        ("{\"links\":[{\"source\":", "["),
    ];
    let check = move || {
        for (start, level) in files {
            let error = read_with(&ReadOptions::new(), start.to_owned() + &level.repeat(100_000)).unwrap_err();
            assert!(
                matches!(&error, Error::TooLarge(cause) if cause.contains(&format!("limit of {MAX_DEPTH}"))),
                "{error}"
            );
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}
