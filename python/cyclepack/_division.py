"""A solve divided into smaller problems, for callers who spread the work themselves."""

import threading
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from . import _result
from ._constraints import Constraints, constraints_of
from ._errors import VerificationError
from ._graph import Graph, numbered_copy, to_handle
from ._interrupt import Call
from ._library import NONE, check, ffi, lib, natural, owned, real, to_c
from ._objectives import Exact, exact, is_count, units_of
from ._result import Disjoint, Result
from ._solve import MaxChain, constrain, limited_solver, set_cutoff


@dataclass(frozen=True, kw_only=True)
class Piece:
    """What is known of one piece of a `Division`, and what is asked of it.

    Attributes:
        index: Its number in the division.
        is_open: Whether solving it could still change the answer. A piece that is closed stays so.
        is_split: Whether it has been split. It may still be solved as a whole, and whichever ends first counts.
        k: The number of cycles to ask for, or None to ask for the maximum. Other reports can change it.
        count: The size of its best packing so far.
        upper_bound: Its best bound so far on that size. Under objectives it is 2**32 - 1.
        parent: The piece that it was split from, if any.
        vertex_count: The number of vertices of its graph.
        edge_count: The number of edges of its graph.
        share: The part of the work on one component of the reduced input that it is expected to take.
        constraints: What its graph is to be solved under. They may differ from those of the input.
        can_split: Whether any of its edges can be a `Fork`. Where undirected cycles are counted, that takes two ends
            that are not shared.
        cutoff: Under objectives, the cutoff to ask for, or None. Other reports can change it.
        value: The value of its best packing so far, in the first objective of its graph.
        bound: Its best bound on that.
    """

    index: int
    is_open: bool
    is_split: bool
    k: int | None
    count: int
    upper_bound: int
    parent: int | None
    vertex_count: int
    edge_count: int
    share: float
    constraints: Constraints = field(default_factory=Constraints, hash=False)
    can_split: bool = True
    cutoff: Exact | None = None
    value: Exact = 0
    bound: Exact = 0


@dataclass(frozen=True)
class Fork:
    """An edge that splits a graph into two cases: one without it, and one for the packings that use it.

    The best packing of the graph is the better of theirs, whatever the edge.

    Attributes:
        edge: Its two ends, an arc's tail first.
        share: The part of the work, from 0 to 1, that the case without the edge is expected to take.
    """

    edge: tuple[Any, Any]
    share: float = 0.5


def choose_fork(
    graph: object,
    k: int | None = None,
    time_limit: float | None = None,
    *,
    seed: int = 0,
    memory_limit: int | None = None,
    stop: threading.Event | None = None,
    max_length: int | None = None,
    disjoint: Disjoint = "vertices",
    max_chain: MaxChain | None = None,
    cutoff: Exact | None = None,
) -> Fork:
    """An edge whose two cases are both much easier than `graph`, which is that of a piece that can be split.

    It takes about as long as the LP does, and at a limit settles for any edge. The arguments are those of `solve`.
    """
    solver = constrain(limited_solver(k, time_limit, seed, memory_limit, stop), max_length, disjoint, max_chain)
    source, fork = Graph(graph), ffi.new("cp_fork *")
    set_cutoff(solver, cutoff, source)
    handle = to_handle(source, named=False)
    call = Call(
        lambda: check(lib.cp_choose_fork(handle, solver, fork)), lambda: lib.cp_solver_set_cancelled(solver, True)
    )
    call.run(stop)
    return Fork((source.vertices[fork.edge[0]], source.vertices[fork.edge[1]]), fork.share)


class Division:
    """One solve in pieces: smaller problems that any solver may work on, anywhere and in any order.

    It only keeps the books, in about linear time for each call. At first the pieces are the components of the reduced
    graph. The question is answered once no piece is open. The arguments are those of `solve`; a `Graph` gives the rest.

    Raises:
        TimeoutError: The time limit or `stop` came before the graph was reduced. They hold for that alone.
    """

    def __init__(
        self,
        graph: object,
        k: int | None = None,
        time_limit: float | None = None,
        *,
        max_length: int | None = None,
        disjoint: Disjoint = "vertices",
        max_chain: MaxChain | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        self._source, self._lock, out = Graph(graph), threading.Lock(), ffi.new("cp_division **")
        self._disjoint, self._decimals = disjoint, self._source._decimals()
        solver = constrain(limited_solver(k, time_limit, stop=stop), max_length, disjoint, max_chain)
        handle = to_handle(self._source, named=False)

        def divide() -> Any:
            check(lib.cp_divide_limited(handle, solver, out))
            return owned(out[0], lib.cp_division_free)

        self._handle = Call(divide, lambda: lib.cp_solver_set_cancelled(solver, True)).run(stop)

    def _call(self, function: Any, *arguments: Any) -> Any:
        with self._lock:
            return function(self._handle, *arguments)

    @property
    def count(self) -> int:
        """The size of the best packing of the input so far."""
        return int(self._call(lib.cp_division_count))

    @property
    def upper_bound(self) -> int:
        """The best bound for the input so far. It rests on the bounds that were reported."""
        return int(self._call(lib.cp_division_upper_bound))

    def pieces(self) -> list[Piece]:
        """All pieces as they stand now, closed ones included, by index. Splitting adds more."""
        with self._lock:
            indices = range(lib.cp_division_piece_count(self._handle))
            return [_piece(index, lib.cp_division_piece(self._handle, index), self._decimals[0]) for index in indices]

    def graph(self, index: int) -> Graph:
        """The graph of a piece, with vertices of its own from 0, and its own shared vertices, sources and objectives.

        It is connected. Where only cycles count, it has no loop.
        """
        out = ffi.new("cp_graph **")
        check(self._call(lib.cp_division_graph, _number(index, "index"), out))
        may_share = bool(self._source._shared) or self._disjoint == "edges"
        return numbered_copy(owned(out[0], lib.cp_graph_free), may_share=may_share)

    def report(
        self,
        index: int,
        packing: Result | Iterable[Iterable[int]],
        upper_bound: int | None = None,
        *,
        bounds: Sequence[Exact | None] | None = None,
    ) -> None:
        """Takes in a packing of a piece's graph and a bound for it, by default that of the `Result`.

        Under objectives, `bounds` has one for each and takes the place of `upper_bound`. All may be poor, late or
        repeated. The packing is checked, and the bound is believed.

        Raises:
            VerificationError: It is no packing, or the bound is below a known packing; nothing changes then. Or the
                packing is above an earlier bound, and then `result` raises it too from now on.
        """
        if isinstance(packing, Result):
            upper_bound = packing.upper_bound if upper_bound is None else upper_bound
            bounds = [own.bound for own in packing.objectives] if bounds is None else bounds
            packing = packing.cycles + packing.chains
        index, routes, objectives = _number(index, "index"), _flat(packing), self._source.maximize
        if is_count(objectives):
            check(self._call(lib.cp_division_report, index, *routes, _number(upper_bound, "upper_bound")))
            return
        if len(bounds or ()) > len(objectives):
            raise ValueError(f"there are more bounds than the {len(objectives)} objectives")
        known = takewhile(lambda bound: bound is not None, bounds or ())
        units = list(map(units_of, known, objectives, self._decimals))
        check(self._call(lib.cp_division_report_values, index, *routes, units, len(units)))

    def split(self, index: int, fork: Fork) -> None:
        """Splits a piece, once, and adds the pieces of both cases, which may be none."""
        u, v = (_number(end, "a vertex") for end in fork.edge)
        own = ffi.new("cp_fork *", ((u, v), real(fork.share, "share")))
        check(self._call(lib.cp_division_split, _number(index, "index"), own))

    def result(self) -> Result:
        """The best packing of the input and its bound. While the question is open, the outcome is "stopped"."""
        out = ffi.new("cp_result **")
        check(self._call(lib.cp_division_result, out))
        handle = owned(out[0], lib.cp_result_free)
        return _result.from_handle(handle, self._source, None, self._disjoint)


def _number(value: int | None, name: str) -> int:
    return NONE if value is None else natural(value, name, ceiling=NONE)


def _flat(routes: Iterable[Iterable[int]]) -> tuple[int, Any, Any]:
    """As cp_verify_packing takes them."""
    lengths, vertices = array("I"), array("I")
    for number, route in enumerate(map(list, routes), start=1):
        try:
            vertices.extend(route)
        except (TypeError, OverflowError):
            raise VerificationError(f"cycle {number} has a vertex which is not in the graph: {route!r}") from None
        lengths.append(len(route))
    return len(lengths), to_c(lengths), to_c(vertices)


def _piece(index: int, own: Any, decimals: int) -> Piece:
    return Piece(
        index=index,
        is_open=own.is_open,
        is_split=own.is_split,
        k=None if own.target == NONE else own.target,
        count=own.count,
        upper_bound=own.upper_bound,
        parent=None if own.parent == NONE else own.parent,
        vertex_count=own.vertex_count,
        edge_count=own.edge_count,
        share=own.share,
        constraints=constraints_of(own.constraints),
        can_split=own.can_split,
        cutoff=exact(own.cutoff, decimals) if own.has_cutoff else None,
        value=exact(own.value, decimals),
        bound=exact(own.bound, decimals),
    )
