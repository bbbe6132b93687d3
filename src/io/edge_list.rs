//! Edge lists: two names a line.

use super::draft::{Draft, NamedEdges};
use super::lines::{Lines, excerpt, fields};
use super::numbers;
use crate::error::Result;

pub(super) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let mut edges = NamedEdges::default();
    loop {
        numbers::take_pairs(lines, b"", |u, v| edges.add_numbers(u, v));
        let Some(line) = lines.next()? else { return Ok(edges.into_draft()) };
        let mut fields = fields(line.text);
        match (fields.next(), fields.next()) {
            (None | Some([b'#' | b'%', ..]), _) => {}
            (Some(first), Some(second)) => edges.add(&line, [first, second])?,
            _ => return Err(line.fault(format_args!("an edge needs two names, found {}", excerpt(line.text)))),
        }
    }
}
