//! The readers, through the public API: each format's rules, and each trap of real files.

mod arrows;
mod directions;
mod encodings;
mod evidence;
mod exchanges;
mod exports;
mod limits;
mod markup_formats;
mod named_formats;
mod nauty;
mod numbered_formats;
mod solutions;
mod tables;
mod weights;
mod workbooks;

use cyclepack::Error;
use cyclepack::io::{Format, NamedGraph, ReadOptions};

fn read_with(options: &ReadOptions, text: impl AsRef<[u8]>) -> Result<NamedGraph, Error> {
    options.open_reader(text.as_ref(), "file")?.only()
}

fn read(text: impl AsRef<[u8]>) -> NamedGraph {
    read_with(&ReadOptions::new(), &text).unwrap_or_else(|error| panic!("{}: {error}", text.as_ref().escape_ascii()))
}

fn directed(choice: bool) -> ReadOptions {
    ReadOptions::new().set_directed(Some(choice)).clone()
}

fn options(format: Format) -> ReadOptions {
    ReadOptions::new().set_format(Some(format)).clone()
}

/// The edges by name, as in `a-b b-c`.
fn edges(named: &NamedGraph) -> String {
    let edge = |ends: &[u32; 2]| ends.map(|end| named.name(end).unwrap()).join("-");
    named.graph().edges().iter().map(edge).collect::<Vec<_>>().join(" ")
}

/// Each text is detected as `format` and has the given edges.
#[track_caller]
fn assert_reads(format: Format, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let named = read(text);
        assert_eq!((named.format(), &*edges(&named)), (Some(format), *expected), "{text:?}");
    }
}

/// Each text is refused with a message that names the file and contains the given words.
#[track_caller]
fn assert_refuses(options: &ReadOptions, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let message = read_with(options, text).map(|named| edges(&named)).expect_err(text).to_string();
        assert!(message.starts_with("file: ") && message.contains(expected), "{text:?}: {message}");
    }
}

/// Asks for the weights with these names, between commas.
fn weighing(names: &str) -> ReadOptions {
    ReadOptions::new().set_weights(names.split(',')).clone()
}

/// The edges with all their weights, as in `a-b:1:0.5`.
fn weighed(named: &NamedGraph) -> String {
    let edge = |(ends, id): (&[u32; 2], u32)| {
        let weights = named.graph().weights().iter().map(|weights| format!(":{}", weights.get(id).unwrap()));
        ends.map(|end| named.name(end).unwrap()).join("-") + &weights.collect::<String>()
    };
    named.graph().edges().iter().zip(0..).map(edge).collect::<Vec<_>>().join(" ")
}

/// Each text is read with a notice that contains the given words.
#[track_caller]
fn assert_tells(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let notice = read(text).notice().unwrap_or_default();
        assert!(notice.contains(expected), "{text:?}: {notice}");
    }
}
