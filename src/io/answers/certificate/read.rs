//! Reads certificates, either into memory or straight into a check.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use super::edge_copies::EdgeCopies;
use super::fields::{Fields, Operands};
use super::syntax::{TOO_LARGE, word_of};
use crate::error::{Error, Result};
use crate::graph::{Decimal, MOST_OBJECTIVES, Objective, Vertex};
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::words::words;
use crate::io::{NamedGraph, ReadOptions};
use crate::runtime::{List, memory};
use crate::solve::Solver;
use crate::verify::{Certificate, Check, Keyword, Step};

/// The latest version. Every version up to it is read.
const VERSION: u64 = 3;
/// More than any weights have.
const MOST_DECIMALS: u32 = 1000;

/// Reads a certificate for `named`, plain or compressed. Whether it holds is for
/// [`check_certificate`](crate::verify::check_certificate) to say.
pub fn read_certificate(path: impl AsRef<Path>, named: &NamedGraph) -> Result<Certificate> {
    let path = path.as_ref();
    read_certificate_from(InputFile::open(path)?, &path.to_string_lossy(), named)
}

/// Like [`read_certificate`], for a stream or a byte slice. Errors call it `label`.
pub fn read_certificate_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Certificate> {
    let mut certificates = Certificates::new(reader, label, &ReadOptions::new())?;
    let certificate = memory::guard(|| certificates.read(named, None))??;
    certificates.finish().map(|()| certificate)
}

/// A file of one certificate or more, each of which is checked as it is read. So a proof may be larger than memory.
pub struct Certificates<'a> {
    lines: Lines<'a>,
    count: u64,
}

impl<'a> Certificates<'a> {
    /// Errors call the stream `label`. Of the `options`, only the time limit and the cancel flag apply.
    pub fn new(reader: impl Read + Send + 'a, label: &str, options: &ReadOptions) -> Result<Self> {
        Ok(Self { lines: memory::guard(|| Lines::with(Box::new(reader), label, None, options.watch()))??, count: 0 })
    }

    /// As [`Solver::check_certificate`], for the next certificate of the file. Errors call each vertex `name(vertex)`.
    pub fn check_next(
        &mut self,
        solver: &Solver,
        named: &NamedGraph,
        name: impl Fn(Vertex) -> String,
    ) -> Result<Vec<Decimal>> {
        solver.checking(named.graph(), &name, |mut check| {
            let head = self.read(named, Some(&mut check))?;
            check.finish(&head)
        })
    }

    /// Fails if the file goes on.
    pub fn finish(mut self) -> Result<()> {
        memory::guard(|| {
            while let Some(line) = self.lines.next()? {
                if !matches!(line.text, [] | [b'#', ..]) {
                    return Err(
                        line.fault(format_args!("nothing may follow \"end\", but the line is {}", excerpt(line.text)))
                    );
                }
            }
            Ok(())
        })?
    }

    /// The next certificate. If there is a `check`, that gets the steps instead.
    fn read(&mut self, named: &NamedGraph, mut check: Option<&mut Check<'_>>) -> Result<Certificate> {
        let (mut reader, mut copies, mut last) = (Reader::default(), None, 0);
        self.count += 1;
        while let Some(line) = self.lines.next()? {
            last = line.number;
            if matches!(line.text, [] | [b'#', ..]) {
                continue;
            }
            let before = reader.expecting;
            let keyword =
                match reader.take(Fields { line, words: words(&line).peekable(), named, copies: copies.as_ref() }) {
                    Ok(keyword) => keyword,
                    // A file that was cut off mostly ends in half a line, which is not the fault to name.
                    Err(fault) if before == Expecting::Version || line.text.starts_with(b"end") => return Err(fault),
                    Err(fault) if self.lines.next()?.is_some() => return Err(fault),
                    Err(_) => break,
                };
            let Reader { certificate, expecting, operands: Operands { numbers, nodes }, .. } = &mut reader;
            if before == Expecting::Problem {
                copies = EdgeCopies::of(named.graph(), &certificate.claim);
            }
            if let Some(check) = check.as_mut().filter(|_| before < Expecting::Step && *expecting >= Expecting::Step) {
                check.begin(certificate, keyword.is_some())?;
            }
            match (keyword, &mut check) {
                (Some(keyword), Some(check)) => {
                    check.step(Step { keyword, numbers, nodes }).map_err(|error| match error {
                        Error::Verification(cause) => Error::Verification(format!("line {last}: {cause}")),
                        other => other,
                    })?
                }
                (Some(keyword), None) => certificate.steps.push(keyword, numbers, nodes),
                (None, _) if *expecting == Expecting::Nothing => return Ok(reader.certificate),
                (None, _) => {}
            }
        }
        Err(match (reader.expecting, self.count) {
            (Expecting::Version, 1) => self.lines.fault("the file is empty, so it is not a certificate"),
            (Expecting::Version, count) => self.lines.fault(format_args!("the file ends before certificate {count}")),
            _ => self.lines.fault(format_args!("line {last}: the file is truncated: it lacks its last line, \"end\"")),
        })
    }
}

/// What the next line must be.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd)]
enum Expecting {
    #[default]
    Version,
    Problem,
    /// Or one of the lines that say more about the problem.
    Bound,
    FirstPart,
    Entry,
    Step,
    Nothing,
}

#[derive(Default)]
struct Reader {
    certificate: Certificate,
    version: u64,
    expecting: Expecting,
    /// Those of the last line of a piece, and the proofs that this piece has begun.
    operands: Operands,
    proofs: usize,
}

impl Reader {
    /// Reads one line, and returns its keyword if it is one of a piece.
    fn take<'a>(
        &mut self,
        mut fields: Fields<'a, impl Iterator<Item = Result<Cow<'a, str>>>>,
    ) -> Result<Option<Keyword>> {
        let (word, claim) = (fields.word("keyword")?, &self.certificate.claim);
        let keyword = match self.expecting {
            Expecting::Step => Keyword::ALL.into_iter().find(|&own| word_of(own, claim.is_by_edges()) == word),
            Expecting::FirstPart | Expecting::Entry if self.version > 2 && word == "piece" => Some(Keyword::Piece),
            _ => None,
        };
        if let Some(keyword) = keyword {
            self.proofs =
                if keyword == Keyword::Piece { 0 } else { self.proofs + usize::from(keyword == Keyword::AtMost) };
            fields.operands(keyword, if claim.objectives.is_empty() { 0 } else { self.proofs }, &mut self.operands)?;
        }
        let next = if keyword.is_some() { Expecting::Step } else { self.take_other(&word, &mut fields)? };
        if fields.has_more() {
            return Err(fields.fault(&format!("{word:?} takes fewer words")));
        }
        self.expecting = next;
        Ok(keyword)
    }

    fn take_other<'a>(
        &mut self,
        word: &str,
        fields: &mut Fields<'a, impl Iterator<Item = Result<Cow<'a, str>>>>,
    ) -> Result<Expecting> {
        use Expecting::*;
        let (certificate, version) = (&mut self.certificate, self.version);
        let (is_by_edges, ranks) = (certificate.claim.is_by_edges(), certificate.claim.objectives.len());
        match (self.expecting, word) {
            (Version, "cyclepack") if fields.word("kind").is_ok_and(|kind| kind == "certificate") => {
                self.version = fields.number("version", 1..=u64::MAX)?;
                if self.version > VERSION {
                    return Err(fields.line.fault(format_args!(
                        "the certificate has version {}, and this cyclepack reads up to version {VERSION}; use a newer cyclepack",
                        self.version
                    )));
                }
                return Ok(if self.version == 1 { Bound } else { Problem });
            }
            (Problem, "problem") => certificate.claim = fields.problem(version > 2)?,
            (Bound, "shared") if version > 1 && !is_by_edges => certificate.claim.shared.push(fields.vertex()?),
            (Bound, "source") if version > 2 => certificate.claim.sources.push(fields.vertex()?),
            (Bound, "maximize" | "minimize") if version > 2 && ranks < MOST_OBJECTIVES => {
                let objective = if word == "maximize" { Objective::maximize } else { Objective::minimize };
                let (name, decimals) = (fields.word("name")?, fields.number("number of decimals", 0..=MOST_DECIMALS)?);
                certificate.claim.objectives.push((objective(&name), decimals));
            }
            (Bound, "bound") => {
                for vertices in [&mut certificate.claim.shared, &mut certificate.claim.sources] {
                    vertices.sort_unstable();
                    vertices.dedup();
                }
                let range = if ranks == 0 { 0..=u32::MAX.into() } else { 1 - TOO_LARGE..=TOO_LARGE - 1 };
                certificate.bounds = vec![fields.number("bound", range.clone())?];
                while certificate.bounds.len() < ranks && fields.has_more() {
                    certificate.bounds.push(fields.number("bound", range.clone())?);
                }
                return Ok(FirstPart);
            }
            (FirstPart | Entry, "part") if ranks == 0 => {
                certificate.begin_part(fields.number("denominator", 1..=u64::MAX)?)
            }
            (Entry, _) if word == word_of(Keyword::Price, is_by_edges) => {
                certificate.add_price(fields.element()?, fields.number("price", 0..=u64::MAX)?);
            }
            (Entry, "set") => {
                let (divisor, price) = (fields.number("divisor", 2..=u64::MAX)?, fields.number("price", 0..=u64::MAX)?);
                let mut members = List::new();
                fields.elements(&mut members)?;
                certificate.add_set(divisor, price, members);
            }
            (FirstPart | Entry | Step, "end") => return Ok(Nothing),
            _ => return Err(fields.fault(self.rule())),
        }
        Ok(if self.expecting <= Bound { Bound } else { Entry })
    }

    /// What the next line must be, in words.
    fn rule(&self) -> &'static str {
        match (self.expecting, self.version, self.certificate.claim.is_by_edges()) {
            (Expecting::Version, ..) => "this is not a certificate: it must begin with \"cyclepack certificate\"",
            (Expecting::Problem, ..) => "the version must be followed by \"problem\"",
            (Expecting::Bound, 1, _) => "the version must be followed by \"bound\"",
            (Expecting::Bound, 2, true) => "the problem must be followed by \"bound\"",
            (Expecting::Bound, 2, false) => "the problem must be followed by \"shared\" or \"bound\"",
            (Expecting::Bound, ..) => {
                "the problem must be followed by its shared vertices, sources, objectives or \"bound\""
            }
            (Expecting::FirstPart, ..3, _) => "the bound must be followed by \"part\" or \"end\"",
            (Expecting::FirstPart, ..) => {
                "the bound must be followed by \"piece\", \"end\" or, without objectives, \"part\""
            }
            (Expecting::Entry, _, true) => "a line must begin with \"edge\", \"set\", \"part\" or \"end\"",
            (Expecting::Entry, ..) => "a line must begin with \"vertex\", \"set\", \"part\" or \"end\"",
            (Expecting::Step | Expecting::Nothing, ..) => "a line must begin with a keyword of pieces, or be \"end\"",
        }
    }
}
