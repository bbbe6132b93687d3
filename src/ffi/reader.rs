//! Reading graph files, and the names of their vertices.

use std::io::Cursor;
use std::mem::MaybeUninit;
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, RwLock};

use libc::{c_char, c_void};
use safer_ffi::prelude::repr_c;

use super::aliases::{RawBool, Text};
use super::boundary::{self, Fallible, array, fill, item, optional_text, required, status, unless_busy, value};
use super::graph::cp_graph;
use super::status::cp_status;
use super::version::unless_none;
use crate::error::{Error, Result};
use crate::io::{Graphs, ReadOptions};
use crate::runtime::List;

/// What errors call bytes that came with no file name.
pub(super) const MEMORY_LABEL: &str = "<memory>";

/// Options for reading graph files, and the place reached in a file of many graphs. The format,
/// compression and encoding are detected from the content, so most files need no reader. A changed
/// option applies from the next file on. Free it with cp_reader_free.
pub struct cp_reader {
    options: RwLock<ReadOptions>,
    file: Mutex<Option<Graphs<'static>>>,
    cancelled: Arc<AtomicBool>,
}

/// A `cp_reader *` that is not `const` in C.
/// cbindgen:ignore
pub type ReaderHandle<'a> = Option<&'a cp_reader>;

impl cp_reader {
    fn file(reader: Option<&Self>) -> Fallible<MutexGuard<'_, Option<Graphs<'static>>>> {
        unless_busy(required(reader, "reader")?.file.try_lock(), "reader")
    }

    fn change(reader: Option<&Self>, action: impl FnOnce(&mut ReadOptions) -> Result<&mut ReadOptions>) -> cp_status {
        status(|| {
            let mut options = unless_busy(required(reader, "reader")?.options.try_write(), "reader")?;
            Ok(action(&mut options).map(drop)?)
        })
    }

    /// Runs `work` with the options, or with the defaults for NULL.
    fn run<T>(reader: Option<&Self>, work: impl FnOnce(&ReadOptions) -> Result<T>) -> Fallible<T> {
        Ok(match reader {
            Some(reader) => work(&*unless_busy(reader.options.try_read(), "reader")?)?,
            None => work(&ReadOptions::new())?,
        })
    }

    fn open(reader: Option<&Self>, open: impl FnOnce(&ReadOptions) -> Result<Graphs<'static>>) -> cp_status {
        status(|| {
            let mut file = Self::file(reader)?;
            *file = Some(Self::run(reader, open)?);
            Ok(())
        })
    }
}

fn switch(value: u32, what: &str) -> Result<Option<bool>> {
    match unless_none(value) {
        Some(2..) => Err(Error::InvalidArgument(format!("{what} must be 0, 1 or CP_ABSENT, not {value}"))),
        value => Ok(value.map(|value| value == 1)),
    }
}

fn choice<T: FromStr<Err = Error>>(name: Text<'_>, what: &str) -> Result<Option<T>> {
    optional_text(name, what)?.map(str::parse).transpose()
}

/// # Safety
/// `names` is NULL, or points to `count` pointers, each NULL or to a C string.
unsafe fn texts<'a>(names: *const *const c_char, count: usize) -> Result<List<&'a str>> {
    // SAFETY: the caller's promise; a `Text` is such a pointer.
    let names = unsafe { array(names.cast::<Text<'a>>(), count, "names") }?;
    names.iter().map(|&name| boundary::text(name, "a name")).collect()
}

/// Reads a file that holds exactly one graph, and stores a new graph in `*graph`. A NULL reader
/// means the defaults. Edge ids follow the order of the file.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_read(
    path: Text<'_>,
    reader: Option<&cp_reader>,
    graph: Option<&mut MaybeUninit<repr_c::Box<cp_graph>>>,
) -> cp_status {
    let read = |options: &ReadOptions| options.read(boundary::path(path)?);
    status(|| fill(graph, "graph", || cp_reader::run(reader, read).map(cp_graph::boxed)))
}

/// As cp_graph_read, for the `size` bytes of such a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_graph_read_memory(
    bytes: *const c_void,
    size: usize,
    reader: Option<&cp_reader>,
    graph: Option<&mut MaybeUninit<repr_c::Box<cp_graph>>>,
) -> cp_status {
    let read = |options: &ReadOptions| {
        // SAFETY: the caller passes `size` bytes.
        options.open_reader(unsafe { array(bytes.cast::<u8>(), size, "bytes") }?, MEMORY_LABEL)?.only()
    };
    status(|| fill(graph, "graph", || cp_reader::run(reader, read).map(cp_graph::boxed)))
}

/// The name that the file gave a vertex, or for a graph from cp_graph_new its number. Valid until
/// the graph gains vertices or is freed. The first call takes time and memory for all names.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_vertex_name(graph: Option<&cp_graph>, vertex: u32) -> *const c_char {
    value(|| Ok(cp_graph::read(graph)?.name(vertex)?))
}

/// Stores the vertex called `name` in `*vertex`, or fails with CP_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_find_vertex(
    graph: Option<&cp_graph>,
    name: Text<'_>,
    vertex: Option<&mut MaybeUninit<u32>>,
) -> cp_status {
    status(|| {
        let (graph, name) = (cp_graph::read(graph)?, boundary::text(name, "name")?);
        let unknown = || Error::InvalidArgument(format!("the graph has no vertex named {name:?}"));
        fill(vertex, "vertex", || Ok(graph.named.vertex(name).ok_or_else(unknown)?))
    })
}

/// The name of the format that the graph was read from, or "" if it was not read. Valid until the
/// graph is freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_format(graph: Option<&cp_graph>) -> *const c_char {
    value(|| Ok(cp_graph::read(graph)?.origin().format.as_ptr()))
}

/// The number of notices about the file that the graph was read from. Show them to the user: each
/// says what reading assumed or ignored, or what became of repeated edges and loops.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_notice_count(graph: Option<&cp_graph>) -> u32 {
    value(|| Ok(cp_graph::read(graph)?.origin().notices.len() as u32))
}

/// One of those notices. Valid until the graph is freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_notice_at(graph: Option<&cp_graph>, index: u32) -> *const c_char {
    value(|| Ok(item(&cp_graph::read(graph)?.origin().notices, index, "notice")?.as_ptr()))
}

/// All of those notices as one line, or "". Valid until the graph is freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_notice(graph: Option<&cp_graph>) -> *const c_char {
    value(|| Ok(cp_graph::read(graph)?.origin().notice.as_ptr()))
}

/// A reader that detects everything and has no time limit, or NULL on failure.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_new() -> Option<repr_c::Box<cp_reader>> {
    value(|| {
        let (mut options, cancelled) = (ReadOptions::new(), Arc::<AtomicBool>::default());
        options.set_cancel_flag(Some(cancelled.clone()));
        Ok(Some(Box::new(cp_reader { options: options.into(), file: Mutex::default(), cancelled }).into()))
    })
}

/// Frees a reader and closes its file; its graphs stay valid. Fails only with CP_ERROR_BUSY, and
/// then frees nothing.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_free(reader: Option<repr_c::Box<cp_reader>>) -> cp_status {
    boundary::free_if_idle(reader, |reader| {
        cp_reader::file(Some(reader)).and(unless_busy(reader.options.try_write(), "reader")).map(drop)
    })
}

/// Fixes the format: "edgelist", "csv", "tsv", "gr", "dimacs", "metis", "mtx", "graph6", "sparse6",
/// "graphml", "gexf", "gml", "dot", "pajek", "sif", "json", "adjlist", "matrix", "dfvs", "digraph6",
/// "arrows", "mermaid", "xlsx", "wmd", "kep" or "wants". NULL detects it.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_format(reader: ReaderHandle<'_>, format: Text<'_>) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_format(choice(format, "format")?)))
}

/// Says what becomes of an edge that is listed more than once: "keep" makes parallel edges, and "merge"
/// a single one. NULL takes the format's default.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_repeats(reader: ReaderHandle<'_>, repeats: Text<'_>) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_repeats(choice(repeats, "repeats")?)))
}

/// Says what becomes of loops: "keep" or "drop". NULL takes the format's default.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_loops(reader: ReaderHandle<'_>, loops: Text<'_>) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_loops(choice(loops, "loops")?)))
}

/// Fixes the encoding by its WHATWG label, such as "latin1" or "shift_jis". NULL detects it.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_encoding(reader: ReaderHandle<'_>, encoding: Text<'_>) -> cp_status {
    cp_reader::change(reader, |options| options.set_encoding(optional_text(encoding, "encoding")?))
}

/// Says which two columns of a table hold the ends of the edges, each by its heading or by its position
/// from "1". If both are NULL, the columns are detected.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_columns(reader: ReaderHandle<'_>, first: Text<'_>, second: Text<'_>) -> cp_status {
    cp_reader::change(reader, |options| {
        let columns = || Ok::<_, Error>([boundary::text(first, "first")?, boundary::text(second, "second")?]);
        Ok(options.set_columns(first.or(second).map(|_| columns()).transpose()?))
    })
}

/// Says whether a table starts with a row of headings: 1 or 0. CP_ABSENT detects it.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_header(reader: ReaderHandle<'_>, header: u32) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_header(switch(header, "header")?)))
}

/// Says which sheet of a workbook has the graph, by its name or by its position from "1". NULL detects
/// it.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_sheet(reader: ReaderHandle<'_>, sheet: Text<'_>) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_sheet(optional_text(sheet, "sheet")?)))
}

/// Keeps all cells of a table of edges, for cp_graph_cell and cp_result_write_csv; false by default. That
/// takes more time and memory.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_keep_cells(reader: ReaderHandle<'_>, keep: RawBool) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_keep_cells(keep != 0)))
}

/// A `directed` of 1 reads each edge as an arc, and 0 ignores any directions. With CP_ABSENT, the
/// default, a graph is directed only if its file declares that, and a file with both arcs and
/// undirected edges is refused.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_directed(reader: ReaderHandle<'_>, directed: u32) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_directed(switch(directed, "directed")?)))
}

/// Reads the columns with these `count` names as weights. The graph has each under the name given here,
/// even if the file spells it otherwise. "weight" is the column of that name, or else the file's only
/// column of numbers. A file that lacks one of the columns is refused. The weights of a kidney pool or
/// a want list are read without this call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_reader_set_weights(
    reader: ReaderHandle<'_>,
    names: *const *const c_char,
    count: usize,
) -> cp_status {
    // SAFETY: the caller passes `count` strings.
    cp_reader::change(reader, |options| Ok(options.set_weights(unsafe { texts(names, count) }?.iter().copied())))
}

/// Makes the vertices with these `count` names sources of chains. Reading fails if a name is not in the
/// graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_reader_set_sources(
    reader: ReaderHandle<'_>,
    names: *const *const c_char,
    count: usize,
) -> cp_status {
    // SAFETY: the caller passes `count` strings.
    cp_reader::change(reader, |options| Ok(options.set_sources(unsafe { texts(names, count) }?.iter().copied())))
}

/// Makes reading fail with CP_ERROR_INTERRUPTED once this long has passed since the file was
/// opened. INFINITY, the default, is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_time_limit(reader: ReaderHandle<'_>, seconds: f64) -> cp_status {
    cp_reader::change(reader, |options| Ok(options.set_time_limit(boundary::time_limit(seconds)?)))
}

/// While `cancelled` is true, reading fails with CP_ERROR_INTERRUPTED. One atomic store: safe
/// during a read, on any thread and in a signal handler. It ignores NULL.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_set_cancelled(reader: ReaderHandle<'_>, cancelled: RawBool) {
    if let Some(reader) = reader {
        reader.cancelled.store(cancelled != 0, Ordering::Relaxed);
    }
}

/// Opens a file of any number of graphs for cp_reader_next, and closes the reader's previous file.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_open(reader: ReaderHandle<'_>, path: Text<'_>) -> cp_status {
    cp_reader::open(reader, |options| options.open(boundary::path(path)?))
}

/// As cp_reader_open, for the `size` bytes of such a file. They are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_reader_open_memory(
    reader: ReaderHandle<'_>,
    bytes: *const c_void,
    size: usize,
) -> cp_status {
    cp_reader::open(reader, |options| {
        // SAFETY: the caller passes `size` bytes.
        let copy = List::from(unsafe { array(bytes.cast::<u8>(), size, "bytes") }?);
        options.open_reader(Cursor::new(copy.into_vec()), MEMORY_LABEL)
    })
}

/// Stores the next graph of the open file in `*graph`, or NULL if there is none. Once a graph has
/// failed to be read, the file gives no more.
#[unsafe(no_mangle)]
pub extern "C" fn cp_reader_next(
    reader: ReaderHandle<'_>,
    graph: Option<&mut MaybeUninit<Option<repr_c::Box<cp_graph>>>>,
) -> cp_status {
    status(|| {
        let mut file = cp_reader::file(reader)?;
        let file = file.as_mut().ok_or_else(|| Error::InvalidArgument("the reader has no open file".into()))?;
        fill(graph, "graph", || Ok(file.next().transpose()?.map(cp_graph::boxed)))
    })
}
