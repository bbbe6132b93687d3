//! Writes a certificate.

use std::io::{self, ErrorKind, Write};

use super::super::vertices::write_name;
use super::edge_copies::EdgeCopies;
use super::syntax::{ends_in_numbers, word_of};
use crate::graph::Vertex;
use crate::io::NamedGraph;
use crate::io::text::words::{write_number, write_word};
use crate::runtime::memory;
use crate::verify::{Certificate, Claim, Keyword, Step};

/// The cases of a proof are indented if it is short enough to be read: up to so many packed bytes.
const MOST_INDENTED: usize = 1 << 12;

/// Writes `certificate` in the names of `named`, in the lowest version that can hold it. Fails if it has a vertex
/// or an edge that `named` lacks. It makes many small writes, so `out` should have a buffer, as an
/// [`OutputFile`](crate::io::OutputFile) does.
pub fn write_certificate(out: &mut impl Write, named: &NamedGraph, certificate: &Certificate) -> io::Result<()> {
    let write = || {
        check_range(named, certificate)?;
        Writer { out, named, copies: EdgeCopies::of(named.graph(), &certificate.claim) }.write(certificate)
    };
    memory::guard(write).map_err(|_| ErrorKind::OutOfMemory)?
}

fn check_range(named: &NamedGraph, certificate: &Certificate) -> io::Result<()> {
    let (graph, claim) = (named.graph(), &certificate.claim);
    let (count, vertices) = match claim.is_by_edges() {
        true => (graph.edge_count(), graph.vertex_count()),
        false => (graph.vertex_count(), 0),
    };
    let fits = |step: Step<'_>| {
        let count = count + if step.keyword == Keyword::Link { vertices } else { 0 };
        step.nodes.iter().all(|&node| node < count).then_some(()).ok_or(())
    };
    let is_known = certificate.parts().flat_map(|part| part.vertices()).all(|element| element < count)
        && claim.shared.iter().chain(&claim.sources).all(|&v| v < graph.vertex_count())
        && certificate.steps.try_for_each(fits).is_ok();
    let kind = if claim.is_by_edges() { "an edge" } else { "a vertex" };
    let foreign =
        || io::Error::new(ErrorKind::InvalidInput, format!("the certificate has {kind} that the graph does not"));
    is_known.then_some(()).ok_or_else(foreign)
}

struct Writer<'a, W> {
    out: &'a mut W,
    named: &'a NamedGraph,
    /// Present if edges take the place of vertices.
    copies: Option<EdgeCopies>,
}

/// Each word but the first of a line is written with the blank before it, and each line with the end of the one before.
impl<W: Write> Writer<'_, W> {
    fn write(&mut self, certificate: &Certificate) -> io::Result<()> {
        self.claim(&certificate.claim, certificate.steps.size() > 0)?;
        self.line("bound")?;
        certificate.bounds.iter().try_for_each(|&bound| self.number(bound))?;
        for part in certificate.parts() {
            write!(self.out, "\npart {}", part.denominator)?;
            for &(element, price) in part.prices {
                self.line(word_of(Keyword::Price, self.copies.is_some()))?;
                self.element(element)?;
                self.number(price)?;
            }
            for set in part.sets() {
                write!(self.out, "\nset {} {}", set.divisor, set.price)?;
                set.members.iter().try_for_each(|&element| self.element(element))?;
            }
        }
        let (width, mut depth) = (if certificate.steps.size() <= MOST_INDENTED { 2 } else { 0 }, 0usize);
        certificate.steps.try_for_each(|step| {
            depth = depth.saturating_sub(usize::from(step.keyword == Keyword::Qed));
            let indent = width * depth;
            depth += usize::from(matches!(step.keyword, Keyword::AtMost | Keyword::Together | Keyword::Use));
            self.step(step, indent)
        })?;
        self.out.write_all(b"\nend\n")
    }

    fn claim(&mut self, claim: &Claim, has_pieces: bool) -> io::Result<()> {
        let version = match claim {
            _ if has_pieces || !claim.sources.is_empty() || !claim.objectives.is_empty() => 3,
            _ if *claim == Claim::default() => return self.out.write_all(b"cyclepack certificate 1"),
            _ => 2,
        };
        let (direction, constraints) = (if claim.is_directed { "directed" } else { "undirected" }, claim.constraints);
        write!(self.out, "cyclepack certificate {version}\nproblem {direction} disjoint {}", constraints.disjoint)?;
        constraints.max_length.map_or(Ok(()), |cap| write!(self.out, " max-length {cap}"))?;
        constraints.max_chain.map_or(Ok(()), |cap| write!(self.out, " max-chain {cap}"))?;
        for (keyword, vertices) in [("shared", &claim.shared), ("source", &claim.sources)] {
            vertices.iter().try_for_each(|&vertex| self.line(keyword).and_then(|()| self.vertex(vertex)))?;
        }
        for (objective, decimals) in &claim.objectives {
            self.line(if objective.is_minimized() { "minimize " } else { "maximize " })?;
            write_word(self.out, objective.name())?;
            self.number(*decimals)?;
        }
        Ok(())
    }

    fn step(&mut self, Step { keyword, numbers, nodes }: Step<'_>, indent: usize) -> io::Result<()> {
        self.out.write_all(b"\n")?;
        (0..indent).try_for_each(|_| self.out.write_all(b" "))?;
        self.out.write_all(word_of(keyword, self.copies.is_some()).as_bytes())?;
        let (before, after) = numbers.split_at(if ends_in_numbers(keyword) { 0 } else { numbers.len() });
        before.iter().try_for_each(|&number| self.number(number))?;
        nodes
            .iter()
            .try_for_each(|&node| if keyword == Keyword::Link { self.end(node) } else { self.element(node) })?;
        after.iter().try_for_each(|&number| self.number(number))
    }

    fn line(&mut self, keyword: &str) -> io::Result<()> {
        self.out.write_all(b"\n")?;
        self.out.write_all(keyword.as_bytes())
    }

    fn number(&mut self, number: impl itoa::Integer) -> io::Result<()> {
        self.out.write_all(b" ")?;
        write_number(self.out, number)
    }

    fn vertex(&mut self, vertex: Vertex) -> io::Result<()> {
        self.out.write_all(b" ")?;
        write_name(self.out, self.named, vertex)
    }

    fn element(&mut self, element: u32) -> io::Result<()> {
        let Some(copy) = self.copies.as_ref().map(|copies| copies.number(element)) else { return self.vertex(element) };
        self.named.graph().edges()[element as usize].iter().try_for_each(|&end| self.vertex(end))?;
        self.number(copy)
    }

    /// An end of a link, which says what it is if it may be an edge.
    fn end(&mut self, node: u32) -> io::Result<()> {
        match node.checked_sub(self.named.graph().edge_count()) {
            _ if self.copies.is_none() => self.vertex(node),
            None => self.out.write_all(b" edge").and_then(|()| self.element(node)),
            Some(vertex) => self.out.write_all(b" vertex").and_then(|()| self.vertex(vertex)),
        }
    }
}
