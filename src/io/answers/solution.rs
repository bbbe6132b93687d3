//! Reads a solution file, in whichever of its three forms.

use std::io::Read;
use std::path::Path;

use super::answer::Answer;
use super::vertices::Lookup;
use super::{csv_packing, json_packing, text};
use crate::error::{Error, Result};
use crate::graph::{EdgeId, NONE, Packing};
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::numbers;
use crate::io::{NamedGraph, ReadOptions};
use crate::runtime::{List, memory};

/// Reads the cycles and chains of a solution file, in the text format, as JSON or as a table. This looks up the names and
/// compares the count; [`check_packing`](crate::verify::check_packing) checks the cycles.
pub fn read_packing(path: impl AsRef<Path>, named: &NamedGraph) -> Result<Packing> {
    let path = path.as_ref();
    read_packing_from(InputFile::open(path)?, &path.to_string_lossy(), named)
}

/// Like [`read_packing`], for a stream or a byte slice. Errors call it `label`.
pub fn read_packing_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Packing> {
    read_answer_from(reader, label, named).map(|answer| answer.packing)
}

/// Like [`read_packing_from`]. A table also names the edge from each vertex of each cycle to the next, which
/// [`check_edges`](crate::verify::check_edges) checks.
pub fn read_packing_with_edges_from(
    reader: impl Read + Send,
    label: &str,
    named: &NamedGraph,
) -> Result<(Packing, Option<Vec<EdgeId>>)> {
    read_answer_from(reader, label, named).map(|answer| (answer.packing, answer.edges))
}

/// Like [`read_packing_from`], with all else that the file says about the packing.
pub fn read_answer_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Answer> {
    read(reader, label, Lookup { named, is_lenient: false })
}

/// Like [`read_packing`], but leaves out each cycle or chain with a name that the graph lacks.
pub fn read_known_cycles(path: impl AsRef<Path>, named: &NamedGraph) -> Result<Packing> {
    let path = path.as_ref();
    read_known_cycles_from(InputFile::open(path)?, &path.to_string_lossy(), named)
}

/// Like [`read_known_cycles`], for a stream or a byte slice. Errors call it `label`.
pub fn read_known_cycles_from(reader: impl Read + Send, label: &str, named: &NamedGraph) -> Result<Packing> {
    let (all, mut remaining) = (read(reader, label, Lookup { named, is_lenient: true })?.packing, Packing::new());
    all.chains().filter(|chain| !chain.contains(&NONE)).try_for_each(|chain| remaining.add_chain(chain))?;
    all.iter().filter(|cycle| !cycle.contains(&NONE)).try_for_each(|cycle| remaining.add_cycle(cycle))?;
    Ok(remaining)
}

/// A file with the answers for many graphs, as text or as one line of JSON each.
pub struct Answers<'a>(Lines<'a>, String);

impl<'a> Answers<'a> {
    /// Errors call the stream `label`. Of the `options`, only the time limit and the cancel flag apply.
    pub fn new(reader: impl Read + Send + 'a, label: &str, options: &ReadOptions) -> Result<Self> {
        Ok(Self(memory::guard(|| Lines::with(Box::new(reader), label, None, options.watch()))??, label.into()))
    }

    /// As [`read_answer_from`], for the next answer, if there is one.
    pub fn read_next(&mut self, named: &NamedGraph) -> Result<Option<Answer>> {
        memory::guard(|| read_one(&mut self.0, &self.1, Lookup { named, is_lenient: false }, true))?
    }

    /// As [`read_answer_from`], for a file that has one answer in any form.
    pub fn only(mut self, named: &NamedGraph) -> Result<Answer> {
        self.read_whole(Lookup { named, is_lenient: false })
    }

    /// Fails if the file goes on.
    pub fn finish(mut self) -> Result<()> {
        match memory::guard(|| text::has_more(&mut self.0))?? {
            true => Err(self.0.fault("the file has more answers than there are graphs")),
            false => Ok(()),
        }
    }

    fn read_whole(&mut self, lookup: Lookup<'_>) -> Result<Answer> {
        let Self(lines, label) = self;
        let is_table =
            |line: Line<'_>| csv_packing::separator(line.text).filter(|_| !matches!(line.text, [b'{' | b'#', ..]));
        memory::guard(|| match lines.peek(|lines| lines.next().map(|line| line.and_then(is_table)))? {
            Some(separator) => csv_packing::read(lines, separator, lookup),
            None => read_one(lines, label, lookup, false)?
                .ok_or_else(|| lines.fault("the file is empty, but a solution starts with the number of cycles")),
        })?
    }
}

fn read(reader: impl Read + Send, label: &str, lookup: Lookup<'_>) -> Result<Answer> {
    Answers::new(reader, label, &ReadOptions::new())?.read_whole(lookup)
}

/// Unless the answer `is_one_of_many`, it takes the rest of the file.
fn read_one(lines: &mut Lines<'_>, label: &str, lookup: Lookup<'_>, is_one_of_many: bool) -> Result<Option<Answer>> {
    while let Some(line) = lines.next()? {
        match line.text {
            [] | [b'#', ..] => {}
            [b'{', ..] => {
                let mut text = List::from(line.text);
                let first = line.number;
                while !is_one_of_many && let Some(line) = lines.next()? {
                    text.push(b'\n');
                    text.extend_from_slice(line.untrimmed);
                }
                let (count, answer) = json_packing::parse(&text, &lines.at(first), lookup)?;
                return check_count(label, count, answer).map(Some);
            }
            first => {
                let expected = format_args!("expected the number of cycles, found {}", excerpt(first));
                let count = numbers::whole(first).ok_or_else(|| line.fault(expected))?;
                let answer = text::read(lines, lookup, is_one_of_many.then_some(count))?;
                return check_count(label, count, answer).map(Some);
            }
        }
    }
    Ok(None)
}

fn check_count(label: &str, count: u64, answer: Answer) -> Result<Answer> {
    let listed = answer.packing.len();
    if listed as u64 == count {
        return Ok(answer);
    }
    Err(Error::Verification(format!("{label}: the count is {count}, but the number of cycles listed is {listed}")))
}
