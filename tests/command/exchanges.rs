//! `--maximize`, `--sources` and `--max-chain`, and answers with chains and values.

use serde_json::json;

use crate::Folder;

/// A swap, a longer cycle that is worth more, and a chain from `s`.
const OFFERS: &str = "from,to,score,km\na,b,1.5,10\nb,a,1,10\nb,c,2,5\nc,a,0.25,5\ns,#x,3,1\n#x,y,0.1,1\n";
const PROBLEM: &str = "--directed --sources s --maximize score,-km";
const BEST: &str = "1\na b c\n#! chain s \"#x\" y\n#! value score 6.85\n#! value km 22\n";
const VALID: &str = "valid: score 6.85, km 22, in 1 disjoint cycle and 1 chain\n";

const POOL: &str = r#"{"data": {
  "d1": {"sources": ["r1"], "matches": [{"recipient": "r2", "score": 1}]},
  "d2": {"sources": ["r1"], "matches": [{"recipient": "r2", "score": 4}]},
  "d3": {"sources": ["r2"], "matches": [{"recipient": "r1", "score": 2}]},
  "d4": {"sources": ["r3"]},
  "kind": {"matches": [{"recipient": "r3", "score": 0.5}]}}}"#;

const WANTS: &str = "#! ALLOW-DUMMIES\n(ann) %ANY : %MORE\n(ann) CHESS : %ANY\n(ann) %MORE : GO\n(bob) GO : CHESS\n";

fn offers(solution: &str) -> Folder {
    Folder::with(&[("g.csv", OFFERS), ("s", "s\n"), ("sol", solution)])
}

fn verify(solution: &str, options: &str) -> crate::Ran {
    offers(solution).run(&format!("verify g.csv sol {options}"))
}

#[test]
fn counting_has_one_objective_and_no_chains() {
    let answer = offers("").run("g.csv --directed --json").json();
    assert_eq!(answer["objectives"], json!([{"name": "cycles", "value": 1, "bound": 1}]));
    assert_eq!((&answer["chains"], &answer["chain_edge_ids"]), (&json!([]), &json!([])));
}

#[test]
fn json_has_values_and_chains() {
    let answer = offers("").run(&format!("g.csv {PROBLEM} --json")).json();
    let km = json!({"name": "km", "value": 22, "bound": 22, "minimized": true});
    assert_eq!(answer["objectives"], json!([{"name": "score", "value": 6.85, "bound": 6.85}, km]));
    assert_eq!((&answer["chains"], &answer["chain_edge_ids"]), (&json!([["s", "#x", "y"]]), &json!([[4, 5]])));
}

#[test]
fn caps_apply_to_chains() {
    for (caps, edges) in
        [("--max-length 1", 1), ("--max-length 2 --max-chain 0", 2), ("--max-length 1 --max-chain none", 2)]
    {
        let answer = offers("").run(&format!("g.csv --directed --sources s --maximize edges --json {caps}")).json();
        assert_eq!(answer["objectives"][0]["value"], edges, "{caps}");
    }
    assert_eq!(offers("").run("g.csv --directed --maximize -km").ok(), "0\n#! value km 0\n");
}

#[test]
fn each_form_is_read_back() {
    let folder = offers("");
    for form in ["", "--json", "--csv"] {
        folder.run(&format!("g.csv {PROBLEM} {form} -o sol")).ok();
        assert_eq!(folder.run(&format!("verify g.csv sol {PROBLEM}")).ok(), VALID);
        assert!(folder.run(&format!("draw g.csv sol {PROBLEM} -o -")).ok().contains("class=\"chain\""));
        let resumed = folder.run(&format!("g.csv {PROBLEM} --start sol --work-limit 0 --json")).json();
        assert_eq!(resumed["objectives"][0]["value"], 6.85);
    }
    assert!(folder.read("sol").ends_with("chain,1,s,#x,4,3,1\nchain,1,#x,y,5,0.1,1\n"));
}

#[test]
fn verify_adds_up_the_values() {
    assert_eq!(verify(BEST, PROBLEM).ok(), VALID);
    assert_eq!(verify(&BEST.replace("6.85", "685.0e-2"), PROBLEM).ok(), VALID);
    verify(&BEST.replace("6.85", "6.86"), PROBLEM).fails(1, "given as 6.86, but the packing adds up to 6.85");
    let json = r#"{"cycles": [], "chains": [["s", "\u0023x"]], "objectives": [{"name": "score", "value": 3.0000000000000001}]}"#;
    verify(json, PROBLEM).fails(1, "adds up to 3");
    let unasked = verify(BEST, "--directed --sources s");
    assert!(unasked.err.contains("the value of \"score\" was not checked"), "{unasked:?}");
    assert_eq!(unasked.ok(), "valid: 1 disjoint cycle and 1 chain\n");
}

#[test]
fn verify_checks_chains() {
    verify(BEST, "--directed").fails(1, "chain 1 begins at s, which is no source");
    verify(BEST, &format!("{PROBLEM} --max-chain 1")).fails(1, "chain 1 is too long");
    let table = "kind,number,from,to\nchain,1,#x,y\ncycle,1,a,b\nchain,1,s,#x\ncycle,1,b,c\ncycle,1,c,a\n";
    assert_eq!(verify(table, PROBLEM).ok(), VALID);
    verify(&table.replace("1,#x,y", "1,a,y"), PROBLEM).fails(1, "do not make one chain");
    assert_eq!(verify("1\n# chain s y\n#! note\na b\n", "--directed").ok(), "valid: 1 disjoint cycle\n");
}

#[test]
fn a_picture_marks_chains_and_sources() {
    let folder = offers(BEST);
    let svg = folder.run(&format!("draw g.csv sol {PROBLEM} -o -")).ok();
    assert!(svg.contains("1 disjoint cycle and 1 chain") && svg.matches("class=\"source\"").count() == 1);
    folder.run(&format!("draw g.csv sol {PROBLEM} -o p.dot")).ok();
    assert_eq!(["style=dashed", "peripheries=2"].map(|mark| folder.read("p.dot").matches(mark).count()), [2, 1]);
}

#[test]
fn what_may_not_be_meant_gets_a_notice() {
    let folder = Folder::with(&[("g.csv", OFFERS), ("s", "s\n"), ("pool", POOL), ("f", "a b 0.30000000000000004\n")]);
    for (arguments, words) in [
        ("g.csv --directed --sources s", "chains count only for edges or weights"),
        ("g.csv --directed --max-chain 2", "--max-chain has no effect"),
        ("pool", "--max-length"),
        ("f --maximize weight", "rounded"),
    ] {
        let ran = folder.run(&format!("{arguments} --json"));
        assert_eq!(ran.err.matches(words).count(), 1, "{ran:?}");
        assert!(ran.json()["notices"].to_string().contains(words));
    }
    assert!(!folder.run("pool --max-length 3").err.contains("--max-length"));
}

#[test]
fn what_makes_no_sense_is_bad_usage() {
    let folder = offers(BEST);
    for options in ["-k 1", "--strategy fpt"] {
        folder.run(&format!("g.csv --maximize score {options}")).fails(2, "cyclepack: ");
    }
    folder.run("g.csv --maximize --json").fails(2, "--maximize");
    folder.run("g.csv --max-chain -1").fails(2, "or none for no cap");
    folder.run(&format!("solve g.csv {PROBLEM} -o sol --certificate c")).ok();
    assert!(
        folder.run(&format!("verify g.csv sol {PROBLEM} --certificate c")).ok().ends_with("and nothing is better\n")
    );
    folder.run(&format!("verify g.csv sol {PROBLEM} --certificate c --time-limit 0")).fails(3, "time limit");
    folder.run("g.csv --sources s -o s").fails(2, "named twice");
    Folder::with(&[("pool", POOL)]).run("pool -k 1").fails(2, "--maximize cycles");
}

#[test]
fn a_pool_names_its_donors() {
    let folder = Folder::with(&[("pool", POOL)]);
    let text = folder.run("pool --max-length 3").ok();
    assert!(
        text.contains("#   donor d2 gives to recipient r2\n") && text.contains("#! chain donor:kind r3\n"),
        "{text}"
    );
    assert!(folder.pipe(&text, "verify pool -").ok().starts_with("valid: weight 6.5"));
    assert!(folder.run("pool --max-length 3 --csv").ok().contains(",r1,r2,1,d2,4\n"));
    assert_eq!(folder.pipe(POOL, "- --max-length 3").ok(), text);
}

#[test]
fn verify_checks_the_people_and_weights_of_a_table() {
    let folder =
        Folder::with(&[("pool", POOL), ("wants", WANTS), ("g.csv", "from,to,w,day\na,b,1.5,May 1\nb,a,2,May 2\n")]);
    let edited = |file: &str, old: &str, new: &str| {
        let plan = folder.run(&format!("{file} --csv")).ok();
        assert!(plan.contains(old), "{plan}");
        folder.pipe(&plan.replace(old, new), &format!("verify {file} -"))
    };
    edited("pool", ",d2,4", ",d1,4").fails(1, "the donor is given as \"d1\", but the edge has \"d2\"");
    edited("pool", ",d2,4", ",d2,40").fails(1, "the score is given as");
    edited("pool", ",d2,4", ",d2,4.00").ok();
    edited("wants", "BOB", "EVE").fails(1, "user is given as \"EVE\"");
    edited("g.csv --directed --maximize w", "1.5", "1.6").fails(1, "the w is given as");
    edited("g.csv --directed --maximize w", "May 1", "01.05.").ok();
}

#[test]
fn a_want_list_leaves_out_its_dummies() {
    let folder = Folder::with(&[("w", WANTS)]);
    assert!(folder.run("w").ok().contains("#   (ANN) CHESS receives (BOB) GO\n"));
    let table = folder.run("w --csv").ok();
    let mut rows: Vec<_> = table.lines().collect();
    rows.sort_unstable();
    assert_eq!(
        rows,
        ["cycle,1,CHESS,GO,1,ANN,BOB,0 2", "cycle,1,GO,CHESS,3,BOB,ANN,", "kind,number,from,to,edge,user,to_user,via"]
    );
}

#[test]
fn a_want_lists_table_is_read_back_with_its_dummies() {
    let (folder, table) = (Folder::with(&[("w", WANTS)]), "number,from,to,edge,via\n1,GO,CHESS,3,\n1,CHESS,GO,1,0 2\n");
    assert_eq!(folder.pipe(table, "verify w -").ok(), "valid: items 2, cost 2, in 1 disjoint cycle\n");
    folder.pipe(&table.replace("0 2", "2 0"), "verify w -").fails(1, "line 3");
}

#[test]
fn a_ranked_proof_has_small_numbers() {
    let folder = Folder::with(&[("g.csv", "from,to,w,x\nc,a,3,1.0\na,c,6,0.5\nc,b,7,-1.0\n")]);
    folder.run("solve g.csv --repeats keep --maximize=-x,w -o s --certificate c").ok();
    let text = folder.read("c");
    assert!(text.split_whitespace().filter_map(|word| word.parse::<u64>().ok()).all(|number| number < 100), "{text}");
    assert!(folder.run("verify g.csv s --repeats keep --maximize=-x,w --certificate c").ok().starts_with("optimal"));
}
