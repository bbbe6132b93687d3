//! `--csv`, and the subcommands that read it back.

use serde_json::json;

use crate::Folder;

const MOVES: &str = "who,from,to\nAda,Ash,=Elm\nBen,Ash,=Elm\nCy,=Elm,Ash\nDee,=Elm,Fir\nEd,Fir,Ash\n";
const PROBLEM: &str = "--directed --disjoint edges";

#[test]
fn a_table_says_who_moves_and_is_read_back() {
    let folder = Folder::with(&[("m.csv", MOVES)]);
    folder.run(&format!("solve m.csv {PROBLEM} --csv -o who.csv")).ok();
    let table = folder.read("who.csv");
    let mut people: Vec<_> = table.lines().map(|row| row.rsplit(',').next().unwrap()).collect();
    people.sort_unstable();
    assert_eq!(people, ["Ada", "Ben", "Cy", "Dee", "Ed", "who"]);
    assert_eq!(folder.verified(&format!("m.csv who.csv {PROBLEM}")), (2, None));
    assert!(folder.run(&format!("draw m.csv who.csv {PROBLEM} -o -")).ok().contains(">=Elm</text>"));
    let resumed = format!("solve m.csv {PROBLEM} --start who.csv --json --switch first-packing=0 --work-limit 0");
    assert_eq!(folder.run(&resumed).json()["count"], 2);
}

#[test]
fn verify_checks_the_edges_that_a_table_names() {
    let table = "kind,number,from,to,edge\ncycle,1,Ash,'=Elm,0\ncycle,1,'=Elm,Ash,3\n";
    Folder::with(&[("m.csv", MOVES), ("who.csv", table)])
        .run("verify m.csv who.csv --directed")
        .fails(1, "names edge 3");
}

#[test]
fn json_has_the_edges() {
    let answer = Folder::with(&[("g", "x a\na b\nb c\nc a\n")]).run("solve g --directed --json").json();
    assert_eq!((&answer["cycles"], &answer["edge_ids"]), (&json!([["a", "b", "c"]]), &json!([[1, 2, 3]])));
}

#[test]
fn a_table_is_for_one_graph_in_one_form() {
    let folder = Folder::with(&[("many.g6", "Bw\nBw\n")]);
    folder.run("solve many.g6 --csv").fails(1, "graph");
    folder.run("solve many.g6 --csv --json").fails(2, "--json");
}
