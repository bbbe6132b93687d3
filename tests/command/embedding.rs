//! The quick strategy, the work and gap limits, and a start, from the command.

use crate::{Folder, TWO_TRIANGLES, best_so_far, hard_graph};

#[test]
fn each_limit_has_its_outcome() {
    let folder = Folder::with(&[("g", &hard_graph())]);
    let [first, second] = [(); 2].map(|()| folder.run("g --json --threads 1 --work-limit 5e6").json());
    best_so_far(&first, "work_limit");
    assert!(first["work"].as_u64() >= Some(5_000_000));
    assert!(["cycles", "upper_bound", "work"].iter().all(|&field| first[field] == second[field]));
    let (count, bound) = best_so_far(&folder.run("g --json --gap 0.6").json(), "gap_limit");
    assert!(10 * count >= 4 * bound, "{count} of {bound}");
    let quick = folder.run("g --json --strategy quick -k 100").json();
    assert!(quick["outcome"] == "found" && quick["count"] == 100);
    folder.run("g --strategy quick --exact").fails(3, "the allowed work was spent");
    folder.run("g --gap 5").fails(2, "from 0 to 1");
    folder.run("g --work-limit -1").fails(2, "a whole number");
}

#[test]
fn a_run_goes_on_from_its_own_output() {
    let folder = Folder::with(&[("g", &hard_graph()), ("none", "0\n")]);
    let count_after = |flags: &str| {
        folder.run(&format!("g --threads 1 -o out {flags}")).ok();
        folder.verified("g out").0
    };
    let (afresh, first) = (count_after("--time-limit 0 --start none"), count_after("--json --work-limit 5e7"));
    assert!(afresh < first, "a run that ignored its start would pass");
    assert!(count_after("--time-limit 0 --start out") >= first);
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
                .starts_with("2\nd f e\n")
        );
    }
}
