//! The want lists of TradeMaximizer. A line such as `(ann) CHESS : GO ; %CARDS` offers its first item for any one of the others,
//! and each of those gets an arc from it. A name with `%` is a dummy: no item, but a user's way to want just one of several.

mod arcs;
mod lists;
mod marks;
mod settings;
mod skips;

pub(crate) use marks::{Signs, signs};

use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::Draft;
use crate::io::text::lines::Lines;

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    arcs::of(lists::Lists::read(lines)?, options, lines)
}
