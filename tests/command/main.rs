//! The command, run as a user runs it.

mod draw;
mod embedding;
mod exchanges;
mod options;
mod solve;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod terminal;
mod variants;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const TWO_TRIANGLES: &str = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n";

/// A folder to run the command in.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The count of the packing that `verify` accepts with these arguments, and the bound if a certificate leaves a gap.
    #[track_caller]
    fn verified(&self, arguments: &str) -> (u64, Option<u64>) {
        let verdict = self.run(&format!("verify {arguments}")).ok();
        let numbers: Vec<u64> = verdict.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        (numbers[0], numbers.get(2).copied())
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cyclepack"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn start(&self, arguments: &str) -> Child {
        self.command(arguments).spawn().unwrap()
    }

    fn run(&self, arguments: &str) -> Ran {
        Ran::wait_for(self.start(arguments))
    }

    /// Runs the command with a short text on its standard input.
    fn pipe(&self, text: &str, arguments: &str) -> Ran {
        let mut child = self.start(arguments);
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        Ran::wait_for(child)
    }
}

impl Ran {
    fn wait_for(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }

    /// Standard output, after a success.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{self:?}");
        self.out
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    #[track_caller]
    fn fails(self, code: i32, words: &str) {
        assert!(self.code == Some(code) && self.out.is_empty() && self.err.contains(words), "{self:?}");
    }
}

/// The count and the bound of an answer in JSON, which has this outcome, some cycles and a gap.
#[track_caller]
fn best_so_far(answer: &Value, outcome: &str) -> (u64, u64) {
    let [count, bound] = ["count", "upper_bound"].map(|key| answer[key].as_u64().unwrap());
    assert_eq!(answer["outcome"], outcome);
    assert!(0 < count && count < bound, "{count} cycles and the bound {bound} at {outcome}");
    (count, bound)
}

fn edge_list(sample: &support::Sample) -> String {
    sample.edges.iter().fold(String::new(), |text, (u, v)| text + &format!("v{u} v{v}\n"))
}

/// A graph that takes far longer to prove than any test waits.
fn hard_graph() -> String {
    edge_list(&support::generate::regular(&mut fastrand::Rng::with_seed(1), 3000, 4))
}
