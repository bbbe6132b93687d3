"""A graph as plain Python data, so that it pickles, and the C handles that are made from it."""

import csv
import io
from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from ._convert import convert, is_directed, settled
from ._library import check, ffi, from_c, lib, owned, text, to_c


class Graph:
    """A multigraph that never changes.

    `read` returns one. `Graph(source)` takes whatever `solve` does, with its `directed` and `shared`, and saves
    converting it for each call.
    """

    _vertices: Sequence[Any]
    _ends: "array[int]"
    _format: str | None = None
    _notice: str | None = None
    _notices: tuple[str, ...] = ()
    _directed: bool = False
    _shared: tuple[int, ...] = ()

    def __init__(self, source: object, *, directed: bool | None = None, shared: Iterable[Any] | None = None) -> None:
        directed = None if directed is None else bool(directed)
        if isinstance(source, Graph):
            vars(self).update(vars(source))
            self._directed = settled(source.directed, directed, "make it with directed=True, as read and Graph can")
        else:
            self._directed = is_directed(source, directed)
            self._vertices, self._ends = convert(source, directed)
        if shared is not None:
            self._shared = _positions(shared, self._vertices)

    @property
    def directed(self) -> bool:
        """Whether each edge is an arc from its first end to its second."""
        return self._directed

    @property
    def shared(self) -> list[Any]:
        """The vertices that any number of cycles may pass."""
        return [self._vertices[vertex] for vertex in self._shared]

    @property
    def vertices(self) -> Sequence[Any]:
        """The labels of the vertices. Those from a file are strings."""
        return self._vertices

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """A new list of the edges, as pairs of labels. An edge's id is its position here."""
        ends = map(self._vertices.__getitem__, self._ends)
        return list(zip(ends, ends, strict=True))

    @property
    def vertex_count(self) -> int:
        return len(self._vertices)

    @property
    def edge_count(self) -> int:
        """The number of edges, loops and parallel edges included."""
        return len(self._ends) // 2

    @property
    def format(self) -> str | None:
        """The format of the file that the graph was read from, if it was."""
        return self._format

    @property
    def notices(self) -> list[str]:
        """What reading assumed or ignored, and what became of repeated edges and loops."""
        return list(self._notices or filter(None, [self._notice]))

    @property
    def notice(self) -> str | None:
        """All notices as one line, if there are any."""
        return self._notice

    def __repr__(self) -> str:
        edges = "arcs" if self._directed else "edges"
        return f"<cyclepack.Graph of {self.vertex_count} vertices and {self.edge_count} {edges}>"


def _positions(shared: Iterable[Any], labels: Sequence[Any]) -> tuple[int, ...]:
    if isinstance(shared, str | bytes):
        raise TypeError(f"shared must be a collection of vertices, as in shared=[{shared!r}]")
    wanted = set(shared)
    positions = tuple(vertex for vertex, label in enumerate(labels) if label in wanted)
    if len(positions) < len(wanted):
        raise ValueError(f"shared has {wanted.difference(labels).pop()!r}, which is no vertex of the graph")
    return positions


def numbered_copy(handle: Any) -> Graph:
    """A copy of a cp_graph, with the numbers of its vertices as labels."""
    graph = Graph.__new__(Graph)
    graph._vertices = range(lib.cp_graph_vertex_count(handle))
    graph._ends = from_c(lib.cp_graph_edges(handle), 2 * lib.cp_graph_edge_count(handle))
    graph._directed = lib.cp_graph_is_directed(handle)
    return graph


def from_handle(handle: Any) -> Graph:
    """A copy of a cp_graph that was read from a file."""
    graph = numbered_copy(handle)
    graph._vertices = _names(handle)
    graph._format = text(lib.cp_graph_format(handle))
    graph._notice = text(lib.cp_graph_notice(handle)) or None
    count = lib.cp_graph_notice_count(handle)
    graph._notices = tuple(text(lib.cp_graph_notice_at(handle, index)) for index in range(count))
    return graph


def to_handle(graph: Graph, *, named: bool) -> Any:
    """A new cp_graph. If `named`, its messages and certificates use str(label), where that can be done."""
    handle = _with_names(tuple(map(str, graph.vertices)), directed=graph.directed) if named else None
    if handle is None:
        handle = owned((lib.cp_graph_new_directed if graph.directed else lib.cp_graph_new)(0), lib.cp_graph_free)
        check(lib.cp_add_vertices(handle, graph.vertex_count))
    check(lib.cp_add_edges(handle, to_c(graph._ends), graph.edge_count))
    for vertex in graph._shared:
        check(lib.cp_graph_set_shared(handle, vertex, True))
    return handle


def _names(handle: Any) -> tuple[str, ...]:
    count = lib.cp_graph_vertex_count(handle)
    if count and lib.cp_graph_vertex_name(handle, 0) == ffi.NULL:
        check(lib.CP_ERROR_OUT_OF_MEMORY)
    return tuple(text(lib.cp_graph_vertex_name(handle, vertex)) for vertex in range(count))


def _with_names(names: tuple[str, ...], *, directed: bool) -> Any:
    """A cp_graph with these vertices and no edges, or None if they cannot be names, as when two are equal.

    Only a reader gives names, so this reads a table with a loop at each vertex, and drops the loops.
    """
    table = io.StringIO()
    csv.writer(table, quoting=csv.QUOTE_ALL).writerows((name, name) for name in ("name", *names))
    data = table.getvalue().encode(errors="replace")
    reader = owned(lib.cp_reader_new(), lib.cp_reader_free)
    check(lib.cp_reader_set_format(reader, b"csv"))
    check(lib.cp_reader_set_header(reader, 1))
    check(lib.cp_reader_set_columns(reader, b"1", b"2"))
    check(lib.cp_reader_set_loops(reader, b"drop"))
    check(lib.cp_reader_set_directed(reader, directed))
    out = ffi.new("cp_graph **")
    status = lib.cp_graph_read_memory(data, len(data), reader, out)
    if status in (lib.CP_ERROR_PARSE, lib.CP_ERROR_TOO_LARGE):
        return None
    check(status)
    handle = owned(out[0], lib.cp_graph_free)
    return handle if _names(handle) == names else None
