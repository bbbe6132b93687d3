//! Other kinds of cycle, from the command.

use serde_json::Value;

use crate::{Folder, Ran};

const BOWTIE: &str = "a b\nb m\nm a\nc d\nd m\nm c\n";

#[test]
fn verify_takes_the_flags_of_solve_and_no_others() {
    let folder = Folder::with(&[("g", BOWTIE), ("hub", "m\n"), ("back", "1\nm b a\n")]);
    for (flags, count) in
        [("--directed", 1), ("--max-length 2", 0), ("--shared hub", 2), ("--disjoint edges --directed", 2)]
    {
        folder.run(&format!("solve g -o out --certificate proof {flags}")).ok();
        assert!(
            folder
                .run(&format!("verify g out --certificate proof {flags}"))
                .ok()
                .starts_with(&format!("optimal: {count}"))
        );
        folder
            .run("verify g out --certificate proof")
            .fails(1, if count == 2 { "already used" } else { "the certificate is for" });
    }
    folder.run("verify g back").ok();
    folder.run("verify g back --directed").fails(1, "goes against the arc from b to m");
    folder.run("verify g back --max-length 2").fails(1, "too long");
}

#[test]
fn json_says_what_was_solved() {
    let folder = Folder::with(&[("g.dot", "digraph { a -> b; a -> b }"), ("g", BOWTIE), ("all", "a\nb\nm\n")]);
    let (declared, ignored) = (folder.run("g.dot --json").json(), folder.run("g.dot --json --undirected").json());
    assert_eq!((&declared["directed"], &declared["count"]), (&true.into(), &0.into()));
    assert_eq!((&ignored["directed"], &ignored["count"]), (&false.into(), &1.into()));
    let endless = folder.run("g --shared all --json --exact -k 7").json();
    assert_eq!(
        (&endless["outcome"], &endless["upper_bound"], &endless["count"]),
        (&"unbounded".into(), &Value::Null, &1.into())
    );
    assert!(folder.run("g --shared all").err.contains("unbounded"));
    let skipped = folder.run("g --directed --json --stage exact=treewidth");
    assert!(skipped.err.contains("\"treewidth\" does not handle directed graphs"));
    assert!(skipped.json()["notices"][0].as_str().unwrap().contains("does not handle"));
    assert_eq!(folder.pipe("&AW\n&AO\n", "").ok(), "1\n0 1\n0\n");
}

#[test]
fn wrong_flags_are_refused() {
    let folder = Folder::with(&[("g", BOWTIE), ("hub", "x\n")]);
    folder.run("g --directed --undirected").fails(2, "cannot be used with");
    folder.run("g --max-length 0").fails(2, "from 1");
    folder.run("g --disjoint arcs").fails(2, "vertices or edges");
    folder.run("g --shared hub").fails(1, "no vertex \"x\"");
    folder.run("g --shared hub -o hub").fails(2, "hub");
    folder.run("--shared -").fails(2, "standard input");
    folder.run("g --directed --strategy fpt").fails(1, "the fpt strategy does not handle directed graphs");
}

#[test]
fn pictures_have_arrows_and_squares() {
    let folder = Folder::with(&[("g", &format!("{BOWTIE}a c\n")), ("hub", "m\n")]);
    let draw = |flags: &str| Ran::ok(folder.run(&format!("draw g -o - {flags}")));
    let (plain, svg) = (draw(""), draw("--directed --shared hub"));
    let arrows = svg.split("class=\"arrows\"").nth(1).unwrap().split("</g>").next().unwrap();
    assert_eq!(
        (arrows.matches("<path").count(), svg.matches("</rect>").count(), svg.matches("<circle").count()),
        (7, 1, 4)
    );
    assert!(!plain.contains("arrows") && !plain.contains("</rect>"));
    folder.run("draw g -o g.dot --directed --shared hub").ok();
    let dot = folder.read("g.dot");
    assert_eq!(
        (dot.starts_with("digraph"), dot.matches(" -> ").count(), dot.matches("shape=box").count()),
        (true, 7, 1)
    );
}

#[test]
fn fractional_gives_the_value_of_the_lp() {
    let folder = Folder::with(&[("k5.g6", "D~{\n"), ("both.g6", "D~{\nC~\n")]);
    let answer = folder.run("k5.g6 --fractional --json").json();
    assert!((answer["fractional"].as_f64().unwrap() - 5.0 / 3.0).abs() < 1e-6, "{answer}");
    assert!(folder.run("k5.g6 --json").json().get("fractional").is_none());
    folder.run("k5.g6 --fractional -o answer").ok();
    assert!(folder.read("answer").contains("\n# fractional 1.66666"));
    assert_eq!(folder.verified("k5.g6 answer"), (1, None));
    let lines = folder.run("both.g6 --fractional --json").ok();
    assert!(lines.lines().last().unwrap().contains("\"fractional\":1.33333"), "{lines}");
}
