"""A picture of a packing."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._graph import Graph, to_handle
from ._library import StrPath, check, ffi, lib, owned, text
from ._objectives import Maximize
from ._packing import Packing, routes_of
from ._result import Result
from ._solve import MaxChain, constrain, limited_solver


@dataclass(frozen=True)
class Picture:
    """An image, which a notebook shows by itself. `svg` is its text."""

    svg: str = field(repr=False)

    def save(self, path: StrPath) -> None:
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def draw(
    graph: object,
    result: Packing,
    *,
    maximize: Maximize | None = None,
    sources: Iterable[Any] | None = None,
    max_chain: MaxChain | None = None,
) -> Picture:
    """Draws a graph of up to 600 vertices and 6000 edges, with each packed cycle and chain in its own colour.

    Args:
        graph: Whatever `solve` takes.
        result: What `solve` returned for it, which knows the problem that it answers. Or else a vertex-disjoint
            packing, as `verify` takes it.
        maximize, sources, max_chain: The problem, as `solve` takes it.

    Raises:
        ValueError: The graph is too large.
        VerificationError: The cycles and chains are no packing of the graph.
    """
    posed = result._posed if isinstance(result, Result) else None
    if posed is None:
        source = Graph(graph, maximize=maximize, sources=sources)
    else:
        # No weight is drawn, but it depends on them which edges a file, a matrix or a list of triples has.
        is_read = isinstance(graph, Graph) and graph._file is None
        source = Graph(
            graph,
            directed=posed["directed"],
            shared=posed["shared"],
            columns=None if isinstance(graph, Graph) else posed["columns"],
            maximize=None if is_read else maximize or posed.get("maximize"),
            sources=posed.get("sources") if sources is None else sources,
        )
    solver = constrain(limited_solver(), None, posed["disjoint"] if posed else "vertices", max_chain)
    routes, out = routes_of(result, source).flat(source), ffi.new("char **")
    check(lib.cp_packing_svg(to_handle(source, named=True), solver, *routes, out))
    return Picture(text(owned(out[0], lib.cp_text_free)))
