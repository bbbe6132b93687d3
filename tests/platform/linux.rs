//! Full disks, files without a name, and named pipes without a writer.

use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use cyclepack::Error;
use cyclepack::io::ReadOptions;

use crate::command::{Folder, Ran, TWO_TRIANGLES};
use crate::unix::{named_pipe, shares_its_position};

#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("many", "Bw\nBw\n")]);
    for arguments in ["solve g", "solve many", "draw g -o -", "man", "--help", "solve --help", "--version"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        Ran::wait_for(folder.command(arguments).stdout(full).spawn().unwrap()).fails(1, "cannot write standard output");
    }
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

#[test]
fn a_descriptor_in_proc_shares_its_position() {
    shares_its_position("/proc/self/fd/3");
}

#[test]
fn reading_a_silent_pipe_can_be_limited_and_cancelled() {
    let folder = Folder::with(&[]);
    let pipe = named_pipe(&folder);
    assert_eq!(folder.run("solve pipe --json --time-limit 0.05").json()["outcome"], "time_limit");
    for has_writer in [false, true] {
        let _writer = has_writer.then(|| std::fs::File::options().read(true).write(true).open(&pipe).unwrap());
        let limited = ReadOptions::new().set_time_limit(Some(Duration::from_millis(30))).read(&pipe);
        assert_eq!(limited.err(), Some(Error::Interrupted));
        let flag = Arc::new(AtomicBool::new(false));
        std::thread::scope(|scope| {
            let reading = scope.spawn(|| ReadOptions::new().set_cancel_flag(Some(flag.clone())).read(&pipe).err());
            std::thread::sleep(Duration::from_millis(30));
            flag.store(true, SeqCst);
            assert_eq!(reading.join().unwrap(), Some(Error::Interrupted));
        });
    }
}
