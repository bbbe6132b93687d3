//! Links, owners, descriptors, named pipes and the shell.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use cyclepack::io::OutputFile;

use crate::command::{Folder, Ran, TWO_TRIANGLES};

pub fn named_pipe(folder: &Folder) -> PathBuf {
    let pipe = folder.0.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    pipe
}

/// Checks that an answer to the file `name` goes between what others write to standard output.
pub fn shares_its_position(name: &str) {
    let folder = Folder::with(&[("g", "a a\n")]);
    symlink("/dev/stdout", folder.0.path().join("link")).unwrap();
    let script = "{ echo head; \"$0\" solve g -o \"$1\" 3>&1 2>/dev/null; echo tail; } > file";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_cyclepack"), name]).current_dir(&folder.0);
    assert!(shell.status().unwrap().success());
    assert_eq!(folder.read("file"), "head\n1\na\ntail\n", "{name}");
}

#[test]
fn a_descriptor_by_any_name_shares_its_position() {
    ["/dev/stdout", "/dev/fd/1", "/dev/fd/3", "link"].into_iter().for_each(shares_its_position);
}

#[test]
fn two_ways_to_one_new_file_are_noticed() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    symlink(".", folder.0.path().join("here")).unwrap();
    folder.run("solve g -o s --certificate here/s").fails(2, "named twice");
}

#[test]
fn a_named_pipe_is_read() {
    let folder = Folder::with(&[]);
    let pipe = named_pipe(&folder);
    let child = folder.start("solve pipe --json");
    fs::write(&pipe, TWO_TRIANGLES).unwrap();
    assert_eq!(Ran::wait_for(child).json()["count"], 2);
}

#[test]
fn a_replaced_file_keeps_its_links_its_permissions_and_its_owner() {
    let folder = Folder::with(&[("answer", "old")]);
    let (path, link) = (folder.0.path().join("answer"), folder.0.path().join("link"));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&path, &link).unwrap();
    // Only root may give a file away.
    let _ = chown(&path, Some(1234), Some(5678));
    let rights = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = rights();
    OutputFile::write_whole(&link, |out| out.write_all(b"new")).unwrap();
    assert_eq!((&*folder.read("answer"), rights(), folder.file_count()), ("new", before, 2));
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
fn a_link_to_a_file_not_yet_written_stays_a_link() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    symlink("real", folder.0.path().join("link")).unwrap();
    folder.run("solve g -o link").ok();
    assert!(folder.read("real").starts_with("2\n"));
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
fn the_examples_of_the_manual_print_what_it_says() {
    let (folder, mut checked) = (Folder::with(&[]), 0);
    let binaries = Path::new(env!("CARGO_BIN_EXE_cyclepack")).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let blocks = include_str!("../../docs/variants.md")
        .split("```console")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    for step in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
        let output = Command::new("sh").args(["-c", line]).current_dir(&folder.0).env("PATH", &path).output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stdout).trim()),
            (Some(0), expected.trim()),
            "{line}"
        );
        checked += usize::from(!expected.is_empty());
    }
    assert_eq!(checked, 4);
}
