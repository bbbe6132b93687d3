//! The example that finds a smallest feedback vertex set, against trying every set.

use std::fs::File;
use std::process::Command;

use crate::toolchain::{Workshop, source, stdout};

fn is_forest_without(deleted: u32, edges: &[(usize, usize)]) -> bool {
    let mut trees: [usize; 32] = std::array::from_fn(|v| v);
    edges.iter().filter(|(u, v)| deleted & (1 << u | 1 << v) == 0).all(|&(u, v)| {
        let (from, to) = (trees[u], trees[v]);
        trees = trees.map(|tree| if tree == from { to } else { tree });
        from != to
    })
}

#[test]
fn it_finds_a_smallest_set() {
    let (workshop, mut rng, mut largest) = (Workshop::new(), fastrand::Rng::with_seed(1), 0);
    let program = workshop.program(&source("c-examples/feedback_set.c"));
    for round in 0..300 {
        let n = rng.usize(2..=13);
        let mut edges: Vec<_> = (0..rng.usize(..=4 * n)).map(|_| (rng.usize(..n), rng.usize(..n))).collect();
        edges.retain(|(u, v)| u != v || round % 8 == 0);
        let text: String = edges.iter().map(|&(u, v)| format!("v{} v{}\n", u.min(v), u.max(v))).collect();
        let mut command = Command::new(program.get_program());
        command.env_remove("LD_LIBRARY_PATH").stdin(File::open(workshop.write("graph", &text)).unwrap());
        let set: u32 = stdout(&mut command).lines().map(|name| 1 << name[1..].parse::<u32>().unwrap()).sum();
        let least = (0..1 << n).filter(|&set| is_forest_without(set, &edges)).map(u32::count_ones).min();
        assert!(is_forest_without(set, &edges) && Some(set.count_ones()) == least, "{set:b} for {edges:?}");
        largest = largest.max(set.count_ones());
    }
    assert!(largest >= 6);
}
