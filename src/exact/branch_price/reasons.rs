//! Why the nodes of a search are refuted, kept for a certificate.
//!
//! The record only grows, so it can be read at any time. It then proves the last bound that it has been told of: an open node
//! has an ancestor whose prices do.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::cycles::dual::Dual;
use crate::graph::Vertex;
use crate::runtime::List;
use crate::runtime::parallel::lock;
use crate::verify::{Keyword, Steps};

/// A node of the record.
pub(super) type Place = u32;
pub(super) const ROOT: Place = 0;

/// The prices of a node hold for its routes, and give its bound.
struct Record {
    prices: Steps,
    bound: i64,
    sequel: Sequel,
}

/// How the proof goes on if that bound is not low enough.
pub(super) enum Sequel {
    Open,
    /// The sides apart, and together. The prices rule out routes only if they are listed.
    Pair {
        pair: [Vertex; 2],
        sides: [Place; 2],
        is_listed: bool,
    },
    /// At most so many routes fit in the gap.
    List {
        count: usize,
        next: Place,
    },
    /// The moves of a search without an LP.
    Cover(Steps),
}

pub(crate) struct Reasons {
    records: Mutex<List<Record>>,
    bound: AtomicI64,
}

/// Writes to one node of a record, or nowhere.
#[derive(Clone, Copy)]
pub(super) struct Recorder<'a> {
    pub(super) reasons: Option<&'a Reasons>,
    pub(super) place: Place,
}

impl Reasons {
    pub(crate) fn new() -> Self {
        let reasons = Self { records: Mutex::default(), bound: i64::MAX.into() };
        reasons.root().add();
        reasons
    }

    pub(super) fn root(&self) -> Recorder<'_> {
        Recorder { reasons: Some(self), place: ROOT }
    }

    /// What it proves.
    pub(crate) fn bound(&self) -> i64 {
        self.bound.load(Ordering::SeqCst)
    }

    pub(super) fn set_bound(&self, bound: i64) {
        self.bound.fetch_min(bound, Ordering::SeqCst);
    }

    /// Adds the proof of its bound to `steps`, with each vertex under its `name`.
    pub(crate) fn write(&self, steps: &mut Steps, name: impl Fn(Vertex) -> u32) {
        let (records, bound, mut pending) = (lock(&self.records), self.bound(), list![ROOT]);
        while let Some(place) = pending.pop() {
            let record = &records[place as usize];
            let sequel = if record.bound <= bound { &Sequel::Open } else { &record.sequel };
            if !matches!(sequel, Sequel::Pair { is_listed: false, .. }) {
                steps.append(&record.prices, &name);
            }
            match sequel {
                Sequel::Open => assert!(record.bound <= bound, "the prices of an ancestor bound each open node"),
                Sequel::Pair { pair, sides, .. } => {
                    steps.push(Keyword::Together, &[], &pair.map(&name));
                    pending.extend(*sides);
                    continue;
                }
                &Sequel::List { count, next } => {
                    steps.push(Keyword::List, &[count as i64], &[]);
                    pending.push(next);
                    continue;
                }
                Sequel::Cover(moves) => steps.append(moves, &name),
            }
            steps.push(Keyword::Qed, &[], &[]);
        }
    }
}

impl Recorder<'_> {
    pub(super) fn is_on(self) -> bool {
        self.reasons.is_some()
    }

    /// A new node.
    pub(super) fn add(self) -> Place {
        let Some(reasons) = self.reasons else { return ROOT };
        let mut records = lock(&reasons.records);
        records.push(Record { prices: Steps::default(), bound: i64::MAX, sequel: Sequel::Open });
        records.len() as Place - 1
    }

    pub(super) fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// Notes prices that hold at the node, where the search seeks `goal` or more.
    pub(super) fn note(self, dual: &Dual, goal: i64) {
        let Some(reasons) = self.reasons else { return };
        let dual = dual.clone().reduced();
        let dual = if dual.bound() < goal { dual.refuting(goal) } else { dual };
        let (prices, bound) = (dual.steps(), dual.bound());
        let record = &mut lock(&reasons.records)[self.place as usize];
        (record.prices, record.bound) = (prices, bound);
    }

    pub(super) fn go_on(self, sequel: Sequel) {
        self.reasons.inspect(|reasons| lock(&reasons.records)[self.place as usize].sequel = sequel);
    }

    /// Notes that `count` routes are listed under the prices, and returns the node that goes on with them.
    pub(super) fn list(self, count: usize) -> Place {
        let next = self.add();
        self.go_on(Sequel::List { count, next });
        next
    }
}
