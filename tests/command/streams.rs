//! Pipes, signals, full disks, and files of many graphs.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{brute_force, generate};
use crate::terminal::Terminal;
use crate::{Folder, Ran, TWO_TRIANGLES, best_so_far, hard_graph};

fn signal(child: &Child, name: &str) {
    assert!(Command::new("sh").arg("-c").arg(format!("kill -{name} {}", child.id())).status().unwrap().success());
}

fn first_line(stream: impl std::io::Read) -> String {
    BufReader::new(stream).lines().next().unwrap().unwrap()
}

#[test]
fn a_signal_during_the_solve_prints_the_best_packing() {
    for (name, proof) in [("TERM", ""), ("INT", ""), ("HUP", ""), ("TERM", "--certificate c")] {
        let (folder, (mut terminal, device)) = (Folder::with(&[("g", &hard_graph())]), Terminal::open());
        let child =
            folder.command(&format!("solve g --json -o s --time-limit 60 {proof}")).stderr(device).spawn().unwrap();
        let shown = terminal.wait_for_cycles();
        signal(&child, name);
        Ran::wait_for(child).ok();
        let (count, bound) = best_so_far(&serde_json::from_str(&folder.read("s")).unwrap(), "stopped");
        let (checked, proved) = folder.verified(&format!("g s {proof}"));
        assert!(checked == count && count >= shown, "{name}: {count} cycles after progress showed {shown}");
        assert!(proof.is_empty() || proved >= Some(bound), "{proved:?} is below {bound}");
    }
}

#[test]
fn a_limit_or_a_signal_during_reading_claims_nothing_about_the_graph() {
    let folder = Folder::with(&[]);
    let stalled = |arguments: &str, name: Option<&str>| {
        let mut child = folder.start(arguments);
        let mut input = child.stdin.take().unwrap();
        if let Some(name) = name {
            // More than a pipe holds, so the command has begun to read once this returns.
            input.write_all("a b\n".repeat(300_000).as_bytes()).unwrap();
            signal(&child, name);
        }
        Ran::wait_for(child)
    };
    for (ran, outcome) in
        [(stalled("--json --time-limit 0.05", None), "time_limit"), (stalled("--json", Some("TERM")), "stopped")]
    {
        let answer = ran.json();
        let seen = ["vertices", "count", "upper_bound", "outcome"].map(|key| &answer[key]);
        assert_eq!(json!(seen), json!([null, 0, cyclepack::MAX_VERTICES, outcome]));
    }
    assert_eq!(stalled("", Some("INT")).ok(), "0\n");
    stalled("--exact", Some("TERM")).fails(3, "no proof");
}

#[test]
fn many_graphs_are_answered_in_order_on_any_number_of_threads() {
    // Five vertices have ten pairs: two characters of graph6, the second with four bits in use.
    let mut rng = fastrand::Rng::with_seed(2);
    let masks: Vec<_> = (0..5000).map(|_| rng.u32(..1024)).collect();
    let line =
        |mask: &u32| format!("D{}{}\n", char::from(63 + (mask >> 4) as u8), char::from(63 + (mask % 16 * 4) as u8));
    let folder = Folder::with(&[("g", &masks.iter().map(line).collect::<String>())]);
    for threads in [1, 4] {
        let out = folder.run(&format!("solve g --json --threads {threads}")).ok();
        assert_eq!(out.lines().count(), masks.len());
        for (line, mask) in out.lines().zip(&masks) {
            let sample = generate::simple(5, |u, v| mask >> (9 - (u.max(v) * (u.max(v) - 1) / 2 + u.min(v))) & 1 == 1);
            let answer: Value = serde_json::from_str(line).unwrap();
            assert_eq!(
                json!([answer["edges"], answer["count"]]),
                json!([sample.edges.len(), brute_force::maximum(&sample)])
            );
        }
    }
    let ran = folder.pipe("A_\nA?\nnot a graph\nA_\n", "--threads 2");
    assert!(ran.code == Some(1) && ran.out == "0\n0\n" && ran.err.contains("line 3"), "{ran:?}");
}

#[test]
fn a_slow_pipe_gets_each_answer_before_it_sends_the_next_graph() {
    let folder = Folder::with(&[]);
    let mut child = folder.start("--json --threads 2");
    let mut input = child.stdin.take().unwrap();
    for (graph, count) in [("Bw\n", 1), ("A_\n", 0), ("E~~w\n", 2)] {
        input.write_all(graph.as_bytes()).unwrap();
        assert!(first_line(child.stdout.as_mut().unwrap()).contains(&format!("\"count\":{count},")));
    }
    signal(&child, "TERM");
    let ran = Ran::wait_for(child);
    assert!(ran.code == Some(0) && ran.err.contains("stopped after graph 3"), "{ran:?}");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::with(&[("many", &"Bw\n".repeat(100_000))]);
    let mut child = folder.start("solve many --json");
    first_line(child.stdout.take().unwrap());
    let ran = Ran::wait_for(child);
    assert_eq!((ran.code, &*ran.err), (Some(0), ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("many", "Bw\nBw\n")]);
    for arguments in ["solve g", "solve many", "draw g -o -", "man", "--help", "solve --help", "--version"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        Ran::wait_for(folder.command(arguments).stdout(full).spawn().unwrap()).fails(1, "cannot write standard output");
    }
}

#[test]
fn a_write_that_fails_halfway_leaves_no_file() {
    let folder = Folder::with(&[("many", &"Bw\n".repeat(1000))]);
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -f 4; exec \"$0\" solve many --json -o s", env!("CARGO_BIN_EXE_cyclepack")]);
    Ran::wait_for(shell.current_dir(&folder.0).stderr(std::process::Stdio::piped()).spawn().unwrap())
        .fails(1, "cannot write s");
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_named_pipe_is_read_and_a_silent_one_does_not_outlast_the_limit() {
    let folder = Folder::with(&[]);
    let pipe = folder.0.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    assert_eq!(folder.run("solve pipe --json --time-limit 0.05").json()["outcome"], "time_limit");
    let child = folder.start("solve pipe --json");
    std::fs::write(&pipe, TWO_TRIANGLES).unwrap();
    assert_eq!(Ran::wait_for(child).json()["count"], 2);
}

#[test]
fn a_link_to_a_file_not_yet_written_stays_a_link() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    std::os::unix::fs::symlink("real", folder.0.path().join("link")).unwrap();
    folder.run("solve g -o link").ok();
    assert!(folder.read("real").starts_with("2\n"));
}

#[test]
fn a_certificate_can_be_piped() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    let certificate = folder.run("solve g -o s --certificate -").ok();
    assert!(folder.pipe(&certificate, "verify g s --certificate -").ok().starts_with("optimal"));
    folder.run("verify g - --certificate -").fails(2, "standard input");
    for line in ["verify - -", "draw - - -o g.svg", "solve - --start -"] {
        folder.run(line).fails(2, "standard input");
    }
}

#[test]
fn a_descriptor_by_any_name_shares_its_position() {
    let folder = Folder::with(&[("g", "a a\n")]);
    std::os::unix::fs::symlink("/dev/stdout", folder.0.path().join("link")).unwrap();
    for name in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/3", "link"] {
        let script = "{ echo head; \"$0\" solve g -o \"$1\" 3>&1 2>/dev/null; echo tail; } > file";
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_cyclepack"), name]).current_dir(&folder.0);
        assert!(shell.status().unwrap().success());
        assert_eq!(folder.read("file"), "head\n1\na\ntail\n", "{name}");
    }
}

#[test]
fn a_non_blocking_output_gets_all_answers() {
    let folder = Folder::with(&[("many", &"Bw\n".repeat(20_000))]);
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let child = folder.command("solve many --json").stdout(std::os::fd::OwnedFd::from(theirs)).spawn().unwrap();
    std::thread::sleep(Duration::from_millis(300));
    let mut text = String::new();
    ours.read_to_string(&mut text).unwrap();
    Ran::wait_for(child).ok();
    assert_eq!(text.lines().count(), 20_000);
}

#[test]
fn a_second_interrupt_ends_a_blocked_write() {
    let folder = Folder::with(&[("g", &(0..100_000).map(|v| format!("{v} {v}\n")).collect::<String>())]);
    let mut child = folder.start("solve g");
    // The answer is far longer than the pipe.
    first_line(child.stdout.as_mut().unwrap());
    signal(&child, "INT");
    std::thread::sleep(Duration::from_millis(200));
    assert!(child.try_wait().unwrap().is_none());
    signal(&child, "INT");
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
}

#[test]
fn not_even_a_kill_leaves_a_part_of_a_file() {
    let folder = Folder::with(&[]);
    let mut child = folder.start("--json -o s");
    // More than a pipe holds, so the command has begun to write once this returns.
    child.stdin.as_mut().unwrap().write_all("Bw\n".repeat(200_000).as_bytes()).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    let has_unnamed_files = std::fs::File::options().write(true).custom_flags(libc::O_TMPFILE).open(&folder.0).is_ok();
    assert_eq!(folder.file_count(), usize::from(!has_unnamed_files));
}
