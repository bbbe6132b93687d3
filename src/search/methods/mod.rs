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
use crate::tuning::annealing::MOST_COPIES;
use crate::tuning::{self, floors};

/// Of two methods that are due at once, the earlier row goes first.
#[rustfmt::skip]
pub(super) const TABLE: &[Row] = &[
    // Name, start, floor, the jobs that it leads, and those that it helps.
    row("bitset", bitset::start, floors::BITSET, &[Bitset], &[Auto, Nested]),
    Row {
        copies: MOST_COPIES,
        ..row("annealing", annealing::start, floors::ANNEALING, &[Heuristic], &[Auto, BranchPrice, Nested, Certificate])
    },
    row("chains", chains::start, floors::CHAINS, &[], &[Heuristic, Auto, BranchPrice, Certificate]),
    row("pockets", pockets::start, floors::POCKETS, &[], &[Auto, BranchPrice, Certificate]),
    Row {
        first_turn: simplex::first_turn,
        ..row("simplex", simplex::start, floors::SIMPLEX, &[Auto, BranchPrice, Proof, Nested, Bound, Certificate], &[])
    },
    row("first-order", first_order::start, floors::FIRST_ORDER, &[Bound, Certificate], &[Auto, BranchPrice, Proof]),
    row("rounding", rounding::start, floors::ROUNDING, &[], &[Auto, BranchPrice, Certificate]),
    row("enumeration", enumeration::start, floors::ENUMERATION, &[], &[Auto, BranchPrice, Proof, Nested]),
    row("cuts", cuts::start, floors::CUTS, &[Certificate], &[Auto, BranchPrice, Proof, Nested]),
    row("diving", diving::start, floors::DIVING, &[], &[Auto, BranchPrice, Nested, Certificate]),
    Row {
        copies: tuning::branching::MOST_COPIES,
        ..row("branching", branching::start, floors::BRANCHING, &[Auto, BranchPrice, Proof, Nested], &[])
    },
    row("treewidth", treewidth::start, floors::TREEWIDTH, &[Treewidth], &[Auto, Proof]),
    row("neighborhoods", neighborhoods::start, floors::NEIGHBORHOODS, &[], &[Auto]),
    row("cataloging", cataloging::start, floors::CATALOGING, &[], &[Auto, BranchPrice, Certificate]),
    Row {
        copies: MOST_COPIES,
        ..row("swaps", walks::start_swaps, floors::SWAPS, &[], &[Auto, BranchPrice, Certificate])
    },
    row("overlaps", walks::start_overlaps, floors::OVERLAPS, &[], &[Auto, BranchPrice, Certificate]),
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
