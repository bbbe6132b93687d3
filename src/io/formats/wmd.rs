//! PrefLib's `.wmd`: counts and names, then an arc `u,v,weight` a line. The new form has the first two in comments. The old one has
//! them on plain lines, and counts the ends of its arcs from 0.
//!
//! In a kidney pool the names tell who is an altruist. Arcs into those only make chains look like cycles, and are left out.

use crate::error::Result;
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Edges, Evidence, Exchange, Values, Way};
use crate::io::named::Table;
use crate::io::text::lines::{Line, Lines, excerpt, trim};
use crate::io::text::numbers;
use crate::runtime::List;

fn cells(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b',').map(trim)
}

/// `text` before and after the first `mark`.
fn halves(text: &[u8], mark: u8) -> Option<(&[u8], &[u8])> {
    memchr::memchr(mark, text).map(|at| (trim(&text[..at]), trim(&text[at + 1..])))
}

/// The key, in upper case, and the value of a comment such as `# NUMBER EDGES: 7`.
fn entry(text: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let (key, value) = halves(text.strip_prefix(b"#")?, b':').filter(|(key, _)| key.len() < 64)?;
    Some((key.to_ascii_uppercase(), value))
}

/// The first line of the old form.
fn counts(text: &[u8]) -> Option<(u64, u64)> {
    let (vertices, arcs) = halves(text, b',')?;
    numbers::whole(vertices).zip(numbers::whole(arcs))
}

/// The name on a line of the old form, if that is about the vertex with this `number`.
fn name_of(text: &[u8], number: u64) -> Option<&[u8]> {
    halves(text, b',').filter(|&(own, _)| numbers::whole(own) == Some(number)).map(|(_, name)| name)
}

/// Whether `name` is one of the `words`, and a number.
fn is_called(name: &[u8], words: &[&str]) -> bool {
    let word = &name[..name.iter().rposition(|byte| !matches!(byte, b'0'..=b'9' | b' ')).map_or(0, |last| last + 1)];
    words.iter().any(|own| own.as_bytes().eq_ignore_ascii_case(word))
}

/// PrefLib misspells it.
const ALTRUIST: [&str; 2] = ["Altruist", "Alturist"];

pub(crate) fn is_marked(lines: &mut Lines<'_>) -> Result<bool> {
    let (mut keys, mut declared, mut named) = (0, None, 0);
    while let Some(line) = lines.next()? {
        match (line.text, declared) {
            ([], _) => {}
            ([b'#', ..], _) => match entry(line.text) {
                Some((key, b"wmd")) if key == b"DATA TYPE" => return Ok(true),
                Some((key, _)) if key == b"NUMBER ALTERNATIVES" => keys |= 1,
                Some((key, _)) if key == b"NUMBER EDGES" => keys |= 2,
                _ => {}
            },
            _ if keys == 3 => break,
            (text, None) => match counts(text) {
                Some((vertices @ 1.., _)) => declared = Some(vertices),
                _ => break,
            },
            (text, Some(vertices)) if named == vertices => {
                return Ok(cells(text).count() == 3 && cells(text).all(numbers::is_numeric));
            }
            (text, Some(_)) => match name_of(text, named + 1) {
                Some(name) if is_called(name, &["Pair"]) || is_called(name, &ALTRUIST) => return Ok(true),
                Some(name) if !cells(name).all(numbers::is_numeric) => named += 1,
                _ => break,
            },
        }
    }
    Ok(keys == 3)
}

#[derive(Default)]
struct Header {
    vertices: Option<u32>,
    arcs: Option<u32>,
    is_old: bool,
    name_count: u64,
    pair_count: u64,
    /// By their numbers from 1.
    altruists: List<u64>,
}

impl Header {
    /// Reads up to the first arc.
    fn read(lines: &mut Lines<'_>) -> Result<Self> {
        let mut header = Self::default();
        while lines.peek(|lines| lines.next().map(|line| line.is_some_and(|line| header.includes(line.text))))? {
            lines.next()?.map_or(Ok(()), |line| header.add(&line))?;
        }
        match header.vertices {
            None => {
                Err(lines
                    .fault("there is no line \"# NUMBER ALTERNATIVES: COUNT\" or \"VERTICES,ARCS\" above the arcs"))
            }
            Some(count) if header.is_old && header.name_count < count.into() => {
                Err(lines.truncated(header.name_count as usize, count, "names"))
            }
            Some(count) => match header.altruists.iter().find(|number| !(1..=count.into()).contains(*number)) {
                Some(number) => {
                    Err(lines.fault(format_args!("altruist {number} is outside the declared range 1 to {count}")))
                }
                None => Ok(header),
            },
        }
    }

    fn includes(&self, text: &[u8]) -> bool {
        matches!(text, [] | [b'#', ..])
            || self.vertices.map_or(counts(text).is_some(), |count| self.is_old && self.name_count < count.into())
    }

    fn add(&mut self, line: &Line<'_>) -> Result<()> {
        let unexpected = |what: &str| line.fault(format_args!("expected {what}, found {}", excerpt(line.text)));
        let number = |text: &[u8]| numbers::whole(text.trim_ascii()).ok_or_else(|| unexpected("a whole number"));
        match (entry(line.text), line.text) {
            (Some((key, value)), _) if !self.is_old => match &key[..] {
                b"NUMBER ALTERNATIVES" => self.vertices = Some(numbers::sizes(line, number(value)?, 0)?.0),
                b"NUMBER EDGES" => self.arcs = Some(numbers::sizes(line, 0, number(value)?)?.1),
                key if let Some(own) = key.strip_prefix(b"ALTERNATIVE NAME") => self.add_name(number(own)?, value),
                _ => {}
            },
            (_, [] | [b'#', ..]) => {}
            (_, text) if self.is_old => {
                let own = self.name_count + 1;
                self.add_name(own, name_of(text, own).ok_or_else(|| unexpected(&format!("\"{own},NAME\"")))?);
            }
            (_, text) => {
                let (vertices, arcs) = counts(text).unwrap_or_default();
                let (vertices, arcs) = numbers::sizes(line, vertices, arcs)?;
                *self = Self { vertices: Some(vertices), arcs: Some(arcs), is_old: true, ..Self::default() };
            }
        }
        Ok(())
    }

    fn add_name(&mut self, number: u64, name: &[u8]) {
        self.name_count += 1;
        self.pair_count += u64::from(is_called(name, &["Pair"]));
        self.altruists.extend(is_called(name, &ALTRUIST).then_some(number));
    }
}

struct Arcs {
    edges: Edges,
    values: Values,
    table: Option<Box<Table>>,
    vertex_count: u32,
    /// The number that the first vertex has in an arc.
    first: u32,
    /// Ascending.
    altruists: List<Vertex>,
    /// The arcs so far, with those that were left out, and the most that there may be.
    listed: u32,
    most: u32,
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let header = Header::read(lines)?;
    let mut altruists: List<_> = header.altruists.iter().map(|&number| number as Vertex - 1).collect();
    altruists.sort_unstable();
    altruists.dedup();
    let mut arcs = Arcs {
        edges: Edges::new(),
        values: Values::with_own(&["weight"], options),
        table: options.keeps_cells.then(|| Table::of_arcs(&["weight"])),
        vertex_count: header.vertices.unwrap_or(0),
        first: u32::from(!header.is_old),
        altruists,
        listed: 0,
        most: header.arcs.unwrap_or(crate::graph::MAX_EDGES),
    };
    arcs.values.add_column("weight", None);
    loop {
        if arcs.table.is_none() {
            numbers::take_triples(lines, |line, ends, weight| arcs.add_plain(line, ends, weight));
        }
        let Some(line) = lines.next()? else { break };
        arcs.add_line(&line)?;
    }
    if let Some(declared) = header.arcs.filter(|&declared| arcs.listed < declared) {
        return Err(lines.truncated(arcs.listed as usize, declared, "arcs"));
    }
    let is_kidney_pool = !arcs.altruists.is_empty() || header.pair_count == header.name_count.max(1);
    Ok(Draft {
        values: arcs.values,
        table: arcs.table,
        evidence: Evidence::declaring(Way::Arc),
        exchange: Some(Box::new(Exchange::weighted(arcs.altruists, is_kidney_pool))),
        ..Draft::numbered_from(1, arcs.vertex_count, arcs.edges)
    })
}

impl Arcs {
    /// Counts an arc, and returns its row unless it is left out.
    #[inline(always)]
    fn add(&mut self, line: u64, ends: [Vertex; 2]) -> Option<u32> {
        self.listed += 1;
        // Altruists come last as a rule, so most arcs need no search.
        if self.altruists.first().is_some_and(|&first| ends[1] >= first)
            && self.altruists.binary_search(&ends[1]).is_ok()
        {
            return None;
        }
        self.edges.push(ends);
        self.values.begin(line)
    }

    /// Adds an arc with a whole weight, unless something is wrong with it.
    #[inline(always)]
    fn add_plain(&mut self, line: u64, ends: [u32; 2], weight: u32) -> bool {
        let ends = ends.map(|end| end.wrapping_sub(self.first));
        let fits = ends[0].max(ends[1]) < self.vertex_count && self.listed < self.most;
        if fits && self.add(line, ends).is_some() {
            self.values.column(0).push_whole(weight.into());
        }
        fits
    }

    fn add_line(&mut self, line: &Line<'_>) -> Result<()> {
        if let [] | [b'#', ..] = line.text {
            let is_late = entry(line.text).is_some_and(|(key, _)| key.starts_with(b"ALTERNATIVE NAME"));
            return if is_late { Err(line.fault("the names must stand above the arcs")) } else { Ok(()) };
        }
        let mut cells = cells(line.text);
        let (Some(tail), Some(head), weight, true) =
            (cells.next(), cells.next(), cells.next(), cells.all(<[u8]>::is_empty))
        else {
            return Err(line.fault(format_args!("expected \"FROM,TO,WEIGHT\", found {}", excerpt(line.text))));
        };
        let (ends, weight) = ([self.vertex(line, tail)?, self.vertex(line, head)?], weight.unwrap_or_default());
        if self.listed == self.most {
            return Err(line.fault(format_args!("one arc more than the {} that the file declares", self.most)));
        }
        let Some(row) = self.add(line.number, ends) else { return Ok(()) };
        self.values.column(0).set(row, weight);
        if let Some(table) = &mut self.table {
            let [mut tail, mut head] = [itoa::Buffer::new(); 2];
            table.push_row(
                [tail.format(ends[0] + 1).as_bytes(), head.format(ends[1] + 1).as_bytes(), weight].into_iter(),
            );
        }
        Ok(())
    }

    fn vertex(&self, line: &Line<'_>, field: &[u8]) -> Result<Vertex> {
        match numbers::whole(field).filter(|_| self.first == 0) {
            Some(number) if number < self.vertex_count.into() => Ok(number as Vertex),
            Some(number) => Err(line.fault(format_args!(
                "vertex {number} is not among the {}, which the arcs of the old format count from 0",
                self.vertex_count
            ))),
            None => numbers::vertex(line, field, self.vertex_count),
        }
    }
}
