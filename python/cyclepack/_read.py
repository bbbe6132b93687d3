"""Reads graph files with the library's readers."""

import io
import os
import re
import select
import time
import warnings
from collections.abc import Callable, Iterator
from typing import IO, Any, Literal, TypeVar

from ._graph import Graph, from_handle
from ._interrupt import Call
from ._library import NONE, StrPath, c_text, check, existing, ffi, lib, owned, real

T = TypeVar("T")
Source = StrPath | IO[bytes] | IO[str]
Repeats = Literal["keep", "merge"]
Loops = Literal["keep", "drop"]
Columns = tuple[str | int, str | int]

# Small graphs are read this many vertices and edges at a time, which spreads the cost of a thread.
_BATCH_SIZE = 10_000
# In seconds. `poll` takes no infinite time.
_LONGEST_WAIT = 1000


def read(
    source: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    repeats: Repeats | None = None,
    loops: Loops | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    time_limit: float | None = None,
) -> Graph:
    """Reads the one graph of a file, given by its path or open. Vertices are the file's names, as strings.

    Format, compression and encoding are found from the content; each option overrides what would be found.
    A warning says what was assumed or ignored, and unless `repeats` or `loops` is given, what became of repeated
    edges and loops.

    Args:
        format: "edgelist", "csv", "tsv", "gr", "dimacs", "metis", "mtx", "graph6", "sparse6", "graphml", "gexf",
            "gml", "dot", "pajek", "sif", "json", "adjlist", "matrix", "dfvs" or "digraph6".
        directed: Whether each pair is an arc. By default it is if the file declares that.
        repeats: Whether a pair that is listed again is a parallel edge.
        loops: Whether loops count.
        encoding: A WHATWG label, such as "latin1" or "shift_jis".
        columns: The two columns of a table that hold the ends, by heading or by position from 1.
        header: Whether a table starts with a row of headings.
        time_limit: In seconds, after which TimeoutError is raised.

    Raises:
        ParseError: The file is malformed or ambiguous, or does not hold exactly one graph.
        OSError: It cannot be read.
    """
    reader = _reader(format, directed, repeats, loops, encoding, columns, header, time_limit)
    content = _content(source, reader, time_limit)

    def work() -> Graph:
        out = ffi.new("cp_graph **")
        if content is None:
            check(lib.cp_graph_read(existing(source), reader, out))
        else:
            check(lib.cp_graph_read_memory(content, len(content), reader, out))
        return from_handle(owned(out[0], lib.cp_graph_free))

    graph = _call(work, reader).run()
    _warn(graph, of_counts=repeats is None and loops is None)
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
    time_limit: float | None = None,
) -> Iterator[Graph]:
    """Yields each graph of a file, such as one in graph6, with the options of `read`.

    The graphs before a faulty one are yielded before the error is raised. Only the first notice is a warning.
    """
    reader = _reader(format, directed, repeats, loops, encoding, columns, header, time_limit)
    content = _content(source, reader, time_limit)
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


def _reader(
    format: str | None,
    directed: bool | None,
    repeats: Repeats | None,
    loops: Loops | None,
    encoding: str | None,
    columns: Columns | None,
    header: bool | None,
    time_limit: float | None,
) -> Any:
    reader = owned(lib.cp_reader_new(), lib.cp_reader_free)
    check(lib.cp_reader_set_format(reader, c_text(format)))
    check(lib.cp_reader_set_directed(reader, NONE if directed is None else bool(directed)))
    check(lib.cp_reader_set_repeats(reader, c_text(repeats)))
    check(lib.cp_reader_set_loops(reader, c_text(loops)))
    check(lib.cp_reader_set_encoding(reader, c_text(encoding)))
    check(lib.cp_reader_set_header(reader, NONE if header is None else bool(header)))
    if time_limit is not None:
        check(lib.cp_reader_set_time_limit(reader, real(time_limit, "time_limit")))
    if columns is not None:
        if isinstance(columns, str) or len(columns) != 2:
            raise ValueError(f"columns must be a pair of headings or positions, not {columns!r}")
        check(lib.cp_reader_set_columns(reader, *(c_text(str(column)) for column in columns)))
    return reader


def _content(source: Source, reader: Any, time_limit: float | None) -> bytes | None:
    """The bytes of an open file, or None for a path."""
    if isinstance(source, str | os.PathLike):
        return None
    if not hasattr(source, "read"):
        raise TypeError(f"the source must be a path or an open file, not {type(source).__name__}")
    content = source.read() if time_limit is None else _read_within(source, time_limit)
    if isinstance(content, bytes):
        return content
    # Python has decoded it already.
    check(lib.cp_reader_set_encoding(reader, b"utf-8"))
    return content.encode()


def _read_within(source: IO[bytes] | IO[str], seconds: float) -> bytes | str:
    """All of `source`. Only a binary file with a descriptor can be given up while it is silent."""
    deadline, poller = time.monotonic() + seconds, select.poll()
    if not isinstance(source, io.BufferedReader):
        return source.read()
    try:
        poller.register(source, select.POLLIN)
    except io.UnsupportedOperation:
        return source.read()
    content = bytearray()
    while (left := deadline - time.monotonic()) > 0:
        if poller.poll(1000 * min(left, _LONGEST_WAIT)):
            if not (piece := source.read1()):
                return bytes(content)
            content += piece
    raise TimeoutError("the time limit was reached while reading")
