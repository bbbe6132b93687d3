//! Reads the cycles and chains of a solution that was written as a table.

use std::borrow::Cow;
use std::io::BufRead;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::answer::Answer;
use super::csv::{HEADINGS, VIA, unguarded};
use super::legs::is_want_list;
use super::quotes::quotes;
use super::vertices::Lookup;
use crate::error::{Error, Result};
use crate::graph::{EdgeId, NONE, Packing, Vertex};
use crate::io::named::texts::Texts;
use crate::io::text::bytes::Bytes;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Line, Lines, excerpt, trim};
use crate::io::text::numbers;
use crate::io::text::source::as_text;
use crate::runtime::List;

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

#[derive(Clone, Copy)]
struct Step {
    is_chain: bool,
    number: u64,
    ends: [Vertex; 2],
    edge: EdgeId,
    line: u64,
}

/// The cycles and chains of the table that `lines` has come to, and their edges if it has that column. The rows may be in any
/// order. A cycle or chain with something that a lenient lookup does not know becomes a cycle of just [`NONE`].
pub(super) fn read(lines: &mut Lines<'_>, separator: u8, lookup: Lookup<'_>) -> Result<Answer> {
    let (label, above) = (lines.label.clone(), lines.number());
    let at = |number| Line::numbered(number, &label);
    let mut rows = Rows {
        parser: ReaderBuilder::new().delimiter(separator).build(),
        bytes: Bytes::new(lines),
        cells: Texts::default(),
        cell: List::new(),
    };
    rows.next().map_err(|flaw| flaw.at(&at(above + 1)))?;
    let place_of = |heading: &str| rows.cells.iter().position(|cell| trim(cell) == heading.as_bytes());
    // Any other graph's table may have a column of that name too.
    let (places, via) = (HEADINGS.map(place_of), place_of(VIA).filter(|_| is_want_list(lookup.named)));
    let (quotes, mut misquote, mut steps) = (quotes(lookup.named, place_of), None, List::new());
    loop {
        let line = at(above + rows.parser.line());
        if !rows.next().map_err(|flaw| flaw.at(&line))? {
            break;
        } else if !rows.cells.joined().is_empty() {
            let cell = |place: Option<usize>| place.map(|place| as_text(rows.cell(place)));
            let row = step(&line, places.map(cell), lookup)?;
            push_steps(&mut steps, row, &cell(via).unwrap_or_default(), &line, lookup)?;
            let edges = [row.edge, steps[steps.len() - 1].edge];
            let mut faults =
                quotes.iter().filter_map(|own| own.fault(lookup.named, edges, &as_text(rows.cell(own.place))));
            misquote = misquote.or_else(|| faults.next().map(|cause| format!("line {}: {cause}", line.number)));
        }
    }
    steps.sort_unstable_by_key(|step| (step.is_chain, step.number, step.ends[0]));
    let (mut packing, mut edges) = (Packing::new(), List::with_capacity(steps.len()));
    for route in steps.chunk_by(|a, b| (a.is_chain, a.number) == (b.is_chain, b.number)) {
        if route.iter().any(|step| step.ends.contains(&NONE)) {
            packing.push(&[NONE]);
            continue;
        }
        let Step { is_chain, number, line, .. } = route[0];
        let walk = in_order(route).ok_or_else(|| {
            let kind = if is_chain { "chain" } else { "cycle" };
            Error::Verification(
                at(line).locate(format_args!("the rows with the number {number} do not make one {kind}")),
            )
        })?;
        let tails = walk.iter().map(|step| step.ends[0]);
        if is_chain {
            packing.push_chain(tails.chain([walk[walk.len() - 1].ends[1]]))
        } else {
            packing.push_iter(tails)
        }
        edges.extend(walk.iter().map(|step| step.edge));
    }
    Ok(Answer { packing, edges: places[4].map(|_| edges.into_vec()), misquote, ..Answer::default() })
}

fn whole(line: &Line<'_>, cell: &str, what: &str) -> Result<u64> {
    let fault = || line.fault(format_args!("the {what} must be a whole number, not {}", excerpt(cell.as_bytes())));
    numbers::whole(cell.trim().as_bytes()).ok_or_else(fault)
}

fn edge_id(line: &Line<'_>, cell: &str) -> Result<EdgeId> {
    Ok(whole(line, cell, "edge")?.min(NONE.into()) as EdgeId)
}

fn step(
    line: &Line<'_>,
    [kind, number, from, to, edge]: [Option<Cow<'_, str>>; 5],
    lookup: Lookup<'_>,
) -> Result<Step> {
    let is_chain = match kind.as_deref().map_or("cycle", str::trim) {
        "cycle" => false,
        "chain" => true,
        other => {
            let found = excerpt(other.as_bytes());
            return Err(line.fault(format_args!("the kind must be \"cycle\" or \"chain\", not {found}")));
        }
    };
    let [from, to] = [from, to].map(|name| lookup.vertex(line, unguarded(&name.unwrap_or_default())));
    let edge = edge.map_or(Ok(NONE), |edge| edge_id(line, &edge))?;
    let number = whole(line, &number.unwrap_or_default(), "number")?;
    Ok(Step { is_chain, number, ends: [from?, to?], edge, line: line.number })
}

/// Adds the steps of a `row`: one for its own edge, and one for each in `via`, which leave the dummies on its way.
fn push_steps(steps: &mut List<Step>, mut row: Step, via: &str, line: &Line<'_>, lookup: Lookup<'_>) -> Result<()> {
    for next in via.split_whitespace() {
        let (next, tail) = (edge_id(line, next)?, row.ends[0]);
        let ends = lookup.named.graph().edges().get(row.edge as usize).filter(|ends| ends.contains(&tail));
        let dummy = ends.map(|&[u, v]| if u == tail { v } else { u }).filter(|&head| lookup.named.is_dummy(head));
        if dummy.is_none() && !lookup.is_lenient {
            let cause = format_args!("the edges of this row do not lead over dummies from its one item to the other");
            return Err(Error::Verification(line.locate(cause)));
        }
        let dummy = dummy.unwrap_or(NONE);
        steps.push(Step { ends: [tail, dummy], ..row });
        (row.ends[0], row.edge) = (dummy, next);
    }
    steps.push(row);
    Ok(())
}

/// The `steps`, which are sorted by their first ends, in the order of the one cycle or chain that they make. A cycle begins with
/// the highest row.
fn in_order(steps: &[Step]) -> Option<List<&Step>> {
    let after = |step: &Step| steps.binary_search_by_key(&step.ends[1], |other| other.ends[0]).ok();
    let is_chain = steps[0].is_chain;
    let first = if is_chain {
        let mut is_entered = list![false; steps.len()];
        steps.iter().filter_map(after).for_each(|place| is_entered[place] = true);
        &steps[is_entered.iter().position(|&is_entered| !is_entered)?]
    } else {
        steps.iter().min_by_key(|step| step.line)?
    };
    let next = |step: &&Step| after(step).map(|place| &steps[place]).filter(|next| next.ends[0] != first.ends[0]);
    let walk: List<_> = std::iter::successors(Some(first), next).take(steps.len()).collect();
    let last = walk.last()?;
    let ends_rightly = if is_chain { after(last).is_none() } else { last.ends[1] == first.ends[0] };
    (walk.len() == steps.len() && ends_rightly).then_some(walk)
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
