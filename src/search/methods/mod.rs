//! The table of methods. To add one, write a file here and give it a row.

pub(super) mod annealing;
pub(super) mod bitset;
pub(super) mod branching;
pub(super) mod cataloging;
pub(super) mod chains;
pub(super) mod cuts;
pub(super) mod diving;
pub(super) mod enumeration;
pub(super) mod first_order;
pub(super) mod neighborhoods;
pub(super) mod pockets;
pub(super) mod rounding;
pub(super) mod simplex;
pub(super) mod treewidth;
pub(super) mod walks;

use super::method::Job::{self, *};
use super::method::{Method, Row, Start};

const MOST_COPIES: usize = 4;

/// Of two methods that are due at once, the earlier row goes first.
#[rustfmt::skip]
pub(super) const TABLE: &[Row] = &[
    // Name, start, floor, the jobs that it leads, and those that it helps.
    row("bitset", bitset::start, 0.7, &[Bitset], &[Auto, Nested]),
    Row {
        copies: MOST_COPIES,
        ..row("annealing", annealing::start, 1.5, &[Heuristic], &[Auto, BranchPrice, Nested, Certificate])
    },
    row("chains", chains::start, 0.05, &[], &[Heuristic, Auto, BranchPrice, Certificate]),
    row("pockets", pockets::start, 0.05, &[], &[Auto, BranchPrice, Certificate]),
    Row {
        first_turn: simplex::first_turn,
        ..row("simplex", simplex::start, 0.03, &[Auto, BranchPrice, Proof, Nested, Bound, Certificate], &[])
    },
    row("first-order", first_order::start, 0.1, &[Bound, Certificate], &[Auto, BranchPrice, Proof]),
    row("rounding", rounding::start, 0.3, &[], &[Auto, BranchPrice, Certificate]),
    row("enumeration", enumeration::start, 0.05, &[], &[Auto, BranchPrice, Proof, Nested]),
    row("cuts", cuts::start, 0.03, &[Certificate], &[Auto, BranchPrice, Proof, Nested]),
    row("diving", diving::start, 0.05, &[], &[Auto, BranchPrice, Nested, Certificate]),
    Row {
        copies: 64,
        ..row("branching", branching::start, 0.1, &[Auto, BranchPrice, Proof, Nested], &[])
    },
    row("treewidth", treewidth::start, 0.03, &[Treewidth], &[Auto, Proof]),
    row("neighborhoods", neighborhoods::start, 0.1, &[], &[Auto]),
    row("cataloging", cataloging::start, 0.2, &[], &[Auto, BranchPrice, Certificate]),
    Row {
        copies: MOST_COPIES,
        ..row("swaps", walks::start_swaps, 0.2, &[], &[Auto, BranchPrice, Certificate])
    },
    row("overlaps", walks::start_overlaps, 0.1, &[], &[Auto, BranchPrice, Certificate]),
];

pub(super) const fn row(
    name: &'static str,
    start: fn(Start) -> Box<dyn Method>,
    floor: f64,
    leads: &'static [Job],
    helps: &'static [Job],
) -> Row {
    Row { name, start, floor, leads, helps, copies: 1, first_turn: |_| 0 }
}
