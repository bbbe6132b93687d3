"""A graph as plain Python data, so that it pickles, and the C handles that are made from it."""

import csv
import io
import warnings
from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from ._cells import Cells
from ._convert import convert, is_directed, is_frame, settled
from ._errors import ParseError
from ._frame import from_frame
from ._library import check, from_c, lib, owned, text, to_c
from ._reader import Columns, ReadOptions, names_of, notices_of, read_handle


class Graph:
    """A multigraph that never changes.

    `read` returns one. `Graph(source)` takes whatever `solve` does, with its `directed`, `shared` and `columns`,
    and saves converting it for each call.
    """

    _vertices: Sequence[Any]
    _ends: "array[int]"
    _format: str | None = None
    _notice: str | None = None
    _notices: tuple[str, ...] = ()
    _directed: bool = False
    _shared: tuple[int, ...] = ()
    _cells: Cells | None = None

    def __init__(
        self,
        source: object,
        *,
        directed: bool | None = None,
        shared: Iterable[Any] | None = None,
        columns: Columns | None = None,
    ) -> None:
        directed = None if directed is None else bool(directed)
        if is_frame(source):
            vars(self).update(vars(frame_graph(source, ReadOptions(directed=directed, columns=columns))))
            if self._notice:
                warnings.warn(self._notice, stacklevel=3)
        elif columns is not None:
            raise TypeError(f"columns are for a DataFrame, not for a {type(source).__name__}")
        elif isinstance(source, Graph):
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


def frame_graph(frame: Any, options: ReadOptions) -> Graph:
    framed, graph = from_frame(frame, options), Graph.__new__(Graph)
    graph._vertices, graph._ends, graph._directed = framed.labels, framed.ends, framed.directed
    graph._notices, graph._notice, graph._cells = tuple(framed.notices), "; ".join(framed.notices) or None, framed.cells
    return graph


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
    graph._vertices = names_of(handle)
    graph._format = text(lib.cp_graph_format(handle))
    graph._notice = text(lib.cp_graph_notice(handle)) or None
    graph._notices = tuple(notices_of(handle))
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


def _with_names(names: tuple[str, ...], *, directed: bool) -> Any:
    """A cp_graph with these vertices and no edges, or None if they cannot be names, as when two are equal.

    Only a reader gives names, so this reads a table with a loop at each vertex, and drops the loops.
    """
    table = io.StringIO()
    csv.writer(table, quoting=csv.QUOTE_ALL).writerows((name, name) for name in ("name", *names))
    data = table.getvalue().encode(errors="replace")
    options = ReadOptions(format="csv", header=True, columns=(1, 2), loops="drop", directed=directed)
    try:
        handle = read_handle(data, options.reader())
    except (ParseError, ValueError):
        return None
    return handle if names_of(handle) == names else None
