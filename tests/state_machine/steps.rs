//! The calls that a sequence is made of. Handles live in numbered slots and an empty slot is NULL,
//! so every part of a sequence is a sequence too, which is what shrinking needs.

use fastrand::Rng;

use crate::allocator::Shortage;
use crate::api::NONE;
use crate::support::{Sample, generate};

pub const SLOTS: usize = 2;

/// What a registered stage does when it is called.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Habit {
    Delegate,
    Decline,
    StopEarly,
    StopTheSolve,
    Fail,
    ReturnZero,
    ReportNonsense,
}

#[derive(Clone, Debug)]
pub enum Setting {
    Target(u32),
    Strategy(i32),
    TimeLimit(f64),
    MemoryLimit(u64),
    WorkLimit(u64),
    Gap(f64),
    /// Cycles that are mostly broken, and are dropped then.
    Start(Vec<Vec<u32>>),
    Seed(u64),
    Threads(u32),
    Certify(bool),
    Cancelled(bool),
    /// What the progress callback replies, if there is one.
    Progress(Option<i32>),
    /// A stage's kind, and the number that is its name.
    Register(i32, u8, Habit),
    Select(i32, Option<u8>),
    Stop,
}

#[derive(Clone, Debug)]
pub enum Step {
    /// Frees the slot's handle, and makes a new one or not.
    Graph {
        slot: usize,
        renew: bool,
    },
    Solver {
        slot: usize,
        renew: bool,
    },
    /// Adds disjoint copies of a small graph; with `spoiled`, the last edge is out of range.
    Copies {
        slot: usize,
        sample: Sample,
        copies: u32,
        spoiled: bool,
        shortage: Option<Shortage>,
    },
    /// Adds an edge, its ends counted from the start of the last copy.
    Edge {
        slot: usize,
        ends: [u32; 2],
    },
    TooManyVertices {
        slot: usize,
    },
    Set {
        slot: usize,
        setting: Setting,
    },
    Solve {
        graph: usize,
        solver: usize,
        stop_from_outside: bool,
        shortage: Option<Shortage>,
    },
    /// Checks the oldest result again, and frees it.
    Recheck,
}

fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

fn setting(rng: &mut Rng) -> Setting {
    use Habit::*;
    let (kind, name) = (rng.i32(0..=5), rng.u8(..3));
    match rng.u32(..19) {
        0 | 1 => Setting::Target(pick(rng, &[NONE, NONE, 0, 1, 2, 3, 5, 1000])),
        2 | 3 => Setting::Strategy(pick(rng, &[0, 0, 1, 1, 2, 2, 3, 3, 4, -1])),
        4 => Setting::TimeLimit(pick(rng, &[0.0, 1e-4, f64::INFINITY, f64::INFINITY, -1.0, f64::NAN])),
        5 => Setting::MemoryLimit(pick(rng, &[0, 3_000, 50_000, u64::MAX, u64::MAX])),
        6 => Setting::Seed(rng.u64(..)),
        7 => Setting::Threads(rng.u32(..4)),
        8 => Setting::Certify(rng.bool()),
        9 => Setting::Cancelled(rng.u32(..4) == 0),
        10 => Setting::Progress(pick(rng, &[None, Some(1), Some(1), Some(0)])),
        11..=13 => {
            let habits = [Delegate, Delegate, Decline, StopEarly, StopTheSolve, Fail, ReturnZero, ReportNonsense];
            Setting::Register(kind, name, pick(rng, &habits))
        }
        14 => Setting::Select(kind, rng.bool().then_some(name)),
        15 => Setting::WorkLimit(pick(rng, &[0, 5_000, u64::MAX, u64::MAX])),
        16 => Setting::Gap(pick(rng, &[0.0, 0.0, 0.5, 1.0, 2.0, f64::NAN])),
        17 => Setting::Start((0..rng.u32(..20)).map(|_| (0..rng.u32(1..4)).map(|_| rng.u32(..8)).collect()).collect()),
        _ => Setting::Stop,
    }
}

fn step(rng: &mut Rng) -> Step {
    let slot = rng.usize(..SLOTS);
    let shortage = Shortage { large: 4096, granted: rng.usize(..40).min(rng.usize(..40)), lasting: rng.bool() };
    match rng.u32(..32) {
        0 | 1 => Step::Graph { slot, renew: rng.u32(..6) > 0 },
        2 | 3 => Step::Solver { slot, renew: rng.u32(..6) > 0 },
        4..=7 => Step::Copies {
            slot,
            sample: match rng.u32(..3) {
                0 => generate::petersen(5, 2),
                _ => generate::multigraphs(rng.u64(..), 1, 8).next().unwrap(),
            },
            copies: pick(rng, &[1, 1, 1, 1, 2, 120]),
            spoiled: rng.u32(..6) == 0,
            shortage: (rng.u32(..4) == 0).then_some(Shortage { granted: 0, ..shortage }),
        },
        8 | 9 => Step::Edge { slot, ends: [rng.u32(..10), rng.u32(..10)] },
        10 => Step::TooManyVertices { slot },
        11..=20 => Step::Set { slot, setting: setting(rng) },
        21..=29 => Step::Solve {
            graph: slot,
            solver: rng.usize(..SLOTS),
            stop_from_outside: rng.u32(..8) == 0,
            shortage: (rng.u32(..3) == 0).then_some(shortage),
        },
        _ => Step::Recheck,
    }
}

pub fn sequence(seed: u64) -> Vec<Step> {
    let mut rng = Rng::with_seed(seed);
    let handles = (0..SLOTS).flat_map(|slot| [Step::Graph { slot, renew: true }, Step::Solver { slot, renew: true }]);
    handles.chain((0..60).map(|_| step(&mut rng))).collect()
}

/// A part of `steps` that still fails, and from which no single step can be left out.
pub fn shrink(mut steps: Vec<Step>, mut fails: impl FnMut(&[Step]) -> bool) -> Vec<Step> {
    let mut width = steps.len().div_ceil(2);
    while width > 0 {
        let (before, mut start) = (steps.len(), 0);
        while start < steps.len() {
            let shorter = [&steps[..start], &steps[(start + width).min(steps.len())..]].concat();
            if fails(&shorter) {
                steps = shorter;
            } else {
                start += width;
            }
        }
        if steps.len() == before {
            width /= 2;
        }
    }
    steps
}
