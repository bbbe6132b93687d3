"""Single steps of the solver, for use in other algorithms. No limit or stop applies to them."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._findings import cycles_of, feedback_set_of, flatten
from ._graph import Graph, counted, numbered_copy, to_handle
from ._library import NONE, check, ffi, lib, natural, owned
from ._result import Result


class Reduction:
    """A graph shrunk by all reduction rules. Its maximum is `taken` plus that of `kernel`.

    Attributes:
        kernel: What is left, with vertices of its own from 0.
        taken: The number of cycles that the rules have packed.
    """

    def __init__(self, graph: object) -> None:
        self._source = counted(graph, "a Reduction")
        out = ffi.new("cp_reduction **")
        check(lib.cp_reduce(to_handle(self._source, named=False), out))
        self._handle = owned(out[0], lib.cp_reduction_free)
        self.kernel: Graph = numbered_copy(lib.cp_reduction_kernel(self._handle))
        self.taken: int = lib.cp_reduction_taken(self._handle)

    def lift(self, packing: Result | Iterable[Iterable[int]]) -> list[list[Any]]:
        """Turns disjoint cycles of the kernel into `taken` more of the graph, in its labels."""
        cycles = flatten(packing.cycles if isinstance(packing, Result) else packing, self.kernel.vertices)
        return cycles_of(_findings(lib.cp_reduction_lift, self._handle, *cycles), self._source.vertices)


@dataclass(frozen=True)
class Dichotomy:
    """Either disjoint `cycles`, or else a `feedback_set`: vertices that meet every cycle. The other is None."""

    cycles: list[list[Any]] | None
    feedback_set: list[Any] | None


def erdos_posa(graph: object, k: int) -> Dichotomy:
    """Finds k disjoint cycles or a feedback set of at most 1597 k log2(k) vertices, in linear time for fixed k."""
    source = counted(graph, "erdos_posa")
    found = _findings(lib.cp_erdos_posa, to_handle(source, named=False), natural(k, "k", ceiling=NONE - 1))
    if found.feedback_set == ffi.NULL:
        return Dichotomy(cycles_of(found, source.vertices), None)
    return Dichotomy(None, feedback_set_of(found, source.vertices))


def shortest_cycle(graph: object, feedback_set: Iterable[Any] | None = None) -> list[Any] | None:
    """The vertices of a shortest cycle, or None for a forest. It searches once from each vertex of a feedback set."""
    source = counted(graph, "shortest_cycle")
    pointer, roots = ffi.NULL, array("I")
    if feedback_set is not None:
        wanted = set(feedback_set)
        roots.extend(vertex for vertex, label in enumerate(source.vertices) if label in wanted)
        if len(roots) < len(wanted):
            raise ValueError(f"the feedback set has {wanted.difference(source.vertices).pop()!r}, which is no vertex")
        # Unlike NULL, an empty array says that the set is given.
        pointer = ffi.new("uint32_t[]", list(roots))
    found = _findings(lib.cp_shortest_cycle, to_handle(source, named=False), pointer, len(roots))
    return next(iter(cycles_of(found, source.vertices)), None)


def _findings(function: Any, *arguments: Any) -> Any:
    out = ffi.new("cp_findings **")
    check(function(*arguments, out))
    return owned(out[0], lib.cp_findings_free)
