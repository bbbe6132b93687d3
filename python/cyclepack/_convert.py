"""Turns the graphs of other libraries into labels and numbered edges.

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

Converted = tuple[Sequence[Any], "array[int]"]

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


def convert(graph: Any, directed: bool | None) -> Converted:
    """The label of each vertex, and the two ends of each edge, both in the order of `graph`."""
    labels, ends = _convert(graph, directed)
    if not isinstance(labels, range):
        _check_blanks(labels, ends, is_array=_is_instance(graph, "numpy", "ndarray"))
    return labels, ends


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


def _convert(graph: Any, directed: bool | None) -> Converted:
    if _is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if type(graph).__module__.startswith("networkx.") and type(graph).__name__.endswith("MultiEdgeView"):
        return _from_edges(graph())
    if _is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        return _from_matrix(graph, directed)
    if _is_instance(graph, "numpy", "ndarray"):
        if graph.size and (graph.ndim != 2 or graph.shape[1] != 2):
            raise ValueError(
                f"an array of edges has two columns, but this one has the shape {graph.shape}; "
                "pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
            )
        return _from_edges(graph.tolist())
    if isinstance(graph, str | bytes | os.PathLike):
        raise TypeError(f"the graph must be {_KINDS}; for a file, pass cyclepack.read(path)")
    if _is_about_vertices(graph):
        raise TypeError(
            f"the graph must be {_KINDS}, not {type(graph).__name__}; pass the NetworkX graph itself, or "
            "networkx.DiGraph(successors) or networkx.Graph(neighbours) for a dictionary of neighbours"
        )
    if not isinstance(graph, Iterable):
        raise TypeError(f"the graph must be {_KINDS}, not {type(graph).__name__}")
    return _from_edges(graph)


def _is_instance(graph: object, module: str, name: str) -> bool:
    return isinstance(graph, getattr(sys.modules.get(module), name, ()))


def _is_about_vertices(graph: object) -> bool:
    """Whether `graph` has an item for each vertex, which would pass for an edge if the vertex were a pair."""
    kind = type(graph)
    if kind.__module__.startswith("networkx."):
        return "Edge" not in kind.__name__
    has_collections = isinstance(graph, Mapping) and any(isinstance(value, Iterable) for value in graph.values())
    return isinstance(graph, dict) or has_collections


def _from_networkx(graph: Any) -> Converted:
    labels = tuple(graph)
    number = {label: vertex for vertex, label in enumerate(labels)}
    return labels, array("I", map(number.__getitem__, chain.from_iterable(graph.edges())))


def _from_igraph(graph: Any) -> Converted:
    labels: Sequence[Any] = range(graph.vcount())
    if graph.is_named():
        labels = tuple(graph.vs["name"])
        for name, count in Counter(labels).items():
            if count > 1:
                raise ValueError(
                    f"{count} vertices have the name {name!r}, so cycles could not tell them apart; "
                    "pass graph.get_edgelist() to get vertex indices"
                )
    return labels, array("I", chain.from_iterable(graph.get_edgelist()))


def _from_matrix(matrix: Any, directed: bool | None) -> Converted:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, but this one has the shape {matrix.shape}")
    order = matrix.shape[0]
    # Comparing sums repeated entries in place, so it gets a copy.
    pattern = matrix.tocsr(copy=True) != 0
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
    ends = sys.modules["numpy"].column_stack((rows[listed], columns[listed]))
    return range(order), array("I", ends.astype("uint32").tobytes())


def _from_edges(edges: Iterable[Any]) -> Converted:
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
                f"edge {position} is {edge!r}, which is not a pair of vertices; leave out any weights or keys"
            ) from None
        try:
            ends.append(number.setdefault(u, len(number)))
            ends.append(number.setdefault(v, len(number)))
        except TypeError:
            raise TypeError(f"edge {position} is {edge!r}, but a vertex must be hashable") from None
    return tuple(number), ends
