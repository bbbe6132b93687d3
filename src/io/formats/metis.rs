//! METIS: `n m [fmt [ncon]]`, then the neighbours of one vertex a line; an empty line is a vertex.
//!
//! Each edge stands in the lines of both its ends. An edge is made from the first entry and
//! ticked off by the second, so that the pairing is checked as the file goes by.

use crate::error::Result;
use crate::graph::{MAX_EDGES, Vertex};
use crate::io::ReadOptions;
use crate::io::draft::{self, Draft, Edges, Evidence, Values};
use crate::io::text::lines::{Line, Lines, excerpt, fields};
use crate::io::text::numbers;
use crate::runtime::{List, Ticker};

#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub(crate) vertices: u64,
    pub(crate) edges: u64,
    /// The size and the weights of the vertex, which open each line.
    leading: usize,
    edge_weights: bool,
}

impl Header {
    pub(crate) fn parse(text: &[u8]) -> Option<Self> {
        let mut numbers = fields(text).map(numbers::whole);
        let (vertices, edges) = (numbers.next()??, numbers.next()??);
        let (flags, weights) = (numbers.next().unwrap_or(Some(0))?, numbers.next().unwrap_or(Some(1))?);
        let (size, weighted, edge_weights) = (flags / 100, flags / 10 % 10, flags % 10);
        (size.max(weighted).max(edge_weights) <= 1 && weights <= 1 << 16 && numbers.next().is_none()).then(|| Self {
            vertices,
            edges,
            leading: (size + weighted * weights.max(1)) as usize,
            edge_weights: edge_weights == 1,
        })
    }

    /// The fields of a vertex's line that are neighbours.
    pub(crate) fn neighbours(self, text: &[u8]) -> impl Iterator<Item = &[u8]> {
        fields(text).skip(self.leading).step_by(1 + usize::from(self.edge_weights))
    }
}

/// The edges so far, ascending, and for each vertex read its first edge not yet ticked off.
#[derive(Default)]
struct Pairing {
    edges: Edges,
    open: List<u32>,
    loops: u64,
}

fn unpaired(from: Vertex, to: Vertex) -> String {
    let (from, to) = (from + 1, to + 1);
    format!("unpaired entry: vertex {from} lists {to}, but vertex {to} does not list {from} as often")
}

impl Pairing {
    /// The higher end of the first edge of `lower` that its line has yet to list.
    fn awaited(&self, lower: Vertex) -> Option<Vertex> {
        self.edges.get(self.open[lower as usize] as usize).filter(|edge| edge[0] == lower).map(|edge| edge[1])
    }

    fn add_line(&mut self, line: &Line<'_>, header: Header, ticker: &mut Ticker<'_>) -> Result<()> {
        let (vertex, start) = (self.open.len() as Vertex, self.edges.len());
        if header.leading > 0 || header.edge_weights {
            let entries = fields(line.text).count().checked_sub(header.leading);
            if entries.is_none_or(|entries| header.edge_weights && entries % 2 == 1) {
                return Err(line.fault("a weight is missing that the third number of the header announces"));
            }
        }
        let mut loops = 0;
        for field in header.neighbours(line.text) {
            ticker.tick(1)?;
            let other = numbers::vertex(line, field, header.vertices as u32)?;
            if other < vertex {
                match self.awaited(other) {
                    Some(awaited) if awaited == vertex => self.open[other as usize] += 1,
                    Some(awaited) if awaited < vertex => return Err(line.fault(unpaired(other, awaited))),
                    _ => return Err(line.fault(unpaired(vertex, other))),
                }
            } else if self.edges.len() == MAX_EDGES as usize {
                return Err(draft::too_large(line));
            } else {
                loops += u32::from(other == vertex);
                self.edges.push([vertex, other]);
            }
        }
        self.edges[start..].sort_unstable();
        self.open.push(start as u32 + loops);
        self.loops += u64::from(loops);
        Ok(())
    }
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let (header, (count, declared)) = read_header(lines)?;
    let (watch, mut pairing) = (lines.watch.clone(), Pairing::default());
    let (mut ticker, mut values, mut entries) = (watch.budget().ticker(), Values::new(options), Edges::new());
    while let Some(line) = lines.next()? {
        match line.text {
            [b'%', ..] => {}
            _ if pairing.open.len() < count as usize => {
                pairing.add_line(&line, header, &mut ticker)?;
                if header.edge_weights && values.is_wanted() {
                    let mut fields = fields(line.text).skip(header.leading);
                    while let (Some(other), Some(weight)) = (fields.next(), fields.next()) {
                        entries.push([pairing.open.len() as Vertex - 1, numbers::vertex(&line, other, count)?]);
                        values.push(line.number, weight);
                    }
                }
            }
            [] => {}
            _ => return Err(line.fault(format_args!("one line more than the {count} vertices of the header"))),
        }
    }
    let read = pairing.open.len() as Vertex;
    let open = (0..read).find_map(|lower| Some((lower, pairing.awaited(lower)?)));
    // The empty line of the last vertex cannot be told from the end of the file.
    if read + u32::from(open.is_none()) < count {
        return Err(lines.truncated(read as usize, count, "vertices"));
    }
    if let Some((lower, higher)) = open {
        return Err(lines.fault(unpaired(lower, higher)));
    }
    // Some writers count a loop as an edge, and some halve the number of entries.
    let (found, declared) = (pairing.edges.len() as u64, u64::from(declared));
    if declared != found && 2 * declared != 2 * found - pairing.loops {
        return Err(lines.fault(format_args!("the header declares {declared} edges, but the file has {found}")));
    }
    // The edges are the entries that lead upwards, in ascending order.
    let all: List<_> = (0..entries.len() as u32).collect();
    let mut rows: List<_> = all.iter().copied().filter(|&row| entries[row as usize].is_sorted()).collect();
    rows.sort_unstable_by_key(|&row| (entries[row as usize], row));
    let listings = [(&entries[..], &all[..]), (&pairing.edges[..rows.len()], &rows)];
    let doubts =
        values.check_merged(listings, false, "both entries the same weight", options, lines)?.into_iter().collect();
    Ok(Draft { rows, values, doubts, evidence: Evidence::symmetric(), ..Draft::numbered_from(1, count, pairing.edges) })
}

fn read_header(lines: &mut Lines<'_>) -> Result<(Header, (u32, u32))> {
    while let Some(line) = lines.next()? {
        if !matches!(line.text, [] | [b'%', ..]) {
            let header = Header::parse(line.text).ok_or_else(|| {
                line.fault(format_args!("expected \"VERTICES EDGES [FMT [NCON]]\", found {}", excerpt(line.text)))
            })?;
            return Ok((header, numbers::sizes(&line, header.vertices, header.edges)?));
        }
    }
    Err(lines.fault("there is no line \"VERTICES EDGES\""))
}
