//! DIMACS: `p edge n m`, then `e u v` lines, or `a u v w` lines in road and flow networks.

use super::pace;
use crate::error::Result;
use crate::graph::MAX_EDGES;
use crate::io::draft::repeats::{self, Rule};
use crate::io::draft::{self, Draft, Edges, Sign, Values, Way, Ways};
use crate::io::text::lines::{Lines, excerpt, fields};
use crate::io::text::numbers;
use crate::io::{Loops, ReadOptions};

/// What follows the ends of an arc in a problem of minimum-cost flow.
const FLOW_COLUMNS: [&str; 3] = ["low", "capacity", "cost"];

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let pace::Problem { vertices: count, edges: declared, mut evidence, .. } = pace::read_header(lines)?;
    let (mut edges, mut comments) = (Edges::new(), pace::Comments::default());
    let mut values = Values::new(options);
    loop {
        if !values.is_wanted() {
            numbers::take_pairs(lines, b"e ", b' ', |u, v| draft::add_edge(&mut edges, [u, v], count, MAX_EDGES));
        }
        let Some(line) = lines.next()? else { break };
        if comments.include(&line) {
            continue;
        }
        let mut fields = fields(line.text);
        match fields.next() {
            Some([b'e' | b'E' | b'a' | b'A']) if edges.len() == MAX_EDGES as usize => {
                return Err(draft::too_large(&line));
            }
            Some([letter @ (b'e' | b'E' | b'a' | b'A')]) => {
                evidence.show(
                    edges.len(),
                    if matches!(letter, b'a' | b'A') { Way::Arc } else { Way::Unsaid },
                    Sign::ArcLines,
                );
                edges.push(numbers::edge(&line, &mut fields, count)?);
                if let Some(row) = values.begin(line.number) {
                    let names = if fields.clone().nth(2).is_some() { &FLOW_COLUMNS[..] } else { &["weight"] };
                    names.iter().zip(fields).for_each(|(name, field)| values.set(row, name.as_bytes(), field));
                }
            }
            // Vertex weights, sources and sinks, and the geometry and parameters of a generator.
            Some([b'n' | b'N' | b'd' | b'v' | b'x']) => {}
            _ => return Err(line.fault(format_args!("expected \"e VERTEX VERTEX\", found {}", excerpt(line.text)))),
        }
    }
    let doubts = check_count(lines, count, declared, &edges)?.into_iter().collect();
    // Beside arcs, the `e` lines are undirected.
    if !evidence.each.is_empty() {
        evidence.each.resize(edges.len(), Ways::default());
        evidence.each.iter_mut().for_each(|ways| ways.shown = ways.shown.or(Way::Undirected));
    }
    Ok(Draft { doubts, evidence, values, ..Draft::numbered_from(1, count, edges) })
}

/// The header may count the lines, the distinct edges, or both ends of each edge, of which the user
/// is told. Anything else means a damaged file.
fn check_count(lines: &Lines<'_>, count: u32, declared: u32, edges: &Edges) -> Result<Option<String>> {
    if edges.len() == declared as usize {
        return Ok(None);
    }
    let mut distinct = edges.clone();
    repeats::settle(count, &mut distinct, Rule::Merge, Loops::Keep, &mut lines.watch.budget().ticker())?;
    let proper = distinct.iter().filter(|[u, v]| u != v).count();
    // Half of a file that lists each edge twice would have some repeats.
    if distinct.len() == edges.len() && 2 * edges.len() == declared as usize {
        return Ok(Some(format!(
            "the p line declares {declared} edges, twice the number listed, and was taken to count both ends"
        )));
    }
    if distinct.len() < declared as usize {
        return Err(lines.truncated(
            if edges.len() < declared as usize { edges } else { &distinct }.len(),
            declared,
            "edges",
        ));
    }
    if proper > declared as usize {
        return Err(lines.fault(format_args!("the p line declares {declared} edges, but the file has {proper}")));
    }
    Ok(None)
}
