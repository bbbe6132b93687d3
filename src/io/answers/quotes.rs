//! The cells that a solution as a table repeats from the graph's file: who gives, and what an edge weighs. People act on
//! those, so they must be the edge's own. Other cells are left alone, since a spreadsheet rewrites dates and the like.

use super::csv::{HEADINGS, unguarded};
use super::legs;
use crate::graph::{EdgeId, Numeral};
use crate::io::text::lines::excerpt;
use crate::io::{Format, NamedGraph};

/// The part by which a weight may differ. A spreadsheet saves about ten digits.
const TOLERANCE: f64 = 1e-8;

/// A column of both tables.
pub(super) struct Quote {
    /// Its place in the solution, and in the graph's table.
    pub(super) place: usize,
    column: usize,
    is_weight: bool,
}

/// Those that are checked. `place_of` finds a heading in the solution.
pub(super) fn quotes(named: &NamedGraph, place_of: impl Fn(&str) -> Option<usize>) -> Vec<Quote> {
    let Some(table) = named.table() else { return Vec::new() };
    let is_exchange = matches!(named.format(), Some(Format::Kep | Format::Wants | Format::Wmd));
    let quote = |column: usize| {
        let heading = table.heading(column);
        let is_weight = named.graph().weights().iter().any(|weights| weights.name() == heading);
        let is_checked = (is_exchange || is_weight) && !HEADINGS.contains(&&*heading);
        Some(Quote { place: place_of(&heading).filter(|_| is_checked)?, column, is_weight })
    };
    (0..table.column_count()).filter_map(quote).collect()
}

impl Quote {
    /// What is wrong with `cell`, in a row that has these first and last `edges`.
    pub(super) fn fault(&self, named: &NamedGraph, edges: [EdgeId; 2], cell: &str) -> Option<String> {
        let table = named.table().filter(|table| edges.iter().all(|&edge| (edge as usize) < table.rows().len()))?;
        let own = legs::cell(table, edges, self.column);
        (!self.agree(unguarded(cell).trim(), own.trim())).then(|| {
            let [cell, own] = [cell, &own].map(|text| excerpt(text.as_bytes()));
            format!("the {} is given as {cell}, but the edge has {own}", table.heading(self.column))
        })
    }

    fn agree(&self, first: &str, second: &str) -> bool {
        let number = |text: &str| Numeral::parse(text.replace(',', ".").as_bytes());
        let exact = |text: &str| number(text).map(|own| Numeral::new(own.digits, own.exponent));
        let rough = |text: &str| number(text).map(|own| own.digits as f64 * libm::exp10(own.exponent.into()));
        let is_close = |(a, b): (f64, f64)| self.is_weight && (a - b).abs() <= TOLERANCE * b.abs();
        first == second
            || exact(first).is_some_and(|own| Some(own) == exact(second))
            || rough(first).zip(rough(second)).is_some_and(is_close)
    }
}
