//! Builds the LP shim and the C header, and names the shared library.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    build_lp_shim();
    generate_header();
    set_soname();
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

/// Compiles the C++ side of `src/lp`, with the defines that Clp itself was built with.
fn build_lp_shim() {
    println!("cargo::rerun-if-changed=src/lp/shim.cpp");
    let mut build = cc::Build::new();
    build.cpp(true).std("c++11").opt_level(2).debug(false).define("NDEBUG", None).flag("-fvisibility=hidden");
    for header in ["CFLOAT", "CMATH", "STDINT_H", "STDIO_H", "STDLIB_H", "STRING_H"] {
        build.define(&format!("HAVE_{header}"), None);
    }
    for folder in env::split_paths(&variable("DEP_CLP_INCLUDE")) {
        build.flag("-isystem").flag(folder);
    }
    build.file("src/lp/shim.cpp").compile("cyclepack_lp");
}

/// Writes `cyclepack.h` to `OUT_DIR`. A test keeps the copy in `include/` equal to it.
fn generate_header() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.export.item_types.push(cbindgen::ItemType::Constants);
    let version = ["MAJOR", "MINOR", "PATCH"]
        .map(|part| format!("#define CP_VERSION_{part} {}", variable(&format!("CARGO_PKG_VERSION_{part}"))));
    config.after_includes = Some(format!("\n/**\n * The version of this header.\n */\n{}", version.join("\n")));
    let bindings = match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(bindings) => bindings,
        // The compiler explains a syntax error better.
        Err(error) => return println!("cargo::warning=no C header was generated: {error}"),
    };
    let mut header = Vec::new();
    bindings.write(&mut header);
    let header = tidy(&String::from_utf8(header).expect("the sources are UTF-8"));
    fs::write(PathBuf::from(variable("OUT_DIR")).join("cyclepack.h"), header).expect("OUT_DIR is writable");
}

/// Gives each enum a fixed width, whatever the C compiler would choose, and spells types one way.
fn tidy(header: &str) -> String {
    let (mut text, mut in_enum, mut in_functions, mut parameters) = (String::new(), false, false, 0);
    for line in header.lines() {
        in_functions |= line.starts_with("extern \"C\"");
        if let Some(name) = line.strip_prefix("typedef enum ").and_then(|rest| rest.strip_suffix(" {")) {
            in_enum = true;
            text += &format!("typedef int32_t {name};\nenum {{");
        } else if line.starts_with('}') && std::mem::take(&mut in_enum) {
            text += "};";
        } else {
            let line = line.replace("enum cp_", "cp_");
            let line = if in_functions { line.replace("struct cp_", "cp_") } else { line };
            // Those changes move the parenthesis that wrapped parameters line up with.
            let wraps = text.ends_with(",\n") && !in_enum && !line.trim_start().starts_with('*');
            if !wraps {
                parameters = line.rfind('(').map_or(0, |column| column + 1);
            }
            text += &if wraps { " ".repeat(parameters) + line.trim_start() } else { line };
        }
        text.push('\n');
    }
    // cbindgen puts a space after a renamed type, even one that ends in a star.
    let close_up = |text: String, name: &str| text.replace(&format!("{name} * "), &format!("{name} *"));
    fold_short_comments(&["char", "cp_graph", "cp_reader", "cp_solver"].into_iter().fold(text, close_up))
}

/// Puts a comment of one line on one line.
fn fold_short_comments(header: &str) -> String {
    let lines: Vec<&str> = header.lines().collect();
    let (mut text, mut rest) = (String::new(), &lines[..]);
    while let [first, others @ ..] = rest {
        text += first;
        rest = others;
        if let [only, close, after @ ..] = others
            && (first.trim(), close.trim()) == ("/**", "*/")
        {
            text += &format!("{} */", only.trim_start().trim_start_matches('*'));
            rest = after;
        }
        text.push('\n');
    }
    text
}

/// `rustc-cdylib-link-arg` would give this name to the libraries of downstream crates too.
fn set_soname() {
    if variable("CARGO_CFG_TARGET_VENDOR") != "apple" {
        println!("cargo::rustc-link-arg=-Wl,-soname,libcyclepack.so.1");
        // A thread of the host may still run our thread-local destructors after a `dlclose`.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
    // The tests compile C with the cc crate, which must be told the target outside a build script.
    println!("cargo::rustc-env=CYCLEPACK_TARGET={}", variable("TARGET"));
}
