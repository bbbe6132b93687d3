//! The certificate format: a version line, the bound, the parts with their prices and sets in the
//! graph's own names, and a last line that shows the file to be whole. Version 2 is for problems that are not
//! plain, and says which before the bound.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use super::edge_copies::EdgeCopies;
use super::vertices::write_name;
use crate::error::{Error, Result};
use crate::graph::{Constraints, Vertex};
use crate::io::NamedGraph;
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::words::{words, write_number};
use crate::runtime::{List, memory};
use crate::verify::{Certificate, Claim};

/// The latest version. Every version up to it is read.
const VERSION: u64 = 2;

/// Writes `certificate` in the names of `named`, as version 1 if its problem is plain. Fails if it has a vertex
/// or an edge that `named` lacks. It makes many small writes, so `out` should have a buffer, as an
/// [`OutputFile`](crate::io::OutputFile) does.
pub fn write_certificate(out: &mut impl Write, named: &NamedGraph, certificate: &Certificate) -> io::Result<()> {
    let (graph, claim) = (named.graph(), &certificate.claim);
    let (count, kind) =
        if claim.is_by_edges() { (graph.edge_count(), "edge") } else { (graph.vertex_count(), "vertex") };
    if certificate.parts().flat_map(|part| part.vertices()).chain(claim.shared.iter().copied()).any(|own| own >= count)
    {
        let article = if claim.is_by_edges() { "an" } else { "a" };
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            format!("the certificate has {article} {kind} that the graph does not"),
        ));
    }
    let copies = memory::guard(|| EdgeCopies::of(graph, claim)).map_err(|_| ErrorKind::OutOfMemory)?;
    let write_element = |mut out: &mut dyn Write, element: u32| match &copies {
        None => write_vertex(&mut out, named, element),
        Some(copies) => {
            graph.edges()[element as usize].iter().try_for_each(|&end| write_vertex(&mut out, named, end))?;
            write!(out, " {}", copies.number(element))
        }
    };
    write_claim(out, named, claim)?;
    writeln!(out, "bound {}", certificate.upper_bound())?;
    for part in certificate.parts() {
        writeln!(out, "part {}", part.denominator)?;
        for &(element, price) in part.prices {
            out.write_all(kind.as_bytes())?;
            write_element(out, element)?;
            out.write_all(b" ")?;
            write_number(out, price)?;
            out.write_all(b"\n")?;
        }
        for set in part.sets() {
            write!(out, "set {} {}", set.divisor, set.price)?;
            set.members.iter().try_for_each(|&element| write_element(out, element))?;
            out.write_all(b"\n")?;
        }
    }
    out.write_all(b"end\n")
}

/// Writes a blank and the name.
fn write_vertex<W: Write>(out: &mut W, named: &NamedGraph, vertex: Vertex) -> io::Result<()> {
    out.write_all(b" ")?;
    write_name(out, named, vertex)
}

fn write_claim(out: &mut impl Write, named: &NamedGraph, claim: &Claim) -> io::Result<()> {
    if *claim == Claim::default() {
        return out.write_all(b"cyclepack certificate 1\n");
    }
    let direction = if claim.is_directed { "directed" } else { "undirected" };
    write!(out, "cyclepack certificate 2\nproblem {direction} disjoint {}", claim.constraints.disjoint)?;
    claim.constraints.max_length.map_or(Ok(()), |cap| write!(out, " max-length {cap}"))?;
    for &vertex in &claim.shared {
        out.write_all(b"\nshared")?;
        write_vertex(out, named, vertex)?;
    }
    out.write_all(b"\n")
}

/// Reads a certificate for `named`, plain or compressed. Whether it holds is for
/// [`check_certificate`](crate::verify::check_certificate) to say.
pub fn read_certificate(path: impl AsRef<Path>, named: &NamedGraph) -> Result<Certificate> {
    let path = path.as_ref();
    read_certificate_from(InputFile::open(path)?, &path.to_string_lossy(), named)
}

/// Like [`read_certificate`], for a stream or a byte slice. Errors call it `label`.
pub fn read_certificate_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Certificate> {
    memory::guard(|| read(&mut Lines::new(Box::new(reader), label)?, named))?
}

/// What the next line must be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    Version,
    Problem,
    SharedOrBound,
    Bound,
    FirstPart,
    Entry,
    Nothing,
}

fn read(lines: &mut Lines<'_>, named: &NamedGraph) -> Result<Certificate> {
    let (mut certificate, mut expecting, mut last) = (Certificate::default(), Expecting::Version, 0);
    let mut copies = None;
    while let Some(line) = lines.next()? {
        last = line.number;
        if line.text.is_empty() || line.text.starts_with(b"#") {
            continue;
        }
        match read_line(
            Fields { line, words: words(&line), named, copies: copies.as_ref() },
            expecting,
            &mut certificate,
        ) {
            Ok(next) => {
                if std::mem::replace(&mut expecting, next) == Expecting::Problem {
                    copies = EdgeCopies::of(named.graph(), &certificate.claim);
                }
            }
            // A file that was cut off mostly ends in half a line, which is not the fault to name.
            Err(fault) if matches!(expecting, Expecting::Version | Expecting::Nothing) => return Err(fault),
            Err(fault) if line.text.starts_with(b"end") => return Err(fault),
            Err(fault) if lines.next()?.is_some() => return Err(fault),
            Err(_) => break,
        }
    }
    match expecting {
        Expecting::Nothing => Ok(certificate),
        Expecting::Version => Err(lines.fault("the file is empty, so it is not a certificate")),
        _ => Err(lines.fault(format_args!("line {last}: the file is truncated: it lacks its last line, \"end\""))),
    }
}

fn read_line<'a>(
    mut fields: Fields<'a, impl Iterator<Item = Result<Cow<'a, str>>>>,
    expecting: Expecting,
    certificate: &mut Certificate,
) -> Result<Expecting> {
    let keyword = fields.word("keyword")?;
    let kind = if certificate.claim.is_by_edges() { "edge" } else { "vertex" };
    let next = match (expecting, &*keyword) {
        (Expecting::Version, "cyclepack") if fields.word("kind").is_ok_and(|kind| kind == "certificate") => {
            let version = fields.number("version", 1, u64::MAX)?;
            if version > VERSION {
                return Err(fields.line.fault(format_args!(
                    "the certificate has version {version}, and this cyclepack reads up to version {VERSION}; \
                     use a newer cyclepack"
                )));
            }
            if version == 1 { Expecting::Bound } else { Expecting::Problem }
        }
        (Expecting::Problem, "problem") => {
            certificate.claim = fields.problem()?;
            if certificate.claim.is_by_edges() { Expecting::Bound } else { Expecting::SharedOrBound }
        }
        (Expecting::SharedOrBound, "shared") => {
            certificate.claim.shared.push(fields.vertex()?);
            Expecting::SharedOrBound
        }
        (Expecting::SharedOrBound | Expecting::Bound, "bound") => {
            certificate.claim.shared.sort_unstable();
            certificate.claim.shared.dedup();
            let bound = fields.number("bound", 0, u32::MAX.into())?;
            *certificate = std::mem::take(certificate).claiming(bound as u32);
            Expecting::FirstPart
        }
        (Expecting::FirstPart | Expecting::Entry, "part") => {
            certificate.begin_part(fields.number("denominator", 1, u64::MAX)?);
            Expecting::Entry
        }
        (Expecting::Entry, word) if word == kind => {
            certificate.add_price(fields.element()?, fields.number("price", 0, u64::MAX)?);
            Expecting::Entry
        }
        (Expecting::Entry, "set") => {
            let (divisor, price) = (fields.number("divisor", 2, u64::MAX)?, fields.number("price", 0, u64::MAX)?);
            let mut members: List<u32> = list![fields.element()?];
            while let Some(name) = fields.words.next() {
                members.push(fields.element_from(&name?)?);
            }
            certificate.add_set(divisor, price, members);
            Expecting::Entry
        }
        (Expecting::FirstPart | Expecting::Entry, "end") => Expecting::Nothing,
        _ => {
            let wanted = match expecting {
                Expecting::Version => "this is not a certificate: it must begin with \"cyclepack certificate\"",
                Expecting::Problem => "version 2 must be followed by \"problem\"",
                Expecting::SharedOrBound => "the problem must be followed by \"shared\" or \"bound\"",
                Expecting::Bound if kind == "edge" => "the problem must be followed by \"bound\"",
                Expecting::Bound => "the version must be followed by \"bound\"",
                Expecting::FirstPart => "the bound must be followed by \"part\" or \"end\"",
                Expecting::Entry if kind == "edge" => "a line must begin with \"edge\", \"set\", \"part\" or \"end\"",
                Expecting::Entry => "a line must begin with \"vertex\", \"set\", \"part\" or \"end\"",
                Expecting::Nothing => "nothing may follow \"end\"",
            };
            return Err(fields.fault(wanted));
        }
    };
    match fields.words.next() {
        None => Ok(next),
        Some(_) => Err(fields.fault(&format!("{keyword:?} takes fewer words"))),
    }
}

/// The words of one line that are still to be read.
struct Fields<'a, Words> {
    line: Line<'a>,
    words: Words,
    named: &'a NamedGraph,
    /// Present if edges take the place of vertices.
    copies: Option<&'a EdgeCopies>,
}

impl<'a, Words: Iterator<Item = Result<Cow<'a, str>>>> Fields<'a, Words> {
    fn fault(&self, rule: &str) -> Error {
        self.line.fault(format_args!("{rule}, but the line is {}", excerpt(self.line.text)))
    }

    fn word(&mut self, what: &str) -> Result<Cow<'a, str>> {
        self.words.next().unwrap_or_else(|| Err(self.fault(&format!("a {what} is needed"))))
    }

    fn number(&mut self, what: &str, least: u64, most: u64) -> Result<u64> {
        let word = self.word(what)?;
        word.parse().ok().filter(|number| (least..=most).contains(number)).ok_or_else(|| {
            let word = excerpt(word.as_bytes());
            self.line.fault(format_args!("the {what} must be a whole number from {least} to {most}, not {word}"))
        })
    }

    fn vertex(&mut self) -> Result<Vertex> {
        let name = self.word("vertex")?;
        self.find(&name)
    }

    /// A vertex, or an edge.
    fn element(&mut self) -> Result<u32> {
        let name = self.word("vertex")?;
        self.element_from(&name)
    }

    /// The same, of which the first name has been read.
    fn element_from(&mut self, name: &str) -> Result<u32> {
        let (first, Some(copies)) = (self.find(name)?, self.copies) else { return self.find(name) };
        let (ends, number) = ([first, self.vertex()?], self.number("copy of the edge", 1, u32::MAX.into())?);
        copies.find(ends, number as usize).ok_or_else(|| self.fault("each edge must be in the graph"))
    }

    fn problem(&mut self) -> Result<Claim> {
        let words = self.words.by_ref().take(6).collect::<Result<Vec<_>>>()?;
        let parsed = match words.iter().map(|word| &**word).collect::<Vec<_>>()[..] {
            [direction, "disjoint", what] => Some((direction, what, None)),
            [direction, "disjoint", what, "max-length", cap] => {
                cap.parse().ok().map(|cap| (direction, what, Some(cap)))
            }
            _ => None,
        };
        let claim = parsed.filter(|(direction, ..)| matches!(*direction, "directed" | "undirected")).and_then(
            |(direction, what, cap)| {
                let constraints = Constraints::new(cap, what.parse().ok()?);
                Some(Claim { is_directed: direction == "directed", constraints, shared: List::new() })
            },
        );
        claim.ok_or_else(|| {
            self.fault("the problem must be \"directed|undirected disjoint vertices|edges [max-length L]\"")
        })
    }

    fn find(&self, name: &str) -> Result<Vertex> {
        let missing = || self.line.fault(format_args!("the graph has no vertex {}", excerpt(name.as_bytes())));
        self.named.vertex(name).ok_or_else(missing)
    }
}
