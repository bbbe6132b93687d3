//! Weights: from each format that has them, and through all that happens to edges.

use cyclepack::io::{Loops, ReadOptions, Repeats};

use crate::{assert_refuses, edges, read, read_with, weighed, weighing};

#[track_caller]
fn assert_weighs(options: &ReadOptions, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let named = read_with(options, text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(weighed(&named), *expected, "{text:?}");
    }
}

fn notice(options: &ReadOptions, text: &str) -> String {
    read_with(options, text).unwrap().notice().unwrap_or_default()
}

#[test]
fn every_format_that_has_weights_hands_them_on() {
    for text in [
        "1 2 5\n2 3 -0.5 # cheap\n",
        "% sym signed\n1 2 5 1700000000\n2 3 -0.5 1700000001\n",
        "1 2 {'by': 'bus, tram', 'weight': 5}\n2 3 {'weight': np.float64(-0.5)}\n",
        "1,2,{'by': 'bus', 'weight': 5}\n2,3,{'weight': -0.5, 'by': 'car'}\n",
        "Weight,from,to,age\n5,1,2,7\n-.5,2,3,8\n",
        ",source,target,score\n0,1,2,5\n1,2,3,-5e-1\n",
        "from;to;weight\n1;2;5\n2;3;-0,5\n",
        "1\t2\t5\n2\t3\t-0.5\n",
        "1 -> 2 5\n2 -> 3 -0.5\n",
        "1 -> 2 : 5\n2 -> 3 [weight=-0.5 by=bus] # cheap\n",
        "1 -5-> 2\n2 -[-0.5]-> 3\n",
        "p sp 3 2\na 1 2 5\na 2 3 -0.5\n",
        "p tw 3 2\n1 2 5\n2 3 -0.5\n",
        "3 2 1\n2 5\n3 -0.5 1 5\n2 -0.5\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 9\n1 2 5\n2 3 -0.5\n",
        ",1,2,3\n1,0,5,0\n2,5,0,-0.5\n3,0,-0.5,0\n",
        "*Vertices 3\n*Edges\n1 2 5 c Blue\n2 3 -0.5\n",
        "*Vertices 3\n*Matrix\n0 5 0\n5 0 -0.5\n0 -0.5 0\n",
        "<graphml><key id='w' for='edge' attr.name='weight'><default>5</default></key><key id='n' for='node' \
         attr.name='weight'/><graph><edge source='1' target='2'/><edge source='2' target='3'><data key='w'> -0.5 </data>\
         </edge></graph></graphml>",
        "<gexf><graph><edges><edge source='1' target='2' weight='5.0'/><edge source='2' target='3' weight='-0.5'/>\
         </edges></graph></gexf>",
        "<gexf><graph><attributes class='edge'><attribute id='0' title='score'><default>5</default></attribute>\
         </attributes><edges><edge source='1' target='2'/><edge source='2' target='3'><attvalues><attvalue for='0' \
         value='-0.5'/></attvalues></edge></edges></graph></gexf>",
        "graph [ edge [ id 1 source 1 target 2 value 5 ] edge [ id 2 value -0.5 source 2 target 3 ] ]",
        "graph { node [weight=9]; edge [weight=5]; 1 -- 2; { edge [weight=7]; 2 -- 3 [weight=-0.5] } }",
        "strict graph { 1 -- 2 [weight=1]; 2 -- 3 [weight=\"-0.5\"]; 2 -- 1 [weight=5]; 2 -- 3 }",
        r#"{"links": [{"source": 1, "target": 2, "value": 5, "key": 0}, {"source": 2, "target": 3, "value": -0.5}]}"#,
        r#"{"edges": [{"data": {"source": 1, "target": 2, "weight": 5}}, {"u": 2, "v": 3, "weight": "-0.5"}]}"#,
        r#"{"edges": [{"v": "1", "w": "2", "value": {"weight": 5}}, {"v": "2", "w": "3", "value": {"weight": -0.5}}]}"#,
        r#"{"edges": [{"u": 1, "v": 2, "w": 5}, {"u": 2, "v": 3, "w": -0.5}]}"#,
        r#"{"edges": [[1, 2, 5], [2, 3, -0.5]]}"#,
    ] {
        assert_weighs(&weighing("weight"), &[(text, "1-2:5 2-3:-0.5")]);
        let plain = read(text);
        assert_eq!((&*edges(&plain), plain.graph().weights().len()), ("1-2 2-3", 0), "{text:?}");
    }
}

#[test]
fn columns_are_found_by_heading_or_by_position() {
    let named = read_with(&weighing("cost,SCORE,cost"), "from,to,Cost,cost,score\na,b,1,2,3\n").unwrap();
    let names: Vec<_> = named.graph().weights().iter().map(|weights| weights.name()).collect();
    assert_eq!((&*weighed(&named), names), ("a-b:2:3", vec!["cost", "SCORE"]));
    assert_weighs(&weighing("4,3"), &[("a,b,1,2\nb,c,3,4\n", "a-b:2:1 b-c:4:3")]);
    assert_weighs(&weighing("cost"), &[("p min 2 1\nn 1 4\na 1 2 0 9 3\n", "1-2:3")]);
    assert!(notice(&weighing("weight"), "from,to,km\na,b,1\n").contains("taken from \"km\""));
    assert_refuses(
        &weighing("weight"),
        &[
            ("from,to,km,note,min\na,b,1,x,2\n", "columns of numbers: \"km\", \"min\""),
            ("from,to,note\na,b,x\n", "no column of numbers among \"note\""),
            ("from,to,weight,weight\na,b,1,2\n", "several columns"),
            ("a b\n", "no weights"),
            ("% sym positive\n1 2 3 1700000000\n", "no weights"),
            ("Bw\n", "graph6, the file has no weights"),
            ("flowchart TD\na --> b\n", "no weights"),
            ("3 2\n2\n1 3\n2\n", "no weights"),
            ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "skew-symmetric"),
        ],
    );
}

#[test]
fn a_bad_weight_names_its_line_and_column() {
    assert_refuses(
        &weighing("w"),
        &[
            ("from,to,w\na,b,1\n\nb,c,\n", "line 4: the weight in column \"w\" is missing"),
            ("from,to,w\na,b,1\nb,c,n/a\n", "line 3: the weight in column \"w\" is \"n/a\", not a number"),
            ("from,to,w\na,b,1000\nb,c,1e-20\n", "line 3: the weight in column \"w\" is too fine"),
            ("from,to,w\na,b,1\nb,c,2000000000000000000\n", "line 3: the weight in column \"w\" is too large"),
            ("from,to,w\na,b,\"1,500\"\n", "line 2: the weight in column \"w\" has a comma"),
            ("from,to,w\na,b,1,5\n", "line 2: the weight in column \"w\" has a comma"),
            ("from;to;w\na;b;1,5\nb;c;1.500\n", "line 2: the weight in column \"w\" has a comma"),
            ("digraph {\na -> b [w=1]\nb -> c\n\n}", "line 3: the weight in column \"w\" is missing"),
            ("graph [\nedge [ source 1 target 2 w 1 ]\nedge [ source 2 target 3 w NAN ]\n]", "line 3:"),
            ("<graphml><key id='w'/>\n<graph>\n<edge source='a' target='b'/></graph></graphml>", "line 3:"),
            (
                r#"[{"from": 1, "to": 2, "w": 1}, {"from": 2, "to": 3, "w": null}]"#,
                "edge 2: the weight in column \"w\"",
            ),
            (r#"[{"from": 1, "to": 2, "w": 1e30}]"#, "too large"),
        ],
    );
}

#[test]
fn rounding_and_defaults_get_a_notice() {
    let cases = [
        ("a b 0.30000000000000004\nb c 2\n", "a-b:0.3 b-c:2", "rounded"),
        ("*Vertices 3\n*Arcs\n1 2 c Red\n2 3 4\n*Arcslist\n3 -1 2\n", "1-2:1 2-3:4 3-1:-1 3-2:1", "the weight 1"),
    ];
    for (text, expected, words) in cases {
        assert_weighs(&weighing("weight"), &[(text, expected)]);
        assert!(notice(&weighing("weight"), text).contains(words));
    }
}

#[test]
fn weights_follow_their_edges() {
    let options = || weighing("weight");
    assert_weighs(
        options().set_directed(Some(true)).set_loops(Some(Loops::Drop)),
        &[
            ("a -> a\nb <-> a : 2\nb <- c : 3\n", "b-a:2 c-b:3 a-b:2"),
            ("3 2 1\n2 5\n3 6 1 5\n2 6\n", "1-2:5 2-3:6 2-1:5 3-2:6"),
            (",a,b\na,9,1\nb,2,0\n", "a-b:1 b-a:2"),
            ("from,to,weight\n1,NA,x\n1,2,3\nfrom,to,weight\n2,1,4\n", "1-2:3 2-1:4"),
        ],
    );
    assert_weighs(
        &options(),
        &[("a b 1\nb a 1.0\nb c 2\nc b 2\n", "a-b:1 b-c:2"), ("3 2\n1 2 7\n2 3 8\n", "1-2:7 2-3:8")],
    );
}

#[test]
fn merging_never_picks_a_weight_in_silence() {
    let (mirrored, matrix) = ("a b 1\nb a 2\n", ",a,b\na,0,1\nb,2,0\n");
    assert_refuses(
        &weighing("weight"),
        &[
            (mirrored, "line 2: this edge has another weight on line 1; give --directed"),
            (matrix, "--directed"),
            ("*Vertices 2\n*Matrix\n0 1\n2 0\n", "--directed"),
            ("p sp 2 2\na 1 2 1\na 1 2 2\n", "--repeats keep"),
            ("3 2 1\n2 5\n3 6 1 4\n2 6\n", "line 3: this edge has another weight on line 2"),
        ],
    );
    assert_weighs(weighing("weight").set_repeats(Some(Repeats::Keep)), &[(mirrored, "a-b:1 b-a:2")]);
    let merging = weighing("weight").set_repeats(Some(Repeats::Merge)).clone();
    for text in [mirrored, matrix] {
        assert_weighs(&merging, &[(text, "a-b:1")]);
        assert!(notice(&merging, text).contains("the weights of the first"));
    }
}
