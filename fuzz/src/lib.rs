//! What must hold for any bytes given to a reader, beyond that it does not panic.
//!
//! An input is a plain file, so that any graph file is a seed. Its length picks the options.

use std::collections::HashSet;
use std::io::{self, Read};

use cyclepack::io::{Format, Loops, NamedGraph, ReadOptions, Repeats, read_packing_from, write_packing};
use cyclepack::{Error, Packing};

/// A graph as plain data: its number of vertices, its edges, and the names of the first few.
pub type Plain = (u32, Vec<[u32; 2]>, Vec<String>);

/// Gives a few bytes at a time, as a pipe may. That also keeps the readers off their fast paths.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(1 + self.0.len() % 7);
        self.0.read(&mut buffer[..most])
    }
}

/// Checks the reader of `format`, with the defaults and with other options.
pub fn check_reader(format: Format, data: &[u8]) {
    let mut options = ReadOptions::new();
    let listed = check(options.set_format(Some(format)).set_directed(Some(false)), data);
    let mut weighing = options.clone();
    weighing.set_weights([["weight", "3", "cost"][data.len() % 3]]).set_directed(Some(data.len() % 2 == 0));
    check(weighing.set_keep_cells(data.len() % 5 == 0), data);
    match data.len() % 8 {
        0 => options.set_header(Some(true)),
        1 => options.set_header(Some(false)).set_columns(Some(["3", "1"])),
        2 => options.set_columns(Some(["to", "2"])),
        3 => options.set_encoding(Some("shift_jis")).unwrap(),
        4 => options.set_directed(Some(true)),
        5 => options.set_directed(None),
        _ => {
            let simple = read(options.set_repeats(Some(Repeats::Merge)).set_loops(Some(Loops::Drop)), data);
            return assert_eq!(simple, listed.map(|graphs| graphs.into_iter().map(simplified).collect()));
        }
    };
    read(&options, data);
}

fn simplified((count, mut edges, names): Plain) -> Plain {
    let mut seen = HashSet::new();
    edges.retain(|&[u, v]| u != v && seen.insert((u.min(v), u.max(v))));
    (count, edges, names)
}

/// The graphs in `data`, which must not depend on how the bytes arrive; `None` if it is refused.
pub fn check(options: &ReadOptions, data: &[u8]) -> Option<Vec<Plain>> {
    let whole = read(options, data);
    assert_eq!(whole, read(options, Trickle(data)));
    whole
}

/// The graphs in a file, each checked; `None` if it is refused.
pub fn read(options: &ReadOptions, file: impl Read + Send) -> Option<Vec<Plain>> {
    let graphs = options.open_reader(file, "input").and_then(|graphs| graphs.map(|named| Ok(plain(&named?))).collect());
    graphs.inspect_err(check_refusal).ok()
}

/// A refusal blames the input, and names it.
pub fn check_refusal(error: &Error) {
    assert!(matches!(error, Error::Parse(_) | Error::TooLarge(_) | Error::Verification(_)), "{error:?}");
    assert!(error.to_string().starts_with("input: "), "{error}");
}

fn plain(named: &NamedGraph) -> Plain {
    let (count, edges) = (named.graph().vertex_count(), named.graph().edges());
    assert!(edges.iter().flatten().all(|&end| end < count));
    assert!(named.graph().weights().iter().all(|weights| weights.units().len() == edges.len()));
    assert!(named.table().is_none_or(|table| table.rows().len() == edges.len()));
    let shown = count.min(32);
    let names: Vec<_> = (0..shown).map(|vertex| named.name(vertex).unwrap().into_owned()).collect();
    let mut packing = Packing::new();
    for (vertex, name) in (0..).zip(&names) {
        assert_eq!(named.vertex(name), Some(vertex));
        assert!(!name.contains('\0'));
        packing.add_cycle(&[vertex, shown - 1 - vertex]).unwrap();
    }
    check_round_trip(named, &packing);
    (count, edges.to_vec(), names)
}

/// What is written as a solution reads back the same.
pub fn check_round_trip(named: &NamedGraph, packing: &Packing) {
    let mut text = Vec::new();
    write_packing(&mut text, named, packing).unwrap();
    assert_eq!(read_packing_from(&text[..], "input", named).as_ref(), Ok(packing));
}

/// The graph that fuzzed solutions and certificates are about. It packs [`MAXIMUM`] cycles.
pub fn small_graph() -> NamedGraph {
    let text = "a b\nb c\nc a\nc d\nd e\ne d\ne 1\n1 1\n\"x y\" a\n\"x y\" b\n\"x y\" c\n";
    ReadOptions::new().open_reader(text.as_bytes(), "graph").and_then(|graphs| graphs.only()).unwrap()
}

/// The most disjoint cycles in [`small_graph`].
pub const MAXIMUM: u32 = 3;
