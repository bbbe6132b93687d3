//! The C++ layer: its tests, and its examples that need only a compiler.

use crate::toolchain::{Workshop, source, stdout};

#[test]
fn layer() {
    let workshop = Workshop::new();
    let output = stdout(&mut workshop.program(&source("tests/cpp/layer.cpp")));
    assert!(output.ends_with("all passed\n"), "{output}");
}

#[test]
fn lambda_stage_example() {
    let workshop = Workshop::new();
    let output = stdout(&mut workshop.program(&source("c-examples/cpp/lambda_stage.cpp")));
    assert!(output.starts_with("20 cycles: optimal\n") && output.ends_with("calls of the stage: 1\n"), "{output}");
}

#[test]
fn the_example_in_the_manual() {
    let (workshop, page) = (Workshop::new(), std::fs::read_to_string(source("docs/cpp.md")).unwrap());
    let blocks: Vec<_> = page.split("```cpp\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    let code = &blocks[0].replace("Solver solver;", &format!("Solver solver;\n{}", blocks[1]));
    let output = stdout(&mut workshop.program(&workshop.write("manual.cpp", code)));
    let mut lengths: Vec<usize> = output.lines().map(|cycle| cycle.split_whitespace().count()).collect();
    lengths.sort_unstable();
    assert_eq!(lengths, [2, 3], "{output}");
}
