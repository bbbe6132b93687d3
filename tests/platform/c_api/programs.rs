//! Runs the C examples and the C tests.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::toolchain::{Workshop, source, sources, stdout, succeed};

/// Neither a test that passes nor the library prints anything.
fn passes_in(workshop: &Workshop, name: &str, rounds: u32) {
    let mut program = workshop.program(&source(&format!("tests/c/{name}.c")));
    let output = succeed(program.arg(workshop.folder()).arg(rounds.to_string()));
    assert_eq!(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()), "");
}

macro_rules! c_tests {
    ($($name:ident: $rounds:literal),*) => {
        const C_TESTS: &[&str] = &["loading", $(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                passes_in(&Workshop::new(), stringify!($name), $rounds);
            }
        )*
    };
}

c_tests!(solving: 40, files: 1, parts: 40, stages: 40, misbehaving: 1, threads: 10, many_solves: 1, variants: 1, embedding: 1, exchanges: 1, every_kind: 1);

#[test]
fn loading() {
    let workshop = Workshop::new();
    for plugin in [sources("c-examples/plugins"), sources("tests/c/plugins")].concat() {
        workshop.plugin(&plugin);
    }
    workshop.program(&source("tests/c/helpers/pace_solver.c"));
    passes_in(&workshop, "loading", 30);
}

#[test]
fn no_c_test_is_forgotten() {
    for file in sources("tests/c") {
        assert!(C_TESTS.contains(&file.file_stem().unwrap().to_str().unwrap()), "{file:?} is not run");
    }
}

/// Each example, with the start of what it prints for the sample graph.
#[test]
fn examples() {
    let workshop = Workshop::new();
    let graph = workshop.write("graph.txt", "a b\nb c\nc a\nc d\nd e\ne f\nf d\n");
    for file in sources("c-examples") {
        let expected = match file.file_stem().unwrap().to_str().unwrap() {
            "basic" => "2 cycles, at most 2\n",
            "solve_file" => "2 cycles, at most 2: optimal\n  ",
            "feedback_set" => continue,
            _ => panic!("{file:?} has no expected output"),
        };
        let output = stdout(workshop.program(&file).arg(&graph));
        assert!(output.starts_with(expected), "{file:?} printed {output}");
    }
}

/// That the command finds the two cycles of the Petersen graph, and counts calls of the plugin.
fn assert_the_command_calls(workshop: &Workshop, plugin: &Path, args: &str, kind: &str, strategy: &str) {
    let edges = (0..5).flat_map(|v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)]);
    let petersen = workshop.write("petersen.txt", &edges.map(|(u, v)| format!("{u} {v}\n")).collect::<String>());
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclepack"));
    command.arg("solve").arg(petersen).args(["--json", "--strategy", strategy, "--plugin"]);
    let answer: Value = serde_json::from_str(&stdout(command.arg(format!("{}{args}", plugin.display())))).unwrap();
    assert!(answer["count"] == 2 && answer["outcome"] == "optimal", "{answer}");
    let name = plugin.file_stem().unwrap().to_str().unwrap();
    let ran = |stage: &Value| stage["name"] == name && stage["stage"] == kind && stage["calls"].as_u64() > Some(0);
    assert!(answer["stages"].as_array().unwrap().iter().any(ran), "{name} under {strategy}: {answer}");
}

#[test]
fn the_command_loads_plugins_and_counts_their_calls() {
    let workshop = Workshop::new();
    let solver = workshop.program(&source("tests/c/helpers/pace_solver.c"));
    let solver = format!(":{}", solver.get_program().to_str().unwrap().replace(' ', "\\ "));
    let plugins = [
        ("greedy_fvs", "", "fvs", &["auto", "fpt", "treewidth"][..]),
        ("pace_fvs", &solver, "fvs", &["auto", "fpt", "treewidth"]),
        ("subset_dp", ":22", "exact", &["fpt", "treewidth"]),
    ];
    for (name, args, kind, strategies) in plugins {
        let plugin = workshop.plugin(&source(&format!("c-examples/plugins/{name}.c")));
        strategies.iter().for_each(|strategy| assert_the_command_calls(&workshop, &plugin, args, kind, strategy));
    }
}

#[test]
fn the_plugin_of_the_manual_works() {
    let (workshop, manual) = (Workshop::new(), std::fs::read_to_string(source("docs/plugins.md")).unwrap());
    let code = manual.split("```").find_map(|block| block.strip_prefix("c\n")).unwrap();
    assert_the_command_calls(&workshop, &workshop.plugin(&workshop.write("thirds.c", code)), "", "bound", "auto");
}

#[test]
fn the_readme_shows_the_example_that_is_compiled() {
    let [readme, example] =
        ["README.md", "c-examples/basic.c"].map(|file| std::fs::read_to_string(source(file)).unwrap());
    assert_eq!(readme.split("```").find_map(|block| block.strip_prefix("c\n")), Some(&example[..]));
}

#[test]
fn plain_output_says_when_its_bound_rests_on_a_plugin() {
    let workshop = Workshop::new();
    let plugin = workshop.plugin(&source("c-examples/plugins/subset_dp.c"));
    for graphs in ["IheA@GUAo\n", "IheA@GUAo\nIheA@GUAo\n"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cyclepack"));
        command.arg(workshop.write("petersen.g6", graphs)).args(["--strategy", "treewidth", "--plugin"]).arg(&plugin);
        let said = String::from_utf8(succeed(&mut command).stderr).unwrap();
        assert!(said.contains("unchecked word of the stage \"subset_dp\""), "{said}");
    }
}
