//! Drives, devices, attributes and long paths.

use std::fs::{self, File};
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};
use std::os::windows::io::{HandleOrInvalid, OwnedHandle};

use windows_sys::Win32::Storage::FileSystem::{
    FILE_ATTRIBUTE_HIDDEN, FILE_SHARE_READ, FILE_SHARE_WRITE, PIPE_ACCESS_INBOUND,
};
use windows_sys::Win32::System::Pipes::CreateNamedPipeW;

use crate::command::{Folder, TWO_TRIANGLES};

#[test]
fn the_colon_of_a_drive_does_not_end_the_path_of_a_plugin() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("C", "")]);
    for plugin in [r"C:\nowhere\x.dll", r"C:\nowhere\x.dll:a:b"] {
        folder.run(&format!("solve g --plugin {plugin}")).fails(1, r"cannot load the plugin C:\nowhere\x.dll: ");
    }
}

#[test]
fn a_device_is_written_to_and_not_replaced() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    assert_eq!(folder.run("solve g -o NUL --certificate NUL").ok(), "");
    assert!(folder.run("solve g -o /dev/stdout").ok().starts_with("2\n"));
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_hidden_file_stays_hidden() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    let path = folder.0.path().join("s");
    File::options().write(true).create_new(true).attributes(FILE_ATTRIBUTE_HIDDEN).open(&path).unwrap();
    folder.run("solve g -o s").ok();
    assert!(folder.read("s").starts_with("2\n"));
    assert_ne!(path.metadata().unwrap().file_attributes() & FILE_ATTRIBUTE_HIDDEN, 0);
}

#[test]
fn a_file_that_another_program_holds_is_refused_and_kept() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("s", "old")]);
    let held = File::options().read(true).share_mode(0).open(folder.0.path().join("s")).unwrap();
    folder.run("solve g -o s").fails(1, "cannot write s");
    drop(held);
    assert_eq!((&*folder.read("s"), folder.file_count()), ("old", 2));
}

#[test]
fn a_file_that_another_program_only_reads_gets_the_answer() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("s", "old")]);
    // As `fopen` does it.
    let _held = File::options()
        .read(true)
        .share_mode(FILE_SHARE_READ | FILE_SHARE_WRITE)
        .open(folder.0.path().join("s"))
        .unwrap();
    folder.run("solve g -o s").ok();
    assert_eq!((folder.verified("g s").0, folder.file_count()), (2, 2));
}

#[test]
fn names_that_differ_in_case_are_one_file() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES)]);
    folder.run("solve g -o ответ.txt --certificate ОТВЕТ.TXT").fails(2, "named twice");
}

#[test]
#[allow(unsafe_code, reason = "the standard library makes no named pipe")]
fn a_named_pipe_is_written_to() {
    let (folder, name) = (Folder::with(&[("g", "a a\n")]), format!(r"\\.\pipe\cyclepack-{}", std::process::id()));
    let wide: Vec<u16> = name.encode_utf16().chain([0]).collect();
    // SAFETY: the name ends with a zero, and nothing else owns the handle.
    let mut pipe = unsafe {
        let handle = CreateNamedPipeW(wide.as_ptr(), PIPE_ACCESS_INBOUND, 0, 1, 4096, 4096, 0, std::ptr::null());
        File::from(OwnedHandle::try_from(HandleOrInvalid::from_raw_handle(handle)).unwrap())
    };
    folder.run(&format!("solve g -o {name}")).ok();
    assert_eq!(std::io::read_to_string(&mut pipe).unwrap(), "1\na\n");
}

#[test]
fn a_path_may_be_longer_than_260_characters() {
    let (folder, deep) = (Folder::with(&[("g", TWO_TRIANGLES)]), vec!["d".repeat(100); 3].join(r"\"));
    fs::create_dir_all(folder.0.path().join(&deep)).unwrap();
    for _ in ["new", "replaced"] {
        folder.run(&format!(r"solve g -o {deep}\s")).ok();
        assert_eq!(folder.verified(&format!(r"g {deep}\s")).0, 2);
    }
}
