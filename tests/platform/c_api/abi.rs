//! The ABI guard. The baseline lists what has been released, one declaration a line. It becomes a C
//! program that compiles and links only if the header and the library still agree with all of it.

use std::fmt::Write as _;
use std::{env, fs};

use crate::deadline::Deadline;
use crate::header::GENERATED;
use crate::toolchain::{Workshop, compiler, library, source};

const BASELINE: &str = "tests/data/abi.txt";

/// The lines of a baseline for `header`: `NAME = VALUE`, `STRUCT: FIELD`, a typedef or a prototype.
pub fn declarations(header: &str) -> Vec<String> {
    let code: String = header.split("/*").map(|piece| piece.split_once("*/").map_or(piece, |(_, code)| code)).collect();
    let (mut lines, mut pending, mut structure) = (Vec::new(), String::new(), None);
    for line in code.lines().map(str::trim) {
        if let Some((name, value)) = line.strip_prefix("#define ").and_then(|rest| rest.split_once(' ')) {
            // Versions are meant to change.
            lines.extend((!name.contains("VERSION")).then(|| format!("{name} = {value}")));
        } else if let Some(name) = line.strip_prefix("typedef struct ").and_then(|rest| rest.strip_suffix(" {")) {
            structure = Some(name);
        } else if line.starts_with('}') {
            structure = None;
        } else if line.contains(" = ") {
            lines.push(line.trim_end_matches(',').to_owned());
        } else if let Some(end) = line.strip_suffix(';') {
            let prefix = structure.map_or(String::new(), |name| format!("{name}: "));
            lines.push(prefix + &std::mem::take(&mut pending) + end);
        } else if line.ends_with(',') {
            pending += &format!("{line} ");
        }
    }
    lines
}

fn last_word(text: &str) -> &str {
    text.rsplit([' ', '*']).next().unwrap()
}

pub fn function_name(line: &str) -> Option<&str> {
    let (start, _) = line.split_once('(').filter(|_| !line.starts_with("typedef") && !line.contains(": "))?;
    Some(last_word(start))
}

/// The name that a field or a typedef declares.
fn declared_name(declaration: &str) -> &str {
    declaration.split_once("(*").map_or(last_word(declaration), |(_, rest)| rest.split(')').next().unwrap())
}

const PRELUDE: &str = r#"#include "cyclepack.h"
#pragma pack()
#define SAME(type, field) _Static_assert(offsetof(type, field) == offsetof(struct released_##type, field) && \
    __builtin_types_compatible_p(__typeof__(((type *)0)->field), __typeof__(((struct released_##type *)0)->field)), #field);
int main(void) {}
"#;

/// Each name is used before it is declared again, so that a removal fails as a change does.
fn program(baseline: &str) -> String {
    let mut program = PRELUDE.to_owned();
    let mut fields = Vec::new();
    for line in baseline.lines() {
        if let Some(field) = line.split_once(": ") {
            fields.push(field);
        } else if let Some((name, value)) = line.split_once(" = ") {
            writeln!(program, "_Static_assert({name} == {value}, \"{name}\");").unwrap();
        } else if let Some(name) = function_name(line) {
            let keep = if name == "cp_plugin_entry" { "" } else { &format!(" = {name}") };
            writeln!(program, "__typeof__({name}) *use_{name}{keep};\n{line};").unwrap();
        } else {
            writeln!(program, "{0} *use_{0};\n{line};", declared_name(line)).unwrap();
        }
    }
    for fields in fields.chunk_by(|a, b| a.0 == b.0) {
        let name = fields[0].0;
        let body: String = fields.iter().map(|(_, field)| format!("{field}; ")).collect();
        writeln!(program, "struct released_{name} {{ {body}}};").unwrap();
        fields.iter().for_each(|(_, field)| writeln!(program, "SAME({name}, {})", declared_name(field)).unwrap());
    }
    program
}

/// The compiler's complaint, unless `header` and the library keep all of `baseline`.
fn compare(baseline: &str, header: &str) -> Result<(), String> {
    let workshop = Workshop::new();
    workshop.write("cyclepack.h", header);
    let file = workshop.write("abi.c", &program(baseline));
    let _deadline = Deadline::start();
    let output = compiler().arg(&file).arg(library()).arg("-o").arg(file.with_extension("")).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}

#[test]
fn nothing_released_has_changed() {
    if let Err(complaint) = compare(&fs::read_to_string(source(BASELINE)).unwrap(), GENERATED) {
        panic!("the C API no longer agrees with {BASELINE}:\n{complaint}");
    }
    if env::var_os("UPDATE_BASELINE").is_some() {
        fs::write(source(BASELINE), declarations(GENERATED).join("\n") + "\n").unwrap();
    }
}

#[test]
fn additions_pass_and_each_kind_of_change_fails() {
    let baseline = fs::read_to_string(source(BASELINE)).unwrap();
    let edited = |edits: &[(&str, &str)]| {
        edits.iter().fold(GENERATED.to_owned(), |header, (old, new)| {
            assert!(header.contains(old), "{old}");
            header.replacen(old, new, 1)
        })
    };
    let additions = [
        ("} cp_task;", "uint64_t more; } cp_task; void cp_more(void);"),
        ("CP_FAILED = 4,", "CP_FAILED = 4, CP_MORE = 5,"),
        ("uint32_t u, uint32_t v", "uint32_t from, uint32_t to"),
    ];
    assert_eq!(compare(&baseline, &edited(&additions)), Ok(()));
    let changes = [
        ("cp_add_edge", "uint32_t u, uint32_t v", "uint32_t u, uint64_t v"),
        ("cp_version", "const char *cp_version(void);", ""),
        ("CP_DONE", "CP_DONE = 1", "CP_DONE = 9"),
        ("CP_ABSENT", "CP_ABSENT UINT32_MAX", "CP_ABSENT 0"),
        ("cp_reply", "typedef int32_t cp_reply", "typedef int64_t cp_reply"),
        ("seed", "uint64_t seed;", "uint32_t more; uint64_t seed;"),
        ("seconds", "double seconds;", "int64_t seconds;"),
        ("seconds", "#include <stdint.h>", "#include <stdint.h>\n#pragma pack(1)"),
    ];
    for (name, old, new) in changes {
        assert!(compare(&baseline, &edited(&[(old, new)])).is_err_and(|complaint| complaint.contains(name)), "{new}");
    }
    let unexported = compare(&(baseline + "void cp_more(void)\n"), &edited(&additions));
    assert!(unexported.is_err_and(|complaint| complaint.contains("undefined") && complaint.contains("cp_more")));
}
