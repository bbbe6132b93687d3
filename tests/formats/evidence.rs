//! The ways in which a file can show directions that its format does not declare.

use cyclepack::io::{Format, ReadOptions};

use crate::{assert_reads, assert_refuses, directed, edges, read, read_with};

fn graphml(default: &str, edges: &[(&str, &str, &str)]) -> String {
    let edge = |&(source, target, data): &(&str, &str, &str)| {
        format!("<edge source='{source}' target='{target}'>{data}</edge>")
    };
    format!(
        "<graphml xmlns:y='http://www.yworks.com/xml/graphml'><key id='t' for='edge' attr.name='Edge Type'/>\
         <graph edgedefault='{default}'>{}</graph></graphml>",
        edges.iter().map(edge).collect::<String>()
    )
}

fn heads(source: &str, target: &str) -> String {
    format!("<data key='g'><y:PolyLineEdge><y:Arrows source='{source}' target='{target}'/></y:PolyLineEdge></data>")
}

#[test]
fn shown_directions_get_a_notice_and_are_followed_on_request() {
    let yed = graphml("undirected", &[("a", "b", &heads("none", "delta")), ("b", "c", &heads("standard", "none"))]);
    let typed = graphml("undirected", &[("a", "b", "<data key='t'>Directed</data>")]);
    let cases = [
        ("# Directed graph (each pair is saved once): votes\n# Nodes: 3 Edges: 2\n1\t2\n2\t3\n", "1-2 2-3", "comment"),
        ("% asym unweighted\n1 2\n2 3\n", "1-2 2-3", "comment"),
        ("# directed: true\na: b, c\nb: c\n", "a-b a-c b-c", "comment"),
        ("p max 3 2\nn 1 s\nn 3 t\na 1 2 4\na 2 3 4\n", "1-2 2-3", "\"a\" lines"),
        ("Source,Target,Type\na,b,Directed\nb,c,Mutual\n", "a-b b-c c-b", "column"),
        ("from,to,directed\na,b,TRUE\nb,c,TRUE\n", "a-b b-c", "column"),
        ("from,to,direction\na,b,forward\nb,c,backward\nc,d,both\n", "a-b c-b c-d d-c", "column"),
        (":START_ID,:END_ID,:TYPE\na,b,KNOWS\n", "a-b", "Neo4j"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n", "1-2 2-3", "general"),
        (",a,b\na,0,1\nb,0,0\n", "a-b", "not symmetric"),
        ("*Vertices 2\n*Matrix\n0 1\n1 0\n", "1-2 2-1", "Pajek"),
        (r#"{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}"#, "a-b", "JSON Graph"),
        (r#"{"edges": [{"source": "a", "target": "b", "directed": true}]}"#, "a-b", "marks"),
        (r#"{"edges": [{"from": "a", "to": "b", "arrows": {"from": {"enabled": true}}}]}"#, "b-a", "arrowheads"),
        ("graph [ edge [ source 1 target 2 directed 1 ] ]", "1-2", "marks"),
        ("graph [ edge [ source 1 target 2 graphics [ sourceArrow \"standard\" ] ] ]", "2-1", "arrowheads"),
        (&yed, "a-b c-b", "arrowheads"),
        (&typed, "a-b", "marks"),
        (
            "<gexf><graph><edges><edge source='a' target='b' type='mutual'/></edges></graph></gexf>",
            "a-b b-a",
            "both ways",
        ),
        ("graph { a -- b [dir=both] }", "a-b b-a", "both ways"),
    ];
    for (text, arcs, words) in cases {
        let (default, chosen) = (read(text), read_with(&directed(true), text).unwrap());
        let notice = default.notice().unwrap_or_default();
        assert!(
            !default.graph().is_directed() && notice.contains(words) && notice.contains("--directed"),
            "{text}: {notice}"
        );
        assert_eq!(edges(&chosen), arcs, "{text}");
        let settled = read_with(&directed(false), text).unwrap();
        assert!(!settled.notice().unwrap_or_default().contains("--directed"), "{text}");
    }
}

#[test]
fn what_says_undirected_stays_quiet() {
    for text in [
        "# Undirected graph: friends\n1 2\n2 3\n",
        "# films directed by one person\na b\nb c\n",
        "% sym unweighted\n1 2\n2 3\n",
        "Source,Target,Type\na,b,Undirected\n",
        "from,to,type\na,b,road\n",
        r#"{"graph": {"directed": false, "edges": [{"source": "a", "target": "b"}], "nodes": {"a": {}, "b": {}}}}"#,
    ] {
        assert_eq!((read(text).graph().is_directed(), read(text).notice()), (false, None), "{text}");
    }
}

#[test]
fn arrowheads_that_differ_from_the_arcs_are_told() {
    let text = graphml("directed", &[("a", "b", &heads("standard", "standard")), ("b", "c", &heads("none", "none"))]);
    let notice = read(&text).notice().unwrap();
    assert!(notice.contains("arrowheads differ") && notice.contains("no arrowhead"), "{notice}");
    assert_eq!(edges(&read(&text)), "a-b b-c");
    assert_eq!(edges(&read_with(&directed(true), &text).unwrap()), "a-b b-c b-a");
}

#[test]
fn opposite_rows_name_both_flags() {
    for text in ["from,to\na,b\nb,a\n", "from,to\na,b\nb,a\nb,c\n"] {
        let notice = read(text).notice().unwrap();
        assert!(notice.contains("--repeats") && notice.contains("--directed"), "{notice}");
    }
    assert!(!read("from,to\na,b\na,b\n").notice().unwrap().contains("--directed"));
}

#[test]
fn a_contradiction_is_refused_with_the_flag_that_settles_it() {
    let cases = [
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a-b b-c c-b"),
        ("# Undirected graph\nSource,Target,Type\na,b,Directed\n", "a-b"),
        ("p sp 3 2\na 1 2 1\ne 2 3\n", "1-2 2-3 3-2"),
        (r#"{"directed": true, "type": "undirected", "edges": [{"source": "a", "target": "b"}]}"#, "a-b"),
        ("graph [ directed 1 edge [ source 1 target 2 ] edge [ source 2 target 3 directed 0 ] ]", "1-2 2-3 3-2"),
    ];
    for (text, arcs) in cases {
        assert_refuses(&ReadOptions::new(), &[(text, "--directed")]);
        assert_eq!(edges(&read_with(&directed(true), text).unwrap()), arcs, "{text}");
        assert!(!read_with(&directed(false), text).unwrap().graph().is_directed());
    }
}

#[test]
fn other_dialects_keep_their_directions() {
    let graphlib =
        r#"{"options": {"multigraph": false}, "nodes": [{"v": "a"}, {"v": "b"}], "edges": [{"v": "b", "w": "a"}]}"#;
    let project = "*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n1 a\n2 b\n*Arcs\n2 1\n*Vector v\n*Vertices 2\n0.5\n1\n";
    for (format, text, arcs) in
        [(Format::NodeLink, graphlib, "b-a"), (Format::Pajek, project, "b-a"), (Format::Digraph6, "+AO\n", "1-0")]
    {
        assert_reads(format, &[(text, arcs)]);
        assert!(read(text).graph().is_directed(), "{text}");
    }
}

#[test]
fn what_is_not_read_is_refused_by_its_name() {
    let one = r#"{"nodes": [{"id": 1}], "links": []}"#;
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("@startuml\nAlice -> Bob\n@enduml\n", "PlantUML"),
            (".CgXoHe@J\n", "disparse6"),
            ("sequenceDiagram\nA->>B: hello\n", "other than a flowchart"),
            ("| from | to |\n|---|---|\n| a | b |\n", "Markdown"),
            (&format!("[{one}, {one}]"), "list of"),
            (&format!("{{\"graphs\": [{one}, {one}]}}"), "list of"),
        ],
    );
}

#[test]
fn signs_of_direction_outside_the_edges_get_a_notice() {
    let json = |more: &str, edge: &str| format!(r#"{{{more} "edges": [{{"source": "a", "target": "b" {edge}}}]}}"#);
    let graphml = |key: &str, data: &str| {
        format!("<graphml>{key}<graph><edge source='a' target='b'><data key='g'>{data}</data></edge></graph></graphml>")
    };
    for text in [
        "c directed graph\np edge 2 1\ne 1 2\n",
        "p digraph 2 1\n1 2\n",
        "p arc 2 1\ne 1 2\n",
        "p dfvs 2 1\n1 2\n",
        &json(r#""data": {"directed": true},"#, ""),
        &json(r#""metadata": {"directed": true},"#, ""),
        &json(r#""options": {"edges": {"arrows": {"to": {"enabled": true}}}},"#, ""),
        &json(r#""style": [{"selector": "edge", "style": {"target-arrow-shape": "vee"}}],"#, ""),
        &json("", r#", "markerEnd": {"type": "arrow"}"#),
        &graphml("<key id='d' for='edge' attr.name='directed'><default>true</default></key>", ""),
        &graphml("", "<y:PolylineEdgeStyle targetArrow='TRIANGLE'/>"),
        "graph [ edge [ source 1 target 2 type \"Directed\" ] ]",
        "graph [ edge [ source 1 target 2 graphics [ source_arrow 0 target_arrow 3 ] ] ]",
        "from,to,directed\na,b,1.0\n",
        "from,to,arrows\na,b,to\n",
        "from,to,oneway\na,b,True\nb,c,False\n",
        "# DiGraph\na b\n",
        "Directed graph of moves\n\nfrom,to\na,b\n",
    ] {
        crate::assert_tells(&[(text, "but it was read as undirected")]);
    }
}

#[test]
fn a_column_that_also_holds_other_words_is_no_evidence() {
    assert_eq!(read("from,to,direction\na,b,up\nb,c,none\nc,a,forward\n").notice(), None);
}
