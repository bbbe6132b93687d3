"""Turns the graphs of other libraries into labels, numbered edges and weights.

None of those libraries is imported here: a caller who has such a graph has imported it already.
"""

import os
import sys
import warnings
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from numbers import Real
from typing import Any

from ._attributes import Attributes, attributes_of, split_edges, weights_in
from ._weights import Column

Converted = tuple[Sequence[Any], "array[int]", Attributes]

_KINDS = "a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame, a list of edges or a cyclepack.Graph"


def is_directed(graph: Any, chosen: bool | None) -> bool:
    """Whether the edges of `graph` are to be arcs. `chosen` is the caller's word, if any."""
    if _is_instance(graph, "networkx", "Graph"):
        return settled(graph.is_directed(), chosen, "pass graph.to_directed()")
    if _is_instance(graph, "igraph", "Graph"):
        return settled(graph.is_directed(), chosen, "pass graph.as_directed()")
    kind = type(graph)
    # The views of a digraph's edges are called OutEdgeView, InMultiEdgeDataView and so on.
    is_view_of_arcs = kind.__module__.startswith("networkx.") and kind.__name__.startswith(("Out", "In"))
    return is_view_of_arcs if chosen is None else chosen


def is_frame(graph: object) -> bool:
    return _is_instance(graph, "pandas", "DataFrame")


def settled(own: bool, chosen: bool | None, remedy: str) -> bool:
    """The same for a graph that says whether it is directed."""
    if chosen and not own:
        raise ValueError(f"the graph is undirected, so directed=True cannot tell which way its edges lead; {remedy}")
    return own and chosen is not False


def convert(
    graph: Any, directed: bool | None, names: Sequence[str]
) -> tuple[Sequence[Any], "array[int]", dict[str, Column]]:
    """The label of each vertex, the two ends of each edge, and the weights called `names`, in the order of `graph`."""
    labels, ends, attributes = _convert(graph, directed, names)
    if not isinstance(labels, range):
        _check_blanks(labels, ends, is_array=_is_instance(graph, "numpy", "ndarray"))

    def place(edge: int) -> str:
        return f"edge {edge}, {(labels[ends[2 * edge]], labels[ends[2 * edge + 1]])!r},"

    return labels, ends, weights_in(attributes, names, place, len(ends) // 2)


def _check_blanks(labels: Sequence[Any], ends: "array[int]", *, is_array: bool) -> None:
    """Refuses what stands for a blank cell. None does in an array, and elsewhere may be meant."""
    for vertex, label in enumerate(labels):
        if type(label) in (int, str, tuple):
            continue
        is_blank = type(label).__name__ in ("NAType", "NaTType") or (isinstance(label, Real) and label != label)
        if (is_blank or label is None) and vertex in ends:
            cause = f"edge {ends.index(vertex) // 2} has the end {label!r}, which stands for a blank cell"
            if is_blank or is_array:
                raise ValueError(f"{cause}; fill it in, or leave such rows out with dropna")
            warnings.warn(f"{cause} in a table, but was read as a vertex", stacklevel=5)


def _convert(graph: Any, directed: bool | None, names: Sequence[str]) -> Converted:
    if _is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph, names)
    if type(graph).__module__.startswith("networkx.") and type(graph).__name__.endswith("EdgeView"):
        return _from_edges(graph(data=bool(names)), names)
    if _is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph, names)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        return _from_matrix(graph, directed, is_weighted=bool(names))
    if _is_instance(graph, "numpy", "ndarray"):
        if graph.size and (graph.ndim != 2 or graph.shape[1] != 2 + bool(names)):
            raise ValueError(
                f"an array of edges has two columns, and a third if a weight is maximised, but this one has the "
                f"shape {graph.shape}; pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
            )
        return _from_edges(graph.tolist(), names)
    if isinstance(graph, str | bytes | os.PathLike):
        raise TypeError(f"the graph must be {_KINDS}; for a file, pass cyclepack.read(path)")
    if _is_about_vertices(graph):
        raise TypeError(
            f"the graph must be {_KINDS}, not {type(graph).__name__}; pass the NetworkX graph itself, or "
            "networkx.DiGraph(successors) or networkx.Graph(neighbours) for a dictionary of neighbours"
        )
    if not isinstance(graph, Iterable):
        raise TypeError(f"the graph must be {_KINDS}, not {type(graph).__name__}")
    return _from_edges(graph, names)


def _is_instance(graph: object, module: str, name: str) -> bool:
    return isinstance(graph, getattr(sys.modules.get(module), name, ()))


def _is_about_vertices(graph: object) -> bool:
    """Whether `graph` has an item for each vertex, which would pass for an edge if the vertex were a pair."""
    kind = type(graph)
    if kind.__module__.startswith("networkx."):
        return "Edge" not in kind.__name__
    has_collections = isinstance(graph, Mapping) and any(isinstance(value, Iterable) for value in graph.values())
    return isinstance(graph, dict) or has_collections


def _from_networkx(graph: Any, names: Sequence[str]) -> Converted:
    labels = tuple(graph)
    number = {label: vertex for vertex, label in enumerate(labels)}
    attributes = attributes_of([data for *_, data in graph.edges(data=True)], names) if names else {}
    return labels, array("I", map(number.__getitem__, chain.from_iterable(graph.edges()))), attributes


def _from_igraph(graph: Any, names: Sequence[str]) -> Converted:
    labels: Sequence[Any] = range(graph.vcount())
    if graph.is_named():
        labels = tuple(graph.vs["name"])
        for name, count in Counter(labels).items():
            if count > 1:
                raise ValueError(
                    f"{count} vertices have the name {name!r}, so cycles could not tell them apart; "
                    "pass graph.get_edgelist() to get vertex indices"
                )
    attributes = {key: graph.es[key] for key in graph.es.attributes()} if names else {}
    return labels, array("I", chain.from_iterable(graph.get_edgelist())), attributes


def _from_matrix(matrix: Any, directed: bool | None, *, is_weighted: bool) -> Converted:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, but this one has the shape {matrix.shape}")
    order = matrix.shape[0]
    # Repeated entries are summed in place, so this is a copy.
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    # Zero is a weight like any other, but the blocks of some layouts are padded with it.
    keeps_zeros = is_weighted and matrix.format not in ("bsr", "dia")
    pattern = _stored(entries) if keeps_zeros else entries != 0
    given = pattern
    rows, columns = (pattern > pattern.T).nonzero()
    if len(rows) and directed is None:
        raise ValueError(
            f"the matrix is not symmetric: entry ({rows[0]}, {columns[0]}) is set and ({columns[0]}, {rows[0]}) is "
            "not; pass directed=True to read each entry as an arc, or directed=False for an edge on either side"
        )
    if len(rows) and not directed:
        pattern = (pattern + pattern.T).tocsr()
    if order > 1 and pattern.diagonal().all():
        warnings.warn(
            "the whole diagonal is set, so every vertex has a loop and is a cycle by itself; "
            "if that is not meant, call matrix.setdiag(0) first",
            stacklevel=6,
        )
    pattern.sort_indices()
    rows, columns = pattern.nonzero()
    listed = (rows <= columns) | bool(directed)
    rows, columns = rows[listed], columns[listed]
    ends = sys.modules["numpy"].column_stack((rows, columns))
    weights = {None: _entries(entries, given, rows, columns, directed=bool(directed))} if is_weighted else {}
    return range(order), array("I", ends.astype("uint32").tobytes()), weights


def _stored(entries: Any) -> Any:
    pattern = entries.astype(bool)
    pattern.data[:] = True
    return pattern


def _entries(entries: Any, given: Any, rows: Any, columns: Any, *, directed: bool) -> list[Any]:
    """The weight of each edge. An undirected one may have it on either side, or on both."""
    numpy = sys.modules["numpy"]
    if not len(rows):
        return []
    values, mirrored, is_set, is_mirrored = (
        numpy.asarray(own[ends]).ravel() for own in (entries, given) for ends in ((rows, columns), (columns, rows))
    )
    if not directed:
        differs = is_set & is_mirrored & (values != mirrored) & (values == values)
        for edge in differs.nonzero()[0][:1]:
            raise ValueError(
                f"the matrix is not symmetric: entry ({rows[edge]}, {columns[edge]}) is {values[edge]} and "
                f"({columns[edge]}, {rows[edge]}) is {mirrored[edge]}; pass directed=True to read each entry as an arc"
            )
        values = numpy.where(is_set, values, mirrored)
    # `tolist` would widen narrow floats to long decimals.
    return list(values if values.dtype == "float32" else values.tolist())


def _from_edges(edges: Iterable[Any], names: Sequence[str]) -> Converted:
    edges, attributes = split_edges(edges, names) if names else (edges, {})
    number: dict[Any, int] = {}
    ends = array("I")
    for position, edge in enumerate(edges):
        try:
            # Two letters, or two keys, would unpack too.
            if isinstance(edge, (str, bytes, dict)):
                raise TypeError
            u, v = edge
        except (TypeError, ValueError):
            raise ValueError(
                f"edge {position} is {edge!r}, which is not a pair of vertices; leave out any weights or keys, or "
                "pass maximize='weight'"
            ) from None
        try:
            ends.append(number.setdefault(u, len(number)))
            ends.append(number.setdefault(v, len(number)))
        except TypeError:
            raise TypeError(f"edge {position} is {edge!r}, but a vertex must be hashable") from None
    return tuple(number), ends, attributes
