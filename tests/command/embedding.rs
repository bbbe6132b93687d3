//! The quick strategy, the work and gap limits, and a start, from the command.

use crate::{Folder, TWO_TRIANGLES, hard_graph};

#[test]
fn each_limit_has_its_outcome() {
    let folder = Folder::with(&[("g", &hard_graph())]);
    let [first, second] = [(); 2].map(|()| folder.run("g --json --threads 1 --work-limit 5e6").json());
    assert!(first["outcome"] == "work_limit" && first["work"].as_u64() >= Some(5_000_000));
    assert!(["cycles", "upper_bound", "work"].iter().all(|&field| first[field] == second[field]));
    assert_eq!(folder.run("g --json --gap 0.6").json()["outcome"], "gap_limit");
    assert_eq!(folder.run("g --json --strategy quick -k 100").json()["outcome"], "found");
    folder.run("g --strategy quick --exact").fails(3, "the allowed work was spent");
    folder.run("g --gap 5").fails(2, "from 0 to 1");
    folder.run("g --work-limit -1").fails(2, "a whole number");
}

#[test]
fn a_run_goes_on_from_its_own_output() {
    let folder = Folder::with(&[("g", &hard_graph())]);
    folder.run("g --json --threads 1 --work-limit 2e7 -o out").ok();
    let count = serde_json::from_str::<serde_json::Value>(&folder.read("out")).unwrap()["count"].as_u64().unwrap();
    folder.run("g --time-limit 0 --start out -o out").ok();
    assert!(folder.read("out").lines().next().unwrap().parse::<u64>().unwrap() >= count);
}

#[test]
fn a_broken_start_is_refused_or_mended() {
    let files =
        [("g", TWO_TRIANGLES), ("gone", "2\nf e d\na b x\n"), ("cut", "2\nf e d\na b\n"), ("short", "2\nf e d\n")];
    let folder = Folder::with(&files);
    folder.run("g --start gone").fails(1, "no vertex \"x\"");
    folder.run("g --start cut").fails(1, "two edges between b and a");
    folder.run("g --start short --drop-broken").fails(1, "the count is 2");
    folder.run("g --drop-broken").fails(2, "--start");
    for start in ["gone", "cut"] {
        assert!(
            folder
                .run(&format!("g --strategy quick -k 2 --drop-broken --start {start}"))
                .ok()
                .starts_with("2\nf e d\n")
        );
    }
}
