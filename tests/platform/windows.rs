//! Drives, devices, attributes and long paths.

use std::fs::{self, File};
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};

use windows_sys::Win32::Storage::FileSystem::FILE_ATTRIBUTE_HIDDEN;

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
fn a_path_may_be_longer_than_260_characters() {
    let (folder, deep) = (Folder::with(&[("g", TWO_TRIANGLES)]), vec!["d".repeat(100); 3].join(r"\"));
    fs::create_dir_all(folder.0.path().join(&deep)).unwrap();
    for _ in ["new", "replaced"] {
        folder.run(&format!(r"solve g -o {deep}\s")).ok();
        assert_eq!(folder.verified(&format!(r"g {deep}\s")).0, 2);
    }
}
