"""Reads graph files with the library's readers."""

import dataclasses
import io
import os
import re
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import IO, TYPE_CHECKING, Any, TypeVar, cast

from ._cells import TABLE_FORMATS, FileCells, stamp_of
from ._convert import is_frame
from ._graph import Graph, frame_graph, from_handle
from ._interrupt import Call
from ._library import StrPath, check, existing, ffi, lib, owned
from ._platform import has_input
from ._reader import Columns, Loops, ReadOptions, Repeats, read_handle

if TYPE_CHECKING:
    import pandas

T = TypeVar("T")
Source = StrPath | IO[bytes] | IO[str]

# Small graphs are read this many vertices and edges at a time, which spreads the cost of a thread.
_BATCH_SIZE = 10_000
# In seconds. `poll` takes no infinite time.
_LONGEST_WAIT = 1000


def read(
    source: "Source | pandas.DataFrame",
    *,
    format: str | None = None,
    directed: bool | None = None,
    repeats: Repeats | None = None,
    loops: Loops | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    weights: Sequence[str] | None = None,
    time_limit: float | None = None,
) -> Graph:
    """Reads the one graph of a file, given by its path or open. Vertices are the file's names, as strings.

    A DataFrame is read as a file of its cells would be, but its vertices keep their types.
    Format, compression and encoding are found from the content; each option overrides what would be found.
    A warning says what was assumed or ignored, and unless `repeats` or `loops` is given, what became of repeated
    edges and loops.

    Args:
        format: "edgelist", "csv", "tsv", "gr", "dimacs", "metis", "mtx", "graph6", "sparse6", "graphml", "gexf",
            "gml", "dot", "pajek", "sif", "json", "adjlist", "matrix", "dfvs", "digraph6", "arrows", "mermaid",
            "xlsx", "wmd", "kep" or "wants".
        directed: Whether each pair is an arc. By default it is if the file declares that.
        repeats: Whether a pair that is listed again is a parallel edge.
        loops: Whether loops count.
        encoding: A WHATWG label, such as "latin1" or "shift_jis".
        columns: The two columns of a table that hold the ends, by heading or by position from 1.
        header: Whether a table starts with a row of headings.
        sheet: The sheet of a workbook, by name or by position from 1.
        weights: The names of columns of weights to read now. `solve` reads the file again for any other.
        time_limit: In seconds, after which TimeoutError is raised.

    Raises:
        ParseError: The file is malformed or ambiguous, or does not hold exactly one graph.
        OSError: It cannot be read.
    """
    options = ReadOptions(
        format=format,
        directed=directed,
        repeats=repeats,
        loops=loops,
        encoding=encoding,
        columns=columns,
        header=header,
        sheet=sheet,
        weights=weights,
    )
    graph = frame_graph(source, options) if is_frame(source) else _read_file(cast(Source, source), options, time_limit)
    _warn(graph, of_counts=repeats is None and loops is None)
    return graph


def _read_file(source: Source, options: ReadOptions, time_limit: float | None) -> Graph:
    content, options = _content(source, options, time_limit)
    reader, origin = options.reader(time_limit), existing(source) if content is None else content
    stamp = stamp_of(origin) if content is None else None
    graph = _call(lambda: from_handle(read_handle(origin, reader, is_path=content is None)), reader).run()
    kept = origin if stamp is None else os.path.abspath(origin)
    graph._file = FileCells(source=kept, stamp=stamp, options=dataclasses.asdict(options), edges=())
    graph._cells = graph._file if graph.format in TABLE_FORMATS else None
    return graph


def _warn(graph: Graph, *, of_counts: bool) -> bool:
    """Passes on the notices, those that count repeats and loops only if `of_counts`. Says if there were any."""
    notices = [notice for notice in graph.notices if of_counts or not re.match(r"\d+ (repeated edge|loop)", notice)]
    if notices:
        warnings.warn("; ".join(notices), stacklevel=3)
    return bool(notices)


def read_all(
    source: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    repeats: Repeats | None = None,
    loops: Loops | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    weights: Sequence[str] | None = None,
    time_limit: float | None = None,
) -> Iterator[Graph]:
    """Yields each graph of a file, such as one in graph6, with the options of `read`.

    The graphs before a faulty one are yielded before the error is raised. Only the first notice is a warning.
    """
    options = ReadOptions(
        format=format,
        directed=directed,
        repeats=repeats,
        loops=loops,
        encoding=encoding,
        columns=columns,
        header=header,
        sheet=sheet,
        weights=weights,
    )
    content, options = _content(source, options, time_limit)
    reader = options.reader(time_limit)
    if content is None:
        _call(lambda: check(lib.cp_reader_open(reader, existing(source))), reader).run()
    else:
        _call(lambda: check(lib.cp_reader_open_memory(reader, content, len(content))), reader).run()
    return _graphs(reader, of_counts=repeats is None and loops is None)


def _graphs(reader: Any, *, of_counts: bool) -> Iterator[Graph]:
    def next_batch() -> tuple[list[Graph], Exception | None]:
        batch: list[Graph] = []
        size, out = 0, ffi.new("cp_graph **")
        try:
            while size < _BATCH_SIZE:
                check(lib.cp_reader_next(reader, out))
                if out[0] == ffi.NULL:
                    break
                batch.append(from_handle(owned(out[0], lib.cp_graph_free)))
                size += 1 + batch[-1].vertex_count + batch[-1].edge_count
        except Exception as fault:
            return batch, fault
        return batch, None

    has_warned = False
    while True:
        batch, fault = _call(next_batch, reader).run()
        for graph in batch:
            has_warned = has_warned or _warn(graph, of_counts=of_counts)
            yield graph
        if fault is not None:
            raise fault
        if not batch:
            return


def _call(work: Callable[[], T], reader: Any) -> Call[T]:
    return Call(work, lambda: lib.cp_reader_set_cancelled(reader, True))


def _content(source: Source, options: ReadOptions, time_limit: float | None) -> tuple[bytes | None, ReadOptions]:
    """The bytes of an open file, or None for a path, and how to read them."""
    # This checks the options before a pipe is emptied.
    options.reader(time_limit)
    if isinstance(source, str | os.PathLike):
        return None, options
    if not hasattr(source, "read"):
        raise TypeError(f"the source must be a path or an open file, not {type(source).__name__}")
    content = source.read() if time_limit is None else _read_within(source, time_limit)
    if isinstance(content, bytes):
        return content, options
    # Python has decoded it already.
    return content.encode(), dataclasses.replace(options, encoding="utf-8")


def _read_within(source: IO[bytes] | IO[str], seconds: float) -> bytes | str:
    """All of `source`. Only a binary file with a descriptor can be given up while it is silent."""
    deadline = time.monotonic() + seconds
    if not isinstance(source, io.BufferedReader):
        return source.read()
    try:
        descriptor = source.fileno()
    except io.UnsupportedOperation:
        return source.read()
    content = bytearray()
    while (left := deadline - time.monotonic()) > 0:
        if has_input(descriptor, min(left, _LONGEST_WAIT)):
            if not (piece := source.read1()):
                return bytes(content)
            content += piece
    raise TimeoutError("the time limit was reached while reading")
