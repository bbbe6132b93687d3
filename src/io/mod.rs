//! Reading graphs, and reading and writing solutions.
//!
//! The format, the compression and the encoding are found from the content. Where a file can be
//! read in two ways, the error names the option that settles it.
//!
//! ```
//! use cyclepack::io::ReadOptions;
//!
//! let named = ReadOptions::new().open_reader(&b"a b\nb c\nc a\n"[..], "triangle")?.only()?;
//! assert_eq!((named.graph().edge_count(), named.vertex("c")), (3, Some(2)));
//! # Ok::<(), cyclepack::Error>(())
//! ```

mod certificate;
mod detect;
mod dimacs;
mod draft;
mod edge_list;
mod format;
mod graph6;
mod graphs;
mod json;
mod json_packing;
mod lines;
mod matrix_market;
mod metis;
mod named;
mod names;
mod notice;
mod numbers;
mod options;
mod output;
mod pace;
mod repeats;
mod solution;
mod source;
mod sparse6;
mod spelling;
mod table;
mod words;

pub use certificate::{read_certificate, read_certificate_from, write_certificate};
pub use format::Format;
pub use graphs::Graphs;
pub use json::write_json;
pub use lines::{MAX_LINE_BYTES, MAX_TEXT_BYTES};
pub use named::NamedGraph;
pub use options::{Loops, ReadOptions, Repeats};
pub use output::OutputFile;
pub use solution::{read_packing, read_packing_from, write_packing};
