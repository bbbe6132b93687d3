//! PACE 2022: `n m 0`, then the heads of the arcs from one vertex a line; an empty line is a vertex.
//!
//! It looks like METIS, but there m is half the number of entries, and here it is all of them.

use crate::error::Result;
use crate::graph::Vertex;
use crate::io::draft::{Draft, Edges, Evidence, Way};
use crate::io::text::lines::{Lines, excerpt, fields};
use crate::io::text::numbers;

/// The numbers of vertices and of arcs, if `text` is a header.
fn sizes(text: &[u8]) -> Option<[u64; 2]> {
    let mut numbers = fields(text).map(numbers::whole);
    let sizes = [numbers.next()??, numbers.next()??];
    (numbers.next() == Some(Some(0)) && numbers.next().is_none()).then_some(sizes)
}

/// Whether the file has a header and, unless that `suffices`, just the entries that it announces.
pub(crate) fn fits(lines: &mut Lines<'_>, suffices: bool) -> Result<bool> {
    let (mut header, mut rows, mut entries, mut has_arc) = (None::<[u64; 2]>, 0, 0, false);
    while let Some(line) = lines.next()? {
        match (line.text, header) {
            ([b'%', ..], _) | ([], None) => {}
            (text, None) => {
                header = sizes(text);
                if header.is_none() || suffices {
                    return Ok(header.is_some());
                }
            }
            (text, Some([vertices, arcs])) => {
                rows += 1;
                for head in fields(text).map(numbers::whole) {
                    (entries, has_arc) = (entries + 1, has_arc || head != Some(rows));
                    if rows > vertices || entries > arcs || !head.is_some_and(|head| (1..=vertices).contains(&head)) {
                        return Ok(false);
                    }
                }
            }
        }
    }
    // A file of loops alone is valid METIS too.
    Ok(has_arc && header.is_some_and(|[vertices, arcs]| entries == arcs && rows + 1 >= vertices))
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let (count, declared) = read_header(lines)?;
    let (watch, mut edges, mut tail): (_, _, Vertex) = (lines.watch.clone(), Edges::new(), 0);
    let mut ticker = watch.budget().ticker();
    while let Some(line) = lines.next()? {
        if line.text.starts_with(b"%") || line.text.is_empty() && tail == count {
            continue;
        } else if tail == count {
            return Err(line.fault(format_args!("one line more than the {count} vertices of the header")));
        }
        for field in fields(line.text) {
            ticker.tick(1)?;
            if edges.len() == declared as usize {
                return Err(line.fault(format_args!("one arc more than the {declared} that the header declares")));
            }
            edges.push([tail, numbers::vertex(&line, field, count)?]);
        }
        tail += 1;
    }
    // Once all arcs are there, any lines that are missing were empty.
    if edges.len() < declared as usize {
        return Err(lines.truncated(edges.len(), declared, "arcs"));
    }
    Ok(Draft { evidence: Evidence::declaring(Way::Arc), ..Draft::numbered_from(1, count, edges) })
}

fn read_header(lines: &mut Lines<'_>) -> Result<(u32, u32)> {
    while let Some(line) = lines.next()? {
        if !matches!(line.text, [] | [b'%', ..]) {
            let fault = || line.fault(format_args!("expected \"VERTICES ARCS 0\", found {}", excerpt(line.text)));
            let [vertices, arcs] = sizes(line.text).ok_or_else(fault)?;
            return numbers::sizes(&line, vertices, arcs);
        }
    }
    Err(lines.fault("there is no line \"VERTICES ARCS 0\""))
}
