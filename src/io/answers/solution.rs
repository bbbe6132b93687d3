//! The solution format: the count, then one cycle a line in the graph's own names.

use std::io::{self, Read, Write};
use std::path::Path;

use super::vertices::{Lookup, check_range, vertex, write_name};
use super::{csv, json_packing};
use crate::error::{Error, Result};
use crate::graph::{EdgeId, NONE, Packing};
use crate::io::NamedGraph;
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::numbers;
use crate::io::text::words::{words, write_number};
use crate::runtime::{List, memory};

/// Writes the number of cycles, then one cycle a line. Fails if `packing` has a vertex that
/// `named` lacks. It makes many small writes, so `out` should have a buffer.
pub fn write_packing(out: &mut impl Write, named: &NamedGraph, packing: &Packing) -> io::Result<()> {
    check_range(named, packing)?;
    write_number(out, packing.len())?;
    for cycle in packing.iter() {
        for (index, &vertex) in cycle.iter().enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b" " })?;
            write_name(out, named, vertex)?;
        }
    }
    out.write_all(b"\n")
}

/// Reads the cycles of a solution file, in the text format, as JSON or as a table. This looks up the names and
/// compares the count; [`check_packing`](crate::verify::check_packing) checks the cycles.
pub fn read_packing(path: impl AsRef<Path>, named: &NamedGraph) -> Result<Packing> {
    let path = path.as_ref();
    read_packing_from(InputFile::open(path)?, &path.to_string_lossy(), named)
}

/// Like [`read_packing`], for a stream or a byte slice. Errors call it `label`.
pub fn read_packing_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Packing> {
    read_packing_with_edges_from(reader, label, named).map(|(packing, _)| packing)
}

/// Like [`read_packing_from`]. A table also names the edge from each vertex of each cycle to the next, which
/// [`check_edges`](crate::verify::check_edges) checks.
pub fn read_packing_with_edges_from(
    reader: impl Read + Send,
    label: &str,
    named: &NamedGraph,
) -> Result<(Packing, Option<Vec<EdgeId>>)> {
    let (packing, edges) = read(reader, label, &|line, name| vertex(line, named, name))?;
    Ok((packing, edges.map(List::into_vec)))
}

/// Like [`read_packing`], but leaves out each cycle with a name that the graph lacks.
pub fn read_known_cycles(path: impl AsRef<Path>, named: &NamedGraph) -> Result<Packing> {
    let path = path.as_ref();
    read_known_cycles_from(InputFile::open(path)?, &path.to_string_lossy(), named)
}

/// Like [`read_known_cycles`], for a stream or a byte slice. Errors call it `label`.
pub fn read_known_cycles_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Packing> {
    let (all, mut remaining) =
        (read(reader, label, &|_, name| Ok(named.vertex(name).unwrap_or(NONE)))?.0, Packing::new());
    all.iter().filter(|cycle| !cycle.contains(&NONE)).try_for_each(|cycle| remaining.add_cycle(cycle))?;
    Ok(remaining)
}

fn read(reader: impl Read + Send, label: &str, lookup: Lookup<'_>) -> Result<(Packing, Option<List<EdgeId>>)> {
    memory::guard(|| {
        let mut lines = Lines::new(Box::new(reader), label)?;
        let is_table = |line: Line<'_>| csv::separator(line.text).filter(|_| !matches!(line.text, [b'{' | b'#', ..]));
        if let Some(separator) = lines.peek(|lines| lines.next().map(|line| line.and_then(is_table)))? {
            return csv::read(&mut lines, separator, lookup);
        }
        while let Some(line) = lines.next()? {
            match line.text {
                [] | [b'#', ..] => {}
                [b'{', ..] => {
                    let mut text = List::from(line.text);
                    let first = line.number;
                    while let Some(line) = lines.next()? {
                        text.push(b'\n');
                        text.extend_from_slice(line.untrimmed);
                    }
                    let (count, packing) = json_packing::parse(&text, &lines.at(first), lookup)?;
                    return Ok((check_count(label, count, packing)?, None));
                }
                text => {
                    let expected = format_args!("expected the number of cycles, found {}", excerpt(text));
                    let count = numbers::whole(text).ok_or_else(|| line.fault(expected))?;
                    return Ok((read_cycles(&mut lines, count, lookup)?, None));
                }
            }
        }
        Err(lines.fault("the file is empty, but a solution starts with the number of cycles"))
    })?
}

fn read_cycles(lines: &mut Lines<'_>, count: u64, lookup: Lookup<'_>) -> Result<Packing> {
    let (mut packing, mut cycle) = (Packing::new(), List::new());
    while let Some(line) = lines.next()? {
        if !matches!(line.text, [] | [b'#', ..]) {
            cycle.clear();
            words(&line).try_for_each(|name| lookup(&line, &name?).map(|vertex| cycle.push(vertex)))?;
            packing.push(&cycle);
        }
    }
    check_count(&lines.label, count, packing)
}

fn check_count(label: &str, count: u64, packing: Packing) -> Result<Packing> {
    if packing.len() as u64 == count {
        return Ok(packing);
    }
    Err(Error::Verification(format!(
        "{label}: the count is {count}, but the number of cycles listed is {}",
        packing.len()
    )))
}
