//! Kidney pools and want lists.

use cyclepack::io::{Format, Loops, NamedGraph, ReadOptions};

use crate::{assert_reads, assert_refuses, edges, options, read, read_with, weighed, weighing};

const NEW_POOL: &str = "# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: 3\n# NUMBER EDGES: 4\n# ALTERNATIVE NAME 1: Pair 1\n\
    # ALTERNATIVE NAME 2: Pair 2\n# ALTERNATIVE NAME 3: Alturist 3\n1,2,1.0\n1,3,0.0\n2, 1, 0 \n3,2,2.5\n";
const OLD_POOL: &str = "3,4\n1,Pair 1\n2,Pair 2\n3,Altruist 3\n0,1,1\n0,2,0\n1,0,0\n2,1,2.5\n";
const FIRST_SCHEMA: &str = r#"{"data": {
    "11": {"matches": [{"recipient": 2, "score": 4}], "sources": [1], "dage": 50},
    "12": {"sources": ["1"], "matches": [{"score": 0.5, "recipient": "2"}]},
    "2": {"sources": [2], "matches": [{"recipient": 1.0, "score": 0}], "altruistic": true},
    "1": {"matches": [{"recipient": 1, "score": 3}]}}}"#;
const SECOND_SCHEMA: &str = r#"{"schema": 3, "recipients": [{"id": "1", "cPRA": NaN}, {"id": "2"}], "donors": [
    {"outgoing_transplants": [{"recipient": "2", "score": 4}], "paired_recipients": ["1"], "id": "11"},
    {"id": 12, "paired_recipients": ["\u0031"], "outgoing_transplants": [{"recipient": "2", "score": 0.5}]},
    {"id": "2", "paired_recipients": ["2"], "outgoing_transplants": [{"recipient": "1", "score": 0}]},
    {"id": "1", "paired_recipients": [], "outgoing_transplants": [{"recipient": "1", "score": 3}]}]}"#;

/// The objectives and the sources.
fn problem(named: &NamedGraph) -> String {
    let objectives = named.graph().objectives().iter().map(ToString::to_string);
    objectives.chain(named.graph().sources().map(|v| named.name(v).unwrap().into())).collect::<Vec<_>>().join(" ")
}

/// The headings and the rows of the columns that are no ends.
fn other_cells(text: &str) -> String {
    let named = read_with(ReadOptions::new().set_keep_cells(true), text).unwrap();
    let table = named.table().unwrap();
    let columns = || (0..table.column_count()).filter(|column| !table.ends().contains(column));
    let rows = (0..named.graph().edge_count()).map(|edge| columns().map(|column| table.cell(edge, column)).collect());
    let headings: Vec<_> = columns().map(|column| table.heading(column)).collect();
    [headings].into_iter().chain(rows).map(|row| row.join(",")).collect::<Vec<_>>().join(" ")
}

#[test]
fn both_forms_of_wmd_give_one_pool() {
    for text in [NEW_POOL, OLD_POOL, &NEW_POOL.replace('\n', "\r\n")] {
        let named = read(text);
        assert_eq!((named.format(), &*weighed(&named)), (Some(Format::Wmd), "1-2:1 2-1:0 3-2:2.5"));
        assert!(named.is_kidney_pool() && named.graph().is_directed());
        assert_eq!(problem(&named), "weight 3");
        assert!(matches!(&named.notices()[..], [only] if only.contains("1 altruist")));
    }
    assert_eq!(other_cells(OLD_POOL), "weight 1 0 2.5");
}

#[test]
fn a_wmd_with_other_names_is_a_weighted_digraph() {
    let named = read("2,3\n1,Oslo\n2,Lima\n0,1,-7\n1,1,5\n1,0,2\n");
    assert_eq!((&*weighed(&named), named.is_kidney_pool()), ("1-2:-7 2-2:5 2-1:2", false));
    assert_reads(Format::Csv, &[("2,3\n1,a\n2,b\n", "2-3 1-a 2-b")]);
}

#[test]
fn the_quick_way_through_a_wmd_agrees_with_the_plain_one() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "# NUMBER ALTERNATIVES: 120\n# NUMBER EDGES: 20000\n# ALTERNATIVE NAME 7: Altruist 7\n".to_owned();
    for _ in 0..20_000 {
        let ending = rng.choice(["", ".0", ".0", ".0\r", " ", ".05", "e1", ".00"]).unwrap();
        text += &format!("{},{},{}{ending}\n", rng.u32(1..=120), rng.u32(1..=120), rng.i32(-5..1000));
    }
    let mut options = ReadOptions::new();
    for loops in [Loops::Keep, Loops::Drop] {
        let quick = read_with(options.set_loops(Some(loops)).set_keep_cells(false), &text).unwrap();
        assert_eq!(quick.graph(), read_with(options.set_keep_cells(true), &text).unwrap().graph());
    }
}

#[test]
fn a_damaged_wmd_is_refused() {
    assert_refuses(
        &ReadOptions::new(),
        &[
            (&NEW_POOL.replace("3,2,2.5\n", ""), "truncated"),
            (&format!("{NEW_POOL}1,1,1\n"), "line 11: one arc more"),
            (&NEW_POOL.replace("2.5", "high"), "line 10: the weight in column \"weight\" is \"high\""),
            (&NEW_POOL.replace(",2.5", ""), "line 10: the weight in column \"weight\" is missing"),
            (&NEW_POOL.replace("2.5", "2,5"), "line 10: expected"),
            (&NEW_POOL.replace("3,2,", "4,2,"), "line 10: vertex 4"),
            (&OLD_POOL.replace("2,1,", "3,1,"), "count from 0"),
            ("3,4\n1,Pair 1\n", "truncated"),
        ],
    );
}

#[test]
fn both_schemas_of_kep_give_one_pool() {
    for text in [FIRST_SCHEMA, SECOND_SCHEMA] {
        let named = read(text);
        assert_eq!((named.format(), &*weighed(&named)), (Some(Format::Kep), "1-2:4 1-2:0.5 2-1:0 donor:1-1:3"));
        assert_eq!((&*problem(&named), named.is_kidney_pool(), named.notices().len()), ("weight donor:1", true, 1));
        assert_eq!(other_cells(text), "donor,score 11,4 12,0.5 2,0 1,3");
        assert_eq!(read_with(&weighing("score,weight"), text).unwrap().graph().weights()[1].name(), "score");
    }
    assert_reads(Format::NodeLink, &[(r#"{"data": {"name": {"a": 1}}, "edges": [{"from": 1, "to": 2}]}"#, "1-2")]);
}

#[test]
fn an_offer_to_a_misspelt_recipient_gets_a_notice() {
    let named = read(r#"{"data": {"d": {"sources": ["ann"], "matches": [{"recipient": "Ann", "score": 1}]}}}"#);
    assert!(named.notices().iter().any(|notice| notice.contains("no donor, such as \"Ann\"")));
}

#[test]
fn an_exchange_keeps_its_directions() {
    assert_refuses(&crate::directed(false), &[(FIRST_SCHEMA, "one way only"), (NEW_POOL, "one way only")]);
}

#[test]
fn a_damaged_kep_file_is_refused() {
    assert_refuses(&ReadOptions::new(), &[(&format!("// a pool\n{FIRST_SCHEMA}"), "JSON with a comment")]);
    let changed = |old, new| FIRST_SCHEMA.replace(old, new);
    assert_refuses(
        &options(Format::Kep),
        &[
            (&changed("[1]", "[1, 2]"), "donor \"11\" is paired with several"),
            (&changed(", \"score\": 4", ""), "line 2: the \"score\" of donor \"11\" for recipient \"2\" is missing"),
            (&changed("0.5", "NaN"), "line 3: the \"score\" of donor \"12\" for recipient \"2\" is \"NaN\""),
            (&changed("0.5", "1e30"), "line 3: the weight in column \"score\" is too large"),
            (&changed("\"12\"", "\"11\""), "two donors"),
            (&changed("[2]", "[\"donor:1\"]"), "the name of an altruist"),
            (&changed("50}", "50,}"), "expected a key"),
            (&FIRST_SCHEMA[..60], "truncated"),
            ("{}", "no donors"),
        ],
    );
}

#[test]
fn a_want_list_has_items_costs_and_private_dummies() {
    let text = "#! allow-dummies LINEAR-PRIORITIES\n(ann lee) chess: go ; %x\n(ann lee) %X : skat\n(bo) go %x\n\
        (bo) %x chess\n(cy) skat :\n";
    let named = read(text);
    assert_eq!(
        weighed(&named),
        "CHESS-GO:1:1 CHESS-%X (ANN LEE):1:11 %X (ANN LEE)-SKAT:0:0 GO-%X (BO):1:1 %X (BO)-CHESS:0:0"
    );
    assert_eq!((&*problem(&named), named.is_kidney_pool()), ("items -cost", false));
    assert_eq!((0..5).filter(|&v| named.is_dummy(v)).collect::<Vec<_>>(), [1, 3]);
    assert_eq!(other_cells(text), "user,to_user ANN LEE,BO ANN LEE,ANN LEE ANN LEE,CY BO,BO BO,ANN LEE");
    assert_refuses(&weighing("weight"), &[(text, "\"items\", \"cost\"")]);
}

#[test]
fn priorities_give_the_costs() {
    for (settings, list, costs) in [
        ("HIDE-STATS", "b c ; d", [1, 1, 1]),
        ("LINEAR-PRIORITIES", "b b a unknown c;d", [1, 2, 12]),
        ("LINEAR-PRIORITIES SMALL-STEP=2 BIG-STEP=0", "b listless c ; d", [1, 5, 7]),
        ("SCALED-PRIORITIES TRIANGLE-PRIORITIES", "b c d", [1, 3, 6]),
        ("SQUARE-PRIORITIES", "b=5 b c d", [1, 4, 9]),
        ("EXPLICIT-PRIORITIES", "b=5 c d=0 d=2", [5, 6, 2]),
    ] {
        let names = "!BEGIN-OFFICIAL-NAMES\na: A (good) game #1\nb\nc\nd\nlistless\n!END-OFFICIAL-NAMES";
        let named = read(format!("#! {settings}\n{names}\na : {list}\nb\nc\nd\n"));
        assert_eq!((&*edges(&named), named.graph().weights()[1].units()), ("A-B A-C A-D", &costs[..]), "{settings}");
    }
}

#[test]
fn the_usual_mistakes_get_a_notice_for_each_kind() {
    let named = read("#! CASE-SENSITIVE VERBOSE\n(u) a : b A x y c\n(v) b : a\n(u) a : c\n(u) c : %d\n(u) %d : b\n");
    assert_eq!(edges(&named), "a-b b-a");
    let notice = named.notice().unwrap();
    for part in ["\"VERBOSE\"", "4 wants of an unknown item", "already has one", "ALLOW-DUMMIES", "same user"] {
        assert!(notice.contains(part), "{notice}");
    }
}

#[test]
fn a_want_list_needs_no_options() {
    let cases = [("(u) a : b\n(v) b : a\n", "A-B B-A"), ("1-GO 2-UNO 3-SET\n2-UNO 1-GO\n", "1-GO-2-UNO 2-UNO-1-GO")];
    assert_reads(Format::Wants, &cases);
    let lists =
        [("#!/bin/sh\na b\n", "a-b"), ("(a) b\n(c) b\n", "(a)-b (c)-b"), ("1-a 2-b\n2-b 1-c\n", "1-a-2-b 2-b-1-c")];
    assert_reads(Format::EdgeList, &lists);
}

#[test]
fn what_trade_maximizer_calls_fatal_is_refused() {
    assert_refuses(
        &options(Format::Wants),
        &[
            ("a b\n#! ALLOW-DUMMIES\n", "line 2: options must"),
            ("a b # mine\n", "line 1: a comment"),
            ("(u) a (b)\n", "parentheses"),
            ("(u)\n", "just one item"),
            ("a b : c\n", "just one item"),
            ("#! REQUIRE-COLONS\na b\n", "line 2: the list has no colon"),
            ("#! REQUIRE-USERNAMES\na b\n", "line 2: the list has no username"),
            ("#! BIG-STEP=x\n", "whole number"),
            ("#! SCALED-PRIORITIES\na b\n", "SCALED-PRIORITIES"),
            ("!BEGIN-OFFICIAL-NAMES\na\n", "truncated"),
        ],
    );
}
