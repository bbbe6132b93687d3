//! The committed header is the generated one, and the library exports what it declares.

use std::collections::BTreeSet;
use std::process::Command;
use std::{env, fs};

use crate::abi::{declarations, function_name};
use crate::toolchain::{compiler, library, source, stdout, succeed};

pub const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/cyclepack.h"));

#[test]
fn the_committed_header_is_current() {
    let path = source("include/cyclepack.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&path, GENERATED).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == GENERATED, "run: UPDATE_HEADER=1 cargo test --test c_api header");
}

#[test]
fn the_header_is_standard_c_and_cpp() {
    for (language, standard) in [("c", "-std=c99"), ("c++", "-std=c++11")] {
        let mut command = Command::new(compiler().get_program());
        command.args(["-x", language, standard, "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"]);
        succeed(command.arg(source("include/cyclepack.h")));
    }
}

#[test]
fn the_library_exports_the_header_and_nothing_else() {
    let symbols = stdout(Command::new("nm").args(["--dynamic", "--defined-only"]).arg(library()));
    let mut exported: BTreeSet<_> = symbols.lines().filter_map(|line| line.split(' ').next_back()).collect();
    assert!(exported.insert("cp_plugin_entry"), "only a plugin defines the entry point");
    let declarations = declarations(GENERATED);
    assert_eq!(exported, declarations.iter().filter_map(|line| function_name(line)).collect());
    assert!(exported.iter().all(|name| name.starts_with("cp_")));
}

#[test]
fn the_library_has_its_soname() {
    assert!(stdout(Command::new("readelf").arg("--dynamic").arg(library())).contains("[libcyclepack.so.1]"));
}

/// The functions of the header that `text` never names outside a line of comment.
fn unused_in(text: &str) -> Vec<String> {
    let code = text.lines().filter(|line| !["//", "# "].iter().any(|mark| line.trim_start().starts_with(mark)));
    let words: BTreeSet<_> =
        code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && letter != '_')).collect();
    let declarations = declarations(GENERATED);
    let mut names: Vec<_> = declarations.iter().filter_map(|line| function_name(line)).map(str::to_owned).collect();
    names.retain(|name| !words.contains(&**name) && name != "cp_plugin_entry");
    names.sort();
    names
}

#[test]
fn cpp_and_python_offer_all_that_c_does() {
    // These take no handle and return no status, so C++ calls them as they are.
    let plain = ["cp_abi_version", "cp_outcome_name", "cp_stage_kind_name", "cp_strategy_name", "cp_version"];
    assert_eq!(unused_in(&fs::read_to_string(source("include/cyclepack.hpp")).unwrap()), plain);
    let files = fs::read_dir(source("python/cyclepack")).unwrap();
    let python: String = files.filter_map(|file| fs::read_to_string(file.unwrap().path()).ok()).collect();
    // Python does the same with its own strings and lists, or through a more general function.
    let otherwise = [
        "cp_abi_version",
        "cp_add_edge",
        "cp_divide",
        "cp_graph_copy",
        "cp_graph_find_vertex",
        "cp_packing_write",
        "cp_reader_set_sources",
        "cp_reduce",
        "cp_result_csv",
        "cp_result_write",
        "cp_result_write_csv",
        "cp_solver_set_objectives",
        "cp_solver_stop",
        "cp_stage_kind_name",
        "cp_strategy_name",
        "cp_verify_certificate",
        "cp_verify_certificate_under",
    ];
    assert_eq!(unused_in(&python), otherwise);
}
