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

// Imports run one way: graphs, answers, detect, formats, draft, named, options, format, text.
mod answers;
mod detect;
mod draft;
mod format;
mod formats;
mod graphs;
mod named;
mod options;
mod text;

pub use answers::{
    OutputFile, read_certificate, read_certificate_from, read_packing, read_packing_from, write_certificate,
    write_json, write_packing,
};
pub use format::Format;
pub use graphs::Graphs;
pub use named::NamedGraph;
pub use options::{Loops, ReadOptions, Repeats};
pub use text::lines::{MAX_LINE_BYTES, MAX_TEXT_BYTES};
