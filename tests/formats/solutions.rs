//! Solution files, and how files are written.

use std::fs;
use std::io::{self, Write};

use cyclepack::Solver;
use cyclepack::io::{OutputFile, read_known_cycles, read_packing_from, write_json, write_packing};

use crate::read;

#[test]
fn any_name_survives_as_text_and_as_json() {
    let names = [
        "plain",
        "two words",
        "\"quoted\"",
        "#tag",
        "back\\slash",
        "tab\there",
        "line\nbreak",
        "{",
        "Köln",
        "\u{1b}[0m",
    ];
    let row = |name: &str| format!("\"{0}\",\"{0}\"\n", name.replace('"', "\"\""));
    let named = read(format!("source,target\n{}", names.map(row).concat()));
    assert_eq!(names.map(|name| named.vertex(name)), std::array::from_fn(|vertex| Some(vertex as u32)));
    let solution = Solver::new().solve(named.graph()).unwrap();
    let (mut text, mut json) = (Vec::new(), Vec::new());
    write_packing(&mut text, &named, solution.packing()).unwrap();
    write_json(&mut json, &named, &solution).unwrap();
    assert_eq!(text.iter().filter(|&&byte| byte == b'\n').count(), 1 + names.len());
    let pretty = serde_json::to_vec_pretty(&serde_json::from_slice::<serde_json::Value>(&json).unwrap()).unwrap();
    for file in [text, json, pretty] {
        assert_eq!(read_packing_from(&file[..], "file", &named).as_ref(), Ok(solution.packing()));
    }
}

#[test]
fn cycles_with_unknown_names_can_be_left_out() {
    let (named, folder) = (read("1 2\n2 3\n3 1\n"), tempfile::tempdir().unwrap());
    let path = folder.path().join("before");
    std::fs::write(&path, "2\n1 9\n3 2 1\n").unwrap();
    assert!(read_known_cycles(&path, &named).unwrap().iter().eq([[2, 1, 0]]));
}

#[test]
fn solutions_from_other_hands_are_read_or_refused_with_the_cause() {
    let named = read("1 2\n2 K\u{f6}ln\nK\u{f6}ln 1\n");
    let parse = |text: &str| read_packing_from(text.as_bytes(), "file", &named);
    for text in ["# mine\r\n1\r\n\r\n 1\t2 Ko\u{308}ln", "{\"cycles\":[[1,\"2\",\"K\\u00f6ln\"]],\"new\":{}}"] {
        assert_eq!(parse(text).unwrap().get(0), Some(&[0, 1, 2][..]));
    }
    let faults = [
        ("", "empty"),
        ("1 2\n", "line 1: expected the number of cycles"),
        ("2\n1 2\n", "the count is 2, but the number of cycles listed is 1"),
        ("1\n1 9\n", "line 2: the graph has no vertex \"9\""),
        ("1\n\"1 2\n", "line 2"),
        ("{\"count\":1,\"cycles\":[]}", "the count is 1"),
        ("{\"cycles\":[[\"9\"]]}", "no vertex \"9\""),
        ("{\"cycles\":[[[1]]]}", "expected a name"),
        ("{\"count\":0}", "missing field `cycles`"),
        ("{\"cycles\":[]}\n{\"cycles\":[]}", "more follows"),
    ];
    for (text, expected) in faults {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{text:?}: {message}");
    }
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer");
    fs::write(&path, "old").unwrap();
    let failed =
        OutputFile::write_whole(&path, |out| out.write_all(&[b'x'; 100_000]).and(Err(io::Error::other("no more"))));
    assert!(failed.unwrap_err().to_string().ends_with("answer: no more"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    OutputFile::write_whole(&path, |out| out.write_all(b"new")).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_replaced_file_keeps_its_other_names() {
    let folder = tempfile::tempdir().unwrap();
    let (path, twin) = (folder.path().join("answer"), folder.path().join("twin"));
    fs::write(&path, "first").and_then(|()| fs::hard_link(&path, &twin)).unwrap();
    for (old, new) in [("first", "a longer text"), ("a longer text", "short")] {
        let mut file = OutputFile::create(&path).unwrap();
        file.write_all(new.as_bytes()).and_then(|()| file.flush()).unwrap();
        assert_eq!(fs::read_to_string(&twin).unwrap(), old);
        file.commit().unwrap();
        assert_eq!(fs::read_to_string(&twin).unwrap(), new);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn known_chains_outlast_a_change_of_the_graph() {
    let named = cyclepack::io::ReadOptions::new().open_reader(&b"s a\nt b\n"[..], "graph").unwrap().only().unwrap();
    for text in [
        "0\n#! chain t gone\n#! chain s a\n#! value edges 2\n",
        r#"{"cycles": [], "chains": [["t", "gone"], ["s", "a"]]}"#,
        "kind,number,from,to\nchain,1,t,gone\nchain,2,s,a\n",
    ] {
        let packing = cyclepack::io::read_known_cycles_from(text.as_bytes(), "start", &named).unwrap();
        assert_eq!((packing.len(), packing.chains().collect::<Vec<_>>()), (0, vec![&[0, 1][..]]), "{text}");
        assert!(cyclepack::io::read_answer_from(text.as_bytes(), "start", &named).is_err());
    }
}
