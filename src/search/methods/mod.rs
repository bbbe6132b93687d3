//! The table of methods. To add one, write a file here, and give it a switch and a row.

pub(super) mod annealing;
pub(super) mod bitset;
pub(super) mod branching;
pub(super) mod cataloging;
pub(super) mod climbing;
pub(super) mod cuts;
pub(super) mod enumeration;
pub(super) mod first_order;
pub(super) mod pockets;
pub(super) mod rebuilding;
pub(super) mod rounding;
pub(super) mod simplex;
pub(super) mod sweeping;
pub(super) mod treewidth;
pub(super) mod triangles;
pub(super) mod uncapped;
pub(super) mod walks;

use super::method::Job::{self, *};
use super::method::{Method, Row, Setup};
use crate::graph::Properties;
use crate::runtime::Switch as S;

/// Threads. More random searches on one graph gain little, and each costs memory. A tree seldom has more nodes open.
const MOST_WALKERS: usize = 4;
const MOST_BRANCHERS: usize = 64;

const ANY: Properties = Properties::NONE;
const COUNTING: Properties = Properties::COUNTING;
const VALUED: Properties = Properties::VALUED;
const NO_FLOORS: Properties = Properties::NO_FLOORS;
const COMPACT: Properties = Properties::COMPACT;

/// Of two methods that are due at once, the earlier row goes first.
///
/// The floor is large for a method that succeeds without warning: the last cycle of most optima comes by luck, and mostly
/// from annealing, while the bitset search is cheap for its chances. It is small for one that foresees its work, such as
/// the simplex method, or that shows at once whether it suits the graph. The trust is fitted to the times of proofs on
/// some 170 graphs of twenty kinds; a factor of two in any one changes those times by a few percent.
#[rustfmt::skip]
pub(super) const TABLE: &[Row] = &[
    // Switch, needs, start, floor and trust, the jobs that it leads, and those that it helps.
    row(S::Flow, VALUED.and(Properties::DIRECTED), uncapped::start_flow, (1.0, 1.0), &[], &[Auto]),
    row(S::Matching, VALUED.and(Properties::UNDIRECTED), uncapped::start_matching, (0.3, 1.0), &[], &[Auto]),
    Row {
        copies: MOST_WALKERS,
        ..row(S::Rebuilding, VALUED, rebuilding::start, (0.2, 1.0), &[Heuristic], &[Auto, BranchPrice])
    },
    row(S::Bitset, COMPACT, bitset::start, (0.7, 1.0), &[Bitset], &[Auto]),
    Row {
        copies: MOST_WALKERS,
        ..row(S::Annealing, COUNTING, annealing::start, (0.8, 1.2), &[Heuristic], &[Auto, BranchPrice, Certificate])
    },
    row(S::Triangles, COMPACT, triangles::start, (0.07, 1.0), &[], &[Heuristic, Auto, BranchPrice, Certificate]),
    row(S::Climbing, COUNTING.and(Properties::JUNCTIONS), climbing::start, (0.02, 1.0), &[], &[Heuristic, Auto, BranchPrice, Certificate]),
    row(S::Pockets, COMPACT, pockets::start, (0.05, 1.0), &[], &[Auto, BranchPrice, Certificate]),
    Row {
        first_turn: simplex::first_turn,
        ..row(S::Simplex, ANY, simplex::start, (0.03, 0.4), &[Auto, BranchPrice, Proof, Bound, Certificate], &[])
    },
    row(S::FirstOrder, NO_FLOORS, first_order::start, (0.07, 5.0), &[Bound, Certificate], &[Auto, BranchPrice, Proof]),
    row(S::Rounding, NO_FLOORS, rounding::start, (0.3, 1.4), &[], &[Auto, BranchPrice, Certificate]),
    row(S::Enumeration, COUNTING, enumeration::start, (0.05, 2.2), &[], &[Auto, BranchPrice, Proof]),
    row(S::Cuts, ANY, cuts::start, (0.03, 0.6), &[Certificate], &[Auto, BranchPrice, Proof]),
    Row {
        copies: MOST_BRANCHERS,
        ..row(S::Branching, ANY, branching::start, (0.1, 2.5), &[Auto, BranchPrice, Proof], &[])
    },
    row(S::Treewidth, COUNTING, treewidth::start, (0.03, 6.0), &[Treewidth], &[Auto, Proof]),
    row(S::Cataloging, COUNTING, cataloging::start, (0.15, 0.8), &[], &[Auto, BranchPrice, Certificate]),
    Row {
        copies: MOST_WALKERS,
        ..row(S::Swaps, COUNTING, walks::start_swaps, (0.3, 2.5), &[], &[Auto, BranchPrice, Certificate])
    },
    row(S::Overlaps, COUNTING, walks::start_overlaps, (0.04, 1.4), &[], &[Auto, BranchPrice, Certificate]),
    row(S::Sweeping, ANY, sweeping::start, (0.03, 1.8), &[], &[Auto]),
];

pub(super) const fn row(
    switch: S,
    needs: Properties,
    start: fn(Setup) -> Box<dyn Method>,
    (floor, trust): (f64, f64),
    leads: &'static [Job],
    helps: &'static [Job],
) -> Row {
    Row { switch, needs, start, floor, trust, leads, helps, copies: 1, first_turn: |_| 0 }
}
