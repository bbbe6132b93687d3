//! Runs the command, for the test programs that have it.
#![allow(dead_code, reason = "each of them uses a part")]

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{self, deadline::Deadline};

pub const TWO_TRIANGLES: &str = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n";

/// A folder to run the command in. All waiting while it exists has a deadline.
pub struct Folder(pub TempDir, Deadline);

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap(), Deadline::start());
        files.iter().for_each(|(name, text)| fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The count of the packing that `verify` accepts with these arguments, and the bound if a certificate leaves a gap.
    #[track_caller]
    pub fn verified(&self, arguments: &str) -> (u64, Option<u64>) {
        let verdict = self.run(&format!("verify {arguments}")).ok();
        let numbers: Vec<u64> = verdict.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        (numbers[0], numbers.get(2).copied())
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cyclepack"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn start(&self, arguments: &str) -> Child {
        self.command(arguments).spawn().unwrap()
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::wait_for(self.start(arguments))
    }

    /// Runs the command with a short text on its standard input.
    pub fn pipe(&self, text: &str, arguments: &str) -> Ran {
        let mut child = self.start(arguments);
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        Ran::wait_for(child)
    }
}

impl Ran {
    pub fn wait_for(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }

    /// Standard output, after a success.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{self:?}");
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    #[track_caller]
    pub fn fails(self, code: i32, words: &str) {
        assert!(self.code == Some(code) && self.out.is_empty() && self.err.contains(words), "{self:?}");
    }
}

/// The count and the bound of an answer in JSON, which has this outcome, some cycles and a gap.
#[track_caller]
pub fn best_so_far(answer: &Value, outcome: &str) -> (u64, u64) {
    let [count, bound] = ["count", "upper_bound"].map(|key| answer[key].as_u64().unwrap());
    assert_eq!(answer["outcome"], outcome);
    assert!(0 < count && count < bound, "{count} cycles and the bound {bound} at {outcome}");
    (count, bound)
}

/// Checks an answer in JSON that came with this outcome before the graph was read.
#[track_caller]
pub fn claims_nothing(answer: &Value, outcome: &str) {
    let seen = ["vertices", "count", "upper_bound", "outcome"].map(|key| &answer[key]);
    assert_eq!(json!(seen), json!([null, 0, cyclepack::MAX_VERTICES, outcome]));
}

pub fn edge_list(sample: &support::Sample) -> String {
    sample.edges.iter().fold(String::new(), |text, (u, v)| text + &format!("v{u} v{v}\n"))
}

/// A graph that takes far longer to prove than any test waits.
pub fn hard_graph() -> String {
    edge_list(&support::generate::regular(&mut fastrand::Rng::with_seed(1), 3000, 4))
}

pub fn first_line(stream: impl Read) -> String {
    BufReader::new(stream).lines().next().unwrap().unwrap()
}
