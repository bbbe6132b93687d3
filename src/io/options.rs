//! How to read a file. Every option left alone is decided by the file's content or its format.

use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use encoding_rs::Encoding;

use super::Format;
use crate::error::{Error, Result};
use crate::io::text::source::{self, Watch};

/// What to do with a pair of vertices that a file lists more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeats {
    /// `keep`: each is an edge, so two make a cycle.
    Keep,
    /// `merge`: only the first is an edge.
    Merge,
}

/// What to do with an edge from a vertex to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Loops {
    /// `keep`: it is a cycle.
    Keep,
    /// `drop`: it is left out.
    Drop,
}

impl FromStr for Repeats {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "keep" => Ok(Self::Keep),
            "merge" => Ok(Self::Merge),
            _ => Err(Error::InvalidArgument(format!("repeats must be keep or merge, not {name:?}"))),
        }
    }
}

impl FromStr for Loops {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "keep" => Ok(Self::Keep),
            "drop" => Ok(Self::Drop),
            _ => Err(Error::InvalidArgument(format!("loops must be keep or drop, not {name:?}"))),
        }
    }
}

/// Options for reading any number of graph files.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) directed: Option<bool>,
    pub(super) shared: Arc<[String]>,
    pub(super) sources: Arc<[String]>,
    pub(super) weights: Arc<[String]>,
    pub(super) repeats: Option<Repeats>,
    pub(super) loops: Option<Loops>,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) columns: Option<[String; 2]>,
    pub(super) header: Option<bool>,
    pub(super) sheet: Option<String>,
    pub(super) keeps_cells: bool,
    pub(super) time_limit: Option<Duration>,
    pub(super) cancel: Option<Arc<AtomicBool>>,
}

impl ReadOptions {
    /// Detects everything, with no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the format; `None` detects it.
    pub fn set_format(&mut self, format: Option<Format>) -> &mut Self {
        self.format = format;
        self
    }

    /// Reads every pair as an arc, or as an undirected edge. With `None` a graph is directed just if its file
    /// [declares](super::NamedGraph::declared_direction) that, and one with both arcs and edges is refused.
    pub fn set_directed(&mut self, directed: Option<bool>) -> &mut Self {
        self.directed = directed;
        self
    }

    /// Makes the vertices of these names [shared](crate::Graph::set_shared). A graph that lacks one is refused.
    pub fn set_shared(&mut self, names: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.shared = names.into_iter().map(Into::into).collect();
        self
    }

    /// Makes the vertices of these names [sources](crate::Graph::set_source). A graph that lacks one is refused.
    pub fn set_sources(&mut self, names: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.sources = names.into_iter().map(Into::into).collect();
        self
    }

    /// Reads the columns of these names as the graph's [weights](crate::Graph::weights), under just these names. `weight` is
    /// the column of that name, or else the file's only one. A file that lacks one is refused.
    pub fn set_weights(&mut self, names: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.weights = names.into_iter().map(Into::into).collect();
        self
    }

    /// Decides on repeated edges; `None` takes the format's default.
    pub fn set_repeats(&mut self, repeats: Option<Repeats>) -> &mut Self {
        self.repeats = repeats;
        self
    }

    /// Decides on loops; `None` takes the format's default.
    pub fn set_loops(&mut self, loops: Option<Loops>) -> &mut Self {
        self.loops = loops;
        self
    }

    /// Fixes the encoding by its WHATWG label, such as `latin1`, `windows-1251` or `shift_jis`;
    /// `None` detects it. A byte-order mark overrides either. Fails if the label is unknown.
    pub fn set_encoding(&mut self, label: Option<&str>) -> Result<&mut Self> {
        self.encoding = label.map(source::encoding).transpose()?;
        Ok(self)
    }

    /// Says which two columns of a table hold the ends of the edges, each by its heading or by its
    /// position from 1; `None` finds them.
    pub fn set_columns(&mut self, columns: Option<[&str; 2]>) -> &mut Self {
        self.columns = columns.map(|columns| columns.map(str::to_owned));
        self
    }

    /// Says whether a table starts with a row of headings; `None` finds out.
    pub fn set_header(&mut self, header: Option<bool>) -> &mut Self {
        self.header = header;
        self
    }

    /// Says which sheet of a workbook has the graph, by its name or by its position from 1; `None` finds it.
    pub fn set_sheet(&mut self, sheet: Option<&str>) -> &mut Self {
        self.sheet = sheet.map(str::to_owned);
        self
    }

    /// Keeps all cells of a table of edges as the graph's [`table`](super::NamedGraph::table), for
    /// [`write_csv`](super::write_csv). That takes more time and memory.
    pub fn set_keep_cells(&mut self, keep: bool) -> &mut Self {
        self.keeps_cells = keep;
        self
    }

    /// Fails with [`Error::Interrupted`] once this long has passed since a file was opened.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) -> &mut Self {
        self.time_limit = limit;
        self
    }

    /// Fails with [`Error::Interrupted`] once `flag` is set.
    pub fn set_cancel_flag(&mut self, flag: Option<Arc<AtomicBool>>) -> &mut Self {
        self.cancel = flag;
        self
    }

    /// The time limit, from now on, and the cancel flag.
    pub(super) fn watch(&self) -> Arc<Watch> {
        Watch::new(self.time_limit, self.cancel.clone())
    }
}
