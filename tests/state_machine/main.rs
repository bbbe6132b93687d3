//! The C API as a state machine: seeded random sequences of calls against a model, with bad
//! arguments, stops from another thread, failing callbacks and refused allocations. A sequence that
//! fails is shrunk. `SEQUENCES=100000` runs more of them.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks, reason = "every call is to C, with live handles or NULL")]

mod allocator;
mod api;
mod callbacks;
mod model;
mod shortage;
mod steps;
#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;

use model::World;
use steps::{Step, sequence, shrink};

#[test]
fn random_sequences_agree_with_the_model() {
    let _turn = allocator::turn();
    let mut seen = BTreeSet::new();
    for seed in 0..std::env::var("SEQUENCES").map_or(200, |count| count.parse().unwrap()) {
        if let Err(mut fault) = World::run(&sequence(seed), &mut seen) {
            let fails = |steps: &[Step]| World::run(steps, &mut seen).map_err(|latest| fault = latest).is_err();
            let steps: Vec<_> = shrink(sequence(seed), fails).iter().map(|step| format!("{step:?}")).collect();
            panic!("seed {seed}: {fault}\n{}", steps.join("\n"));
        }
    }
    let edges = [0, 1, 3].map(|code| format!("edges: status {code}"));
    let solves = [0, 1, 7].map(|code| format!("solve: status {code}"));
    let outcomes = (1..=6).chain([8, 9]).map(|code| format!("solve: outcome {code}"));
    for ending in edges.into_iter().chain(solves).chain(outcomes).chain(["solve: a certificate".into()]) {
        assert!(seen.contains(&ending), "no call ended with {ending}");
    }
}

#[test]
fn shrinking_leaves_only_what_it_takes() {
    let _turn = allocator::turn();
    let solves = |steps: &[Step]| {
        let mut seen = BTreeSet::new();
        World::run(steps, &mut seen).is_ok() && seen.contains("solve: status 0")
    };
    let shrunk = shrink(sequence(0), solves);
    assert!(matches!(shrunk[..], [Step::Graph { renew: true, .. }, Step::Solve { .. }]), "{shrunk:?}");
}
