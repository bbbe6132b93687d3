//! The certificate format: a version line, the bound, the parts with their weights and sets in the
//! graph's own names, and a last line that shows the file to be whole.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use super::vertices::write_name;
use crate::error::{Error, Result};
use crate::graph::Vertex;
use crate::io::NamedGraph;
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::words::{words, write_number};
use crate::runtime::{List, memory};
use crate::verify::Certificate;

/// The version that is written. Every version up to it is read.
const VERSION: u64 = 1;

/// Writes `certificate` in the names of `named`. Fails if it has a vertex that `named` lacks. It
/// makes many small writes, so `out` should have a buffer, as an [`OutputFile`](crate::io::OutputFile)
/// does.
pub fn write_certificate(out: &mut impl Write, named: &NamedGraph, certificate: &Certificate) -> io::Result<()> {
    let count = named.graph().vertex_count();
    if certificate.parts().flat_map(|part| part.vertices()).any(|vertex| vertex >= count) {
        return Err(io::Error::new(ErrorKind::InvalidInput, "the certificate has a vertex that the graph does not"));
    }
    writeln!(out, "cyclepack certificate {VERSION}\nbound {}", certificate.upper_bound())?;
    for part in certificate.parts() {
        writeln!(out, "part {}", part.denominator)?;
        for &(vertex, weight) in part.weights {
            out.write_all(b"vertex ")?;
            write_name(out, named, vertex)?;
            out.write_all(b" ")?;
            write_number(out, weight)?;
            out.write_all(b"\n")?;
        }
        for set in part.sets() {
            write!(out, "set {} {}", set.divisor, set.weight)?;
            for &vertex in set.members {
                out.write_all(b" ")?;
                write_name(out, named, vertex)?;
            }
            out.write_all(b"\n")?;
        }
    }
    out.write_all(b"end\n")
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
    Bound,
    FirstPart,
    Entry,
    Nothing,
}

fn read(lines: &mut Lines<'_>, named: &NamedGraph) -> Result<Certificate> {
    let (mut certificate, mut expecting, mut last) = (Certificate::default(), Expecting::Version, 0);
    while let Some(line) = lines.next()? {
        last = line.number;
        if line.text.is_empty() || line.text.starts_with(b"#") {
            continue;
        }
        match read_line(Fields { line, words: words(&line), named }, expecting, &mut certificate) {
            Ok(next) => expecting = next,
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
    let next = match (expecting, &*keyword) {
        (Expecting::Version, "cyclepack") if fields.word("kind").is_ok_and(|kind| kind == "certificate") => {
            let version = fields.number("version", 1, u64::MAX)?;
            if version > VERSION {
                return Err(fields.line.fault(format_args!(
                    "the certificate has version {version}, and this cyclepack reads up to version {VERSION}; \
                     use a newer cyclepack"
                )));
            }
            Expecting::Bound
        }
        (Expecting::Bound, "bound") => {
            let bound = fields.number("bound", 0, u32::MAX.into())?;
            *certificate = Certificate::default().claiming(bound as u32);
            Expecting::FirstPart
        }
        (Expecting::FirstPart | Expecting::Entry, "part") => {
            certificate.begin_part(fields.number("denominator", 1, u64::MAX)?);
            Expecting::Entry
        }
        (Expecting::Entry, "vertex") => {
            certificate.add_weight(fields.vertex()?, fields.number("weight", 0, u64::MAX)?);
            Expecting::Entry
        }
        (Expecting::Entry, "set") => {
            let (divisor, weight) = (fields.number("divisor", 2, u64::MAX)?, fields.number("weight", 0, u64::MAX)?);
            let mut members: List<Vertex> = list![fields.vertex()?];
            while let Some(name) = fields.words.next() {
                members.push(fields.find(&name?)?);
            }
            certificate.add_set(divisor, weight, members);
            Expecting::Entry
        }
        (Expecting::FirstPart | Expecting::Entry, "end") => Expecting::Nothing,
        _ => {
            let wanted = match expecting {
                Expecting::Version => "this is not a certificate: it must begin with \"cyclepack certificate 1\"",
                Expecting::Bound => "the version must be followed by \"bound\"",
                Expecting::FirstPart => "the bound must be followed by \"part\" or \"end\"",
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

    fn find(&self, name: &str) -> Result<Vertex> {
        let missing = || self.line.fault(format_args!("the graph has no vertex {}", excerpt(name.as_bytes())));
        self.named.vertex(name).ok_or_else(missing)
    }
}
