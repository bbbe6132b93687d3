//! Tables as other programs save them. Each gives the graph that was meant, or is refused with the
//! flag that settles it, or has a notice of what was assumed.

use cyclepack::io::{Format, ReadOptions, Repeats};

use crate::{assert_refuses, edges, options, read, read_with};

/// Each text has so many vertices and these edges, and a notice with these words or none at all.
#[track_caller]
pub fn assert_gives(cases: &[(&str, u32, &str, &str)]) {
    let is_wrong = |&&(text, vertices, expected, words): &&(&str, u32, &str, &str)| {
        let named = read_with(&ReadOptions::new(), text).map_err(|error| error.to_string());
        let found =
            named.map(|named| (named.graph().vertex_count(), edges(&named), named.notice().unwrap_or_default()));
        let is_right = found.as_ref().is_ok_and(|(count, listed, notice)| {
            (*count, &**listed) == (vertices, expected)
                && notice.contains(words)
                && notice.is_empty() == words.is_empty()
        });
        if !is_right {
            eprintln!("{text:?}\n    gives {found:?}");
        }
        !is_right
    };
    assert_eq!(cases.iter().filter(is_wrong).count(), 0);
}

#[test]
fn ordinary_files_stay_quiet() {
    assert_gives(&[
        ("1 2 5\n2 3 7\n3 1 2\n", 3, "1-2 2-3 3-1", ""),
        ("1 2 3\n2 3 1\n3 1 2\n", 3, "1-2 2-3 3-1", ""),
        ("1 2 1 1246255522\n2 3 1 1246255600\n1 3 2 1246255700\n", 3, "1-2 2-3 1-3", ""),
        ("a b 2020-01-01T10:00:00Z\nb c 2020-01-02 11:00\n", 3, "a-b b-c", ""),
        ("a b 1e-3\nb c -0.5\nc a\n", 3, "a-b b-c c-a", ""),
        ("a b {'kind': 'c', 'at': (1, 2)}\nb c {}\n", 3, "a-b b-c", ""),
        ("a b # the first\nb c\n", 3, "a-b b-c", ""),
        ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\tSign\n1\t2\t-1\n2\t3\t1\n", 3, "1-2 2-3", ""),
        ("# Edges: from to\n1 2 9\n2 3 8\n", 3, "1-2 2-3", ""),
        ("1 2\n#2 3\n# 3 1\n2 4\n", 3, "1-2 2-4", ""),
        ("1 apple 2\n1 pear 5\n2 plum 1\n2 apple 3\n", 5, "1-apple 1-pear 2-plum 2-apple", ""),
    ]);
}

#[test]
fn what_r_writes() {
    assert_gives(&[
        ("\"\",\"from\",\"to\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", 3, "a-b b-c", ""),
        ("\"x\" \"y\"\n\"3\" \"a\" \"b\"\n\"1\" \"b\" \"c\"\n", 3, "a-b b-c", ""),
        ("from to\n1 7 8\n2 8 9\n3 9 7\n", 3, "7-8 8-9 9-7", "row numbers"),
        ("V1\tV2\n1\ta\tb\n2\tb\tc\n", 3, "a-b b-c", "row numbers"),
        ("from to\n1 2 5\n2 3 7\n3 1 9\n", 3, "1-2 2-3 3-1", "as R writes"),
        ("\"from\",\"to\"\n\"a\",\"b\"\n\"a\",NA\n\"c\",NA\n", 3, "a-b", "missing value"),
        ("\"from\" \"to\"\n1 2\nNA 2\n3 NA\n", 3, "1-2", "missing value"),
        ("\"from\",\"to\"\n\"ZA\",\"NA\"\n\"NA\",\"BW\"\n", 3, "ZA-NA NA-BW", ""),
        ("from,to\nZA,NA\nNA,BW\n", 3, "ZA-NA NA-BW", "may stand for a missing value"),
        ("\"\",\"a\",\"b\",\"c\"\n\"a\",0,1,0\n\"b\",1,0,1\n\"c\",0,1,0\n", 3, "a-b b-c", ""),
        ("\"X1\" \"X2\" \"X3\"\n\"1\" 0 1 1\n\"2\" 1 0 0\n\"3\" 1 0 0\n", 3, "1-2 1-3", ""),
        ("\"\";\"a.b\";\"c\"\n\"a b\";0;0,5\n\"c\";0,5;0\n", 2, "a b-c", ""),
    ]);
}

#[test]
fn what_pandas_and_numpy_write() {
    assert_gives(&[
        (",0,1\n0,1,2\n1,2,3\n", 3, "1-2 2-3", ""),
        (",source,target,weight\n0,a,b,1.0\n1,b,c,\n", 3, "a-b b-c", ""),
        ("source,target\n1.0,2.0\n2.0,nan\n3.0,nan\n", 3, "1.0-2.0", "missing value"),
        (",0,1,2\n0,0.0,1.0,1.0\n1,1.0,0.0,1.0\n2,1.0,1.0,0.0\n", 3, "0-1 0-2 1-2", ""),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", 3, "a-b b-c", ""),
        (",a,b\nb,True,False\na,False,True\n", 2, "b-a", ""),
        ("userId,movieId\n1,2\n2,1\n1,3\n", 3, "1-2 2-1 1-3", "the same id in both"),
        ("0 1 2 3 4\n1 2 0 4 3\n", 5, "0-1 1-2 2-0 3-4 4-3", "tails and the heads"),
        ("source,a,b,c,d\ntarget,b,c,d,e\n", 5, "a-b b-c c-d d-e", "tails and the heads"),
        ("name,friends\na,\"['b', 'c']\"\nb,c\n", 6, "name-friends a-['b', 'c'] b-c", "a list of vertices"),
    ]);
}

#[test]
fn what_excel_saves() {
    assert_gives(&[
        ("\u{feff}Sender;Recipient;Subject\r\nAda;Ben;Hello\r\nBen;Cy;Re: Hello\r\n;;\r\n", 3, "Ada-Ben Ben-Cy", ""),
        ("Chef,Cook\nAda,Ben\nBen,Cy\nCy,Ada\n", 5, "Chef-Cook Ada-Ben Ben-Cy Cy-Ada", "--header skips them"),
        ("Room A,Room B\nRoom C,Room D\n", 4, "Room A-Room B Room C-Room D", ""),
        ("Town;P;Q;R\r\nP;;x;\r\nQ;x;;x\r\nR;;x;\r\n", 3, "P-Q Q-R", ""),
        (",P,Q,R\nP,0,2,0\nQ,2,0,1\nR,0,1,0\n", 3, "P-Q Q-R", "--repeats keep"),
        (",P,Q,R\nP,,1,1\nQ,,,1\nR,,,\n", 3, "P-Q P-R Q-R", "not symmetric"),
        ("from,to\nAda,#N/A\nBen,#N/A\n", 3, "Ada-#N/A Ben-#N/A", "missing value"),
        ("from,to\n% fat,salt\nsalt,sugar\n", 3, "% fat-salt salt-sugar", ""),
        ("from,to\n# of pets,age\nage,height\n", 2, "age-height", "skipped as a comment"),
        ("name,friend1,friend2\na,b,c\nb,c,d\nd,a,b\n", 4, "b-c c-d a-b", "\"name\" was ignored"),
    ]);
}

#[test]
fn what_gephi_cytoscape_and_neo4j_export() {
    assert_gives(&[
        ("Source,Target,Type,Id,Label,timeset,Weight\n1,2,Undirected,0,,,1\n", 2, "1-2", ""),
        ("a;b;c\nb;c\nc\n", 3, "a-b a-c b-c", "adjacency list"),
        (
            "a\tinteracts with\tNew York\nNew York\tinteracts with\tc\td\nalone\n",
            5,
            "a-New York New York-c New York-d",
            "SIF",
        ),
        ("a pp b c d\n", 4, "a-b a-c a-d", "SIF"),
        ("1 pp 2\n2 pd 3\n", 3, "1-2 2-3", "SIF"),
        ("source\tinteraction\ttarget\na\tpp\tb\n", 2, "a-b", ""),
        ("Ada,knows,Ben\nBen,likes,Cy\n", 3, "Ada-Ben Ben-Cy", "relation"),
        ("subject,predicate,object\nAda,knows,Ben\nAda,knows,Cy\n", 3, "Ada-Ben Ada-Cy", "\"subject\" and \"object\""),
        (":START_ID,role,:END_ID,:TYPE\n1,Neo,2,KNOWS\n2,Trinity,3,KNOWS\n", 3, "1-2 2-3", "--directed"),
        (":START_ID(Person),:END_ID(Movie)\n1,1\n1,2\n", 3, "Person:1-Movie:1 Person:1-Movie:2", "--directed"),
        ("~id,~start_node_id,~start_node_labels,~end_node_id\n7,1,Town,2\n", 2, "1-2", "--directed"),
        ("_id,_labels,name,_start,_end,_type\n1,:T,a,,,\n2,:T,b,,,\n,,,1,2,ROAD\n", 2, "1-2", "neither end"),
        ("_start,_end,_type\n1,2,ROAD\n2,3,ROAD\n", 3, "1-2 2-3", "--directed"),
        ("#Record\tGene A\tGene B\tSystem\n71\t1\t2\tTwo hybrid\n72\t2\t3\tFar Western\n", 3, "1-2 2-3", "the comment"),
    ]);
}

#[test]
fn lines_of_counts() {
    assert_gives(&[
        ("5 3\n1 2 9\n2 3 9\n3 1 9\n", 5, "1-2 2-3 3-1", ""),
        ("4 4\n1 2 3\n2 3 1\n3 4 2\n4 1 1\n", 4, "1-2 2-3 3-4 4-1", ""),
        ("4 3 1\n1 2 1\n2 3 1\n3 1 1\n", 4, "4-3 1-2 2-3 3-1", "--header skips it"),
        ("4 4 2\n1 2\n2 3\n", 4, "1-2 2-3", ""),
        ("3 3\na b\nb c\nc a\n", 3, "a-b b-c c-a", "--no-header"),
        ("3 2\n1 2\n2 1\n2 3\n3 2\n", 3, "1-2 2-3", "--no-header"),
        ("4\n2\n0 1\n1 2\n", 4, "0-1 1-2", ""),
        ("3\n1 2\n2 3\n", 3, "1-2 2-3", ""),
        ("9 7\n1 2 0.5\n2 3 0.5\n", 5, "9-7 1-2 2-3", "--header skips it"),
        ("% sym positive\n% 2 3 3\n1 2 2\n2 3 1\n", 3, "1-2 1-2 2-3", "column 3"),
        ("% sym dynamic\n1 2 +1 100\n", 2, "1-2", ""),
        ("# Nodes: 9 Edges: 9\n1 2\n", 2, "1-2", "may be truncated"),
        ("p edge 3 4\ne 1 2\ne 2 3\n", 3, "1-2 2-3", "twice the number"),
        ("p min 3 1\nn 1 -5\na 1 2 0 4 1\n", 3, "1-2", "--directed"),
        ("p ocr 1 2 2 1\n2\n1\n3\n1 2\n1 3\n", 3, "1-2 1-3", ""),
        ("p ds 4 2\n1 2\n2 3 4\n", 4, "1-2 2-3", "hypergraph"),
    ]);
}

#[test]
fn adjacency_lists() {
    assert_gives(&[
        ("a b c\nb a c\nc a b d\nd c\n", 4, "a-b a-c b-c c-d", "read as an adjacency list"),
        ("#script.py\n# GMT Mon May 4 2026\n# \n0 1\n1 2\n2\n3\n", 4, "0-1 1-2", ""),
        ("# GMT Mon May 4 2026\n1 2 7\n2 3 8\n3 1 9\n", 3, "1-2 2-3 3-1", ""),
        ("1 2 3\n2 3\n", 3, "1-2 2-3", "--format adjlist"),
        ("1: 2 2 3\n2: 1 1\n3: 1\n4:\n", 4, "1-2 1-2 1-3", "1 repeated edge kept"),
        ("a: [b, New York]\nb: [a]\n", 3, "a-b a-New York", "1 repeated edge merged"),
        ("7 8 9\n7 9\n8 9\n", 3, "7-8 7-9 8-9", "--format adjlist"),
        ("Old Mill Stone Bridge\nNew Quay Far End\n", 4, "Old-Mill New-Quay", "needs quotes"),
        ("a #b\n#b c\n", 2, "a-#b", "skipped as a comment"),
    ]);
}

#[test]
fn a_colon_alone_makes_no_adjacency_list() {
    assert_gives(&[
        (":a :b\n:b :c\n:c :a\n", 3, ":a-:b :b-:c :c-:a", ""),
        ("source,target,note: x\na,b,c: 1\nb,c,c: 2\n", 3, "a-b b-c", ""),
        ("a: x y\nb: y z\n", 5, "a-x a-y b-y b-z", "adjacency list"),
    ]);
    for text in ["a,b,Re: hi\nb,c,Re: yo\n", "a,b,{'weight': 2}\nb,c,{'weight': 2}\n", "A: x,Tom\nA: y,Tom\n"] {
        let format = read_with(&ReadOptions::new(), text).map(|named| named.format());
        assert_ne!(format.ok().flatten(), Some(Format::AdjacencyList), "{text}");
    }
}

#[test]
fn ends_are_told_from_attributes() {
    assert_gives(&[
        ("p1,p2,from,to\na,b,1990,1995\nb,c,1991,1996\n", 4, "1990-1995 1991-1996", "\"p1\" and \"p2\" were ignored"),
        ("home,away,score1,score2\nA,B,1,2\nB,C,0,0\n", 3, "A-B B-C", ""),
        ("club,opponent,home,away\nA,B,1,0\nB,C,2,2\n", 3, "A-B B-C", ""),
        ("topic,mood,sender,recipient\nx,y,1,2\nz,y,2,3\n", 3, "1-2 2-3", "\"sender\" and \"recipient\""),
        (
            "<graphml xmlns:g='http://graphml.graphdrawing.org/xmlns'><g:graph><g:node id='a'/><g:node id='b'/>\
             <g:edge source='a' target='b'/></g:graph></graphml>",
            2,
            "a-b",
            "",
        ),
        ("from,to,was,is\n1,2,a,b\n2,3,b,c\n", 3, "1-2 2-3", ""),
        ("source,1,2,3\ntarget,2,3,1\n", 3, "1-2 2-3 3-1", "tails and the heads"),
        ("0 0 0 1 1 1\n2 3 4 2 3 4\n", 5, "0-2 0-3 0-4 1-2 1-3 1-4", "tails and the heads"),
        ("1 2 1 0.5 0.1\n2 3 1 0.5 0.2\n", 3, "1-2 2-3", ""),
        (r#"{"nodes":[{"name":10},{"name":20}],"links":[{"source":10,"target":20}]}"#, 2, "10-20", ""),
        ("graph [ node [ id 1 ] node [ id 02 ] edge [ source +1 target 2 ] ]", 2, "1-2", ""),
        ("graph { subgraph a { subgraph s { p } } subgraph b { subgraph s { q } -- r } }", 3, "q-r", ""),
        ("graph { { subgraph s { p } } { subgraph s { q } -- r } }", 3, "q-r", ""),
        (
            r#"<graphml xmlns="u" xmlns:g="u" xmlns:y="v"><graph><g:node id="a"/><y:node id="b"/></graph></graphml>"#,
            1,
            "",
            "\"y:node\" is not GraphML",
        ),
        (r#"{"options":{"nodes":{"size":5}},"nodes":[{"id":0},{"id":1}],"edges":[{"from":0,"to":1}]}"#, 2, "0-1", ""),
        (
            r#"<g:graphml xmlns:g="u"><g:graph edgedefault="undirected"><g:node id="a"/></g:graph></g:graphml>"#,
            1,
            "",
            "no edges",
        ),
    ]);
}

#[test]
fn a_stray_word_is_found_however_late() {
    let text =
        (0..2000).map(|index| format!("a{index} b{} 0.5\n", index / 2)).collect::<String>() + "New York Boston 0.5\n";
    assert!(read(text).notice().unwrap().starts_with("on line 2001, \"Boston\""));
}

#[test]
fn what_cannot_be_settled_is_refused() {
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("Old Mill New Quay\nNew Quay Far End\nFar End Old Mill\n", "quotes"),
            (r#"{"graph":[["name","x"]],"nodes":[{"id":"a"}],"adjacency":[[{"id":"a"}]]}"#, "no list"),
            ("# a\nb 0.5\nc 1.5\n# b\nc 2.5\n", "LGL"),
            ("# a\nb\nc\n# b\nc\n", "LGL"),
            ("0 2 1 0\n0 0 1 0\n0 0 0 3\n1 0 0 0\n", "--format matrix"),
            ("0 2 1\n2 0 1\n1 1 2\n", "--format matrix"),
            ("e1,a,b\ne2,b,c\ne3,c,a\n", "--columns"),
            ("31220 7 8\n31240 8 9\n31240 9 7\n", "--columns 2,3"),
            ("#id\tleft\tright\n1\t2\t3\n2\t3\t4\n3\t4\t2\n", "--columns 2,3"),
            ("1 Ada\n2 Ben\n3 Cy\n#\n1 2\n2 3\n", "TGF"),
            ("id,label\n1,a\n2,b\n\nsource,target\n1,2\n", "several sections"),
            ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
            ("SECTION Graph\nNodes 2\nEdges 1\nE 1 2 1\nEND\n", "STP"),
            ("p htd 3 1\n1 1 2\n", "hypergraph"),
            ("2 5\n1 2\n3 4 5\n", "hypergraph"),
            ("e1(a,b,c),\ne2(b,c).\n", "hypergraph"),
            ("% sym unweighted\n% 3 3 3\n1 2\n", "truncated"),
            ("% sym dynamic\n1 2 1\n1 2 -1\n", "dynamic"),
            ("% sym positive\n1 2 999999999\n", "too large"),
            ("2 3 2\n1 1\n2 3\n", "not square"),
            ("a 2\nb {}\nc {}\nb 0\nc 0\n", "several lines"),
            ("<a> <knows> <b> .\n<b> <knows> <c> .\n", "RDF"),
            ("{0: [1, 2], 1: [0]}\n", "Python"),
            (",a,b,c\na,0,1,0\nb,1,0,1\n", "truncated"),
            (",p,q,r\np,0,1,0\nq,1,0,oops\nr,0,1,0\n", "--format matrix"),
            ("0 1 2 3 4 5 6\n1 2 0 4 5 6 3\n1 1 1 1 1 1 1\n", "an edge in each column"),
        ],
    );
}

#[test]
fn flags_settle_what_was_refused() {
    let as_they_are = |text| edges(&read_with(ReadOptions::new().set_columns(Some(["1", "2"])), text).unwrap());
    assert_eq!(as_they_are("% sym dynamic\n% 9 9 9\n1 2 -1\n"), "1-2");
    assert_eq!(as_they_are("1 Ada\n2 NA\n#\n1 2\n"), "1-Ada 2-NA 1-2");
    assert_eq!(edges(&read_with(&options(Format::Matrix), "0 1 1\n1 0 0\n1 0 0\n").unwrap()), "1-2 1-3");
    let counts = read_with(ReadOptions::new().set_repeats(Some(Repeats::Keep)), ",a,b\na,0,2\nb,2,0\n");
    assert_eq!(edges(&counts.unwrap()), "a-b a-b");
}

#[test]
fn the_extension_breaks_ties_and_never_overrules_content() {
    let format =
        |name, text: &str| ReadOptions::new().open_reader(text.as_bytes(), name).map(|graphs| graphs.format()).ok();
    let both = "3 3\n2 3\n1 3\n1 2\n";
    assert_eq!(
        ["g.metis", "g.EDGES.gz", "g.graph"].map(|name| format(name, both)),
        [Some(Format::Metis), Some(Format::EdgeList), None]
    );
    assert_eq!(
        ["g.sif", "g.adjlist", "g"].map(|name| format(name, "a x b\nc y d\n")),
        [Format::Sif, Format::AdjacencyList, Format::EdgeList].map(Some)
    );
    assert_eq!(format("g.csv", "0,0 0,1\n0,1 1,1\n"), Some(Format::Csv));
    assert_eq!(format("g.sif", "a b\nb c\n"), Some(Format::EdgeList));
    assert_eq!(format("g.csv", "graph { a -- b }"), Some(Format::Dot));
}

#[test]
fn a_row_or_a_title_is_never_mistaken_in_silence() {
    crate::assert_tells(&[
        ("ticket,from,to\n# 1,a,b\n2,b,c\n", "line 2 was skipped as a comment"),
        ("Exported,2024\n\nhas,wants\na,b\nb,a\n", "may be a title and headings"),
    ]);
}

#[test]
fn a_heading_keeps_its_number_sign() {
    for (text, heading) in
        [("# of rooms,from,to\n1,a,b\n", "# of rooms"), ("#,from,to\n1,a,b\n", "#"), ("#from,to\na,b\n", "from")]
    {
        let named = crate::read_with(ReadOptions::new().set_keep_cells(true), text).unwrap();
        assert_eq!(named.table().unwrap().heading(0), heading);
    }
}
