//! Pipes, the names of files, and files of many graphs. What depends on the system is in `tests/platform/`.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::support::{brute_force, generate};
use crate::{Folder, Ran, TWO_TRIANGLES, claims_nothing, first_line};

#[test]
fn many_graphs_are_answered_in_order_on_any_number_of_threads() {
    // Five vertices have ten pairs: two characters of graph6, the second with four bits in use.
    let mut rng = fastrand::Rng::with_seed(2);
    let masks: Vec<_> = (0..5000).map(|_| rng.u32(..1024)).collect();
    let line =
        |mask: &u32| format!("D{}{}\n", char::from(63 + (mask >> 4) as u8), char::from(63 + (mask % 16 * 4) as u8));
    let folder = Folder::with(&[("g", &masks.iter().map(line).collect::<String>())]);
    for threads in [1, 4] {
        let out = folder.run(&format!("solve g --json --threads {threads}")).ok();
        assert_eq!(out.lines().count(), masks.len());
        for (line, mask) in out.lines().zip(&masks) {
            let sample = generate::simple(5, |u, v| mask >> (9 - (u.max(v) * (u.max(v) - 1) / 2 + u.min(v))) & 1 == 1);
            let answer: Value = serde_json::from_str(line).unwrap();
            assert_eq!(
                json!([answer["edges"], answer["count"]]),
                json!([sample.edges.len(), brute_force::maximum(&sample)])
            );
        }
    }
    let ran = folder.pipe("A_\nA?\nnot a graph\nA_\n", "--threads 2");
    assert!(ran.code == Some(1) && ran.out == "0\n0\n" && ran.err.contains("line 3"), "{ran:?}");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::with(&[("many", &"Bw\n".repeat(100_000))]);
    let mut child = folder.start("solve many --json");
    first_line(child.stdout.take().unwrap());
    let ran = Ran::wait_for(child);
    assert_eq!((ran.code, &*ran.err), (Some(0), ""));
}

#[test]
fn a_certificate_can_be_piped() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    let certificate = folder.run("solve g -o s --certificate -").ok();
    assert!(folder.pipe(&certificate, "verify g s --certificate -").ok().starts_with("optimal"));
    folder.run("verify g - --certificate -").fails(2, "standard input");
    for line in ["verify - -", "draw - - -o g.svg", "solve - --start -"] {
        folder.run(line).fails(2, "standard input");
    }
}

#[test]
fn a_slow_pipe_gets_each_answer_before_it_sends_the_next_graph() {
    let folder = Folder::with(&[]);
    let mut child = folder.start("--json --threads 2");
    let mut input = child.stdin.take().unwrap();
    for (graph, count) in [("Bw\n", 1), ("A_\n", 0), ("E~~w\n", 2)] {
        input.write_all(graph.as_bytes()).unwrap();
        assert!(first_line(child.stdout.as_mut().unwrap()).contains(&format!("\"count\":{count},")));
    }
    drop(input);
    Ran::wait_for(child).ok();
}

#[test]
fn a_silent_input_does_not_outlast_the_limit_and_nothing_is_claimed_about_its_graph() {
    let folder = Folder::with(&[]);
    let mut child = folder.start("--json --time-limit 0.05");
    let _silent = child.stdin.take();
    claims_nothing(&Ran::wait_for(child).json(), "time_limit");
}

#[test]
fn the_standard_streams_carry_bytes_as_they_are() {
    // Without compression, the archive has these bytes. A stream of text would drop one, and end at another.
    let mut archive = GzEncoder::new(Vec::new(), Compression::none());
    archive.write_all("# \u{1a}\r\nK\u{f6}ln K\u{f6}ln\r\n".as_bytes()).unwrap();
    let folder = Folder::with(&[]);
    let mut child = folder.start("solve -");
    child.stdin.take().unwrap().write_all(&archive.finish().unwrap()).unwrap();
    assert_eq!(Ran::wait_for(child).ok(), "1\nK\u{f6}ln\n");
}

#[test]
fn files_may_have_names_outside_ascii() {
    let folder = Folder::with(&[("граф", TWO_TRIANGLES), ("答え", "old")]);
    folder.run("solve граф -o 答え --certificate απόδειξη").ok();
    assert!(folder.run("verify граф 答え --certificate απόδειξη").ok().starts_with("optimal"));
    assert_eq!(folder.file_count(), 3);
    folder.run("solve нет").fails(1, "cannot open нет");
}

#[test]
fn another_name_of_the_input_is_not_overwritten() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    std::fs::hard_link(folder.0.path().join("g"), folder.0.path().join("twin")).unwrap();
    folder.run("solve g -o twin").fails(2, "named twice");
    assert_eq!(folder.read("g"), TWO_TRIANGLES);
}
