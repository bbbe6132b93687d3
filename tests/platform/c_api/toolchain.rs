//! Compiles C and C++ against the shared library that cargo built for this run.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use tempfile::TempDir;

use crate::deadline::Deadline;

pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The C files directly in `folder`.
pub fn sources(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(source(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "c")).collect()
}

/// The shared library lies beside the test program.
pub fn library() -> PathBuf {
    env::current_exe().unwrap().with_file_name("libcyclepack.so")
}

pub fn compiler() -> Command {
    compiler_of("c11")
}

fn compiler_of(standard: &str) -> Command {
    let target = env!("CYCLEPACK_TARGET");
    let mut build = cc::Build::new();
    build.target(target).host(target).opt_level(1).debug(false).cargo_metadata(false).std(standard);
    build.cpp(standard.starts_with("c++"));
    build.warnings(true).extra_warnings(true).warnings_into_errors(true).get_compiler().to_command()
}

/// Runs `command`, which must succeed.
pub fn succeed(command: &mut Command) -> Output {
    let _deadline = Deadline::start();
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
    output
}

pub fn stdout(command: &mut Command) -> String {
    String::from_utf8(succeed(command).stdout).unwrap()
}

/// A folder for what one test compiles and writes.
pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Self {
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        std::os::unix::fs::symlink(library(), folder.path().join("libcyclepack.so.1")).unwrap();
        Self(folder)
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder().join(name);
        fs::write(&path, text).unwrap();
        path
    }

    /// The command that compiles `file` to the returned path.
    fn compile(&self, file: &Path, extension: &str) -> (Command, PathBuf) {
        let output = self.folder().join(file.file_name().unwrap()).with_extension(extension);
        let mut command = compiler_of(if file.extension().unwrap() == "cpp" { "c++17" } else { "c11" });
        command.arg("-I").arg(source("include")).arg(file).arg("-o").arg(&output);
        (command, output)
    }

    /// Compiles and links `file`, and returns the command that runs it.
    pub fn program(&self, file: &Path) -> Command {
        let (mut command, output) = self.compile(file, "");
        succeed(command.arg(library()).args(["-pthread", "-ldl", "-Wl,-rpath,$ORIGIN"]));
        let mut program = Command::new(output);
        // Cargo's search path may lead to a library from another build.
        program.env_remove("LD_LIBRARY_PATH");
        program
    }

    /// Compiles `file` to a shared object, which links to nothing.
    pub fn plugin(&self, file: &Path) -> PathBuf {
        let (mut command, output) = self.compile(file, "so");
        succeed(command.args(["-shared", "-fPIC"]));
        output
    }
}
