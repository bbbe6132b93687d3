//! Builds the LP shim and the C header, and tells the linker what each system needs.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    build_lp_shim();
    generate_header();
    set_link_flags();
    // The tests compile C with the cc crate, which must be told the target outside a build script.
    println!("cargo::rustc-env=CYCLEPACK_TARGET={}", variable("TARGET"));
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

/// Compiles the C++ side of `src/lp`, with the defines that Clp itself was built with.
fn build_lp_shim() {
    println!("cargo::rerun-if-changed=src/lp/shim.cpp");
    let mut build = cc::Build::new();
    build.cpp(true).opt_level(2).debug(false).define("NDEBUG", None);
    let is_msvc = variable("CARGO_CFG_TARGET_ENV") == "msvc";
    build.flags(if is_msvc { &["-EHsc"][..] } else { &["-std=c++11", "-fvisibility=hidden"] });
    for header in ["CFLOAT", "CMATH", "STDINT_H", "STDIO_H", "STDLIB_H", "STRING_H"] {
        build.define(&format!("HAVE_{header}"), None);
    }
    for folder in clp_headers() {
        build.flag(if is_msvc { "-I" } else { "-isystem" }).flag(folder);
    }
    build.file("src/lp/shim.cpp").compile("cyclepack_lp");
}

fn clp_headers() -> Vec<PathBuf> {
    let folders = variable("DEP_CLP_INCLUDE");
    // Asked for the system's Clp, clp-src compiles its own if it finds none, and says nothing.
    println!("cargo::rerun-if-env-changed=CARGO_CLP_SYSTEM");
    let wants_system = env::var_os("CARGO_CLP_SYSTEM").is_some_and(|value| value == "1");
    assert!(!wants_system || !folders.contains("clp-src"), "CARGO_CLP_SYSTEM is set, but pkg-config finds no Clp");
    env::split_paths(&folders).collect()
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
    // A DLL exports only what is marked, so this makes the source of a plugin the same on all systems.
    let entry = "extern const cp_plugin *cp_plugin_entry";
    let header = header.replace(entry, &format!("#ifdef _WIN32\n__declspec(dllexport)\n#endif\n{entry}"));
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

/// `rustc-cdylib-link-arg` would give these flags to the libraries of downstream crates too.
fn set_link_flags() {
    let link = |flag: &str| println!("cargo::rustc-link-arg=-Wl,{flag}");
    let major = variable("CARGO_PKG_VERSION_MAJOR");
    match (&*variable("CARGO_CFG_TARGET_OS"), &*variable("CARGO_CFG_TARGET_ENV")) {
        ("windows", "gnu") => link_mingw_statically(),
        ("windows", _) => {}
        _ if variable("CARGO_CFG_TARGET_VENDOR") == "apple" => {
            link(&format!("-install_name,@rpath/libcyclepack.{major}.dylib"));
        }
        _ => {
            link(&format!("-soname,libcyclepack.so.{major}"));
            // A thread of the host may still run our thread-local destructors after a `dlclose`.
            link("-z,nodelete");
        }
    }
}

/// Spares users the DLLs of MinGW. The crates of Clp ask for its C++ library in whatever form comes first, so this puts a
/// folder with only the static form first.
fn link_mingw_statically() {
    let folder = PathBuf::from(variable("OUT_DIR")).join("runtime");
    fs::create_dir_all(&folder).expect("OUT_DIR is writable");
    let mut compiler = cc::Build::new().cpp(true).get_compiler().to_command();
    let answer = compiler.arg("-print-file-name=libstdc++.a").output().expect("the C++ compiler runs");
    match fs::read(String::from_utf8_lossy(&answer.stdout).trim()) {
        Ok(library) => fs::write(folder.join("libstdc++.a"), library).expect("OUT_DIR is writable"),
        Err(_) => println!("cargo::warning=MinGW has no libstdc++.a, so cyclepack will need its DLLs"),
    }
    println!("cargo::rustc-link-search=native={}", folder.display());
}
