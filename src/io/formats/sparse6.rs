//! nauty's sparse6: one multigraph a line, after a `:`. A `;` line lists the edges in which a
//! graph differs from the one before. As in nauty, graph6 and digraph6 lines may stand in the same file.

use super::graph6::{self, BIAS};
use crate::error::Result;
use crate::graph::MAX_EDGES;
use crate::io::draft::{self, Draft, Edges, Evidence, Way};
use crate::io::text::lines::{Line, Lines};
use crate::runtime::{List, Ticker};

/// Whether `text` has the characters of a graph.
pub(crate) fn is_graph(text: &[u8]) -> bool {
    matches!(text, [b':', rest @ ..] if !rest.is_empty() && graph6::stray(rest).is_none())
}

/// What a `;` line needs of the lines before it.
#[derive(Default)]
pub(crate) struct History {
    /// The last line, if it was a whole graph: that is smaller than its edges, and rarely needed.
    line: List<u8>,
    /// The last graph, if it came from a `;` line.
    graph: Option<(u32, Edges)>,
}

/// Reads the next graph, if there is one, into the memory of `edges`.
pub(crate) fn read(lines: &mut Lines<'_>, history: &mut History, mut edges: Edges) -> Result<Option<Draft>> {
    let watch = lines.watch.clone();
    let mut ticker = watch.budget().ticker();
    edges.clear();
    while let Some(line) = lines.next()? {
        let count = match graph6::without_header(line.text) {
            [] | [b'#', ..] => continue,
            [b';', changes @ ..] => history.apply(&line, changes, &mut edges, &mut ticker)?,
            [mark @ (b'&' | b'+'), text @ ..] => {
                *history = History::default();
                let count = graph6::decode_arcs(&line, text, &mut edges, &mut ticker)?;
                edges.iter_mut().filter(|_| *mark == b'+').for_each(|ends| ends.reverse());
                return Ok(Some(Draft {
                    evidence: Evidence::declaring(Way::Arc),
                    ..Draft::numbered_from(0, count, edges)
                }));
            }
            text => {
                history.graph = None;
                history.line.clear();
                history.line.extend_from_slice(text);
                decode(&line, text, &mut edges, &mut ticker)?
            }
        };
        return Ok(Some(Draft { evidence: Evidence::symmetric(), ..Draft::numbered_from(0, count, edges) }));
    }
    Ok(None)
}

fn decode(line: &Line<'_>, text: &[u8], edges: &mut Edges, ticker: &mut Ticker<'_>) -> Result<u32> {
    let [b':', text @ ..] = text else { return graph6::decode(line, text, edges, ticker) };
    let (count, bits) = graph6::read_size(line, text)?;
    decode_edges(line, count, bits, edges, ticker)?;
    Ok(count)
}

/// The bits are pairs of a flag, which steps to the next vertex, and a vertex, which is either a
/// neighbour of the current vertex or, if higher, the new current vertex.
fn decode_edges(line: &Line<'_>, count: u32, bits: &[u8], edges: &mut Edges, ticker: &mut Ticker<'_>) -> Result<()> {
    let width = u32::BITS - count.saturating_sub(1).leading_zeros();
    let (mut current, mut held, mut held_bits) = (0, 0u64, 0);
    for byte in bits {
        ticker.tick(1)?;
        (held, held_bits) = (held << 6 | u64::from(byte - BIAS), held_bits + 6);
        while held_bits > width {
            held_bits -= width + 1;
            let vertex = (held >> held_bits & ((1 << width) - 1)) as u32;
            current += (held >> (held_bits + width) & 1) as u32;
            if current >= count {
                return Ok(());
            } else if vertex > current {
                current = vertex;
            } else {
                edges.push([vertex, current]);
            }
        }
        if edges.len() > MAX_EDGES as usize {
            return Err(draft::too_large(line));
        }
    }
    Ok(())
}

impl History {
    fn apply(&mut self, line: &Line<'_>, changes: &[u8], edges: &mut Edges, ticker: &mut Ticker<'_>) -> Result<u32> {
        let (count, mut listed) = match self.graph.take() {
            Some(graph) => graph,
            None if self.line.is_empty() => return Err(line.fault("a \";\" line needs an undirected graph before it")),
            None => {
                let mut listed = Edges::new();
                let count = decode(line, &self.line, &mut listed, ticker)?;
                listed.sort_unstable_by_key(|&[u, v]| (v, u));
                if listed.windows(2).any(|pair| pair[0] == pair[1]) {
                    return Err(line.fault("a \";\" line cannot change a graph that has parallel edges"));
                }
                (count, listed)
            }
        };
        graph6::check_characters(line, changes)?;
        decode_edges(line, count, changes, &mut listed, ticker)?;
        listed.sort_unstable_by_key(|&[u, v]| (v, u));
        edges.extend(listed.chunk_by(PartialEq::eq).filter(|same| same.len() % 2 == 1).map(|same| same[0]));
        listed.clone_from(edges);
        self.graph = Some((count, listed));
        Ok(count)
    }
}
