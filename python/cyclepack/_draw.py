"""A picture of a packing."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._findings import flatten
from ._graph import Graph, to_handle
from ._library import StrPath, check, ffi, lib, owned, text
from ._result import Result
from ._solve import constrain, limited_solver


@dataclass(frozen=True)
class Picture:
    """An image, which a notebook shows by itself. `svg` is its text."""

    svg: str = field(repr=False)

    def save(self, path: StrPath) -> None:
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def draw(graph: object, result: Result | Iterable[Iterable[Any]]) -> Picture:
    """Draws a graph of up to 600 vertices and 6000 edges, with each packed cycle in its own colour.

    Args:
        graph: Whatever `solve` takes.
        result: What `solve` returned for it, which knows the problem that it answers. Or else vertex-disjoint cycles,
            each as its labels in order.

    Raises:
        ValueError: The graph is too large.
        VerificationError: The cycles are no packing of the graph.
    """
    posed = result._posed if isinstance(result, Result) else None
    if posed is None:
        source = Graph(graph)
    else:
        columns = None if isinstance(graph, Graph) else posed["columns"]
        source = Graph(graph, directed=posed["directed"], shared=posed["shared"], columns=columns)
    solver = constrain(limited_solver(), None, posed["disjoint"] if posed else "vertices")
    cycles, out = flatten(result.cycles if isinstance(result, Result) else result, source.vertices), ffi.new("char **")
    check(lib.cp_packing_svg(to_handle(source, named=True), solver, *cycles, out))
    return Picture(text(owned(out[0], lib.cp_text_free)))
