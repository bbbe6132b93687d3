//! Answers, verification, limits and exit codes.

use serde_json::{Value, json};

use crate::{Folder, TWO_TRIANGLES, best_so_far, hard_graph};

#[test]
fn text_is_the_count_then_the_cycles_from_a_file_or_standard_input() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    for ran in [folder.run("solve g"), folder.pipe(TWO_TRIANGLES, "solve -"), folder.pipe(TWO_TRIANGLES, "-s -7")] {
        assert_eq!(ran.err, "");
        let sorted = |line: &str| {
            let mut names: Vec<_> = line.split(' ').collect();
            names.sort_unstable();
            names.concat()
        };
        let mut lines: Vec<_> = ran.ok().lines().map(sorted).collect();
        lines[1..].sort();
        assert_eq!(lines, ["2", "abc", "def"]);
    }
    assert_eq!(folder.pipe("", "").ok(), "0\n");
    assert_eq!(folder.pipe("a b\n", "").ok(), "0\n");
}

#[test]
fn json_answers_both_questions_with_every_strategy() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    for strategy in
        ["auto", "fpt --erdos-posa-constant 2 --girth-threshold 4", "treewidth", "auto --stage exact=bitset"]
    {
        for (question, count, outcome) in [("", 2, "optimal"), ("-k 0", 0, "found"), ("-k 1", 1, "found")] {
            let answer = folder.run(&format!("solve g --json --exact --strategy {strategy} {question}")).json();
            let seen = ["vertices", "edges", "count", "outcome"].map(|key| &answer[key]);
            assert_eq!(json!(seen), json!([6, 7, count, outcome]));
            assert!(answer["seconds"].is_f64() && answer["stages"].is_array() && answer["counters"].is_object());
            assert!(answer.get("trusted_stages").is_none());
        }
        let answer = folder.run(&format!("solve g --json --exact --strategy {strategy} -k 3")).json();
        assert_eq!((&answer["outcome"], &answer["upper_bound"]), (&json!("impossible"), &json!(2)));
    }
    assert!(folder.run("solve g -k 3").err.contains("impossible: the graph has at most 2"));
}

#[test]
fn json_and_verbose_show_the_same_work_of_each_method() {
    let folder = Folder::with(&[("g", "IheA@GUAo\n"), ("twice", "IheA@GUAo\nIheA@GUAo\n")]);
    let solve = |file: &str| {
        folder.run(&format!(
            "solve {file} --format graph6 --threads 1 --stage exact=branch-price --switch first-packing=0 -v --json"
        ))
    };
    let (once, twice) = (solve("g"), solve("twice"));
    let table = once.err.clone();
    let answer = once.json();
    let methods = answer["methods"].as_array().unwrap();
    let total = |key: &str| methods.iter().map(|method| method[key].as_f64().unwrap()).sum::<f64>();
    assert!((total("share") - 1.0).abs() < 1e-3 && total("cycles_gained") == 2.0, "{answer}");
    for method in methods {
        let turns = |table: &str| {
            let row = table.lines().find(|row| row.starts_with(method["name"].as_str().unwrap())).unwrap();
            row.split_whitespace().nth(2).unwrap().parse::<u64>().unwrap()
        };
        assert_eq!([turns(&table), turns(&twice.err)], [1, 2].map(|graphs| graphs * method["turns"].as_u64().unwrap()));
    }
    assert!(table.contains("heuristic=local-search"), "{table}");
    assert_eq!(folder.run("solve g --format graph6 --stage exact=branch-price").err, "");
}

#[test]
fn reading_flags_change_the_graph_and_one_line_tells_of_them() {
    let folder = Folder::with(&[("g", "x,y,z\na,b,b\nb,a,a\nc,c,d\n")]);
    let count =
        |flags: &str| folder.run(&format!("solve g --json --header --columns x,y {flags}")).json()["count"].clone();
    assert_eq!(["", "--repeats keep", "--loops drop", "--format csv --encoding latin1"].map(count), [1, 2, 0, 1]);
    let notice = folder.run("solve g --columns x,y").err;
    assert!(notice.lines().count() == 1 && notice.contains("1 repeated edge merged") && notice.contains("1 loop kept"));
}

#[test]
fn verify_accepts_what_solve_wrote_and_nothing_false() {
    let graph = "from,to\nNew York,\"Doe, J.\"\n\"Doe, J.\",#x\n#x,New York\nd,d\n";
    let folder = Folder::with(&[
        ("g", graph),
        ("more", &format!("{graph}e,e\n")),
        ("one", "1\nd\n"),
        ("bad", "1\nd \"New York\"\n"),
    ]);
    for form in ["", "--json"] {
        assert_eq!(folder.run(&format!("solve g -o s --certificate c {form}")).ok(), "");
        assert_eq!(folder.run("verify g s").ok(), "valid: 2 disjoint cycles\n");
        assert!(folder.pipe(&folder.read("s"), "verify g - --certificate c").ok().starts_with("optimal: 2"));
    }
    assert!(folder.run("verify g one --certificate c").ok().ends_with("between 1 and 2\n"));
    folder.run("verify g bad").fails(1, "bad: cycle 1 needs two edges between d and \"New York\"");
    folder.run("verify more s --certificate c").fails(1, "cycle");
}

#[test]
fn bad_input_exits_with_1_and_bad_usage_with_2() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("cut", "p tw 3 3\n1 2\n"), ("many", "Bw\nBw\n")]);
    folder.run("solve missing").fails(1, "cannot open missing");
    folder.run("solve .").fails(1, " a directory");
    folder.run("solve cut").fails(1, "cut: line 2: the file is truncated");
    folder
        .pipe("a b\n\x1b[2J\n", "")
        .fails(1, "standard input: line 2: an edge needs two names, but the line is \"\\u{1b}");
    folder.run("solve g --plugin none.so:x").fails(1, "cannot load the plugin none.so");
    for form in ["", "--json"] {
        folder.run(&format!("solve many -o s --certificate c {form}")).ok();
        let verdicts = folder.run("verify many s --certificate c").ok();
        assert!(verdicts.lines().count() > 1 && verdicts.lines().all(|line| line.starts_with("optimal")), "{verdicts}");
    }
    let twice = |name: &str| folder.read(name).repeat(2);
    for (name, files, fault) in
        [("c", "s --certificate -", "nothing may follow"), ("s", "- --certificate c", "more answers")]
    {
        let ran = folder.pipe(&twice(name), &format!("verify many {files}"));
        assert!(ran.code == Some(1) && ran.err.contains(fault), "{ran:?}");
    }
    folder.pipe("", "verify many s --certificate -").fails(1, "graph 1: ");
    folder.pipe("", "verify - s --format graph6").fails(1, "holds no graph");
    for (misuse, words) in [
        ("--time-limit -1", "a number of seconds"),
        ("--time-limit nan", "a number of seconds"),
        ("--memory-limit lots", "expected a size"),
        ("-k x", "'x' for '-k"),
        ("--format png", "no format \"png\""),
        ("--encoding x", "no encoding \"x\""),
        ("--stage exact=none", "no exact stage named \"none\""),
        ("--stage exact", "expected STAGE=NAME"),
        ("--erdos-posa-constant 0", "a positive number"),
        ("--what", "'--what'"),
    ] {
        folder.run(&format!("solve g {misuse}")).fails(2, words);
    }
    folder.run("verify - -").fails(2, "both");
}

#[test]
fn a_limit_gives_the_best_so_far_unless_a_proof_is_demanded() {
    let folder = Folder::with(&[("g", &hard_graph())]);
    for (limit, outcome) in [("--time-limit 0.3", "time_limit"), ("--memory-limit 400K", "memory_limit")] {
        best_so_far(&folder.run(&format!("solve g --json {limit}")).json(), outcome);
        folder.run(&format!("solve g --exact {limit}")).fails(3, "no proof");
        folder.run(&format!("solve g --exact {limit} -o s --certificate c")).fails(3, "no proof");
    }
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn even_the_lowest_limit_leaves_cycles_and_a_certificate() {
    // With a start, even an empty one, the time limit cannot cut reading short.
    for (limit, outcome) in [("--time-limit 0 --start none", "time_limit"), ("--work-limit 0", "work_limit")] {
        let folder = Folder::with(&[("g", &hard_graph()), ("none", "0\n")]);
        best_so_far(&folder.run(&format!("solve g --json {limit}")).json(), outcome);
        folder.run(&format!("solve g --json -o s --certificate c {limit}")).ok();
        let (count, bound) = best_so_far(&serde_json::from_str(&folder.read("s")).unwrap(), outcome);
        let (checked, proved) = folder.verified("g s --certificate c");
        assert!(checked == count && proved >= Some(bound), "{limit}: {checked} and {proved:?}");
    }
}

#[test]
fn with_no_memory_for_cycles_there_is_still_a_certificate() {
    let folder = Folder::with(&[("g", &hard_graph())]);
    folder.run("solve g --json -o s --certificate c --memory-limit 1K").ok();
    let answer: Value = serde_json::from_str(&folder.read("s")).unwrap();
    assert_eq!(answer["outcome"], "memory_limit");
    assert!(folder.verified("g s --certificate c").1.unwrap() >= answer["upper_bound"].as_u64().unwrap());
}

#[test]
fn another_name_of_the_input_is_no_place_for_the_answer() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    std::fs::hard_link(folder.0.path().join("g"), folder.0.path().join("link")).unwrap();
    folder.run("solve g -o link").fails(2, "would be overwritten");
    assert_eq!(folder.read("g"), TWO_TRIANGLES);
}

#[test]
fn a_size_limit_is_named_with_advice() {
    let wide: String = (0..40).flat_map(|u| (40..80).map(move |v| format!("{u} {v}\n"))).collect();
    let folder = Folder::with(&[("g", &wide)]);
    let answer = folder.run("solve g --json --strategy treewidth").json();
    let reason = answer["reason"].as_str().unwrap();
    best_so_far(&answer, "memory_limit");
    assert!(reason.ends_with("try the auto strategy"));
    assert!(folder.run("solve g --strategy treewidth").err.contains(reason));
    folder.run("solve g --strategy treewidth --exact").fails(3, reason);
    assert!(folder.run("solve g --json").json().get("reason").is_none());
}

#[test]
fn a_failure_leaves_files_as_they_were() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("s", "precious"), ("broken", "Bw\nBw\nB\n")]);
    folder.run("solve broken -o s").fails(1, "line 3");
    folder.run("solve g -o ./g").fails(2, "would be overwritten");
    folder.run("solve g -o s --certificate s").fails(2, "would be overwritten");
    folder.run("solve g -o nowhere/s").fails(1, "cannot write nowhere/s");
    assert_eq!((&*folder.read("g"), &*folder.read("s"), folder.file_count()), (TWO_TRIANGLES, "precious", 3));
}

#[test]
fn the_command_describes_itself() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("--version").ok(), format!("cyclepack {}\n", cyclepack::VERSION));
    assert!(folder.run("--help").ok().contains("Examples:") && folder.run("solve --help").ok().contains("Examples:"));
    assert!(folder.run("stages --stage exact=treewidth").ok().contains("* exact=treewidth"));
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| folder.run(&format!("completions {shell}")).ok().contains("time-limit"))
    );
    let manual = folder.run("man").ok();
    assert!(manual.contains(".TH cyclepack 1") && manual.contains(".SH VERIFY") && manual.contains("time\\-limit"));
}

#[test]
fn options_may_stand_before_the_subcommand() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("draw", "a a\n")]);
    for arguments in ["--json solve g", "-k 2 --json solve g", "--json -o - solve g --seed 3"] {
        assert_eq!(folder.run(arguments).json()["count"], 2, "{arguments}");
    }
    assert_eq!(folder.pipe(TWO_TRIANGLES, "--json solve").json()["count"], 2);
    assert_eq!(folder.run("--json draw").json()["count"], 1);
    folder.run("--json verify g g").fails(2, "'--json'");
    for arguments in ["g g", "--json solv g"] {
        folder.run(arguments).fails(2, "unexpected argument 'g'");
    }
}

#[test]
fn a_stage_that_will_not_run_is_named() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    assert!(folder.run("solve g --strategy fpt --stage bound=lp").err.contains("\"lp\" will not run"));
    assert_eq!(folder.run("solve g --stage bound=lp").err + &folder.run("solve g --strategy fpt").err, "");
}
