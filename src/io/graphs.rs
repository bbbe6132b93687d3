//! Opens a file, and reads its graphs one at a time with the reader of its format.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use super::detect::Detected;
use super::draft::Edges;
use super::{Format, NamedGraph, ReadOptions, detect};
use crate::error::{Error, Result};
use crate::io::formats::sparse6::History;
use crate::io::formats::{
    arrows, dfvs, dimacs, dot, gexf, gml, graphml, kep, matrix_market, mermaid, metis, node_link, pace, pajek, sif,
    sparse6, table, wants, wmd, workbook,
};
use crate::io::named::notice::Remarks;
use crate::io::text::input_file::InputFile;
use crate::io::text::lines::Lines;
use crate::io::text::source::{self, Stream};
use crate::runtime::memory;

impl ReadOptions {
    /// Reads a file that holds exactly one graph.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<NamedGraph> {
        self.open(path)?.only()
    }

    /// Opens a file of any number of graphs, and detects its format.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Graphs<'static>> {
        let path = path.as_ref();
        self.open_reader(InputFile::open(path)?, &path.to_string_lossy())
    }

    /// Like [`open`](Self::open), for a stream or a byte slice. Errors call it `label`, and its
    /// extension may break a tie between two formats.
    ///
    /// Limits are checked between calls of `reader`. One that may wait for long can return
    /// [`ErrorKind::Interrupted`](std::io::ErrorKind::Interrupted) now and then, and is called again.
    /// An [`InputFile`] does so.
    pub fn open_reader<'a>(&self, reader: impl Read + Send + 'a, label: &str) -> Result<Graphs<'a>> {
        Graphs::new(Box::new(reader), label, self)
    }
}

/// The graphs of a file, in order. Only [some formats](Format::holds_many) hold other than one.
///
/// After an error there are no more graphs.
pub struct Graphs<'a> {
    lines: Lines<'a>,
    options: ReadOptions,
    format: Format,
    doubt: Option<String>,
    guess: Option<String>,
    notes: Option<workbook::Notes>,
    history: History,
    remarks: Remarks,
    ended: bool,
}

impl<'a> Graphs<'a> {
    fn new(stream: Stream<'a>, label: &str, options: &ReadOptions) -> Result<Self> {
        memory::guard(|| {
            let watch = options.watch();
            let (start, stream) =
                source::begin(stream, &watch).map_err(|error| source::failure(label, &watch, error))?;
            let (mut lines, notes) = if workbook::is_archive(&start) {
                workbook::open(stream, label, options, &watch).map(|(lines, notes)| (lines, Some(notes)))?
            } else if options.format == Some(Format::Xlsx) || options.sheet.is_some() {
                return Err(Error::Parse(format!("{label}: this is no .xlsx workbook, and has no sheets")));
            } else {
                (Lines::with(stream, label, options.encoding, watch)?, None)
            };
            let Detected { format, doubt, guess } = match (options.format, &notes) {
                (None | Some(Format::Xlsx), Some(_)) => detect::in_sheet(&mut lines, options)?,
                (Some(format), _) => format.into(),
                (None, None) => detect::format(&mut lines, options)?,
            };
            let (options, history, remarks) = (options.clone(), History::default(), Remarks::default());
            Ok(Self { lines, options, format, doubt, guess, notes, history, remarks, ended: false })
        })?
    }

    /// The format, given or detected.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The [notice](NamedGraph::notice) for all graphs read so far together.
    pub fn notice(&self) -> Option<String> {
        self.remarks.notice()
    }

    /// The [notices](NamedGraph::notices) for all graphs read so far together.
    pub fn notices(&self) -> Vec<String> {
        self.remarks.notices()
    }

    /// Replaces the time limit with one that counts from now.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.lines.watch.set_time_limit(limit);
    }

    /// As [`ReadOptions::set_keep_cells`], for a caller that chooses by the [format](Self::format).
    pub fn set_keep_cells(&mut self, keep: bool) {
        self.options.keeps_cells = keep;
    }

    /// Whether another graph has arrived whole, so that reading it will not wait for a pipe.
    pub fn is_ready(&self) -> bool {
        !self.ended && !self.lines.buffered().trim_ascii_start().is_empty()
    }

    /// The one graph of the file. Fails if it has none, or several.
    pub fn only(mut self) -> Result<NamedGraph> {
        let graph = self.next().ok_or_else(|| self.lines.fault("the file holds no graph"))??;
        match self.next().transpose()? {
            None => Ok(graph),
            Some(_) => Err(self.lines.fault("the file holds several graphs, where one is expected")),
        }
    }

    /// Like [`next`](Iterator::next), but reuses the memory of `graph`, which pays for millions of
    /// tiny graphs. Returns whether there was another; if not, or on failure, `graph` is empty.
    pub fn read_into(&mut self, graph: &mut NamedGraph) -> Result<bool> {
        let spare = std::mem::take(graph).graph.into_list();
        if std::mem::replace(&mut self.ended, true) {
            return Ok(false);
        }
        let read = memory::guard(|| self.read(spare))?.map_err(|error| match (error, &self.doubt) {
            (Error::Parse(cause), Some(doubt)) => Error::Parse(format!("{cause} ({doubt})")),
            (error, _) => error,
        })?;
        let Some(read) = read else { return Ok(false) };
        *graph = read;
        self.remarks.add(&graph.remarks);
        self.ended = !self.format.holds_many();
        Ok(true)
    }

    fn read(&mut self, spare: Edges) -> Result<Option<NamedGraph>> {
        let (lines, options) = (&mut self.lines, &self.options);
        let mut draft = match self.format {
            Format::EdgeList => table::read_edge_list(lines, options)?,
            Format::Csv => table::read_csv(lines, options)?,
            Format::Tsv => table::read_tsv(lines, options)?,
            Format::Xlsx => table::read_sheet(lines, options)?,
            Format::Arrows => arrows::read(lines, options)?,
            Format::Mermaid => mermaid::read(lines)?,
            Format::AdjacencyList => table::adjacency_list::read(lines)?,
            Format::Matrix => table::matrix::read(lines, options)?,
            Format::GraphMl => graphml::read(lines, options)?,
            Format::Gexf => gexf::read(lines, options)?,
            Format::Gml => gml::read(lines, options)?,
            Format::Dot => dot::read(lines, options)?,
            Format::Pajek => pajek::read(lines, options)?,
            Format::Sif => sif::read(lines)?,
            Format::NodeLink => node_link::read(lines, options)?,
            Format::Pace => pace::read(lines, options)?,
            Format::Dimacs => dimacs::read(lines, options)?,
            Format::Metis => metis::read(lines, options)?,
            Format::MatrixMarket => matrix_market::read(lines, options)?,
            Format::Dfvs => dfvs::read(lines)?,
            Format::Wmd => wmd::read(lines, options)?,
            Format::Kep => kep::read(lines, options)?,
            Format::Wants => wants::read(lines, options)?,
            Format::Graph6 | Format::Sparse6 | Format::Digraph6 => {
                match sparse6::read(lines, &mut self.history, spare)? {
                    Some(draft) => draft,
                    None => return Ok(None),
                }
            }
        };
        draft.doubts.extend(self.guess.take());
        self.notes.take().map_or(Ok(()), |notes| notes.add_to(&mut draft, lines))?;
        if matches!(self.format, Format::EdgeList | Format::AdjacencyList)
            && options.format.is_none()
            && options.columns.is_none()
        {
            arrows::check_names(&draft, lines)?;
        }
        draft.finish(self.format, options, lines).map(Some)
    }
}

impl Iterator for Graphs<'_> {
    type Item = Result<NamedGraph>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut graph = NamedGraph::default();
        self.read_into(&mut graph).map(|found| found.then_some(graph)).transpose()
    }
}

impl fmt::Debug for Graphs<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Graphs");
        fields.field("label", &self.lines.label).field("format", &self.format).finish_non_exhaustive()
    }
}
