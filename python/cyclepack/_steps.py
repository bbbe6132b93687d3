"""Single steps of the solver, for use in other algorithms. No limit or stop applies to them."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._constraints import Constraints, constraints_of
from ._findings import cycles_of, feedback_set_of, flatten
from ._graph import Graph, numbered_copy, to_handle
from ._library import NONE, check, ffi, lib, natural, owned
from ._result import Disjoint, Result
from ._solve import MaxChain, constrain, limited_solver


class Reduction:
    """A problem shrunk by all reduction rules. Its most cycles are `taken` plus those of `kernel`.

    Under objectives, the best values of the two are equal. The arguments are those of `solve`, and a `Graph`
    gives the rest.

    Attributes:
        kernel: What is left, with vertices of its own from 0, and its own shared vertices, sources and objectives.
        constraints: What the kernel is to be solved under. They may differ from those of the input.
        taken: The number of cycles that the rules have packed.
    """

    def __init__(
        self,
        graph: object,
        *,
        max_length: int | None = None,
        disjoint: Disjoint = "vertices",
        max_chain: MaxChain | None = None,
    ) -> None:
        self._source, out = Graph(graph), ffi.new("cp_reduction **")
        solver = constrain(limited_solver(), max_length, disjoint, max_chain)
        check(lib.cp_reduce_under(to_handle(self._source, named=False), solver, out))
        self._handle = owned(out[0], lib.cp_reduction_free)
        may_share = bool(self._source._shared) or disjoint == "edges"
        self.kernel: Graph = numbered_copy(lib.cp_reduction_kernel(self._handle), may_share=may_share)
        self.constraints: Constraints = constraints_of(lib.cp_reduction_constraints(self._handle))
        self.taken: int = lib.cp_reduction_taken(self._handle)

    def lift(self, packing: Result | Iterable[Iterable[int]]) -> list[list[Any]]:
        """Turns a packing of the kernel into one of the graph, in its labels. Any chains come last."""
        routes = packing.cycles + packing.chains if isinstance(packing, Result) else packing
        found = _findings(lib.cp_reduction_lift, self._handle, *flatten(routes, self.kernel.vertices))
        return cycles_of(found, self._source.vertices)


@dataclass(frozen=True)
class Dichotomy:
    """Either disjoint `cycles`, or else a `feedback_set`: vertices that meet every cycle. The other is None."""

    cycles: list[list[Any]] | None
    feedback_set: list[Any] | None


def erdos_posa(graph: object, k: int) -> Dichotomy:
    """Finds k disjoint cycles or a feedback set of at most 1597 k log2(k) vertices, in linear time for fixed k."""
    source = Graph(graph)
    found = _findings(lib.cp_erdos_posa, to_handle(source, named=False), natural(k, "k", ceiling=NONE - 1))
    if found.feedback_set == ffi.NULL:
        return Dichotomy(cycles_of(found, source.vertices), None)
    return Dichotomy(None, feedback_set_of(found, source.vertices))


def shortest_cycle(graph: object, feedback_set: Iterable[Any] | None = None) -> list[Any] | None:
    """The vertices of a cycle with the fewest edges, or None. It follows any directions, and passes no source.

    It searches once from each vertex of a feedback set.
    """
    source = Graph(graph)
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
