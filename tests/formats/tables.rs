//! An answer as a table, and back.

use cyclepack::io::{NamedGraph, ReadOptions, read_packing_from, read_packing_with_edges_from, write_csv};
use cyclepack::verify::check_edges;
use cyclepack::{Constraints, Disjoint, Solution, Solver};

use crate::{directed, read, read_with};

fn solved(text: &str, disjoint: Disjoint) -> (NamedGraph, Solution, String) {
    let named = read_with(directed(true).set_keep_cells(true), text).unwrap();
    let (solution, mut table) = (Solver::new().set_disjoint(disjoint).solve(named.graph()).unwrap(), Vec::new());
    write_csv(&mut table, &named, &solution).unwrap();
    (named, solution, String::from_utf8(table).unwrap())
}

/// The rows below the headings, without their first two cells, and sorted.
fn rows(table: &str) -> Vec<&str> {
    let mut rows: Vec<_> = table.lines().skip(1).map(|row| row.splitn(3, ',').last().unwrap()).collect();
    rows.sort_unstable();
    rows
}

#[test]
fn parallel_edges_bring_their_own_rows() {
    let text = "Moves\n\nwho,from,to,kind\nAda,Ash,Elm,flat\nBen,Ash,Elm,\nCy,Elm,Ash,\"big, old\"\nDee,Elm,Ash,hut\nEd,Elm,Fir,tent\n";
    let table = solved(text, Disjoint::Edges).2;
    assert!(table.starts_with("kind,number,from,to,edge,who,kind.1\ncycle,1,"), "{table}");
    assert_eq!(
        rows(&table),
        ["Ash,Elm,0,Ada,flat", "Ash,Elm,1,Ben,", "Elm,Ash,2,Cy,\"big, old\"", "Elm,Ash,3,Dee,hut"]
    );
    assert!(read(text).table().is_none());
}

#[test]
fn the_two_arcs_of_one_row_both_have_its_cells() {
    let table = solved("Source,Target,Type,Label\nz,y,Directed,no\na,b,Mutual,both\n", Disjoint::Vertices).2;
    assert_eq!(rows(&table), ["a,b,1,Mutual,both", "b,a,2,Mutual,both"]);
}

#[test]
fn text_stays_text_and_reads_back() {
    let text = "from,to,note\n=A1,@b,+1 555\n@b,-2,-x\n-2,'=c,-3.5\n'=c,007,\"a\"\"b\"\n007,Köln,=1+1\nKöln,=A1,\n";
    let (named, solution, table) = solved(text, Disjoint::Vertices);
    assert!(table.starts_with("\u{feff}kind,"));
    let expected = [
        "\"007\",Köln,4,'=1+1",
        "''=c,\"007\",3,\"a\"\"b\"",
        "'=A1,'@b,0,'+1 555",
        "'@b,-2,1,'-x",
        "-2,''=c,2,-3.5",
        "Köln,'=A1,5,",
    ];
    assert_eq!(rows(&table), expected);
    assert_eq!(&read_packing_from(table.as_bytes(), "table", &named).unwrap(), solution.packing());
}

#[test]
fn a_table_may_come_back_sorted_and_with_other_separators() {
    let named = read("a b\nb c\nc a\nd e\ne d\nd e\n");
    let table = "to;from;number;edge\r\nb;a;1;0\r\ne;d;2;3\r\na;c;1;2\r\n\r\nd;e;2;5\r\nc;b;1;1\r\n";
    let (packing, edges) = read_packing_with_edges_from(table.as_bytes(), "table", &named).unwrap();
    assert_eq!(packing.iter().collect::<Vec<_>>(), [&[0, 1, 2][..], &[3, 4]]);
    assert_eq!(edges.unwrap(), [0, 1, 2, 3, 5]);
    let check = |edges: &[u32]| check_edges(named.graph(), Constraints::default(), &packing, edges, |v| v.to_string());
    check(&[0, 1, 2, 3, 5]).unwrap();
    assert!(check(&[0, 1, 2, 3, 3]).unwrap_err().to_string().contains("already used"));
    assert!(check(&[0, 2, 1, 3, 5]).unwrap_err().to_string().contains("does not lead"));
}

#[test]
fn a_broken_table_names_its_line() {
    let named = read_with(&ReadOptions::new(), "a b\nb c\nc a\n").unwrap();
    for (rows, words) in [
        ("cycle,1,a,b,0\ncycle,1,b,c,1\n", "line 2: the rows with the number 1 do not make one cycle"),
        ("cycle,1,a,b,0\ncycle,one,b,c,1\n", "line 3: the number must be"),
        ("ring,1,a,b,0\n", "line 2: the kind must be"),
        ("cycle,1,a,z,0\n", "\"z\""),
    ] {
        let table = format!("kind,number,from,to,edge\n{rows}");
        let message = read_packing_from(table.as_bytes(), "table", &named).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
