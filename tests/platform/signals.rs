//! Signals to the command.
#![allow(unsafe_code, reason = "the standard library sends no signal but SIGKILL, and resets none")]

use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::time::Duration;

use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};

use crate::command::{Folder, Ran, best_so_far, claims_nothing, first_line, hard_graph};
use crate::terminal::Terminal;

/// The command with this action on SIGHUP, and with no signal blocked, whatever this process has inherited.
fn command(folder: &Folder, arguments: &str, on_hangup: sighandler_t) -> Command {
    let mut command = folder.command(arguments);
    // SAFETY: the three calls are allowed between `fork` and `exec`, and the set is filled in before it is read.
    unsafe {
        command.pre_exec(move || {
            let mut none = std::mem::zeroed();
            libc::sigemptyset(&raw mut none);
            libc::sigprocmask(libc::SIG_SETMASK, &raw const none, std::ptr::null_mut());
            libc::signal(SIGHUP, on_hangup);
            Ok(())
        })
    };
    command
}

fn start(folder: &Folder, arguments: &str) -> Child {
    command(folder, arguments, SIG_DFL).spawn().unwrap()
}

fn signal(child: &Child, number: c_int) {
    // SAFETY: it takes no pointer, and the child has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id().cast_signed(), number) }, 0);
}

#[test]
fn a_signal_during_the_solve_prints_the_best_packing() {
    for (number, proof) in [(SIGTERM, ""), (SIGINT, ""), (SIGHUP, ""), (SIGTERM, "--certificate c")] {
        let (folder, (mut terminal, device)) = (Folder::with(&[("g", &hard_graph())]), Terminal::open());
        let arguments = format!("solve g --json -o s --time-limit 60 {proof}");
        let child = command(&folder, &arguments, SIG_DFL).stderr(device).spawn().unwrap();
        let shown = terminal.wait_for_cycles();
        signal(&child, number);
        Ran::wait_for(child).ok();
        let (count, bound) = best_so_far(&serde_json::from_str(&folder.read("s")).unwrap(), "stopped");
        let (checked, proved) = folder.verified(&format!("g s {proof}"));
        assert!(checked == count && count >= shown, "signal {number}: {count} cycles after progress showed {shown}");
        assert!(proof.is_empty() || proved >= Some(bound), "{proved:?} is below {bound}");
    }
}

#[test]
fn a_signal_during_reading_claims_nothing_about_the_graph() {
    let folder = Folder::with(&[]);
    let stalled = |arguments: &str, number: c_int| {
        let mut child = start(&folder, arguments);
        let mut input = child.stdin.take().unwrap();
        // More than a pipe holds, so the command has begun to read once this returns.
        input.write_all("a b\n".repeat(300_000).as_bytes()).unwrap();
        signal(&child, number);
        Ran::wait_for(child)
    };
    claims_nothing(&stalled("--json", SIGTERM).json(), "stopped");
    assert_eq!(stalled("", SIGINT).ok(), "0\n");
    stalled("--exact", SIGTERM).fails(3, "no proof");
}

#[test]
fn under_nohup_a_hangup_stops_nothing_but_a_termination_does() {
    let folder = Folder::with(&[]);
    let mut child = command(&folder, "--json --threads 2", SIG_IGN).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    for _ in 0..3 {
        input.write_all(b"Bw\n").unwrap();
        assert!(first_line(child.stdout.as_mut().unwrap()).contains("\"optimal\""));
        signal(&child, SIGHUP);
    }
    signal(&child, SIGTERM);
    let ran = Ran::wait_for(child);
    assert!(ran.code == Some(0) && ran.err.contains("stopped after graph 3"), "{ran:?}");
}

#[test]
fn a_second_interrupt_ends_a_blocked_write() {
    let folder = Folder::with(&[("g", &(0..100_000).map(|v| format!("{v} {v}\n")).collect::<String>())]);
    let mut child = start(&folder, "solve g");
    // The answer is far longer than the pipe.
    first_line(child.stdout.as_mut().unwrap());
    signal(&child, SIGINT);
    std::thread::sleep(Duration::from_millis(200));
    assert!(child.try_wait().unwrap().is_none());
    signal(&child, SIGINT);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
}
