//! An open file, from which graphs are read one at a time.

use std::fmt;
use std::time::Duration;

use super::lines::Lines;
use super::repeats::Remarks;
use super::source::Stream;
use super::{Format, NamedGraph, ReadOptions, detect, edge_list, pace};
use crate::error::Result;
use crate::runtime::memory;

/// The graphs of a file, in order. Only graph6 and sparse6 files hold other than one.
///
/// After an error there are no more graphs.
pub struct Graphs<'a> {
    lines: Lines<'a>,
    options: ReadOptions,
    format: Format,
    remarks: Remarks,
    ended: bool,
}

impl<'a> Graphs<'a> {
    pub(super) fn new(stream: Stream<'a>, label: &str, options: &ReadOptions) -> Result<Self> {
        memory::guard(|| {
            let mut lines = Lines::new(stream, label, options)?;
            let format = options.format.map_or_else(|| detect::format(&mut lines), Ok)?;
            Ok(Self { lines, options: options.clone(), format, remarks: Remarks::default(), ended: false })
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

    /// Replaces the time limit with one that counts from now.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.lines.watch.set_time_limit(limit);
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
        let _old = std::mem::take(graph);
        if std::mem::replace(&mut self.ended, true) {
            return Ok(false);
        }
        *graph = memory::guard(|| {
            let lines = &mut self.lines;
            let draft = if self.format == Format::Pace { pace::read(lines) } else { edge_list::read(lines) };
            draft?.finish(self.format, &self.options, lines)
        })??;
        self.remarks += graph.remarks;
        Ok(true)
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
