"""A solve divided into plain graphs, for callers who spread the work themselves."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from . import _result
from ._findings import flatten
from ._graph import Graph, counted, numbered_copy, to_handle
from ._interrupt import Call
from ._library import NONE, check, ffi, lib, natural, owned, real
from ._result import Result
from ._solve import limited_solver


@dataclass(frozen=True, kw_only=True)
class Piece:
    """What is known of one piece of a `Division`, and what is asked of it.

    Attributes:
        index: Its number in the division.
        is_open: Whether solving it could still change the answer. A piece that is closed stays so.
        is_split: Whether it has been split. It may still be solved as a whole, and whichever ends first counts.
        k: The number of cycles to ask for, or None to ask for the maximum. Other reports can change it.
        count: The size of its best packing so far.
        upper_bound: Its best bound so far.
        parent: The piece that it was split from, if any.
        vertex_count: The number of vertices of its graph.
        edge_count: The number of edges of its graph.
        share: The part of the work on one component of the reduced input that it is expected to take.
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


@dataclass(frozen=True)
class Fork:
    """An edge that splits a graph into two cases: the graph without it, and with it contracted.

    The maximum of the graph is the larger of theirs, whatever the edge.

    Attributes:
        edge: Its two ends.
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
) -> Fork:
    """An edge whose two cases are both much easier than `graph`, which has an edge and no loop, as a piece has.

    It takes about as long as the LP does, and at a limit settles for any edge. The arguments are those of `solve`.
    """
    solver, source, fork = (
        limited_solver(k, time_limit, seed, memory_limit, stop),
        counted(graph, "choose_fork"),
        ffi.new("cp_fork *"),
    )
    handle = to_handle(source, named=False)
    call = Call(
        lambda: check(lib.cp_choose_fork(handle, solver, fork)), lambda: lib.cp_solver_set_cancelled(solver, True)
    )
    call.run(stop)
    return Fork((source.vertices[fork.edge[0]], source.vertices[fork.edge[1]]), fork.share)


class Division:
    """One solve in pieces: plain graphs that any solver may work on, anywhere and in any order.

    It only keeps the books, in about linear time for each call. At first the pieces are the components of the reduced
    graph. The question, which `k` sets as for `solve`, is answered once no piece is open.
    """

    def __init__(self, graph: object, k: int | None = None) -> None:
        self._source, self._lock, out = counted(graph, "a Division"), threading.Lock(), ffi.new("cp_division **")
        check(lib.cp_divide(to_handle(self._source, named=False), limited_solver(k), out))
        self._handle = owned(out[0], lib.cp_division_free)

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
            return [_piece(index, lib.cp_division_piece(self._handle, index)) for index in indices]

    def graph(self, index: int) -> Graph:
        """The graph of a piece, with vertices of its own from 0. It is connected, and has no loop."""
        out = ffi.new("cp_graph **")
        check(self._call(lib.cp_division_graph, _number(index, "index"), out))
        handle = owned(out[0], lib.cp_graph_free)
        return numbered_copy(handle)

    def report(self, index: int, packing: Result | Iterable[Iterable[int]], upper_bound: int | None = None) -> None:
        """Takes in a packing of a piece's graph and a bound for it, by default that of the `Result`.

        Both may be poor, late or repeated. The packing is checked, and the bound is believed.

        Raises:
            VerificationError: It is no packing, or the bound is below a known packing; nothing changes then. Or the
                packing is above an earlier bound, and then `result` raises it too from now on.
        """
        if isinstance(packing, Result):
            upper_bound = packing.upper_bound if upper_bound is None else upper_bound
            packing = packing.cycles
        cycles = flatten(packing, self.graph(index).vertices)
        check(self._call(lib.cp_division_report, index, *cycles, _number(upper_bound, "upper_bound")))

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
        return _result.from_handle(handle, self._source, None)


def _number(value: int | None, name: str) -> int:
    return NONE if value is None else natural(value, name, ceiling=NONE)


def _piece(index: int, own: Any) -> Piece:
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
    )
