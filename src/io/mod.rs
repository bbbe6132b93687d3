//! Reading graphs, reading and writing solutions, and drawing them.
//!
//! The format, the compression and the encoding are found from the content. A file gives the graph
//! that its author meant; or it is refused, and the error names the option that settles it; or,
//! where a guess is very likely right, a [notice](NamedGraph::notices) says what was assumed.
//!
//! ```
//! use cyclepack::io::ReadOptions;
//!
//! let named = ReadOptions::new().open_reader(&b"a b\nb c\nc a\n"[..], "triangle")?.only()?;
//! assert_eq!((named.graph().edge_count(), named.vertex("c")), (3, Some(2)));
//! # Ok::<(), cyclepack::Error>(())
//! ```

// Imports run one way: graphs, answers, picture, detect, formats, draft, named, options, format, text.
mod answers;
mod detect;
mod draft;
mod format;
mod formats;
mod graphs;
mod named;
mod options;
mod picture;
mod text;

pub(crate) use answers::write_with_values;
pub use answers::{
    Answer, Answers, Certificates, OutputFile, problem_notices, read_answer_from, read_certificate,
    read_certificate_from, read_known_cycles, read_known_cycles_from, read_names, read_names_from, read_packing,
    read_packing_from, read_packing_with_edges_from, write_certificate, write_csv, write_json, write_json_with_notices,
    write_packing, write_solution,
};
pub use format::Format;
pub use graphs::Graphs;
pub use named::{Direction, NamedGraph, Table};
pub use options::{Loops, ReadOptions, Repeats};
pub use picture::{Picture, printable};
pub use text::bytes::{MAX_DEPTH, MAX_TOKEN_BYTES};
pub use text::input_file::InputFile;
pub use text::lines::{MAX_LINE_BYTES, MAX_TEXT_BYTES};
