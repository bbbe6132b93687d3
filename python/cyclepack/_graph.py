"""A graph as plain Python data, so that it pickles, and the C handles that are made from it."""

import csv
import io
import warnings
from array import array
from collections.abc import Iterable, Sequence
from typing import Any, cast

from ._cells import Cells, FileCells, FrameCells, read_again
from ._convert import convert, is_directed, is_frame, settled
from ._errors import ParseError
from ._frame import from_frame
from ._frame_weights import frame_weights
from ._library import check, from_c, lib, owned, text, to_c
from ._objectives import Exact, Maximize, exact, ranked, weight_names
from ._reader import Columns, ReadOptions, names_of, notices_of, read_handle
from ._weights import Column, columns_of, find_column, set_weights


class Graph:
    """A multigraph that never changes.

    `read` returns one. `Graph(source)` takes whatever `solve` does, with its `directed`, `shared`, `columns`,
    `maximize` and `sources`, and saves converting it for each call. It keeps the weights that `maximize` names.
    """

    _vertices: Sequence[Any]
    _ends: "array[int]"
    _format: str | None = None
    _notice: str | None = None
    _notices: tuple[str, ...] = ()
    _directed: bool = False
    _shared: tuple[int, ...] = ()
    _cells: Cells | None = None
    # The file, which is read again for weights that were not asked for at first.
    _file: FileCells | None = None
    _weights: dict[str, Column] | None = None
    _maximize: tuple[str, ...] = ()
    _sources: tuple[int, ...] = ()
    _dummies: tuple[int, ...] = ()
    _is_kidney_pool: bool = False

    def __init__(
        self,
        source: object,
        *,
        directed: bool | None = None,
        shared: Iterable[Any] | None = None,
        columns: Columns | None = None,
        maximize: Maximize | None = None,
        sources: Iterable[Any] | None = None,
    ) -> None:
        objectives = () if maximize is None else ranked(maximize)
        names = weight_names(objectives) if objectives else ()
        directed = None if directed is None else bool(directed)
        if is_frame(source):
            vars(self).update(vars(frame_graph(source, ReadOptions(directed=directed, columns=columns, weights=names))))
            if self._notice:
                warnings.warn(self._notice, stacklevel=3)
        elif columns is not None:
            raise TypeError(f"columns are for a DataFrame, not for a {type(source).__name__}")
        elif isinstance(source, Graph):
            vars(self).update(vars(source))
            self._add_weights(names)
            self._directed = settled(source.directed, directed, "make it with directed=True, as read and Graph can")
        else:
            self._directed = is_directed(source, directed)
            self._vertices, self._ends, self._weights = convert(source, directed, names)
        if shared is not None:
            self._shared = _positions(shared, self._vertices, "shared")
        if sources is not None:
            self._sources = _positions(sources, self._vertices, "sources")
        if objectives:
            self._maximize = objectives

    def _add_weights(self, names: Sequence[str]) -> None:
        """Fetches those that it lacks from the file or the DataFrame that it came from."""
        known = self._weights or {}
        has_more = self._cells is not None if self._file is None else self._format not in ("wmd", "kep", "wants")
        missing = [name for name in names if name not in known and (has_more or not find_column(known, name))]
        if not missing:
            return
        if self._file is not None:
            self._read_again(self._file, [*known, *missing])
        elif self._cells is None or "frame" not in self._cells or "merged" in (self._notice or ""):
            raise ValueError(
                f"the Graph has no weights {missing[0]!r}; name them when it is made, as in Graph(source, "
                "maximize=...) or read(source, weights=...)"
            )
        else:
            frame, rows = cast(FrameCells, self._cells)["frame"], cast(FrameCells, self._cells)["rows"]
            self._weights = known | {name: frame_weights(frame, name, rows, frame.index.tolist()) for name in missing}

    def _read_again(self, file: FileCells, weights: Sequence[str]) -> None:
        self._file = {**file, "options": {**file["options"], "weights": tuple(weights)}}
        again = from_handle(read_again(file["source"], file["stamp"], self._file["options"], "weights"))
        self._weights, self._cells = again._weights, self._cells and self._file
        news = [notice for notice in again.notices if notice not in self.notices]
        self._notice, self._notices = again._notice, again._notices
        if (again._vertices, again._ends) != (self._vertices, self._ends):
            self._shared = _positions(self.shared, again._vertices, "shared")
            self._sources = _positions(self.sources, again._vertices, "sources")
            self._vertices, self._ends = again._vertices, again._ends
            news.append(f"with weights the file has other edges; ids are those of read(..., weights={list(weights)})")
        if news:
            warnings.warn("; ".join(news), stacklevel=5)

    def _decimals(self) -> list[int]:
        """For each objective, the digits after the point in its values."""
        names = [weight_names([objective]) for objective in self.maximize]
        columns = [find_column(self._weights or {}, own[0]) if own else None for own in names]
        return [column["decimals"] if column else 0 for column in columns]

    @property
    def directed(self) -> bool:
        """Whether each edge is an arc from its first end to its second."""
        return self._directed

    @property
    def shared(self) -> list[Any]:
        """The vertices that any number of cycles may pass."""
        return [self._vertices[vertex] for vertex in self._shared]

    @property
    def sources(self) -> list[Any]:
        """The vertices at which a chain may begin."""
        return [self._vertices[vertex] for vertex in self._sources]

    @property
    def maximize(self) -> list[str]:
        """What `solve` maximises unless it is told otherwise. A kidney pool and a want list have their own."""
        return list(self._maximize or ["cycles"])

    @property
    def weights(self) -> dict[str, list[Exact]]:
        """A new list, by edge id, for each column of weights that it has kept."""
        columns = (self._weights or {}).items()
        return {name: [exact(units, own["decimals"]) for units in own["units"]] for name, own in columns}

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


def _positions(vertices: Iterable[Any], labels: Sequence[Any], keyword: str) -> tuple[int, ...]:
    if isinstance(vertices, str | bytes):
        raise TypeError(f"{keyword} must be a collection of vertices, as in {keyword}=[{vertices!r}]")
    wanted = set(vertices)
    positions = tuple(vertex for vertex, label in enumerate(labels) if label in wanted)
    if len(positions) < len(wanted):
        raise ValueError(f"{keyword} has {wanted.difference(labels).pop()!r}, which is no vertex of the graph")
    return positions


def frame_graph(frame: Any, options: ReadOptions) -> Graph:
    framed, graph = from_frame(frame, options), Graph.__new__(Graph)
    graph._vertices, graph._ends, graph._directed = framed.labels, framed.ends, framed.directed
    graph._notices, graph._notice, graph._cells = tuple(framed.notices), "; ".join(framed.notices) or None, framed.cells
    graph._weights = framed.weights
    return graph


def _copy(handle: Any, labels: Sequence[Any]) -> Graph:
    graph = Graph.__new__(Graph)
    graph._vertices = labels
    graph._ends = from_c(lib.cp_graph_edges(handle), 2 * lib.cp_graph_edge_count(handle))
    graph._directed = lib.cp_graph_is_directed(handle)
    graph._weights = columns_of(handle)
    # Only the file of an exchange has these, or a part of a problem with objectives.
    if objectives := text(lib.cp_graph_objectives(handle)):
        graph._maximize = ranked(objectives)
        graph._sources = _vertices_with(lib.cp_graph_is_source, handle)
    return graph


def _vertices_with(has: Any, handle: Any) -> tuple[int, ...]:
    return tuple(vertex for vertex in range(lib.cp_graph_vertex_count(handle)) if has(handle, vertex))


def numbered_copy(handle: Any, *, may_share: bool) -> Graph:
    """A copy of a cp_graph, with the numbers of its vertices as labels."""
    graph = _copy(handle, range(lib.cp_graph_vertex_count(handle)))
    graph._shared = _vertices_with(lib.cp_graph_is_shared, handle) if may_share else ()
    return graph


def from_handle(handle: Any) -> Graph:
    """A copy of a cp_graph that was read from a file."""
    graph = _copy(handle, names_of(handle))
    graph._format = text(lib.cp_graph_format(handle))
    graph._notice = text(lib.cp_graph_notice(handle)) or None
    graph._notices = tuple(notices_of(handle))
    if graph._maximize:
        graph._is_kidney_pool = lib.cp_graph_is_kidney_pool(handle)
        graph._dummies = _vertices_with(lib.cp_graph_is_dummy, handle)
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
    for vertex in graph._sources:
        check(lib.cp_graph_set_source(handle, vertex, True))
    if graph._maximize:
        set_weights(handle, graph._weights or {}, graph._maximize)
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
