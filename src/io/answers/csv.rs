//! A solution as a table, with one row for each edge that it uses.

use std::borrow::Cow;
use std::io::{self, BufRead, ErrorKind, Write};

use csv_core::{ReadFieldResult, ReaderBuilder};
use rustc_hash::FxHashMap;

use super::vertices::{Lookup, check_range};
use crate::error::Result;
use crate::graph::{EdgeId, NONE, Packing, Vertex};
use crate::io::NamedGraph;
use crate::io::named::Table;
use crate::io::named::texts::Texts;
use crate::io::text::bytes::Bytes;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Line, Lines, excerpt, trim};
use crate::io::text::numbers;
use crate::io::text::source::as_text;
use crate::io::text::words::write_number;
use crate::runtime::List;
use crate::solve::Solution;

const HEADINGS: [&str; 5] = ["kind", "number", "from", "to", "edge"];

/// Writes `solution` as the command's `--csv` does, with the other cells of each edge's row if `named` has [kept](NamedGraph::table)
/// them. Fails if it is no solution of `named`. It makes many small writes, so `out` should have a buffer.
pub fn write_csv(out: &mut impl Write, named: &NamedGraph, solution: &Solution) -> io::Result<()> {
    check_range(named, solution.packing())?;
    let steps = || {
        (1u32..).zip(solution.cycles()).flat_map(|(number, cycle)| {
            let heads = cycle.vertices.iter().cycle().skip(1);
            cycle.vertices.iter().zip(heads).zip(cycle.edges).map(move |((&u, &v), &edge)| (number, [u, v], edge))
        })
    };
    if !steps().all(|(_, [u, v], edge)| {
        named.graph.edges().get(edge as usize).is_some_and(|&own| own == [u, v] || own == [v, u])
    }) {
        return Err(io::Error::new(ErrorKind::InvalidInput, "the packing has an edge that the graph does not"));
    }
    let no_table = Table::default();
    let table = named.table().unwrap_or(&no_table);
    let others: List<usize> = (0..table.column_count()).filter(|column| !table.ends().contains(column)).collect();
    let (headings, name) = (headings(table, &others), |v| named.name(v).unwrap_or_default());
    let cells = |edge| others.iter().map(move |&column| table.cell(edge, column));
    // Excel takes a file for UTF-8 only if it has this mark, which other programs may stumble over.
    let is_ascii =
        |(_, [u, _], edge): (u32, [Vertex; 2], EdgeId)| name(u).is_ascii() && cells(edge).all(|cell| cell.is_ascii());
    if !headings.iter().all(|heading| heading.is_ascii()) || !steps().all(is_ascii) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    out.write_all(HEADINGS.join(",").as_bytes())?;
    headings.iter().try_for_each(|heading| write_cell(out, heading))?;
    for (number, ends, edge) in steps() {
        out.write_all(b"\ncycle,")?;
        write_number(out, number)?;
        ends.iter().try_for_each(|&end| write_cell(out, &name(end)))?;
        out.write_all(b",")?;
        write_number(out, edge)?;
        cells(edge).try_for_each(|cell| write_cell(out, &cell))?;
    }
    out.write_all(b"\n")
}

/// A heading of its own for each of the `columns`. A second `kind` becomes `kind.1`, as in pandas.
fn headings(table: &Table, columns: &[usize]) -> Vec<String> {
    let mut repeats: FxHashMap<String, u32> = HEADINGS.iter().map(|&heading| (heading.into(), 0)).collect();
    let distinct = |&column: &usize| {
        let given = table.heading(column);
        let mut heading = if given.is_empty() { format!("column {}", column + 1) } else { given.into() };
        while let Some(count) = repeats.get_mut(&heading) {
            *count += 1;
            heading = format!("{heading}.{count}");
        }
        repeats.insert(heading.clone(), 0);
        heading
    };
    columns.iter().map(distinct).collect()
}

/// Whether a spreadsheet would compute `text`, or `text` looks like one that has been given an apostrophe for that reason.
fn is_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_number = |text: &str| text.parse::<f64>().is_ok() && text.ends_with(|last: char| last.is_ascii_digit());
    let is_negative = text.starts_with('-') && is_number(text);
    (bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@'])) && !is_negative
}

/// Writes a comma, and `text` so that it stays text.
fn write_cell(out: &mut impl Write, text: &str) -> io::Result<()> {
    let guard = if is_formula(text) { "'" } else { "" };
    let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if text.contains([',', ';', '\t', '"', '\n', '\r']) || text.trim() != text || has_leading_zero {
        write!(out, ",\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        write!(out, ",{guard}{text}")
    }
}

fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}

/// The separator, if `text` is the row of headings. A spreadsheet may have saved it with another, or in another order.
pub(super) fn separator(text: &[u8]) -> Option<u8> {
    b",;\t".iter().copied().find(|&separator| {
        let cells = || {
            text.split(|&byte| byte == separator)
                .map(|cell| trim(cell).split(|&byte| byte == b'"').find(|part| !part.is_empty()))
        };
        HEADINGS[1..4].iter().all(|heading| cells().any(|cell| cell == Some(heading.as_bytes())))
    })
}

struct Step {
    number: u64,
    ends: [Vertex; 2],
    edge: EdgeId,
    line: u64,
}

/// The cycles of the table that `lines` has come to, and their edges if it has that column. The rows may be in any order.
/// If the lookup does not know a name, its cycle has just that one vertex.
pub(super) fn read(
    lines: &mut Lines<'_>,
    separator: u8,
    lookup: Lookup<'_>,
) -> Result<(Packing, Option<List<EdgeId>>)> {
    let (label, above) = (lines.label.clone(), lines.number());
    let at = |number| Line::numbered(number, &label);
    let mut rows = Rows {
        parser: ReaderBuilder::new().delimiter(separator).build(),
        bytes: Bytes::new(lines),
        cells: Texts::default(),
        cell: List::new(),
    };
    rows.next().map_err(|flaw| flaw.at(&at(above + 1)))?;
    let places = HEADINGS.map(|heading| rows.cells.iter().position(|cell| trim(cell) == heading.as_bytes()));
    let mut steps = List::new();
    loop {
        let line = at(above + rows.parser.line());
        if !rows.next().map_err(|flaw| flaw.at(&line))? {
            break;
        } else if !rows.cells.joined().is_empty() {
            let cells = places.map(|place| place.map(|place| as_text(rows.cell(place))));
            steps.push(step(&line, cells, lookup)?);
        }
    }
    steps.sort_unstable_by_key(|step| (step.number, step.ends[0]));
    let (mut packing, mut edges) = (Packing::new(), List::with_capacity(steps.len()));
    for cycle in steps.chunk_by(|a, b| a.number == b.number) {
        if cycle.iter().any(|step| step.ends.contains(&NONE)) {
            packing.push(&[NONE]);
            continue;
        }
        let walk = in_order(cycle).ok_or_else(|| {
            let cause = format_args!("the rows with the number {} do not make one cycle", cycle[0].number);
            crate::Error::Verification(at(cycle[0].line).locate(cause))
        })?;
        packing.push_iter(walk.iter().map(|step| step.ends[0]));
        edges.extend(walk.iter().map(|step| step.edge));
    }
    Ok((packing, places[4].map(|_| edges)))
}

fn step(
    line: &Line<'_>,
    [kind, number, from, to, edge]: [Option<Cow<'_, str>>; 5],
    lookup: Lookup<'_>,
) -> Result<Step> {
    if let Some(kind) = kind.filter(|kind| kind.trim() != "cycle") {
        return Err(line.fault(format_args!("the kind must be \"cycle\", not {}", excerpt(kind.as_bytes()))));
    }
    let whole = |cell: Cow<'_, str>, what: &str| {
        let fault = || line.fault(format_args!("the {what} must be a whole number, not {}", excerpt(cell.as_bytes())));
        numbers::whole(cell.trim().as_bytes()).ok_or_else(fault)
    };
    let [from, to] = [from, to].map(|name| lookup(line, unguarded(&name.unwrap_or_default())));
    let edge = edge.map(|edge| whole(edge, "edge")).transpose()?.map_or(NONE, |edge| edge.min(NONE.into()) as EdgeId);
    Ok(Step { number: whole(number.unwrap_or_default(), "number")?, ends: [from?, to?], edge, line: line.number })
}

/// The `steps`, which are sorted by their first ends, in the order of the one cycle that they make. It begins with the highest row.
fn in_order(steps: &[Step]) -> Option<List<&Step>> {
    let first = steps.iter().min_by_key(|step| step.line)?;
    let next = |step: &&Step| {
        let place = steps.binary_search_by_key(&step.ends[1], |other| other.ends[0]).ok();
        place.map(|place| &steps[place]).filter(|next| next.ends[0] != first.ends[0])
    };
    let walk: List<_> = std::iter::successors(Some(first), next).take(steps.len()).collect();
    (walk.len() == steps.len() && walk.last()?.ends[1] == first.ends[0]).then_some(walk)
}

/// The rows of a CSV file. Unlike those of a graph's table they keep their blanks, so that any name is found again.
struct Rows<'l, 'a> {
    parser: csv_core::Reader,
    bytes: Bytes<'l, 'a>,
    cells: Texts,
    cell: List<u8>,
}

impl Rows<'_, '_> {
    fn cell(&self, place: usize) -> &[u8] {
        if place < self.cells.len() { self.cells.get(place) } else { &[] }
    }

    fn next(&mut self) -> Result<bool, Flaw> {
        let mut piece = [0; 256];
        self.cells.clear();
        self.bytes.begin_token();
        loop {
            let (ending, read, written) = self.parser.read_field(self.bytes.rest()?, &mut piece);
            self.bytes.consume(read);
            self.cell.extend_from_slice(&piece[..written]);
            match ending {
                ReadFieldResult::End => return Ok(false),
                ReadFieldResult::Field { record_end } => {
                    self.cells.push(&self.cell);
                    self.cell.clear();
                    if record_end {
                        return Ok(true);
                    }
                }
                _ => {}
            }
        }
    }
}
