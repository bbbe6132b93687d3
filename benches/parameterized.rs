//! The measurements of `docs/algorithms.md`: `cargo bench --bench parameterized -- [TABLE...]`.
//!
//! Each row is solved in a process of its own, so that its peak memory (Linux only) is its own.
//! The tables are `scaling`, `subsets` and `reach`; a further word picks the rows that contain it.

#[path = "../tests/support/mod.rs"]
mod support;

use std::process::Command;
use std::time::Duration;

use cyclepack::stage::StageKind;
use cyclepack::{Graph, Solver};
use fastrand::Rng;
use support::{Sample, generate};

const REPEATS: usize = 3;
const REACH_LIMIT: Duration = Duration::from_secs(1);

fn sample(family: &str, n: u32) -> Sample {
    let rng = &mut Rng::with_seed(1);
    match family {
        "wheel" => generate::wheel(n - 1, 1),
        "two-hub-wheel" => generate::wheel(n - 2, 2),
        "k3n" => generate::complete_bipartite(3, n - 3),
        "hub-tree" => Sample { n, edges: (2..n).flat_map(|v| [(rng.u32(1..v), v), (0, v)]).collect() },
        "cubic" => generate::regular(rng, n, 3),
        "petersen" => generate::petersen(n / 2, 2),
        "dense" => generate::simple(n, |_, _| rng.bool()),
        "grid" => generate::grid(n.isqrt(), n.isqrt()),
        "strip" => generate::grid(n / 6, 6),
        // One vertex in twenty is a hub with six neighbours on a path through the others.
        "hubs-on-path" => {
            let (hubs, mut path) = (n / 20, generate::path(n - n / 20));
            path.edges.extend((0..6 * hubs).map(|edge| (path.n + edge / 6, rng.u32(..path.n))));
            Sample { n, ..path }
        }
        _ => panic!("there is no family {family}"),
    }
}

struct Measurement {
    seconds: f64,
    megabytes: f64,
    outcome: String,
    count: u32,
    guesses: u64,
}

/// Solves one row in this process, and prints the fields of a [`Measurement`].
fn solve_row(family: &str, n: u32, method: &str, k: Option<u32>, threads: usize, limited: bool) {
    let sample = sample(family, n);
    let graph = Graph::from_edges(sample.n, sample.edges).unwrap();
    let mut solver = Solver::new();
    solver.set_target(k).set_threads(threads).set_time_limit(limited.then_some(REACH_LIMIT));
    if method == "subsets" {
        // With no cycle counted as short, the whole graph is the one instance of the exact stage.
        solver.set_strategy("fpt".parse().unwrap()).set_girth_threshold(Some(0));
        solver.select_stage(StageKind::Exact, Some("inclusion-exclusion")).unwrap();
    } else {
        solver.set_strategy(method.parse().unwrap());
    }
    let solution = solver.solve(&graph).unwrap();
    let exact = solution.stages().iter().filter(|stage| stage.kind() == StageKind::Exact);
    let time = if method == "subsets" { exact.map(|stage| stage.time()).sum() } else { solution.elapsed() };
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok());
    let (outcome, guesses) = (solution.outcome().name(), solution.counter("guesses").unwrap_or(0));
    println!("{} {} {outcome} {} {guesses}", time.as_secs_f64(), peak.unwrap_or(f64::NAN) / 1024.0, solution.count());
}

fn measure(family: &str, n: u32, method: &str, k: Option<u32>, threads: usize, limited: bool) -> Measurement {
    let k = k.map_or("max".into(), |k| k.to_string());
    let run = |_| {
        let arguments = ["--row", family, &n.to_string(), method, &k, &threads.to_string(), &limited.to_string()];
        let output = Command::new(std::env::current_exe().unwrap()).args(arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        let fields: Vec<_> = text.split_whitespace().collect();
        let [seconds, megabytes] = [0, 1].map(|index| fields[index].parse().unwrap());
        Measurement {
            seconds,
            megabytes,
            outcome: fields[2].into(),
            count: fields[3].parse().unwrap(),
            guesses: fields[4].parse().unwrap(),
        }
    };
    (0..if limited { 1 } else { REPEATS }).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

/// Time and memory at 10^5 and 10^6 vertices.
fn scaling(wanted: &dyn Fn(&str) -> bool) {
    println!("graph          k strategy  outcome     ms at 1e5  at 1e6  growth  MB at 1e5  at 1e6  growth");
    let rows = [("wheel", 2), ("k3n", 2), ("hub-tree", 2), ("two-hub-wheel", 3), ("cubic", 10)];
    for (family, k) in rows.into_iter().filter(|(family, _)| wanted(family)) {
        for strategy in ["fpt", "treewidth", "auto"] {
            let [small, large] = [100_000, 1_000_000].map(|n| measure(family, n, strategy, Some(k), 1, false));
            let growth = |[small, large]: [f64; 2]| format!("{small:10.1} {large:7.1} {:7.1}", large / small);
            let [time, memory] =
                [[1e3 * small.seconds, 1e3 * large.seconds], [small.megabytes, large.megabytes]].map(growth);
            println!("{family:13} {k:2} {strategy:9} {:10} {time} {memory}", large.outcome);
        }
    }
}

/// The inclusion-exclusion stage alone, finding the maximum.
fn subsets(wanted: &dyn Fn(&str) -> bool) {
    println!("graph      n  maximum        ms  2 threads      MB");
    for (family, most) in [("petersen", 30), ("dense", 22)].into_iter().filter(|(family, _)| wanted(family)) {
        for n in [12, 16, 20, 22, 26, 30].into_iter().filter(|&n| n <= most) {
            let [one, two] = [1, 2].map(|threads| measure(family, n, "subsets", None, threads, false));
            println!(
                "{family:8} {n:3} {:8} {:9.2} {:10.2} {:7.1}",
                one.count,
                1e3 * one.seconds,
                1e3 * two.seconds,
                one.megabytes
            );
        }
    }
}

/// The largest graph of each family, in steps of a fifth, whose maximum is proved within the limit.
fn reach(wanted: &dyn Fn(&str) -> bool) {
    println!("graph        strategy         n  maximum       ms  2 threads   guesses");
    for family in ["cubic", "dense", "grid", "strip", "hubs-on-path"].into_iter().filter(|family| wanted(family)) {
        for strategy in ["fpt", "treewidth"] {
            let sizes = std::iter::successors(Some(12), |n| Some(n + n / 10 * 2));
            let rows = sizes.map(|n| (n, measure(family, n, strategy, None, 1, true)));
            let Some((n, last)) = rows.take_while(|(_, row)| row.outcome == "optimal").last() else { continue };
            let [one, two] =
                [last.seconds, measure(family, n, strategy, None, 2, true).seconds].map(|seconds| 1e3 * seconds);
            println!(
                "{family:12} {strategy:9} {:8} {:8} {one:8.1} {two:10.1} {:9}",
                sample(family, n).n,
                last.count,
                last.guesses
            );
        }
    }
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let words: Vec<_> = arguments.iter().map(String::as_str).collect();
    if let ["--row", family, n, method, k, threads, limited] = words[..] {
        return solve_row(
            family,
            n.parse().unwrap(),
            method,
            k.parse().ok(),
            threads.parse().unwrap(),
            limited == "true",
        );
    }
    // `cargo test --all-targets` runs this too, without the flag.
    if !words.contains(&"--bench") {
        return;
    }
    let tables = [("scaling", scaling as fn(&dyn Fn(&str) -> bool)), ("subsets", subsets), ("reach", reach)];
    let (named, filters): (Vec<&str>, Vec<&str>) = words
        .iter()
        .filter(|word| !word.starts_with('-'))
        .partition(|word| tables.iter().any(|(name, _)| name == *word));
    for (_, table) in tables.iter().filter(|(name, _)| named.is_empty() || named.contains(name)) {
        table(&|family| filters.is_empty() || filters.iter().any(|filter| family.contains(filter)));
    }
}
