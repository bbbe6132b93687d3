//! Lists with arrows, and Mermaid's flowcharts.

use cyclepack::io::{Format, ReadOptions};

use crate::{assert_reads, assert_refuses, assert_tells, directed, edges, options, read, read_with};

#[test]
fn an_arrow_gives_an_arc_and_is_no_vertex() {
    let cases = [
        ("a -> b\nb -> c\n", "a-b b-c"),
        ("b <- a\nc <- b\n", "a-b b-c"),
        ("a->b\nb-->c\n", "a-b b-c"),
        ("a >> b\nc << b\n", "a-b b-c"),
        ("a → b\nc ← b\n", "a-b b-c"),
        ("a -> b -> c; c -> a\n", "a-b b-c c-a"),
        ("a <-> b\nb -> c\n", "a-b b-c b-a"),
        ("# moves\nNew York -> Los Angeles\nLos Angeles -> New York\n", "New York-Los Angeles Los Angeles-New York"),
        ("\"x -> y\" -> z\n", "x -> y-z"),
        ("a -> b 3\nb -> c 0.5\n", "a-b b-c"),
        ("a -> b : likes\nb -> c [weight=2]\n", "a-b b-c"),
    ];
    assert_reads(Format::Arrows, &cases);
    assert!(cases.iter().all(|(text, _)| read(text).graph().is_directed()));
    assert_eq!(read("a -> b\nlone\n").graph().vertex_count(), 3);
}

#[test]
fn dashes_give_edges() {
    assert_reads(
        Format::Arrows,
        &[("a -- b\nb -- c\n", "a-b b-c"), ("Stoke-on-Trent - Bath\n", "Stoke-on-Trent-Bath")],
    );
    assert!(!read("a -- b\n").graph().is_directed());
    assert_eq!(edges(&read_with(&directed(true), "a -> b\nb -- c\n").unwrap()), "a-b b-c c-b");
}

#[test]
fn names_with_arrows_in_them_stay_names() {
    assert_reads(Format::EdgeList, &[("p->next q->next\nq->next r\n", "p->next-q->next q->next-r")]);
    assert_reads(Format::Csv, &[("from,to\na -> b,c\n", "a -> b-c")]);
    assert_eq!(edges(&read_with(&options(Format::EdgeList), "a ->\n").unwrap()), "a-->");
}

#[test]
fn doubtful_lists_are_refused() {
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("a -> b\nb c\n", "line 2: there is no arrow"),
            ("a -> b, c\n", "not one name"),
            ("a -> b c\nb -> a\nc -> a\n", "may be one name"),
            ("a -> b\nb -- c\n", "both arcs and undirected edges"),
        ],
    );
    assert_refuses(&options(Format::Arrows), &[("a ->\n", "a name on each side")]);
}

#[test]
fn a_flowchart_is_directed() {
    let cases = [
        ("flowchart LR\n  a --> b\n  b --> c\n", "a-b b-c"),
        ("graph TD; a-->b; b-->c;", "a-b b-c"),
        ("graph TD\na[Start; here] -->|yes| b{Is it?}\nb -- no --> c((End))\n", "a-b b-c"),
        ("flowchart LR a-->b; b-->c\n", "a-b b-c"),
        ("graph td\na-->b\n", "a-b"),
        ("flowchart TD\na & b --> c & d\n", "a-c a-d b-c b-d"),
        ("flowchart TD\na ==> b -.-> c --o d --x a\n", "a-b b-c c-d d-a"),
        ("flowchart TD\na <--> b\nb --> c\n", "a-b b-c b-a"),
        (
            "---\ntitle: a --> z\n---\n%% z --> a\nflowchart TD\nsubgraph one\na:::red --> b\nend\nstyle a fill:#f9f\n",
            "a-b",
        ),
        ("```mermaid\nflowchart TD\na[\"two\nlines --> z\"] --> b\n```\n", "a-b"),
    ];
    assert_reads(Format::Mermaid, &cases);
    assert!(cases.iter().all(|(text, _)| read(text).graph().is_directed()));
    assert!(!read("graph LR\na --- b\n").graph().is_directed());
    assert!(read("graph LR\na --> b\nb ~~~ a\n").notice().unwrap().contains("invisible"));
}

#[test]
fn a_broken_flowchart_names_its_line() {
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("flowchart TD\na --> b\nb -->\n", "line 3: expected a node"),
            ("flowchart TD\na[open --> b\n", "line 2: expected a shape"),
            ("flowchart TD\na b\n", "line 2: expected a link"),
            ("flowchart TD\na --> b\nb --- c\n", "both arcs and undirected edges"),
            ("flowchart TD\na --> b\nflowchart TD\nb --> a\n", "line 3"),
        ],
    );
}

#[test]
fn labels_bullets_and_endings_are_no_part_of_a_name() {
    for text in [
        "a -knows-> b\nb -is fond of-> c\n",
        "a --knows--> b\nb--likes-->c\n",
        "a -[knows]-> b\nc <-likes- b\n",
        "(a:Person)-[:K]->(b)\n(c)<-[:K {since: 1}]-(b)\n",
        "- a -> b\n* b -> c\n",
        "1. a -> b\n2) b -> c\n",
        "Ada: a -> b\nBen Li: b -> c\n",
        "a -> b:3\nb -> c:4\n",
        "a -> b (3)\nb -> c (4)\n",
        "a -> b.\nb -> c.\n",
        "a -> b weight=3\nb -> c\n",
        "a\u{a0}->\u{a0}b\nb\u{202f}→\u{2009}c\n",
        "a ➔ b\nb ➡\u{fe0f} c\n",
        "a ↦ b\nb –> c\n",
        "a ->> b\nc <<- b\n",
    ] {
        assert_reads(Format::Arrows, &[(text, "a-b b-c")]);
        assert!(read(text).graph().is_directed(), "{text:?}");
    }
    let names = [("* -> x -1\nx -1 -> Stoke-on-Trent\n", "*-x -1 x -1-Stoke-on-Trent"), ("a:1 -> b:2\n", "a:1-b:2")];
    assert_reads(Format::Arrows, &names);
}

#[test]
fn a_margin_that_may_be_part_of_a_name_is_never_dropped_in_silence() {
    assert_tells(&[
        ("0 -> 1 2\n1 -> 2 0\n", "ends in a number"),
        ("Hall -> Room 1\n", "\"Room 1\""),
        ("Ada: Ash -> Elm\n", "\"Ada: Ash\""),
    ]);
    assert_refuses(
        &ReadOptions::new(),
        &[
            ("1. a -> b\nb -> a\n", "not one name"),
            ("a -> b\nBen: b -> a\n", "not one name"),
            ("a -> b:3\nb -> a\n", "may be one name"),
            ("a -> b\nb -> a.\n", "may be one name"),
            ("CREATE (a)-[:K]->(b)\n", "not one name"),
        ],
    );
}

#[test]
fn a_flowchart_may_have_directives_fences_and_old_headers() {
    for text in ["%%{\ninit: {}\n}%%\ngraph LR\na-->b\n", "::: mermaid\ngraph LR\na-->b\n:::\n", "graph >\na-->b\n"] {
        assert_reads(Format::Mermaid, &[(text, "a-b")]);
    }
}
